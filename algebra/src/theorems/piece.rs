//! The smooth pieces of a map, and where each is defined.

use dmap_symbolic::{Binary, Graph, Id, Node, Unary};

use crate::ratio::Ratio;
use crate::read::Reader;
use crate::ring::Ring;

/// A map with more corners and jumps than this keeps them as calls.
const SWITCHES: usize = 4;

#[derive(Default)]
pub struct Piece {
    /// G = F − x.
    pub increments: Vec<Ratio>,
    /// The terms of each F, where there are not too many.
    pub terms: Vec<Option<Vec<Ratio>>>,
    /// The denominators as they are written, since a ratio cancels them.
    pub nonzero: Vec<Ratio>,
    /// What stands in logarithms, and the borders that belong to another piece.
    pub positive: Vec<Ratio>,
    /// The bases of real powers.
    pub bases: Vec<Ratio>,
    /// The borders that belong to this piece: each is positive or zero.
    pub borders: Vec<Ratio>,
    /// Whether a corner or a jump remains in it.
    pub is_rough: bool,
    /// Whether a choice remains in it, whose branches are read even where they are not taken.
    pub has_choice: bool,
}

/// The next values, then one node for each border, and whether that border is left out.
type Draft = (Vec<Id>, Vec<bool>);

pub fn pieces(
    ring: &Ring,
    graph: &mut Graph,
    inputs: &[(Id, Ratio)],
    next: &[Id],
) -> Option<Vec<Piece>> {
    let varying = graph.reachable(next, |id| graph.varies(id));
    let count = varying.into_iter().filter(|&id| switch(graph, id).is_some()).count();
    let mut drafts: Vec<Draft> = vec![(next.to_vec(), Vec::new())];
    for _ in 0..if count <= SWITCHES { count } else { 0 } {
        drafts = drafts.into_iter().flat_map(|draft| split(graph, draft, next.len())).collect();
    }
    let mut reader = Reader::new(ring, graph, inputs.iter().cloned());
    drafts.iter().map(|draft| read(&mut reader, graph, draft)).collect()
}

/// For a corner or a jump: what is at least 0 on its first side, and its values on the two sides.
fn switch(graph: &mut Graph, id: Id) -> Option<(Id, [Id; 2])> {
    Some(match graph.node(id) {
        Node::Unary(Unary::Abs, a) => (a, [a, graph.neg(a)]),
        Node::Binary(Binary::Max, a, b) => (graph.sub(a, b), [a, b]),
        Node::Binary(Binary::Min, a, b) => (graph.sub(a, b), [b, a]),
        Node::Binary(Binary::Less, a, b) => (graph.sub(a, b), [Graph::ZERO, Graph::ONE]),
        Node::Binary(Binary::LessEqual, a, b) => (graph.sub(b, a), [Graph::ONE, Graph::ZERO]),
        _ => return None,
    })
}

/// The two sides of the innermost switch.
fn split(graph: &mut Graph, (nodes, strict): Draft, n: usize) -> Vec<Draft> {
    let varying = graph.reachable(&nodes[..n], |id| graph.varies(id));
    let first = varying.into_iter().find_map(|id| Some((id, switch(graph, id)?)));
    let Some((id, (border, values))) = first else { return vec![(nodes, strict)] };
    let sides = [(border, false), (graph.neg(border), true)].into_iter().zip(values);
    let side = |((border, is_strict), value)| {
        let mut nodes = graph.substitute(&nodes, &[(id, value)]);
        nodes.push(border);
        (nodes, [&strict[..], &[is_strict]].concat())
    };
    sides.map(side).collect()
}

fn read(reader: &mut Reader<'_>, graph: &Graph, (nodes, strict): &Draft) -> Option<Piece> {
    let (next, borders) = nodes.split_at(nodes.len() - strict.len());
    let mut piece = Piece::default();
    for (i, &id) in next.iter().enumerate() {
        piece.increments.push(reader.value(id)? - Ratio::variable(i));
        piece.terms.push(crate::work::attempt(crate::work::SMALL, || reader.terms(id)));
    }
    for (&id, &is_strict) in borders.iter().zip(strict) {
        if is_strict { &mut piece.positive } else { &mut piece.borders }.push(reader.value(id)?);
    }
    for id in graph.reachable(nodes, |id| graph.varies(id)) {
        use Binary::{Equal, Less, LessEqual, Max, Min};
        piece.has_choice |= matches!(graph.node(id), Node::Select(..));
        piece.is_rough |= matches!(
            graph.node(id),
            Node::Unary(Unary::Abs | Unary::Sign | Unary::Floor, _)
                | Node::Binary(Min | Max | Less | LessEqual | Equal, ..)
        );
    }
    for id in graph.reachable(nodes, |id| !matches!(graph.node(id), Node::Select(..))) {
        let (list, a) = match graph.node(id) {
            Node::Binary(Binary::Div, _, a) | Node::Powi(a, ..0) => (&mut piece.nonzero, a),
            Node::Unary(Unary::Ln, a) if graph.varies(a) => (&mut piece.positive, a),
            Node::Unary(Unary::Sqrt, a) | Node::Binary(Binary::Pow, a, _) if graph.varies(a) => {
                (&mut piece.bases, a)
            }
            _ => continue,
        };
        list.push(reader.value(a)?);
    }
    Some(piece)
}
