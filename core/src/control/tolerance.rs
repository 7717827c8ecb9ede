//! The tolerances of control.

/// How far a computed fixed point may be from the true one, relative to each coordinate,
pub(super) const TARGET_ERROR: f64 = 1e-11;
/// and relative to the largest, whose rounding reaches the others.
pub(super) const SHARED_ROUNDING: f64 = 1e-15;
/// A new direction that is this small a part of A times the last one is only rounding.
pub(super) const DEPENDENT: f64 = 1e-10;
/// How near its pole a multiplier must land. A repeated one splits by a root of the rounding error.
pub(super) const POLE_ERROR: f64 = 1e-3;
/// An orbit has arrived once each variable is this close to the target, relative to the furthest it
/// has been,
pub(super) const ARRIVED: f64 = 1e-3;
/// or, for an orbit that starts there, relative to the target.
pub(super) const AT_TARGET: f64 = 100.0 * TARGET_ERROR;
