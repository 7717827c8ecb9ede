//! The tolerances of the state space.

/// A computed point is this close to the true one, relative to its size: Newton's method leaves
/// about 10⁻¹⁶ times the condition number.
pub(super) const POINT_RELATIVE: f64 = 1e-10;
/// A computed coordinate that should be zero may come out as large as this.
pub(super) const POINT_ABSOLUTE: f64 = 1e-14;
/// A coordinate below this share of its side of the box is rounding error, and shows no scale.
pub(super) const ZERO_IN_BOX: f64 = 1e-11;
