//! A point of a path, and its metric.

use std::sync::Arc;

use super::Data;
use crate::numeric::linear::maximum_norm;

/// A point z = (x₀, …, xₖ₋₁, free parameters) of a path, with what is known there.
#[derive(Clone)]
pub(crate) struct Sample<D: Data> {
    /// The number of state variables.
    pub dimension: usize,
    /// The number of free parameters.
    pub free: usize,
    pub z: Vec<f64>,
    /// Of length 1 in the metric.
    pub tangent: Vec<f64>,
    /// The metric here: the reciprocal of each coordinate's scale.
    pub weights: Vec<f64>,
    /// The largest scale that the defining system allows each variable; empty until it adapts.
    pub spans: Arc<[f64]>,
    /// Each variable that is an angle, with the length of its circle. Along a path it is not wrapped.
    pub circles: Arc<[(usize, f64)]>,
    /// What the defining system carries from one point to the next, such as its borders.
    pub frame: Vec<f64>,
    /// Has the sign of the Jacobian bordered by the tangent, and vanishes where paths cross.
    pub orientation: f64,
    /// The largest scaled error in the equations.
    pub residual: f64,
    /// The test that vanishes here.
    pub event: Option<D::Test>,
    /// Whether it does so without changing sign.
    pub touches: bool,
    pub data: D,
}

impl<D: Data> Sample<D> {
    /// A guess at `z` that has no metric and no tangent yet.
    pub fn new(dimension: usize, free: usize, z: Vec<f64>) -> Self {
        let (tangent, weights, spans, circles, frame, orientation, residual, event, touches, data) =
            Default::default();
        Self {
            dimension,
            free,
            z,
            tangent,
            weights,
            spans,
            circles,
            frame,
            orientation,
            residual,
            event,
            touches,
            data,
        }
    }

    /// A guess at another point, in this one's metric. `tangent` may have any length.
    pub fn moved(&self, z: Vec<f64>, tangent: Vec<f64>) -> Self {
        let (weights, frame, spans) =
            (self.weights.clone(), self.frame.clone(), self.spans.clone());
        let mut moved = Self {
            tangent,
            weights,
            spans,
            circles: self.circles.clone(),
            frame,
            ..Self::new(self.dimension, self.free, z)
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

    /// The states, one after another.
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

    /// The number of states.
    pub fn period(&self) -> usize {
        self.orbit().len() / self.dimension
    }

    /// Whether some scale is less than half of that in the metric `weights`.
    pub fn is_finer_than(&self, weights: &[f64]) -> bool {
        self.weights.iter().zip(weights).any(|(fine, coarse)| *fine > 2.0 * coarse)
    }

    /// The rounding error of the states, in the metric.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * self.dot(self.orbit(), self.orbit()).sqrt()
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

    /// z with the states listed from `steps` later.
    pub fn shifted(&self, steps: usize) -> Vec<f64> {
        let mut z = self.z.clone();
        z[..self.orbit().len()].rotate_left(steps * self.dimension);
        self.lifted(z)
    }

    /// `z`, or its first states, with each angle turned to the value nearest this point's.
    fn lifted(&self, mut z: Vec<f64>) -> Vec<f64> {
        for &(i, length) in self.circles.iter() {
            for (x, here) in z.iter_mut().zip(self.orbit()).skip(i).step_by(self.dimension) {
                *x = crate::numeric::nearest(*x, *here, length);
            }
        }
        z
    }

    /// Each way of listing `other`'s states that puts the first within `reach` of this one's.
    pub fn alignments(&self, other: &Self, reach: f64) -> impl Iterator<Item = Vec<f64>> {
        let comparable = self.z.len() == other.z.len();
        let starts = if D::CYCLIC { other.period() } else { 1 };
        let states = other.orbit().chunks(self.dimension).take(starts).enumerate();
        let gap = move |state: &[f64]| match self.circles.is_empty() {
            true => self.distance(state),
            false => self.distance(&self.lifted(state.to_vec())),
        };
        let close = states.filter(move |(_, state)| comparable && gap(state) <= reach);
        close.map(|(steps, _)| self.lifted(other.shifted(steps)))
    }

    /// Whether `other` is the same solution at the same parameters, to within `reach`.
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

    /// The same for the states alone, with the data kept.
    pub fn states_rounded_to_zero(&self, size: f64) -> Self {
        Self { z: [self.rounded_to_zero(size).orbit(), self.values()].concat(), ..self.clone() }
    }

    /// The largest size of variable `i` among the states; for an angle, the radius of its circle.
    pub fn size(&self, i: usize) -> f64 {
        if let Some((_, length)) = self.circles.iter().find(|circle| circle.0 == i) {
            return length / std::f64::consts::TAU;
        }
        maximum_norm(self.orbit()[i..].iter().step_by(self.dimension))
    }
}
