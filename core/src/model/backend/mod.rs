//! The seam between a model and the analyses. A [`Backend`] holds what the macro generated, and
//! derives and interprets the rest, so each analysis is compiled once, for any model and dimension.
//!
//! The macro compiles as much as keeps a build quick. Its struct also carries the source text, which
//! is parsed again on first use, so series, intervals and formulas get the graph that the macro had.

mod evaluator;
mod tables;
mod taylor;

use std::convert::Infallible;
use std::sync::OnceLock;

pub(crate) use dmap_symbolic::cost;
use dmap_symbolic::{Definition, TooLarge};
pub(crate) use evaluator::Evaluator;
pub use tables::Tables;

use crate::System;
use crate::kernel::{Block, Code, Kernels, Scalar};

/// A function beside the map, which only some analyses need.
#[derive(Clone, Copy, PartialEq)]
enum Auxiliary {
    /// F − x and its Jacobian.
    Increment,
    /// ∂F/∂p for the parameter of this index.
    ParameterDerivative(usize),
}

/// The code of one model.
pub struct Backend {
    /// F and its Jacobian.
    pub(crate) map: Scalar,
    /// The vector kernels that advance a block of orbits.
    pub(crate) kernels: Kernels,
    /// The increment and then each ∂F/∂p, as far as they would not slow the user's build.
    compiled: &'static [Option<Code>],
    /// All of those, each made when first needed.
    auxiliary: OnceLock<Vec<OnceLock<Result<Scalar, TooLarge>>>>,
    tables: Option<fn(&[f64]) -> Tables>,
}

impl Backend {
    /// The back end of a generated model.
    pub const fn compiled(
        map: Code,
        compiled: &'static [Option<Code>],
        kernels: Kernels,
        tables: Option<fn(&[f64]) -> Tables>,
    ) -> Self {
        Self { map: Scalar::Compiled(map), kernels, compiled, auxiliary: OnceLock::new(), tables }
    }

    /// The back end of a model loaded at run time.
    pub(crate) fn interpreted(model: &Definition) -> Result<Self, TooLarge> {
        // The accurate form is the larger, and is no reason to refuse a model.
        let map = model.accurate().linearization().or_else(|_| model.linearization())?;
        let map = Scalar::Interpreted(map);
        let kernels = Kernels::new(&[], &[]);
        Ok(Self { map, kernels, compiled: &[], auxiliary: OnceLock::new(), tables: None })
    }

    /// The compiled Taylor tables at these parameter values, if the model has them.
    pub fn tables(&self, parameters: &[f64]) -> Option<Tables> {
        self.tables.map(|tables| tables(parameters))
    }

    fn auxiliary(&self, model: &Definition, which: Auxiliary) -> Result<&Scalar, TooLarge> {
        let (at, derive): (_, &dyn Fn() -> _) = match which {
            Auxiliary::Increment => (0, &|| model.accurate().increment_linearization()),
            Auxiliary::ParameterDerivative(p) => (1 + p, &move || model.parameter_derivative(p)),
        };
        let make = || match self.compiled.get(at) {
            Some(&Some(code)) => Ok(Scalar::Compiled(code)),
            _ => derive().map(Scalar::Interpreted),
        };
        let unmade = || (0..=model.parameters.len()).map(|_| OnceLock::new()).collect();
        self.auxiliary.get_or_init(unmade)[at].get_or_init(make).as_ref().map_err(|&cause| cause)
    }
}

impl System {
    /// The [`cost`] of the map and its Jacobian, which is the same whether they are compiled or not.
    pub(crate) fn linearization_cost(&self) -> usize {
        self.backend().map.cost()
    }
}

impl<'a> Block<'a> {
    /// An empty block whose orbits give so many `exponents`, at most the dimension.
    pub fn new(system: &'a System, exponents: usize) -> crate::Result<Self> {
        let (model, backend) = (system.definition(), system.backend());
        let kernel = |vectors| backend.kernels.get(model, vectors);
        Self::with_kernel(model, &backend.map, exponents, kernel)
    }

    /// A slower block whose states have the very bits of [`System::step`], until they underflow.
    pub fn scalar(system: &'a System, exponents: usize) -> Self {
        let none = |_| Ok::<_, Infallible>(None);
        let Ok(block) =
            Self::with_kernel(system.definition(), &system.backend().map, exponents, none);
        block
    }
}
