//! Fixed points, their stability and their thresholds, as formulas in the parameters.
//!
//! See [`System::theorems`].

mod correction;
mod tolerance;

use dmap_algebra::theorems::{self, Problem, Range};
pub use dmap_algebra::theorems::{
    Case, Characteristic, Condition, Expression, Named, NextGeneration, Point, Relation, Theorems,
    Threshold, ThresholdKind, Type,
};
use dmap_symbolic::{Id, Number, names};

use crate::{Error, Result, System};

/// The options of [`System::theorems`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TheoremOptions {
    wrt: Option<String>,
    invaders: Vec<String>,
}

impl TheoremOptions {
    /// Every fixed point, its stability and its thresholds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves the thresholds for this parameter, or `let` of parameters alone. The default is the
    /// step h of a map x + h·f(x), or else the model's only parameter.
    #[must_use]
    pub fn wrt(self, name: &str) -> Self {
        Self { wrt: Some(name.to_owned()), ..self }
    }

    /// Adds the reproduction number of these state variables.
    #[must_use]
    pub fn invaders(self, names: &[&str]) -> Self {
        Self { invaders: names.iter().map(|&name| name.to_owned()).collect(), ..self }
    }
}

impl System {
    /// Which fixed points there are, when they exist, when they are stable and where they
    /// bifurcate, for all values of the parameters.
    ///
    /// A parameter whose value is positive is assumed to be positive, and needs no value otherwise.
    /// A variable whose side of the box starts at 0 is taken not to be negative.
    ///
    /// ```
    /// use dmap::theorems::{TheoremOptions, ThresholdKind};
    ///
    /// let logistic = dmap::System::parse("params r = 2; x' = r*x*(1 - x); box x = 0..1")?;
    /// let theorems = logistic.theorems(&TheoremOptions::new().wrt("r"))?;
    /// let point = &theorems.points[1];
    /// assert_eq!(point.state[0].text, "(r - 1)/r");
    /// assert_eq!(point.exists[0].to_string(), "r > 1");
    /// let flip = point.thresholds.iter().find(|t| t.kind == ThresholdKind::Flip).unwrap();
    /// assert_eq!(flip.formula.as_ref().unwrap().text, "3");
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn theorems(&self, options: &TheoremOptions) -> Result<Theorems> {
        let system = self.autonomous("theorems")?;
        let mut invaders = Vec::new();
        for name in &options.invaders {
            let index = self.state_index(name)?;
            if invaders.iter().any(|&(known, _)| known == index) {
                return Err(Error::input(format!("`{name}` is named twice among the invaders")));
            }
            invaders.push((index, self.definition().next[index]));
        }
        let value = |number: &Option<Number>| number.as_ref().map_or(f64::NAN, Number::value);
        let problem = Problem {
            model: system.definition(),
            values: self.numbers().iter().map(value).collect(),
            ranges: self.ranges()?,
            wrt: options.wrt.as_deref().map(|name| self.solvable(name)).transpose()?,
            invaders,
        };
        let mut theorems = theorems::derive(&problem).map_err(Error::input)?;
        if let Some(period) = self.forcing_period() {
            theorems.warnings.push(format!("the map is the composition of {period} steps"));
        }
        for total in self.conserved() {
            theorems
                .warnings
                .push(format!("the map is restricted to the starting value of {total}"));
        }
        Ok(theorems)
    }

    /// What the lower end of each side of the box says of its variable.
    fn ranges(&self) -> Result<Vec<Range>> {
        let mut unset = self.parameter_names().into_iter().filter(|&p| self.parameter(p).is_none());
        let valued =
            unset.try_fold(self.clone(), |system, name| system.with_parameter(name, 1.0))?;
        let range = |(low, _)| match low {
            0.0 => Range::NonNegative,
            ..0.0 => Range::Real,
            _ => Range::Positive,
        };
        Ok(valued.bounds()?.into_iter().map(range).collect())
    }

    fn solvable(&self, name: &str) -> Result<Id> {
        let model = self.definition();
        let node = model.lookup(name);
        node.filter(|&node| model.constant_name(node).is_some()).ok_or_else(|| {
            let all: Vec<_> = model.constants().map(|entry| entry.0).collect();
            let what = if node.is_some() { "changes with the state" } else { "is unknown" };
            let advice = names::advice(name, "parameters", &all);
            Error::input(format!("cannot solve for `{name}`, which {what}: {advice}"))
        })
    }
}
