//! The tolerances by which orbits are classified and attractors told apart. Distances are relative
//! to the size of each variable.

/// What rounding usually does to a variable in one step.
pub(super) const ROUNDING: f64 = 1e-14;
/// A steady change in an eighth of a run that is above this is drift, not rounding.
pub(super) const LEAST_DRIFT: f64 = 100.0 * ROUNDING;
/// What rounding can add up to over a run on a neutral cycle.
pub(super) const ACCUMULATED: f64 = 1e-10;
/// States closer than this, about √ε, are the same if the map is linear between them.
pub(super) const RESOLUTION: f64 = 1e-8;
/// An orbit this close to a cycle that attracts needs no Newton step.
pub(super) const CLOSE: f64 = 1e-6;
/// States further apart than this are different points of a cycle, or points of different cycles.
pub(super) const DISTINCT: f64 = 1e-5;
/// Within this distance, times 1 − |multiplier|, the linear part of a map dominates.
pub(super) const LINEAR: f64 = 1e-4;
/// A contracting orbit that returns this closely is worth a search for a cycle.
pub(super) const NEAR: f64 = 0.03;
/// Between two different cycles, the map departs from linear by this share of their distance.
pub(super) const NONLINEAR: f64 = 0.01;

/// An orbit that returns this closely may be stopped early,
pub(super) const RETURN: f64 = 1e-7;
/// if its cycle's multipliers are this far inside the unit circle,
pub(super) const CLEAR_CONTRACTION: f64 = 1e-4;
/// and the cycle, and the states that the orbit would have ended on, are known to this.
pub(super) const CYCLE_ACCURACY: f64 = 2e-13;

/// A variable that tends to zero is measured against this share of the largest value it has had,
pub(super) const SHARE_OF_PEAK: f64 = 1e-4;
/// or, to compare attractors, against this share of the side of the picture, which cannot show less.
pub(super) const SHARE_OF_PICTURE: f64 = 1e-3;
/// A variable that hardly moves along an invariant curve has at least this extent, so that its
/// rounding does not count as motion.
pub(super) const LEAST_EXTENT: f64 = 1e-6;
/// The absolute extent of one that is zero. Its square does not underflow.
pub(super) const EXTENT_AT_ZERO: f64 = 1e-100;
/// A variable that ends below this, in absolute value, gives no size to a picture of basins.
pub(super) const EXTINCT: f64 = 1e-6;
/// Below this a number has few digits left, and counts as zero.
pub(super) const UNDERFLOW: f64 = 1e-290;
/// A population whose logarithm has changed by this much has crossed the whole range of `f64`.
pub(super) const BEYOND_RANGE: f64 = 1500.0;
/// A state beyond this is on its way to infinity, whatever arithmetic fails first.
pub(super) const FAR: f64 = 1e30;

/// An orbit that has moved less than this, in diameters a step, has stayed on its torus.
pub(super) const TORUS_DRIFT: f64 = 1e-7;
/// How well two estimates of a rotation number, from different points and runs, must agree.
pub(super) const ROTATION_AGREEMENT: f64 = 1e-6;
/// A lift that moves by this close to a whole number of turns moves by that number.
pub(super) const WHOLE_TURNS: f64 = 1e-3;
/// On a curve a tangent vector has the same length at each pass by one state, but for shear, which
/// gives up to ln 2.5 here, and for uneven speed nearby. This bounds the logarithm of its change.
pub(super) const RECURRENT_GROWTH: f64 = 1.5;
/// An exponent above this is visibly not zero, and needs explaining unless the orbit is chaotic.
pub(super) const POSITIVE_EXPONENT: f64 = 1e-3;
/// Uneven speed along a curve seldom gives a short run more of an exponent than this.
pub(super) const CURVE_EXPONENT: f64 = 3e-3;

/// The change that takes a state off any line of symmetry, and is well above rounding.
pub(super) const SYMMETRY_BREAKING: f64 = 1e-10;
/// A carried state moves this share of the way to the model's start. Otherwise it could stay for
/// ever on a point that has lost its stability, such as a population that has underflowed to zero.
pub(super) const CARRY_OFFSET: f64 = 1e-6;
