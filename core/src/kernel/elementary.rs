//! exp, ln, expm1, ln1p, sin, cos and powers on lanes with fused multiply-add, within 2 ulp.
//!
//! Each reduces its argument to a short interval (Cody and Waite's method) and evaluates a
//! polynomial there. The coefficients, highest first, are Chebyshev fits from `mpmath.chebyfit`.
//! Each function also says which lanes it has handled; the rest go to the scalar library.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E, SQRT_2};

use super::lanes::{Lanes, ROUNDER, power_of_two};

/// ln 2 − `LN_2`.
const LN_2_LOW: f64 = 2.3190468138462996e-17;
/// The next two terms of π/2 after `FRAC_PI_2`.
const FRAC_PI_2_LOW: [f64; 2] = [6.123233995736766e-17, -1.4973849048591698e-33];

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
/// (sin r − r)/r³ in r², for |r| ≤ π/4.
const SIN: [f64; 6] = [
    1.5918115263265974e-10,
    -2.505113165023518e-8,
    2.7557316101617874e-6,
    -0.00019841269836756774,
    0.008333333333330948,
    -0.16666666666666666,
];
/// (cos r − 1 + r²/2)/r⁴ in r², for |r| ≤ π/4.
const COS: [f64; 6] = [
    -1.1382623647474604e-11,
    2.087614614655861e-9,
    -2.7557317271145144e-7,
    2.480158729876456e-5,
    -0.0013888888888887398,
    0.041666666666666664,
];

/// A value, and a bit for each lane where it holds.
pub type Partial<L> = (L, u64);

#[inline(always)]
pub fn exp<L: Lanes>(x: L) -> Partial<L> {
    // Beyond these the result is 0 or ∞ anyway. In this order NaN passes through.
    let x = L::splat(710.0).lesser(L::splat(-746.0).greater(x));
    (exp_of_sum(x, None), u64::MAX)
}

#[inline(always)]
pub fn ln<L: Lanes>(x: L) -> Partial<L> {
    let (high, low, _) = split_ln(x);
    (high.add(low), is_moderate(x))
}

/// eˣ − 1 = 2ᵏ(eʳ − 1) + (2ᵏ − 1), where r = x − k ln 2.
#[inline(always)]
pub fn expm1<L: Lanes>(x: L) -> Partial<L> {
    // Below this the result is −1 anyway. In this order NaN passes through.
    let bounded = L::splat(-64.0).greater(x);
    let (k, one) = (nearest_multiple(bounded, LOG2_E), L::splat(1.0));
    let (exact, low) = (k.neg_mul_add(L::splat(LN_2), bounded), k.mul(L::splat(-LN_2_LOW)));
    let (r, power) = (exact.add(low), one.times_power_of_two(k));
    let rest = r.mul(r).mul_add(polynomial(&EXP, r), low);
    let value = power.mul_add(rest, power.mul_add(exact, power.sub(one)));
    (L::select(x.equal(L::splat(0.0)), x, value), L::bits(x.less(L::splat(709.0))))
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
    let (high, low, s) = split_ln(x);
    let (high, low) = ordered_sum(high, low);
    let product = y.mul(high);
    let value = exp_of_sum(product, Some(y.mul_add(low, y.mul_sub(high, product))));
    // The error of the series for ln is multiplied by y·s.
    let handled = is_moderate(x) & is_within(product, 700.0) & is_within(y.mul(s), 3.0);
    // An extinct species stays at 0 for good, so that case must not be slow.
    let zero = L::splat(0.0);
    let extinct = L::bits(x.equal(zero)) & L::bits(zero.less(y)) & L::bits(y.floor().less(y));
    (L::select(x.equal(zero), zero, value), handled | extinct)
}

#[inline(always)]
pub fn sin<L: Lanes>(x: L) -> Partial<L> {
    let (value, handled) = shifted_sine(x, 0.0);
    (L::select(x.equal(L::splat(0.0)), x, value), handled)
}

#[inline(always)]
pub fn cos<L: Lanes>(x: L) -> Partial<L> {
    shifted_sine(x, 1.0)
}

/// exp(x + low) = 2ᵏ eʳ, where r = x + low − k ln 2.
#[inline(always)]
fn exp_of_sum<L: Lanes>(x: L, low: Option<L>) -> L {
    let (k, one) = (nearest_multiple(x, LOG2_E), L::splat(1.0));
    let exact = k.neg_mul_add(L::splat(LN_2), x);
    let r = match low {
        Some(low) => exact.add(k.neg_mul_add(L::splat(LN_2_LOW), low)),
        None => k.neg_mul_add(L::splat(LN_2_LOW), exact),
    };
    polynomial(&EXP, r).mul_add(r, one).mul_add(r, one).times_power_of_two(k)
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

/// sin(x + `quarters`·π/2), from sin r and cos r, where r = x − kπ/2.
#[inline(always)]
fn shifted_sine<L: Lanes>(x: L, quarters: f64) -> Partial<L> {
    let (one, half) = (L::splat(1.0), L::splat(0.5));
    let k = nearest_multiple(x, FRAC_2_PI);
    let exact = k.neg_mul_add(L::splat(FRAC_PI_2), x);
    let second = k.mul(L::splat(-FRAC_PI_2_LOW[0]));
    let (r, low) = ordered_sum(exact, second);
    let low = low.add(k.mul_sub(L::splat(-FRAC_PI_2_LOW[0]), second));
    let low = k.neg_mul_add(L::splat(FRAC_PI_2_LOW[1]), low);
    let z = r.mul(r);
    let sine = r.add(r.mul(z).mul_add(polynomial(&SIN, z), low));
    let cosine = one.add(z.mul_sub(z.mul_sub(polynomial(&COS, z), half), r.mul(low)));

    let half_turns = k.add(L::splat(quarters)).mul(half);
    let value = L::select(half_turns.floor().equal(half_turns), sine, cosine);
    let turns = half_turns.mul(half);
    let value = L::select(turns.sub(turns.floor()).less(half), value, value.neg());
    (value, is_within(x, power_of_two(30)))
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
        sum = sum.mul_add(x, L::splat(coefficient));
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
