//! The one judgement in floating point.

/// A formula gives a located point's coordinate or parameter if they agree to this, relative to the
/// largest coordinate. At a fold the point has only half the digits of its parameter.
pub(super) const SAME_VALUE: f64 = 1e-6;
