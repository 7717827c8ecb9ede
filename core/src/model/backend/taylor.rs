//! Taylor coefficients: from the compiled tables where they give them, and otherwise derived.

use dmap_symbolic::formula::{Coefficient, PLANAR_MONOMIALS};
use dmap_symbolic::limits::DERIVATIVE_ORDER;
use dmap_symbolic::planar::Table;
use dmap_symbolic::{Graph, Id, Tape};

use super::Tables;
use crate::{Error, Result, System};

impl System {
    /// The compiled tables, if the model has them and every parameter has a value.
    pub(crate) fn tables(&self) -> Option<Tables> {
        self.backend().tables(&self.values().ok()?)
    }

    /// Each component's Taylor coefficient at a multi-index.
    pub(crate) fn taylor(&self, state: &[f64], exponents: &[usize]) -> Result<Vec<f64>> {
        if exponents.iter().fold(0, |sum: usize, &n| sum.saturating_add(n)) > DERIVATIVE_ORDER {
            return Err(Error::input(format!("the order may be at most {DERIVATIVE_ORDER}")));
        }
        if exponents.iter().all(|&power| power == 0) {
            return self.step(state);
        }
        if let Some(found) = self.tables().and_then(|t| t.coefficients(state, exponents)) {
            return Ok(found);
        }
        let model = self.definition();
        let mut graph = model.graph.clone();
        let powers = exponents.iter().enumerate();
        let variables = Vec::from_iter(powers.flat_map(|(i, &power)| vec![graph.state(i); power]));
        let nodes = graph.taylor_coefficients(&model.next, &variables)?;
        self.derivatives_at(&graph, &nodes, state)
    }

    /// The compiled value of an entry of σ, ζ or κ, if there is a finite one.
    pub(crate) fn compiled_entry(&self, state: &[f64], entry: &Coefficient) -> Option<f64> {
        let (tables, Coefficient { component, monomial, rates, .. }) = (self.tables()?, entry);
        let Some(&wrt) = rates.first() else {
            return Some(tables.sigma(state, monomial)?[*component]);
        };
        let wrt = self.definition().constant_name(wrt)?;
        let (_, table) = tables.table(state.try_into().ok()?, Some(wrt))?;
        let column = [&[][..]].iter().chain(&PLANAR_MONOMIALS).position(|m| m == monomial)?;
        let row =
            if rates.len() == 1 { &table.zeta[*component][..] } else { &table.kappa[*component] };
        row.get(column).copied()
    }

    /// The image of `state` and the planar table there.
    pub(crate) fn planar_table(
        &self,
        state: [f64; 2],
        wrt: Option<&str>,
    ) -> Result<([f64; 2], Table<f64>)> {
        let n = self.dimension();
        if n != 2 {
            return Err(Error::input(format!("these formulas need two state variables, not {n}")));
        }
        let (system, varied) = self.with_optional_variable(wrt)?;
        let mut graph = system.definition().graph.clone();
        let variable = varied.map(|index| graph.parameter(index));
        let table = Table::new(&mut graph, &system.definition().next, variable)?;
        let (image, entries) =
            (self.step(&state)?, system.derivatives_at(&graph, &table.flattened(), &state)?);
        Ok(([image[0], image[1]], Table::from_fn(|at| entries[at])))
    }

    /// The values of derivatives of the map, or the reason why they have none.
    fn derivatives_at(&self, graph: &Graph, nodes: &[Id], state: &[f64]) -> Result<Vec<f64>> {
        self.jacobian(state)?;
        let values = Tape::new(graph, nodes).eval(state, &self.values()?);
        if values.iter().all(|value| value.is_finite()) {
            return Ok(values);
        }
        Err(Error::computation(format!("a derivative is unbounded or not defined at {state:?}")))
    }
}
