//! The class of a fixed point or cycle, from its multipliers.

use num_complex::Complex64;

use crate::numeric::tolerance::UNIT_CIRCLE;

/// Where the multipliers lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stability {
    /// All inside the unit circle.
    Sink,
    /// All outside it.
    Source,
    /// Some inside and the rest outside.
    Saddle,
    /// At least one on it.
    NonHyperbolic,
}

impl Stability {
    pub(crate) fn of(multipliers: &[Complex64]) -> Self {
        Self::within(multipliers, UNIT_CIRCLE)
    }

    pub(super) fn within(multipliers: &[Complex64], tolerance: f64) -> Self {
        if multipliers.iter().any(|z| (z.norm() - 1.0).abs() <= tolerance) {
            return Self::NonHyperbolic;
        }
        Self::hyperbolic(multipliers.iter().filter(|z| z.norm() < 1.0).count(), multipliers.len())
    }

    /// With `inside` of the `n` multipliers inside the unit circle and the rest outside.
    pub(super) fn hyperbolic(inside: usize, n: usize) -> Self {
        match inside {
            0 => Self::Source,
            _ if inside == n => Self::Sink,
            _ => Self::Saddle,
        }
    }
}

impl std::fmt::Display for Stability {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Sink => "sink",
            Self::Source => "source",
            Self::Saddle => "saddle",
            Self::NonHyperbolic => "non-hyperbolic",
        })
    }
}

/// The Jury test of a planar map, on F(λ) = λ² − trace · λ + determinant. The point is a sink
/// exactly when the last three fields are positive; they vanish at a fold, a flip and a
/// Neimark-Sacker point in turn.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Jury {
    /// The trace of the Jacobian; for a cycle, of the product of its Jacobians.
    pub trace: f64,
    /// Its determinant.
    pub determinant: f64,
    /// F(1) = 1 − trace + determinant.
    pub f_at_one: f64,
    /// F(−1) = 1 + trace + determinant.
    pub f_at_minus_one: f64,
    /// 1 − determinant.
    pub one_minus_determinant: f64,
}

impl Jury {
    /// `None` unless there are two multipliers.
    pub(super) fn of(multipliers: &[Complex64]) -> Option<Self> {
        let &[a, b] = multipliers else { return None };
        let f = |lambda: f64| ((lambda - a) * (lambda - b)).re + 0.0;
        Some(Self {
            trace: (a + b).re + 0.0,
            determinant: f(0.0),
            f_at_one: f(1.0),
            f_at_minus_one: f(-1.0),
            one_minus_determinant: 1.0 - f(0.0),
        })
    }
}
