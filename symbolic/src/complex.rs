//! Complex expressions as pairs of real ones, so that they run on any tape, intervals included.

use rustc_hash::FxHashMap;

use crate::{Binary, Graph, Id, Node, Unary};

/// A real and an imaginary part.
pub type Complex = [Id; 2];

/// The real and imaginary part of `root`, in which the node `i` stands for √−1. `None` if anything
/// but arithmetic, a whole power or `abs` acts on a complex value.
pub fn parts(graph: &mut Graph, root: Id, i: Id) -> Option<Complex> {
    let mut complex = FxHashMap::from_iter([(i, [Graph::ZERO, Graph::ONE])]);
    for id in graph.reachable(&[root], |id| id > i) {
        let node = graph.node(id);
        if !node.operands().any(|operand| complex.contains_key(&operand)) {
            continue;
        }
        let of = |id| complex.get(&id).copied().unwrap_or([id, Graph::ZERO]);
        let value = match node {
            Node::Named(_, z) => of(z),
            _ if node.operands().all(|operand| of(operand)[1] == Graph::ZERO) => {
                [graph.insert(node.map(|operand| of(operand)[0])), Graph::ZERO]
            }
            Node::Unary(Unary::Neg, z) => of(z).map(|part| graph.neg(part)),
            Node::Unary(Unary::Abs, z) => {
                let square = norm_squared(graph, &of(z));
                [graph.unary(Unary::Sqrt, square), Graph::ZERO]
            }
            Node::Binary(op @ (Binary::Add | Binary::Sub), z, w) => {
                [0, 1].map(|part| graph.binary(op, of(z)[part], of(w)[part]))
            }
            Node::Binary(Binary::Mul, z, w) => product(graph, of(z), of(w)),
            Node::Binary(Binary::Div, z, w) => quotient(graph, of(z), of(w)),
            Node::Powi(z, n) => power(graph, of(z), n),
            _ => return None,
        };
        complex.insert(id, value);
    }
    Some(complex.get(&root).copied().unwrap_or([root, Graph::ZERO]))
}

/// The sum of the squares.
pub(crate) fn norm_squared(graph: &mut Graph, entries: &[Id]) -> Id {
    entries.iter().fold(Graph::ZERO, |sum, &entry| {
        let square = graph.powi(entry, 2);
        graph.add(sum, square)
    })
}

pub(crate) fn product(graph: &mut Graph, [a, b]: Complex, [c, d]: Complex) -> Complex {
    let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| graph.mul(x, y));
    [graph.sub(ac, bd), graph.add(ad, bc)]
}

fn quotient(graph: &mut Graph, z: Complex, w: Complex) -> Complex {
    let (conjugate, square) = ([w[0], graph.neg(w[1])], norm_squared(graph, &w));
    product(graph, z, conjugate).map(|part| graph.div(part, square))
}

fn power(graph: &mut Graph, z: Complex, n: i32) -> Complex {
    let one = [Graph::ONE, Graph::ZERO];
    let (mut square, mut result, mut rest) = (z, one, n.unsigned_abs());
    while rest > 0 {
        if rest & 1 == 1 {
            result = product(graph, result, square);
        }
        square = product(graph, square, square);
        rest >>= 1;
    }
    if n < 0 { quotient(graph, one, result) } else { result }
}
