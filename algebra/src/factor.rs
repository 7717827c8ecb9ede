//! Factoring over the whole numbers.
//!
//! It finds every factor that lacks a variable of the polynomial, as the content in that variable,
//! and every factor that is linear in some variable, by the rational root theorem. Models are linear
//! in most parameters, so that is nearly always all of them, and common factors need no separate
//! gcd. A product that stays whole makes formulas longer, never wrong.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::polynomial::{Polynomial, Variable, powers};
use crate::work::spend;

/// Small enough to try every residue as a root.
const SMALL_PRIME: u64 = 101;
/// Large enough that a false root is rare. Division confirms it.
const LARGE_PRIME: u64 = 2_147_483_647;
/// An irreducible cubic has a root in all of this many specialisations once in 25 times.
const TRIALS: u64 = 8;
/// Divisors tried of the leading coefficient, and of the last.
const DIVISORS: usize = 256;
/// Whole divisors are sought up to this.
const TRIAL_DIVISION: u64 = 1_000;

/// A whole number and primitive factors, with repeats, whose product is `p`. Each factor's leading
/// coefficient is positive.
pub fn factor(p: &Polynomial) -> (BigInt, Vec<Polynomial>) {
    let ((monomial, content), rest) = p.primitive();
    let repeated = |(v, e)| std::iter::repeat_n(Polynomial::variable(v), e as usize);
    let mut factors: Vec<_> = powers(&monomial).flat_map(repeated).collect();
    let mut open = vec![rest];
    while let Some(p) = open.pop() {
        if p.len() > 1 {
            match split(&p) {
                Some(pair) => open.extend(pair),
                None => factors.push(p),
            }
        }
    }
    (content, factors)
}

/// Two proper factors of `p`, which is primitive.
fn split(p: &Polynomial) -> Option<[Polynomial; 2]> {
    let variables = p.variables();
    let pair = |divisor: Polynomial| Some([p.divided(&divisor)?, divisor]);
    let content = |&v: &Variable| {
        let coefficients = p.coefficients(v).into_iter().filter(|c| !c.is_zero());
        let shortest = coefficients.min_by_key(Polynomial::len).filter(|c| c.len() > 1)?;
        factor(&shortest).1.into_iter().filter(|f| f.len() > 1).find_map(pair)
    };
    if !spend(p.len()) {
        return None;
    }
    match variables.iter().find(|&&v| p.degree(v) == 1) {
        Some(v) => content(v),
        None => (variables.iter().find_map(content))
            .or_else(|| variables.iter().find_map(|&v| linear_factor(p, v))),
    }
}

/// A fixed, scattered residue for each variable.
fn scattered(seed: u64, prime: u64) -> impl Fn(Variable) -> u64 + Copy {
    move |v| fastrand::Rng::with_seed(seed << 32 | v as u64).u64(1..prime)
}

/// A factor av + b and its cofactor: a divides the leading coefficient, and b the last.
fn linear_factor(p: &Polynomial, v: Variable) -> Option<[Polynomial; 2]> {
    let coefficients = p.coefficients(v);
    let residues = |prime, seed| -> Vec<u64> {
        coefficients.iter().map(|c| c.residue(prime, scattered(seed, prime))).collect()
    };
    // Σ cₖ xᵏ yⁿ⁻ᵏ, which vanishes if x/y is a root.
    let form = |c: &[u64], x: u64, y: u64, prime: u64| {
        let step = |(sum, scale), c: &u64| ((sum * x + c * scale) % prime, scale * y % prime);
        c.iter().rev().fold((0, 1), step).0
    };
    for seed in 0..TRIALS {
        let c = residues(SMALL_PRIME, seed);
        if c.last() != Some(&0) && (0..SMALL_PRIME).all(|x| form(&c, x, 1, SMALL_PRIME) != 0) {
            return None;
        }
    }
    let c = residues(LARGE_PRIME, 0);
    let [leading, last] = [coefficients.last()?, coefficients.first()?].map(|end| {
        let with_residue = |d: Polynomial| (d.residue(LARGE_PRIME, scattered(0, LARGE_PRIME)), d);
        divisors(end).into_iter().map(with_residue).collect::<Vec<_>>()
    });
    for (y, a) in &leading {
        spend(last.len() / 8);
        for (x, b) in &last {
            for (x, negative) in [(*x, true), (LARGE_PRIME - x, false)] {
                if form(&c, x, *y, LARGE_PRIME) == 0 {
                    let lead = a * &Polynomial::variable(v);
                    let divisor = if negative { &lead - b } else { &lead + b }.primitive().1;
                    if let Some(rest) = p.divided(&divisor) {
                        return Some([rest, divisor]);
                    }
                }
            }
        }
    }
    None
}

fn divisors(p: &Polynomial) -> Vec<Polynomial> {
    let (content, mut factors) = factor(p);
    let mut rest = content.abs();
    for n in 2..rest.to_u64().map_or(TRIAL_DIVISION, |rest| rest.min(TRIAL_DIVISION)) {
        while (&rest % n).to_u64() == Some(0) {
            rest /= n;
            factors.push(Polynomial::whole(n));
        }
    }
    factors.push(Polynomial::whole(rest));
    let mut all = vec![Polynomial::whole(1)];
    for factor in factors {
        let multiples: Vec<_> = all.iter().map(|divisor| divisor * &factor).collect();
        all.extend(multiples);
        all.sort();
        all.dedup();
        all.truncate(DIVISORS);
    }
    all
}
