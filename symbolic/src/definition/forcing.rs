//! Maps that depend on time. The time becomes a last state, the clock.

use super::{Definition, Role, State};
use crate::{Binary, Graph, Id, Unary};

/// How a model depends on time.
#[derive(Clone, Debug)]
pub enum Forcing {
    /// It repeats. The model's map is the composition of one period from t = 0, and has no clock.
    Periodic {
        /// The steps in a period.
        period: usize,
        /// The name of the time index.
        clock: String,
        /// One step, which reads the time as the state after the last.
        step: Vec<Id>,
    },
    /// It never repeats. The model's map is one step, and its last state is the clock.
    Aperiodic,
}

impl Definition {
    /// The position of the clock, if it is among the states.
    pub fn clock(&self) -> Option<usize> {
        self.states.iter().rposition(|state| state.role == Role::Clock)
    }

    /// One step of a periodic model, with a clock. `None` if the map is one step already.
    pub fn clocked(&self) -> Option<Self> {
        let (Some(Forcing::Periodic { period, clock, step }), None) = (&self.forcing, self.clock())
        else {
            return None;
        };
        let mut clocked = Self { next: step.clone(), ..self.clone() };
        clocked.add_clock(clock, Some(*period));
        Some(clocked)
    }

    /// Makes a state of the time, which the equations read as the state after the last.
    pub(crate) fn add_clock(&mut self, name: &str, period: Option<usize>) {
        let graph = &mut self.graph;
        let (t, two) = (graph.state(self.states.len()), graph.integer(2));
        // Time is not perturbed. Rounded, it has no derivative and is never on a jump.
        let half = graph.div(Graph::ONE, two);
        let between = graph.add(t, half);
        let now = graph.unary(Unary::Floor, between);
        let mut tick = graph.add(now, Graph::ONE);
        if let Some(period) = period {
            let end = graph.integer(period as i64);
            let within = graph.binary(Binary::Less, tick, end);
            tick = graph.select(within, tick, Graph::ZERO);
        }
        self.next = graph.substitute(&self.next, &[(t, now)]);
        self.next.push(tick);
        self.scope.bind(name, t);
        let (name, init) = (name.to_owned(), Some(Graph::ZERO));
        self.states.push(State { name, role: Role::Clock, init, range: None });
    }
}
