//! The hyperbolic functions, from E = exp|x| − 1 and its rounding error.

use super::{Partial, is_within, odd, ordered_sum, quotient, reduce_expm1};
use crate::kernel::lanes::Lanes;

/// Beyond this exp|x| may overflow.
const LARGEST: f64 = 707.0;

/// (E + E/(E + 1))/2.
#[inline(always)]
pub fn sinh<L: Lanes>(x: L) -> Partial<L> {
    let (e, low) = split_expm1(x.abs());
    let twice = e.add(low.add(e.div(e.add(L::splat(1.0)))));
    (odd(x, twice.mul(L::splat(0.5))), is_within(x, LARGEST))
}

/// 1 + E²/(2(E + 1)), as 1 + (E − E/(E + 1))/2.
#[inline(always)]
pub fn cosh<L: Lanes>(x: L) -> Partial<L> {
    let ((e, low), one, half) = (split_expm1(x.abs()), L::splat(1.0), L::splat(0.5));
    let rest = low.sub(e.div(e.add(one))).mul_add(half, one);
    (e.mul_add(half, rest), is_within(x, LARGEST))
}

/// E/(E + 2) at 2x.
#[inline(always)]
pub fn tanh<L: Lanes>(x: L) -> Partial<L> {
    // Beyond this the result is 1 anyway. In this order NaN passes through.
    let (a, two) = (L::splat(20.0).lesser(x.abs()), L::splat(2.0));
    let (e, low) = split_expm1(a.add(a));
    let (sum, error) = ordered_sum(two.greater(e), two.lesser(e));
    let (value, rest) = quotient((e, low), (sum, error.add(low)));
    (odd(x, value.add(rest)), u64::MAX)
}

#[inline(always)]
fn split_expm1<L: Lanes>(a: L) -> (L, L) {
    let (power, r, rest) = reduce_expm1(a);
    let (high, low) = ordered_sum(power.sub(L::splat(1.0)), power.mul(r));
    ordered_sum(high, power.mul_add(rest, low))
}
