//! The curve that an orbit fills.
//!
//! The nearest returns on the two sides of a state give the rotation number ρ between neighbouring
//! fractions. State j then lies at the angle jρ, which orders the orbit round the curve, and local
//! interpolation gives K at any angle. No centre is needed, so any shape and dimension will do.

use super::curve::{Curve, FEWEST_NODES, finer};
use super::map::Dynamics;
use super::tolerance::{CURVE_LIKE, LEAST_SIZE};
use crate::numeric::Budget;

/// The points of each local interpolation.
const ORDER: usize = 10;
/// The longest series has at most this many nodes.
const MOST_NODES: usize = 1400;
/// The least cosine of the angle between the two returns.
const IN_LINE: f64 = 0.9;
/// An orbit that leaves a gap of this many turns has not filled its curve.
const WIDEST_GAP: f64 = 0.02;

pub(super) struct Fit {
    pub curve: Curve,
    pub residual: f64,
    /// The number of curves that the orbit visits in turn. `curve` is one of them.
    pub period: usize,
}

/// The shortest series whose residual is within `goal`, or else the best.
pub(super) fn fit(
    map: &mut Dynamics,
    orbit: &[f64],
    goal: f64,
    budget: &mut Budget,
) -> Option<Fit> {
    let n = map.dimension();
    budget.spend(60.0 * orbit.len() as f64);
    let (period, rotation) = returns(map, orbit)?;
    let orbit: Vec<f64> = orbit.chunks(n).step_by(period).flatten().copied().collect();
    let ordered = Ordered::new(map, &orbit, rotation)?;
    let (mut best, mut nodes, mut setbacks) = (None::<Fit>, FEWEST_NODES, 0);
    while nodes <= MOST_NODES.min(ordered.angles.len() / 4) && setbacks < 2 {
        let curve = ordered.curve(nodes);
        let residual = map.residual(&curve, budget, |evaluator, _, image| {
            for _ in 1..period {
                let state = image.to_vec();
                evaluator.step(&state, image);
            }
        });
        let least = best.as_ref().map_or(f64::INFINITY, |best| best.residual);
        setbacks = if residual < 0.8 * least { 0 } else { setbacks + 1 };
        if setbacks == 0 {
            best = Some(Fit { curve, residual, period });
        }
        if residual <= goal {
            break;
        }
        nodes = finer(nodes);
    }
    best.filter(|best| best.residual < CURVE_LIKE)
}

/// The inner product of the offsets of two states from the first of the `orbit`.
fn offsets<'a>(map: &'a Dynamics, orbit: &'a [f64]) -> impl Fn(usize, usize) -> f64 + 'a {
    let (n, units, space) = (map.dimension(), map.units(orbit), map.model.space());
    move |a, b| {
        let part = |j: usize, i: usize| space.difference(i, orbit[i], orbit[j * n + i]) / units[i];
        (0..n).map(|i| part(a, i) * part(b, i)).sum()
    }
}

/// The number of curves, and a first value of the rotation number on one.
fn returns(map: &Dynamics, orbit: &[f64]) -> Option<(usize, f64)> {
    if map.size(orbit) < LEAST_SIZE {
        return None;
    }
    let inner = offsets(map, orbit);
    let squares: Vec<f64> = (0..orbit.len() / map.dimension()).map(|j| inner(j, j)).collect();
    let nearer = |a: &usize, b: &usize| squares[*a].total_cmp(&squares[*b]);
    let ahead = (1..squares.len()).min_by(nearer)?;
    let behind = (1..squares.len()).filter(|&j| inner(j, ahead) < 0.0).min_by(nearer)?;
    let [a, b] = [ahead, behind].map(|j| squares[j].sqrt());
    if inner(ahead, behind) > -IN_LINE * a * b {
        return None;
    }
    let period = (1..=ahead).rfind(|&d| ahead.is_multiple_of(d) && behind.is_multiple_of(d))?;
    let (q1, q2) = (ahead / period, behind / period);
    let p1 = (0..q1).find(|p1| (p1 * q2 + 1).is_multiple_of(q1))?;
    let p2 = (p1 * q2 + 1) / q1;
    // The misses are in the ratio of q₁ρ − p₁ to p₂ − q₂ρ.
    Some((period, (p1 as f64 * b + p2 as f64 * a) / (q1 as f64 * b + q2 as f64 * a)))
}

/// An orbit, less its first state, in order round its curve.
struct Ordered {
    rotation: f64,
    /// Each angle with its step.
    angles: Vec<(f64, usize)>,
    /// A little more than the widest gap between angles.
    spacing: f64,
    winding: Vec<f64>,
    /// The periodic part of each state.
    values: Vec<f64>,
}

impl Ordered {
    fn new(map: &Dynamics, orbit: &[f64], rotation: f64) -> Option<Self> {
        let n = map.dimension();
        let angle = |j: f64| j.mul_add(rotation, -(j * rotation).floor());
        let mut angles: Vec<_> = (1..orbit.len() / n).map(|j| (angle(j as f64), j)).collect();
        angles.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let seam = 1.0 + angles.first()?.0 - angles.last()?.0;
        let gap = angles.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(seam, f64::max);
        if gap > WIDEST_GAP {
            return None;
        }
        let (winding, values) = (vec![0.0; n], Vec::with_capacity(orbit.len()));
        let mut ordered = Self { rotation, angles, spacing: 1.05 * gap, winding, values };
        let correction = ordered.correction(map, orbit);
        if !correction.is_finite() || correction.abs() * ordered.angles.len() as f64 > gap {
            return None;
        }
        ordered.rotation += correction;
        ordered.angles.iter_mut().for_each(|(angle, j)| *angle += *j as f64 * correction);
        ordered.unwind(map, orbit);
        Some(ordered)
    }

    /// The change of ρ after which the angle, interpolated along the curve, is 0 at the first state.
    fn correction(&self, map: &Dynamics, orbit: &[f64]) -> f64 {
        let (inner, near) = (offsets(map, orbit), self.around(0.0));
        let steps = near.map(|(at, _)| self.angles[at].1);
        let weights = lagrange(steps.map(|j| inner(j, steps[ORDER / 2 + 1])), 0.0);
        let angle: f64 = weights.iter().zip(near).map(|(w, (_, angle))| w * angle).sum();
        -angle / weights.iter().zip(steps).map(|(w, j)| w * j as f64).sum::<f64>()
    }

    /// Fills in the values, with each angle of the model made continuous and its winding removed.
    fn unwind(&mut self, map: &Dynamics, orbit: &[f64]) {
        let n = map.dimension();
        self.values.extend(self.angles.iter().flat_map(|(_, j)| &orbit[j * n..][..n]));
        for (i, circle) in (0..n).filter_map(|i| Some((i, map.space().circle(i)?))) {
            let mut last = self.values[i];
            for x in self.values[i..].iter_mut().step_by(n) {
                last = circle.nearest(*x, last);
                *x = last;
            }
            self.winding[i] = circle.length * circle.turns(last - self.values[i]);
            for (x, (angle, _)) in self.values[i..].iter_mut().step_by(n).zip(&self.angles) {
                *x -= self.winding[i] * angle;
            }
        }
    }

    /// Positions about `theta`, with their angles. They are spaced evenly, since the orbit of a
    /// nearly rational rotation comes in clusters.
    fn around(&self, theta: f64) -> [(usize, f64); ORDER] {
        std::array::from_fn(|k| {
            let wanted = theta + (k as f64 - (ORDER / 2) as f64) * self.spacing;
            let turns = wanted.floor();
            match self.angles.partition_point(|(angle, _)| *angle < wanted - turns) {
                at if at == self.angles.len() => (0, self.angles[0].0 + turns + 1.0),
                at => (at, self.angles[at].0 + turns),
            }
        })
    }

    fn curve(&self, nodes: usize) -> Curve {
        let n = self.winding.len();
        let mut values = vec![0.0; nodes * n];
        for (j, value) in values.chunks_mut(n).enumerate() {
            let theta = j as f64 / nodes as f64;
            let near = self.around(theta);
            for (weight, (at, _)) in lagrange(near.map(|node| node.1), theta).iter().zip(near) {
                value
                    .iter_mut()
                    .zip(&self.values[at * n..])
                    .for_each(|(sum, x)| *sum += weight * x);
            }
        }
        let curve = Curve::through(&values, &self.winding, self.rotation);
        let is_backward = match self.winding.iter().find(|w| **w != 0.0) {
            Some(w) => *w < 0.0,
            None => self.rotation > 0.5,
        };
        if is_backward { curve.reversed() } else { curve }
    }
}

/// The weights of the values at `nodes` in their interpolating polynomial at `x`.
fn lagrange(nodes: [f64; ORDER], x: f64) -> [f64; ORDER] {
    std::array::from_fn(|k| {
        let others = (0..ORDER).filter(|&l| l != k);
        others.map(|l| (x - nodes[l]) / (nodes[k] - nodes[l])).product()
    })
}
