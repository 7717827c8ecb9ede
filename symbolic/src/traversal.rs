//! Passes over a graph, none of them recursive.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Graph, Id, Node, holes};

impl Graph {
    /// The nodes that `roots` need, operands first. A node that `descend` rejects is left out,
    /// with whatever only it needs.
    pub fn reachable(&self, roots: &[Id], descend: impl Fn(Id) -> bool) -> Vec<Id> {
        let (mut seen, mut order, mut stack) = (FxHashSet::default(), Vec::new(), roots.to_vec());
        while let Some(id) = stack.pop() {
            if descend(id) && seen.insert(id) {
                order.push(id);
                stack.extend(self.node(id).operands());
            }
        }
        order.sort_unstable();
        order
    }

    /// `roots` with each first node of `pairs` replaced by the second, all at once. A `let` that
    /// depends on the state loses its name if its value changes.
    pub fn substitute(&mut self, roots: &[Id], pairs: &[(Id, Id)]) -> Vec<Id> {
        self.replace(roots, pairs, holes::is_kept)
    }

    /// The same where the result stands for typed text, in which a new zero drops no hole.
    pub(crate) fn substitute_with_holes(&mut self, roots: &[Id], pairs: &[(Id, Id)]) -> Vec<Id> {
        self.replace(roots, pairs, |_| true)
    }

    fn replace(
        &mut self,
        roots: &[Id],
        pairs: &[(Id, Id)],
        keeps_holes: fn(Node) -> bool,
    ) -> Vec<Id> {
        let mut image: FxHashMap<Id, Id> = pairs.iter().copied().collect();
        let affected = self.may_read(pairs.iter().map(|pair| pair.0));
        for id in self.reachable(roots, |id| affected(self, id) && !image.contains_key(&id)) {
            let node = self.node(id).map(|a| image.get(&a).copied().unwrap_or(a));
            let new = match node {
                _ if node == self.node(id) => continue,
                Node::Named(_, body) if self.varies(id) || self.varies(body) => body,
                _ if keeps_holes(self.node(id)) => self.insert_with_holes(node),
                _ => self.insert(node),
            };
            image.insert(id, new);
        }
        roots.iter().map(|root| image.get(root).copied().unwrap_or(*root)).collect()
    }

    /// A cheap test that is false only for nodes that read none of `targets`.
    pub(crate) fn may_read<I: Iterator<Item = Id>>(
        &self,
        targets: I,
    ) -> impl Fn(&Self, Id) -> bool + use<I> {
        let (mut states, mut earliest_fixed) = (0, Id(u32::MAX));
        for target in targets {
            states |= self.states_read(target);
            if !self.varies(target) {
                earliest_fixed = earliest_fixed.min(target);
            }
        }
        move |graph, id| graph.states_read(id) & states != 0 || id >= earliest_fixed
    }
}
