//! How well a route's premises have to hold. The point may have been typed from a paper, so these
//! are looser than the tolerances of a computed one.

/// A point is fixed, and a multiplier critical, to this: about the last digit that papers print.
pub(crate) const CRITICAL: f64 = 1e-6;
/// A flip's other multiplier this near the unit circle leaves 1 ± λ₂, a divisor, without a digit.
pub(super) const SECOND_CRITICAL: f64 = CRITICAL / 10.0;
/// The relative misfit of an eigenvector, which adds the errors of the point and the multiplier.
pub(super) const EIGENVECTOR: f64 = 10.0 * CRITICAL;
/// A coordinate, or a basis's determinant beside its terms, is zero but for rounding.
pub(super) const NEGLIGIBLE: f64 = 1e-10;
