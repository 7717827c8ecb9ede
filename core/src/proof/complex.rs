//! Complex intervals, as rectangles, and linear systems of them.

use std::ops::{Add, Mul, Sub};

use crate::numeric::interval::{Interval, Matrix};

#[derive(Clone, Copy, Debug)]
pub(super) struct Complex {
    pub re: Interval,
    pub im: Interval,
}

impl Complex {
    pub const ZERO: Self = Self { re: Interval::ZERO, im: Interval::ZERO };
    pub const ONE: Self = Self { re: Interval::ONE, im: Interval::ZERO };
    pub const I: Self = Self { re: Interval::ZERO, im: Interval::ONE };

    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }
}

impl From<Interval> for Complex {
    fn from(re: Interval) -> Self {
        Self { re, im: Interval::ZERO }
    }
}

impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let re = self.re * other.re - self.im * other.im;
        Self { re, im: self.re * other.im + self.im * other.re }
    }
}

/// Every solution of M x = b, if each M of `entry(row, column)` is proved invertible. The system is
/// solved as the real one [Re M, −Im M; Im M, Re M].
pub(super) fn solve(
    entry: impl Fn(usize, usize) -> Complex,
    b: &[Complex],
) -> Option<Vec<Complex>> {
    let n = b.len();
    let real = Matrix::from_fn(2 * n, |i, j| match (i < n, j < n, entry(i % n, j % n)) {
        (true, false, m) => -m.im,
        (false, true, m) => m.im,
        (.., m) => m.re,
    });
    let parts: Vec<Interval> = b.iter().map(|b| b.re).chain(b.iter().map(|b| b.im)).collect();
    let x = real.inverse()?.solve(&parts)?;
    Some((0..n).map(|i| Complex { re: x[i], im: x[n + i] }).collect())
}
