//! The defining system of a curve: a cycle's, with one condition and a second free parameter.

use super::branch_point::differenced;
use super::condition::Critical;
use crate::continuation::crossings::Test;
use crate::continuation::tolerance::{BESIDE_BORDER, RESOLVED_STEP};
use crate::continuation::{CycleData, Path, Sample, Shooting};
use crate::normal_form::Kind;
use crate::numeric::{Budget, Failure};
use crate::path::tolerance::PERTURBATION;
use crate::path::{DefiningSystem, End, Follower, Hermite, Tail};

impl<'a> AsMut<Shooting<'a>> for Critical<'a> {
    fn as_mut(&mut self) -> &mut Shooting<'a> {
        &mut self.cycle
    }
}

impl Critical<'_> {
    /// The function of the border that the curve lies on, and its gradient.
    fn border_condition(&self, at: &Sample) -> Result<(f64, Vec<f64>), Failure> {
        differenced(at, |at| Ok(self.cycle.border_values(&at, &at.z)[at.frame[0] as usize]))
    }
}

impl DefiningSystem for Critical<'_> {
    type Data = CycleData;

    fn solve(
        &mut self,
        at: &mut Sample,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        let differences = if self.unfolded { at.z.len() as f64 / 2.0 } else { 0.0 };
        budget.spend(4.0 * (1.0 + differences) * self.cycle.cost.solve(at.period()));
        let mut conditions = Vec::with_capacity(2);
        if self.unfolded {
            conditions.push(self.crossing_condition(at)?);
        }
        self.cycle.linearize(at)?;
        if self.kind == Kind::BorderCollision {
            conditions.push(self.border_condition(at)?);
        } else {
            let mut gradient = vec![0.0; at.z.len()];
            let value = self.linearize(at, Some(&mut gradient)).ok_or(Failure::Diverged)?;
            conditions.push((value, gradient));
        }
        let left = self.unfolded.then(|| at.frame[at.dimension..2 * at.dimension].to_vec());
        self.cycle.solve_with(at, &conditions, left.as_deref(), solutions);
        Ok(())
    }

    fn describe(&mut self, at: &mut Sample, budget: &mut Budget) -> Result<(), Failure> {
        if self.kind == Kind::BorderCollision {
            // The multipliers are always those of the side where the border's function is negative.
            let (gradient, mut beside) = (self.border_condition(at)?.1, at.clone());
            let moves = beside.z.iter_mut().zip(gradient).zip(&at.weights).filter(|m| m.0.1 != 0.0);
            moves.for_each(|((x, slope), w)| *x -= BESIDE_BORDER * slope.signum() / w);
            self.cycle.linearize(&beside)?;
        }
        self.cycle.describe(at, budget)
    }

    fn step_ratio(&self, a: &Sample, b: &Sample, h: f64) -> f64 {
        match self.kind {
            _ if b.orientation.abs() * h < RESOLVED_STEP => f64::INFINITY,
            Kind::BorderCollision => 0.0,
            _ => self.cycle.step_ratio(a, b, h),
        }
    }

    fn adapt(&mut self, at: &mut Sample, budget: &mut Budget) {
        self.cycle.adapt(at, budget);
    }

    fn terminus(follower: &mut Follower<'_, Self>, a: &Sample, b: &Sample) -> Tail<Self> {
        let halving = follower.halving(a, b);
        if halving.is_some() || follower.system.margin(b) >= 0.0 {
            return halving;
        }
        let Ok(end) = follower.locate(a, b, &Self::margin) else {
            return Some((vec![], End::Stalled));
        };
        // Coefficients are singular at the end, so their last sign is read just before it.
        let before = follower.correct(Hermite::new(a, &end).at(0.99)).ok();
        let before = before.filter(|at| a.distance(&at.z) > PERTURBATION);
        Some((before.into_iter().chain([end]).collect(), End::Resonance))
    }

    /// A curve is singular to third order where its cycle collapses, and cannot come very near.
    fn singular_end(&self, samples: &[Sample]) -> Option<End> {
        let [.., before, last] = samples else { return None };
        let amplitude = |at: &Sample| {
            let split = at.split();
            samples[0].dot(&split, &split).sqrt()
        };
        let collapses = last.period().is_multiple_of(2)
            && amplitude(last) < amplitude(before).min(0.2 * amplitude(&samples[0])).min(0.05);
        collapses.then_some(End::PeriodHalving)
    }

    fn tests(&self, path: &Path) -> Vec<Test> {
        if self.kind == Kind::BorderCollision {
            return vec![];
        }
        let others: Vec<_> = path.samples.iter().map(|at| self.others(at)).collect();
        let mut tests = Test::of_multipliers(others.iter().map(Vec::as_slice));
        if self.kind == Kind::NeimarkSacker {
            tests.extend([Test::Cosine(0.0), Test::Cosine(-0.5)]);
        }
        tests.push(Test::Coefficient);
        tests
    }

    fn test(&self, test: Test, at: &Sample) -> f64 {
        self.value(test, at)
    }

    fn is_singular_at(&self, test: Test, tip: &Sample, end: End) -> bool {
        tip.is_singular_end(end, test, || self.value(test, tip))
    }
}
