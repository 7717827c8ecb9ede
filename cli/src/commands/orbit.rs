//! `dmap orbit`.

use dmap::dynamics::OrbitOptions;
use dmap_report::Excerpt;

use crate::failure::Outcome;
use crate::model::ModelArguments;
use crate::options::{Length, count, given};
use crate::output::OutputArguments;
use crate::progress;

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
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let destination = arguments.output.illustrated()?;
    let model = arguments.model.load(&destination)?;
    let enough = match destination.is_illustrated() {
        true => Excerpt::drawn_states(&model.system),
        false => SHOWN,
    };
    let orbit = model.system.orbit(&given!(
        OrbitOptions::new(),
        transient: arguments.length.transient,
        steps: arguments.length.steps,
        keep: arguments.keep.or((!destination.takes_data()).then_some(enough)),
        exponents: arguments.exponents,
        progress: progress::bar("steps"),
    ))?;
    let excerpt = Excerpt { orbit: &orbit, listed: arguments.keep.unwrap_or(SHOWN) };
    destination.show(&model, &excerpt)
}
