//! The equations of a fixed point or a cycle, arranged to lose little to rounding and to intervals.
//!
//! For a fixed point they are F(x) − x = 0, with x cancelled symbolically: Euler's x + h·g(x) leaves
//! h·g(x). Where an equation is a multiple of its own variable, as for a population that cannot
//! arise from nothing, that factor is drawn out. A cycle is found by multiple shooting,
//! F(xⱼ) − xⱼ₊₁ = 0 with j modulo the period.

use std::collections::HashMap;

use dmap_symbolic::{Binary, Definition, Graph, Id, Node, Tape, Unary};

use crate::Result;
use crate::model::backend::cost;

/// A function G of n variables: the left-hand side if `period` is 1, and otherwise the map.
pub(crate) struct Equations {
    pub n: usize,
    pub period: usize,
    pub values: Tape,
    /// G, then the `entries` of its Jacobian.
    pub linear: Tape,
    /// The row and column of each derivative that is not identically zero.
    pub entries: Vec<(usize, usize)>,
}

impl Equations {
    /// Those of a cycle of `period`.
    pub fn of_map(definition: &Definition, period: usize) -> Result<Self> {
        let mut graph = definition.graph.clone();
        let (mut values, mut differentiable) = (Vec::new(), Vec::new());
        for (index, &next) in definition.next.iter().enumerate() {
            let x = graph.state(index);
            let (whole, rate) = match period {
                1 => increment(&mut graph, next, x),
                _ => (next, divided(&mut graph, next, x)),
            };
            // A second factor, as with an Allee effect.
            let rate = rate
                .map(|rate| divided(&mut graph, rate, x).map_or(rate, |rest| graph.mul(x, rest)));
            values.push(rate.map_or(whole, |rate| graph.mul(x, rate)));
            // x·g(x) has the derivative g(0) at 0 even if g has none, as when g holds √x.
            differentiable.push(rate.map_or(whole, |rate| graph.binary(Binary::Scale, x, rate)));
        }
        Self::new(&mut graph, &values, &differentiable, period)
    }

    /// `differentiable` are the same functions as `values`, in the form to differentiate.
    pub fn new(
        graph: &mut Graph,
        values: &[Id],
        differentiable: &[Id],
        period: usize,
    ) -> Result<Self> {
        let (n, mut outputs, mut entries) = (values.len(), values.to_vec(), Vec::new());
        for column in 0..n {
            let variable = graph.state(column);
            for (row, slope) in graph.derivatives(differentiable, variable)?.into_iter().enumerate()
            {
                if slope != Graph::ZERO {
                    outputs.push(slope);
                    entries.push((row, column));
                }
            }
        }
        let (values, linear) = (Tape::new(graph, values), Tape::new(graph, &outputs));
        Ok(Self { n, period, values, linear, entries })
    }

    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.n * self.period
    }

    /// The work of one step of Newton's method, in additions.
    pub fn step_cost(&self) -> usize {
        let Self { n, period, ref linear, .. } = *self;
        let solving = if period == 1 { n * n * (4 + n / 8) } else { 8 * n * n * n + 40 * n };
        period * (cost(linear) + linear.ops().len() + solving + 50)
    }

    /// The unknown that equation `row` subtracts from G: the same variable one step later.
    pub fn successor(&self, row: usize) -> Option<usize> {
        (self.period > 1).then(|| (row + self.n) % self.size())
    }
}

/// `next` − x, and the same divided by x if x is a factor.
fn increment(graph: &mut Graph, next: Id, x: Id) -> (Id, Option<Id>) {
    if let Some(rest) = without_term(graph, next, x) {
        return (rest, divided(graph, rest, x));
    }
    let rate = divided(graph, next, x).map(|factor| {
        without_term(graph, factor, Graph::ONE).unwrap_or_else(|| graph.sub(factor, Graph::ONE))
    });
    (graph.sub(next, x), rate)
}

/// `sum` − `term`, if `term` is one of its terms.
fn without_term(graph: &mut Graph, sum: Id, term: Id) -> Option<Id> {
    let mut rests = HashMap::from([(term, Graph::ZERO)]);
    for id in graph.reachable(&[sum], |id| id > term) {
        let rest = |a| rests.get(&a).copied();
        let found = match graph.node(id) {
            Node::Named(_, a) => rest(a),
            Node::Binary(Binary::Sub, a, b) => rest(a).map(|a| graph.sub(a, b)),
            Node::Binary(Binary::Add, a, b) => match rest(a) {
                Some(a) => Some(graph.add(a, b)),
                None => rest(b).map(|b| graph.add(a, b)),
            },
            _ => None,
        };
        rests.extend(found.map(|found| (id, found)));
    }
    rests.get(&sum).copied()
}

/// `product` / x, if x is a factor of each of its terms.
fn divided(graph: &mut Graph, product: Id, x: Id) -> Option<Id> {
    let mut quotients = HashMap::from([(x, Graph::ONE)]);
    let reads_x = |id| id > x && graph.states_read(id) & graph.states_read(x) != 0;
    for id in graph.reachable(&[product], reads_x) {
        let quotient = |a| quotients.get(&a).copied();
        let found = match graph.node(id) {
            Node::Named(_, a) => quotient(a),
            Node::Unary(Unary::Neg, a) => quotient(a).map(|a| graph.neg(a)),
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                quotient(a).zip(quotient(b)).map(|(a, b)| graph.binary(op, a, b))
            }
            Node::Binary(Binary::Mul, a, b) => match quotient(a) {
                Some(a) => Some(graph.mul(a, b)),
                None => quotient(b).map(|b| graph.mul(a, b)),
            },
            Node::Binary(Binary::Div, a, b) => quotient(a).map(|a| graph.div(a, b)),
            Node::Powi(a, n) if n > 0 => quotient(a).map(|first| {
                let others = graph.powi(a, n - 1);
                graph.mul(first, others)
            }),
            _ => None,
        };
        // The graph drops what multiplies a zero, and with it any pole there.
        quotients.extend(found.filter(|&found| found != Graph::ZERO).map(|found| (id, found)));
    }
    quotients.get(&product).copied()
}
