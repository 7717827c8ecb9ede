//! What continuation returns.

use num_complex::Complex64;
use serde::Serialize;

use crate::fixed_points::Stability;
use crate::normal_form::{Coefficient, Collision, Criticality, Direction, Kind};
use crate::path::{End, Work};
use crate::proof::Certificate;
use crate::{Parameters, Vary};

/// The branches across a range of one parameter, and the bifurcations on them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagram {
    /// The parameter and its range.
    pub vary: Vary,
    /// Each bifurcation once, by ascending parameter.
    pub bifurcations: Vec<Bifurcation>,
    /// Each branch once, by ascending period.
    pub branches: Vec<Branch>,
    /// Each run of three or more successive period doublings.
    pub cascades: Vec<Cascade>,
    /// What the computation cost.
    pub work: Work,
    /// What was not followed to its end, not located or not smooth, and why.
    pub warnings: Vec<String>,
}

/// A located bifurcation of a fixed point or cycle.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bifurcation {
    /// Its name.
    pub kind: Kind,
    /// Every parameter, the varied ones at the bifurcation.
    pub parameters: Parameters,
    /// The fixed point, or the point of the cycle that the coefficients refer to.
    pub state: Vec<f64>,
    /// The least period.
    pub period: usize,
    /// The whole cycle, from `state` on.
    pub cycle: Vec<Vec<f64>>,
    /// By descending modulus. At a border collision they are those of the more stable side.
    pub multipliers: Vec<Complex64>,
    /// The normal form's coefficients; empty where there is none.
    pub coefficients: Vec<Coefficient>,
    /// Whether what is born attracts within the centre manifold.
    pub criticality: Option<Criticality>,
    /// dλ/dp for a real multiplier and d|λ|/dp for a pair, along the branch.
    pub crossing_speed: Option<f64>,
    /// At a threshold of a model with memory, the angle by which deviations turn in a step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
    /// For a transcritical or pitchfork point on a boundary.
    pub direction: Option<Direction>,
    /// For a border collision, unless the map jumps there or a multiplier is 1.
    pub collision: Option<Collision>,
    /// For a border collision, whether a cycle of twice the period also ends there.
    pub doubling: Option<bool>,
    /// In one line, what happens nearby, or why there is no coefficient.
    pub note: String,
    /// Whether interval arithmetic proves the point and its criticality.
    pub certified: bool,
    /// The enclosures of a certified point.
    pub certificate: Option<Certificate>,
    /// Why a proof that was tried did not succeed.
    pub uncertified_because: Option<String>,
    /// The index in `branches` of a branch through a point found along one parameter.
    pub branch: Option<usize>,
    /// The index in `curves` of a curve through the point.
    pub curve: Option<usize>,
}

/// Fixed points, or cycles of one least period, that change continuously with the parameter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// The least period.
    pub period: usize,
    /// In order along the branch, its bifurcations among them.
    pub points: Vec<BranchPoint>,
    /// Why it stops at its first point and at its last.
    pub ends: [End; 2],
}

/// One fixed point or cycle of a [`Branch`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BranchPoint {
    /// The varied parameter.
    pub value: f64,
    /// The cycle's states in order; one for a fixed point.
    pub states: Vec<Vec<f64>>,
    /// By descending modulus.
    pub multipliers: Vec<Complex64>,
    /// What the multipliers say.
    pub stability: Stability,
}

/// Flips of which each is the first on the cycle born at the one before.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cascade {
    /// The period of the cycle that flips.
    pub periods: Vec<usize>,
    /// The parameter pₙ at each flip.
    pub values: Vec<f64>,
    /// Feigenbaum's ratios (pₙ₊₁ − pₙ)/(pₙ₊₂ − pₙ₊₁), two fewer than the flips.
    pub ratios: Vec<f64>,
}
