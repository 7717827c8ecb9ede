//! A model with the values that a command gives it.

use dmap::{System, Vary};

use crate::Outcome;

#[derive(clap::Args)]
pub struct Values {
    /// Parameter values
    #[arg(long, value_name = "a=1,b=2", help_heading = "Model")]
    set: Vec<String>,

    /// Where orbits start, and which fixed point or branch is meant
    #[arg(long, value_name = "x=1,y=2", help_heading = "Model")]
    from: Vec<String>,

    /// Where to look for fixed points
    #[arg(long = "box", value_name = "x=a..b,y=c..d", help_heading = "Model")]
    bounds: Vec<String>,
}

pub struct Model {
    pub system: System,
    pub has_start: bool,
    pub has_box: bool,
}

impl Values {
    pub fn apply(&self, system: System) -> Outcome<Model> {
        let system = self.set.iter().try_fold(system, |to, list| to.with_parameters_text(list))?;
        let system = self.from.iter().try_fold(system, |to, list| to.with_start_text(list))?;
        let system = self.bounds.iter().try_fold(system, |to, list| to.with_bounds_text(list))?;
        Ok(Model { system, has_start: !self.from.is_empty(), has_box: !self.bounds.is_empty() })
    }
}

impl Model {
    /// The state given with `--from`.
    pub fn near(&self) -> Outcome<Option<Vec<f64>>> {
        Ok(self.has_start.then(|| self.system.start()).transpose()?)
    }

    /// The ranges of all `--vary` options, of which the command takes `allowed` many. A varied
    /// parameter that has no value gets the low end of its range.
    pub fn varying(&mut self, lists: &[String], allowed: &[usize]) -> Outcome<Vec<Vary>> {
        let ranges = crate::options::ranges(lists, allowed)?;
        self.system = ranges.iter().try_fold(self.system.clone(), System::with_range)?;
        Ok(ranges)
    }
}
