//! Newton's method onto a path: the solutions of one equation fewer than there are unknowns.

use std::rc::Rc;

use super::ContinuationOptions;
use super::budget::Budget;
use super::results::Work;
use super::sample::Sample;
use super::shooting::Shooting;
use super::window::{Window, generic};
use crate::numeric::linear;
use crate::numeric::linear::Bordered;
use crate::numeric::linear::dot;
use crate::{System, Vary};

/// An update this small leaves an error of about its square.
const CONVERGED: f64 = 1e-9;
/// An update this small that no longer shrinks is rounding.
const ROUNDING: f64 = 1e-7;
const CORRECTIONS: usize = 8;
const PROJECTIONS: usize = 50;

/// The equation that, with a second free parameter, singles out a curve of bifurcations.
pub(crate) trait Condition {
    /// Its value at `at`, where `cycle` has just been linearized. Fills in its `gradient` and
    /// renews `at.frame`.
    fn linearize(&self, cycle: &Shooting, at: &mut Sample, gradient: &mut [f64]) -> Option<f64>;

    /// Positive as long as the solutions are bifurcations.
    fn room(&self, at: &Sample) -> f64;
}

/// Why a guess did not lead to a point of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Undefined,
    Diverged,
    /// The solutions there are not one smooth path.
    Singular,
}

/// Follows paths of one model through one window.
pub(crate) struct Follower<'a> {
    pub system: &'a System,
    pub window: Window,
    pub cycle: Shooting,
    pub condition: Option<Rc<dyn Condition + 'a>>,
    pub work: Work,
    pub budget: Budget,
    pub warnings: Vec<String>,
    matrix: Bordered,
    gradient: Vec<f64>,
}

impl<'a> Follower<'a> {
    pub fn new(
        system: &'a System,
        varies: &[&Vary],
        options: &ContinuationOptions,
    ) -> crate::Result<Self> {
        let free = varies.iter().map(|vary| system.parameter_index(vary.name()));
        let cycle = Shooting::new(system, &free.collect::<crate::Result<Vec<_>>>()?)?;
        Ok(Self {
            system,
            budget: Budget::new(system.dimension(), cycle.operations(), options.points),
            cycle,
            window: Window::new(system, varies, options)?,
            condition: None,
            work: Work::default(),
            warnings: vec![],
            matrix: Bordered::default(),
            gradient: vec![],
        })
    }

    /// The point of the path in the hyperplane through `guess` that is normal to its tangent.
    pub fn correct(&mut self, mut guess: Sample) -> Result<Sample, Failure> {
        let mut before = f64::INFINITY;
        for _ in 0..CORRECTIONS {
            self.solve(&mut guess)?;
            let size = self.update(&mut guess, 1.0);
            if converged(size, before, guess.residual) {
                self.take_tangent(&mut guess);
                return self.with_multipliers(guess);
            }
            if size > 2.0 * before || size > 1.0 {
                break;
            }
            before = size;
        }
        Err(Failure::Diverged)
    }

    /// `guess` where it is, with its multipliers, orientation and residual.
    pub fn probe(&mut self, mut guess: Sample) -> Result<Sample, Failure> {
        self.solve(&mut guess)?;
        self.with_multipliers(guess)
    }

    /// A regular point of a path near `guess`, by damped Gauss-Newton steps of least length.
    pub fn project(&mut self, mut guess: Sample) -> Result<Sample, Failure> {
        let mut before = f64::INFINITY;
        for _ in 0..PROJECTIONS {
            self.solve(&mut guess)?;
            let [update, tangent] = &mut self.matrix.solutions;
            let along = dot(update, tangent) / dot(tangent, tangent);
            update.iter_mut().zip(tangent.iter()).for_each(|(u, t)| *u -= along * t);
            let damping = (0.7 / dot(update, update).sqrt()).min(1.0);
            let size = self.update(&mut guess, damping);
            self.take_tangent(&mut guess);
            if converged(size, before, guess.residual) {
                return self.regular(guess);
            }
            self.window.rescale(&mut guess, 1.0);
            before = size;
        }
        Err(Failure::Diverged)
    }

    /// The direction of the path nearest `guess`.
    pub fn direction(&mut self, mut guess: Sample) -> Option<Vec<f64>> {
        self.solve(&mut guess).ok()?;
        self.take_tangent(&mut guess);
        Some(guess.tangent)
    }

    /// A small pivot may only mean slow dynamics. It means a singular point if a slight
    /// displacement changes it greatly.
    fn regular(&mut self, point: Sample) -> Result<Sample, Failure> {
        let point = self.probe(point)?;
        let pivot = point.orientation;
        if pivot.abs() < 1e-5 {
            let mut beside = point.clone();
            for (i, (x, weight)) in beside.z.iter_mut().zip(&point.weights).enumerate() {
                *x += if *x == 0.0 { 0.0 } else { 1e-6 * generic(i) / weight };
            }
            self.solve(&mut beside)?;
            if pivot.abs() < 1e-13 || (beside.orientation / pivot - 1.0).abs() > 0.5 {
                return Err(Failure::Singular);
            }
        }
        Ok(point)
    }

    /// Solves for Newton's update and for the tangent, both in scaled coordinates.
    fn solve(&mut self, at: &mut Sample) -> Result<(), Failure> {
        self.work.linearizations += 1;
        self.budget.pay_for_solve(at.period(), self.condition.is_some());
        if !self.cycle.linearize(at) {
            return Err(Failure::Undefined);
        }
        self.matrix.rows.clear();
        at.residual = self.shooting_rows(at).max(self.condition_row(at)?);
        let normal = at.tangent.iter().zip(&at.weights).map(|(t, w)| t * w);
        self.matrix.rows.extend(normal.chain([0.0, 1.0]));
        let (n, k) = (at.dimension, at.period());
        at.orientation = self.matrix.solve(n, k, at.free);
        for solution in &mut self.matrix.solutions {
            let held = solution[..n * k].iter_mut().zip(self.cycle.extinct.iter().cycle());
            held.filter(|(_, extinct)| **extinct).for_each(|(u, _)| *u = 0.0);
        }
        let finite = self.matrix.solutions.iter().flatten().all(|u| u.is_finite());
        if finite { Ok(()) } else { Err(Failure::Diverged) }
    }

    /// Appends the rows of the cycle's equations, and gives their largest residual.
    fn shooting_rows(&mut self, at: &Sample) -> f64 {
        let (n, cycle, rows) = (at.dimension, &self.cycle, &mut self.matrix.rows);
        let (state_weights, parameter_weights) =
            (&at.weights[..n], &at.weights[at.orbit().len()..]);
        let mut largest = 0.0;
        let points = cycle.jacobians.chunks(n * n).zip(cycle.rates.chunks(n * at.free));
        for ((jacobian, rates), residuals) in points.zip(cycle.residuals.chunks(n)) {
            for (i, residual) in residuals.iter().enumerate() {
                let weight = if cycle.extinct[i] { 0.0 } else { state_weights[i] };
                for (columns, weights) in [(jacobian, state_weights), (rates, parameter_weights)] {
                    rows.extend(
                        weights.iter().enumerate().map(|(j, w)| columns[i + j * n] * (weight / w)),
                    );
                }
                rows.extend([-residual * weight, 0.0]);
                largest = (residual * weight).abs().max(largest);
            }
        }
        largest
    }

    /// Appends the row of the condition, if there is one, and gives its residual.
    fn condition_row(&mut self, at: &mut Sample) -> Result<f64, Failure> {
        let Some(condition) = &self.condition else { return Ok(0.0) };
        self.gradient.clear();
        self.gradient.resize(at.z.len(), 0.0);
        let value =
            condition.linearize(&self.cycle, at, &mut self.gradient).ok_or(Failure::Diverged)?;
        self.gradient.iter_mut().zip(&at.weights).for_each(|(slope, w)| *slope /= w);
        let size = dot(&self.gradient, &self.gradient).sqrt().max(1.0);
        let row = self.gradient.iter().copied().chain([-value, 0.0]);
        self.matrix.rows.extend(row.map(|entry| entry / size));
        Ok(value.abs() / size)
    }

    /// Applies a share of Newton's update, and gives the length of the whole.
    fn update(&self, at: &mut Sample, share: f64) -> f64 {
        let update = &self.matrix.solutions[0];
        at.z.iter_mut().zip(update).zip(&at.weights).for_each(|((z, u), w)| *z += share * u / w);
        dot(update, update).sqrt()
    }

    fn take_tangent(&self, at: &mut Sample) {
        let scaled = self.matrix.solutions[1].iter().zip(&at.weights);
        at.tangent.iter_mut().zip(scaled).for_each(|(t, (u, w))| *t = u / w);
        at.normalize();
    }

    fn with_multipliers(&mut self, at: Sample) -> Result<Sample, Failure> {
        self.budget.pay_for_multipliers(at.period());
        let multipliers = linear::multipliers(at.dimension, &self.cycle.jacobians);
        Ok(Sample { multipliers: multipliers.ok_or(Failure::Undefined)?, ..at })
    }
}

/// Next to a pole the update is small although the residual is not.
fn converged(size: f64, before: f64, residual: f64) -> bool {
    residual < 1e-6 && (size < CONVERGED || (size < ROUNDING && size > 0.7 * before))
}
