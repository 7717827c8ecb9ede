//! What [`System::fixed_points`](crate::System::fixed_points) returns.

use num_complex::Complex64;

use super::{Jury, Stability};
use crate::Parameters;
use crate::proof::{Enclosure, Unresolved};

/// The fixed points, or the cycles of one least period, in a box.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct FixedPoints {
    /// The parameter values.
    pub parameters: Parameters,
    /// The least period sought; 1 for fixed points.
    pub period: usize,
    /// The box: the low and high end of each variable.
    pub bounds: Vec<(f64, f64)>,
    /// One entry for each point or cycle, in dictionary order of `state`.
    pub points: Vec<FixedPoint>,
    /// Whether every entry is certified and the box is proved to hold no other.
    pub complete: bool,
    /// The parts of the box about which nothing is proved.
    pub unresolved: Vec<Unresolved>,
    /// What the reader must know.
    pub warnings: Vec<String>,
}

/// A fixed point or a cycle.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct FixedPoint {
    /// The point; of a cycle, the first in dictionary order.
    pub state: Vec<f64>,
    /// The least period.
    pub period: usize,
    /// Every point, in the order visited from `state`.
    pub cycle: Vec<Vec<f64>>,
    /// By descending modulus. `None` where the map has no Jacobian; `note` says why.
    pub multipliers: Option<Vec<Complex64>>,
    /// `None` with the multipliers.
    pub stability: Option<Stability>,
    /// For a planar map.
    pub jury: Option<Jury>,
    /// False if this entry stands for a whole curve or surface of points.
    pub isolated: bool,
    /// Whether `enclosure` is proved to hold an isolated point of this least period.
    pub certified: bool,
    /// Whether `stability` is proved too.
    pub stability_certified: bool,
    /// Bounds on each coordinate of `state`, if certified.
    pub enclosure: Option<Vec<Enclosure>>,
    /// What is unusual about this point.
    pub note: Option<String>,
}
