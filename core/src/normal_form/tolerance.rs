//! The tolerances of normal forms.

/// How well a point must be located: a multiplier this near the unit circle is critical, and an
/// angle this near a resonance is at it. It is wider than `UNIT_CIRCLE` because it bounds the error
/// of the point, not of an eigenvalue: at a multiplier 1 the state is known only to about √ε.
pub(super) const CRITICAL: f64 = 1e-7;
/// An error δ splits a double multiplier by √δ, so two this near ±1 may be one.
pub(super) const SPLIT: f64 = 1e-5;
/// The relative error of a located point, and so the least change of a multiplier that it resolves.
/// At a multiplier 1 the state may be off by much more, so there each term is also weighed against
/// the next ones.
pub(super) const POINT_ERROR: f64 = 1e-12;
/// The relative error allowed for one operation, and so what may be left of terms that cancel.
pub(super) const OPERATION_ERROR: f64 = 1e-13;
/// A number is significant if it is this many times the change that those errors make in it.
pub(super) const SIGNIFICANT: f64 = 1e3;
/// A located value below this may be a zero that Newton's method did not quite reach.
pub(super) const NEAR_ZERO: f64 = 1e-10;
/// Such values are set to zero if no entry of a Jacobian changes by more than this, about √ε.
pub(super) const JACOBIAN_CHANGE: f64 = 1e-8;
/// An entry of a unit eigenvector that is above this is no rounding error, and can fix its phase.
pub(super) const LEADING_ENTRY: f64 = 1e-3;
/// The relative residual of a Jordan chain. It is about `SPLIT` if there is one, and 1 if not.
pub(super) const CHAIN_RESIDUAL: f64 = 1e-4;
