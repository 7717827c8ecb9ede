//! The tolerances of the proofs. They decide whether a proof succeeds, never whether it is true.
//! Widths are relative to the unit of their coordinate.

/// The least radius of an enclosure relative to its centre, which leaves room for printing.
pub(super) const LEAST_RADIUS: f64 = 8.0 * f64::EPSILON;
/// That of a bifurcation, so that it also holds what is computed or printed to 15 digits.
pub(super) const BIFURCATION_RADIUS: f64 = 2e-14;
/// Enclosures this near each other may hold the same root, so they are tested together.
pub(super) const ADJACENT: f64 = 1e-14;
/// A proved root is the one that a guess meant if it is this near, relative to each coordinate,
pub(super) const GUESS_ERROR: f64 = 1e-5;
/// or to the largest: for the guess of a search, which may have stopped at a nearly double root,
pub(super) const SEARCHED_ZERO: f64 = 1e-6;
/// and for a point that continuation or a claim has located.
pub(super) const LOCATED_ZERO: f64 = 1e-9;

/// A coordinate near zero is measured against this share of its typical size.
pub(super) const LEAST_UNIT: f64 = 0.01;
/// No side is cut below this width, where rounding outweighs it.
pub(super) const FINEST: f64 = 1e-13;
/// In a piece this narrow the residual is small by cancellation, and needs precise arithmetic.
pub(super) const PRECISE_WIDTH: f64 = 1e-6;
/// Pieces this narrow on every side multiply without end around a point that cannot be decided.
pub(super) const NARROW: f64 = 1e-3;
/// Unresolved boxes nearer than this are one, and a narrower one surrounds a single point.
pub(super) const CLUSTER: f64 = 1e-2;
/// The weight of a side's own width in the choice of a cut: enough to break ties.
pub(super) const WIDTH_WEIGHT: f64 = 1e-3;
/// Two numbers with a greater ratio than this are of different orders, for the choice of a cut.
pub(super) const LOPSIDED: f64 = 1e3;
/// A side that closes in on zero is not followed below this, into slow subnormal numbers.
pub(super) const NEGLIGIBLE: f64 = 1e-40;
/// Products of matrix entries below this do not overflow.
pub(super) const LARGEST_ENTRY: f64 = 1e100;
/// A residual that varies by less than this share of a turn, which must be below a half, can be
/// zero for one number of turns only.
pub(super) const ONE_WINDING: f64 = 0.45;
