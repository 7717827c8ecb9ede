//! `dmap fixed`.

use dmap::fixed_points::FixedPointOptions;

use crate::model::{Model, Values};
use crate::{Context, Finding, Outcome};

/// Find all fixed points or cycles in the box, with multipliers, stability and proofs
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap fixed henon --period 4 -o cycles.svg")]
pub struct Arguments {
    /// Find the cycles of this least period
    #[arg(long, value_name = "K", default_value_t = 1)]
    period: usize,

    /// The work allowed for proofs, as a multiple of the default
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    budget: f64,

    /// Skip the interval proofs
    #[arg(long, conflicts_with = "budget")]
    no_proofs: bool,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, _: &Context) -> Outcome<Finding> {
    let budget = if arguments.no_proofs { 0.0 } else { arguments.budget };
    let options = FixedPointOptions::new().period(arguments.period).budget(budget);
    let found = model.system.fixed_points(&options)?;
    Ok(Finding::FixedPoints(found))
}
