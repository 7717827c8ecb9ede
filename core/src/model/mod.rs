//! A model together with the values that an analysis needs: parameters, a start and a box.

pub(crate) mod backend;
mod encoding;
mod kinds;
mod load;
pub(crate) mod map;
mod parameters;
mod region;
pub(crate) mod space;
mod tolerance;
mod vary;
pub(crate) mod wording;

use std::sync::Arc;

use dmap_symbolic::{Definition, Number, Tape};
use nalgebra::DMatrix;

pub use load::Embedded;
pub(crate) use load::{Guess, Text, open, read_text};
pub use parameters::Parameters;
pub use vary::Vary;

use crate::model::backend::{Backend, Evaluator};
use crate::{Error, Result};

/// A model at given parameter values, with a start for orbits and a box for fixed points.
///
/// Every analysis is a method of this type. Get one from a [`dmap!`](crate::dmap) struct with
/// [`Map::system`](crate::Map::system), or at run time with [`System::parse`] or [`System::load`].
/// Clones are cheap.
///
/// ```
/// let logistic = dmap::System::parse("x' = r*x*(1 - x)")?.with_parameter("r", 2.0)?;
/// assert_eq!(logistic.step(&[0.25])?, [0.375]);
/// # Ok::<(), dmap::Error>(())
/// ```
#[derive(Clone)]
pub struct System {
    model: Arc<Model>,
    /// `None` where a parameter has no value yet.
    numbers: Vec<Option<Number>>,
    /// What the caller put in place of the model's `init` and `box`.
    start: Vec<Option<f64>>,
    bounds: Vec<Option<(f64, f64)>>,
    /// The largest scale that the model has at the ends of the ranges it is to vary over.
    varied_scale: f64,
}

/// What the copies of a system share.
struct Model {
    name: String,
    source: String,
    definition: Definition,
    backend: Code,
    /// The map alone, for other arithmetics.
    tape: Tape,
    space: space::StateSpace,
}

enum Code {
    Compiled(&'static Backend),
    Interpreted(Box<Backend>),
}

impl Code {
    fn interpreted(definition: &Definition) -> Result<Self> {
        Ok(Self::Interpreted(Box::new(Backend::interpreted(definition)?)))
    }
}

impl System {
    fn new(name: &str, source: &str, definition: Definition, backend: Code) -> Result<Self> {
        let n = definition.dimension();
        Ok(Self {
            numbers: definition.parameters.iter().map(|entry| entry.default.clone()).collect(),
            start: vec![None; n],
            bounds: vec![None; n],
            varied_scale: 1.0,
            model: Arc::new(Model {
                name: name.to_owned(),
                source: source.to_owned(),
                tape: Tape::new(&definition.graph, &definition.next),
                space: space::StateSpace::new(&definition)?,
                definition,
                backend,
            }),
        })
    }

    /// The struct's or the file's name.
    pub fn name(&self) -> &str {
        &self.model.name
    }

    /// The text that the model was read from.
    pub fn source(&self) -> &str {
        &self.model.source
    }

    /// The number of state variables.
    pub fn dimension(&self) -> usize {
        self.definition().dimension()
    }

    /// The state variables, in the order of their equations and of every state vector. Past values
    /// and the time follow the [typed ones](System::typed_names).
    pub fn state_names(&self) -> Vec<&str> {
        self.definition().state_names().collect()
    }

    /// The parameters, in the order they are declared.
    pub fn parameter_names(&self) -> Vec<&str> {
        self.definition().parameter_names().collect()
    }

    /// What in the source is legal but probably a slip, each with its line.
    pub fn warnings(&self) -> Vec<String> {
        const SHOWN: usize = 20;
        let all = &self.definition().warnings;
        let shown = all.iter().take(SHOWN).map(|entry| entry.render(self.name(), self.source()));
        shown
            .chain((all.len() > SHOWN).then(|| format!("and {} more", all.len() - SHOWN)))
            .chain(self.undeclared_totals().take(SHOWN))
            .collect()
    }

    /// The image of `state`; not finite where the map is undefined. With seasons it is that after a
    /// whole period, and with `memory` the first step of an orbit from `state`.
    pub fn step(&self, state: &[f64]) -> Result<Vec<f64>> {
        self.check_state(state)?;
        let mut next = vec![0.0; state.len()];
        self.evaluator(&self.values()?).step(state, &mut next);
        Ok(next)
    }

    /// The Jacobian at `state`, or an error that says why there is none.
    pub fn jacobian(&self, state: &[f64]) -> Result<DMatrix<f64>> {
        self.check_state(state)?;
        let (n, parameters) = (state.len(), self.values()?);
        let (mut next, mut jacobian) = (vec![0.0; n], DMatrix::zeros(n, n));
        self.evaluator(&parameters).linearize(state, &mut next, jacobian.as_mut_slice());
        let cause = if !next.iter().all(|x| x.is_finite()) {
            "the map is not defined there"
        } else if self.space().on_typed_kink(state, &parameters) {
            "the map has a corner or a jump there"
        } else if !jacobian.iter().all(|x| x.is_finite()) {
            "a derivative is unbounded or not defined there"
        } else {
            return Ok(jacobian);
        };
        Err(Error::computation(format!("no Jacobian at {state:?}: {cause}")))
    }

    /// The map applied `k` times, as a system of its own.
    pub fn iterate(&self, k: usize) -> Result<Self> {
        if k == 0 {
            return Err(Error::input("an iterate needs at least one step"));
        }
        self.check_memoryless("iterates")?;
        self.derived(self.definition().iterated(k)?)
    }

    /// Another map with this system's values. Its states and parameters must begin with this
    /// system's; further ones take their defaults.
    pub(crate) fn derived(&self, definition: Definition) -> Result<Self> {
        let backend = Code::interpreted(&definition)?;
        let mut derived = Self::new(self.name(), self.source(), definition, backend)?;
        derived.numbers[..self.numbers.len()].clone_from_slice(&self.numbers);
        derived.start[..self.start.len()].copy_from_slice(&self.start);
        derived.bounds[..self.bounds.len()].copy_from_slice(&self.bounds);
        Ok(Self { varied_scale: self.varied_scale, ..derived })
    }

    /// [`System::state_names`] as results hold them.
    pub(crate) fn variables(&self) -> Vec<String> {
        self.definition().state_names().map(str::to_owned).collect()
    }

    pub(crate) fn definition(&self) -> &Definition {
        &self.model.definition
    }

    pub(crate) fn space(&self) -> &space::StateSpace {
        &self.model.space
    }

    /// The map alone, to run on series or intervals.
    pub(crate) fn tape(&self) -> &Tape {
        &self.model.tape
    }

    pub(crate) fn backend(&self) -> &Backend {
        match &self.model.backend {
            Code::Compiled(backend) => backend,
            Code::Interpreted(backend) => backend,
        }
    }

    pub(crate) fn evaluator(&self, parameters: &[f64]) -> Evaluator<'_> {
        Evaluator::new(self.definition(), self.backend(), parameters)
    }

    pub(crate) fn check_state(&self, state: &[f64]) -> Result<()> {
        if state.len() == self.dimension() && state.iter().all(|x| x.is_finite()) {
            return Ok(());
        }
        let names = self.state_names().join(", ");
        Err(Error::input(format!("a state is one finite number for each of {names}: {state:?}")))
    }
}

impl std::fmt::Debug for System {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f.debug_struct("System").field("name", &self.name()))
            .field("states", &self.state_names())
            .field("parameters", &self.parameter_names())
            .finish_non_exhaustive()
    }
}
