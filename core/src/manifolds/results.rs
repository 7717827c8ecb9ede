//! What [`System::manifolds`](crate::System::manifolds) returns.

use std::fmt::{self, Display, Formatter};

use num_complex::Complex64;
use serde::Serialize;

use crate::Parameters;

/// The one-dimensional manifolds of the saddles in a box, and where they meet.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Manifolds {
    /// The parameter values.
    pub parameters: Parameters,
    /// The least period of the saddles.
    pub period: usize,
    /// The box: the low and high end of each variable.
    pub bounds: Vec<(f64, f64)>,
    /// The Euclidean arclength to which each branch is grown.
    pub length: f64,
    /// The generations of further preimages that were sought.
    pub preimages: usize,
    /// The equation of the section, if there is one.
    pub section: Option<String>,
    /// In dictionary order of `state`.
    pub saddles: Vec<Saddle>,
    /// Of a planar map: the transversal ones, the nearest along the manifolds first.
    pub intersections: Vec<Intersection>,
    /// Of a planar map.
    pub critical_curves: Vec<CriticalCurve>,
    /// What was left out or could not be located, and why.
    pub warnings: Vec<String>,
}

/// A saddle point or cycle with its manifolds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Saddle {
    /// The point; of a cycle, the first in dictionary order.
    pub state: Vec<f64>,
    /// Every point, in the order visited from `state`.
    pub cycle: Vec<Vec<f64>>,
    /// By descending modulus.
    pub multipliers: Vec<Complex64>,
    /// Two for each point and each manifold of dimension one, then the further preimages.
    pub branches: Vec<Branch>,
    /// Whether a transversal homoclinic orbit was found along which the map is smooth. An iterate
    /// of the map is then chaotic on an invariant set, which need not attract.
    pub horseshoe: bool,
}

/// One side of a manifold, or a further piece of a stable set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// Stable or unstable.
    pub kind: Kind,
    /// The index in the cycle of the point whose manifold it belongs to.
    pub point: usize,
    /// 0 if it starts at the saddle; otherwise the steps that take it onto a branch that does.
    pub preimage: usize,
    /// Its Euclidean arclength.
    pub length: f64,
    /// Why it stops at its last point.
    pub end: BranchEnd,
    /// The furthest from the manifold that any of a sample of its points lies; none if none of them
    /// could be checked.
    pub error: Option<f64>,
    /// In order from the saddle.
    pub points: Vec<Vec<f64>>,
    /// The states at which it crosses the section, in the same order.
    pub crossings: Vec<Vec<f64>>,
    /// An estimate of the error of each crossing.
    pub crossing_errors: Vec<f64>,
}

/// A point on the unstable manifold of one saddle and in the stable set of one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Intersection {
    /// Whether the two saddles are the same.
    pub kind: Connection,
    /// The point.
    pub state: Vec<f64>,
    /// The acute angle between the manifolds, in radians.
    pub angle: f64,
    /// The indices of the saddle that its orbit leaves, and of the one that it approaches.
    pub saddles: [usize; 2],
    /// An estimate of the error of `state`.
    pub error: f64,
}

/// A curve along which a planar map folds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CriticalCurve {
    /// LC₋₁: where the determinant of the Jacobian changes sign in the box.
    pub points: Vec<Vec<f64>>,
    /// LC: their images, across which the number of preimages changes by two.
    pub image: Vec<Vec<f64>>,
}

/// Which manifold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The points that come from the saddle.
    Unstable,
    /// The points that go to it.
    Stable,
}

/// What an orbit between saddles connects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Connection {
    /// A saddle point or cycle with itself.
    Homoclinic,
    /// Two different ones.
    Heteroclinic,
}

/// Why a branch stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BranchEnd {
    /// It is as long as was asked.
    Length,
    /// It converges to a fixed point or a cycle.
    Converges,
    /// It runs into a saddle, with one of whose branches it coincides.
    Saddle,
    /// It grows without bound.
    Unbounded,
    /// A further preimage leaves the box.
    Box,
    /// A stable curve returns to where it started.
    Closed,
    /// A further preimage runs into a curve that is already listed.
    Joins,
    /// Its image reaches the end of what is known of the stable set.
    Image,
    /// The map has a jump.
    Jump,
    /// The map or its Jacobian has no value beyond this point.
    Undefined,
    /// Newton's method fails even at the smallest step.
    Stalled,
    /// The limit on points or on work is reached.
    Limit,
}

impl Connection {
    pub(crate) fn between([from, to]: [usize; 2]) -> Self {
        if from == to { Self::Homoclinic } else { Self::Heteroclinic }
    }
}

/// Each of these reads as its variant's name in lower case, as it does in JSON.
macro_rules! display_in_lower_case {
    ($($name:ty),*) => {$(
        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.pad(&format!("{self:?}").to_lowercase())
            }
        }
    )*};
}
display_in_lower_case!(Kind, Connection, BranchEnd);
