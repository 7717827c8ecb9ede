//! Whether an expression is identically zero, without expanding it.
//!
//! It is evaluated exactly, modulo the prime p = 2⁶¹ − 1, at a point that looks random. A rational
//! function of degree d that is not zero vanishes there with a probability of about d/p. Any other
//! function counts as a new variable for each argument, so sin² + cos² = 1 is not recognised.

use std::hash::{BuildHasher, Hash};
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Binary, Graph, Id, Node, Unary};

const PRIME: u64 = (1 << 61) - 1;

/// A number modulo the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Residue(u64);

pub(super) fn is_zero(graph: &Graph, id: Id) -> bool {
    values(graph, &[id], 0) == [Residue::ZERO]
}

/// The values of `roots`. Each `draw` has other states, and the same parameters.
pub(super) fn values(graph: &Graph, roots: &[Id], draw: usize) -> Vec<Residue> {
    let mut values = FxHashMap::<Id, Residue>::default();
    for id in graph.reachable(roots, |_| true) {
        let of = |id| values[&id];
        let value = match (graph.node(id), graph.as_constant(id)) {
            (_, Some(c)) => Residue::of(c.exact.numer()) / Residue::of(c.exact.denom()),
            (Node::State(index), _) => Residue::generic(("state", index, draw)),
            (Node::Named(_, a), _) => of(a),
            (Node::Unary(Unary::Neg, a), _) => Residue::ZERO - of(a),
            (Node::Unary(op, a), _) => Residue::generic(("unary", op, of(a))),
            (Node::Binary(Binary::Add, a, b), _) => of(a) + of(b),
            (Node::Binary(Binary::Sub, a, b), _) => of(a) - of(b),
            (Node::Binary(Binary::Mul | Binary::Scale, a, b), _) => of(a) * of(b),
            (Node::Binary(Binary::Div, a, b), _) => of(a) / of(b),
            (Node::Binary(op, a, b), _) => Residue::generic(("binary", op, of(a), of(b))),
            (Node::Powi(a, n @ 0..), _) => of(a).power(n.unsigned_abs().into()),
            (Node::Powi(a, n), _) => Residue::ONE / of(a).power(n.unsigned_abs().into()),
            (Node::Select(c, a, b), _) => of(c) * of(a) + (Residue::ONE - of(c)) * of(b),
            (leaf, _) => Residue::generic(leaf),
        };
        values.insert(id, value);
    }
    roots.iter().map(|root| values[root]).collect()
}

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    fn of(n: &BigInt) -> Self {
        Self((n % PRIME).to_i64().unwrap_or(0).rem_euclid(PRIME as i64) as u64)
    }

    /// A value with no algebraic relation to `key`. The hash alone is nearly linear in it.
    fn generic(key: impl Hash) -> Self {
        let stir = |x: u64| (x ^ x >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self(stir(stir(stir(FxBuildHasher.hash_one(key)))) % PRIME)
    }

    fn power(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// The fraction that this is, if neither of its parts exceeds `bound`: Euclid's algorithm,
    /// stopped halfway.
    pub fn fraction(self, bound: i64) -> Option<(i64, i64)> {
        let (mut before, mut now) = ((PRIME as i64, 0i64), (self.0 as i64, 1i64));
        while now.0 > bound {
            let quotient = before.0 / now.0;
            (before, now) = (now, (before.0 - quotient * now.0, before.1 - quotient * now.1));
        }
        (now.1.abs() <= bound).then_some((now.0 * now.1.signum(), now.1.abs()))
    }
}

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Sub for Residue {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self((self.0 + PRIME - other.0) % PRIME)
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self((u128::from(self.0) * u128::from(other.0) % u128::from(PRIME)) as u64)
    }
}

/// By Fermat's little theorem. Division by zero gives zero.
impl Div for Residue {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other == Self::ONE { self } else { self * other.power(PRIME - 2) }
    }
}
