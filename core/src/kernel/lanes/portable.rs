//! Lanes for any processor: a pair of numbers, which compilers map to the vectors that it has.

use super::{Lanes, power_of_two};

#[derive(Clone, Copy)]
pub struct Portable<const FUSED: bool>([f64; 2]);

impl<const FUSED: bool> Portable<FUSED> {
    #[inline(always)]
    fn zip<T>(self, b: Self, f: impl Fn(f64, f64) -> T) -> [T; 2] {
        [f(self.0[0], b.0[0]), f(self.0[1], b.0[1])]
    }
}

/// Methods of `self` alone, each given as its value in one lane.
macro_rules! lanewise {
    ($($name:ident: $f:expr;)*) => {$(
        #[inline(always)]
        fn $name(self) -> Self {
            Self([$f(self.0[0]), $f(self.0[1])])
        }
    )*};
}

/// Methods of `self` and `b`, each given as its value in one lane.
macro_rules! pairwise {
    ($output:ty, $wrap:expr; $($name:ident: $f:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, b: Self) -> $output {
            $wrap(self.zip(b, $f))
        }
    )*};
}

impl<const FUSED: bool> Lanes for Portable<FUSED> {
    const WIDTH: usize = 2;
    const FUSED: bool = FUSED;
    type Mask = [bool; 2];

    lanewise! {
        neg: |x: f64| -x;
        abs: f64::abs;
        sqrt: f64::sqrt;
        floor: f64::floor;
        exponent: |x: f64| f64::from((x.to_bits() >> 52) as i32 - 1023);
        two_to_the: |k: f64| power_of_two(k as i64);
    }

    pairwise! { Self, Self;
        add: |a, b| a + b;
        sub: |a, b| a - b;
        mul: |a, b| a * b;
        div: |a, b| a / b;
        lesser: |a, b| if a < b { a } else { b };
        greater: |a, b| if a > b { a } else { b };
        times_power_of_two: |a, k| {
            let k = k as i64;
            a * power_of_two(k >> 1) * power_of_two(k - (k >> 1))
        };
    }

    pairwise! { [bool; 2], std::convert::identity;
        less: |a, b| a < b;
        less_equal: |a, b| a <= b;
        equal: |a, b| a == b;
        ordered: |a, b| !a.is_nan() && !b.is_nan();
    }

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self([x; 2])
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self([from[0], from[1]])
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to.copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        if FUSED {
            Self([self.0[0].mul_add(b.0[0], c.0[0]), self.0[1].mul_add(b.0[1], c.0[1])])
        } else {
            self.mul(b).add(c)
        }
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        self.mul_add(b, c.neg())
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        self.neg().mul_add(b, c)
    }

    #[inline(always)]
    fn select(mask: [bool; 2], then: Self, otherwise: Self) -> Self {
        let lane = |i: usize| if mask[i] { then.0[i] } else { otherwise.0[i] };
        Self([lane(0), lane(1)])
    }

    #[inline(always)]
    fn both(a: [bool; 2], b: [bool; 2]) -> [bool; 2] {
        [a[0] & b[0], a[1] & b[1]]
    }

    #[inline(always)]
    fn bits(mask: [bool; 2]) -> u64 {
        u64::from(mask[0]) | u64::from(mask[1]) << 1
    }
}
