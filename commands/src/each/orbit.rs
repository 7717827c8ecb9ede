//! `dmap orbit`.

use dmap::dynamics::OrbitOptions;
use dmap_report::Excerpt;

use crate::model::{Model, Values};
use crate::options::{Length, count, given, lasting};
use crate::{Context, Finding, Outcome};

/// States in a summary.
const SHOWN: usize = 12;

/// Follow one orbit: its status, period, Lyapunov exponents and states
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap orbit henon --steps 1e6 -o attractor.png")]
pub struct Arguments {
    #[command(flatten)]
    length: Length,

    /// Keep only the first N states [default: all; 12 in a summary; up to 3e6 in a picture]
    #[arg(long, value_name = "N", value_parser = count)]
    keep: Option<usize>,

    /// Compute only the N largest exponents [default: all]
    #[arg(long, value_name = "N", value_parser = count)]
    exponents: Option<usize>,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let enough = if context.wants.picture { Excerpt::drawn_states(&model.system) } else { SHOWN };
    let orbit = model.system.orbit(&given!(
        lasting!(OrbitOptions::new(), arguments.length, context, "steps"),
        keep: arguments.keep.or((!context.wants.data).then_some(enough)),
        exponents: arguments.exponents,
    ))?;
    Ok(Finding::Orbit(orbit, arguments.keep.unwrap_or(SHOWN)))
}
