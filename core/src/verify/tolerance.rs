//! When two values agree, and how well a case's point is known.

/// Two values this close, relative to their size, agree however many digits are printed.
pub(super) const RELATIVE: f64 = 1e-8;
/// The relative rounding of a decimal, and of the few operations that compare it.
pub(super) const DECIMAL_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The relative error allowed to a located point and to a numerical input.
pub(super) const LOCATION_ERROR: f64 = 1e-11;
/// A located coordinate or a numerical input that should be zero may come out as large as this.
pub(super) const VANISHING: f64 = 1e-14;
/// A gap that shows in two decimals, and so deserves a warning.
pub(super) const NOTICEABLE: f64 = 0.01;
/// The first step of the secant method, as a share of its range: small, but far above rounding.
pub(super) const FIRST_SECANT: f64 = 1e-4;
/// Its last step, which is well within the [`LOCATION_ERROR`].
pub(super) const LAST_SECANT: f64 = 1e-13;
