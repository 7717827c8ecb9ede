//! What a proof leaves open, and why.

/// A part of the box that may hold further points. Of a cycle, it would hold a point where the
/// first variable is least.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Unresolved {
    /// The low and high end of each variable.
    pub bounds: Vec<(f64, f64)>,
    /// What stopped the proof.
    pub reason: Obstacle,
}

/// What can stop a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Obstacle {
    /// A curve or surface of fixed points or cycles.
    Continuum,
    /// A pole, 0/0, or the edge of the domain of the map or its derivative.
    Undefined,
    /// A corner or a jump.
    Kink,
    /// A multiplier of 1, as at a double root, or too near 1 for the precision.
    MultipleRoot,
    /// The work budget ran out, or was zero.
    Budget,
    /// There are too many unknowns to try.
    Dimension,
}

impl Obstacle {
    /// The reason as a phrase.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Continuum => "a curve or surface of solutions",
            Self::Undefined => {
                "the map or its derivative is not defined everywhere (0/0, a pole or the edge of its domain)"
            }
            Self::Kink => "the map has a corner or a jump",
            Self::MultipleRoot => "a multiplier is 1 to within rounding, as at a double root",
            Self::Budget => "the work budget did not reach this far",
            Self::Dimension => "there are too many unknowns for a proof",
        }
    }
}

impl std::fmt::Display for Obstacle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}
