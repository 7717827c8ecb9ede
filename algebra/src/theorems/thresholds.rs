//! Where a multiplier crosses the unit circle: the boundaries of Jury's conditions.

use super::coefficient;
use super::crossing::{Crossing, solved};
use super::linearize::{Factor, Linearization};
use super::results::{Relation, ThresholdKind as Kind};
use super::site::{Site, Test};
use super::stability::{oscillation, transformed};
use crate::functions::LN;
use crate::polynomial::Polynomial;
use crate::ratio::Ratio;
use crate::ring::{Symbol, Values};
use crate::sign::Facts;
use crate::work::{SMALL, attempt};

/// `generic` is what was assumed not to vanish.
pub fn crossings(site: &Site<'_>, linear: &Linearization, generic: &[Ratio]) -> Vec<Crossing> {
    let mut all: Vec<Crossing> = Vec::new();
    let mut is_degenerate = site.is_on_edge;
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
        is_degenerate |= site.condition(&q[0]).is_zero() || site.condition(&q[m]).is_zero();
        for (kind, equation) in at_one(site, factor, &q[0], generic) {
            add(kind, &equation, &[]);
        }
        sign_changes(site, &q[m]).iter().for_each(|e| add(Kind::Flip, e, &others(m - 1, 0)));
        if let Some((determinant, [above, below])) = oscillation(&q) {
            // ω = tan(θ/2), so the strong resonances θ = π/2 and 2π/3 have ω² = 1 and 3. In the
            // plane q₀ = 2 − trace and q₂ = 2 + trace there.
            let (above, below) = match (m, site.setting.step) {
                (2, None) => (&factor.coefficients[0] + 2, -&factor.coefficients[0] + 2),
                (2, _) => (above.clone(), -above + 4),
                _ => (above.clone(), below.clone()),
            };
            let sides =
                if m == 2 { vec![above.clone(), below.clone()] } else { vec![&above * &below] };
            let resonances = [1, 3].map(|k| differs(&(&above - &below * k)));
            let when: Vec<_> = sides.into_iter().map(Test::positive).chain(resonances).collect();
            sign_changes(site, &determinant)
                .iter()
                .for_each(|e| add(Kind::NeimarkSacker, e, &when));
        }
    }
    all.iter_mut().filter(|_| is_degenerate).for_each(|crossing| crossing.kind = Kind::Degenerate);
    let mut all: Vec<_> = all.iter().flat_map(|crossing| solved(site, crossing, None)).collect();
    all.extend(folds(site));
    all.sort_by_key(|crossing| crossing.kind);
    all
}

/// The factors at which `shown` passes through zero while the point exists.
fn sign_changes(site: &Site<'_>, shown: &Ratio) -> Vec<Polynomial> {
    odd(&site.condition(shown)).filter(|e| !site.facts.is_nonzero(e)).cloned().collect()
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
    let (shown, exact) = (sign_changes(site, q0), site.exact(q0));
    let branching = |e: &Polynomial| (coefficient::branching(site, e, generic), e.clone());
    if !site.case.unknowns.is_empty() {
        let is_moving = |e: &Polynomial| {
            site.exact(&Ratio::power(e, 1)).is_none_or(|e| ring.varies(&e, &site.case.unknowns))
        };
        let each = shown.iter().filter_map(|e| match is_inside && is_moving(e) {
            true => site.root.is_none().then(|| (Kind::Fold, e.clone())),
            false => {
                let is_fold = site.root.is_some() && factor.block.len() == site.state.len();
                (!is_inside || !(is_fold || is_outside(site, e))).then(|| branching(e))
            }
        });
        return each.collect();
    }
    let Some(exact) = exact.filter(|_| is_inside) else {
        return shown.iter().map(branching).collect();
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
    (!site.facts.is_nonzero(e) || site.state.iter().any(|x| has(x, 1)))
        && !is_singular
        && !is_outside(site, e)
}

/// Whether the point plainly does not exist where `e`, a function of the parameters, vanishes.
fn is_outside(site: &Site<'_>, e: &Polynomial) -> bool {
    let (ring, base) = (site.setting.ring, &site.setting.facts);
    e.variables().into_iter().any(|v| {
        let [b, a] = &e.coefficients(v)[..] else { return false };
        let (a, is_parameter) = (Ratio::from(a), matches!(ring.symbol(v), Symbol::Parameter(..)));
        let at = Values::from([(v, -Ratio::from(b) / &a)]);
        let sign = |facts: &Facts<'_>, ratio: &Ratio| {
            attempt(SMALL, || facts.sign(&ring.substitute(ratio, &at)?))
        };
        is_parameter
            && ring.is_polynomial(e, v)
            && base.zeros(&a).is_empty()
            && (site.case.positive.iter().any(|ratio| sign(base, ratio) == Some(-1))
                || site
                    .case
                    .equations
                    .iter()
                    .any(|ratio| matches!(sign(&site.facts, ratio), Some(-1 | 1))))
    })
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
