//! Quantities and shorthands as symbols of the expression graph.
//!
//! Each one in use is a further parameter of the model. Most have a closed form, which is
//! substituted to get a value, an enclosure or the right formula. The rest are numerical inputs.
//! What the macro has compiled is both: it gives the value, and the closed form gives the proof.

use std::collections::HashMap;

use dmap_symbolic::formula::{Coefficient, Formula};
use dmap_symbolic::planar::Route;
use dmap_symbolic::{Definition, Id, Node, Parameter, Tape};

use super::quantities::XI;

/// A right formula longer than this helps nobody; `derive` gives it in steps.
const LONGEST_FORMULA: usize = 2000;

/// A quantity that is computed numerically at each point.
pub(super) enum Input {
    /// The number of the multiplier, and its real (0) or imaginary (1) part.
    Multiplier(usize, usize),
    Determinant,
    Coefficient,
    CrossingSpeed,
    /// An entry of the compiled tables.
    Entry(Coefficient),
    /// A step of the compiled normal form.
    Step(String),
}

/// What kind of thing a symbol stands for, which decides how it is written out.
#[derive(Clone, PartialEq)]
pub(super) enum Role {
    Shorthand,
    /// A step of the planar normal form, which papers write in σ, ζ and λ.
    Step(String),
    /// An entry of a Taylor table.
    Entry(Coefficient),
    Other,
}

struct Meaning {
    name: String,
    role: Role,
    /// Its definition, in earlier symbols.
    form: Id,
    /// The same with every shorthand written out, and with every symbol written out.
    unabridged: Id,
    expanded: Id,
    /// The same with inputs in place of what the macro compiles.
    compiled: Id,
}

pub(super) struct Symbols {
    pub model: Definition,
    /// The parameter that stands for √−1. Every symbol is a later node.
    pub i: Id,
    /// Each numerical input with its place among the parameters.
    pub inputs: Vec<(usize, Input)>,
    /// The route of the steps, what they are taken with respect to, and T by rows.
    pub chain: Option<(Route, Option<Id>, Tape)>,
    meanings: HashMap<Id, Meaning>,
}

impl Symbols {
    pub fn new(mut model: Definition) -> Self {
        let i = unbound_parameter(&mut model, "i");
        Self { model, i, inputs: Vec::new(), chain: None, meanings: HashMap::new() }
    }

    /// A symbol for `form`. A constant stands for itself, so that zeros drop out of formulas.
    pub fn define(&mut self, name: &str, form: Id, role: Role) -> Id {
        if self.model.graph.as_constant(form).is_some() {
            return form;
        }
        let symbol = unbound_parameter(&mut self.model, name);
        let (unabridged, expanded) = (self.unabridged(form), self.expanded(form));
        let compiled = match &role {
            Role::Entry(entry) => self.input(Input::Entry(entry.clone())),
            Role::Step(xi) if XI.contains(&xi.as_str()) => {
                let parts =
                    ["re", "im"].map(|part| self.input(Input::Step(format!("{xi}_{part}"))));
                self.complex(parts)
            }
            Role::Step(step) => self.input(Input::Step(step.clone())),
            Role::Shorthand | Role::Other => self.compiled(form),
        };
        let meaning = Meaning { name: name.to_owned(), role, form, unabridged, expanded, compiled };
        self.meanings.insert(symbol, meaning);
        symbol
    }

    pub fn input(&mut self, input: Input) -> Id {
        self.inputs.push((self.model.parameters.len(), input));
        unbound_parameter(&mut self.model, "")
    }

    /// `root` in the model's states and parameters, the inputs and `i`.
    pub fn expanded(&mut self, root: Id) -> Id {
        self.substituted(root, |meaning| Some(meaning.expanded))
    }

    /// The same with inputs in place of what the macro compiles.
    pub fn compiled(&mut self, root: Id) -> Id {
        self.substituted(root, |meaning| Some(meaning.compiled))
    }

    pub fn complex(&mut self, [re, im]: [Id; 2]) -> Id {
        let imaginary = self.model.graph.mul(self.i, im);
        self.model.graph.add(re, imaginary)
    }

    /// The value of a real `root` that reads no input, given the model's own `parameters`.
    pub fn value(&mut self, root: Id, state: &[f64], parameters: &[f64]) -> f64 {
        let (root, mut parameters) = (self.expanded(root), parameters.to_vec());
        parameters.resize(self.model.parameters.len(), f64::NAN);
        Tape::new(&self.model.graph, &[root]).eval(state, &parameters)[0]
    }

    /// Each of `roots` as a paper would write it, where it has a closed form.
    pub fn formulas(&mut self, roots: &[Id]) -> Vec<Option<String>> {
        let (mut entries, mut others) = (Vec::new(), Vec::new());
        for (index, &root) in roots.iter().enumerate() {
            let root = self.unabridged(root);
            match self.meanings.get(&root).map(|meaning| &meaning.role) {
                Some(Role::Entry(entry)) => entries.push((index, entry.clone())),
                _ => others.extend(self.written_out(root).map(|form| (index, form))),
            }
        }
        let (entry_places, entries): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let (other_places, others): (Vec<_>, Vec<_>) = others.into_iter().unzip();
        let entries = entry_places.into_iter().zip(Formula::of_entries(&self.model, &entries));
        let others = other_places.into_iter().zip(Formula::of(&self.model, &others));
        let mut texts = vec![None; roots.len()];
        for (index, formula) in entries.chain(others) {
            texts[index] = formula.map(|f| f.text()).filter(|text| text.len() <= LONGEST_FORMULA);
        }
        texts
    }

    /// `root` with its steps in earlier symbols, or if it has none, in the model's own letters.
    fn written_out(&mut self, root: Id) -> Option<Id> {
        let form =
            match self.substituted(root, |m| matches!(m.role, Role::Step(_)).then_some(m.form)) {
                same if same == root => self.expanded(root),
                form => form,
            };
        let graph = &self.model.graph;
        // An input has no formula, and a symbol's name may mean something else in this case.
        let is_printable = |id: Id| match (graph.node(id), self.meanings.get(&id)) {
            (_, Some(meaning)) => self.model.lookup(&meaning.name).is_none_or(|node| node == id),
            (Node::Parameter(_), None) => id <= self.i,
            _ => true,
        };
        match graph.node(form) {
            Node::Named(_, body) if form == root => Some(body),
            Node::Constant(_) => Some(form),
            _ if form == root => None,
            _ => graph.reachable(&[form], |_| true).into_iter().all(is_printable).then_some(form),
        }
    }

    fn unabridged(&mut self, root: Id) -> Id {
        self.substituted(root, |m| (m.role == Role::Shorthand).then_some(m.unabridged))
    }

    /// `root` with each symbol replaced by its `image`, if it has one.
    fn substituted(&mut self, root: Id, image: impl Fn(&Meaning) -> Option<Id>) -> Id {
        let read = self.model.graph.reachable(&[root], |id| id > self.i).into_iter();
        let pair = |id| Some((id, image(self.meanings.get(&id)?)?));
        let pairs: Vec<_> = read.filter_map(pair).collect();
        self.model.graph.substitute(&[root], &pairs)[0]
    }
}

/// A new parameter that formulas print as `name`, but that hides none of the model's names.
fn unbound_parameter(model: &mut Definition, name: &str) -> Id {
    model.parameters.push(Parameter { name: name.to_owned(), default: None, span: 0..0 });
    model.graph.parameter(model.parameters.len() - 1)
}
