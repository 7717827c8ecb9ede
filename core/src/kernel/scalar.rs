//! Functions of one state, in plain arithmetic: compiled by the macro, or interpreted.

use dmap_symbolic::{Tape, cost};

/// A tape as the macro prints it.
#[derive(Clone, Copy)]
pub struct Code {
    /// The length of the tape.
    pub operations: usize,
    /// Its [`cost`].
    pub cost: usize,
    /// How many values depend on the parameters alone.
    pub invariants: usize,
    /// From the parameters to those values.
    pub prepare: fn(&[f64], &mut [f64]),
    /// From those values and a state to the function and, unless its slice is empty, the Jacobian.
    pub run: Run,
}

type Run = fn(&[f64], &[f64], &mut [f64], &mut [f64]);

/// A function of the state and the parameters, and perhaps its Jacobian. Both kinds give the same
/// bits.
pub(crate) enum Scalar {
    Compiled(Code),
    Interpreted(Tape),
}

impl Scalar {
    /// The [`cost`] of the tape.
    pub fn cost(&self) -> usize {
        match self {
            Self::Compiled(code) => code.cost,
            Self::Interpreted(tape) => cost(tape),
        }
    }

    /// The length of the tape.
    pub fn operations(&self) -> usize {
        match self {
            Self::Compiled(code) => code.operations,
            Self::Interpreted(tape) => tape.ops().len(),
        }
    }
}

/// A function at given parameter values, for one thread to run without allocating.
#[derive(Clone)]
pub(crate) struct Prepared<'a> {
    function: &'a Scalar,
    work: Vec<f64>,
}

impl<'a> Prepared<'a> {
    pub fn new(function: &'a Scalar, parameters: &[f64]) -> Self {
        let size = match function {
            Scalar::Compiled(code) => code.invariants,
            Scalar::Interpreted(tape) => tape.ops().len(),
        };
        let mut prepared = Self { function, work: vec![0.0; size] };
        prepared.set_parameters(parameters);
        prepared
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        match self.function {
            Scalar::Compiled(code) => (code.prepare)(parameters, &mut self.work),
            Scalar::Interpreted(tape) => tape.prepare(parameters, &mut self.work),
        }
    }

    /// The function and, unless `jacobian` is empty, its Jacobian by columns.
    pub fn run(&mut self, state: &[f64], values: &mut [f64], jacobian: &mut [f64]) {
        match self.function {
            Scalar::Compiled(code) => (code.run)(&self.work, state, values, jacobian),
            Scalar::Interpreted(tape) if jacobian.is_empty() => {
                tape.run(state, &mut self.work, values);
            }
            Scalar::Interpreted(tape) => {
                tape.run_all(state, &mut self.work);
                for (output, slot) in values.iter_mut().chain(jacobian).zip(tape.outputs()) {
                    *output = self.work[slot.index()];
                }
            }
        }
    }
}
