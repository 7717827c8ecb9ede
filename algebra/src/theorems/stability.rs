//! Jury's conditions.
//!
//! With λ = (1 + z)/(1 − z), a factor P of degree m becomes (1 − z)ᵐP = q₀ + q₁z + … + qₘzᵐ, whose
//! roots must have negative real parts. Here q₀ = P(1) and qₘ = (−1)ᵐP(−1), and the last Hurwitz
//! determinant is Jury's innermost one, which vanishes at a Neimark-Sacker point.

use super::linearize::{Factor, Linearization};
use super::results::{Relation, Type};
use super::site::{Site, Test};
use crate::matrix::alternating;
use crate::polynomial::Polynomial;
use crate::ratio::Ratio;

/// The highest degree of a factor whose conditions are written out.
const DEGREE: usize = 4;

pub struct Stability {
    /// Each is positive at a sink. `None` if a factor's degree is too high.
    pub sink: Option<Vec<Ratio>>,
    pub cases: Vec<(Type, Vec<Test>)>,
}

/// Conditions under which so many of a factor's multipliers lie inside the unit circle.
type Alternative = (usize, Vec<Test>);

/// q₀ to qₘ.
pub fn transformed(site: &Site<'_>, factor: &Factor) -> Vec<Ratio> {
    let (m, step) = (factor.coefficients.len(), site.setting.step.map(Ratio::variable));
    let (one, z) = (Polynomial::whole(1), Polynomial::variable(0));
    // A root of the factor is above/(h·below).
    let (above, below) = (if step.is_some() { &z + &z } else { &one + &z }, &one - &z);
    let mut q = vec![Vec::new(); m + 1];
    for (k, c) in [Ratio::whole(1)].iter().chain(&factor.coefficients).enumerate() {
        let c = step.as_ref().map_or_else(|| c.clone(), |h| c * h.pow(k as i32));
        let weights = (&above.pow(m - k) * &below.pow(k)).coefficients(0);
        q.iter_mut().zip(&weights).for_each(|(terms, weight)| terms.push(&c * Ratio::from(weight)));
    }
    q.into_iter().map(Ratio::sum).collect()
}

/// The Hurwitz determinant of order m − 1, and ω² as a quotient, where the roots ±iω make it vanish.
pub fn oscillation(q: &[Ratio]) -> Option<(Ratio, [&Ratio; 2])> {
    Some(match q {
        [q0, q1, q2] => (q1.clone(), [q0, q2]),
        [q0, q1, q2, q3] => (q1 * q2 - q0 * q3, [q1, q3]),
        [q0, q1, q2, q3, q4] => (q1 * (q2 * q3 - q1 * q4) - q0 * q3.pow(2), [q1, q3]),
        _ => return None,
    })
}

impl Stability {
    pub fn new(site: &mut Site<'_>, linear: &Linearization) -> Self {
        let all: Vec<_> = linear.factors.iter().map(|factor| transformed(site, factor)).collect();
        let face: Vec<_> = (0..site.state.len()).filter(|&i| !site.state[i].is_zero()).collect();
        for (factor, q) in linear.factors.iter().zip(&all) {
            if let (Some(sign), true) =
                (site.orientation, factor.block == face && q.len() == face.len() + 1)
            {
                site.facts.learn(&(&q[0] * sign * alternating(face.len())));
            }
        }
        let site = &*site;
        let mut sink: Vec<Ratio> = Vec::new();
        for q in &all {
            // By Liénard and Chipart, the odd coefficients stand in for the lower determinants.
            let m = q.len() - 1;
            let odd = (1..m).step_by(2).filter(|_| m > 2).map(|k| q[k].clone());
            let conditions = [q[0].clone(), q[m].clone()].into_iter().chain(odd);
            sink.extend(
                conditions.chain(oscillation(q).map(|pair| pair.0)).map(|r| site.condition(&r)),
            );
        }
        let is_known = all.iter().all(|q| q.len() <= DEGREE + 1);
        let sink = match site.facts.minimal(sink) {
            Some(sink) => is_known.then_some(sink),
            None => Some(vec![Ratio::whole(-1)]),
        };
        let is_neutral =
            |q: &Vec<Ratio>| [&q[0], &q[q.len() - 1]].iter().any(|q| site.condition(q).is_zero());
        let cases = match all.iter().any(is_neutral) {
            true => vec![(Type::NonHyperbolic, Vec::new())],
            false => cases(site, linear, &all).unwrap_or_default(),
        };
        Self { sink, cases }
    }
}

/// `tests` without those that earlier ones imply. `None` if they cannot all hold.
fn independent(site: &Site<'_>, tests: Vec<Test>) -> Option<Vec<Test>> {
    let (mut facts, mut kept) = (site.facts.clone(), Vec::new());
    for test in tests {
        let (excess, is_strict) = match test.relation {
            Relation::Less | Relation::AtMost => {
                (&test.right - &test.left, test.relation == Relation::Less)
            }
            relation => (&test.left - &test.right, relation == Relation::Greater),
        };
        let reduced = if test.right.is_zero() { site.condition(&excess) } else { excess };
        match facts.sign(&reduced) {
            Some(sign) if sign > 0 || (sign == 0 && !is_strict) => continue,
            Some(_) => return None,
            None if is_strict => facts.learn(&reduced).then_some(())?,
            None => {}
        }
        if !kept.contains(&test) {
            kept.push(test);
        }
    }
    Some(kept)
}

/// When a point of a map of one or two variables is of each type.
fn cases(
    site: &Site<'_>,
    linear: &Linearization,
    all: &[Vec<Ratio>],
) -> Option<Vec<(Type, Vec<Test>)>> {
    let n =
        Some(site.state.len() - site.setting.determined.len()).filter(|n| (1..=2).contains(n))?;
    let mut combined: Vec<Alternative> = vec![(0, Vec::new())];
    for (factor, q) in linear.factors.iter().zip(all) {
        let own = match site.setting.step.map(Ratio::variable) {
            Some(h) => by_step(site, &h, &factor.coefficients).unwrap_or_else(|| by_signs(site, q)),
            None => by_signs(site, q),
        };
        let pairs = combined.iter().flat_map(|a| own.iter().map(move |b| (a, b)));
        combined = pairs.map(|(a, b)| (a.0 + b.0, [&a.1[..], &b.1[..]].concat())).collect();
    }
    let typed = combined.into_iter().filter_map(|(inside, tests)| {
        let stability = [Type::Source, Type::Saddle, Type::Sink][2 * inside / n];
        Some((stability, independent(site, tests)?))
    });
    let mut cases: Vec<_> = typed.collect();
    cases.sort_by_key(|case| case.0);
    Some(cases)
}

fn by_signs(site: &Site<'_>, q: &[Ratio]) -> Vec<Alternative> {
    let all = |ratios: &[Ratio]| ratios.iter().map(|r| Test::positive(site.condition(r))).collect();
    match q {
        [q0, q1] => vec![(1, all(&[q0.clone(), q1.clone()])), (0, all(&[-q0])), (0, all(&[-q1]))],
        [q0, q1, q2] => vec![
            (2, all(&[q0.clone(), q2.clone(), q1.clone()])),
            (1, all(&[q0.clone(), -q2])),
            (1, all(&[-q0, q2.clone()])),
            (0, all(&[q0.clone(), q2.clone(), -q1])),
            (0, all(&[-q0, -q2])),
        ],
        _ => Vec::new(),
    }
}

/// The same as intervals of the step `h`, as in Ahmed and Yazdani (doi:10.28919/jmcs/7205),
/// Proposition 2.3.
fn by_step(site: &Site<'_>, h: &Ratio, coefficients: &[Ratio]) -> Option<Vec<Alternative>> {
    use Relation::{AtLeast, AtMost, Greater, Less};
    let is = |ratio: &Ratio, relation| Test::new(site.condition(ratio), relation);
    let step = |relation, bound: &Ratio| Test { left: h.clone(), relation, right: bound.clone() };
    let nonzero = |c: &Ratio| Some(c.clone()).filter(|c| !c.is_zero());
    let [s1, s2] = coefficients else {
        let (c, flip) = (&coefficients[0], Ratio::whole(2) / nonzero(&coefficients[0])?);
        return Some(vec![
            (1, vec![is(c, Greater), step(Less, &flip)]),
            (0, vec![is(c, Less)]),
            (0, vec![is(c, Greater), step(Greater, &flip)]),
        ]);
    };
    let (discriminant, turn) = (s1.pow(2) - s2 * 4, s1 / nonzero(s2)?);
    let root = site.setting.ring.sqrt_given(&discriminant, &site.facts)?;
    let (first, second) = ((s1 - &root) / s2, (s1 + &root) / s2);
    let damped = |relation, bounds: &[Test]| {
        [&[is(s2, Greater), is(s1, Greater), is(&discriminant, relation)], bounds].concat()
    };
    Some(vec![
        (2, damped(Less, &[step(Less, &turn)])),
        (2, damped(AtLeast, &[step(Less, &first)])),
        (0, vec![is(s2, Greater), is(s1, AtMost)]),
        (0, damped(AtMost, &[step(Greater, &turn)])),
        (0, damped(Greater, &[step(Greater, &second)])),
        (1, damped(Greater, &[step(Greater, &first), step(Less, &second)])),
        (1, vec![is(s2, Less), step(Less, &first)]),
        (0, vec![is(s2, Less), step(Greater, &first)]),
    ])
}
