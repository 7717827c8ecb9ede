//! Intervals with outward rounding, and tapes run on them.
//!
//! Sums, products, quotients and square roots assume only IEEE 754 arithmetic. [`elementary`]
//! states the one further assumption.

mod arithmetic;
mod asymptotic;
mod elementary;
mod gamma;
mod matrix;
mod narrow;
mod operators;
mod precise;
#[cfg(test)]
mod ranges;
mod rounding;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{Evaluation, Intervals, Regularity, Tracked, enclose};
pub(crate) use asymptotic::{Asymptotic, Asymptotically, LEVELS};
pub(crate) use matrix::{Bound, Inverse, Matrix, rounded_up, rounding};
pub(crate) use precise::{Precise, Precisely};

/// A closed set of reals. An infinite end means no bound, and the empty set has NaN for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const EMPTY: Self = Self::point(f64::NAN);
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    pub const POSITIVE: Self = Self { lo: 0.0, hi: f64::INFINITY };
    pub const SHARE: Self = Self { lo: 0.0, hi: 1.0 };
    pub const PI: Self = Self { lo: std::f64::consts::PI, hi: std::f64::consts::PI.next_up() };

    /// Empty unless `lo <= hi`.
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi { Self { lo, hi } } else { Self::EMPTY }
    }

    /// Exactly the finite number `x`.
    pub const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    /// Every real that rounds to `x`.
    pub fn around(x: f64) -> Self {
        Self { lo: x.next_down(), hi: x.next_up() }
    }

    /// What `x` was meant to be: itself if it has few binary digits, and else a rounded decimal.
    pub fn of_rounded(x: f64) -> Self {
        if f64::from(x as f32) == x { Self::point(x) } else { Self::around(x) }
    }

    /// [−radius, radius].
    pub fn symmetric(radius: f64) -> Self {
        if radius.is_nan() { Self::ENTIRE } else { Self::new(-radius, radius) }
    }

    pub fn lo(self) -> f64 {
        self.lo
    }

    pub fn hi(self) -> f64 {
        self.hi
    }

    pub fn is_empty(self) -> bool {
        self.lo.is_nan()
    }

    /// False for the empty set too.
    pub fn is_bounded(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// A point near the middle of a bounded interval.
    pub fn mid(self) -> f64 {
        (self.lo / 2.0 + self.hi / 2.0).max(self.lo).min(self.hi)
    }

    /// An upper bound of the distance from [`Interval::mid`] to either end.
    pub fn radius(self) -> f64 {
        (self - Self::point(self.mid())).magnitude()
    }

    /// Rounded to nearest, so for heuristics only.
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// Whether every member is positive or every member negative.
    pub fn has_sign(self) -> bool {
        self.lo > 0.0 || self.hi < 0.0
    }

    pub fn is_within(self, outer: Self) -> bool {
        outer.lo <= self.lo && self.hi <= outer.hi
    }

    /// Whether this lies in the interior of `outer`.
    pub fn is_inside(self, outer: Self) -> bool {
        outer.lo < self.lo && self.hi < outer.hi
    }

    pub fn touches(self, other: Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    /// The intersection.
    pub fn meet(self, other: Self) -> Self {
        if !self.touches(other) {
            return Self::EMPTY;
        }
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    /// With `margin` added at each end.
    pub fn widened(self, margin: f64) -> Self {
        self + Self::symmetric(margin)
    }
}

/// Exactly the finite numbers `x`.
pub(crate) fn points(x: &[f64]) -> Vec<Interval> {
    x.iter().copied().map(Interval::point).collect()
}
