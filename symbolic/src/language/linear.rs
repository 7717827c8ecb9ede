//! Equations that are linear in an unknown: implicit steps, and next values on the right.

use rustc_hash::FxHashMap;

use super::Result;
use super::identity::is_zero;
use super::time::{self, Quantity};
use crate::{Binary, Diagnostic, Graph, Id, Node, Span, Unary, limits};

/// `root` as a·u + b, if it is built so.
fn split(graph: &mut Graph, root: Id, u: Id) -> Option<(Id, Id)> {
    let mut parts = FxHashMap::from_iter([(u, (Graph::ONE, Graph::ZERO))]);
    for id in graph.reachable(&[root], |id| id > u && graph.varies(id)) {
        let node = graph.node(id);
        if !node.operands().any(|x| parts.contains_key(&x)) {
            continue;
        }
        let of = |x| parts.get(&x).copied().unwrap_or((Graph::ZERO, x));
        let is_free = |x| !parts.contains_key(&x);
        let pair = match node {
            Node::Named(_, x) => of(x),
            Node::Unary(Unary::Neg, x) => (graph.neg(of(x).0), graph.neg(of(x).1)),
            Node::Binary(op @ (Binary::Add | Binary::Sub), x, y) => {
                (graph.binary(op, of(x).0, of(y).0), graph.binary(op, of(x).1, of(y).1))
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), x, y) if is_free(y) => {
                (graph.binary(op, of(x).0, y), graph.binary(op, of(x).1, y))
            }
            Node::Binary(Binary::Mul, x, y) if is_free(x) => {
                (graph.mul(x, of(y).0), graph.mul(x, of(y).1))
            }
            Node::Select(c, x, y) if is_free(c) => {
                (graph.select(c, of(x).0, of(y).0), graph.select(c, of(x).1, of(y).1))
            }
            _ => return None,
        };
        parts.insert(id, pair);
    }
    Some(parts.get(&root).copied().unwrap_or((Graph::ZERO, root)))
}

/// `left` = `right` as a·u = b, if it is linear in u.
pub(super) fn collected(graph: &mut Graph, [left, right]: [Id; 2], u: Id) -> Option<(Id, Id)> {
    let (left, right) = (split(graph, left, u)?, split(graph, right, u)?);
    Some((graph.sub(left.0, right.0), graph.sub(right.1, left.1)))
}

/// For each root, the variables whose next value it reads, as a bit set.
fn unknowns(graph: &Graph, roots: &[Id]) -> Vec<u128> {
    let mut read = FxHashMap::<Id, u128>::default();
    for id in graph.reachable(roots, |id| time::is_provisional(graph, id)) {
        let set = match time::meaning(graph, id) {
            Some((Quantity::Variable(index), 1)) => 1 << index,
            _ => graph.node(id).operands().fold(0, |set, x| set | read.get(&x).unwrap_or(&0)),
        };
        read.insert(id, set);
    }
    roots.iter().map(|root| read.get(root).copied().unwrap_or(0)).collect()
}

/// The next value of each variable, from the two sides of its equation.
///
/// This is Gauss's elimination, which takes the equation with the fewest unknowns first. So an
/// equation need be linear only in those next values that no other has given by then.
pub(super) fn solve(graph: &mut Graph, sides: Vec<[Id; 2]>, spans: &[Span]) -> Result<Vec<Id>> {
    let mut sides: Vec<[Id; 2]> = sides.into_iter().map(|pair| cleared(graph, pair)).collect();
    let (mut open, mut solved) = ((0..sides.len()).collect::<Vec<_>>(), Vec::new());
    loop {
        let read = unknowns(graph, sides.as_flattened());
        let read = read.chunks(2).map(|pair| pair[0] | pair[1]).enumerate();
        let Some((at, read)) = read.min_by_key(|entry| entry.1.count_ones()) else { break };
        let (own, equation) = (open.remove(at), sides.remove(at));
        let (index, value) = isolate(graph, equation, own, read, &spans[own])?;
        let u = time::at(graph, Quantity::Variable(index), 1);
        let rest = graph.substitute(sides.as_flattened(), &[(u, value)]);
        sides = rest.as_chunks().0.to_vec();
        solved.push((index, u, value));
        if graph.size() > limits::MODEL_NODES {
            let limit = limits::MODEL_NODES;
            let message = format!("solving this step grows past the limit of {limit} operations");
            return Err(Diagnostic::new(spans[own].clone(), message));
        }
    }
    let (mut next, mut known) = (vec![Graph::ZERO; solved.len()], Vec::new());
    for (index, u, value) in solved.into_iter().rev() {
        next[index] = graph.substitute(&[value], &known)[0];
        known.push((u, next[index]));
    }
    Ok(next)
}

/// (x′ − x)/φ = f as x′ − x = φf, which gives the quotient that papers print.
fn cleared(graph: &mut Graph, [left, right]: [Id; 2]) -> [Id; 2] {
    match graph.node(left) {
        Node::Binary(Binary::Div, top, below) if unknowns(graph, &[below, right]).contains(&0) => {
            [top, graph.mul(below, right)]
        }
        _ => [left, right],
    }
}

/// One of the unknowns that the equation has `read`, its `own` if possible, and its value.
fn isolate(
    graph: &mut Graph,
    sides: [Id; 2],
    own: usize,
    read: u128,
    span: &Span,
) -> Result<(usize, Id)> {
    let others = (0..limits::STATES).filter(|&index| index != own);
    for index in std::iter::once(own).chain(others).filter(|index| read >> index & 1 == 1) {
        let u = time::at(graph, Quantity::Variable(index), 1);
        let linear = collected(graph, sides, u).filter(|&(a, _)| unknowns(graph, &[a]) == [0]);
        let Some((a, b)) = linear else {
            return Err(Diagnostic::new(
                span.clone(),
                "this step is not linear in the next values",
            )
            .help("solve it for the next value, or break the cycle with a present value"));
        };
        if !is_zero(graph, a) {
            return Ok((index, graph.div(b, a)));
        }
    }
    Err(Diagnostic::new(span.clone(), "the next values form a cycle that does not determine them")
        .help("write one of them in terms of present values"))
}
