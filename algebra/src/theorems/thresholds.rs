//! Where a multiplier crosses the unit circle: the boundaries of Jury's conditions.

use super::coefficient;
use super::linearize::{Factor, Linearization};
use super::results::{Relation, ThresholdKind as Kind};
use super::site::{Site, Test};
use super::solve::{Solution, freed, solutions};
use super::stability::{oscillation, transformed};
use crate::functions::{LN, POW};
use crate::polynomial::{Polynomial, Variable};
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

/// `generic` is what was assumed not to vanish.
pub fn crossings(site: &Site<'_>, linear: &Linearization, generic: &[Ratio]) -> Vec<Crossing> {
    let mut all: Vec<Crossing> = Vec::new();
    let mut is_neutral = false;
    let mut add = |kind, equation: &Polynomial, when: &[Test]| {
        let equation = Ratio::power(equation, 1);
        let is_like = |known: &&mut Crossing| known.equation == equation;
        match all.iter_mut().find(is_like) {
            // Two multipliers always cross together.
            Some(known)
                if known.when.iter().chain(when).all(|t| t.relation == Relation::Differs) =>
            {
                known.kind = Kind::Degenerate;
            }
            _ => all.push(Crossing {
                kind,
                equation,
                value: None,
                when: when.to_vec(),
                coefficient: None,
            }),
        }
    };
    for factor in &linear.factors {
        let q = transformed(site, factor);
        let m = q.len() - 1;
        let differs = |ratio: &Ratio| Test::new(ratio.clone(), Relation::Differs);
        let others = |near: usize, far: usize| match m {
            1 => Vec::new(),
            _ => vec![differs(&q[near]), differs(&q[far])],
        };
        is_neutral |= site.condition(&q[0]).is_zero() || site.condition(&q[m]).is_zero();
        for (kind, equation) in at_one(site, factor, &q[0], generic) {
            add(kind, &equation, &[]);
        }
        odd(&site.condition(&q[m])).for_each(|e| add(Kind::Flip, e, &others(m - 1, 0)));
        if let Some((determinant, [above, below])) = oscillation(&q) {
            // ω = tan(θ/2), so the strong resonances θ = π/2 and 2π/3 have ω² = 1 and 3.
            let mut when = match m {
                2 => vec![Test::positive(above.clone()), Test::positive(below.clone())],
                _ => vec![Test::positive(above * below)],
            };
            let sum = if m == 2 { Ratio::whole(4) - above } else { below.clone() };
            when.extend([1, 3].map(|k| differs(&(above - &sum * k))));
            odd(&site.condition(&determinant)).for_each(|e| add(Kind::NeimarkSacker, e, &when));
        }
    }
    all.iter_mut().filter(|_| is_neutral).for_each(|crossing| crossing.kind = Kind::Degenerate);
    let mut all: Vec<_> = all.iter().flat_map(|crossing| solved(site, crossing, None)).collect();
    all.extend(folds(site));
    all.sort_by_key(|crossing| crossing.kind);
    all
}

/// The factors at which `ratio` changes sign.
fn odd(ratio: &Ratio) -> impl Iterator<Item = &Polynomial> {
    ratio.zeros().filter(|factor| ratio.exponent(factor) % 2 == 1)
}

/// Where `factor` has a root 1, but for the folds of a quadratic.
fn at_one(
    site: &Site<'_>,
    factor: &Factor,
    q0: &Ratio,
    generic: &[Ratio],
) -> Vec<(Kind, Polynomial)> {
    let (ring, base) = (site.setting.ring, &site.setting.facts);
    let is_inside = factor.block.iter().any(|&i| !site.state[i].is_zero());
    let (shown, exact) = (site.condition(q0), site.exact(q0));
    let branching = |e: &Polynomial| (coefficient::branching(site, e, generic), e.clone());
    if !site.case.unknowns.is_empty() {
        let is_moving = |e: &Polynomial| {
            site.exact(&Ratio::power(e, 1)).is_none_or(|e| ring.varies(&e, &site.case.unknowns))
        };
        let each = odd(&shown).filter_map(|e| match is_inside && is_moving(e) {
            true => site.root.is_none().then(|| (Kind::Fold, e.clone())),
            false => (site.root.is_none() || !is_inside || factor.block.len() < site.state.len())
                .then(|| branching(e)),
        });
        return each.collect();
    }
    let Some(exact) = exact.filter(|_| is_inside) else {
        return odd(&shown).map(branching).collect();
    };
    odd(&base.reduced(&exact.filtered(|_, n| n > 0)))
        .filter(|e| is_reached(site, e))
        .map(branching)
        .collect()
}

/// Whether an explicit point may reach `e` = 0. It may leave the region there, though not through
/// infinity or a pole of the map, and not if it has left by another side.
fn is_reached(site: &Site<'_>, e: &Polynomial) -> bool {
    let (ring, base) = (site.setting.ring, &site.setting.facts);
    let has = |ratio: &Ratio, sign: i32| {
        base.reduced(&ratio.filtered(|_, n| n * sign > 0)).exponent(e) > 0
    };
    let inner = site.state.iter().flat_map(|x| ring.reads(x));
    let logarithms = inner.filter_map(|v| ring.operands(v, LN)).flatten();
    let mut guards =
        site.piece.nonzero.iter().filter_map(|guard| site.exact(guard)).chain(logarithms);
    let is_singular =
        site.state.iter().any(|x| has(x, -1)) || guards.any(|g| has(&g, 1) || has(&g, -1));
    let is_outside = e.variables().into_iter().any(|v| {
        let [b, a] = &e.coefficients(v)[..] else { return false };
        let (a, is_plain) =
            (Ratio::from(a), ring.symbol(v).operands().is_empty() && ring.is_polynomial(e, v));
        let at = Values::from([(v, -Ratio::from(b) / &a)]);
        let is_negative =
            |ratio| attempt(SMALL, || base.sign(&ring.substitute(ratio, &at)?)) == Some(-1);
        is_plain && base.zeros(&a).is_empty() && site.case.positive.iter().any(is_negative)
    });
    (!site.facts.is_nonzero(e) || site.state.iter().any(|x| has(x, 1)))
        && !is_singular
        && !is_outside
}

/// Where the two roots of a quadratic meet. If a point that they must differ from is there too,
/// they leave it in a pitchfork.
fn folds(site: &Site<'_>) -> Vec<Crossing> {
    let (ring, mut all) = (site.setting.ring, Vec::new());
    let (Some(root), Some((_, x))) = (&site.root, site.polynomial()) else { return all };
    let vertex = Values::from([(x, root.vertex())]);
    let at_vertex = |list: &[Ratio]| {
        list.iter().map(|r| ring.substitute(r, &vertex)).collect::<Option<Vec<_>>>()
    };
    let (Some(positive), Some(nonzero)) =
        (at_vertex(&site.case.positive), at_vertex(&site.case.nonzero))
    else {
        return all;
    };
    for equation in odd(&site.setting.facts.reduced(&root.discriminant().filtered(|_, n| n > 0))) {
        let vanishes = |ratio: &Ratio| ratio.is_zero() || ratio.exponent(equation) > 0;
        let is_met = positive.iter().chain(&nonzero).any(vanishes);
        if root.a.exponent(equation) != 0 {
            continue;
        }
        let kind = if is_met { Kind::Pitchfork } else { Kind::Fold };
        let when = positive.iter().filter(|r| !vanishes(r)).cloned().map(Test::positive).collect();
        let equation = Ratio::power(equation, 1);
        all.extend(solved(
            site,
            &Crossing { kind, equation, value: None, when, coefficient: None },
            Some(&vertex),
        ));
    }
    all
}

/// `crossing` once for each value of the parameter, or as it is if they have no formulas.
fn solved(site: &Site<'_>, crossing: &Crossing, vertex: Option<&Values>) -> Vec<Crossing> {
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
        let (plain, moved) =
            (here.condition(left), there(left).map(|moved| here.condition(&moved)));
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
