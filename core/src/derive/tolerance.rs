//! When a compiled value stands for a printed formula, and when a value is rounding.

/// They agree to this, relatively, unless the compiled form has lost digits. It is arranged for
/// speed, and on a badly scaled model it can cancel where the printed one does not.
pub(super) const SAME_VALUE: f64 = 1e-12;
/// The relative error of a state that was solved for, or typed to all its digits.
pub(super) const STATE_ERROR: f64 = 16.0 * f64::EPSILON;
/// A value above this share of its terms is kept, however much intervals overestimate its error.
pub(super) const CANCELLED: f64 = 1e-12;
