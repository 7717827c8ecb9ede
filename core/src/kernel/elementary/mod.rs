//! Functions on lanes with fused multiply-add, within 2 ulp. Exponentials and logarithms are here.
//!
//! Each reduces its argument to a short interval (Cody and Waite's method) and evaluates a
//! polynomial there. The coefficients, highest first, are Chebyshev fits from `mpmath.chebyfit`.
//! Each function also says which lanes it has handled; the rest go to the scalar library.

mod circular;
mod gamma;
mod hyperbolic;

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

pub use circular::{acos, asin, atan, cos, sin, sin_cos, tan};
pub use gamma::{digamma, gamma, gamma_digamma};
pub use hyperbolic::{cosh, sinh, sinh_cosh, tanh, tanh_cosh};

use super::lanes::{Lanes, ROUNDER, power_of_two};

/// ln 2 − `LN_2`.
const LN_2_LOW: f64 = 2.3190468138462996e-17;
/// Up to this |x|, eˣ is a normal number.
const NORMAL_EXP: f64 = 707.0;

/// (eʳ − 1 − r)/r² for |r| ≤ ½ ln 2.
const EXP: [f64; 10] = [
    2.510038549551032e-8,
    2.7620088445409746e-7,
    2.7557268459997064e-6,
    2.4801521295954376e-5,
    0.00019841269863053618,
    0.0013888888917213717,
    0.008333333333330062,
    0.04166666666662413,
    0.16666666666666669,
    0.5000000000000001,
];
/// (2 artanh s − 2s)/s³ in s², for |s| ≤ 3 − 2√2.
const ARTANH: [f64; 8] = [
    0.13086767009948175,
    0.13268759668560612,
    0.15386240205813478,
    0.18181795630884753,
    0.2222222239180047,
    0.2857142857080323,
    0.4000000000000088,
    0.6666666666666666,
];

/// A value, and a bit for each lane where it holds.
pub type Partial<L> = (L, u64);

/// Whether eˣ is a normal number in every lane.
#[inline(always)]
pub fn has_normal_exp<L: Lanes>(x: L) -> bool {
    L::all(x.abs().less_equal(L::splat(NORMAL_EXP)))
}

#[inline(always)]
pub fn exp<L: Lanes>(x: L) -> Partial<L> {
    if has_normal_exp(x) {
        return (exp_of_sum(x, None), u64::MAX);
    }
    // Beyond these the result is 0 or ∞ anyway. In this order NaN passes through.
    let reduced = Reduced::new(L::splat(710.0).lesser(L::splat(-746.0).greater(x)), None);
    (reduced.exp().times_power_of_two(reduced.k), u64::MAX)
}

#[inline(always)]
pub fn ln<L: Lanes>(x: L) -> Partial<L> {
    let (high, low, _) = split_ln(x);
    (high.add(low), is_moderate(x))
}

#[inline(always)]
pub fn expm1<L: Lanes>(x: L) -> Partial<L> {
    // Below this the result is −1 anyway. In this order NaN passes through.
    let [_, value] = exp_expm1(L::splat(-64.0).greater(x));
    let is_finite = x.less(L::splat(709.0));
    (value, if L::all(is_finite) { u64::MAX } else { L::bits(is_finite) })
}

/// Only where eˣ is a normal number.
#[inline(always)]
pub fn exp_expm1<L: Lanes>(x: L) -> [L; 2] {
    let reduced = Reduced::new(x, None);
    let (power, r, rest) = reduced.expm1();
    let less_one = power.mul_add(rest, power.mul_add(r, power.sub(L::splat(1.0))));
    [reduced.exp().mul(power), L::select(x.equal(L::splat(0.0)), x, less_one)]
}

/// ln(1 + x) = ln u + (1 + x − u)/u, where u is the rounded sum.
#[inline(always)]
pub fn ln1p<L: Lanes>(x: L) -> Partial<L> {
    let u = L::splat(1.0).add(x);
    let (high, low, _) = split_ln(u);
    let value = high.add(low.add(x.sub(u.sub(L::splat(1.0))).div(u)));
    (L::select(x.equal(L::splat(0.0)), x, value), is_moderate(u))
}

#[inline(always)]
pub fn pow<L: Lanes>(x: L, y: L) -> Partial<L> {
    let (size, zero, half) = (x.abs(), L::splat(0.0), L::splat(0.5));
    let (high, low, s) = split_ln(size);
    let (high, low) = ordered_sum(high, low);
    let product = y.mul(high);
    let value = exp_of_sum(product, Some(y.mul_add(low, y.mul_sub(high, product))));
    // The error of the series for ln is multiplied by y·s.
    let handled = is_moderate(size) & is_within(product, 700.0) & is_within(y.mul(s), 3.0);
    if L::all(zero.less(x)) {
        return (value, handled);
    }
    // An extinct species stays at 0 for good, and a parameter may well be a whole exponent.
    let extinct = L::bits(x.equal(zero)) & L::bits(zero.less(y));
    let is_defined = L::bits(zero.less(x)) | L::bits(y.floor().equal(y));
    let (value, halves) = (L::select(x.equal(zero), zero, value), y.mul(half));
    let is_odd = halves.sub(halves.floor()).equal(half);
    (L::select(is_odd, odd(x, value), value), handled & is_defined | extinct)
}

/// exp(x + low), if that is a normal number.
#[inline(always)]
fn exp_of_sum<L: Lanes>(x: L, low: Option<L>) -> L {
    let reduced = Reduced::new(x, low);
    reduced.exp().mul(reduced.k.two_to_the())
}

/// x + low = k ln 2 + r.
struct Reduced<L> {
    k: L,
    r: L,
    /// x − k·`LN_2`, which is exact.
    high: L,
    /// (eʳ − 1 − r)/r².
    series: L,
}

impl<L: Lanes> Reduced<L> {
    #[inline(always)]
    fn new(x: L, low: Option<L>) -> Self {
        let k = nearest_multiple(x, LOG2_E);
        let high = k.neg_mul_add(L::splat(LN_2), x);
        let r = match low {
            Some(low) => high.add(k.neg_mul_add(L::splat(LN_2_LOW), low)),
            None => k.neg_mul_add(L::splat(LN_2_LOW), high),
        };
        Self { k, r, high, series: polynomial(&EXP, r) }
    }

    /// eʳ.
    #[inline(always)]
    fn exp(&self) -> L {
        let one = L::splat(1.0);
        self.series.mul_add(self.r, one).in_order().mul_add(self.r, one)
    }

    /// eˣ − 1 = (2ᵏ − 1) + 2ᵏ·high + 2ᵏ(eʳ − 1 − high). Gives 2ᵏ, high and the last bracket.
    #[inline(always)]
    fn expm1(&self) -> (L, L, L) {
        let Self { k, r, high, series } = *self;
        (k.two_to_the(), high, r.mul(r).mul_add(series, k.mul(L::splat(-LN_2_LOW))))
    }
}

/// ln x as a sum of two numbers, and s. With x = 2ᵉ m and s = (m − 1)/(m + 1),
/// ln x = e ln 2 + 2 artanh s.
#[inline(always)]
fn split_ln<L: Lanes>(x: L) -> (L, L, L) {
    let (one, two) = (L::splat(1.0), L::splat(2.0));
    let e = x.mul(L::splat(SQRT_2)).exponent();
    let f = x.times_power_of_two(e.neg()).sub(one);
    let reciprocal = one.div(two.add(f));
    let s = f.mul(reciprocal);
    // The remainder f − s(2 + f) gives what rounding took from s.
    let s_low = s.neg_mul_add(f, s.neg_mul_add(two, f)).mul(reciprocal);
    let z = s.mul(s);
    let whole = e.mul(L::splat(LN_2));
    let whole_low = e.mul_add(L::splat(LN_2_LOW), e.mul_sub(L::splat(LN_2), whole));
    let (high, low) = ordered_sum(whole, s.add(s));
    let low = s_low.mul_add(z.mul_add(two, two), low.add(whole_low));
    (high, s.mul(z).mul_add(polynomial(&ARTANH, z), low), s)
}

/// The quotient of two numbers that each come with their rounding error, and its own.
#[inline(always)]
fn quotient<L: Lanes>((a, a_low): (L, L), (b, b_low): (L, L)) -> (L, L) {
    let reciprocal = L::splat(1.0).div(b);
    let q = a.mul(reciprocal);
    (q, q.neg_mul_add(b_low, q.neg_mul_add(b, a).add(a_low)).mul(reciprocal))
}

/// An odd function at `x`, from its `value` at |x|.
#[inline(always)]
fn odd<L: Lanes>(x: L, value: L) -> L {
    let zero = L::splat(0.0);
    L::select(x.equal(zero), x, L::select(x.less(zero), value.neg(), value))
}

/// The whole number nearest to x·`factor`.
#[inline(always)]
fn nearest_multiple<L: Lanes>(x: L, factor: f64) -> L {
    x.mul_add(L::splat(factor), L::splat(ROUNDER)).sub(L::splat(ROUNDER))
}

/// a + b and its rounding error, if a is a multiple of the last place of b (Dekker).
#[inline(always)]
fn ordered_sum<L: Lanes>(a: L, b: L) -> (L, L) {
    let sum = a.add(b);
    (sum, a.sub(sum).add(b))
}

#[inline(always)]
fn polynomial<L: Lanes, const N: usize>(coefficients: &[f64; N], x: L) -> L {
    let mut sum = L::splat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, L::splat(coefficient)).in_order();
    }
    sum
}

/// Positive and normal, with room to spare.
#[inline(always)]
fn is_moderate<L: Lanes>(x: L) -> u64 {
    L::bits(L::splat(f64::MIN_POSITIVE).less_equal(x))
        & L::bits(x.less(L::splat(power_of_two(1023))))
}

#[inline(always)]
fn is_within<L: Lanes>(x: L, bound: f64) -> u64 {
    L::bits(x.abs().less_equal(L::splat(bound)))
}
