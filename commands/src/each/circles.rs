//! `dmap circles`.

use dmap::circles::CircleOptions;

use crate::model::{Model, Values};
use crate::options::{count, given, number};
use crate::{Context, Finding, Outcome};

/// Find invariant circles, attracting or not, and follow them
///
/// With --vary they are followed from each Neimark-Sacker point in the range.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap circles delayed-logistic --vary r=1.95..2.1 -o circles.svg")]
pub struct Arguments {
    /// A parameter and its range
    #[arg(long, value_name = "p=a..b")]
    vary: Vec<String>,

    /// The least number of steps across the range [default: 40]
    #[arg(long, value_name = "N", value_parser = count, requires = "vary")]
    points: Option<usize>,

    /// Also locate the circle with this rotation number, in turns per step
    #[arg(long, value_name = "RHO", value_parser = number::<f64>, requires = "vary")]
    rotation: Option<f64>,

    /// Seek the circles of the map applied K times
    #[arg(long, value_name = "K", value_parser = count)]
    period: Option<usize>,

    /// The work allowed, as a multiple of the default
    #[arg(long, value_name = "X", value_parser = number::<f64>)]
    budget: Option<f64>,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[0, 1])?;
    let circles = model.system.circles(&given!(
        CircleOptions::new(),
        vary: vary.first(),
        points: arguments.points,
        rotation: arguments.rotation,
        period: arguments.period,
        budget: arguments.budget,
        progress: context.budget(),
    ))?;
    Ok(Finding::Circles(circles))
}
