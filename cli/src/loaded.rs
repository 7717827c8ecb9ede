//! A model that has been read, with what the command line says of it.

use dmap::{System, Vary};

use crate::failure::Outcome;

/// A model as the command line chose it.
pub struct Model {
    /// What the user called it.
    pub name: String,
    pub system: System,
    /// Whether `--from` was given.
    pub from: bool,
}

impl Model {
    /// The state given with `--from`.
    pub fn near(&self) -> Outcome<Option<Vec<f64>>> {
        Ok(self.from.then(|| self.system.start()).transpose()?)
    }

    /// Starts a varied parameter that has no value at the low end of its range.
    pub fn varying(self, ranges: &[Vary]) -> Outcome<Self> {
        Ok(Self { system: ranges.iter().try_fold(self.system, System::with_range)?, ..self })
    }
}
