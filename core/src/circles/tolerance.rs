//! The tolerances of invariant circles. Lengths and residuals are in the units of a curve: half its
//! extent in each variable.

use crate::numeric::Convergence;

/// The residual sought for a circle that stands alone: a little above the rounding of a long series.
pub(super) const FINE: f64 = 1e-11;
/// The largest residual of a circle that is reported, and the one kept along a family.
pub(super) const RESOLVED: f64 = 1e-6;
/// The residual of a curve that only serves as a guess.
pub(super) const ROUGH: f64 = 1e-3;
/// An orbit that fits no curve better than this is not near one.
pub(super) const CURVE_LIKE: f64 = 1e-2;
/// The distance to a true circle is about the residual over the weakest exponent, and must be less
/// than this share of the size. For a turn of a spiral, however slow, it is about 1.
pub(super) const DISPLACEMENT: f64 = 1e-2;
/// An exponent below this cannot be told from the 0 of a map that preserves area.
pub(super) const NEUTRAL: f64 = 1e-10;

/// No unit is less than this share of its variable's size, so that rounding stays below [`FINE`].
pub(super) const LEAST_UNIT: f64 = 1e-4;
/// A curve that is smaller than this, in such units, is a point.
pub(super) const LEAST_SIZE: f64 = 1e-2;
/// Curves that are this near are one. It is above the error of the polygons that are compared.
pub(super) const SAME_CURVE: f64 = 5e-3;

/// An orbit that returns within the first of these, relative to its states, has that period. Its
/// best return is tried as a cycle too, if it is within the second.
pub(super) const RETURN: [f64; 2] = [1e-7, 1e-4];
/// An orbit this near a sink, relative to its states, or a manifold, relative to its length, has
/// arrived.
pub(super) const ARRIVED: f64 = 1e-3;
/// A displacement over which the map is linear, and that is well above rounding.
pub(super) const LINEAR: f64 = 1e-6;

/// After an update this small the factors of Newton's matrix serve again.
pub(super) const REUSE: f64 = 1e-4;
/// Small divisors magnify rounding, so an update may stall well above it. The residual decides.
pub(super) const CURVE: Convergence = Convergence {
    iterations: 14,
    tolerance: 1e-10,
    rounding: 1e-6,
    stall: 0.5,
    growth: 1.0,
    setbacks: 1,
};
/// An update of 1e-9 leaves an error of about its square.
pub(super) const PREIMAGE: Convergence =
    Convergence { setbacks: 3, ..Convergence::monotone(20, 1e-9) };
