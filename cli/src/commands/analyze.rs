//! `dmap analyze`.

use dmap::dynamics::ChartOptions;
use dmap_report::{AnalysisOptions, analyze};

use super::sweep::Sweeping;
use crate::failure::Outcome;
use crate::model::ModelArguments;
use crate::options::{Following, given, ranges};
use crate::output::OutputArguments;
use crate::progress;

/// The main job: fixed points, bifurcations and a sweep in one summary
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap analyze lestari --vary h=1..1.35 -o report.html")]
pub struct Arguments {
    /// The parameter and its range; a second adds bifurcation curves
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// With --from, in JSON, put the other curves through each codimension-2 point under `curves` too
    #[arg(long)]
    switch: bool,

    #[command(flatten)]
    following: Following,

    #[command(flatten)]
    sweeping: Sweeping,

    #[command(flatten)]
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let (destination, vary) = (arguments.output.illustrated()?, ranges(&arguments.vary, &[1, 2])?);
    let model = arguments.model.load(&destination)?.varying(&vary)?;
    let chart = || given!(ChartOptions::new(), progress: progress::bar("orbits"));
    let options = AnalysisOptions {
        period: arguments.following.period,
        max_period: arguments.following.max_period,
        near: model.near()?,
        certify: !arguments.following.no_proofs,
        switch_curves: arguments.switch,
        sweep: arguments.sweeping.options(&model.system, &destination, 1),
        chart: destination.is_illustrated().then(chart),
        taylor_tables: destination.is_page(),
    };
    destination.show(&model, &analyze(&model.system, &vary[0], vary.get(1), options)?)
}
