//! Paths of smooth circles on the one follower: leaving a focus, adding nodes, passing resonances.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::curve::{Curve, FEWEST_NODES, finer};
use super::invariance::{Invariance, MOST_UNKNOWNS, Sample, Solution, Unfolding, deviation};
use super::map::Dynamics;
use crate::numeric::Budget;
use crate::numeric::linear::{Lu, distance, inner, maximum_norm};
use crate::path::{End, Follower, Window};

/// The radius of the first circle, beside the size of the states, and how often it is quartered.
const FIRST_RADIUS: f64 = 0.02;
const ATTEMPTS: i32 = 7;
/// How often one run may add nodes or leap.
const RESTARTS: usize = 24;
/// The lengths of the leaps past a resonance, in steps.
const LEAPS: [f64; 2] = [0.6, 1.5];

/// A fixed point with one of its complex multipliers, whose angle is positive.
pub(super) struct Focus {
    pub state: Vec<f64>,
    pub multiplier: Complex64,
    /// The right and the left eigenvector.
    vectors: [Vec<Complex64>; 2],
}

impl Focus {
    pub fn new(map: &mut Dynamics, state: &[f64], multiplier: Complex64) -> Self {
        let (n, jacobian) = (state.len(), map.jacobians(state));
        let shifted = |i: usize, j: usize| jacobian[i + j * n] - multiplier * f64::from(i == j);
        let vectors = Lu::<Complex64>::new(n, shifted).null_vectors();
        Self { state: state.to_vec(), multiplier, vectors }
    }

    /// The unfolding that multiplies this pair of multipliers by 1 + p, and leaves the others.
    pub fn gain(&self) -> Unfolding {
        let [q, p] = &self.vectors;
        let factor = 2.0 * self.multiplier / inner(p, q);
        let matrix = q.iter().flat_map(|q| p.iter().map(move |p| (factor * q * p.conj()).re));
        Unfolding::Gain { centre: self.state.clone(), matrix: matrix.collect() }
    }

    /// The focus as a circle of no size, at the `value` where its multiplier has modulus 1.
    pub fn as_circle(&self, value: f64) -> Solution {
        let (values, winding) = (self.state.repeat(FEWEST_NODES), vec![0.0; self.state.len()]);
        let curve = Curve::through(&values, &winding, self.multiplier.arg() / TAU);
        Solution { curve, value, residual: 0.0 }
    }
}

pub(super) struct Tracer<'a> {
    follower: Follower<'a, Invariance<'a>>,
    most_nodes: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(system: Invariance<'a>, window: Window, most_nodes: usize) -> Self {
        let most_nodes = most_nodes.min(MOST_UNKNOWNS / system.map.dimension());
        Self { follower: Follower::new(system.map.model, system, window, 1.0), most_nodes }
    }

    /// The circles that grow from a `focus` whose multiplier has modulus 1 at `value`. The first is
    /// within `reach` of that value.
    pub fn leave(
        &mut self,
        focus: &Focus,
        (value, reach): (f64, f64),
        budget: &mut Budget,
    ) -> (Vec<Solution>, End) {
        let ([q, _], origin) = (&focus.vectors, focus.as_circle(value).curve);
        self.follower.system.winding.fill(0.0);
        let sizes = self.follower.system.map.sizes(&focus.state);
        let length = maximum_norm(q.iter().zip(sizes).map(|(q, size)| q.norm() / size));
        let turns = (0..FEWEST_NODES).map(|j| Complex64::cis(TAU * j as f64 / FEWEST_NODES as f64));
        let ellipse = turns.flat_map(|z| q.iter().map(move |q| (q * z).re / length));
        let outward: Vec<f64> = ellipse.chain([0.0]).collect();
        self.run(budget, |tracer| {
            (0..ATTEMPTS).find_map(|attempt| {
                let radius = FIRST_RADIUS * 0.25f64.powi(attempt);
                let centres = focus.state.repeat(FEWEST_NODES).into_iter();
                let values: Vec<f64> = centres.zip(&outward).map(|(x, v)| x + radius * v).collect();
                let first = tracer.place(&values, origin.rotation, value, outward.clone())?;
                (tracer.is_resolved(&first) && (first.values()[0] - value).abs() <= reach)
                    .then_some(first)
            })
        })
    }

    /// The circles beyond `start`, as p moves with the sign of `heading`.
    pub fn resume(
        &mut self,
        start: &Solution,
        heading: f64,
        budget: &mut Budget,
    ) -> (Vec<Solution>, End) {
        self.follower.system.winding.clone_from(&start.curve.winding);
        let (mut solutions, end) = self.run(budget, |tracer| {
            let most = tracer.most_nodes;
            let ladder = std::iter::successors(Some(FEWEST_NODES), |nodes| Some(finer(*nodes)));
            let mut curves =
                ladder.take_while(|nodes| *nodes <= most).map(|n| start.curve.resized(n));
            let Follower { system, budget, .. } = &mut tracer.follower;
            let curve = curves
                .find(|curve| system.residual(curve, start.value, budget) < system.tolerance)?;
            let values = curve.values();
            let tangent = values.iter().map(|_| 0.0).chain([heading]).collect();
            tracer.place(&values, curve.rotation, start.value, tangent)
        });
        solutions.drain(..solutions.len().min(1));
        (solutions, end)
    }

    /// The point of the path that is level with a guess.
    fn place(
        &mut self,
        values: &[f64],
        rotation: f64,
        value: f64,
        tangent: Vec<f64>,
    ) -> Option<Sample> {
        (values.len() <= MOST_UNKNOWNS).then_some(())?;
        let mut guess: Sample = self.follower.window.sample(values, &[value]);
        guess.frame = vec![rotation];
        self.correct(guess.moved(guess.z.clone(), tangent))
    }

    fn correct(&mut self, guess: Sample) -> Option<Sample> {
        self.follower.system.attempts = 0;
        self.follower.correct(guess).ok()
    }

    fn is_resolved(&self, at: &Sample) -> bool {
        at.data.residual <= self.follower.system.tolerance
    }

    /// The path from the point that `first` finds, for as long as it can be resolved.
    fn run(
        &mut self,
        budget: &mut Budget,
        first: impl FnOnce(&mut Self) -> Option<Sample>,
    ) -> (Vec<Solution>, End) {
        self.follower.budget = budget.clone();
        let (mut start, mut solutions, mut end) = (first(self), vec![], End::Stalled);
        let mut repeated = 0;
        for _ in 0..RESTARTS {
            let Some(from) = start.take() else { break };
            (self.follower.system.attempts, self.follower.system.needs_nodes) = (0, false);
            let samples;
            (samples, end) = match self.follower.window.exit(&from) {
                Some(end) => (vec![from], end),
                None => self.follower.walk(from),
            };
            solutions.extend(samples[repeated..].iter().map(|at| Solution {
                curve: self.follower.system.curve(at),
                value: at.values()[0],
                residual: at.data.residual,
            }));
            if matches!(end, End::Stalled | End::Kink) {
                let refined = self.with_more_nodes(&samples[samples.len() - 1]);
                repeated = usize::from(refined.is_some());
                start = refined.or_else(|| self.leap(&samples));
            }
        }
        *budget = self.follower.budget.clone();
        (solutions, end)
    }

    /// The same point on more nodes, if the path has stopped for want of them.
    fn with_more_nodes(&mut self, at: &Sample) -> Option<Sample> {
        let (system, nodes) = (&self.follower.system, finer(at.period()));
        if !system.needs_nodes || nodes > self.most_nodes {
            return None;
        }
        let (along, rate) = at.tangent.split_at(at.orbit().len());
        let along = Curve::through(along, &system.winding, 0.0).resized(nodes).values();
        let values = system.curve(at).resized(nodes).values();
        self.place(&values, at.frame[0], at.values()[0], [&along[..], rate].concat())
    }

    /// A point past the last of `samples`. Near a rational rotation number a small divisor turns the
    /// path aside, so the direction is that of a point further back.
    fn leap(&mut self, samples: &[Sample]) -> Option<Sample> {
        let last = samples.last()?;
        let spread = deviation(last);
        let step = self.follower.window.longest_step(&samples[0]);
        let step = step.min(0.2 * last.dot(&spread, &spread).sqrt());
        let base = samples.iter().rfind(|at| last.distance(&at.z) > step).unwrap_or(&samples[0]);
        LEAPS.into_iter().find_map(|leap| {
            let length = base.distance(&last.z) + leap * step;
            let guess = base.ahead(length);
            let landed = self.correct(guess.clone())?;
            (self.is_resolved(&landed) && guess.distance(&landed.z) < 0.5 * length)
                .then_some(landed)
        })
    }
}

/// A guess at the curve for a `value` between those of two neighbours on a path. It is the square
/// of the radius that changes in proportion.
pub(super) fn between(a: &Solution, b: &Solution, value: f64) -> Curve {
    let (n, nodes) = (a.curve.dimension(), a.curve.nodes().max(b.curve.nodes()));
    let [from, to] = [a, b].map(|end| end.curve.resized(nodes).values());
    let radius = |values: &[f64]| distance(&values[..n].repeat(nodes), values);
    let (r0, r1, share) = (radius(&from), radius(&to), (value - a.value) / (b.value - a.value));
    let between = (r0 * r0 + share * (r1 * r1 - r0 * r0)).sqrt();
    let t = if between > 0.0 { share * (r0 + r1) / (r0 + between) } else { share };
    let values: Vec<f64> = from.iter().zip(&to).map(|(x, y)| x + t * (y - x)).collect();
    let rotation = a.curve.rotation + share * (b.curve.rotation - a.curve.rotation);
    Curve::through(&values, &b.curve.winding, rotation)
}
