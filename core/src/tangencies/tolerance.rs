//! The tolerances of tangencies. Lengths are shares of the box.

/// An orbit is too short once an end is this far from its saddle: the manifold leaves its
/// eigenvector by the square, which the orbit's own steps then shrink further.
pub(super) const DRIFT: f64 = 1e-4;
/// The step of the central differences that give second derivatives. Their error of about 1e-10
/// slows Newton's method a little, and does not move its limit.
pub(super) const DIFFERENCE: f64 = 1e-6;
/// A step of the orbit that has this share in the angle between the manifolds has none.
pub(super) const NEGLIGIBLE: f64 = 1e-12;
/// The rounding error of the sine of that angle, after a long orbit.
pub(super) const SINE_NOISE: f64 = 1e-11;
/// Two tangencies of one orbit are the same if their parameters agree to this share of the range
/// or of their size, and the signatures to its root, as a double root's do.
pub(super) const SAME_TANGENCY: f64 = 1e-11;
/// A refinement that moves the parameter by more than this share has found another tangency.
pub(super) const REFINED: f64 = 1e-6;
/// No variable of an orbit is measured in a smaller unit.
pub(super) const LEAST_SPAN: f64 = 1e-3;
