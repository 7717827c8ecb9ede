//! The tolerances of manifolds. Lengths are in the units of a [`ScaledMap`](super::ScaledMap), in
//! which each side of the box is about 1.

use crate::numeric::Convergence;

/// A branch begins as this much of its eigenvector, which it leaves by the square.
pub(super) const FIRST_SEGMENT: f64 = 1e-5;
/// An orbit that is solved for ends this near its saddle, where the square is below rounding.
pub(crate) const ORBIT_END: f64 = 1e-9;
/// A multiplier this near the unit circle needs a million steps to leave the first segment.
pub(super) const WEAK: f64 = 1e-5;
/// A part of a unit eigenvector below this is rounding, and would lead off an invariant face.
pub(super) const EIGENVECTOR_ROUNDING: f64 = 1e-14;

/// The longest chord, so that the map's own features are not stepped over.
pub(super) const LONGEST_CHORD: f64 = 0.01;
/// The most that a branch turns along one chord, in radians. The cubic is then good to about 1e-5
/// of the chord.
pub(super) const TURN: f64 = 0.1;
/// A chord this short may turn by any angle: it holds a corner, or a fold too sharp to see.
pub(super) const SHORTEST_CHORD: f64 = 1e-7;
/// A branch that moves this far while its preimage stands still has met a jump.
pub(super) const JUMP: f64 = 1e-4;
/// A fundamental domain this short, or this share of the arclength, has converged.
pub(super) const EXHAUSTED: [f64; 2] = [1e-11, 1e-13];
/// A branch that comes this near a saddle, as a share of its length, may end there. It does if
/// orbits along it, which have no error of interpolation, come as near as the second share.
pub(super) const NEAR_SADDLE: [f64; 2] = [1e-3, 1e-5];
/// A branch has escaped at this many times the size of the box.
pub(super) const ESCAPE: f64 = 1e6;
/// The box is widened by this, so that a curve along its edge is inside.
pub(super) const MARGIN: f64 = 1e-6;

/// A point of a stable branch. An update of 1e-8 leaves about its square.
pub(super) const CORRECTOR: Convergence = Convergence::monotone(8, 1e-8);
/// An orbit, to the last digits. From a grazing crossing the first steps need not shrink.
pub(crate) const POLISH: Convergence = Convergence {
    iterations: 20,
    tolerance: 1e-13,
    rounding: 1e-9,
    stall: 0.5,
    growth: 2.0,
    setbacks: 2,
};
/// A point of a critical curve is located to this share of a cell.
pub(super) const CRITICAL_ZERO: f64 = 1e-12;
/// A determinant this small beside its terms is zero.
pub(super) const SINGULAR: f64 = 1e-14;
/// A branch this near a section all along a chord lies in it, and does not cross.
pub(super) const IN_SECTION: f64 = 1e-12;
/// Two polished points this close are one.
pub(super) const SAME_POINT: f64 = 1e-10;
/// Manifolds that meet at a smaller angle somewhere along the orbit cannot be told from tangent
/// ones: rounding moves a double root by √ε.
pub(super) const TRANSVERSAL: f64 = 1e-7;
/// Two orbits whose signatures agree to this share are one. Their tails differ by less.
pub(crate) const SAME_ORBIT: f64 = 1e-8;
