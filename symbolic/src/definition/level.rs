//! A map with conserved totals, restricted to one of its level sets.

use super::{Definition, Forcing};
use crate::number::exact_decimal;
use crate::{Graph, Id};

/// The values of the totals are states from this index on, beyond any real one.
const FIRST_LEVEL: usize = 1 << 15;

/// A function of the state that no step changes.
#[derive(Clone, Debug)]
pub struct Total {
    /// The function.
    pub value: Id,
    /// The function as it was typed.
    pub text: String,
    /// The state that it determines, given the others.
    pub eliminated: usize,
    /// That state, from the totals' levels and the states that no total eliminates. In a
    /// [restricted](Definition::restricted) model the levels have their values.
    pub solution: Id,
}

impl Total {
    /// What stands for the value of the total at `index`.
    pub(crate) fn level(graph: &mut Graph, index: usize) -> Id {
        graph.state(FIRST_LEVEL + index)
    }
}

impl Definition {
    /// The map on the level set through a start. Each coordinate of that is a formula in the
    /// parameters if it has one, and else the finite number beside it.
    ///
    /// Every state keeps its equation, but none reads an eliminated state. So the map takes any
    /// point into the level set, and has there the multipliers of the restriction and a 0 for each
    /// total.
    pub fn restricted(&self, start: &[(Option<Id>, f64)]) -> Self {
        let mut model = Self { on_level: true, ..self.clone() };
        let graph = &mut model.graph;
        let mut at_start = Vec::new();
        for (index, &(formula, value)) in start.iter().enumerate() {
            let typed = || exact_decimal(&format!("{value:e}")).unwrap_or_default();
            at_start.push((graph.state(index), formula.unwrap_or_else(|| graph.constant(typed()))));
        }
        let mut levels = Vec::new();
        for (index, total) in self.totals.iter().enumerate() {
            levels
                .push((Total::level(graph, index), graph.substitute(&[total.value], &at_start)[0]));
        }
        let mut solved = Vec::new();
        for Total { eliminated, solution, .. } in &mut model.totals {
            *solution = graph.substitute(&[*solution], &levels)[0];
            solved.push((graph.state(*eliminated), *solution));
        }
        model.next = graph.substitute(&self.next, &solved);
        if let Some(Forcing::Periodic { step, .. }) = &mut model.forcing {
            *step = graph.substitute(step, &solved);
        }
        model
    }
}
