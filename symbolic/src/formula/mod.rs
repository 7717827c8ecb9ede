//! Taylor tables, and formulas fit for a manuscript.
//!
//! A node becomes a tree, either as it was written or through the simplifier, and the printers
//! read only trees. Where a formula is `None`, it is too long or too deeply nested to print.

mod lean;
mod print;
mod simplify;
mod taylor;
#[cfg(test)]
mod tests;
mod tree;
mod written;

use std::rc::Rc;

pub use print::{Formula, Symbol};
pub use taylor::{Coefficient, PLANAR_MONOMIALS, Taylor};

use self::print::Memo;
use self::simplify::Simplifier;
use self::tree::Tree;
use self::written::Written;
use crate::{Definition, Graph, Id};

/// Terms handled for one list of formulas: a few seconds' work.
const WORK: usize = 6_000_000;

impl<'a> Formula<'a> {
    /// Each of `nodes`, simplified.
    pub fn of(model: &'a Definition, nodes: &[Id]) -> Vec<Option<Self>> {
        let mut graph = model.graph.clone();
        let mut simplifier = simplifier(model, &mut graph);
        Self::named(model, nodes.iter().map(|&node| simplifier.formula(node)))
    }

    /// Each of `nodes`, with nothing rearranged.
    pub fn as_written(model: &'a Definition, nodes: &[Id]) -> Vec<Option<Self>> {
        let mut written = Written::default();
        let tree = |node| written.tree(&model.graph, node).filter(Tree::is_printable);
        Self::named(model, nodes.iter().copied().map(tree))
    }

    /// Each entry of the model's Taylor tables, simplified.
    pub fn of_entries(model: &'a Definition, entries: &[Coefficient]) -> Vec<Option<Self>> {
        Self::of_entries_counted(model, entries, &|| {})
    }

    /// The same, with a call of `done` after each entry.
    pub fn of_entries_counted(
        model: &'a Definition,
        entries: &[Coefficient],
        done: &dyn Fn(),
    ) -> Vec<Option<Self>> {
        let mut graph = model.graph.clone();
        let mut simplifier = simplifier(model, &mut graph);
        let tree = |entry: &Coefficient| simplifier.coefficient(model.next[entry.component], entry);
        Self::named(model, entries.iter().map(tree).inspect(|_| done()))
    }

    /// The node that computes the formula as it is printed, in a copy of the model's graph.
    pub fn node(&self, graph: &mut Graph) -> Id {
        self.tree.node(graph, &mut |graph, above, below| {
            let [above, below] =
                [above, below].map(|side| side.iter().fold(Graph::ONE, |a, &b| graph.mul(a, b)));
            graph.div(above, below)
        })
    }

    /// The same formula in the names of `model`, which differs in nothing else.
    #[must_use]
    pub fn renamed<'b>(&self, model: &'b Definition) -> Formula<'b> {
        Formula { model, tree: self.tree.clone(), memo: Rc::default() }
    }

    fn named(
        model: &'a Definition,
        trees: impl Iterator<Item = Option<Tree>>,
    ) -> Vec<Option<Self>> {
        let memo = Rc::<Memo>::default();
        trees.map(|tree| Some(Self { model, tree: tree?, memo: memo.clone() })).collect()
    }
}

fn simplifier<'g>(model: &Definition, graph: &'g mut Graph) -> Simplifier<'g> {
    let lets = model.lets.iter().map(|entry| entry.node);
    Simplifier::new(graph, &model.next.iter().copied().chain(lets).collect::<Vec<_>>(), WORK)
}
