//! The algebraic operations. Each encloses the values taken where the operation is defined.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Interval;
use super::rounding::{add_down, div_down, mul_down, sqrt_bounds};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { lo: add_down(self.lo, other.lo), hi: -add_down(-self.hi, -other.hi) }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let up = |a: f64, b| -mul_down(-a, b);
        let (a, b) = if self.lo < 0.0 && self.hi > 0.0 { (other, self) } else { (self, other) };
        let (a, b) = if a.hi <= 0.0 { (-a, -b) } else { (a, b) };
        if a.lo >= 0.0 {
            let lo = mul_down(if b.lo < 0.0 { a.hi } else { a.lo }, b.lo);
            return Self { lo, hi: up(if b.hi < 0.0 { a.lo } else { a.hi }, b.hi) };
        }
        let lo = mul_down(a.lo, b.hi).min(mul_down(a.hi, b.lo));
        Self { lo, hi: up(a.lo, b.lo).max(up(a.hi, b.hi)) }
    }
}

/// 0/0 may be anything, so that a search never passes over such a point in silence.
impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let (a, b) = if other.hi <= 0.0 { (-self, -other) } else { (self, other) };
        if a.is_empty() || b.is_empty() {
            Self::EMPTY
        } else if b.lo < 0.0 || (b.lo == 0.0 && a.contains(0.0)) {
            Self::ENTIRE
        } else if b.hi == 0.0 {
            Self::EMPTY
        } else {
            let lo = div_down(a.lo, if a.lo < 0.0 { b.lo } else { b.hi });
            Self { lo, hi: -div_down(-a.hi, if a.hi < 0.0 { b.hi } else { b.lo }) }
        }
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Interval {
    pub fn abs(self) -> Self {
        self.hull(-self).meet(Self::new(self.lo.max(-self.hi).max(0.0), f64::INFINITY))
    }

    pub fn min(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self { lo: self.lo.min(other.lo), hi: self.hi.min(other.hi) }
    }

    pub fn max(self, other: Self) -> Self {
        -(-self).min(-other)
    }

    pub fn sqrt(self) -> Self {
        let x = self.meet(Self::POSITIVE);
        Self { lo: sqrt_bounds(x.lo).0, hi: sqrt_bounds(x.hi).1 }
    }

    pub fn powi(self, n: i32) -> Self {
        let m = n.unsigned_abs();
        let power = if m.is_multiple_of(2) || self.lo >= 0.0 {
            self.abs().power_of_positive(m)
        } else {
            let [above, below] = [self, -self].map(|x| x.meet(Self::POSITIVE).power_of_positive(m));
            above.hull(-below)
        };
        if n < 0 { Self::ONE / power } else { power }
    }

    fn power_of_positive(self, n: u32) -> Self {
        let Some(top) = n.checked_ilog2() else { return Self::ONE };
        (0..top).rev().fold(self, |power, bit| match (n >> bit) & 1 {
            0 => power * power,
            _ => power * power * self,
        })
    }

    /// The members x of `self` for which x · `factor` can lie in `product`.
    pub fn solving(self, factor: Self, product: Self) -> Self {
        if factor.has_sign() {
            return self.meet(product / factor);
        }
        let sides = [Self::POSITIVE, -Self::POSITIVE];
        let [above, below] = sides.map(|side| self.meet(product / factor.meet(side)));
        above.hull(below)
    }
}
