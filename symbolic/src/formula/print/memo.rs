//! What the formulas of one list share once it is printed. The derivatives of a dense map repeat
//! one long argument, such as that of its `exp`, in every entry.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layout::Layout;
use crate::Id;
use crate::formula::tree::{Shape, Tree};

/// An argument of fewer operators is quicker to print than to look up.
const LONG: usize = 32;

#[derive(Debug, Default)]
pub(in crate::formula) struct Memo {
    pub(super) symbols: RefCell<FxHashMap<Id, Layout>>,
    pub(super) text: Printed<Rc<str>>,
    pub(super) latex: Printed<Layout>,
}

/// By the address of each tree, which is kept so that no other can take it.
#[derive(Debug)]
pub(super) struct Printed<T>(RefCell<FxHashMap<*const Shape, (Tree, T)>>);

impl<T> Default for Printed<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Printed<T> {
    /// What `print` gave when it first saw `tree`, if that is long.
    pub fn long(&self, tree: &Tree, print: impl FnOnce() -> T) -> Option<T> {
        let address = (tree.operators() >= LONG).then(|| std::ptr::from_ref(tree.shape()))?;
        let known = self.0.borrow().get(&address).map(|entry| entry.1.clone());
        Some(known.unwrap_or_else(|| {
            let printed = print();
            self.0.borrow_mut().insert(address, (tree.clone(), printed.clone()));
            printed
        }))
    }
}
