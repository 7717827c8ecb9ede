//! Kolmogorov's form x′ = x·g, which saves a product in every term and in its derivatives.
//!
//! Only x is taken out, and every sum keeps its terms and their order. As x is finite, g is
//! defined where x′ is and cancels no more; as g is a ratio, it is in range at any scale of x.

use rustc_hash::FxHashSet;

use super::coefficients::folded;
use super::rewrite::varying;
use crate::factor::{Term, divided_with};
use crate::{Binary, Definition, Graph, Id, Node, Tape, Unary};

/// The equation of one state.
#[derive(Clone, Copy)]
pub enum Equation {
    /// As typed, since the state is not a factor of every term.
    Typed(Id),
    /// x·g. At x = 0 that is −0 where g < 0, and the typed sum is not.
    Product(Id),
}

impl Equation {
    /// The equation `next` of the state `x`, as a product if it is one.
    pub fn new(graph: &mut Graph, next: Id, x: Id) -> Self {
        let fractions = fractions(graph, next);
        let rebuild = |graph: &mut Graph, Term { op, a, a_over_x, b }| match op {
            // In y·(x/z) the x stays: the slope of 1/z is soon out of range.
            Binary::Mul if fractions.contains(&a) && graph.varies(b) => None,
            _ if graph.varies(a_over_x) || graph.varies(b) => Some(graph.binary(op, a_over_x, b)),
            _ => {
                let factor = graph.binary(op, Graph::ONE, b);
                Some(folded(graph, a_over_x, factor))
            }
        };
        divided_with(graph, next, x, rebuild)
            .map_or(Self::Typed(next), |g| Self::Product(graph.mul(x, g)))
    }

    pub fn node(self) -> Id {
        let (Self::Typed(node) | Self::Product(node)) = self;
        node
    }

    /// `rewritten`, the last form of this equation, with the typed sign of zero: a product gets a
    /// final + 0. No pass may follow, since the graph's constructors would drop that term.
    pub fn with_typed_zero(self, graph: &mut Graph, rewritten: Id) -> Id {
        match (self, graph.node(rewritten)) {
            (Self::Typed(_), _) => rewritten,
            (_, Node::Unary(Unary::Neg, a)) => {
                graph.intern(Node::Binary(Binary::Sub, Graph::ZERO, a))
            }
            _ => graph.intern(Node::Binary(Binary::Add, rewritten, Graph::ZERO)),
        }
    }
}

/// The nodes of `root` that hold a division by something that varies.
fn fractions(graph: &Graph, root: Id) -> FxHashSet<Id> {
    let mut fractions = FxHashSet::default();
    for id in varying(graph, &[root]) {
        let node = graph.node(id);
        if matches!(node, Node::Binary(Binary::Div, _, b) if graph.varies(b))
            || node.operands().any(|a| fractions.contains(&a))
        {
            fractions.insert(id);
        }
    }
    fractions
}

/// Whether the typed arithmetic may keep two variables equal or opposite, as in coupled maps. Any
/// other arithmetic could part them by a rounding, which chaos would then magnify.
///
/// It is tried with every parameter alike but for up to two zeros, and every state 0 or ±t.
pub fn may_synchronise(definition: &Definition) -> bool {
    const T: f64 = 0.371_902_846_513;
    const PARAMETER: f64 = 0.613_487_029_751;
    let (n, count) = (definition.dimension(), definition.parameters.len());
    let tape = Tape::new(&definition.graph, &definition.next);
    let digit = |code: usize, i: usize| [T, -T, 0.0][code / 3usize.pow(i as u32) % 3];
    let states: Vec<Vec<f64>> =
        (0..3usize.pow(n as u32)).map(|code| (0..n).map(|i| digit(code, i)).collect()).collect();
    let (mut slots, mut next) = (vec![0.0; tape.ops().len()], vec![0.0; n]);
    (0..=count).flat_map(|p| (p..=count).map(move |q| [p, q])).any(|zeros| {
        let value = |p| if zeros.contains(&p) { 0.0 } else { PARAMETER };
        tape.prepare(&(0..count).map(value).collect::<Vec<_>>(), &mut slots);
        states.iter().filter(|x| x.iter().filter(|&&x| x != 0.0).count() > 1).any(|x| {
            tape.run(x, &mut slots, &mut next);
            // A map that is undefined even here has shown nothing.
            let blind = zeros[0] == count && *x == states[0] && !next.iter().all(|x| x.is_finite());
            let moved = |i: usize| x[i] != 0.0 && next[i].is_normal() && next[i].abs() != T;
            let twins = |i: usize, j: usize| moved(i) && moved(j) && next[i].abs() == next[j].abs();
            blind || (0..n).any(|i| (0..i).any(|j| twins(i, j)))
        })
    })
}
