//! Keeping the holes of a typed expression. The graph's constructors drop what multiplies a zero,
//! which derivatives need. But `0*ln(x)` as typed has no value at −2, and a proof must know that.

use crate::{Binary, Graph, Id, Node, Unary};

impl Graph {
    /// Whether `node` may have no value at some finite values of its operands.
    pub(crate) fn has_holes(&self, node: Node) -> bool {
        use Unary::{Acos, Asin, Gamma, Ln, Ln1p, Polygamma, Sqrt, Tan};
        match node {
            Node::Unary(op, _) => {
                matches!(op, Ln | Ln1p | Sqrt | Tan | Asin | Acos | Gamma | Polygamma(_))
            }
            Node::Binary(Binary::Div, _, b) => {
                b == Self::ZERO || !matches!(self.node(b), Node::Constant(_) | Node::Pi)
            }
            Node::Binary(op, ..) => op == Binary::Pow,
            Node::Powi(_, n) => n < 0,
            _ => false,
        }
    }

    /// [`Graph::insert`], but the result has no value wherever `node` has none.
    pub(crate) fn insert_with_holes(&mut self, node: Node) -> Id {
        let (value, dropped) = match node {
            Node::Binary(Binary::Div, Self::ZERO, _) if self.has_holes(node) => {
                return self.intern(node);
            }
            Node::Binary(Binary::Mul, Self::ZERO, a) | Node::Binary(Binary::Mul, a, Self::ZERO) => {
                (Self::ZERO, a)
            }
            Node::Binary(Binary::Pow, a, Self::ZERO) => (Self::ONE, a),
            // The two sides of the comparison have its holes, but not its jump.
            Node::Select(condition, a, b) if a == b => match self.node(condition) {
                Node::Binary(_, left, right) => (a, self.sub(left, right)),
                _ => (a, condition),
            },
            _ => return self.insert(node),
        };
        if !self.is_partial(dropped) {
            return value;
        }
        let hole = self.intern(Node::Binary(Binary::Mul, Self::ZERO, dropped));
        self.add(value, hole)
    }
}

/// Whether `node` is a product or quotient that was kept although it is zero.
pub(crate) fn is_kept(node: Node) -> bool {
    matches!(
        node,
        Node::Binary(Binary::Mul | Binary::Div, Graph::ZERO, _)
            | Node::Binary(Binary::Mul, _, Graph::ZERO)
    )
}
