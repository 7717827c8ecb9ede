//! The map at given parameters: its steps in both directions of time, and the units of its curves.

use super::curve::Curve;
use super::tolerance::{LEAST_UNIT, PREIMAGE};
use crate::model::backend::Evaluator;
use crate::model::space::{Scales, StateSpace};
use crate::numeric::linear::{eliminate, maximum_norm};
use crate::numeric::{Budget, Failure, newton};
use crate::{Result, System};

/// An orbit this many widths of the box outside it has escaped.
const ESCAPE: f64 = 10.0;

/// A repelling circle attracts when time runs backwards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Time {
    Forward,
    Backward,
}

#[derive(Clone)]
pub(super) struct Dynamics<'a> {
    pub model: &'a System,
    pub evaluator: Evaluator<'a>,
    pub parameters: Vec<f64>,
    pub bounds: Vec<(f64, f64)>,
    pub scales: Scales,
    /// The work of one linearization, in additions.
    pub cost: f64,
    /// Room for an image, a Jacobian, a linear system and its solution.
    work: [Vec<f64>; 4],
}

impl<'a> Dynamics<'a> {
    pub fn new(model: &'a System) -> Result<Self> {
        let (parameters, n) = (model.values()?, model.dimension());
        let bounds = model.space().domain(&model.bounds()?);
        Ok(Self {
            model,
            evaluator: model.evaluator(&parameters),
            scales: Scales::of_orbits(&bounds, &[]),
            cost: (20 + model.linearization_cost()) as f64,
            work: [n, n * n, n * (n + 1), n].map(|length| vec![0.0; length]),
            parameters,
            bounds,
        })
    }

    pub fn dimension(&self) -> usize {
        self.bounds.len()
    }

    pub fn space(&self) -> &'a StateSpace {
        self.model.space()
    }

    pub fn set(&mut self, index: usize, value: f64) {
        self.parameters[index] = value;
        self.evaluator.set_parameters(&self.parameters);
    }

    /// Moves `state` one step. False if it escapes, or has no image or no preimage within reach.
    pub fn step(&mut self, time: Time, state: &mut [f64], budget: &mut Budget) -> bool {
        let moved = match time {
            Time::Forward => {
                budget.spend(self.cost);
                self.evaluator.step(state, &mut self.work[0]);
                state.copy_from_slice(&self.work[0]);
                true
            }
            Time::Backward => self.preimage(state, budget).is_ok(),
        };
        let is_near = |(i, x): (usize, &f64)| {
            let (low, high) = self.bounds[i];
            (x - low).abs() <= ESCAPE * (high - low) || self.space().circle(i).is_some()
        };
        moved && state.iter().enumerate().all(is_near)
    }

    /// Replaces `state` by the preimage that Newton's method reaches from it.
    fn preimage(
        &mut self,
        state: &mut [f64],
        budget: &mut Budget,
    ) -> std::result::Result<(), Failure> {
        let (n, space, target) = (state.len(), self.space(), state.to_vec());
        let Self { evaluator, scales, cost, work: [image, jacobian, rows, update], .. } = self;
        newton(PREIMAGE, |_| {
            budget.spend(*cost + (40 + n * n * (4 + n / 3)) as f64);
            evaluator.linearize(state, image, jacobian);
            for (i, row) in rows.chunks_mut(n + 1).enumerate() {
                row.iter_mut().zip(jacobian[i..].iter().step_by(n)).for_each(|(a, j)| *a = *j);
                row[n] = space.difference(i, image[i], target[i]);
            }
            if !eliminate(n, rows, update) || !update.iter().all(|u| u.is_finite()) {
                return Err(Failure::Singular);
            }
            state.iter_mut().zip(update.iter()).for_each(|(x, u)| *x += u);
            Ok(maximum_norm((0..n).map(|i| update[i] / scales.unit(i, target[i], 1.0))).into())
        })?;
        space.wrap(state);
        Ok(())
    }

    /// The Jacobians at `states`, each by columns.
    pub fn jacobians(&mut self, states: &[f64]) -> Vec<f64> {
        let n = self.dimension();
        let mut jacobians = vec![0.0; states.len() * n];
        for (state, jacobian) in states.chunks(n).zip(jacobians.chunks_mut(n * n)) {
            self.evaluator.linearize(state, &mut self.work[0], jacobian);
        }
        jacobians
    }

    /// The size of each variable at `state`, which is not 0.
    pub fn sizes(&self, state: &[f64]) -> Vec<f64> {
        state.iter().enumerate().map(|(i, x)| self.scales.unit(i, *x, 1.0)).collect()
    }

    /// The least and the greatest value of each variable among `states`.
    pub fn extent(&self, states: &[f64]) -> Vec<(f64, f64)> {
        let n = self.dimension();
        let widen = |(low, high): (f64, f64), x: &f64| (low.min(*x), high.max(*x));
        (0..n).map(|i| states[i..].iter().step_by(n).fold((states[i], states[i]), widen)).collect()
    }

    /// The `extent` and the `states` of a curve as they are reported, with angles in their range.
    pub fn wrapped(
        &self,
        mut extent: Vec<(f64, f64)>,
        winding: &[f64],
        mut states: Vec<f64>,
    ) -> (Vec<(f64, f64)>, Vec<Vec<f64>>) {
        for (i, (side, turns)) in extent.iter_mut().zip(winding).enumerate() {
            let Some(circle) = self.space().circle(i) else { continue };
            let middle = side.0.midpoint(side.1);
            let shift = circle.length * circle.turns(circle.wrap(middle) - middle);
            let whole = (circle.low, circle.low + circle.length);
            *side = if *turns == 0.0 { (side.0 + shift, side.1 + shift) } else { whole };
        }
        self.space().wrap(&mut states);
        (extent, states.chunks(self.dimension()).map(<[f64]>::to_vec).collect())
    }

    /// The units of the curve through `states`: half its extent, unless that is next to nothing.
    pub fn units(&self, states: &[f64]) -> Vec<f64> {
        let unit = |(i, (low, high)): (usize, (f64, f64))| {
            ((high - low) / 2.0).max(LEAST_UNIT * self.scales.unit(i, high, 1.0))
        };
        self.extent(states).into_iter().enumerate().map(unit).collect()
    }

    /// The radius of that curve in its units: 1, unless it is nearly a point.
    pub fn size(&self, states: &[f64]) -> f64 {
        let sides = self.extent(states).into_iter().zip(self.units(states));
        maximum_norm(sides.map(|((low, high), unit)| (high - low) / (2.0 * unit)))
    }

    /// The largest error in F(K(θ)) = K(θ + ρ) midway between the nodes. `adjust` may change the
    /// image of each state.
    pub fn residual(
        &mut self,
        curve: &Curve,
        budget: &mut Budget,
        mut adjust: impl FnMut(&mut Evaluator<'a>, &[f64], &mut [f64]),
    ) -> f64 {
        let (n, nodes) = (self.dimension(), curve.nodes());
        budget.spend(nodes as f64 * (3.0 * curve.cost() + self.cost));
        let [[states, _], [targets, _]] =
            [0.0, curve.rotation].map(|shift| curve.sampled(nodes, shift + 0.5 / nodes as f64));
        let (units, space, mut image) = (self.units(&states), self.space(), vec![0.0; n]);
        let errors = states.chunks(n).zip(targets.chunks(n)).map(|(state, target)| {
            self.evaluator.step(state, &mut image);
            adjust(&mut self.evaluator, state, &mut image);
            space.distance(&image, target, &units)
        });
        maximum_norm(errors)
    }

    /// The distance from `state` to the closed polygon of `points`, in `units`.
    pub fn distance_to(&self, points: &[Vec<f64>], units: &[f64], state: &[f64]) -> f64 {
        let part =
            |i: usize, a: &[f64], b: &[f64]| self.space().difference(i, a[i], b[i]) / units[i];
        let sides = points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| {
            let (mut uu, mut uv, mut vv) = (0.0, 0.0, 0.0);
            for (u, v) in (0..state.len()).map(|i| (part(i, a, b), part(i, a, state))) {
                (uu, uv, vv) = (uu + u * u, uv + u * v, vv + v * v);
            }
            let t: f64 = if uu > 0.0 { f64::clamp(uv / uu, 0.0, 1.0) } else { 0.0 };
            vv - t * (2.0 * uv - t * uu)
        });
        sides.fold(f64::INFINITY, f64::min).max(0.0).sqrt()
    }
}
