//! The form of a map in which a rare population keeps its digits.
//!
//! As typed, 1 − exp(−aP) is 0 for P below 10⁻¹⁶, and the population is lost. The rule that mends
//! this knows no such pattern. Near a face, where some variables are small, every node is its value
//! on the face plus a deviation, and each operator has a formula for its deviation that does not
//! cancel. In a sum whose values on the face cancel, only the deviations are left.
//!
//! [`probe`] finds those sums by trial. It only chooses what to rewrite: a [`split`] is an
//! identity, and [`rewrite`] gives way to the typed form wherever it could be less accurate.

mod probe;
mod rewrite;
mod split;
mod tolerance;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::MODEL_NODES;
use crate::{Binary, Definition, Graph, Id, Node, Unary};
use probe::Probes;

/// The number of faces tried, times the size of the map.
const WORK: usize = 5_000_000;

/// What is small.
#[derive(Clone, Copy, PartialEq)]
enum Face {
    /// These variables, as a bit set.
    States(u128),
    /// The argument of every exponential. That covers 1 − exp(−m − aP), whose face is there only
    /// for m = 0, and costs nothing where it applies.
    Exponents,
}

impl Definition {
    /// The same map for evaluation in `f64`, with each term that vanishes by cancellation on a face
    /// rewritten. A model that has none is returned as it is.
    pub fn accurate(&self) -> Cow<'_, Self> {
        let (mut model, mut probes) = (Cow::Borrowed(self), Probes::new(self));
        let (mut fallbacks, mut work) = (FxHashSet::default(), 0);
        for face in faces(&self.graph, &self.next) {
            for probe in 0..Probes::COUNT {
                let Some(near) = probes.cancellations(&model, face, probe, &fallbacks) else {
                    continue;
                };
                let Self { graph, next, .. } = model.to_mut();
                let rewritten = rewrite::rewritten(graph, next, &near, &mut fallbacks);
                if std::mem::replace(next, rewritten) != *next {
                    probes = Probes::new(&model);
                }
            }
            work += probes.size();
            if work > WORK || model.graph.size() > self.graph.size() + MODEL_NODES {
                break;
            }
        }
        model
    }
}

/// The faces worth trying, those of few variables first: each variable, and what one operand of an
/// operator reads and the other does not, with and without what is only in denominators.
fn faces(graph: &Graph, next: &[Id]) -> impl Iterator<Item = Face> + use<> {
    let (mut sets, mut numerators) = (Vec::new(), FxHashMap::<Id, u128>::default());
    for id in graph.reachable(next, |id| graph.varies(id)) {
        let above = |a: Id| numerators.get(&a).copied().unwrap_or(0);
        let own = match graph.node(id) {
            Node::State(_) => graph.states_read(id),
            Node::Binary(Binary::Div, a, _) => above(a),
            node => node.operands().fold(0, |set, a| set | above(a)),
        };
        match graph.node(id) {
            Node::State(_) => sets.push(own),
            Node::Binary(_, a, b) => {
                for [a, b] in [[a, b].map(above), [a, b].map(|a| graph.states_read(a))] {
                    sets.extend([a & !b, b & !a].into_iter().filter(|&set| set != 0));
                }
            }
            Node::Unary(op, _) if op != Unary::Neg && own != 0 => sets.push(own),
            _ => {}
        }
        numerators.insert(id, own);
    }
    sets.sort_unstable_by_key(|&set| (set.count_ones(), set));
    sets.dedup();
    [Face::Exponents].into_iter().chain(sets.into_iter().map(Face::States))
}

#[cfg(test)]
mod tests;
