//! A stretch of an orbit in plain arithmetic, and its derivatives.

use num_complex::Complex64;

use super::States;
use crate::model::backend::Evaluator;
use crate::numeric::linear::multipliers;

/// The states of so many steps, and the image of the last.
pub(super) struct Segment {
    pub states: States,
    pub image: Vec<f64>,
}

impl Segment {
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
    pub fn monodromy(&self, map: &mut Evaluator) -> Vec<f64> {
        let (n, jacobians) = (self.image.len(), self.jacobians(map, self.period()));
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
        product
    }

    /// The largest modulus of a multiplier over the first `period` steps.
    pub fn radius(&self, map: &mut Evaluator, period: usize) -> Option<f64> {
        Some(self.multipliers(map, period)?[0].norm())
    }

    pub fn multipliers(&self, map: &mut Evaluator, period: usize) -> Option<Vec<Complex64>> {
        multipliers(self.image.len(), &self.jacobians(map, period))
    }

    fn jacobians(&self, map: &mut Evaluator, steps: usize) -> Vec<f64> {
        let n = self.image.len();
        let (mut jacobians, mut image) = (vec![0.0; steps * n * n], vec![0.0; n]);
        for (state, jacobian) in self.states.iter().zip(jacobians.chunks_exact_mut(n * n)) {
            map.linearize(state, &mut image, jacobian);
        }
        jacobians
    }
}
