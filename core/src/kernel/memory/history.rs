//! One orbit with memory: its present, and its past as decaying sums.
//!
//! With g = F − x, the next state is x(0) + g(x(n)) + Σ w(k) g(x(n − k)) over k ≥ 1. A tangent
//! vector obeys the same equation with DF in place of F, so each of its components is one more
//! sequence like a state variable.

use super::past::{self, HEAD, Nearest};
use super::quadrature::{BLOCK, Chunk, Quadrature};
use crate::kernel::lanes::Lanes;
use crate::kernel::{Escape, Prepared};
use crate::numeric::linear::{dot, generic};

#[derive(Clone)]
pub struct History<'a> {
    map: Prepared<'a>,
    /// The state, and then each tangent vector.
    pub present: Vec<f64>,
    /// Their images under the map without memory.
    pub images: Vec<f64>,
    /// By variable. Order 1 has no memory, and takes the image as it is, with all its digits.
    orders: Vec<f64>,
    nearest: Vec<Nearest>,
    weights: Vec<Chunk>,
    /// By sequence, as [`past`] lays them out.
    pasts: Vec<Chunk>,
    /// The logarithm of what each tangent vector has been divided by.
    pub growth: Vec<f64>,
    pub escape: Option<Escape>,
    /// Room to work in.
    jacobian: Vec<f64>,
    terms: Vec<Chunk>,
}

impl<'a> History<'a> {
    pub fn new(map: Prepared<'a>, n: usize, vectors: usize, rule: &Quadrature) -> Self {
        let (sequences, chunks) = (n * (1 + vectors), rule.losses.len());
        Self {
            map,
            present: vec![0.0; sequences],
            images: vec![0.0; sequences],
            orders: vec![f64::NAN; n],
            weights: vec![Chunk::default(); n * chunks],
            nearest: vec![Nearest::default(); n],
            pasts: vec![Chunk::default(); sequences * (HEAD + chunks)],
            growth: vec![0.0; vectors],
            escape: None,
            jacobian: vec![0.0; n * n],
            terms: vec![Chunk::default(); chunks],
        }
    }

    pub fn state(&self) -> &[f64] {
        &self.present[..self.orders.len()]
    }

    pub fn begin(&mut self, parameters: &[f64], orders: &[f64], start: &[f64], rule: &Quadrature) {
        self.map.set_parameters(parameters);
        let weights = self.weights.chunks_exact_mut(rule.losses.len());
        for (i, (&order, weights)) in orders.iter().zip(weights).enumerate() {
            if std::mem::replace(&mut self.orders[i], order) != order && order < 1.0 {
                self.nearest[i] = past::nearest(order);
                rule.weights(order, weights);
            }
        }
        self.present[..start.len()].copy_from_slice(start);
        (0..self.growth.len()).for_each(|vector| self.seed(vector));
        let pasts = self.pasts.chunks_exact_mut(HEAD + rule.losses.len());
        pasts.zip(&self.present).for_each(|(past, &start)| past::begin(past, start));
        self.orthonormalize();
        self.growth.fill(0.0);
        let is_lost = !start.iter().all(|x| x.is_finite());
        self.escape = is_lost.then(|| Escape { step: 0, from: start.to_vec(), to: start.to_vec() });
    }

    fn seed(&mut self, vector: usize) {
        let n = self.orders.len();
        for (i, x) in self.present[(1 + vector) * n..][..n].iter_mut().enumerate() {
            *x = generic(i + vector * n) + if i == vector { n as f64 } else { 0.0 };
        }
    }

    /// Takes the images in plain arithmetic. If the state has none, the orbit is lost at `step`.
    #[inline(never)]
    pub fn map_carefully(&mut self, step: u64) {
        let n = self.orders.len();
        let ((state, vectors), (next, images)) =
            (self.present.split_at(n), self.images.split_at_mut(n));
        self.map.run(state, next, &mut self.jacobian);
        for (vector, image) in vectors.chunks_exact(n).zip(images.chunks_exact_mut(n)) {
            image.fill(0.0);
            for (column, weight) in self.jacobian.chunks_exact(n).zip(vector) {
                image.iter_mut().zip(column).for_each(|(sum, x)| *sum += weight * x);
            }
        }
        if !next.iter().all(|x| x.is_finite()) {
            self.escape = Some(Escape { step, from: state.to_vec(), to: next.to_vec() });
        }
    }

    /// Goes from the images to the next step, which is step `phase` of its block.
    #[inline(always)]
    pub fn remember<L: Lanes>(&mut self, rule: &Quadrature, phase: usize) {
        let (n, chunks, mut variable) = (self.orders.len(), rule.losses.len(), 0);
        for (at, present) in self.present.iter_mut().enumerate() {
            *present = if self.orders[variable] == 1.0 {
                self.images[at]
            } else {
                let past = &mut self.pasts[at * (HEAD + chunks)..][..HEAD + chunks];
                let next = past::step::<L>(
                    past,
                    &self.nearest[variable],
                    phase,
                    self.images[at] - *present,
                );
                if phase == BLOCK - 1 {
                    let weights = &self.weights[variable * chunks..][..chunks];
                    past::end_block::<L>(past, weights, rule, &mut self.terms);
                }
                next
            };
            variable = if variable + 1 == n { 0 } else { variable + 1 };
        }
    }

    /// Gram-Schmidt on the present tangent vectors. Their pasts are combined in the same way, so
    /// that each remains a solution.
    #[inline(always)]
    pub fn orthonormalize(&mut self) {
        let n = self.orders.len();
        let block = self.weights.len() + n * HEAD;
        for j in 1..=self.growth.len() {
            for i in 1..j {
                let share = dot(&self.present[j * n..][..n], &self.present[i * n..][..n]);
                let (earlier, later) = self.present.split_at_mut(j * n);
                subtract(&mut later[..n], &earlier[i * n..], share);
                let (earlier, later) = self.pasts.split_at_mut(j * block);
                for (sums, other) in later[..block].iter_mut().zip(&earlier[i * block..]) {
                    subtract(&mut sums.0, &other.0, share);
                }
            }
            let length = self.present[j * n..][..n].iter().fold(0.0, |sum: f64, x| sum.hypot(*x));
            if length >= f64::MIN_POSITIVE || length.is_nan() {
                let factor = length.recip();
                self.growth[j - 1] += length.ln();
                scale(&mut self.present[j * n..][..n], factor);
                for sums in &mut self.pasts[j * block..][..block] {
                    scale(&mut sums.0, factor);
                }
            } else if self.orders.iter().all(|&order| order == 1.0) {
                // With memory a vector that vanishes comes back.
                self.growth[j - 1] = f64::NEG_INFINITY;
                self.seed(j - 1);
            }
        }
    }
}

#[inline(always)]
fn subtract(values: &mut [f64], other: &[f64], share: f64) {
    for (x, y) in values.iter_mut().zip(other) {
        *x -= share * y;
    }
}

/// What becomes subnormal becomes zero: some processors are a hundred times slower on it.
#[inline(always)]
fn scale(values: &mut [f64], factor: f64) {
    for x in values {
        let scaled = *x * factor;
        *x = if scaled.abs() < f64::MIN_POSITIVE { 0.0 } else { scaled };
    }
}
