//! The defining system of a locked cycle: a cycle's, with one linear condition on its phase.
//!
//! Near its root a tongue of period q is only as wide as the (q − 2)th power of the amplitude, so
//! the equations of its folds are singular to within rounding. At a fixed phase they are regular.

use std::f64::consts::TAU;

use crate::continuation::crossings::Test;
use crate::continuation::tolerance::WIDE_TONGUE;
use crate::continuation::{CycleData, Path, Sample, Shooting};
use crate::numeric::linear::dot;
use crate::numeric::{Budget, Failure};
use crate::path::{DefiningSystem, End, Follower, Tail};

/// What the phase of a cycle is read from. One unit of it takes the cycle onto itself.
#[derive(Clone)]
pub(super) enum Phase {
    /// The covectors of the cosine and the sine in its first harmonic.
    Harmonic([Vec<f64>; 2]),
    /// The sum of its angles, which is `origin` at phase 0, on a circle of this `length`.
    Sum { origin: f64, length: f64 },
}

pub(super) struct Locked<'a> {
    pub cycle: Shooting<'a>,
    pub measure: Phase,
    pub phase: f64,
}

/// How far the nearest multiplier is from 1. Across a tongue it measures the width.
pub(super) fn gap(at: &Sample) -> f64 {
    at.multipliers().iter().map(|m| (m - 1.0).norm()).fold(f64::INFINITY, f64::min)
}

impl DefiningSystem for Locked<'_> {
    type Data = CycleData;
    /// Steps are short at the root because the amplitude grows like a square root there.
    const REFINES: bool = false;

    fn solve(
        &mut self,
        at: &mut Sample,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        budget.spend(self.cycle.cost.solve(at.period()));
        let (mut gradient, offset): (Vec<f64>, _) = match &self.measure {
            Phase::Harmonic([v, u]) => {
                let (sin, cos) = (TAU * self.phase / at.period() as f64).sin_cos();
                (v.iter().zip(u).map(|(v, u)| cos * u - sin * v).collect(), 0.0)
            }
            Phase::Sum { origin, length } => {
                (vec![length.recip(); at.period()], origin / length + self.phase)
            }
        };
        gradient.resize(at.z.len(), 0.0);
        self.cycle.linearize(at)?;
        let condition = (dot(&gradient, &at.z) - offset, gradient);
        self.cycle.solve_with(at, &[condition], None, solutions);
        Ok(())
    }

    fn describe(&mut self, at: &mut Sample, budget: &mut Budget) -> Result<(), Failure> {
        self.cycle.describe(at, budget)
    }

    fn step_ratio(&self, a: &Sample, b: &Sample, h: f64) -> f64 {
        self.cycle.step_ratio(a, b, h)
    }

    /// The path ends where the folds can be followed by their own equations.
    fn terminus(_: &mut Follower<'_, Self>, _: &Sample, b: &Sample) -> Tail<Self> {
        (gap(b) > WIDE_TONGUE).then(|| (vec![b.clone()], End::Resonance))
    }

    fn tests(&self, _: &Path) -> Vec<Test> {
        vec![]
    }

    fn test(&self, test: Test, at: &Sample) -> f64 {
        self.cycle.test(test, at)
    }
}
