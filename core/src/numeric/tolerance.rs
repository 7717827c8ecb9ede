//! The tolerances that do not depend on a model or an analysis.

/// A computed multiplier this near the unit circle is on it. A simple eigenvalue at a computed
/// point has all but a few of its digits, and no orbit of a feasible length could tell.
pub(crate) const UNIT_CIRCLE: f64 = 1e-9;
/// Rounding splits a double multiplier by about √ε, and by less than this.
pub(crate) const DOUBLE_MULTIPLIER: f64 = 1e-7;
/// Stands in for a pivot that vanishes: far below rounding, and its square does not underflow.
pub(super) const TINY_PIVOT: f64 = 1e-30;
/// What is left of the other directions after inverse iteration with [`TINY_PIVOT`].
pub(super) const NULL_VECTOR_RESIDUE: f64 = 1e-25;
/// Parameters whose sum is this small beside them have lost digits that a trial must disturb.
pub(super) const NEARLY_CANCELLED: f64 = 1e-6;
/// A difference this small beside its terms is taken for zero, which reveals dependent rows.
pub(super) const CANCELLED: f64 = 16.0 * f64::EPSILON;
