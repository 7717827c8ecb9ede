//! The normal form of a flip of one variable, which needs no basis and no centre manifold.

use dmap_symbolic::formula::{Coefficient, Formula};
use dmap_symbolic::{Graph, Id};

use super::super::point::Point;
use super::super::{Derivation, Quantity, Symbol};
use super::BY_PARAMETER;
use crate::planar::is_fixed;
use crate::planar::tolerance::CRITICAL;
use crate::{Error, Result, System};

/// The Taylor coefficients that the steps use: name, degree, and whether it is by the parameter.
const ENTRIES: [(&str, usize, bool); 4] =
    [("sigma1_2", 2, false), ("sigma1_3", 3, false), ("zeta1_0", 0, true), ("zeta1_1", 1, true)];

/// Each step, in the entries and the earlier steps by their places. The fixed point moves by
/// ζ₀ε/2, which adds σ₂ζ₀ to the rate of the multiplier.
const STEPS: [(&str, &str); 7] = [
    ("phi1", "#0"),
    ("phi2", "#3 + #0*#2"),
    ("phi5", "#1"),
    ("discriminant1", "2*#5"),
    ("discriminant2", "2*(#6 + #4^2)"),
    ("crossing_speed", "#5"),
    ("coefficient", "#6 + #4^2"),
];

/// Adds the steps of the flip.
pub(super) fn add(
    derivation: &mut Derivation,
    system: &System,
    variable: Option<Id>,
    point: Option<&Point>,
) -> Result<()> {
    let mut model = system.definition().clone();
    let (x, next) = (model.graph.state(0), model.next.clone());
    // What each name stands for, and how a later step writes it.
    let (mut pairs, mut names): (Vec<(Id, Id)>, Vec<String>) = Default::default();
    for at in 0..ENTRIES.len() + STEPS.len() {
        let (plain, by_parameter, node, entry) = match ENTRIES.get(at) {
            Some(&(name, degree, is_rate)) => {
                let rates = Vec::from_iter(variable.filter(|_| is_rate));
                let by = [vec![x; degree], rates.clone()].concat();
                let node = model.graph.taylor_coefficients(&next, &by)?[0];
                let entry = Coefficient { component: 0, monomial: vec![0; degree], rates, node };
                (name, is_rate, node, Some(entry))
            }
            None => {
                let (name, text) = STEPS[at - ENTRIES.len()];
                let places = names.iter().enumerate();
                let text = places
                    .fold(text.to_owned(), |text, (k, name)| text.replace(&format!("#{k}"), name));
                let node = model.expression(&text).map_err(Error::unlocated)?;
                (name, BY_PARAMETER.contains(&name), node, None)
            }
        };
        let mut name = plain.to_owned();
        while model.lookup(&name).is_some() {
            name += "_nf";
        }
        let whole = model.graph.substitute(&[node], &pairs)[0];
        pairs.push((model.add_parameter(&name, None), whole));
        let formula = match &entry {
            Some(entry) => Formula::of_entries(&model, std::slice::from_ref(entry)),
            None => Formula::as_written(&model, &[node]),
        };
        let value = point.map(|point| {
            let found = point.evaluate(&model.graph, &[whole])[0];
            point.judge(if found.is_rounding() { 0.0 } else { found.value }, by_parameter)
        });
        let quantity = Quantity::new(name.clone(), Symbol::new(&name), formula[0].as_ref());
        let vanishes = entry.is_some() && (whole == Graph::ZERO || quantity.vanishes());
        let is_listed = derivation.coefficients.iter().any(|known| known.name == name);
        if !vanishes && !is_listed && (variable.is_some() || !by_parameter) {
            derivation.flip.push(quantity.valued(value));
        }
        names.push(if vanishes { "0".into() } else { name });
    }
    if let Some(point) = point {
        let slope = model.graph.derivatives(&next, x)?;
        let multiplier = point.evaluate(&model.graph, &slope)[0].value;
        let fault = match is_fixed(&point.state, &system.step(&point.state)?) {
            true if (multiplier + 1.0).abs() <= CRITICAL => return Ok(()),
            true => format!("the multiplier is {multiplier}, not −1"),
            false => "the state is not a fixed point".to_owned(),
        };
        derivation.warnings.push(format!("the values of the flip steps do not apply: {fault}"));
    }
    Ok(())
}
