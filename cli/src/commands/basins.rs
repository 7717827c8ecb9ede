//! `dmap basins`.

use dmap::dynamics::BasinOptions;

use crate::failure::Outcome;
use crate::model::ModelArguments;
use crate::options::{Length, given, grid, ranges};
use crate::output::OutputArguments;
use crate::progress;

/// Find the coexisting attractors and their basins
///
/// Without --vary or --box, the grid is fitted to the region from which orbits stay bounded.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap basins henon --set a=1.08 --box x=-2..2,y=-1..1 -o basins.png")]
pub struct Arguments {
    /// A state variable and its range; give one or two [default: the first two, over the box]
    #[arg(long, value_name = "x=a..b")]
    vary: Vec<String>,

    /// Cells across and up, as 600x400, or 600 for a square [default: 300]
    #[arg(long, value_name = "N", value_parser = grid)]
    points: Option<(usize, usize)>,

    /// Draw the stable sets of the saddles on the boundaries, of period up to K [default: 4]
    #[arg(long, value_name = "K", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "4", value_parser = clap::value_parser!(u8).range(1..=16))]
    stable_sets: Option<u8>,

    #[command(flatten)]
    length: Length,

    #[command(flatten)]
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let destination = arguments.output.illustrated()?;
    let model = arguments.model.load(&destination)?;
    let vary = ranges(&arguments.vary, &[0, 1, 2])?;
    let options = BasinOptions::new().crop(vary.is_empty() && !arguments.model.has_box());
    let basins = model.system.basins(&given!(
        arguments.points.into_iter().fold(options, |options, (x, y)| options.points(x, y)),
        over: Some(&vary).filter(|vary| !vary.is_empty()),
        transient: arguments.length.transient,
        steps: arguments.length.steps,
        progress: progress::bar("orbits"),
    ))?;
    let Some(period) = arguments.stable_sets else { return destination.show(&model, &basins) };
    destination.show(&model, &dmap_report::bounded_basins(&model.system, &basins, period.into())?)
}
