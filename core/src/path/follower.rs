//! The corrector: Newton's method onto a path.

use super::tolerance::{CORRECTOR, PERTURBATION, PROJECTOR, RESIDUAL, SINGULAR_PIVOT};
use super::{DefiningSystem, Point, Window, Work};
use crate::System;
use crate::numeric::linear::{dot, generic};
use crate::numeric::{Budget, Failure, Progress, Step, newton};

/// The most paths that one call follows.
pub(crate) const MOST_PATHS: usize = 1000;
/// The whole budget at 100 points or fewer. It grows with the points, up to `MOST_WORK`.
const WORK: f64 = 5e9;
const MOST_WORK: f64 = 1e11;
/// The bytes that the points of all paths may take. Results and their copies take four times more.
const MEMORY: f64 = 1.6e8;

/// What work is spent on. As it runs out, these are given up in order.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    /// Proving a bifurcation of what is unstable on both sides.
    SideProof = 1,
    /// Starting a path from an unstable point.
    SidePath,
    Path,
    Step,
    Location,
}

/// Follows the paths of one defining system through one window.
pub(crate) struct Follower<'a, S> {
    pub model: &'a System,
    pub system: S,
    pub window: Window,
    pub work: Work,
    pub budget: Budget,
    pub(super) memory: Budget,
    pub progress: Progress,
    pub warnings: Vec<String>,
    /// Newton's update and the tangent at the last point solved, multiplied by its weights.
    solutions: [Vec<f64>; 2],
}

impl<'a, S: DefiningSystem> Follower<'a, S> {
    /// It may take the share `effort` of the usual work and memory.
    pub fn new(model: &'a System, system: S, window: Window, effort: f64) -> Self {
        let budget =
            Budget::new(effort * (WORK * window.points as f64 / 100.0).clamp(WORK, MOST_WORK));
        let memory = Budget::new(effort * MEMORY);
        let (work, progress, warnings, solutions) = Default::default();
        Self { model, system, window, work, budget, memory, progress, warnings, solutions }
    }

    /// Whether there is work left for `task`.
    pub fn allows(&self, task: Task) -> bool {
        self.budget.is_within(f64::from(task as u8) / f64::from(Task::Location as u8))
            && (matches!(task, Task::Location | Task::SideProof) || !self.memory.is_spent())
    }

    /// Counts a point that is kept, and now and then reports the share of the limits that is used.
    pub(super) fn keep(&mut self, at: &Point<S>) {
        self.memory.spend((32 * at.z.len() + 8 * at.frame.len() + 300) as f64);
        if self.work.steps.is_multiple_of(16) {
            let share = self.budget.share().max(self.memory.share()).min(1.0);
            self.progress.report((1000.0 * share) as usize, 1000);
        }
    }

    /// The point of the path in the hyperplane through `guess` that is normal to its tangent.
    pub fn correct(&mut self, mut guess: Point<S>) -> Result<Point<S>, Failure> {
        newton(CORRECTOR, |_| {
            self.solve(&mut guess)?;
            Some(self.update(&mut guess, 1.0))
                .filter(|step| step.length <= 1.0)
                .ok_or(Failure::Diverged)
        })?;
        self.take_tangent(&mut guess);
        self.system.describe(&mut guess, &mut self.budget)?;
        Ok(guess)
    }

    /// `guess` where it is, with its data, orientation and residual.
    pub fn probe(&mut self, mut guess: Point<S>) -> Result<Point<S>, Failure> {
        self.solve(&mut guess)?;
        self.system.describe(&mut guess, &mut self.budget)?;
        Ok(guess)
    }

    /// A regular point of a path near `guess`, by damped Gauss-Newton steps of least length.
    pub fn project(&mut self, mut guess: Point<S>) -> Result<Point<S>, Failure> {
        newton(PROJECTOR, |previous| {
            if previous.is_finite() {
                self.window.rescale(&mut guess, 1.0);
            }
            self.solve(&mut guess)?;
            let [update, tangent] = &mut self.solutions;
            let along = dot(update, tangent) / dot(tangent, tangent);
            update.iter_mut().zip(tangent.iter()).for_each(|(u, t)| *u -= along * t);
            let damping = (0.7 / dot(update, update).sqrt()).min(1.0);
            self.take_tangent(&mut guess);
            Ok(self.update(&mut guess, damping))
        })?;
        self.regular(guess)
    }

    /// `at` with its angles in their fundamental range.
    pub fn wrapped(&self, at: &Point<S>) -> Point<S> {
        let mut wrapped = at.clone();
        self.model.space().wrap(&mut wrapped.z[..at.orbit().len()]);
        wrapped
    }

    /// The direction of the path nearest `guess`.
    pub(super) fn direction(&mut self, mut guess: Point<S>) -> Option<Vec<f64>> {
        self.solve(&mut guess).ok()?;
        self.take_tangent(&mut guess);
        Some(guess.tangent)
    }

    /// A small pivot may only mean slow dynamics. It means a singular point if a slight
    /// displacement changes it greatly.
    fn regular(&mut self, point: Point<S>) -> Result<Point<S>, Failure> {
        let point = self.probe(point)?;
        let (pivot, [suspect, singular]) = (point.orientation, SINGULAR_PIVOT);
        if pivot.abs() < suspect {
            let mut beside = point.clone();
            for (i, (x, weight)) in beside.z.iter_mut().zip(&point.weights).enumerate() {
                *x += if *x == 0.0 { 0.0 } else { PERTURBATION * generic(i) / weight };
            }
            self.solve(&mut beside)?;
            if pivot.abs() < singular || (beside.orientation / pivot - 1.0).abs() > 0.5 {
                return Err(Failure::Singular);
            }
        }
        Ok(point)
    }

    fn solve(&mut self, at: &mut Point<S>) -> Result<(), Failure> {
        self.work.linearizations += 1;
        self.system.solve(at, &mut self.solutions, &mut self.budget)?;
        let finite = self.solutions.iter().flatten().all(|u| u.is_finite());
        if finite { Ok(()) } else { Err(Failure::Diverged) }
    }

    /// Applies a share of Newton's update, and measures the whole.
    fn update(&self, at: &mut Point<S>, share: f64) -> Step {
        let update = &self.solutions[0];
        at.z.iter_mut().zip(update).zip(&at.weights).for_each(|((z, u), w)| *z += share * u / w);
        let length = dot(update, update).sqrt();
        Step { length, error: if at.residual < RESIDUAL { length } else { f64::INFINITY } }
    }

    fn take_tangent(&self, at: &mut Point<S>) {
        let scaled = self.solutions[1].iter().zip(&at.weights);
        at.tangent.iter_mut().zip(scaled).for_each(|(t, (u, w))| *t = u / w);
        at.normalize();
    }
}
