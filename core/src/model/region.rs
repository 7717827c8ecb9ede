//! Where orbits start and where fixed points are sought, with the defaults for a silent model.

use dmap_symbolic::{Binary, Diagnostic, Id, Node, Number, Tape, language};

use super::System;
use crate::{Error, Result};

/// How many times wider a default side is made, to see whether it hides anything.
const WIDER: f64 = 1e5;
/// A side that reaches this far is not widened, so that products of its ends stay finite.
const WIDEST: f64 = 1e100;

impl System {
    /// Where orbits start. A variable that neither the model nor the caller gives starts at 0.1,
    /// 0.11, 0.12, … by its position: inside the unit interval and off the diagonal. A past value
    /// that neither gives is that of its variable.
    pub fn start(&self) -> Result<Vec<f64>> {
        let start = self.definition().states.iter().enumerate().map(|(index, state)| {
            match self.start_formula(index) {
                Some(init) => self.constant(init, "init", &state.name),
                None => Ok(self.plain_start(index)),
            }
        });
        start.collect()
    }

    /// The box in which fixed points are sought, as the low and high end of each variable. A side
    /// that neither the model nor the caller gives is ±10ᵏ, at least ten times the model's scale:
    /// the largest of the starting values, the parameters, and the K and 1/a of terms such as x/K,
    /// x + K and a·x.
    pub fn bounds(&self) -> Result<Vec<(f64, f64)>> {
        let scale = self.start()?.into_iter().fold(self.scale(), |a, b| b.abs().max(a));
        let reach = 10f64.powi(scale.log10().ceil().min(300.0) as i32 + 1);
        let states = (0..self.dimension()).map(|index| self.side_owner(index));
        let states = states.map(|index| (&self.definition().states[index], self.bounds[index]));
        let sides = states.map(|(state, given)| match (given, state.range) {
            (Some(side), _) => Ok(side),
            (_, Some((a, b))) => {
                let end = |end| self.constant(end, "box", &state.name);
                side(&state.name, end(a)?, end(b)?)
            }
            _ => Ok((-reach, reach)),
        });
        sides.collect()
    }

    /// The state variables whose starting value is the default.
    pub fn default_start_names(&self) -> Vec<&str> {
        let states =
            self.definition().states.iter().zip(&self.start).take(self.definition().typed());
        let silent = states.filter(|(state, given)| state.init.is_none() && given.is_none());
        silent.map(|(state, _)| state.name.as_str()).collect()
    }

    /// The state variables whose side of the box is the default.
    pub fn default_bounds_names(&self) -> Vec<&str> {
        let states =
            self.definition().states.iter().zip(&self.bounds).take(self.definition().typed());
        let silent = states.filter(|(state, given)| state.range.is_none() && given.is_none());
        silent.map(|(state, _)| state.name.as_str()).collect()
    }

    /// Sets where orbits start: every state, or the [typed ones](System::typed_names) alone.
    pub fn with_start(mut self, state: &[f64]) -> Result<Self> {
        if state.len() != self.definition().typed() || !state.iter().all(|x| x.is_finite()) {
            self.check_state(state)?;
        }
        self.start = (0..self.dimension()).map(|index| state.get(index).copied()).collect();
        Ok(self)
    }

    /// Sets starting values from text such as `x = 0.1, y = 1/3`.
    pub fn with_start_text(mut self, text: &str) -> Result<Self> {
        let located = |fault: Diagnostic| Error::located(&fault, "state", text);
        for (name, number) in language::assignments(text).map_err(located)? {
            let index = self.definition().state_index(&name.text, name.span).map_err(located)?;
            self.start[index] = Some(number.value());
        }
        Ok(self)
    }

    /// Sets one side of the box. The ends may come in either order.
    pub fn with_bounds(mut self, name: &str, from: f64, to: f64) -> Result<Self> {
        let index = self.state_index(name)?;
        self.bounds[index] = Some(side(name, from, to)?);
        Ok(self)
    }

    /// Sets sides of the box from text such as `x = 0..1, y = -2..2`.
    pub fn with_bounds_text(mut self, text: &str) -> Result<Self> {
        let located = |fault: Diagnostic| Error::located(&fault, "box", text);
        for (name, low, high) in language::ranges(text).map_err(located)? {
            let index = self.definition().state_index(&name.text, name.span).map_err(located)?;
            self.bounds[index] = Some((low, high));
        }
        Ok(self)
    }

    /// `bounds`, with the sides that nobody chose made much wider.
    pub(crate) fn widen_default_sides(&self, bounds: &[(f64, f64)]) -> Vec<(f64, f64)> {
        let (defaults, names) = (self.default_bounds_names(), self.state_names());
        let sides = (0..names.len()).map(|index| names[self.side_owner(index)]).zip(bounds);
        let wider =
            sides.map(|(name, &(low, high))| match defaults.contains(&name) && high < WIDEST {
                true => (WIDER * low, WIDER * high),
                false => (low, high),
            });
        wider.collect()
    }

    /// The model's `init` for one variable, unless the caller has replaced it.
    pub(crate) fn start_formula(&self, index: usize) -> Option<Id> {
        let index = self.start_owner(index);
        self.definition().states[index].init.filter(|_| self.start[index].is_none())
    }

    /// The start of a state that has no [formula](System::start_formula).
    pub(super) fn plain_start(&self, index: usize) -> f64 {
        let index = self.start_owner(index);
        self.start[index].unwrap_or((10 + index) as f64 / 100.0)
    }

    /// The state whose start serves the one at `index`: itself, or the variable whose past it is.
    pub(crate) fn start_owner(&self, index: usize) -> usize {
        let silent = self.start[index].is_none() && self.definition().states[index].init.is_none();
        self.past_value(index).filter(|_| silent).map_or(index, |(of, _)| of)
    }

    /// As [`System::start_owner`], for the side of the box.
    fn side_owner(&self, index: usize) -> usize {
        let silent =
            self.bounds[index].is_none() && self.definition().states[index].range.is_none();
        self.past_value(index).filter(|_| silent).map_or(index, |(of, _)| of)
    }

    pub(crate) fn state_index(&self, name: &str) -> Result<usize> {
        self.definition().state_index(name, 0..0).map_err(Error::unlocated)
    }

    /// The size of the states as the formulas suggest it: a population is about as large as its
    /// capacity, or as one over its crowding rate. It makes the default box, from which the `Scales`
    /// of each variable then come, so it cannot be one of them.
    pub(super) fn scale(&self) -> f64 {
        // A more extreme number is a tolerance or a stand-in for infinity.
        const PLAUSIBLE: f64 = 1e9;
        let value = |number: &Option<Number>| number.as_ref().map_or(f64::NAN, Number::value);
        let (tape, parameters) = (self.tape(), self.numbers.iter().map(value).collect::<Vec<_>>());
        let mut slots = vec![0.0; tape.ops().len()];
        tape.prepare(&parameters, &mut slots);
        let hints = tape.ops()[tape.hoisted()..].iter().filter_map(|&op| {
            let fixed = slots[op.operands().find(|slot| slot.index() < tape.hoisted())?.index()];
            match op {
                Node::Binary(Binary::Mul, ..) => Some(fixed.recip()),
                Node::Binary(Binary::Add | Binary::Sub | Binary::Div, ..) => Some(fixed),
                _ => None,
            }
        });
        let hints = hints.filter(|hint| hint.abs() <= PLAUSIBLE);
        hints.chain(parameters).fold(self.varied_scale, |a, b| b.abs().max(a))
    }

    /// The value of an expression in the `statement` of the variable `name`.
    fn constant(&self, id: Id, statement: &str, name: &str) -> Result<f64> {
        let graph = &self.definition().graph;
        let value = match graph.value(id) {
            Some(value) => value,
            None => Tape::new(graph, &[id]).eval(&[], &self.values()?)[0],
        };
        if value.is_finite() {
            return Ok(value);
        }
        Err(Error::input(format!("`{statement} {name}` is {value} at these parameter values")))
    }
}

fn side(name: &str, from: f64, to: f64) -> Result<(f64, f64)> {
    super::vary::check_ends(name, from, to)?;
    Ok((from.min(to), from.max(to)))
}
