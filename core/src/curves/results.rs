//! What two-parameter continuation returns.

use num_complex::Complex64;
use serde::Serialize;

use crate::continuation::{Bifurcation, End, Work};
use crate::normal_form::{Criticality, Direction, Kind};
use crate::{Parameters, Vary};

/// The bifurcation curves in a rectangle of two parameters, and the special points on them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Curves {
    /// The two parameters and their ranges.
    pub vary: [Vary; 2],
    /// The points found along the first parameter, then the codimension-2 points curve by curve,
    /// each once.
    pub bifurcations: Vec<Bifurcation>,
    /// Each curve once.
    pub curves: Vec<Curve>,
    /// The Arnold tongues that were asked for, by period.
    pub tongues: Vec<Tongue>,
    /// What the computation cost.
    pub work: Work,
    /// What was not followed to its end, not located or not smooth, and why.
    pub warnings: Vec<String>,
}

/// Bifurcations of one kind that change continuously with two parameters.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Curve {
    /// Fold, flip, Neimark-Sacker, transcritical, pitchfork or border collision.
    pub kind: Kind,
    /// The least period of the cycle that bifurcates.
    pub period: usize,
    /// In order along the curve, its codimension-2 points among them.
    pub points: Vec<CurvePoint>,
    /// Why it stops at its first point and at its last.
    pub ends: [End; 2],
}

/// The parameters at which a circle is locked to the rotation number p/q.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tongue {
    /// p and q. On a Neimark-Sacker curve p/q is below ½.
    pub rotation: (i64, usize),
    /// Every parameter at its tip.
    pub root: Parameters,
    /// The two curves of folds of period q, from the root on. One that misses the rectangle is left out.
    pub edges: Vec<Curve>,
    /// The largest relative error in the equations of their points, before the last Newton step.
    pub residual: f64,
}

/// One bifurcation of a [`Curve`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The two varied parameters.
    pub values: [f64; 2],
    /// The fixed point, or one point of the cycle.
    pub state: Vec<f64>,
    /// By descending modulus.
    pub multipliers: Vec<Complex64>,
    /// The leading coefficient of the normal form; none at a codimension-2 point or where it is not
    /// defined.
    pub coefficient: Option<f64>,
    /// None on a fold or transcritical curve, and where the coefficient is zero or missing.
    pub criticality: Option<Criticality>,
    /// On a transcritical or pitchfork curve on a boundary.
    pub direction: Option<Direction>,
}
