//! A stretch of an orbit in plain arithmetic, and its derivatives.

use num_complex::Complex64;

use super::States;
use crate::model::backend::Evaluator;
use crate::numeric::linear::multipliers;

/// The most numbers in the states of a cycle, and in its Jacobians. An orbit on a curve returns ever
/// closer after ever more steps, so without a limit memory would grow with the run.
const STATE_NUMBERS: usize = 1_000_000;
const JACOBIAN_NUMBERS: usize = 8_000_000;

/// The states of so many steps, and the image of the last.
pub(super) struct Segment {
    pub states: States,
    pub image: Vec<f64>,
}

impl Segment {
    /// Whether a cycle of this `period` in `n` variables may be held.
    pub fn fits(period: usize, n: usize) -> bool {
        period.saturating_mul(n) <= STATE_NUMBERS
    }

    pub fn new(map: &mut Evaluator, start: &[f64], steps: usize) -> Self {
        let (mut states, mut image) = (States::with_capacity(start.len(), steps), start.to_vec());
        for step in 0..steps {
            states.push(image.iter().copied());
            map.step(&states[step], &mut image);
        }
        Self { states, image }
    }

    pub fn period(&self) -> usize {
        self.states.len()
    }

    /// The multiplications in the product of its Jacobians.
    pub fn work(&self) -> usize {
        self.period().saturating_mul(self.image.len().pow(3))
    }

    /// The product of the Jacobians, by columns.
    pub fn monodromy(&self, map: &mut Evaluator) -> Option<Vec<f64>> {
        let (n, jacobians) = (self.image.len(), self.jacobians(map, self.period())?);
        let (first, later) = jacobians.split_at(n * n);
        let (mut product, mut image) = (first.to_vec(), vec![0.0; n]);
        for jacobian in later.chunks_exact(n * n) {
            for vector in product.chunks_exact_mut(n) {
                image.fill(0.0);
                for (column, weight) in jacobian.chunks_exact(n).zip(&*vector) {
                    image.iter_mut().zip(column).for_each(|(sum, x)| *sum += weight * x);
                }
                vector.copy_from_slice(&image);
            }
        }
        Some(product)
    }

    /// The largest modulus of a multiplier over the first `period` steps.
    pub fn radius(&self, map: &mut Evaluator, period: usize) -> Option<f64> {
        Some(self.multipliers(map, period)?[0].norm())
    }

    pub fn multipliers(&self, map: &mut Evaluator, period: usize) -> Option<Vec<Complex64>> {
        multipliers(self.image.len(), &self.jacobians(map, period)?)
    }

    /// Those of the first `steps` states, unless they are too many to hold.
    pub fn jacobians(&self, map: &mut Evaluator, steps: usize) -> Option<Vec<f64>> {
        let n = Some(self.image.len()).filter(|n| steps * n * n <= JACOBIAN_NUMBERS)?;
        let (mut jacobians, mut image) = (vec![0.0; steps * n * n], vec![0.0; n]);
        for (state, jacobian) in self.states.iter().zip(jacobians.chunks_exact_mut(n * n)) {
            map.linearize(state, &mut image, jacobian);
        }
        Some(jacobians)
    }
}
