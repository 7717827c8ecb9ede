//! Normal-form coefficients in closed form, in the letters of Kuznetsov's *Elements of Applied
//! Bifurcation Theory*: F = Ax + B(x, x)/2 + C(x, x, x)/6 + …, with Aq = λq and pA = λp.

use super::results::ThresholdKind as Kind;
use super::site::Site;
use crate::functions::POW;
use crate::matrix::{Matrix, adjugate, determinant, dot, shifted, solve};
use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::{Symbol, Values};
use crate::work::{SMALL, attempt};

/// A coefficient of more operators than this is not given.
const SHORT: usize = 40;
/// None is sought if the Jacobian at the threshold has more terms than this.
const JACOBIAN_TERMS: usize = 40;

/// The derivatives of G = F − x at a point, with `at` put in.
struct Derivatives<'a> {
    site: &'a Site<'a>,
    at: &'a Values,
}

impl Derivatives<'_> {
    /// The derivative of `g` along each of `directions`.
    fn along(&self, g: &Ratio, directions: &[&[Ratio]]) -> Option<Ratio> {
        let ring = self.site.setting.ring;
        let Some((first, rest)) = directions.split_first().filter(|_| !g.is_zero()) else {
            return self.site.evaluate(&ring.substitute(&self.site.evaluate(g)?, self.at)?);
        };
        let moved = first.iter().enumerate().filter(|part| !part.1.is_zero());
        let terms = moved.map(|(j, rate)| Some(self.along(&ring.derivative(g, j)?, rest)? * rate));
        terms.collect::<Option<Vec<_>>>().map(Ratio::sum)
    }

    /// B or C.
    fn form(&self, directions: &[&[Ratio]]) -> Option<Vec<Ratio>> {
        self.site.piece.increments.iter().map(|g| self.along(g, directions)).collect()
    }

    /// A − I.
    fn linear(&self) -> Option<Matrix> {
        let (ring, states) = (self.site.setting.ring, &self.site.setting.states);
        let row = |g| states.iter().map(|&j| self.along(&ring.derivative(g, j)?, &[])).collect();
        self.site.piece.increments.iter().map(row).collect()
    }
}

/// The left and right eigenvectors of a simple eigenvalue 0 of `a`. `None` if it is not simple.
fn kernel(a: &Matrix, vanishes: impl Fn(&Ratio) -> bool) -> Option<(Vec<Ratio>, Vec<Ratio>)> {
    let adjugate = adjugate(a);
    let k = (0..a.len())
        .filter(|&k| !vanishes(&adjugate[k][k]))
        .min_by_key(|&k| adjugate[k][k].len())?;
    let scaled = |entry: &Ratio| entry / &adjugate[k][k];
    Some((
        adjugate[k].iter().map(scaled).collect(),
        adjugate.iter().map(|row| scaled(&row[k])).collect(),
    ))
}

/// What happens where a point that goes on has a multiplier 1, because `equation` vanishes. Without
/// a quadratic term it is a pitchfork, or degenerate if there is a whole curve of fixed points.
pub fn branching(site: &Site<'_>, equation: &Polynomial, generic: &[Ratio]) -> Kind {
    let kind = attempt(2 * SMALL, || {
        let zeros = |ratio: &Ratio| site.setting.facts.reduced(&ratio.filtered(|_, n| n > 0));
        let equation = zeros(&site.evaluate(&Ratio::power(equation, 1))?);
        let live = if equation.factors.len() > 1 {
            site.facts.zeros(&equation)
        } else {
            equation.zeros().cloned().collect()
        };
        live.first()?;
        let vanishes = |ratio: &Ratio| {
            let own = zeros(ratio);
            ratio.is_zero() || live.iter().all(|factor| own.exponent(factor) > 0)
        };
        let map = Derivatives { site, at: &Values::new() };
        let Some((p, q)) = kernel(&map.linear()?, vanishes) else { return Some(Kind::Degenerate) };
        Some(match vanishes(&dot(&p, &map.form(&[&q, &q])?)) {
            true if generic.iter().any(vanishes) => Kind::Degenerate,
            true => Kind::Pitchfork,
            false => Kind::Transcritical,
        })
    });
    kind.unwrap_or(Kind::Transcritical)
}

/// The a of a fold in one variable, the c of a flip, or Re d₁ in the plane, for |q| = 1.
pub fn normal_form(site: &Site<'_>, kind: Kind, at: &Values) -> Option<Ratio> {
    let (map, n, one) = (Derivatives { site, at }, site.state.len(), Ratio::whole(1));
    let coefficient = attempt(3 * SMALL, || {
        let linear = || {
            attempt(SMALL / 3, || map.linear())
                .filter(|a| a.iter().flatten().map(Ratio::len).sum::<usize>() <= JACOBIAN_TERMS)
        };
        let is_free = |v: &Variable| !at.contains_key(v);
        let is_brief = |value: &Ratio| {
            site.exact(value).is_some_and(|value| {
                value.len() <= JACOBIAN_TERMS / 2 && !has_radical(site, &value)
            })
        };
        let is_known =
            !at.is_empty() && !site.case.unknowns.iter().any(is_free) && at.values().all(is_brief);
        match (kind, n) {
            (Kind::Fold, 1) => Some(map.form(&[std::slice::from_ref(&one); 2])?.pop()? / 2),
            (Kind::Flip, 1) => flip(&map, &vec![vec![Ratio::whole(-2)]]),
            (Kind::Flip, 2 | 3) if is_known => flip(&map, &linear()?),
            (Kind::NeimarkSacker, 2) if is_known => neimark_sacker(&map, &linear()?),
            _ => None,
        }
    });
    coefficient.filter(|c| c.len() <= SHORT && site.setting.short.cost(c) <= SHORT)
}

fn has_radical(site: &Site<'_>, ratio: &Ratio) -> bool {
    let ring = site.setting.ring;
    let is_radical = |&v: &Variable| {
        ring.operands(v, POW)
            .is_some_and(|a| a[1].as_number().is_some() && a[0].as_number().is_none())
    };
    ratio.variables().iter().any(is_radical)
}

/// c = ⟨p, C(q, q, q) + 3B(q, (I − A)⁻¹B(q, q))⟩/6.
fn flip(map: &Derivatives<'_>, linear: &Matrix) -> Option<Ratio> {
    // Unless the determinant is plainly zero, a minor that looks nonzero may not be.
    let singular = Some(shifted(linear, &Ratio::whole(2))).filter(|a| determinant(a).is_zero())?;
    let (p, q) = kernel(&singular, Ratio::is_zero)?;
    let h = solve(linear, &map.form(&[&q, &q])?)?;
    let cubic = dot(&p, &map.form(&[&q, &q, &q])?) - dot(&p, &map.form(&[&q, &h])?) * 3;
    Some(dot(&p, &q) * dot(&q, &q) * 6).filter(|scale| !scale.is_zero()).map(|scale| cubic / scale)
}

/// d₁ = λ̄⟨p, C(q, q, q̄) + 2B(q, (I − A)⁻¹B(q, q̄)) + B(q̄, (λ²I − A)⁻¹B(q, q))⟩/2, with λ a
/// symbol.
fn neimark_sacker(map: &Derivatives<'_>, linear: &Matrix) -> Option<Ratio> {
    let (a, symbol) =
        (shifted(linear, &Ratio::whole(1)), map.site.setting.ring.variable(Symbol::Dummy));
    let (lambda, trace) = (Ratio::variable(symbol), &a[0][0] + &a[1][1]);
    // x + yλ, by λ² = trace·λ − 1.
    let reduced = |ratio: Ratio| {
        let step = |(x, y): (Ratio, Ratio), c: &Ratio| (c - &y, x + y * &trace);
        ratio.coefficients(symbol).iter().rev().fold((Ratio::whole(0), Ratio::whole(0)), step)
    };
    let short = |ratio: Ratio| {
        let (x, y) = reduced(ratio);
        x + y * &lambda
    };
    let vector = |first: &Ratio, lambda: &Ratio| vec![first.clone(), lambda - &a[0][0]];
    let conjugate = &trace - &lambda;
    let (p, q, q_bar) =
        (vector(&a[1][0], &lambda), vector(&a[0][1], &lambda), vector(&a[0][1], &conjugate));
    let form = |directions: &[&[Ratio]]| {
        Some(map.form(directions)?.into_iter().map(short).collect::<Vec<_>>())
    };
    let h11 = solve(linear, &form(&[&q, &q_bar])?)?;
    // An inverse is the conjugate over the norm.
    let (double, b20) = (shifted(&a, &-short(lambda.pow(2))), form(&[&q, &q])?);
    let inverse = |ratio: Ratio| {
        let (x, y) = reduced(ratio);
        let norm = Some(x.pow(2) + y.pow(2) + &x * &y * &trace).filter(|norm| !norm.is_zero())?;
        Some((x + y * &conjugate) / norm)
    };
    let scale = inverse(determinant(&double))?;
    let h20: Vec<_> = adjugate(&double).iter().map(|row| short(dot(row, &b20) * &scale)).collect();
    let sum = dot(&p, &form(&[&q, &q, &q_bar])?)
        - dot(&p, &form(&[&q, &h11])?) * 2
        - dot(&p, &form(&[&q_bar, &h20])?);
    let (x, y) = reduced(short(sum) * &conjugate * inverse(dot(&p, &q) * dot(&q, &q_bar))?);
    Some((x + y * trace / 2) / 2)
}
