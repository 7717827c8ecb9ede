//! Numerical methods that know no model.

mod budget;
pub(crate) mod interval;
pub(crate) mod linear;
mod newton;
mod progress;
pub(crate) mod series;
pub(crate) mod tolerance;

pub(crate) use budget::Budget;
pub(crate) use newton::{Convergence, Failure, Step, newton};
pub(crate) use progress::Progress;

/// The greatest common divisor.
pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A difference `d` of two angles, less the nearest whole number of turns of this `length`.
pub(crate) fn reduced(d: f64, length: f64) -> f64 {
    d - length * (d / length).round()
}

/// The angle `x`, moved by whole turns to lie nearest `to`.
pub(crate) fn nearest(x: f64, to: f64, length: f64) -> f64 {
    x - length * ((x - to) / length).round()
}
