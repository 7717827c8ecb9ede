//! `dmap sweep`.

use dmap::System;
use dmap::dynamics::{Start, SweepOptions};
use dmap_report::MarkedSweep;

use crate::model::{Model, Values};
use crate::options::{Length, choice, count, given, lasting};
use crate::{Context, Finding, Outcome};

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
    pub(super) values: Values,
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
    pub fn options(&self, system: &System, context: &Context, least: usize) -> SweepOptions {
        let enough = match context.wants.picture {
            true => MarkedSweep::drawn_states(system, self.points.unwrap_or(1001)),
            false => least,
        };
        given!(
            lasting!(SweepOptions::new(), self.length, context, "orbits"),
            points: self.points,
            keep: self.keep.or((!context.wants.data).then_some(enough)),
            exponents: self.exponents,
            start: self.carry,
        )
    }
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[1])?;
    let options = arguments.sweeping.options(&model.system, context, 0);
    Ok(Finding::Sweep(model.system.sweep(&vary[0], &options)?, None))
}
