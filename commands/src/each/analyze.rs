//! `dmap analyze`.

use dmap_report::{AnalysisOptions, analyze};

use super::sweep::Sweeping;
use crate::model::{Model, Values};
use crate::options::Following;
use crate::{Context, Finding, Outcome};

/// The main job: fixed points, bifurcations and a sweep in one summary
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap analyze lestari --vary h=1..1.35 -o report.html")]
pub struct Arguments {
    /// The parameter and its range; a second adds bifurcation curves
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// Also follow the curves of doubled period; and with --from, in JSON, put the other curves
    /// through each codimension-2 point under `curves` too
    #[arg(long)]
    switch: bool,

    #[command(flatten)]
    following: Following,

    #[command(flatten)]
    sweeping: Sweeping,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[1, 2])?;
    let options = AnalysisOptions {
        period: arguments.following.period,
        max_period: arguments.following.max_period,
        near: model.near()?,
        certify: !arguments.following.no_proofs,
        switch_curves: arguments.switch,
        sweep: arguments.sweeping.options(&model.system, context, 1),
    };
    Ok(Finding::Analysis(analyze(&model.system, &vary[0], vary.get(1), options)?.into()))
}
