//! The words and numbers that describe a bifurcation.

use std::fmt::{self, Display, Formatter};

use num_complex::Complex64;
use serde::Serialize;

/// What happens at a point. It displays and serialises in kebab case, as in `resonance-1:2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// A multiplier 1, where the branch turns back.
    Fold,
    /// A multiplier −1.
    Flip,
    /// A complex pair on the unit circle, away from the strong resonances.
    NeimarkSacker,
    /// A multiplier 1, where two branches cross.
    Transcritical,
    /// A multiplier 1, where a pair of branches leaves on one side.
    Pitchfork,
    /// A point that no generic normal form describes; the note says why.
    Degenerate,
    /// A fold whose quadratic coefficient vanishes.
    Cusp,
    /// A flip whose cubic coefficient vanishes.
    GeneralizedFlip,
    /// A Neimark-Sacker point whose cubic coefficient vanishes.
    Chenciner,
    /// A double multiplier 1.
    #[serde(rename = "resonance-1:1")]
    Resonance1To1,
    /// A double multiplier −1.
    #[serde(rename = "resonance-1:2")]
    Resonance1To2,
    /// A pair at the angle 2π/3.
    #[serde(rename = "resonance-1:3")]
    Resonance1To3,
    /// A pair at the angle π/2.
    #[serde(rename = "resonance-1:4")]
    Resonance1To4,
    /// The multipliers 1 and −1.
    FoldFlip,
    /// A multiplier 1 and a pair on the unit circle.
    FoldNeimarkSacker,
    /// A multiplier −1 and a pair on the unit circle.
    FlipNeimarkSacker,
    /// Two pairs on the unit circle.
    DoubleNeimarkSacker,
    /// A point of the cycle reaches a corner or a jump of the map.
    BorderCollision,
    /// A transcritical point whose quadratic coefficient vanishes: forward turns backward.
    DegenerateTranscritical,
    /// A pitchfork whose cubic coefficient vanishes.
    DegeneratePitchfork,
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Whether what is born attracts within the centre manifold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Criticality {
    /// It attracts.
    Supercritical,
    /// It repels.
    Subcritical,
}

impl Display for Criticality {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// On which side of a transcritical or pitchfork point on a boundary the invader is present.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Direction {
    /// On the side where it can invade.
    Forward,
    /// On the side where it cannot, in an unstable state.
    Backward,
}

impl Display for Direction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// What becomes of a fixed point or a cycle at a corner of the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Collision {
    /// It goes on, on the other side of the border.
    Persistence,
    /// It meets one from the other side, and both vanish.
    NonSmoothFold,
}

impl Display for Collision {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A normal-form coefficient. It serialises as a number, or as `[re, im]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Coefficient {
    /// A real one, as most are.
    Real(f64),
    /// A complex one.
    Complex(Complex64),
}

impl Coefficient {
    /// The value, or its real part.
    pub fn re(self) -> f64 {
        Complex64::from(self).re
    }
}

impl From<Coefficient> for Complex64 {
    fn from(coefficient: Coefficient) -> Self {
        match coefficient {
            Coefficient::Real(x) => x.into(),
            Coefficient::Complex(z) => z,
        }
    }
}

impl Display for Coefficient {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(x) => x.fmt(f),
            Self::Complex(z) => z.fmt(f),
        }
    }
}
