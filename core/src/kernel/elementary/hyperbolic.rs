//! The hyperbolic functions, from E = exp|x| − 1 and its rounding error.

use super::{NORMAL_EXP, Partial, Reduced, is_within, odd, ordered_sum, quotient};
use crate::kernel::lanes::Lanes;

#[inline(always)]
pub fn sinh<L: Lanes>(x: L) -> Partial<L> {
    let ([value, _], handled) = sinh_cosh(x);
    (value, handled)
}

#[inline(always)]
pub fn cosh<L: Lanes>(x: L) -> Partial<L> {
    let ([_, value], handled) = sinh_cosh(x);
    (value, handled)
}

#[inline(always)]
pub fn tanh<L: Lanes>(x: L) -> Partial<L> {
    // Beyond this the result is 1 anyway. In this order NaN passes through.
    (tanh_of(x, split_expm1(L::splat(20.0).lesser(x.abs()))), u64::MAX)
}

#[inline(always)]
pub fn sinh_cosh<L: Lanes>(x: L) -> Partial<[L; 2]> {
    (sinh_cosh_of(x, split_expm1(x.abs())), is_within(x, NORMAL_EXP))
}

#[inline(always)]
pub fn tanh_cosh<L: Lanes>(x: L) -> Partial<[L; 2]> {
    let (e, low) = split_expm1(x.abs());
    let [_, cosh] = sinh_cosh_of(x, (e, low));
    // The square of a larger E could overflow, and the result is 1 anyway.
    let bounded = (e.lesser(L::splat(1e9)), low.lesser(L::splat(1.0)).greater(L::splat(-1.0)));
    ([tanh_of(x, bounded), cosh], is_within(x, NORMAL_EXP))
}

/// (E + E/(E + 1))/2 and 1 + (E − E/(E + 1))/2.
#[inline(always)]
fn sinh_cosh_of<L: Lanes>(x: L, (e, low): (L, L)) -> [L; 2] {
    let (one, half) = (L::splat(1.0), L::splat(0.5));
    let share = e.div(e.add(one));
    let (twice, rest) = (e.add(low.add(share)), low.sub(share).mul_add(half, one));
    [odd(x, twice.mul(half)), e.mul_add(half, rest)]
}

/// D/(D + 1), where D = E + E²/2.
#[inline(always)]
fn tanh_of<L: Lanes>(x: L, (e, low): (L, L)) -> L {
    let (one, half) = (L::splat(1.0), e.mul(L::splat(0.5)));
    let d = half.mul_add(e, e);
    // The difference is exact up to E = 2, and beyond that its error hardly counts.
    let d_low = low.mul_add(e, low).add(half.mul_add(e, e.sub(d)));
    let (sum, error) = ordered_sum(one.greater(d), one.lesser(d));
    let (value, rest) = quotient((d, d_low), (sum, error.add(d_low)));
    odd(x, value.add(rest))
}

#[inline(always)]
fn split_expm1<L: Lanes>(a: L) -> (L, L) {
    let (power, r, rest) = Reduced::new(a, None).expm1();
    let (high, low) = ordered_sum(power.sub(L::splat(1.0)), power.mul(r));
    ordered_sum(high, power.mul_add(rest, low))
}
