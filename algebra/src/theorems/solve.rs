//! An equation at a point, solved for the parameter.

use super::site::Site;
use crate::polynomial::{Polynomial, Variable};
use crate::quadratic::Root;
use crate::ratio::Ratio;
use crate::ring::{Ring, Values};
use crate::sign::Facts;

/// One value of the parameter.
pub struct Solution {
    pub value: Ratio,
    /// What to put into a [`freed`] formula to have it there.
    pub at: Values,
    /// Each is positive.
    pub when: Vec<Ratio>,
}

/// The coordinates that move with the parameter `w`, and the unknowns among them.
fn moving(site: &Site<'_>, w: Variable) -> (Values, Vec<Variable>) {
    let (ring, case) = (site.setting.ring, &site.case);
    let moves = case.equations.iter().any(|equation| ring.varies(equation, &[w]));
    let unknowns = if moves { case.unknowns.clone() } else { Vec::new() };
    let causes = [&unknowns[..], &[w]].concat();
    let known = site.setting.states.iter().filter_map(|i| Some((*i, case.values.get(i)?.clone())));
    let mut values: Values = known.filter(|value| ring.varies(&value.1, &causes)).collect();
    values.extend(causes.iter().map(|&v| (v, Ratio::variable(v))));
    (values, unknowns)
}

/// `shown` with the coordinates and named parts written out that move with the parameter.
pub fn freed(site: &Site<'_>, shown: &Ratio) -> Option<Ratio> {
    site.setting.ring.substitute(shown, &moving(site, site.setting.carrier?).0)
}

/// The values at which `equation` vanishes. `None` unless all of them have formulas.
pub fn solutions(
    site: &Site<'_>,
    equation: &Ratio,
    vertex: Option<&Values>,
) -> Option<Vec<Solution>> {
    let (ring, w, wrt) = (site.setting.ring, site.setting.carrier?, site.setting.wrt?);
    let (unknowns, equation) = (moving(site, w).1, freed(site, equation)?);
    if !ring.varies(&equation, &[&unknowns[..], &[w]].concat()) {
        return None;
    }
    let (mut all, base) = (Vec::new(), &site.setting.facts);
    let is_live =
        |factor: &&Polynomial| equation.factors.len() == 1 || !site.facts.is_nonzero(factor);
    for factor in equation.zeros().filter(is_live) {
        let (factor, at, sides) = match ring.involves(factor, &unknowns) {
            true => without_root(site, factor)?,
            false => (Ratio::power(factor, 1), vertex.cloned().unwrap_or_default(), Vec::new()),
        };
        let (moving, fixed): (Vec<_>, Vec<_>) =
            base.zeros(&factor).into_iter().partition(|factor| ring.involves(factor, &[w]));
        // Where such a factor vanishes, every value is a solution.
        fixed.iter().all(|factor| site.facts.is_nonzero(factor)).then_some(())?;
        for factor in &moving {
            for (value, when) in roots(ring, &site.facts, factor, w)? {
                let own = Values::from([(w, value.clone())]);
                let moved = at.iter().map(|(&x, root)| Some((x, ring.substitute(root, &own)?)));
                let sides = sides.iter().map(|side| ring.substitute(side, &own));
                let (Some(mut at), Some(sides)) =
                    (moved.collect::<Option<Values>>(), sides.collect::<Option<Vec<_>>>())
                else {
                    continue;
                };
                at.extend(own);
                let mut facts = site.facts.clone();
                if facts.sign(&Ratio::variable(w)) == Some(1) {
                    facts.learn(&value);
                }
                let inner = match w == wrt {
                    true => vec![(value, Vec::new())],
                    false => inverted(ring, &facts, w, &value, wrt)?,
                };
                all.extend(inner.into_iter().map(|(value, more)| Solution {
                    value,
                    at: at.clone(),
                    when: [&when[..], &sides[..], &more[..]].concat(),
                }));
            }
        }
    }
    Some(all)
}

/// For a factor in the root of a quadratic: their resultant, the root where both vanish, and what
/// is positive if that is this root and not the other.
fn without_root(site: &Site<'_>, factor: &Polynomial) -> Option<(Ratio, Values, Vec<Ratio>)> {
    let (ring, root, (p, x)) = (site.setting.ring, site.root.as_ref()?, site.polynomial()?);
    let rest = Some(factor).filter(|factor| ring.is_polynomial(factor, x))?.remainder(&p, x).0;
    let [b, a] = &rest.coefficients(x)[..] else { return None };
    let (a, b) = (Ratio::from(a), Ratio::from(b));
    // A factor common to a and b would be a threshold at which the root is not −b/a.
    if a.zeros().any(|f| (b.is_zero() || b.exponent(f) > 0) && !site.facts.is_nonzero(f)) {
        return None;
    }
    let value = -b / a;
    let side = (&value - root.vertex()) * &root.a * root.branch;
    Some((root.product_about(&value), Values::from([(x, value)]), vec![side]))
}

/// The real roots in `w` of `p`, each with what must be positive for it, where `w` stands in `p`
/// to the first or second power, or within one call that does.
fn roots(
    ring: &Ring,
    facts: &Facts<'_>,
    p: &Polynomial,
    w: Variable,
) -> Option<Vec<(Ratio, Vec<Ratio>)>> {
    let through = p.variables().into_iter().filter(|&v| ring.depends(v, &[w]));
    let [z] = through.collect::<Vec<_>>()[..] else { return None };
    let is_positive = facts.sign(&Ratio::variable(z)) == Some(1);
    let mut found = Vec::new();
    if let [b, a] = &p.coefficients(z)[..] {
        let value = -Ratio::from(b) / Ratio::from(a);
        found.push((value.clone(), Vec::from_iter(is_positive.then_some(value))));
    } else {
        for root in Root::both(p, z, facts)?.0 {
            let (discriminant, zero) = (root.discriminant(), Ratio::whole(0));
            let Some(value) = root.value(ring, facts, &discriminant) else { continue };
            let is_real = facts.sign(&root.product_about(&zero)) == Some(-1);
            let side =
                is_positive.then(|| root.side(&zero, facts).unwrap_or_else(|| value.clone()));
            found.push((
                value,
                (!is_real).then_some(discriminant).into_iter().chain(side).collect(),
            ));
        }
    }
    found.retain(|root| root.1.iter().all(|side| facts.sign(side).is_none_or(|sign| sign > 0)));
    if z == w {
        return Some(found);
    }
    let mut all = Vec::new();
    for (value, when) in found {
        let inner = inverted(ring, facts, z, &value, w)?;
        all.extend(inner.into_iter().map(|(value, more)| (value, [&when[..], &more[..]].concat())));
    }
    Some(all)
}

/// The values of `w` at which the call or `let` `z` equals `value`.
fn inverted(
    ring: &Ring,
    facts: &Facts<'_>,
    z: Variable,
    value: &Ratio,
    w: Variable,
) -> Option<Vec<(Ratio, Vec<Ratio>)>> {
    let inverse = ring.inverse(z, value, &[w])?;
    let mut all = Vec::new();
    for factor in inverse.equation.zeros() {
        if ring.involves(factor, &[w]) || !facts.is_nonzero(factor) {
            all.extend(roots(ring, facts, factor, w)?);
        }
    }
    for (_, when) in &mut all {
        when.splice(0..0, inverse.positive.clone());
        when.retain(|side| facts.sign(side) != Some(1));
    }
    Some(all)
}
