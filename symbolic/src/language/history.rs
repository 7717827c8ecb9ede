//! Past values and the time become states, which makes the equations an ordinary map.

use super::assemble::Assembly;
use super::left_side::past_name;
use super::parts::Parts;
use super::time::{self, Quantity};
use super::{Result, periodic};
use crate::{Forcing, Graph, Id, Role, State, limits};

impl Assembly<'_> {
    /// Replaces every provisional input, in the equations and in what the names stand for.
    pub fn history(&mut self, parts: &Parts<'_>, period: Option<&periodic::Period>) -> Result<()> {
        let typed = self.model.dimension();
        let inputs = time::inputs(&self.model.graph, &self.model.next);
        self.past_values(parts, &inputs)?;
        let is_forced = inputs.iter().any(|input| !matches!(input.1, Quantity::Variable(_)));
        let model = &mut self.model;
        let named = model.scope.provisional(&model.graph);
        let clock = model.graph.state(model.states.len());

        // A name may read what the equations do not, and so has no value at a state.
        let (mut pairs, mut lasting, mut ahead) = (Vec::new(), Vec::new(), Vec::new());
        for (id, quantity, offset) in
            time::inputs(&model.graph, &[&model.next[..], &named].concat())
        {
            let graph = &mut model.graph;
            let (value, lasts) = match (quantity, offset) {
                (Quantity::Variable(of), 1) => {
                    ahead.push((id, model.next[of]));
                    continue;
                }
                (Quantity::Variable(of), _) => {
                    let role = Role::Past { of, steps: offset.unsigned_abs() as usize };
                    let held = model.states.iter().position(|s| offset < 0 && s.role == role);
                    let Some(index) = held else { continue };
                    (graph.state(index), true)
                }
                _ => (count(graph, clock, offset, period), is_forced && period.is_none()),
            };
            pairs.push((id, value));
            lasting.extend(lasts.then_some((id, value)));
        }
        let values = model.graph.substitute(&named, &ahead);
        let values = model.graph.substitute(&values, &lasting);
        model.scope.close(&model.graph, named.into_iter().zip(values).collect());
        model.next = model.graph.substitute(&model.next, &pairs);
        for index in typed..model.states.len() {
            let Role::Past { of, steps } = model.states[index].role else { continue };
            model.next.push(model.graph.state(if steps == 1 { of } else { index - 1 }));
        }

        if period.is_none() && !is_forced {
            return Ok(());
        }
        let spare = (0..).map(|n| if n == 0 { "t".to_owned() } else { format!("t{n}") });
        let mut names = model.scope.indices.iter().cloned().chain(spare);
        let name = names.find(|name| !model.scope.declares(name)).unwrap_or_default();
        match period {
            Some(period) => periodic::compose(model, period, name),
            None => {
                model.add_clock(&name, None);
                model.forcing = Some(Forcing::Aperiodic);
                Ok(())
            }
        }
    }

    /// Adds a state for each step back to the earliest at which a variable is read.
    fn past_values(&mut self, parts: &Parts<'_>, inputs: &[(Id, Quantity, i32)]) -> Result<()> {
        let model = &mut self.model;
        for (of, (variable, ..)) in parts.equations.iter().enumerate() {
            let offsets = inputs.iter().filter(|input| input.1 == Quantity::Variable(of));
            let delay = offsets.map(|input| -input.2).max().unwrap_or(0).max(0) as usize;
            if model.states.len() + delay > limits::STATES {
                return Err(time::too_long(&variable.span));
            }
            for steps in 1..=delay {
                let (name, role) = (past_name(&variable.text, steps), Role::Past { of, steps });
                model.scope.bind(&name, model.graph.state(model.states.len()));
                model.states.push(State { name, role, init: None, range: None });
            }
        }
        Ok(())
    }
}

/// The time `offset` steps from that of the `clock`.
fn count(graph: &mut Graph, clock: Id, offset: i32, period: Option<&periodic::Period>) -> Id {
    let steps = graph.integer(offset.into());
    let count = graph.add(clock, steps);
    match period {
        Some(period) if offset != 0 => time::wrapped(graph, count, period.steps),
        _ => count,
    }
}
