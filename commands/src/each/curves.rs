//! `dmap curves`.

use crate::model::{Model, Values};
use crate::options::{Following, count, given};
use crate::{Context, Finding, Outcome};

/// Follow bifurcations through two parameters and locate codimension-2 points
///
/// The whole rectangle is searched. With --from, the curves start from the bifurcations of that
/// branch along the first parameter, at the set value of the second.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap curves shi --vary s=0.5..4 --vary h=0.3..4 -o curves.svg")]
pub struct Arguments {
    /// A parameter and its range; give two
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// The least number of steps across a range [default: 100]
    #[arg(long, value_name = "N", value_parser = count)]
    points: Option<usize>,

    /// Also follow the curves of doubled period that leave codimension-2 points, and with --from
    /// the other curves through them
    #[arg(long)]
    switch: bool,

    /// Also follow both edges of every Arnold tongue up to this period
    #[arg(long, value_name = "Q", value_parser = count)]
    tongues: Option<usize>,

    #[command(flatten)]
    following: Following,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[2])?;
    let options = arguments.following.options(model, context)?.switch_curves(arguments.switch);
    let options = given!(options, points: arguments.points, tongues: arguments.tongues);
    Ok(Finding::Curves(model.system.curves(&vary[0], &vary[1], &options)?))
}
