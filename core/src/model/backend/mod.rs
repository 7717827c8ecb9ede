//! The seam between a model and the analyses. Generated code and the tape interpreter both
//! implement [`Backend`], so each analysis is compiled once, for any model and dimension.

mod cost;
mod interpreted;

pub(crate) use cost::cost;
pub(crate) use interpreted::Interpreted;

use crate::kernel::Kernels;

/// The kernels of one model.
pub trait Backend: Send + Sync {
    /// The length of the `work` slice that the other methods take.
    fn workspace(&self) -> usize;

    /// Stores in `work` whatever depends on the parameters alone.
    fn prepare(&self, parameters: &[f64], work: &mut [f64]);

    /// The map.
    fn step(&self, work: &mut [f64], state: &[f64], next: &mut [f64]);

    /// The map and its Jacobian, by columns. On a kink the Jacobian is that of one side.
    fn linearize(&self, work: &mut [f64], state: &[f64], next: &mut [f64], jacobian: &mut [f64]);

    /// The vector kernels that advance a block of orbits.
    fn kernels(&self) -> &Kernels;
}

/// A model at given parameter values, for one thread to evaluate without allocating.
#[derive(Clone)]
pub(crate) struct Evaluator<'a> {
    backend: &'a dyn Backend,
    work: Vec<f64>,
}

impl<'a> Evaluator<'a> {
    pub fn new(backend: &'a dyn Backend, parameters: &[f64]) -> Self {
        let mut evaluator = Self { backend, work: vec![0.0; backend.workspace()] };
        evaluator.set_parameters(parameters);
        evaluator
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        self.backend.prepare(parameters, &mut self.work);
    }

    /// See [`Backend::step`].
    pub fn step(&mut self, state: &[f64], next: &mut [f64]) {
        self.backend.step(&mut self.work, state, next);
    }

    /// The first `length` states from `start`, one after another.
    pub fn orbit(&mut self, start: &[f64], length: usize) -> Vec<f64> {
        let (n, mut orbit) = (start.len(), start.repeat(length));
        for i in 1..length {
            let (earlier, later) = orbit.split_at_mut(i * n);
            self.step(&earlier[(i - 1) * n..], &mut later[..n]);
        }
        orbit
    }

    /// See [`Backend::linearize`].
    pub fn linearize(&mut self, state: &[f64], next: &mut [f64], jacobian: &mut [f64]) {
        self.backend.linearize(&mut self.work, state, next, jacobian);
    }
}
