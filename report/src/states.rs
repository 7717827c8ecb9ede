//! States in the user's own variables. Past values and the time follow these in every state; JSON
//! keeps them, and tables and figures do not.

use dmap::System;

use crate::number::{self, short};

/// The part of a `state`, or of a box, that belongs to variables with an equation.
pub fn own<'a, T>(system: &System, state: &'a [T]) -> &'a [T] {
    &state[..system.typed_names().len().min(state.len())]
}

/// `x`, or `(x, y)`.
pub fn names(system: &System) -> String {
    number::names(&system.typed_names())
}

/// The values that go with [`names`].
pub fn values(system: &System, state: &[f64]) -> String {
    number::point(own(system, state))
}

pub fn has_delays(system: &System) -> bool {
    (0..system.dimension()).any(|at| system.past_value(at).is_some())
}

/// The past values of a `start` that are not simply those of their variables, with their names.
pub fn given_past<'a>(system: &'a System, start: &[f64]) -> Vec<(&'a str, f64)> {
    let differs = |at: usize| system.past_value(at).is_some_and(|(of, _)| start[of] != start[at]);
    let all = system.state_names().into_iter().enumerate();
    all.filter(|(at, _)| differs(*at)).map(|(at, name)| (name, start[at])).collect()
}

/// A sentence for each way in which the model is more than a map of its variables.
pub fn remarks(system: &System, start: &[f64]) -> Vec<String> {
    let (names, mut remarks) = (system.state_names(), Vec::new());
    let past = (0..names.len()).filter(|at| system.past_value(*at).is_some());
    let past: Vec<_> = past.map(|at| names[at].to_owned()).collect();
    if !past.is_empty() {
        remarks.push(format!("With delays: the state also holds {}.", number::list_of(4, past)));
    }
    if let Some(period) = system.forcing_period() {
        remarks.push(format!(
            "With seasons: it repeats every {period} steps. Fixed points, cycles and bifurcations are \
             those of the map of {period} steps from time 0. Orbits and exponents count single steps."
        ));
    }
    if system.is_forced() {
        remarks.push("With forcing that never repeats: orbits start at time 0.".into());
    }
    if system.has_memory() {
        // A varied order may be set to a value that is none.
        let mut orders = system.memory_orders().unwrap_or_default();
        if orders.iter().all(|order| *order == orders[0]) {
            orders.truncate(1);
        }
        let of = (!orders.is_empty()).then(|| format!(" of order {}", number::point(&orders)));
        remarks.push(format!(
            "With Caputo memory{}: a state is the start plus a weighted sum of F(x) − x over the \
             whole past, F being the right sides.",
            of.unwrap_or_default()
        ));
    }
    if let totals @ [_, ..] = &system.conserved()[..] {
        let start = names.iter().zip(own(system, start));
        let start = start.map(|(name, value)| format!("{name} = {}", short(*value)));
        remarks.push(format!(
            "With {} conserved: results are on the level through {}.",
            totals.join(" and "),
            number::list(start.collect())
        ));
    }
    remarks
}
