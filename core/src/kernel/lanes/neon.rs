//! Lanes in NEON registers.
//!
//! The type is private, and only the function below instantiates anything with it. Its methods
//! therefore run only where the processor has the instructions.

use std::arch::aarch64::*;

use super::{Lanes, ROUNDER, Routine};
use crate::kernel::row::Row;

#[target_feature(enable = "neon")]
pub fn run<R: Routine>(rows: &mut [Row], routine: R) -> R::Output {
    routine.run::<Neon>(rows)
}

barrier!(vector_in_order, "neon", float64x2_t, vreg);

#[derive(Clone, Copy)]
struct Neon(float64x2_t);

impl Lanes for Neon {
    const WIDTH: usize = 2;
    const FUSED: bool = true;
    type Mask = uint64x2_t;

    intrinsics! {
        fn splat(x: f64) -> Self = Self(vdupq_n_f64(x));
        fn load(from: &[f64]) -> Self = Self(vld1q_f64(from[..2].as_ptr()));
        fn store(self, to: &mut [f64]) -> () = vst1q_f64(to[..2].as_mut_ptr(), self.0);
        fn add(self, b: Self) -> Self = Self(vaddq_f64(self.0, b.0));
        fn sub(self, b: Self) -> Self = Self(vsubq_f64(self.0, b.0));
        fn mul(self, b: Self) -> Self = Self(vmulq_f64(self.0, b.0));
        fn div(self, b: Self) -> Self = Self(vdivq_f64(self.0, b.0));
        fn mul_add(self, b: Self, c: Self) -> Self = Self(vfmaq_f64(c.0, self.0, b.0));
        fn mul_sub(self, b: Self, c: Self) -> Self = Self(vfmaq_f64(vnegq_f64(c.0), self.0, b.0));
        fn neg_mul_add(self, b: Self, c: Self) -> Self = Self(vfmsq_f64(c.0, self.0, b.0));
        fn neg(self) -> Self = Self(vnegq_f64(self.0));
        fn abs(self) -> Self = Self(vabsq_f64(self.0));
        fn sqrt(self) -> Self = Self(vsqrtq_f64(self.0));
        fn floor(self) -> Self = Self(vrndmq_f64(self.0));
        // NEON's own minimum and maximum treat NaN and the two zeros otherwise.
        fn lesser(self, b: Self) -> Self = Self(vbslq_f64(vcltq_f64(self.0, b.0), self.0, b.0));
        fn greater(self, b: Self) -> Self = Self(vbslq_f64(vcgtq_f64(self.0, b.0), self.0, b.0));
        fn less(self, b: Self) -> uint64x2_t = vcltq_f64(self.0, b.0);
        fn less_equal(self, b: Self) -> uint64x2_t = vcleq_f64(self.0, b.0);
        fn equal(self, b: Self) -> uint64x2_t = vceqq_f64(self.0, b.0);
        fn ordered(self, b: Self) -> uint64x2_t = vandq_u64(self.equal(self), b.equal(b));
        fn select(mask: uint64x2_t, then: Self, otherwise: Self) -> Self =
            Self(vbslq_f64(mask, then.0, otherwise.0));
        fn bits(mask: uint64x2_t) -> u64 =
            vgetq_lane_u64::<0>(mask) & 1 | vgetq_lane_u64::<1>(mask) & 2;
        fn both(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vandq_u64(a, b);
        fn in_order(self) -> Self = Self(vector_in_order(self.0));
        fn exponent(self) -> Self = {
            let biased = vcvtq_f64_u64(vshrq_n_u64::<52>(vreinterpretq_u64_f64(self.0)));
            Self(biased).sub(Self::splat(1023.0))
        };
        fn two_to_the(self) -> Self = {
            let biased = vreinterpretq_u64_f64(self.add(Self::splat(ROUNDER + 1023.0)).0);
            Self(vreinterpretq_f64_u64(vshlq_n_u64::<52>(biased)))
        };
    }
}
