//! The back end of a model loaded at run time.

use dmap_symbolic::{Definition, Tape, TooLarge};

use super::Backend;
use crate::kernel::Kernels;

pub(crate) struct Interpreted {
    /// The map, then its Jacobian.
    tape: Tape,
    kernels: Box<Kernels>,
}

impl Interpreted {
    pub fn new(definition: &Definition) -> Result<Self, TooLarge> {
        let mut definition = definition.clone();
        let jacobian = definition.jacobian()?;
        let tape = Tape::new(&definition.graph, &[definition.next, jacobian].concat());
        Ok(Self { tape, kernels: Box::new(Kernels::new(&[], &[])) })
    }
}

impl Backend for Interpreted {
    fn workspace(&self) -> usize {
        self.tape.ops().len()
    }

    fn prepare(&self, parameters: &[f64], work: &mut [f64]) {
        self.tape.prepare(parameters, work);
    }

    fn step(&self, work: &mut [f64], state: &[f64], next: &mut [f64]) {
        self.tape.run(state, work, next);
    }

    fn linearize(&self, work: &mut [f64], state: &[f64], next: &mut [f64], jacobian: &mut [f64]) {
        self.tape.run_all(state, work);
        for (output, slot) in next.iter_mut().chain(jacobian).zip(self.tape.outputs()) {
            *output = work[slot.index()];
        }
    }

    fn kernels(&self) -> &Kernels {
        &self.kernels
    }
}
