//! Replaces each sum that cancels on a face by its deviation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Face;
use super::probe::{Limit, Near};
use super::split::{IF_FINITE, Rules, Split};
use super::tolerance::RESIDUE;
use crate::{Binary, Graph, Id, Node, Unary};

/// `roots` with what cancels `near` a face rewritten. `fallbacks` are the typed terms that are kept
/// beside their rewriting.
pub(super) fn rewritten(
    graph: &mut Graph,
    roots: &[Id],
    near: &Near,
    fallbacks: &mut FxHashSet<Id>,
) -> Vec<Id> {
    let needed = graph.reachable(&near.cancelling, |id| near.limit(id) != Limit::Unmoved);
    let mut splits = FxHashMap::<Id, Split>::default();
    let mut rules = Rules { graph, partial: Vec::new() };
    for id in rules.graph.reachable(roots, |_| true) {
        let typed = rules.graph.node(id);
        let known = |a: Id| splits.get(&a).copied().unwrap_or(Split::steady(a));
        let node = typed.map(|a| known(a).value);
        let value = if node == typed { id } else { rules.graph.intern(node) };
        if fallbacks.contains(&id) {
            fallbacks.insert(value);
        }
        // Beside something that stays, all of a vanishing operand is deviation.
        let scales = matches!(typed, Node::Binary(Binary::Mul | Binary::Div, ..))
            || matches!(typed, Node::Named(..) | Node::Unary(Unary::Neg, _))
            || matches!(typed, Node::Binary(Binary::Add | Binary::Sub, a, b) if near.vanishes(a) && near.vanishes(b));
        let cancels = near.cancelling.binary_search(&id).is_ok();
        let is_split = cancels
            || near.limit(id) == Limit::Stays
            || scales && near.limit(id) == Limit::Vanishes;
        if !is_split || needed.binary_search(&id).is_err() {
            splits.extend((value != id).then_some((id, Split::steady(value))));
            continue;
        }
        let operand =
            |a| if near.vanishes(a) && !scales { Split::small(known(a).value) } else { known(a) };
        let operands: Vec<Split> = typed.operands().map(operand).collect();
        let mut split = rules.split(node, value, &operands);
        if cancels {
            // Where the terms that cancel are undefined, the sum must be too.
            if rules.is_partial(operands[0].base) {
                split.guard = split.guard.or(IF_FINITE);
            }
            let is_exact = rules.graph.value(split.base) == Some(0.0);
            let is_worthwhile = split.deviation != Graph::ZERO
                && (is_exact || near.limit(id) == Limit::Cancels && !scales)
                && (near.face != Face::Exponents || is_exact && split.guard.is_none());
            split = Split::steady(match (is_worthwhile, is_exact) {
                (false, _) => value,
                (true, true) => rules.guarded(split.deviation, value, split.guard),
                (true, false) => rules.with_residue(split, operands[0], near.is_generic),
            });
            fallbacks.extend((split.value != value).then_some(value));
        }
        splits.insert(id, split);
    }
    roots.iter().map(|root| splits.get(root).map_or(*root, |split| split.value)).collect()
}

impl Rules<'_> {
    /// `better` where its `guard` allows it and both are finite, and elsewhere `typed`.
    fn guarded(&mut self, better: Id, typed: Id, guard: Option<Id>) -> Id {
        let Some(holds) = guard else { return better };
        let sum = self.graph.add(better, typed);
        let test = self.graph.div(sum, holds);
        let allowed = self.graph.unary(Unary::IsFinite, test);
        self.graph.select(allowed, better, typed)
    }

    /// A node whose value on the face is not plainly zero, and whose first operand is `a`. If that
    /// value `is_zero` by algebra, its rounding would act as immigration, and is removed.
    fn with_residue(&mut self, split: Split, a: Split, is_zero: bool) -> Id {
        let (graph, mut residue) = (&mut *self.graph, split.base);
        if is_zero && graph.as_constant(residue).is_none() {
            let parts = graph.integer(RESIDUE);
            let magnified = graph.mul(parts, residue);
            let [magnified, size] = [magnified, a.base].map(|a| graph.unary(Unary::Abs, a));
            let is_rounding = graph.binary(Binary::Less, magnified, size);
            residue = graph.select(is_rounding, Graph::ZERO, residue);
        }
        let better = graph.add(residue, split.deviation);
        let cancels = self.at_most(split.base, a.value);
        let guard = self.both(split.guard, cancels);
        self.guarded(better, split.value, guard)
    }

    fn is_partial(&mut self, id: Id) -> bool {
        for index in self.partial.len()..=id.index() {
            let node = self.graph.node(Id(index as u32));
            let inherits = node.operands().any(|a| self.partial[a.index()]);
            self.partial.push(inherits || self.may_fail(node));
        }
        self.partial[id.index()]
    }

    /// Whether `node` can be undefined where its operands are defined.
    fn may_fail(&self, node: Node) -> bool {
        use Unary::{Acos, Asin, Gamma, Ln, Ln1p, Polygamma, Sqrt, Tan};
        match node {
            Node::Binary(Binary::Div, _, a)
            | Node::Binary(Binary::Pow, a, _)
            | Node::Powi(a, ..0)
            | Node::Unary(Ln | Ln1p | Sqrt | Tan | Asin | Acos | Gamma | Polygamma(_), a) => {
                self.graph.value(a).is_none()
            }
            _ => false,
        }
    }
}
