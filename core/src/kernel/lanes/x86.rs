//! Lanes in AVX2 and AVX-512 registers.
//!
//! The two types are private, and only the two functions below instantiate anything with them.
//! Their methods therefore run only where the processor has the instructions.

use std::arch::x86_64::*;

use super::{Lanes, ROUNDER, Routine};
use crate::kernel::row::Row;

#[target_feature(enable = "avx2,fma")]
pub fn run_avx2<R: Routine>(rows: &mut [Row], routine: R) -> R::Output {
    routine.run::<Avx2>(rows)
}

#[target_feature(enable = "avx512f,avx512dq")]
pub fn run_avx512<R: Routine>(rows: &mut [Row], routine: R) -> R::Output {
    routine.run::<Avx512>(rows)
}

barrier!(ymm_in_order, "avx", __m256d, ymm_reg);
barrier!(zmm_in_order, "avx512f", __m512d, zmm_reg);

#[derive(Clone, Copy)]
struct Avx2(__m256d);

#[derive(Clone, Copy)]
struct Avx512(__m512d);

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    const FUSED: bool = true;
    type Mask = __mmask8;

    intrinsics! {
        fn splat(x: f64) -> Self = Self(_mm512_set1_pd(x));
        fn load(from: &[f64]) -> Self = Self(_mm512_loadu_pd(from[..8].as_ptr()));
        fn store(self, to: &mut [f64]) -> () = _mm512_storeu_pd(to[..8].as_mut_ptr(), self.0);
        fn add(self, b: Self) -> Self = Self(_mm512_add_pd(self.0, b.0));
        fn sub(self, b: Self) -> Self = Self(_mm512_sub_pd(self.0, b.0));
        fn mul(self, b: Self) -> Self = Self(_mm512_mul_pd(self.0, b.0));
        fn div(self, b: Self) -> Self = Self(_mm512_div_pd(self.0, b.0));
        fn mul_add(self, b: Self, c: Self) -> Self = Self(_mm512_fmadd_pd(self.0, b.0, c.0));
        fn mul_sub(self, b: Self, c: Self) -> Self = Self(_mm512_fmsub_pd(self.0, b.0, c.0));
        fn neg_mul_add(self, b: Self, c: Self) -> Self = Self(_mm512_fnmadd_pd(self.0, b.0, c.0));
        fn neg(self) -> Self = Self(_mm512_xor_pd(self.0, _mm512_set1_pd(-0.0)));
        fn abs(self) -> Self = Self(_mm512_abs_pd(self.0));
        fn sqrt(self) -> Self = Self(_mm512_sqrt_pd(self.0));
        fn floor(self) -> Self = Self(_mm512_roundscale_pd::<_MM_FROUND_FLOOR>(self.0));
        fn lesser(self, b: Self) -> Self = Self(_mm512_min_pd(self.0, b.0));
        fn greater(self, b: Self) -> Self = Self(_mm512_max_pd(self.0, b.0));
        fn exponent(self) -> Self = Self(_mm512_getexp_pd(self.0));
        fn two_to_the(self) -> Self = Self(_mm512_scalef_pd(_mm512_set1_pd(1.0), self.0));
        fn times_power_of_two(self, k: Self) -> Self = Self(_mm512_scalef_pd(self.0, k.0));
        fn less(self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, b.0);
        fn less_equal(self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, b.0);
        fn equal(self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, b.0);
        fn ordered(self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_ORD_Q>(self.0, b.0);
        fn select(mask: __mmask8, then: Self, otherwise: Self) -> Self =
            Self(_mm512_mask_blend_pd(mask, otherwise.0, then.0));
        fn in_order(self) -> Self = Self(zmm_in_order(self.0));
    }

    #[inline(always)]
    fn both(a: __mmask8, b: __mmask8) -> __mmask8 {
        a & b
    }

    #[inline(always)]
    fn bits(mask: __mmask8) -> u64 {
        mask.into()
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    const FUSED: bool = true;
    type Mask = __m256d;

    intrinsics! {
        fn splat(x: f64) -> Self = Self(_mm256_set1_pd(x));
        fn load(from: &[f64]) -> Self = Self(_mm256_loadu_pd(from[..4].as_ptr()));
        fn store(self, to: &mut [f64]) -> () = _mm256_storeu_pd(to[..4].as_mut_ptr(), self.0);
        fn add(self, b: Self) -> Self = Self(_mm256_add_pd(self.0, b.0));
        fn sub(self, b: Self) -> Self = Self(_mm256_sub_pd(self.0, b.0));
        fn mul(self, b: Self) -> Self = Self(_mm256_mul_pd(self.0, b.0));
        fn div(self, b: Self) -> Self = Self(_mm256_div_pd(self.0, b.0));
        fn mul_add(self, b: Self, c: Self) -> Self = Self(_mm256_fmadd_pd(self.0, b.0, c.0));
        fn mul_sub(self, b: Self, c: Self) -> Self = Self(_mm256_fmsub_pd(self.0, b.0, c.0));
        fn neg_mul_add(self, b: Self, c: Self) -> Self = Self(_mm256_fnmadd_pd(self.0, b.0, c.0));
        fn neg(self) -> Self = Self(_mm256_xor_pd(self.0, _mm256_set1_pd(-0.0)));
        fn abs(self) -> Self = Self(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0));
        fn sqrt(self) -> Self = Self(_mm256_sqrt_pd(self.0));
        fn floor(self) -> Self = Self(_mm256_floor_pd(self.0));
        fn lesser(self, b: Self) -> Self = Self(_mm256_min_pd(self.0, b.0));
        fn greater(self, b: Self) -> Self = Self(_mm256_max_pd(self.0, b.0));
        fn less(self, b: Self) -> __m256d = _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, b.0);
        fn less_equal(self, b: Self) -> __m256d = _mm256_cmp_pd::<_CMP_LE_OQ>(self.0, b.0);
        fn equal(self, b: Self) -> __m256d = _mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, b.0);
        fn ordered(self, b: Self) -> __m256d = _mm256_cmp_pd::<_CMP_ORD_Q>(self.0, b.0);
        fn select(mask: __m256d, then: Self, otherwise: Self) -> Self =
            Self(_mm256_blendv_pd(otherwise.0, then.0, mask));
        fn bits(mask: __m256d) -> u64 = _mm256_movemask_pd(mask) as u64;
        fn both(a: __m256d, b: __m256d) -> __m256d = _mm256_and_pd(a, b);
        fn in_order(self) -> Self = Self(ymm_in_order(self.0));
        fn exponent(self) -> Self = {
            let biased = _mm256_castsi256_pd(_mm256_srli_epi64::<52>(_mm256_castpd_si256(self.0)));
            Self(_mm256_or_pd(biased, _mm256_set1_pd(ROUNDER))).sub(Self::splat(ROUNDER + 1023.0))
        };
        fn two_to_the(self) -> Self = {
            let biased = _mm256_castpd_si256(self.add(Self::splat(ROUNDER + 1023.0)).0);
            Self(_mm256_castsi256_pd(_mm256_slli_epi64::<52>(biased)))
        };
    }
}
