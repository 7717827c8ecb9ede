//! The tolerances for maps with memory. Distances are relative to the size of each variable.

/// An eigenvalue of DF − I below this is the zero of a fold or a branch point, which is located
/// less sharply than others.
pub(crate) const ZERO_EIGENVALUE: f64 = 1e-5;
/// A margin above this is no rounding, so an eigenvalue that rests on the boundary never crosses.
pub(crate) const MARGIN_NOISE: f64 = 1e-12;
/// A margin that is still above this where stability changes has jumped.
pub(crate) const MARGIN_JUMP: f64 = 1e-6;

/// Newton's method has converged at this error,
pub(crate) const CONVERGED: f64 = 1e-13;
/// or at this one if rounding stops its progress.
pub(crate) const STALLED: f64 = 1e-8;
/// Shifts a Jacobian, so that Newton's method stays on the level of a conserved total.
pub(super) const SHIFT: f64 = 1e-6;

/// An orbit that repeats this closely is worth a search for its limit.
pub(crate) const NEAR: f64 = 0.01;
/// An orbit this close to repeating, or to its limit, can come no closer.
pub(crate) const ARRIVED: f64 = 1e-11;
/// Points of a limit that are further apart than this are different.
pub(crate) const DISTINCT: f64 = 1e-6;
/// When time doubles, an orbit's failure to repeat falls by 2^−(1+ν); it must fall by this.
pub(crate) const SETTLING: f64 = 0.6;
/// Its distance from the limit falls by 2^−ν; it must fall by this power of that.
pub(crate) const APPROACHING: f64 = 0.25;

/// A deviation from a limit that grows by more than this when time doubles grows faster than a
/// double multiplier allows.
pub(super) const REPELLING: f64 = 3.0;

/// Tangent growth, as a logarithm, that no bounded distortion is likely to explain.
pub(crate) const STRETCHING: f64 = 6.0;
/// Tangent growth or decay within this is what uneven speed along a closed curve can cause.
pub(crate) const LEVEL: f64 = 3.0;
/// Swings that grow by this factor are on the way out from a repeller.
pub(crate) const SPREADING: f64 = 10.0;
/// The ends of a closed curve stay within this share of its extent when time doubles.
pub(crate) const STEADY_EXTENT: f64 = 0.03;
/// An orbit that repeats to within this share of its extent may be approaching a cycle.
pub(crate) const NEARLY_PERIODIC: f64 = 2e-3;
