//! The unit of the work budgets, which are counted and not timed so that results are reproducible.

use dmap_symbolic::{Binary, Node, Tape, Unary};

/// Roughly the work of one run of `tape`, in additions.
pub(crate) fn cost(tape: &Tape) -> usize {
    let each = tape.ops().iter().map(|op| match op {
        Node::Unary(Unary::Neg | Unary::Abs | Unary::Sign | Unary::Floor | Unary::Sqrt, _) => 1,
        Node::Unary(Unary::Gamma | Unary::Polygamma(_), _) | Node::Binary(Binary::Pow, ..) => 30,
        Node::Unary(..) => 10,
        _ => 1,
    });
    each.sum()
}
