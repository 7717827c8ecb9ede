//! What the analyses share about maps with Caputo memory: the orders, the region of stability and
//! the limits of orbits. `docs/memory.md` has the definitions.

mod limit;
mod region;
pub(crate) mod tolerance;

use dmap_symbolic::Tape;
pub(crate) use limit::{is_repelling, limit_cycle};
pub(crate) use region::Region;

use crate::kernel::MemoryBlock;
use crate::{Error, Result, System};

/// The orders of a model as functions of its parameters.
pub(crate) struct Orders<'a> {
    system: &'a System,
    tape: Tape,
}

impl<'a> Orders<'a> {
    pub fn new(system: &'a System) -> Self {
        let model = system.definition();
        Self { system, tape: Tape::new(&model.graph, model.memory.as_deref().unwrap_or_default()) }
    }

    /// One for each variable.
    pub fn at(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let orders = self.tape.eval(&[], parameters);
        match orders.iter().position(|&order| !(order > 0.0 && order <= 1.0)) {
            None => Ok(orders),
            Some(i) => Err(Error::input(format!(
                "the order of the memory must be above 0 and at most 1, but that of `{}` would be {}",
                self.system.state_names()[i],
                orders[i]
            ))),
        }
    }
}

impl System {
    /// The order of each variable's memory at the set parameters; empty without `memory`.
    ///
    /// ```
    /// let model = "params nu = 0.8; x' = 1 - 0.2*x^2 + y; y' = 0.3*x; memory caputo(nu)";
    /// assert_eq!(dmap::System::parse(model)?.memory_orders()?, [0.8, 0.8]);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn memory_orders(&self) -> Result<Vec<f64>> {
        Orders::new(self).at(&self.values()?)
    }

    /// An empty block of `lanes` orbits with `vectors` tangent vectors, for up to `horizon` steps.
    pub(crate) fn memory_block(
        &self,
        [lanes, vectors, horizon]: [usize; 3],
    ) -> Result<MemoryBlock<'_>> {
        let (model, backend) = (self.definition(), self.backend());
        let kernel = backend.kernels.get(model, 1)?;
        Ok(MemoryBlock::new(model, &backend.map, kernel, [lanes, vectors, horizon]))
    }

    /// Refuses to seek cycles of a model with memory.
    pub(crate) fn check_period_with_memory(&self, period: usize) -> Result<()> {
        if period <= 1 {
            return Ok(());
        }
        Err(Error::input(format!(
            "a model with `memory` has no cycles of period {period}: its orbits only approach such \
             a cycle, which an orbit then gives as its limit"
        )))
    }
}
