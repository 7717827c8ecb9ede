//! One threshold: its value, its side conditions and its coefficient.

use super::coefficient;
use super::results::{Relation, ThresholdKind as Kind};
use super::site::{Site, Test};
use super::solve::{Solution, freed, solutions};
use crate::functions::POW;
use crate::polynomial::Variable;
use crate::ratio::Ratio;
use crate::ring::Values;
use crate::work::{SMALL, attempt};

/// A side condition is given with the threshold put in, if it then has no more operators than this.
const SUBSTITUTED: usize = 16;
/// A threshold of more terms than this is left as an equation.
const TERMS: usize = 150;

#[derive(Clone)]
pub struct Crossing {
    pub kind: Kind,
    /// Shown, and one factor.
    pub equation: Ratio,
    pub value: Option<Ratio>,
    pub when: Vec<Test>,
    pub coefficient: Option<Ratio>,
}

/// `crossing` once for each value of the parameter, or as it is if they have no formulas.
pub fn solved(site: &Site<'_>, crossing: &Crossing, vertex: Option<&Values>) -> Vec<Crossing> {
    let found = attempt(4 * SMALL, || solutions(site, &crossing.equation, vertex));
    match found.filter(|all| all.iter().all(|solution| solution.value.len() <= TERMS)) {
        Some(all) => all
            .iter()
            .filter_map(|solution| settled(site, crossing, Some(solution), vertex))
            .collect(),
        None => settled(site, crossing, None, vertex).into_iter().collect(),
    }
}

/// `crossing` with its side conditions simplified. `None` if they cannot hold.
fn settled(
    site: &Site<'_>,
    crossing: &Crossing,
    solution: Option<&Solution>,
    vertex: Option<&Values>,
) -> Option<Crossing> {
    let (ring, short, mut kind) = (site.setting.ring, &site.setting.short, crossing.kind);
    let there =
        |ratio: &Ratio| attempt(SMALL, || ring.substitute(&freed(site, ratio)?, &solution?.at));
    let mut positive: Vec<Ratio> = solution.iter().flat_map(|s| s.when.clone()).collect();
    let assumed =
        site.setting.assumptions.iter().filter(|a| a.as_factor().is_none_or(|f| f.len() > 1));
    let exists =
        site.exists.iter().filter(|test| test.relation == Relation::Greater && vertex.is_none());
    for ratio in assumed.chain(exists.map(|test| &test.left)) {
        let is_at_edge =
            |value: &Ratio| value.is_zero() && !matches!(kind, Kind::Flip | Kind::NeimarkSacker);
        positive
            .extend(there(ratio).filter(|value| {
                value != ratio && value.len() <= SUBSTITUTED && !is_at_edge(value)
            }));
    }
    let mut here = site.clone();
    for ratio in &mut positive {
        *ratio = here.condition(ratio);
        here.facts.learn(ratio).then_some(())?;
    }
    let mut when = Vec::new();
    for Test { left, relation, .. } in &crossing.when {
        let plain = here.condition(left);
        let moved = there(&plain).map(|moved| here.condition(&moved));
        let is_short = |r: &Ratio| {
            let is_radical =
                |v: &Variable| ring.operands(*v, POW).is_some() && !ring.reads(left).contains(v);
            !r.variables().iter().any(is_radical)
                && r.len() <= 2 * SUBSTITUTED
                && short.cost(r) <= SUBSTITUTED.max(short.cost(&plain))
        };
        let reduced =
            moved.filter(|_| plain.as_number().is_none()).filter(is_short).unwrap_or(plain);
        if *relation == Relation::Greater {
            here.facts.learn(&reduced).then_some(())?;
            positive.push(reduced);
        } else if reduced.is_zero() {
            kind = Kind::Degenerate;
        } else {
            when.extend(
                here.facts.zeros(&reduced).iter().map(|f| Test::new(Ratio::power(f, 1), *relation)),
            );
            here.facts.learn_nonzero(&reduced);
        }
    }
    when.splice(0..0, site.facts.minimal(positive)?.into_iter().map(Test::positive));
    let at = solution.map(|solution| &solution.at).or(vertex).cloned().unwrap_or_default();
    let coefficient = coefficient::normal_form(site, kind, &at);
    if coefficient.as_ref().is_some_and(Ratio::is_zero) {
        kind = Kind::Degenerate;
    }
    let value = solution.map(|Solution { value, .. }| {
        let is_better =
            |exact: &Ratio| exact.len() <= TERMS && short.cost(exact) < short.cost(value);
        site.exact(value).filter(is_better).unwrap_or_else(|| value.clone())
    });
    let coefficient = coefficient.filter(|c| !c.is_zero());
    Some(Crossing { kind, equation: crossing.equation.clone(), value, when, coefficient })
}
