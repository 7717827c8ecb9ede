//! Parameter values: setting them, and handing them to the analyses.

use std::sync::Arc;

use dmap_symbolic::{Diagnostic, Node, Number, Tape, language, names};

use super::{System, Vary};
use crate::{Error, Result};

/// The value of every parameter. It serialises as a map from names, in declaration order.
#[derive(Clone, PartialEq)]
pub struct Parameters {
    names: Arc<[String]>,
    values: Vec<f64>,
}

impl Parameters {
    /// The value of `name`.
    pub fn get(&self, name: &str) -> Option<f64> {
        names::position(name, self.names.iter().map(String::as_str)).map(|at| self.values[at])
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.names.iter().map(String::as_str).zip(self.values.iter().copied())
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }
}

impl std::fmt::Debug for Parameters {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl serde::Serialize for Parameters {
    fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.collect_map(self.iter())
    }
}

impl System {
    /// The value of a parameter, if it exists and has one.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.numbers[self.parameter_index(name).ok()?].as_ref().map(Number::value)
    }

    /// The value of every parameter, or an error that lists those without one.
    pub fn parameters(&self) -> Result<Parameters> {
        Ok(self.named(&self.values()?))
    }

    /// Sets one parameter.
    pub fn with_parameter(self, name: &str, value: f64) -> Result<Self> {
        let index = self.parameter_index(name)?;
        let not_finite = || Error::input(format!("`{name}` must be finite, not {value}"));
        Ok(self.with_number(index, Number::from_f64(value).ok_or_else(not_finite)?))
    }

    /// Sets several parameters.
    pub fn with_parameters(self, parameters: &Parameters) -> Result<Self> {
        parameters.iter().try_fold(self, |system, (name, value)| system.with_parameter(name, value))
    }

    /// Sets parameters from text such as `a = 1.4, b = -1/3`, keeping the values exact.
    pub fn with_parameters_text(mut self, text: &str) -> Result<Self> {
        let located = |fault: Diagnostic| Error::located(&fault, "parameters", text);
        for (name, number) in language::assignments(text).map_err(located)? {
            let index = self.find_parameter(&name.text, name.span).map_err(located)?;
            self = self.with_number(index, number);
        }
        Ok(self)
    }

    /// Prepares for a parameter to vary: one that has no value takes the low end of the range, and a
    /// default box grows to serve both ends. Analyses that vary a parameter do this themselves.
    pub fn with_range(mut self, vary: &Vary) -> Result<Self> {
        vary.check()?;
        for end in [vary.low(), vary.high()] {
            self.varied_scale = self.clone().with_parameter(vary.name(), end)?.scale();
        }
        match self.parameter(vary.name()) {
            Some(_) => Ok(self),
            None => self.with_parameter(vary.name(), vary.low()),
        }
    }

    pub(crate) fn with_number(mut self, index: usize, number: Number) -> Self {
        self.numbers[index] = Some(number);
        self
    }

    /// The values as typed; `None` where a parameter has none.
    pub(crate) fn numbers(&self) -> &[Option<Number>] {
        &self.numbers
    }

    /// The values in declaration order, as tapes and evaluators take them.
    pub(crate) fn values(&self) -> Result<Vec<f64>> {
        let named = self.definition().parameter_names().zip(&self.numbers);
        let missing: Vec<_> = named.filter(|(_, number)| number.is_none()).map(|p| p.0).collect();
        if let [first, ..] = missing[..] {
            return Err(Error::input(format!(
                "no value for `{}`: write `params {first} = …` in the model, or set it",
                missing.join("`, `"),
            )));
        }
        Ok(self.numbers.iter().flatten().map(Number::value).collect())
    }

    /// `values`, in declaration order, under their names.
    pub(crate) fn named(&self, values: &[f64]) -> Parameters {
        let names = self.definition().parameter_names().map(str::to_owned).collect();
        Parameters { names, values: values.to_vec() }
    }

    pub(crate) fn parameter_index(&self, name: &str) -> Result<usize> {
        self.find_parameter(name, 0..0).map_err(Error::unlocated)
    }

    /// The system in which `name` can vary on its own, and its index there. A `let` of parameters
    /// alone becomes a last parameter, at the value it has now.
    pub(crate) fn with_respect_to(&self, name: &str) -> Result<(Self, usize)> {
        let (model, index) = (self.definition(), self.numbers.len());
        let promoted = model.lookup(name).and_then(|node| Some((node, model.promoted(node)?)));
        let Some((node, promoted)) = promoted else {
            return Ok((self.clone(), self.parameter_index(name)?));
        };
        let mut system = self.derived(promoted)?;
        if let Ok(values) = self.values() {
            system.numbers[index] =
                Number::from_f64(Tape::new(&model.graph, &[node]).eval(&[], &values)[0]);
        }
        Ok((system, index))
    }

    /// [`System::with_respect_to`] if there is a `name`.
    pub(crate) fn with_optional_variable(
        &self,
        name: Option<&str>,
    ) -> Result<(Self, Option<usize>)> {
        let Some(name) = name else { return Ok((self.clone(), None)) };
        self.with_respect_to(name).map(|(system, index)| (system, Some(index)))
    }

    fn find_parameter(
        &self,
        name: &str,
        span: dmap_symbolic::Span,
    ) -> std::result::Result<usize, Diagnostic> {
        let model = self.definition();
        let what = match model.lookup(name).map(|id| model.graph.node(id)) {
            Some(Node::Parameter(index)) => return Ok(index as usize),
            Some(Node::State(_)) => "is a state variable, not a parameter",
            Some(_) => "is defined by a formula, and is not a parameter",
            None => "is not a parameter",
        };
        Err(Diagnostic::new(span, format!("`{name}` {what}")).help(names::advice(
            name,
            "parameters",
            &self.parameter_names(),
        )))
    }
}
