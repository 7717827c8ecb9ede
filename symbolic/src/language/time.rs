//! Values at other steps than the present one, while a model is being read.
//!
//! Until all equations are known there is no telling which states a delay needs. So `x[n-2]`, `x'`
//! and the time are inputs of the graph beyond any real state, which [`super::history`] replaces.

use super::Result;
use crate::{Binary, Diagnostic, Graph, Id, Node, Span, Unary, limits};

const FIRST: usize = 1 << 17;
/// A value is at most this many steps from the present.
const REACH: i32 = limits::STATES as i32;
const STEPS: usize = 2 * REACH as usize + 1;

/// What changes from step to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    /// The time index, where it is typed.
    Time,
    /// The count of steps that chooses a season, at an index that is typed.
    Season,
    /// The same with no index. It is 0 in the first step, however that is numbered.
    CurrentSeason,
    /// The typed variable at this position.
    Variable(usize),
}

/// `quantity` as it is `offset` steps from now.
pub(super) fn at(graph: &mut Graph, quantity: Quantity, offset: i32) -> Id {
    let row = match quantity {
        Quantity::Variable(index) if offset == 0 => return graph.state(index),
        Quantity::Time => 0,
        Quantity::Season => 1,
        Quantity::CurrentSeason => 2,
        Quantity::Variable(index) => 3 + index,
    };
    graph.state(FIRST + row * STEPS + (offset + REACH) as usize)
}

/// The inverse of [`at`].
pub(super) fn meaning(graph: &Graph, id: Id) -> Option<(Quantity, i32)> {
    let Node::State(index) = graph.node(id) else { return None };
    let index = index as usize;
    if index < limits::STATES {
        return Some((Quantity::Variable(index), 0));
    }
    let place = index.checked_sub(FIRST)?;
    let quantity = match place / STEPS {
        0 => Quantity::Time,
        1 => Quantity::Season,
        2 => Quantity::CurrentSeason,
        row => Quantity::Variable(row - 3),
    };
    Some((quantity, (place % STEPS) as i32 - REACH))
}

/// Whether `id` reads an input that is no real state.
pub(super) fn is_provisional(graph: &Graph, id: Id) -> bool {
    graph.states_read(id) >> 127 == 1
}

/// The inputs of `roots` that change with time, each with its [`meaning`].
pub(super) fn inputs(graph: &Graph, roots: &[Id]) -> Vec<(Id, Quantity, i32)> {
    let nodes = graph.reachable(roots, |id| graph.varies(id)).into_iter();
    nodes.filter_map(|id| meaning(graph, id).map(|(what, offset)| (id, what, offset))).collect()
}

/// `root`, `by` steps later. A season without an index stays as it is.
pub(super) fn shifted(graph: &mut Graph, root: Id, by: i32, span: &Span) -> Result<Id> {
    let mut pairs = Vec::new();
    for (id, quantity, offset) in inputs(graph, &[root]) {
        if offset.saturating_add(by).unsigned_abs() > REACH as u32 {
            return Err(too_long(span));
        }
        if quantity != Quantity::CurrentSeason {
            pairs.push((id, at(graph, quantity, offset + by)));
        }
    }
    Ok(graph.substitute(&[root], &pairs)[0])
}

pub(super) fn too_long(span: &Span) -> Diagnostic {
    let limit = limits::STATES;
    Diagnostic::new(
        span.clone(),
        format!("this delay is past the limit of {limit} state variables"),
    )
    .help("each step of a delay is a state variable of its own")
}

/// The whole number `count` modulo `period`. Half a step keeps rounding away from the jumps.
pub(super) fn wrapped(graph: &mut Graph, count: Id, period: usize) -> Id {
    let (two, period) = (graph.integer(2), graph.integer(period as i64));
    let half = graph.div(Graph::ONE, two);
    let between = graph.add(count, half);
    let turns = graph.div(between, period);
    let turns = graph.unary(Unary::Floor, turns);
    let past = graph.mul(period, turns);
    graph.sub(count, past)
}

/// Each of `values` in turn.
pub(super) fn seasons(graph: &mut Graph, values: &[Id]) -> Id {
    let count = at(graph, Quantity::CurrentSeason, 0);
    let phase = wrapped(graph, count, values.len());
    let choices = values.iter().copied().enumerate().rev();
    let chosen = choices.reduce(|(_, later), (k, value)| {
        let end = graph.integer(k as i64 + 1);
        let reached = graph.binary(Binary::Less, phase, end);
        (k, graph.select(reached, value, later))
    });
    chosen.map_or(Graph::ZERO, |choice| choice.1)
}
