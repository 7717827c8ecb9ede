//! From the expression graph to ratios.

use std::collections::BTreeMap;

use dmap_symbolic::{Binary, Graph, Id, Node, Unary};

use crate::functions::Function;
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol};
use crate::work::spend;

/// A monomial is as long as the table of symbols, so a model may not have more than this.
const SYMBOLS: usize = 300;
/// The highest power of one factor.
const EXPONENT: u32 = 256;
/// Terms into which one node is parted, and levels of sums and products that are opened.
const TERMS: usize = 200;

/// Reads the nodes of one graph, each once.
pub struct Reader<'a> {
    ring: &'a Ring,
    graph: &'a Graph,
    values: BTreeMap<Id, Ratio>,
}

impl<'a> Reader<'a> {
    /// `known` gives the inputs, and any `let` that is to keep its name.
    pub fn new(
        ring: &'a Ring,
        graph: &'a Graph,
        known: impl IntoIterator<Item = (Id, Ratio)>,
    ) -> Self {
        Self { ring, graph, values: known.into_iter().collect() }
    }

    /// `None` if it is nowhere defined, or too large. It may be defined where the node is not: x/x is 1.
    pub fn value(&mut self, root: Id) -> Option<Ratio> {
        for id in self.graph.reachable(&[root], |id| !self.values.contains_key(&id)) {
            let value = self.node(id)?;
            let is_tame = value.factors.values().all(|n| n.unsigned_abs() <= EXPONENT);
            if !spend(1) || !is_tame || self.ring.len() > SYMBOLS {
                return None;
            }
            self.values.insert(id, value);
        }
        self.values.get(&root).cloned()
    }

    /// Makes the node `id` stand for `value`.
    pub fn bind(&mut self, id: Id, value: Ratio) {
        self.values.insert(id, value);
    }

    fn node(&self, id: Id) -> Option<Ratio> {
        let node = self.graph.node(id);
        let operands: Vec<Ratio> = node.operands().map(|a| self.values[&a].clone()).collect();
        Some(match (node, &operands[..]) {
            (Node::Constant(_), _) => Ratio::number(self.graph.as_constant(id)?.exact.clone()),
            (Node::Pi, _) => self.ring.intern(Symbol::Pi),
            (Node::Named(..), [a]) => a.clone(),
            (Node::Unary(Unary::Neg, _), [a]) => -a,
            (Node::Unary(op, _), _) => self.ring.call(Function::Unary(op), &operands)?,
            (Node::Binary(Binary::Add, ..), [a, b]) => a + b,
            (Node::Binary(Binary::Sub, ..), [a, b]) => a - b,
            (Node::Binary(Binary::Mul | Binary::Scale, ..), [a, b]) => a * b,
            (Node::Binary(Binary::Div, ..), [a, b]) => (!b.is_zero()).then(|| a / b)?,
            (Node::Binary(op, ..), _) => self.ring.call(Function::Binary(op), &operands)?,
            (Node::Powi(_, n), [a]) => self.ring.pow(a, &Ratio::whole(n))?,
            (Node::Select(..), _) => self.ring.call(Function::Select, &operands)?,
            _ => return None,
        })
    }

    /// `id` as a sum, with every bracket above the line multiplied out that holds a state.
    pub fn terms(&mut self, id: Id) -> Option<Vec<Ratio>> {
        self.parted(id, TERMS)
    }

    fn parted(&mut self, id: Id, depth: usize) -> Option<Vec<Ratio>> {
        let (node, depth) = (self.graph.node(id), depth.checked_sub(1)?);
        let negated = |terms: Vec<Ratio>| terms.into_iter().map(|term| -term).collect::<Vec<_>>();
        let mut terms = |id| self.parted(id, depth);
        let terms = match node {
            _ if !spend(1) => return None,
            Node::Named(_, a) => terms(a)?,
            Node::Unary(Unary::Neg, a) => negated(terms(a)?),
            Node::Binary(Binary::Add, a, b) => [terms(a)?, terms(b)?].concat(),
            Node::Binary(Binary::Sub, a, b) => [terms(a)?, negated(terms(b)?)].concat(),
            Node::Binary(Binary::Mul | Binary::Scale, a, b) => {
                let (a, b) = (terms(a)?, terms(b)?);
                a.iter().flat_map(|a| b.iter().map(move |b| a * b)).collect()
            }
            Node::Binary(Binary::Div, a, b) => {
                let (above, below) = (terms(a)?, self.value(b).filter(|b| !b.is_zero())?);
                above.iter().map(|term| term / &below).collect()
            }
            _ => vec![self.value(id)?],
        };
        match self.graph.varies(id) {
            true => (terms.len() <= TERMS).then_some(terms),
            false => Some(vec![self.value(id)?]),
        }
    }
}
