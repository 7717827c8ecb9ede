//! What [`System::circles`](crate::System::circles) returns.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::Parameters;
use crate::continuation::Diagram;

/// The invariant circles at the set parameters, or across a range.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Circles {
    /// The iterate of the map that all results are about.
    pub period: usize,
    /// The rotation number that was sought. The circles located for it have exactly this one.
    pub rotation: Option<f64>,
    /// Across a range, family by family and in order along each.
    pub circles: Vec<Circle>,
    /// Empty without a range.
    pub families: Vec<Family>,
    /// The fixed points across the range, and their bifurcations.
    pub diagram: Option<Diagram>,
    /// What was not resolved or not searched, and why.
    pub warnings: Vec<String>,
}

/// A closed invariant curve.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Circle {
    /// Every parameter.
    pub parameters: Parameters,
    /// Turns per step. It is at most 1/2, unless the circle goes round an angle of the model, which
    /// then says which way is forward.
    pub rotation_number: f64,
    /// `[p, q]`, if the rotation number is locked at p/q.
    pub locked: Option<[usize; 2]>,
    /// If locked, the cycle to which the circle draws orbits or from which it repels them, in the
    /// order visited. Otherwise empty.
    pub cycle: Vec<Vec<f64>>,
    /// The Lyapunov exponents across the circle, per step, in descending order. If locked, they are
    /// those of `cycle`.
    pub normal_exponents: Vec<f64>,
    /// What their signs say.
    pub stability: NormalStability,
    /// The low and high end of each variable.
    pub extent: Vec<(f64, f64)>,
    /// The largest |F(K(θ)) − K(θ + ρ)| between the points at which the series K was fitted, with
    /// each variable in units of half its extent. If locked, the same for `cycle`.
    pub residual: f64,
    /// An estimate of the error from averaging the exponents; 0 if locked.
    pub exponent_error: f64,
    /// The length of the Fourier series K; 0 if locked.
    pub harmonics: usize,
    /// The index in `families`.
    pub family: Option<usize>,
    /// Once round the circle, in order; the first is not repeated.
    pub points: Vec<Vec<f64>>,
}

/// What a circle does to the orbits beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NormalStability {
    /// All normal exponents are negative.
    Attracting,
    /// All are positive.
    Repelling,
    /// There are some of each sign.
    Saddle,
    /// There are none: the circle is the whole state space.
    Neutral,
}

impl NormalStability {
    pub(super) fn of(exponents: &[f64]) -> Self {
        match exponents.iter().filter(|exponent| **exponent > 0.0).count() {
            _ if exponents.is_empty() => Self::Neutral,
            0 => Self::Attracting,
            positive if positive == exponents.len() => Self::Repelling,
            _ => Self::Saddle,
        }
    }
}

impl Display for NormalStability {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Circles that change continuously with the parameter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Family {
    /// The index in the diagram's `bifurcations` of the Neimark-Sacker point at which it is born.
    /// `None` if it enters at an end of the range.
    pub birth: Option<usize>,
    /// The parameter at which it starts.
    pub from: f64,
    /// The last parameter that it reaches.
    pub to: f64,
    /// Why it stops there.
    pub end: FamilyEnd,
    /// The locked intervals that its steps met. There are always narrower ones between the steps.
    pub locks: Vec<Lock>,
}

/// An interval of the parameter in which the rotation number is rational.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Lock {
    /// `[p, q]` for p/q.
    pub rotation: [usize; 2],
    /// The first parameter at which the circle was found locked.
    pub value: f64,
    /// The nearest fold of the cycle below `value` and above it, where there is one in the range.
    /// The circle may break up before the cycle ends.
    pub edges: [Option<f64>; 2],
}

/// Why a [`Family`] stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FamilyEnd {
    /// The parameter reaches the end of its range.
    Range,
    /// The circle leaves the box.
    Box,
    /// It shrinks to a fixed point, at a Neimark-Sacker point.
    FixedPoint,
    /// It returns to where it started.
    Closed,
    /// No circle can be resolved beyond. It may have broken up, or only lost its smoothness.
    Unresolved,
    /// The limit on work is reached.
    WorkLimit,
}

impl Display for FamilyEnd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
