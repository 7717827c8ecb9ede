//! What [`System::tangencies`](crate::System::tangencies) returns.

use serde::Serialize;

use crate::manifolds::Connection;
use crate::path::{End, Work};
use crate::{Parameters, Vary};

/// The tangencies along one parameter, and their curves in two.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tangencies {
    /// The one or two parameters and their ranges.
    pub vary: Vec<Vary>,
    /// The least period of the saddles.
    pub period: usize,
    /// The arclength of the branches whose intersections were followed. Longer ones have more
    /// tangencies. It is 0 if there were no saddles and no length was asked for.
    pub length: f64,
    /// The values of the first parameter at which those branches were grown.
    pub searched: Vec<f64>,
    /// The number of connecting orbits that were followed.
    pub orbits: usize,
    /// In order of the first parameter, at the set value of any second.
    pub tangencies: Vec<Tangency>,
    /// With a second parameter: the curves through them, each once.
    pub curves: Vec<TangencyCurve>,
    /// What the continuation cost.
    pub work: Work,
    /// What was not followed to its end or not located, and why.
    pub warnings: Vec<String>,
}

/// An orbit along which an unstable manifold touches a stable set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tangency {
    /// Whether it returns to the saddle that it leaves.
    pub kind: Connection,
    /// Every parameter.
    pub parameters: Parameters,
    /// An estimate of the error of the first varied parameter; none if the tangency is degenerate,
    /// as a cubic one is.
    pub error: Option<f64>,
    /// Whether the two transversal orbits that meet here exist above this value, or below it; none
    /// if the orbit passes through.
    pub exist_above: Option<bool>,
    /// The points of the saddles at which the orbit starts and ends.
    pub saddles: [Vec<f64>; 2],
    /// The point of the orbit at which the manifolds bend least against each other.
    pub state: Vec<f64>,
    /// From beside one saddle to beside the other.
    pub orbit: Vec<Vec<f64>>,
    /// The index of the curve through it, if one was followed.
    pub curve: Option<usize>,
}

/// A tangency as it moves with two parameters.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TangencyCurve {
    /// Homoclinic or heteroclinic.
    pub kind: Connection,
    /// In order along the curve.
    pub points: Vec<TangencyPoint>,
    /// Why it stops at its first point and at its last.
    pub ends: [End; 2],
    /// The largest estimate of the error of the first parameter at its ends and its middle.
    pub error: Option<f64>,
}

/// One tangency of a [`TangencyCurve`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TangencyPoint {
    /// The two varied parameters.
    pub values: [f64; 2],
    /// As [`Tangency::state`].
    pub state: Vec<f64>,
}
