//! A model as the engine sees it: names, defaults and one graph.

mod forcing;
mod level;
mod rank;

pub use forcing::Forcing;
pub use level::Total;

use crate::derivative::TooLarge;
use crate::diagnostic::{Diagnostic, Span};
use crate::language::Scope;
use crate::number::Number;
use crate::{Factored, Graph, Id, Node, Tape};

/// Why a state is there. States come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has an equation in the source.
    Typed,
    /// It holds a past value.
    Past {
        /// The position of the variable.
        of: usize,
        /// How many steps ago.
        steps: usize,
    },
    /// It counts the steps.
    Clock,
}

/// A state variable.
#[derive(Clone, Debug)]
pub struct State {
    /// Its name.
    pub name: String,
    /// Why it is there. A past value without a start or a side has those of its variable.
    pub role: Role,
    /// Where orbits start, in terms of the parameters.
    pub init: Option<Id>,
    /// The ends of its side of the box, in terms of the parameters and in either order.
    pub range: Option<(Id, Id)>,
}

/// A parameter.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its value unless another is set.
    pub default: Option<Number>,
    /// Where the source first names it.
    pub span: Span,
}

/// A named subexpression.
#[derive(Clone, Debug)]
pub struct Let {
    /// Its name.
    pub name: String,
    /// Its [`Node::Named`], whose index is this entry's.
    pub node: Id,
}

/// An inequality that theorems may use.
#[derive(Clone, Copy, Debug)]
pub struct Assumption {
    /// The greater side less the smaller.
    pub positive: Id,
    /// False if it may also be zero.
    pub strict: bool,
}

/// A parsed model.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// Every expression. Clone it to derive more.
    pub graph: Graph,
    /// The state variables, in equation order.
    pub states: Vec<State>,
    /// The parameters, in the order they are declared or first used.
    pub parameters: Vec<Parameter>,
    /// The `let` values, each after those it uses.
    pub lets: Vec<Let>,
    /// The right-hand side of each equation.
    pub next: Vec<Id>,
    /// How the model depends on time, if it does.
    pub forcing: Option<Forcing>,
    /// The order of the Caputo difference of each variable, in terms of the parameters.
    pub memory: Option<Vec<Id>>,
    /// What `assume` states.
    pub assumptions: Vec<Assumption>,
    /// What `conserved` states.
    pub totals: Vec<Total>,
    /// Whether the map has been [restricted](Self::restricted) to a level set of the totals.
    pub on_level: bool,
    /// The plain statements that LaTeX in the source was read as.
    pub read_as: Vec<String>,
    /// What is legal but probably a slip.
    pub warnings: Vec<Diagnostic>,
    pub(crate) scope: Scope,
}

impl Definition {
    /// The number of state variables.
    pub fn dimension(&self) -> usize {
        self.states.len()
    }

    /// The number of variables that have an equation in the source. They come first.
    pub fn typed(&self) -> usize {
        self.states.iter().take_while(|state| state.role == Role::Typed).count()
    }

    /// The names of the state variables.
    pub fn state_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.states.iter().map(|state| state.name.as_str())
    }

    /// The names of the parameters.
    pub fn parameter_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.parameters.iter().map(|parameter| parameter.name.as_str())
    }

    /// The node of a state, parameter or `let`, under either spelling of its name.
    pub fn lookup(&self, name: &str) -> Option<Id> {
        self.scope.value(name)
    }

    /// What a model can be differentiated by at a fixed state, under its declared name: the
    /// parameters, then the `let`s of parameters alone.
    pub fn constants(&self) -> impl Iterator<Item = (&str, Id)> {
        let lets = self.lets.iter().filter(|entry| !self.graph.varies(entry.node));
        let names = self.parameter_names().chain(lets.map(|entry| entry.name.as_str()));
        names.filter_map(|name| Some((name, self.lookup(name)?)))
    }

    /// The declared name of one of the [`constants`](Self::constants).
    pub fn constant_name(&self, node: Id) -> Option<&str> {
        self.constants().find(|entry| entry.1 == node).map(|entry| entry.0)
    }

    /// The position of a state variable, or an error at `span`.
    pub fn state_index(&self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        if let Some(Node::State(index)) = self.lookup(name).map(|id| self.graph.node(id)) {
            return Ok(index as usize);
        }
        let states: Vec<_> = self.state_names().collect();
        let help = match name.split_once('[') {
            Some((variable, _)) if self.lookup(variable).is_some() => {
                format!("no equation looks that far back from the start, which is `{variable}[0]`")
            }
            _ => crate::names::advice(name, "state variables", &states),
        };
        Err(Diagnostic::new(span, format!("`{name}` is not a state variable")).help(help))
    }

    /// The Jacobian by columns, as nalgebra stores it. One-sided on a kink.
    pub fn jacobian(&mut self) -> Result<Vec<Id>, TooLarge> {
        self.graph.jacobian(&self.next)
    }

    /// The map, then its Jacobian by columns.
    pub fn linearization(&self) -> Result<Tape, TooLarge> {
        let mut graph = self.graph.clone();
        let jacobian = graph.jacobian(&self.next)?;
        Ok(Tape::new(&graph, &[self.next.clone(), jacobian].concat()))
    }

    /// The [increment](Factored::increment) F − x, then its Jacobian by columns.
    pub fn increment_linearization(&self) -> Result<Tape, TooLarge> {
        let mut graph = self.graph.clone();
        let Factored { values, differentiable } = Factored::increment(&mut graph, &self.next);
        let jacobian = graph.jacobian(&differentiable)?;
        Ok(Tape::new(&graph, &[values, jacobian].concat()))
    }

    /// ∂F/∂p for the parameter at `index`.
    pub fn parameter_derivative(&self, index: usize) -> Result<Tape, TooLarge> {
        let mut graph = self.graph.clone();
        let parameter = graph.parameter(index);
        let derivatives = graph.derivatives(&self.next, parameter)?;
        Ok(Tape::new(&graph, &derivatives))
    }

    /// Appends a parameter that no equation reads yet, and gives its node. The name must be new.
    pub fn add_parameter(&mut self, name: &str, default: Option<Number>) -> Id {
        let id = self.graph.parameter(self.parameters.len());
        self.parameters.push(Parameter { name: name.to_owned(), default, span: 0..0 });
        self.scope.bind(name, id);
        id
    }

    /// Makes `name` stand for `node` in later calls of [`Definition::expression`].
    pub fn bind(&mut self, name: &str, node: Id) {
        self.scope.bind(name, node);
    }

    /// The same map with the `let` at `node` turned into a last parameter, so that it can vary on
    /// its own. `None` unless `node` is a `let` of parameters alone.
    pub fn promoted(&self, node: Id) -> Option<Self> {
        let Node::Named(index, _) = self.graph.node(node) else { return None };
        if self.graph.varies(node) {
            return None;
        }
        let mut promoted = self.clone();
        let parameter = promoted.add_parameter(&self.lets[index as usize].name, None);
        let Self { graph, next, forcing, memory, assumptions, totals, .. } = &mut promoted;
        let mut roots: Vec<&mut Id> = next.iter_mut().chain(memory.iter_mut().flatten()).collect();
        if let Some(Forcing::Periodic { step, .. }) = forcing {
            roots.extend(step);
        }
        roots.extend(assumptions.iter_mut().map(|entry| &mut entry.positive));
        roots.extend(totals.iter_mut().flat_map(|total| [&mut total.value, &mut total.solution]));
        let old: Vec<Id> = roots.iter().map(|root| **root).collect();
        for (root, new) in roots.into_iter().zip(graph.substitute(&old, &[(node, parameter)])) {
            *root = new;
        }
        Some(promoted)
    }

    fn forget_seasons(&mut self) {
        self.forcing.take_if(|forcing| matches!(forcing, Forcing::Periodic { .. }));
    }

    /// The map applied `k` times.
    pub fn iterated(&self, k: usize) -> Result<Self, TooLarge> {
        let mut iterate = self.clone();
        iterate.forget_seasons();
        let states: Vec<Id> = (0..self.dimension()).map(|i| iterate.graph.state(i)).collect();
        // Each round adds a node or changes nothing, so more rounds than this cannot fit.
        if k > crate::limits::MODEL_NODES {
            return Err(TooLarge);
        }
        iterate.next.clone_from(&states);
        for _ in 0..k {
            let pairs: Vec<_> = states.iter().copied().zip(iterate.next).collect();
            iterate.next = iterate.graph.substitute(&self.next, &pairs);
            if iterate.graph.size() > crate::limits::DERIVED_NODES {
                return Err(TooLarge);
            }
        }
        Ok(iterate)
    }
}
