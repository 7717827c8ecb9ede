//! What the names of a model stand for.

use rustc_hash::FxHashMap;

use super::time;
use crate::{Graph, Id, names};

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Value(Id),
    Function {
        arity: usize,
        body: Id,
    },
    /// A `let` that changes with the season, and so has no value at a state of the composed map.
    Passing,
}

/// Finds entries by name, or failing that by the name's other spelling.
#[derive(Clone, Debug)]
pub(super) struct Table<T> {
    exact: FxHashMap<String, T>,
    spelled: FxHashMap<String, T>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { exact: FxHashMap::default(), spelled: FxHashMap::default() }
    }
}

impl<T: Copy> Table<T> {
    pub fn insert(&mut self, name: &str, entry: T) {
        self.exact.insert(name.to_owned(), entry);
        self.spelled.insert(names::spelled(name), entry);
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.exact.get(name).or_else(|| self.spelled.get(&names::spelled(name))).copied()
    }
}

/// The names a model declares.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    symbols: Table<Symbol>,
    /// The `t` of `x(t+1)`.
    pub(super) indices: Vec<String>,
    /// Whether the equations are still being read, and may ask for any step and for the time.
    pub(super) is_open: bool,
    /// As in a model from XPPAUT.
    pub(super) ignores_case: bool,
}

impl Scope {
    pub fn bind(&mut self, name: &str, value: Id) {
        self.symbols.insert(name, Symbol::Value(value));
    }

    pub(super) fn bind_function(&mut self, name: &str, arity: usize, body: Id) {
        self.symbols.insert(name, Symbol::Function { arity, body });
    }

    pub fn value(&self, name: &str) -> Option<Id> {
        match self.get(name)? {
            Symbol::Value(id) => Some(id),
            Symbol::Function { .. } | Symbol::Passing => None,
        }
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub(super) fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).or_else(|| {
            let entries = self.ignores_case.then_some(&self.symbols.exact)?;
            entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| *entry.1)
        })
    }

    pub(super) fn names(&self, functions: bool) -> impl Iterator<Item = &str> {
        let wanted = move |symbol: &Symbol| matches!(symbol, Symbol::Function { .. }) == functions;
        self.symbols.exact.iter().filter(move |entry| wanted(entry.1)).map(|entry| entry.0.as_str())
    }

    /// The values and function bodies that [read more than the present state](time::is_provisional).
    pub(super) fn provisional(&self, graph: &Graph) -> Vec<Id> {
        let nodes = self.symbols.exact.values().filter_map(|symbol| match symbol {
            Symbol::Value(id) | Symbol::Function { body: id, .. } => Some(*id),
            Symbol::Passing => None,
        });
        nodes.filter(|&id| time::is_provisional(graph, id)).collect()
    }

    /// Ends the reading of the equations, and puts its `image` in place of each provisional node.
    pub(super) fn close(&mut self, graph: &Graph, image: FxHashMap<Id, Id>) {
        let mut passing = rustc_hash::FxHashSet::default();
        let roots: Vec<Id> = image.values().copied().collect();
        for id in graph.reachable(&roots, |id| time::is_provisional(graph, id)) {
            let mut operands = graph.node(id).operands();
            if time::meaning(graph, id).is_some() || operands.any(|x| passing.contains(&x)) {
                passing.insert(id);
            }
        }
        for symbol in self.symbols.exact.values_mut().chain(self.symbols.spelled.values_mut()) {
            let (Symbol::Value(id) | Symbol::Function { body: id, .. }) = symbol else { continue };
            *id = image.get(id).copied().unwrap_or(*id);
            if passing.contains(id) {
                *symbol = Symbol::Passing;
            }
        }
        self.is_open = false;
    }
}
