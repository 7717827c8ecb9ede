//! Models with delays, forcing, memory or conserved totals: what they are in the user's terms, and
//! the ordinary map that each analysis takes for them.

use dmap_symbolic::{Definition, Forcing, Role};
use num_complex::Complex64;

use super::System;
use crate::{Error, Result};

impl System {
    /// The variables that have an equation in the source. They begin [`System::state_names`]; the
    /// states after them are past values, such as `x[-1]`, and the time.
    pub fn typed_names(&self) -> Vec<&str> {
        self.definition().state_names().take(self.definition().typed()).collect()
    }

    /// If the state at `index` is a past value: the index of its variable, and how many steps ago.
    pub fn past_value(&self, index: usize) -> Option<(usize, usize)> {
        match self.definition().states.get(index)?.role {
            Role::Past { of, steps } => Some((of, steps)),
            Role::Typed | Role::Clock => None,
        }
    }

    /// The steps after which a model with seasons repeats. [`System::step`] takes all of them, from
    /// t = 0.
    pub fn forcing_period(&self) -> Option<usize> {
        match self.definition().forcing {
            Some(Forcing::Periodic { period, .. }) => Some(period),
            _ => None,
        }
    }

    /// Whether the model depends on time and never repeats. Its last state is then the time.
    pub fn is_forced(&self) -> bool {
        matches!(self.definition().forcing, Some(Forcing::Aperiodic))
    }

    /// Whether the model has a `memory` statement.
    pub fn has_memory(&self) -> bool {
        self.definition().memory.is_some()
    }

    /// The totals that the model declares `conserved`.
    pub fn conserved(&self) -> Vec<&str> {
        self.definition().totals.iter().map(|total| total.text.as_str()).collect()
    }

    /// The plain statements that LaTeX in the source was read as.
    pub fn read_as(&self) -> &[String] {
        &self.definition().read_as
    }

    /// The map for an analysis that needs the same map at every step, and finds `what`.
    pub(crate) fn autonomous(&self, what: &str) -> Result<Self> {
        if let (true, Some(clock)) = (self.is_forced(), self.clock()) {
            let t = self.state_names()[clock];
            return Err(Error::input(format!(
                "{what} need a map that is the same at every step, but this model depends on the \
                 time `{t}` and never repeats: it has orbits, sweeps and charts. If the forcing \
                 does repeat, declare after how many steps, as in `period 12`"
            )));
        }
        self.check_memoryless(what)?;
        self.on_level()
    }

    /// The map of one step, which has a clock if the model depends on time.
    pub(crate) fn clocked(&self) -> Result<Self> {
        self.check_memoryless("basins and orbits of one state")?;
        let system = self.on_level()?;
        match system.definition().clocked() {
            Some(clocked) => system.derived(clocked),
            None => Ok(system),
        }
    }

    /// The map on the level set of the conserved totals through the start.
    pub(crate) fn on_level(&self) -> Result<Self> {
        let model = self.definition();
        if model.totals.is_empty() || model.on_level {
            return Ok(self.clone());
        }
        let start = (0..self.dimension()).map(|i| (self.start_formula(i), self.plain_start(i)));
        self.derived(model.restricted(&start.collect::<Vec<_>>()))
    }

    /// The right sides of a model with memory, as an ordinary map.
    pub(crate) fn without_memory(&self) -> Result<Self> {
        let mut model: Definition = self.definition().clone();
        model.memory = None;
        self.derived(model)
    }

    /// The position of the time among the states.
    pub(crate) fn clock(&self) -> Option<usize> {
        self.definition().clock()
    }

    /// How many multipliers or exponents the model has. The clock has none, nor has a total.
    pub(crate) fn degrees_of_freedom(&self) -> usize {
        self.dimension() - self.definition().totals.len() - usize::from(self.clock().is_some())
    }

    /// Removes the multiplier 0 that each total leaves in the map [on its level](System::on_level).
    pub(crate) fn drop_trivial(&self, multipliers: &mut Vec<Complex64>) {
        while self.definition().on_level && multipliers.len() > self.degrees_of_freedom() {
            let size = |&i: &usize| multipliers[i].norm();
            let least = (0..multipliers.len()).rev().min_by(|a, b| size(a).total_cmp(&size(b)));
            multipliers.remove(least.unwrap_or(0));
        }
    }

    /// A warning for each linear total that the model conserves and does not declare.
    pub(super) fn undeclared_totals(&self) -> impl Iterator<Item = String> {
        let model = self.definition();
        let totals = if self.has_memory() { Vec::new() } else { model.undeclared_totals() };
        let is_xppaut = dmap_symbolic::language::is_xppaut_file(self.name());
        let place = if is_xppaut { " to the model as a .dmap file" } else { "" };
        totals.into_iter().map(move |(variables, sum)| {
            let (what, line) = match sum {
                Some(sum) => (format!("`{sum}`"), format!("the line `conserved {sum}`")),
                None => (
                    format!("a weighted sum of {}", variables.join(", ")),
                    "`conserved` with that sum".to_owned(),
                ),
            };
            format!(
                "{what} is conserved, so one multiplier is always 1 and no fixed point is \
                 isolated: add {line}{place}"
            )
        })
    }

    pub(super) fn check_memoryless(&self, what: &str) -> Result<()> {
        if !self.has_memory() {
            return Ok(());
        }
        Err(Error::input(format!(
            "{what} need a map whose next state follows from the present one, but with `memory` it \
             depends on the whole past: such a model has orbits, sweeps, charts, fixed points and \
             their stability thresholds"
        )))
    }
}
