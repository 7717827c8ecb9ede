//! The seam between a model and the analyses. A [`Backend`] holds what the macro generated, and
//! derives and interprets the rest, so each analysis is compiled once, for any model and dimension.

mod evaluator;
mod tables;
mod taylor;

use std::sync::OnceLock;

pub(crate) use dmap_symbolic::cost;
use dmap_symbolic::{Definition, Tape, TooLarge};
pub(crate) use evaluator::Evaluator;
pub use tables::Tables;

use crate::System;
use crate::kernel::{Block, Code, Kernels, Routine};

/// A routine that is made when first needed.
type Lazy = OnceLock<Result<Routine, TooLarge>>;

/// The code of one model.
pub struct Backend {
    /// F and its Jacobian.
    map: Routine,
    /// F − x and its Jacobian.
    increment: Lazy,
    /// ∂F/∂p for each parameter.
    parameter_derivatives: OnceLock<Vec<Lazy>>,
    kernels: Kernels,
    compiled: Optional,
}

/// What the macro compiles unless it would slow the user's build.
struct Optional {
    increment: Option<Code>,
    parameter_derivatives: &'static [Code],
    tables: Option<fn(&[f64]) -> Tables>,
}

impl Backend {
    /// The back end of a generated model. It has a derivative for every parameter, or for none.
    pub const fn compiled(
        map: Code,
        increment: Option<Code>,
        parameter_derivatives: &'static [Code],
        kernels: Kernels,
        tables: Option<fn(&[f64]) -> Tables>,
    ) -> Self {
        let compiled = Optional { increment, parameter_derivatives, tables };
        Self::new(Routine::Compiled(map), kernels, compiled)
    }

    /// The back end of a model loaded at run time.
    pub(crate) fn interpreted(definition: &Definition) -> Result<Self, TooLarge> {
        let map = Routine::Interpreted(definition.linearization()?);
        let compiled = Optional { increment: None, parameter_derivatives: &[], tables: None };
        Ok(Self::new(map, Kernels::new(&[], &[]), compiled))
    }

    const fn new(map: Routine, kernels: Kernels, compiled: Optional) -> Self {
        Self {
            map,
            increment: OnceLock::new(),
            parameter_derivatives: OnceLock::new(),
            kernels,
            compiled,
        }
    }

    /// The compiled Taylor tables at these parameter values, if the model has them.
    pub fn tables(&self, parameters: &[f64]) -> Option<Tables> {
        self.compiled.tables.map(|tables| tables(parameters))
    }

    /// The vector kernels that advance a block of orbits.
    pub(crate) fn kernels(&self) -> &Kernels {
        &self.kernels
    }

    pub(crate) fn map(&self) -> &Routine {
        &self.map
    }

    fn increment(&self, model: &Definition) -> Result<&Routine, TooLarge> {
        made(&self.increment, self.compiled.increment, || model.increment_linearization())
    }

    fn parameter_derivative(&self, model: &Definition, index: usize) -> Result<&Routine, TooLarge> {
        let unmade = || model.parameters.iter().map(|_| Lazy::new()).collect();
        let code = self.compiled.parameter_derivatives.get(index).copied();
        let routine = &self.parameter_derivatives.get_or_init(unmade)[index];
        made(routine, code, || model.parameter_derivative(index))
    }
}

fn made(
    routine: &Lazy,
    code: Option<Code>,
    derive: impl FnOnce() -> Result<Tape, TooLarge>,
) -> Result<&Routine, TooLarge> {
    let make = || match code {
        Some(code) => Ok(Routine::Compiled(code)),
        None => derive().map(Routine::Interpreted),
    };
    routine.get_or_init(make).as_ref().map_err(|&cause| cause)
}

impl System {
    /// The [`cost`] of the map and its Jacobian, which is the same whether they are compiled or not.
    pub(crate) fn linearization_cost(&self) -> usize {
        self.backend().map().cost()
    }
}

impl<'a> Block<'a> {
    /// An empty block whose orbits carry `vectors` tangent vectors, at most the dimension.
    pub fn new(system: &'a System, vectors: usize) -> crate::Result<Self> {
        let (model, backend) = (system.definition(), system.backend());
        let kernel = backend.kernels().get(model, vectors > 0)?;
        Ok(Self::with_kernel(model, backend.map(), vectors, kernel))
    }

    /// A slower block whose states have the very bits of [`System::step`].
    pub fn scalar(system: &'a System, vectors: usize) -> Self {
        Self::with_kernel(system.definition(), system.backend().map(), vectors, None)
    }
}
