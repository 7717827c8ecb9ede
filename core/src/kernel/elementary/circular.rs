//! The circular functions and their inverses.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, SQRT_2};

use super::{Partial, is_within, nearest_multiple, odd, ordered_sum, polynomial, quotient};
use crate::kernel::lanes::{Lanes, power_of_two};

/// The next two terms of π/2 after `FRAC_PI_2`.
const FRAC_PI_2_LOW: [f64; 2] = [6.123233995736766e-17, -1.4973849048591698e-33];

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
/// (arctan t − t)/t³ in t², for |t| ≤ √2 − 1.
const ARCTAN: [f64; 11] = [
    -0.019162068915902577,
    0.03921955253255129,
    -0.05085030492810941,
    0.058580687568615106,
    -0.06664502215671447,
    0.07692182535116648,
    -0.09090904549884611,
    0.11111111014561013,
    -0.14285714284657894,
    0.1999999999999548,
    -0.3333333333333333,
];
/// (arcsin s − s)/s³ in s², for |s| ≤ ½.
const ARCSIN: [f64; 13] = [
    0.028757851367421566,
    -0.014851887071247204,
    0.01740087944269402,
    0.005457506718640358,
    0.01032281435018578,
    0.011479177415184906,
    0.013971212973552933,
    0.017352392720869973,
    0.02237217294214989,
    0.030381944138531247,
    0.04464285714635543,
    0.07499999999998433,
    0.16666666666666669,
];

#[inline(always)]
pub fn sin<L: Lanes>(x: L) -> Partial<L> {
    let ([value, _], handled) = sin_cos(x);
    (value, handled)
}

#[inline(always)]
pub fn cos<L: Lanes>(x: L) -> Partial<L> {
    let ([_, value], handled) = sin_cos(x);
    (value, handled)
}

#[inline(always)]
pub fn sin_cos<L: Lanes>(x: L) -> Partial<[L; 2]> {
    let Reduced { k, r, sine, cosine, handled } = reduce(x);
    let (s, c) = (r.add(sine), L::splat(1.0).add(cosine));
    let sine = L::select(x.equal(L::splat(0.0)), x, after_turning(k, s, c));
    ([sine, after_turning(k.add(L::splat(1.0)), s, c)], handled)
}

/// sin r/cos r after an even number of quarter turns, and otherwise −cos r/sin r.
#[inline(always)]
pub fn tan<L: Lanes>(x: L) -> Partial<L> {
    let Reduced { k, r, sine, cosine, handled } = reduce(x);
    let ((s, s_low), (c, c_low)) = (ordered_sum(r, sine), ordered_sum(L::splat(1.0), cosine));
    let half_turns = k.mul(L::splat(0.5));
    let even = half_turns.floor().equal(half_turns);
    let above = (L::select(even, s, c.neg()), L::select(even, s_low, c_low.neg()));
    let (value, low) = quotient(above, (L::select(even, c, s), L::select(even, c_low, s_low)));
    (L::select(x.equal(L::splat(0.0)), x, value.add(low)), handled)
}

/// With a = |x|, the arctangent of a, π/4 plus that of (a − 1)/(a + 1), or π/2 plus that of −1/a.
#[inline(always)]
pub fn atan<L: Lanes>(x: L) -> Partial<L> {
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    // Beyond this the result is π/2 anyway. In this order NaN passes through.
    let a = L::splat(1e17).lesser(x.abs());
    let (small, large) = (a.less(L::splat(SQRT_2 - 1.0)), L::splat(SQRT_2 + 1.0).less(a));
    // The tangent of the angle that is taken off is p/q.
    let (p, q) = (L::select(small, zero, one), L::select(large, zero, one));
    let (qa, pa) = (q.mul(a), p.mul(a));
    let (t, low) = quotient(ordered_sum(p.neg(), qa), ordered_sum(q.greater(pa), q.lesser(pa)));
    let z = t.mul(t);
    let rest = t.mul(z).mul_add(polynomial(&ARCTAN, z), z.neg_mul_add(low, low));
    (odd(x, after_quarters(q.neg_mul_add(L::splat(0.5), one).mul(p), t, rest)), u64::MAX)
}

#[inline(always)]
pub fn asin<L: Lanes>(x: L) -> Partial<L> {
    let (small, s, rest) = half_angle(x.abs());
    let factor = L::select(small, L::splat(1.0), L::splat(-2.0));
    let quarters = L::select(small, L::splat(0.0), L::splat(1.0));
    (odd(x, after_quarters(quarters, factor.mul(s), factor.mul(rest))), u64::MAX)
}

#[inline(always)]
pub fn acos<L: Lanes>(x: L) -> Partial<L> {
    let ((small, s, rest), one) = (half_angle(x.abs()), L::splat(1.0));
    let sign = L::select(x.less(L::splat(0.0)), one.neg(), one);
    let factor = L::select(small, sign.neg(), sign.add(sign));
    (
        after_quarters(L::select(small, one, one.sub(sign)), factor.mul(s), factor.mul(rest)),
        u64::MAX,
    )
}

/// Whether a is below ½, and then arcsin a as a sum of two numbers. Otherwise the sum is
/// ½ arccos a = arcsin √((1 − a)/2).
#[inline(always)]
fn half_angle<L: Lanes>(a: L) -> (L::Mask, L, L) {
    let half = L::splat(0.5);
    let small = a.less(half);
    let z = L::select(small, a.mul(a), a.neg_mul_add(half, half));
    let root = z.sqrt();
    let root_low = root.neg_mul_add(root, z).div(root.add(root).greater(L::splat(1e-9)));
    let (s, low) = (L::select(small, a, root), L::select(small, L::splat(0.0), root_low));
    (small, s, s.mul(z).mul_add(polynomial(&ARCSIN, z), low))
}

/// `quarters`·π/2 + high + low.
#[inline(always)]
fn after_quarters<L: Lanes>(quarters: L, high: L, low: L) -> L {
    let (sum, error) = ordered_sum(quarters.mul(L::splat(FRAC_PI_2)), high);
    sum.add(quarters.mul_add(L::splat(FRAC_PI_2_LOW[0]), error).add(low))
}

/// x = kπ/2 + r, with sin r − r and cos r − 1.
struct Reduced<L> {
    k: L,
    r: L,
    sine: L,
    cosine: L,
    handled: u64,
}

#[inline(always)]
fn reduce<L: Lanes>(x: L) -> Reduced<L> {
    let k = nearest_multiple(x, FRAC_2_PI);
    let exact = k.neg_mul_add(L::splat(FRAC_PI_2), x);
    let second = k.mul(L::splat(-FRAC_PI_2_LOW[0]));
    let (r, low) = ordered_sum(exact, second);
    let low = low.add(k.mul_sub(L::splat(-FRAC_PI_2_LOW[0]), second));
    let low = k.neg_mul_add(L::splat(FRAC_PI_2_LOW[1]), low);
    let z = r.mul(r);
    let sine = r.mul(z).mul_add(polynomial(&SIN, z), low);
    let cosine = z.mul_sub(z.mul_sub(polynomial(&COS, z), L::splat(0.5)), r.mul(low));
    Reduced { k, r, sine, cosine, handled: is_within(x, power_of_two(30)) }
}

/// sin(r + `quarters`·π/2), from sin r and cos r.
#[inline(always)]
fn after_turning<L: Lanes>(quarters: L, sine: L, cosine: L) -> L {
    let half = L::splat(0.5);
    let half_turns = quarters.mul(half);
    let value = L::select(half_turns.floor().equal(half_turns), sine, cosine);
    let turns = half_turns.mul(half);
    L::select(turns.sub(turns.floor()).less(half), value, value.neg())
}
