//! One case: find its point, read its claims there, and give the verdicts.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use dmap_symbolic::{Number, Span, language, limits};
use num_complex::Complex64;
use rayon::prelude::*;

use super::file::{Case, Parsed, Text};
use super::forms::Forms;
use super::judge::Judge;
use super::locate::{Located, Locator, separation};
use super::scope::Scope;
use super::sides::{Printed, Sides};
use super::tolerance::NOTICEABLE;
use super::typography::latex;
use super::values::Setting;
use super::{Fault, Report, Verdict, multipliers, report};
use crate::normal_form::Kind;
use crate::numeric::linear::distance;
use crate::{Error, System};

type Checked<T> = Result<T, Fault>;

/// The report of `case` alone. `lets` are the file's, and `line` numbers a place in it.
/// `done` is told of one step for the point and one for each claim.
pub(super) fn check(
    model: &System,
    case: &Case,
    lets: &[(Text, Text)],
    line: &dyn Fn(&Span) -> usize,
    done: &dyn Fn(usize),
) -> Checked<Report> {
    let (typed, read) = (case, latex::translated(case, lets, model.definition())?);
    let (case, lets) = (&read.case, &read.lets);
    let in_case = |error: Error| Fault::at(&case.name, &error);
    let (system, near) = with_values(model, case)?;
    let varied = case.vary.as_ref().map(|name| parameter(&system, name)).transpose()?;
    if let Some(name) = &case.wrt {
        system.with_respect_to(&name.text).map_err(|error| Fault::at(name, &error))?;
    }
    let locator = Locator::new(&system, case.at, varied).map_err(in_case)?;
    let point = locator.find(&system, &near).map_err(|error| not_found(&system, case, &error))?;
    done(1);

    let node = |name: &Option<Text>| system.definition().lookup(&name.as_ref()?.text);
    let multipliers = &multipliers::numbered(case.at, &point);
    let forms = Forms::new(&point, multipliers, case.at, node(&case.wrt).or(node(&case.vary)));
    let mut scope = Scope::new(forms, lets.iter().chain(&case.lets))?;
    let sides = read_claims(case, &mut scope)?;

    let other_wrt = case.wrt.as_ref().filter(|_| node(&case.wrt) != node(&case.vary));
    let other_wrt = other_wrt.map(|name| name.text.as_str());
    let setting = Setting { locator: &locator, symbols: scope.symbols(), multipliers, other_wrt };
    let judge = Judge::new(&case.name.text, &setting, &point);
    let claims = case.claims.iter().zip(&sides);
    let claims =
        claims.map(|(claim, sides)| judge.verdict(claim, sides, line(&claim.quantity.span)));
    let mut claims = claims.inspect(|_| done(1)).collect::<Checked<Vec<_>>>()?;
    add_right_formulas(&mut claims, &sides, &mut scope, &point);
    for (verdict, (typed, read)) in claims.iter_mut().zip(typed.claims.iter().zip(&case.claims)) {
        latex::restore(verdict, typed, read);
    }
    Ok(Report {
        passed: claims.iter().all(report::Claim::passed),
        warnings: [read.warnings, warnings(case, &point, &near, claims.iter().zip(&sides))]
            .concat(),
        cases: vec![report::Case {
            name: case.name.text.clone(),
            at: case.at.to_string(),
            vary: locator.varied.map(|index| system.parameter_names()[index].to_owned()),
            parameters: point.system.parameters().map_err(in_case)?,
            state: point.state,
        }],
        claims,
    })
}

/// The model at the case's parameters, and the state that the case is near.
fn with_values(model: &System, case: &Case) -> Checked<(System, Vec<f64>)> {
    let mut system = model.clone();
    for (name, value) in &case.set {
        let index = parameter(&system, name)?;
        system = system.with_number(index, number(value)?);
    }
    let in_case = |error: Error| Fault::at(&case.name, &error);
    if let Some(name) = system.parameter_names().into_iter().find(|n| system.parameter(n).is_none())
    {
        let fault = case.name.fault(format!("`{name}` has no value in this case"));
        return Err(fault.help(format!("add `set = {{ {name} = … }}`")).into());
    }
    let mut near = system.start().map_err(in_case)?;
    let mut given = vec![None; near.len()];
    for (name, value) in &case.near {
        given[system.definition().state_index(&name.text, name.span.clone())?] =
            Some(number(value)?.value());
    }
    for (i, near) in near.iter_mut().enumerate() {
        // At a fixed point the past is the present.
        let present = system.past_value(i).and_then(|(variable, _)| given[variable]);
        *near = given[i].or(present).unwrap_or(*near);
    }
    Ok((system, near))
}

/// A failed search, with advice if it began at a state that nobody chose.
fn not_found(system: &System, case: &Case, error: &Error) -> Fault {
    let (fault, model) = (Fault::at(&case.name, error), system.definition());
    let is_given =
        |state| case.near.iter().any(|(name, _)| model.lookup(&name.text) == model.lookup(state));
    let unchosen = system.default_start_names().into_iter().filter(|state| !is_given(state));
    let entries: Vec<_> = unchosen.take(3).map(|state| format!("{state} = …")).collect();
    if entries.is_empty() {
        return fault;
    }
    let help =
        format!("say which fixed point is meant, with `near = {{ {} }}`", entries.join(", "));
    Fault { diagnostic: fault.diagnostic.help(help), ..fault }
}

fn parameter(system: &System, name: &Text) -> Checked<usize> {
    system.parameter_index(&name.text).map_err(|error| Fault::at(name, &error))
}

fn number(text: &Text) -> Checked<Number> {
    Ok(language::constant(&text.text).map_err(|fault| text.place(fault))?)
}

/// The two sides of each claim, once the basis and every shorthand of the case are found sound.
fn read_claims(case: &Case, scope: &mut Scope<'_>) -> Parsed<Vec<Sides>> {
    if let Some([[a, b], [c, d]]) = &case.basis {
        let mut entry = |text| scope.expression(text);
        let basis = [[entry(a)?, entry(b)?], [entry(c)?, entry(d)?]];
        scope.forms.set_basis(basis).map_err(|why| a.fault(why))?;
    }
    case.lets.iter().try_for_each(|(name, _)| scope.expression(name).map(drop))?;
    let (mut all, mut size) = (Vec::new(), 0);
    for claim in &case.claims {
        let sides = Sides::new(claim, scope)?;
        size += sides.size();
        if size > limits::DERIVED_NODES {
            let limit = limits::DERIVED_NODES;
            let message = format!("the case grows past the limit of {limit} subexpressions");
            return Err(claim.quantity.fault(message));
        }
        all.push(sides);
    }
    Ok(all)
}

fn add_right_formulas(
    claims: &mut [report::Claim],
    sides: &[Sides],
    scope: &mut Scope<'_>,
    point: &Located,
) {
    let wrong = claims.iter_mut().zip(sides).filter(|(claim, sides)| {
        claim.verdict == Verdict::Differs && !matches!(sides.printed, Printed::Numeral(_))
    });
    let (claims, quantities): (Vec<_>, Vec<_>) =
        wrong.map(|(c, sides)| (c, sides.quantity)).unzip();
    let formulas = scope.symbols().formulas(&quantities);
    for ((claim, formula), quantity) in claims.into_iter().zip(formulas).zip(quantities) {
        let is_threshold = point.bifurcation.is_some();
        claim.formula = point.system.closed_form(quantity, &point.state, is_threshold).or(formula);
    }
}

fn warnings<'a>(
    case: &Case,
    point: &Located,
    near: &[f64],
    claims: impl Iterator<Item = (&'a report::Claim, &'a Sides)>,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let size = distance(near, &vec![0.0; near.len()]);
    let is_generic = |kind| {
        use Kind::{Flip, Fold, NeimarkSacker, Pitchfork, Transcritical};
        matches!(kind, Fold | Flip | NeimarkSacker | Transcritical | Pitchfork)
    };
    match &point.bifurcation {
        None if separation(&point.system, &point.state, near) > 0.5 * size + NOTICEABLE => warnings
            .push(format!(
                "the nearest fixed point, {:?}, is far from {near:?}; set `near` to choose one",
                point.state
            )),
        Some(point) if !is_generic(point.kind) => {
            warnings.push(format!("the point is not generic ({}): {}", point.kind, point.note));
        }
        _ => {}
    }
    for (claim, sides) in claims {
        let gap = Complex64::from(claim.computed) - Complex64::from(claim.printed_value);
        let is_coarse = matches!(sides.printed, Printed::Numeral(numeral) if numeral.is_coarse());
        if is_coarse && claim.verdict == Verdict::Agrees && gap.norm() > NOTICEABLE {
            let report::Claim { quantity, printed, computed, .. } = claim;
            warnings.push(format!(
                "{quantity} is {computed:.4}, which agrees with {printed} only to one unit of that \
                 digit; \"({printed})\" claims exactly {printed}"
            ));
        }
    }
    warnings.into_iter().map(|warning| format!("{}: {warning}", case.name.text)).collect()
}

/// `check` of each case in turn, as far as the first that fails.
pub(super) fn in_order(
    cases: &[Case],
    check: impl Fn(&Case) -> Checked<Report> + Sync,
) -> Vec<Checked<Report>> {
    /// A case within the limits may take 300 MB, so no more run at once, however many cores there are.
    const LANES: usize = 3;
    let next = AtomicUsize::new(0);
    let lane = |_| {
        let mut checked = Vec::new();
        while let Some((at, case)) = cases.iter().enumerate().nth(next.fetch_add(1, Relaxed)) {
            let outcome = check(case);
            if outcome.is_err() {
                next.store(cases.len(), Relaxed);
            }
            checked.push((at, outcome));
        }
        checked
    };
    let mut all: Vec<_> = (0..LANES).into_par_iter().flat_map_iter(lane).collect();
    all.sort_by_key(|checked| checked.0);
    all.into_iter().map(|checked| checked.1).collect()
}
