//! The tolerances of the numerical search. Whether a residual is zero is not among them: interval
//! arithmetic measures its rounding error.

use crate::numeric::Convergence;

/// There are iterations enough for the slow approach to a multiple root. Errors are relative.
pub(super) const SEARCH: Convergence = Convergence {
    iterations: 300,
    tolerance: 4.0 * f64::EPSILON,
    rounding: SETTLED,
    stall: 0.97,
    growth: 0.97,
    setbacks: 8,
};
/// An iteration or an orbit that moves by this share of its size has settled.
pub(super) const SETTLED: f64 = 1e-9;
/// A coordinate below this share of its largest value is measured against that, not itself.
pub(super) const ERROR_FLOOR: f64 = 1e-7;
/// A step or a coordinate below this share of the coordinate's size is a local correction.
pub(super) const LOCAL: f64 = 1e-6;
/// The relative error of a simple root. A coordinate that falls to this share of its largest value
/// is tried at zero.
pub(super) const SIMPLE_ROOT: f64 = 1e-12;
/// Two coordinates this close, relatively, differ by rounding alone.
pub(super) const LAST_DIGITS: f64 = 1e-14;
/// A root with a larger relative error has a Jacobian that is singular or nearly so.
pub(super) const ILL_CONDITIONED: f64 = 1e-10;
/// No root is taken to be less sharp than this, relatively, however singular its Jacobian.
pub(super) const WORST_ROOT: f64 = 1e-3;
/// The error of a triple root, ε^⅓, and so the most by which a zero may be missed.
pub(super) const TRIPLE_ROOT: f64 = 1e-5;
/// A shift of a root, or of its multiplier from 1, that even a triple root would not show.
pub(super) const SHIFT: f64 = 10.0 * TRIPLE_ROOT;
/// Values below this have underflowed, and their being zero says nothing.
pub(super) const UNDERFLOW: f64 = 1e-280;
/// The least scale whose square is in range.
pub(super) const LEAST_SCALE: f64 = 1e-150;
