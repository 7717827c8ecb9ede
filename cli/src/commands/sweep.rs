//! `dmap sweep`.

use dmap::System;
use dmap::dynamics::{Start, SweepOptions};
use dmap_report::{MarkedSweep, sweep_marks};

use crate::failure::Outcome;
use crate::model::ModelArguments;
use crate::options::{Length, choice, count, given, ranges};
use crate::output::{Destination, OutputArguments};
use crate::progress;

/// Run an orbit at many values of one parameter: the orbit diagram and its exponents
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap sweep lestari --vary h=1..1.35 -o sweep.png")]
pub struct Arguments {
    /// The parameter and its range
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    #[command(flatten)]
    sweeping: Sweeping,

    #[command(flatten)]
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

/// How to sweep; `analyze` takes these too.
#[derive(clap::Args)]
pub struct Sweeping {
    /// Values of the parameter, both ends included [default: 1001]
    #[arg(long, value_name = "N", value_parser = count)]
    points: Option<usize>,

    #[command(flatten)]
    length: Length,

    /// States to keep from the end of each orbit [default: 64; 1000 for a picture alone]
    #[arg(long, value_name = "N", value_parser = count)]
    keep: Option<usize>,

    /// Lyapunov exponents to compute, the largest first [default: 1]
    #[arg(long, value_name = "N", value_parser = count)]
    exponents: Option<usize>,

    /// Start each orbit where the last one ended, going this way; it shows hysteresis
    #[arg(long, value_name = "DIRECTION")]
    #[arg(value_parser = choice(&[("up", Start::Upward), ("down", Start::Downward)]))]
    carry: Option<Start>,
}

impl Sweeping {
    /// Unless more are asked for, a summary keeps the `least` states of each orbit.
    pub fn options(
        &self,
        system: &System,
        destination: &Destination,
        least: usize,
    ) -> SweepOptions {
        let enough = match destination.is_illustrated() {
            true => MarkedSweep::drawn_states(system, self.points.unwrap_or(1001)),
            false => least,
        };
        given!(
            SweepOptions::new(),
            points: self.points,
            transient: self.length.transient,
            steps: self.length.steps,
            keep: self.keep.or((!destination.takes_data()).then_some(enough)),
            exponents: self.exponents,
            start: self.carry,
            progress: progress::bar("orbits"),
        )
    }
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let (destination, vary) = (arguments.output.illustrated()?, ranges(&arguments.vary, &[1])?);
    let model = arguments.model.load(&destination)?.varying(&vary)?;
    let system = &model.system;
    let sweep = system.sweep(&vary[0], &arguments.sweeping.options(system, &destination, 0))?;
    let marks =
        if destination.is_illustrated() { sweep_marks(system, &sweep)? } else { Vec::new() };
    destination.show(&model, &MarkedSweep { sweep: &sweep, marks: &marks })
}
