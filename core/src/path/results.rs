//! What every path reports: why it stops, and what it cost.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

/// Why a branch or a curve stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// A parameter reaches the end of its range.
    Range,
    /// The state leaves the box.
    Box,
    /// It returns to where it started.
    Closed,
    /// The cycle merges with one of half the period, at that cycle's flip.
    PeriodHalving,
    /// The complex pair becomes real, at a 1:1 or 1:2 resonance.
    Resonance,
    /// The state grows without bound.
    Unbounded,
    /// The state meets a corner or a jump of the map.
    Kink,
    /// The map or a derivative is not defined beyond this point.
    Undefined,
    /// Newton's method fails even at the smallest step.
    Stalled,
    /// The limit on the number of points is reached.
    PointLimit,
}

impl Display for End {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Range => "range",
            Self::Box => "box",
            Self::Closed => "closed",
            Self::PeriodHalving => "period-halving",
            Self::Resonance => "resonance",
            Self::Unbounded => "unbounded",
            Self::Kink => "kink",
            Self::Undefined => "undefined",
            Self::Stalled => "stalled",
            Self::PointLimit => "point-limit",
        })
    }
}

impl Serialize for End {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

/// Counts of the solver's work, the same on every run. The search for seeds is not included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Steps taken along branches and curves.
    pub steps: usize,
    /// Steps refused and tried again shorter.
    pub rejected_steps: usize,
    /// Evaluations of the equations with their Jacobian.
    pub linearizations: usize,
}

impl std::ops::Add for Work {
    type Output = Self;

    fn add(self, more: Self) -> Self {
        Self {
            steps: self.steps + more.steps,
            rejected_steps: self.rejected_steps + more.rejected_steps,
            linearizations: self.linearizations + more.linearizations,
        }
    }
}
