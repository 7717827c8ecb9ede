//! The path follower's tolerances. Lengths and residuals are in the metric of a point, in which
//! each coordinate has a scale of about 1.

use crate::numeric::Convergence;

/// An update of 1e-9 leaves an error of about its square; one of 1e-7 that stalls is rounding.
pub(super) const CORRECTOR: Convergence = Convergence {
    iterations: 8,
    tolerance: 1e-9,
    rounding: SAME,
    stall: 0.7,
    growth: 2.0,
    setbacks: 0,
};
/// From a rough guess the steps are damped, and need not shrink.
pub(super) const PROJECTOR: Convergence =
    Convergence { iterations: 50, setbacks: usize::MAX, ..CORRECTOR };
/// Next to a pole the update is small although the residual is not, so it must be below this too.
pub(super) const RESIDUAL: f64 = 1e-6;
/// A residual or a test function below this is rounding, whatever the size of the states.
pub(super) const ROUNDING: f64 = 1e-14;
/// Two paths that come within this residual of each other cross, and a point this far outside the
/// window is on its edge.
pub(super) const CONTACT: f64 = 1e-10;

/// Two corrected points this close are one.
pub(crate) const SAME: f64 = 1e-7;
/// So are two singular points this close, which have half the digits.
pub(crate) const SAME_SINGULAR: f64 = 1e-5;
/// A displacement that is well above rounding, and over which nothing regular changes.
pub(crate) const PERTURBATION: f64 = 1e-6;
/// A step that leaves the ill-conditioned surroundings of a singular point, but follows its tangent.
pub(crate) const DEPARTURE: f64 = 1e-3;

/// A step or a part of a tangent below this is lost in the corrector's error.
pub(super) const SHORTEST_STEP: f64 = 1e-9;
/// A step this short on a smooth map suggests that the scales are too coarse for a turn.
pub(crate) const SHORT_STEP: f64 = 1e-4;
/// A pivot below the first may be that of a singular point, and one below the second is.
pub(super) const SINGULAR_PIVOT: [f64; 2] = [1e-5, 1e-13];

/// The share of a step to which a zero is sought at first, and in the end.
pub(super) const COARSE_ZERO: f64 = 1e-4;
pub(crate) const FINE_ZERO: f64 = 1e-11;
/// The share of a step to which an edge of the window is sought, and by which a point where the
/// map has no value is passed.
pub(super) const EDGE: f64 = 1e-12;
/// A located parameter this near zero or an end of its range is put there. States get
/// [`FINE_ZERO`].
pub(super) const ROUND_PARAMETER: f64 = 1e-13;
/// No scale is finer than this share of a variable's typical size, or of a parameter's value.
pub(super) const FINEST: f64 = 1e-3;
