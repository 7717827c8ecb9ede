//! Which variables are angles.

use dmap_symbolic::{Binary, Graph, Id, Node, Unary};

/// The m of `a − m·floor(…)`, which is how `mod` expands, perhaps shifted by a constant.
pub(super) fn modulus(graph: &Graph, mut id: Id) -> Option<f64> {
    let is_floor = |id| matches!(graph.node(id), Node::Unary(Unary::Floor, _));
    loop {
        id = match graph.node(id) {
            Node::Named(_, body) => body,
            Node::Binary(Binary::Add | Binary::Sub, a, b) if !graph.varies(b) => a,
            Node::Binary(Binary::Add, a, b) if !graph.varies(a) => b,
            Node::Binary(Binary::Sub, a, b) => {
                let (m, floor) = match graph.node(b) {
                    Node::Binary(Binary::Mul, m, floor) if is_floor(floor) => (m, floor),
                    Node::Binary(Binary::Mul, floor, m) => (m, floor),
                    _ => (Graph::ONE, b),
                };
                let Node::Unary(Unary::Floor, quotient) = graph.node(floor) else { return None };
                let wraps =
                    quotient == a || graph.node(quotient) == Node::Binary(Binary::Div, a, m);
                return graph.value(m).filter(|_| wraps);
            }
            _ => return None,
        };
    }
}
