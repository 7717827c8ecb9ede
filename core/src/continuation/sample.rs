//! A point of a branch or a curve, and the cubic arc between two of them.

use std::cell::OnceCell;
use std::rc::Rc;

use num_complex::Complex64;

use super::crossings::Test;
use crate::numeric::linear::maximum_norm;

/// A point z = (x₀, …, xₖ₋₁, free parameters) of a path, with what is known there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    /// The number of state variables.
    pub dimension: usize,
    /// The number of free parameters.
    pub free: usize,
    pub z: Vec<f64>,
    /// Of length 1 in the metric.
    pub tangent: Vec<f64>,
    /// The metric here: the reciprocal of each coordinate's scale.
    pub weights: Vec<f64>,
    /// The largest scale that the bending of the map allows each variable; empty until gauged.
    pub spans: Rc<[f64]>,
    pub multipliers: Vec<Complex64>,
    /// What a curve's condition carries from one point to the next.
    pub frame: Vec<f64>,
    /// Has the sign of the Jacobian bordered by the tangent, and vanishes where paths cross.
    pub orientation: f64,
    /// The largest scaled error in the equations.
    pub residual: f64,
    /// A curve's normal-form coefficient, once it has been asked for.
    pub coefficient: OnceCell<Option<f64>>,
    /// The test that vanishes here.
    pub event: Option<Test>,
    /// Whether it does so without changing sign.
    pub touches: bool,
}

impl Sample {
    /// A guess at another point, in this one's metric. `direction` may have any length.
    pub fn moved(&self, z: Vec<f64>, direction: Vec<f64>) -> Self {
        let (weights, frame) = (self.weights.clone(), self.frame.clone());
        let (dimension, free, spans) = (self.dimension, self.free, self.spans.clone());
        let mut moved = Self {
            dimension,
            free,
            z,
            tangent: direction,
            weights,
            spans,
            frame,
            ..Self::default()
        };
        moved.normalize();
        moved
    }

    /// The guess a distance `h` along the tangent.
    pub fn ahead(&self, h: f64) -> Self {
        let z = self.z.iter().zip(&self.tangent).map(|(z, t)| z + h * t).collect();
        self.moved(z, self.tangent.clone())
    }

    pub fn normalize(&mut self) {
        let factor = self.dot(&self.tangent, &self.tangent).sqrt().recip();
        self.tangent.iter_mut().for_each(|t| *t *= factor);
    }

    /// The same point, facing the other way.
    pub fn reversed(mut self) -> Self {
        self.tangent.iter_mut().for_each(|t| *t = -*t);
        self.orientation = -self.orientation;
        self
    }

    /// The cycle's states, one after another.
    pub fn orbit(&self) -> &[f64] {
        &self.z[..self.z.len() - self.free]
    }

    pub fn state(&self) -> &[f64] {
        &self.z[..self.dimension]
    }

    pub fn states(&self) -> Vec<Vec<f64>> {
        self.orbit().chunks(self.dimension).map(<[f64]>::to_vec).collect()
    }

    /// The free parameters.
    pub fn values(&self) -> &[f64] {
        &self.z[self.z.len() - self.free..]
    }

    pub fn period(&self) -> usize {
        self.orbit().len() / self.dimension
    }

    /// Each variable's size along the cycle, or its scale if that is larger.
    pub fn sizes(&self) -> Vec<f64> {
        let (n, root) = (self.dimension, (self.period() as f64).sqrt());
        (0..n).map(|i| size(self.orbit(), n, i).max(1.0 / (root * self.weights[i]))).collect()
    }

    /// Whether some scale is less than half of that in the metric `weights`.
    pub fn is_finer_than(&self, weights: &[f64]) -> bool {
        self.weights.iter().zip(weights).any(|(fine, coarse)| *fine > 2.0 * coarse)
    }

    /// The rounding error of the states, in the metric.
    pub fn grain(&self) -> f64 {
        f64::EPSILON * self.dot(self.orbit(), self.orbit()).sqrt()
    }

    /// Whether no multiplier is clearly outside the unit circle.
    pub fn may_be_stable(&self) -> bool {
        self.multipliers.iter().all(|m| m.norm_sqr() < 1.0 + 1e-6)
    }

    pub fn dot(&self, u: &[f64], v: &[f64]) -> f64 {
        u.iter().zip(v).zip(&self.weights).map(|((u, v), w)| (u * w) * (v * w)).sum()
    }

    /// ⟨z − self, direction⟩.
    pub fn offset(&self, z: &[f64], direction: &[f64]) -> f64 {
        let terms = z.iter().zip(&self.z).zip(direction).zip(&self.weights);
        terms.map(|(((z, here), d), w)| ((z - here) * w) * (d * w)).sum()
    }

    pub fn distance(&self, z: &[f64]) -> f64 {
        let terms = z.iter().zip(&self.z).zip(&self.weights);
        terms.map(|((z, here), w)| ((z - here) * w).powi(2)).sum::<f64>().sqrt()
    }

    /// z with the cycle started `steps` later.
    pub fn shifted(&self, steps: usize) -> Vec<f64> {
        let mut z = self.z.clone();
        z[..self.orbit().len()].rotate_left(steps * self.dimension);
        z
    }

    /// Each point of the cycle less the one half a period later.
    pub fn split(&self) -> Vec<f64> {
        self.z.iter().zip(self.shifted(self.period() / 2)).map(|(x, later)| x - later).collect()
    }

    /// Each way of starting `other`'s cycle that puts its first state within `reach` of this one's.
    pub fn alignments(&self, other: &Self, reach: f64) -> impl Iterator<Item = Vec<f64>> {
        let comparable = self.z.len() == other.z.len();
        let states = other.orbit().chunks(self.dimension).enumerate();
        let close = states.filter(move |(_, state)| comparable && self.distance(state) <= reach);
        close.map(|(steps, _)| other.shifted(steps))
    }

    /// Whether `other` is the same cycle at the same parameters, to within `reach`.
    pub fn coincides(&self, other: &Self, reach: f64) -> bool {
        self.alignments(other, reach).any(|z| self.distance(&z) <= reach)
    }

    /// The same point with the coordinates below `size` in the metric at zero.
    pub fn rounded_to_zero(&self, size: f64) -> Self {
        let z = self
            .z
            .iter()
            .zip(&self.weights)
            .map(|(x, w)| if (x * w).abs() < size { 0.0 } else { *x });
        self.moved(z.collect(), self.tangent.clone())
    }

    /// Whether the cycle is a shorter one repeated.
    pub fn repeats(&self) -> bool {
        const APART: f64 = 1e-8;
        let k = self.period();
        (1..k).any(|d| k.is_multiple_of(d) && self.distance(&self.shifted(d)) < APART)
    }
}

/// The largest size of variable `i` along a cycle.
pub(super) fn size(orbit: &[f64], n: usize, i: usize) -> f64 {
    maximum_norm(orbit[i..].iter().step_by(n))
}

/// Hermite's cubic from `a` at t = 0 to `b` at t = 1, where t measures distance along the chord.
/// It is within O(h⁴) of the path, and stays smooth where another path crosses.
pub(crate) struct Arc<'a> {
    pub a: &'a Sample,
    pub b: &'a Sample,
    chord: Vec<f64>,
    square: f64,
    /// |dz/dt| at each end.
    speeds: [f64; 2],
}

impl<'a> Arc<'a> {
    pub fn new(a: &'a Sample, b: &'a Sample) -> Self {
        let chord: Vec<f64> = b.z.iter().zip(&a.z).map(|(b, a)| b - a).collect();
        let square = a.dot(&chord, &chord);
        let speeds = [a, b].map(|end| square / a.dot(&chord, &end.tangent));
        Self { a, b, chord, square, speeds }
    }

    /// The t at which the arc is level with `z`.
    pub fn position(&self, z: &[f64]) -> f64 {
        self.a.offset(z, &self.chord) / self.square
    }

    /// The guess at `t`.
    pub fn at(&self, t: f64) -> Sample {
        let (z, direction) = (0..self.chord.len()).map(|i| self.coordinate(i, t)).unzip();
        self.a.moved(z, direction)
    }

    /// The guess at `t`, to be corrected without changing its [`Arc::position`].
    pub fn across(&self, t: f64) -> Sample {
        self.a.moved(self.at(t).z, self.chord.clone())
    }

    /// zᵢ and dzᵢ/dt.
    pub fn coordinate(&self, i: usize, t: f64) -> (f64, f64) {
        let chord = self.chord[i];
        let [start, end] = [self.a.tangent[i] * self.speeds[0], self.b.tangent[i] * self.speeds[1]];
        let (second, third) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
        (
            self.a.z[i] + t * (start + t * (second + t * third)),
            start + t * (2.0 * second + 3.0 * t * third),
        )
    }
}
