//! A model at given parameter values.

use dmap_symbolic::Definition;

use super::{Auxiliary, Backend};
use crate::Result;
use crate::kernel::Prepared;

/// The functions of a [`Backend`], for one thread. Each allocates only at its first call.
#[derive(Clone)]
pub(crate) struct Evaluator<'a> {
    definition: &'a Definition,
    backend: &'a Backend,
    parameters: Vec<f64>,
    map: Prepared<'a>,
    /// Those that have been asked for.
    auxiliary: Vec<(Auxiliary, Prepared<'a>)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(definition: &'a Definition, backend: &'a Backend, parameters: &[f64]) -> Self {
        let map = Prepared::new(&backend.map, parameters);
        Self { definition, backend, parameters: parameters.to_vec(), map, auxiliary: Vec::new() }
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        self.parameters.copy_from_slice(parameters);
        self.map.set_parameters(parameters);
        self.auxiliary.iter_mut().for_each(|(_, function)| function.set_parameters(parameters));
    }

    /// The map.
    pub fn step(&mut self, state: &[f64], next: &mut [f64]) {
        self.map.run(state, next, &mut []);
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

    /// The map and its Jacobian, by columns. On a kink the Jacobian is that of one side.
    pub fn linearize(&mut self, state: &[f64], next: &mut [f64], jacobian: &mut [f64]) {
        self.map.run(state, next, jacobian);
    }

    /// F − x as [`Factored::increment`](dmap_symbolic::Factored::increment) arranges it and, unless
    /// `jacobian` is empty, its Jacobian by columns. The increment is NaN if it is too large to derive.
    pub fn linearize_increment(&mut self, state: &[f64], values: &mut [f64], jacobian: &mut [f64]) {
        self.run(Auxiliary::Increment, state, values, jacobian);
    }

    /// ∂F/∂p for each parameter whose index is in `free`, one after another. One that is too large
    /// to derive is NaN, and [`Evaluator::operations`] says so.
    pub fn parameter_derivatives(&mut self, state: &[f64], free: &[usize], out: &mut [f64]) {
        for (&index, out) in free.iter().zip(out.chunks_mut(state.len())) {
            self.run(Auxiliary::ParameterDerivative(index), state, out, &mut []);
        }
    }

    fn run(&mut self, which: Auxiliary, state: &[f64], values: &mut [f64], jacobian: &mut [f64]) {
        let at = self.auxiliary.iter().position(|entry| entry.0 == which).or_else(|| {
            let function = self.backend.auxiliary(self.definition, which).ok()?;
            self.auxiliary.push((which, Prepared::new(function, &self.parameters)));
            Some(self.auxiliary.len() - 1)
        });
        match at {
            Some(at) => self.auxiliary[at].1.run(state, values, jacobian),
            None => values.fill(f64::NAN),
        }
    }

    /// The operations in the map, its Jacobian and ∂F/∂p for the `free` parameters. The count is
    /// the same whether they are compiled or not, so that a budget is too.
    pub fn operations(&self, free: &[usize]) -> Result<usize> {
        free.iter().try_fold(self.backend.map.operations(), |sum, &index| {
            let which = Auxiliary::ParameterDerivative(index);
            Ok(sum + self.backend.auxiliary(self.definition, which)?.operations())
        })
    }
}
