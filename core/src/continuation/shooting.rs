//! The defining system of a cycle, by multiple shooting: F(xᵢ, p) − xᵢ₊₁ = 0, with xₖ = x₀. No
//! equation composes the map, so a long or very unstable cycle is as well conditioned as a fixed
//! point.

use super::cost::Cost;
use super::crossings::Test;
use super::{CycleData, Path, Sample};
use crate::System;
use crate::model::backend::Evaluator;
use crate::numeric::linear::{Bordered, dot, maximum_norm, multipliers};
use crate::numeric::{Budget, Failure, reduced};
use crate::path::{DefiningSystem, End, Follower, Free, Tail};

/// The equations and their derivatives at the last point given to [`Shooting::linearize`].
pub(crate) struct Shooting<'a> {
    pub model: &'a System,
    pub map: Evaluator<'a>,
    pub free: Free,
    pub cost: Cost,
    /// Every parameter at the point.
    pub parameters: Vec<f64>,
    residuals: Vec<f64>,
    /// A₀ to Aₖ₋₁, each by columns.
    pub jacobians: Vec<f64>,
    /// For each point of the cycle, ∂F/∂p for each free parameter.
    pub rates: Vec<f64>,
    /// The variables that are zero and that the map keeps at zero, such as extinct species. They
    /// are held there exactly, which keeps a boundary branch regular where others cross it.
    pub extinct: Vec<bool>,
    matrix: Bordered,
}

impl<'a> Shooting<'a> {
    pub fn new(model: &'a System, free: Free) -> crate::Result<Self> {
        let (map, n) = (model.evaluator(&free.set), model.dimension());
        let cost = Cost { n: n as f64, operations: map.operations(&free.indices)? as f64 };
        let (parameters, extinct) = (free.set.clone(), vec![false; n]);
        let (residuals, jacobians, rates, matrix) = Default::default();
        Ok(Self {
            model,
            map,
            free,
            cost,
            parameters,
            residuals,
            jacobians,
            rates,
            extinct,
            matrix,
        })
    }

    /// `to − from` in variable `i`, less whole turns of a circle.
    pub(super) fn residual(&self, i: usize, from: f64, to: f64) -> f64 {
        self.model.space().circle(i).map_or(to - from, |circle| circle.reduced(to - from))
    }

    /// Sets the free parameters.
    pub fn move_to(&mut self, values: &[f64]) {
        let mut changed = false;
        for (&index, &value) in self.free.indices.iter().zip(values) {
            changed |= std::mem::replace(&mut self.parameters[index], value) != value;
        }
        if changed {
            self.map.set_parameters(&self.parameters);
        }
    }

    /// Evaluates everything at `at`, which must all be finite.
    pub fn linearize(&mut self, at: &Sample) -> Result<(), Failure> {
        self.move_to(at.values());
        let Self { map, residuals, jacobians, rates, .. } = self;
        let (n, orbit) = (at.dimension, at.orbit());
        residuals.resize(orbit.len(), 0.0);
        jacobians.resize(orbit.len() * n, 0.0);
        rates.resize(orbit.len() * at.free, 0.0);
        let derivatives = jacobians.chunks_mut(n * n).zip(rates.chunks_mut(n * at.free));
        for ((state, image), (jacobian, rates)) in
            orbit.chunks(n).zip(residuals.chunks_mut(n)).zip(derivatives)
        {
            map.linearize(state, image, jacobian);
            map.parameter_derivatives(state, &self.free.indices, rates);
        }
        let successors = orbit[n..].iter().chain(orbit);
        residuals.iter_mut().zip(successors).for_each(|(image, next)| *image -= next);
        for &(i, length) in at.circles.iter() {
            residuals[i..].iter_mut().step_by(n).for_each(|d| *d = reduced(*d, length));
        }
        let stays_zero = |i: usize| {
            [&*residuals, rates].iter().all(|all| all[i..].iter().step_by(n).all(|&x| x == 0.0))
        };
        self.model.space().mark_extinct(orbit, jacobians, stays_zero, &mut self.extinct);
        let finite =
            [residuals, jacobians, rates].iter().all(|all| all.iter().all(|x| x.is_finite()));
        if finite { Ok(()) } else { Err(Failure::Undefined) }
    }

    /// Solves the last linearization in the metric of `at`. Each of the `conditions` is a value with
    /// its gradient. If they are too many, a multiple of `unfolding` is added to the last equations.
    pub fn solve_with(
        &mut self,
        at: &mut Sample,
        conditions: &[(f64, Vec<f64>)],
        unfolding: Option<&[f64]>,
        solutions: &mut [Vec<f64>; 2],
    ) {
        let (n, size, weights) = (at.dimension, at.orbit().len(), &at.weights);
        let of_row = |i: usize| if self.extinct[i] { 0.0 } else { weights[i] };
        let (Bordered { blocks, columns, rows, .. }, [update, tangent]) =
            (&mut self.matrix, &mut *solutions);
        [&mut *blocks, columns, rows, update, tangent].into_iter().for_each(Vec::clear);
        let scaled = |column: &[f64], weight: f64, to: &mut Vec<f64>| {
            to.extend(column.iter().enumerate().map(|(i, entry)| entry * (of_row(i) / weight)));
        };
        self.jacobians
            .chunks(n)
            .zip(weights[..n].iter().cycle())
            .for_each(|(a, w)| scaled(a, *w, blocks));
        for (j, weight) in weights[size..].iter().enumerate() {
            self.rates.chunks(n).skip(j).step_by(at.free).for_each(|p| scaled(p, *weight, columns));
        }
        self.residuals.chunks(n).for_each(|residuals| scaled(residuals, -1.0, update));
        let extra = unfolding.map(|left| {
            columns.resize(columns.len() + size - n, 0.0);
            columns.extend(left.iter().zip(weights).map(|(left, w)| left / w));
            0.0
        });
        for (value, gradient) in conditions {
            let start = rows.len();
            rows.extend(gradient.iter().zip(weights).map(|(slope, w)| slope / w).chain(extra));
            let length = dot(&rows[start..], &rows[start..]).sqrt().max(1.0);
            rows[start..].iter_mut().for_each(|slope| *slope /= length);
            update.push(-value / length);
        }
        rows.extend(at.tangent.iter().zip(weights).map(|(t, w)| t * w).chain(extra));
        tangent.resize(update.len(), 0.0);
        tangent.push(1.0);
        update.push(0.0);
        at.residual = maximum_norm(&*update);
        at.orientation = self.matrix.factor(n);
        for solution in solutions {
            self.matrix.solve(solution);
            solution.truncate(at.z.len());
            let held = solution[..size].iter_mut().zip(self.extinct.iter().cycle());
            held.filter(|(_, extinct)| **extinct).for_each(|(u, _)| *u = 0.0);
        }
    }
}

impl<'a> AsMut<Shooting<'a>> for Shooting<'a> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl DefiningSystem for Shooting<'_> {
    type Data = CycleData;

    fn solve(
        &mut self,
        at: &mut Sample,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        budget.spend(self.cost.solve(at.period()));
        self.linearize(at).map(|()| self.solve_with(at, &[], None, solutions))
    }

    fn describe(&mut self, at: &mut Sample, budget: &mut Budget) -> Result<(), Failure> {
        budget.spend(self.cost.multipliers(at.period()));
        at.data.multipliers =
            multipliers(at.dimension, &self.jacobians).ok_or(Failure::Undefined)?;
        Ok(())
    }

    fn step_ratio(&self, a: &Sample, b: &Sample, _: f64) -> f64 {
        if self.crossings(a, b).is_empty() { a.drift(b) } else { f64::INFINITY }
    }

    fn adapt(&mut self, at: &mut Sample, budget: &mut Budget) {
        at.spans = self.spans(at, budget).into();
    }

    fn terminus(follower: &mut Follower<'_, Self>, a: &Sample, b: &Sample) -> Tail<Self> {
        follower.halving(a, b)
    }

    fn tests(&self, path: &Path) -> Vec<Test> {
        let mut tests = Test::of_multipliers(path.samples.iter().map(Sample::multipliers));
        tests.push(Test::BranchPoint);
        tests
    }

    fn test(&self, test: Test, at: &Sample) -> f64 {
        test.on(at.multipliers()).map_or(at.orientation, |on| on.0)
    }

    fn is_singular_at(&self, test: Test, tip: &Sample, end: End) -> bool {
        tip.is_singular_end(end, test, || self.test(test, tip))
    }
}
