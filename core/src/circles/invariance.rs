//! The defining system of a smooth circle: F(K(θⱼ), p) = K(θⱼ + ρ) at evenly spaced nodes θⱼ.
//!
//! The unknowns are K at the nodes, ρ and p. An update may not slide the curve along itself. On a
//! path, ρ is carried in the `frame`, since the curve determines it.

use std::f64::consts::PI;

use super::curve::{Curve, finer};
use super::map::Dynamics;
use super::tolerance::{CURVE, CURVE_LIKE, LEAST_SIZE, REUSE};
use crate::numeric::linear::{Lu, dot, maximum_norm};
use crate::numeric::{Budget, Failure, newton};
use crate::path::{self, DefiningSystem, End, Follower, Path, Tail, TestFunction};

/// The order of the largest dense system that is solved.
pub(super) const MOST_UNKNOWNS: usize = 1000;
/// The linearizations after which one step of a path is given up.
const MOST_ATTEMPTS: usize = 40;
/// A step this short, beside the longest and beside the circle, is caught in a resonance if it
/// changes harmonics this many times higher than the circle's own. A fold only shortens the steps.
const CAUGHT: f64 = 0.02;
const RESONANT: f64 = 2.0;

pub(super) type Sample = path::Sample<CircleData>;

/// What p is.
#[derive(Clone)]
pub(super) enum Unfolding {
    /// Nothing depends on it.
    None,
    /// The parameter with this index.
    Parameter(usize),
    /// The map is F(x) + p·B·(x − centre), with B by rows.
    Gain { centre: Vec<f64>, matrix: Vec<f64> },
}

/// What Newton's method leaves as it is.
#[derive(Clone, Copy)]
pub(super) enum Held {
    Rotation,
    Parameter,
}

/// A curve at a value of p.
#[derive(Clone)]
pub(super) struct Solution {
    pub curve: Curve,
    pub value: f64,
    pub residual: f64,
}

pub(super) struct Invariance<'a> {
    pub map: Dynamics<'a>,
    unfolding: Unfolding,
    /// That of the curves on the path.
    pub winding: Vec<f64>,
    /// The largest residual on the path.
    pub tolerance: f64,
    /// Whether the path has stopped because it exceeded that.
    pub needs_nodes: bool,
    /// The linearizations since the last step.
    pub attempts: usize,
    lu: Lu<f64>,
    /// The units in which `lu` was formed.
    units: Vec<f64>,
}

/// Newton's update and the tangent, each as K at the nodes, then ρ, then p.
struct Linearized {
    solutions: [Vec<f64>; 2],
    /// The largest change of K in the update, and the largest error at the nodes.
    length: f64,
    errors: Vec<f64>,
}

impl<'a> Invariance<'a> {
    pub fn new(map: &Dynamics<'a>, unfolding: Unfolding, tolerance: f64) -> Self {
        let (lu, units, needs_nodes, attempts) = Default::default();
        let (map, winding) = (map.clone(), vec![0.0; map.dimension()]);
        Self { map, unfolding, winding, tolerance, needs_nodes, attempts, lu, units }
    }

    /// The curve at a point of a path.
    pub fn curve(&self, at: &Sample) -> Curve {
        Curve::through(at.orbit(), &self.winding, at.frame[0])
    }

    /// The error between the nodes, where Newton's method does not see it.
    pub fn residual(&mut self, curve: &Curve, value: f64, budget: &mut Budget) -> f64 {
        self.move_to(value);
        let unfolding = &self.unfolding;
        self.map.residual(curve, budget, |_, state, image| unfolding.add(value, state, image))
    }

    /// Newton's method from a guess, on more and more nodes until the residual is within `goal`.
    /// Gives the best that it reaches, unless that is a point.
    pub fn refine(
        &mut self,
        mut curve: Curve,
        mut value: f64,
        (held, goal): (Held, f64),
        budget: &mut Budget,
    ) -> Option<Solution> {
        let (mut best, mut setbacks) = (None::<Solution>, 0);
        while curve.nodes() * curve.dimension() <= MOST_UNKNOWNS
            && setbacks < 2
            && self.converge(&mut curve, &mut value, held, budget).is_ok()
        {
            let residual = self.residual(&curve, value, budget);
            let least = best.as_ref().map_or(f64::INFINITY, |best| best.residual);
            setbacks = if residual < 0.5 * least { 0 } else { setbacks + 1 };
            if residual < least {
                best = Some(Solution { curve: curve.clone(), value, residual });
            }
            if residual <= goal {
                break;
            }
            curve = curve.resized(finer(curve.nodes()));
        }
        best.filter(|best| best.residual < CURVE_LIKE)
    }

    fn converge(
        &mut self,
        curve: &mut Curve,
        value: &mut f64,
        held: Held,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        let mut values = curve.values();
        let size = values.len();
        let mut row = vec![0.0; size + 2];
        row[size + held as usize] = 1.0;
        newton(CURVE, |previous| {
            let Linearized { solutions: [update, _], length, .. } =
                self.linearize(curve, *value, &row, previous < REUSE, budget)?;
            values.iter_mut().zip(&update).for_each(|(x, u)| *x += u);
            let mut rotation = curve.rotation;
            match held {
                Held::Rotation => *value += update[size + 1],
                Held::Parameter => rotation += update[size],
            }
            *curve = Curve::through(&values, &curve.winding, rotation);
            let is_curve = self.map.size(&curve.states(curve.nodes())) >= LEAST_SIZE;
            if is_curve && length < 2.0 { Ok(length.into()) } else { Err(Failure::Diverged) }
        })
    }

    fn move_to(&mut self, value: f64) {
        if let Unfolding::Parameter(index) = self.unfolding {
            self.map.set(index, value);
        }
    }

    /// F, its Jacobian and ∂F/∂p at each of `states`.
    fn evaluate(&mut self, states: &[f64], value: f64) -> [Vec<f64>; 3] {
        self.move_to(value);
        let (n, size) = (self.map.dimension(), states.len());
        let [mut images, mut jacobians, mut rates] = [size, size * n, size].map(|l| vec![0.0; l]);
        let derivatives = jacobians.chunks_mut(n * n).zip(rates.chunks_mut(n));
        for ((state, image), (jacobian, rate)) in
            states.chunks(n).zip(images.chunks_mut(n)).zip(derivatives)
        {
            self.map.evaluator.linearize(state, image, jacobian);
            match &self.unfolding {
                Unfolding::None => {}
                Unfolding::Parameter(index) => {
                    self.map.evaluator.parameter_derivatives(state, &[*index], rate);
                }
                gain @ Unfolding::Gain { matrix, .. } => {
                    gain.add(value, state, image);
                    gain.add(1.0, state, rate);
                    for (at, slope) in jacobian.iter_mut().enumerate() {
                        *slope += value * matrix[at % n * n + at / n];
                    }
                }
            }
        }
        [images, jacobians, rates]
    }

    /// Solves the linearized equations, closed by `row`: the update is normal to it, and the tangent
    /// has the product 1 with it.
    fn linearize(
        &mut self,
        curve: &Curve,
        value: f64,
        row: &[f64],
        reuse: bool,
        budget: &mut Budget,
    ) -> Result<Linearized, Failure> {
        let (n, nodes, space) = (curve.dimension(), curve.nodes(), self.map.space());
        let (size, order) = (n * nodes, (n * nodes + 2) as f64);
        let factoring = if reuse { 0.0 } else { order * order * (10.0 + order / 6.0) };
        budget.spend(factoring + nodes as f64 * (6.0 * curve.cost() + 2.0 * self.map.cost));
        let [states, tangents] = curve.sampled(nodes, 0.0);
        let [targets, ahead] = curve.sampled(nodes, curve.rotation);
        let [images, jacobians, rates] = self.evaluate(&states, value);
        if ![&images, &jacobians, &rates].into_iter().flatten().all(|x| x.is_finite()) {
            return Err(Failure::Undefined);
        }
        if budget.is_spent() {
            return Err(Failure::Diverged);
        }
        if !reuse {
            self.units = self.map.units(&states);
            let shift: Vec<f64> = (0..nodes).map(|j| dirichlet(nodes, j, curve.rotation)).collect();
            // Each row and column with its node, its variable and its unit.
            let places: Vec<_> = (0..size).map(|at| (at / n, at % n, self.units[at % n])).collect();
            self.lu.factor(size + 2, |r, c| match (places.get(r), places.get(c)) {
                (Some(&(j, i, down)), Some(&(l, m, across))) => {
                    let own = if j == l { jacobians[c * n + i] * across / down } else { 0.0 };
                    if i == m {
                        own - shift[if j < l { j + nodes - l } else { j - l }]
                    } else {
                        own
                    }
                }
                (Some(place), None) => (if c == size { -ahead[r] } else { rates[r] }) / place.2,
                (None, Some(place)) if r == size => tangents[c] / (place.2 * nodes as f64),
                (None, Some(place)) => row[c] * place.2,
                (None, None) if r == size => 0.0,
                (None, None) => row[c],
            });
        }
        let errors: Vec<f64> =
            (0..size).map(|at| space.difference(at % n, images[at], targets[at])).collect();
        let scaled = errors.iter().zip(self.units.iter().cycle()).map(|(e, unit)| e / unit);
        let mut solutions = [scaled.chain([0.0; 2]).collect(), vec![0.0; size + 2]];
        solutions[1][size + 1] = 1.0;
        solutions.iter_mut().for_each(|solution| self.lu.solve(solution));
        if !solutions[0].iter().all(|u| u.is_finite()) {
            return Err(Failure::Singular);
        }
        let length = maximum_norm(&solutions[0][..size]);
        for solution in &mut solutions {
            solution[..size].iter_mut().zip(self.units.iter().cycle()).for_each(|(u, s)| *u *= s);
        }
        Ok(Linearized { solutions, length, errors })
    }

    /// Moves ρ towards the value that suits the curve best, by one step of Gauss and Newton.
    fn fit_rotation(&mut self, curve: &mut Curve, value: f64) {
        let (n, states) = (curve.dimension(), curve.states(curve.nodes()));
        let [targets, ahead] = curve.sampled(curve.nodes(), curve.rotation);
        let ([images, ..], units) = (self.evaluate(&states, value), self.map.units(&states));
        let slopes: Vec<f64> = ahead.iter().zip(units.iter().cycle()).map(|(t, u)| t / u).collect();
        let error = |at: usize| self.map.space().difference(at % n, targets[at], images[at]);
        let errors: Vec<f64> = (0..states.len()).map(|at| error(at) / units[at % n]).collect();
        curve.rotation += dot(&errors, &slopes) / dot(&slopes, &slopes);
    }
}

impl Unfolding {
    /// Adds the gain's term at `state`, if there is one.
    fn add(&self, value: f64, state: &[f64], image: &mut [f64]) {
        let Self::Gain { centre, matrix } = self else { return };
        for (y, row) in image.iter_mut().zip(matrix.chunks(state.len())) {
            let terms = row.iter().zip(state).zip(centre).map(|((b, x), c)| b * (x - c));
            *y += value * terms.sum::<f64>();
        }
    }
}

/// The weight of the value at a node in the series at `shift` past the node `j` places later.
fn dirichlet(nodes: usize, j: usize, shift: f64) -> f64 {
    let t = j as f64 / nodes as f64 + shift;
    let t = PI * (t - t.round());
    if t == 0.0 { 1.0 } else { (nodes as f64 * t).sin() / (nodes as f64 * t.sin()) }
}

/// The curve at a point of a path, less its mean.
pub(super) fn deviation(at: &Sample) -> Vec<f64> {
    let (n, orbit) = (at.dimension, at.orbit());
    let mean = |i: usize| orbit[i..].iter().step_by(n).sum::<f64>() / at.period() as f64;
    let means: Vec<f64> = (0..n).map(mean).collect();
    orbit.iter().zip(means.iter().cycle()).map(|(x, mean)| x - mean).collect()
}

/// How much `values` differ from node to node, beside their size. It grows with their harmonics.
fn roughness(at: &Sample, values: &[f64]) -> f64 {
    let later = values.iter().cycle().skip(at.dimension);
    let differences: Vec<f64> = values.iter().zip(later).map(|(a, b)| b - a).collect();
    (at.dot(&differences, &differences) / at.dot(values, values)).sqrt()
}

#[derive(Clone, Default)]
pub(super) struct CircleData {
    /// The error between the nodes.
    pub residual: f64,
    /// The length of the last update, once there has been one.
    update: Option<f64>,
}

/// Nothing is located along a path of circles.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NoTest {}

impl TestFunction for NoTest {
    fn noise(self) -> f64 {
        match self {}
    }
}

impl path::Data for CircleData {
    type Test = NoTest;
    const CYCLIC: bool = false;
}

impl DefiningSystem for Invariance<'_> {
    type Data = CircleData;

    fn solve(
        &mut self,
        at: &mut Sample,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        self.attempts += 1;
        if self.attempts > MOST_ATTEMPTS {
            return Err(Failure::Diverged);
        }
        let (mut curve, value, size) = (self.curve(at), at.values()[0], at.orbit().len());
        if at.data.update.is_none() {
            self.fit_rotation(&mut curve, value);
        }
        let mut row: Vec<f64> =
            at.tangent.iter().zip(&at.weights).map(|(t, w)| t * w * w).collect();
        row.insert(size, 0.0);
        let reuse = at.data.update.is_some_and(|length| length < REUSE);
        let found = self.linearize(&curve, value, &row, reuse, budget)?;
        at.frame[0] = curve.rotation + found.solutions[0][size];
        at.data.update = Some(found.length);
        at.residual = maximum_norm(found.errors.iter().zip(&at.weights).map(|(e, w)| e * w));
        for (weighted, mut solution) in solutions.iter_mut().zip(found.solutions) {
            solution.remove(size);
            *weighted = solution.iter().zip(&at.weights).map(|(u, w)| u * w).collect();
        }
        Ok(())
    }

    fn describe(&mut self, at: &mut Sample, budget: &mut Budget) -> Result<(), Failure> {
        let curve = self.curve(at);
        at.data.residual = self.residual(&curve, at.values()[0], budget);
        Ok(())
    }

    /// `Resonance` stands for the fixed point through which a shrinking circle turns inside out.
    fn terminus(follower: &mut Follower<'_, Self>, a: &Sample, b: &Sample) -> Tail<Self> {
        let system = &mut follower.system;
        (system.attempts, system.needs_nodes) = (0, b.data.residual > system.tolerance);
        let (before, after) = (deviation(a), deviation(b));
        let usual = follower.window.longest_step(a).min(a.dot(&before, &before).sqrt());
        let change: Vec<f64> = after.iter().zip(&before).map(|(b, a)| b - a).collect();
        let is_caught = a.distance(&b.z) < CAUGHT * usual
            && roughness(a, &change) > RESONANT * roughness(a, &before);
        let end = if system.winding.iter().all(|w| *w == 0.0) && a.dot(&before, &after) <= 0.0 {
            End::Resonance
        } else if system.needs_nodes || is_caught {
            End::Stalled
        } else {
            return None;
        };
        Some((vec![], end))
    }

    fn tests(&self, _: &Path<CircleData>) -> Vec<NoTest> {
        vec![]
    }

    fn test(&self, test: NoTest, _: &Sample) -> f64 {
        match test {}
    }
}
