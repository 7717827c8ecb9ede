//! `dmap basins`.

use dmap::dynamics::BasinOptions;
use dmap_report::bounded_basins;

use crate::model::{Model, Values};
use crate::options::{Length, grid, lasting, ranges};
use crate::{Context, Finding, Outcome};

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
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = ranges(&arguments.vary, &[0, 1, 2])?;
    let options = BasinOptions::new().over(&vary).crop(vary.is_empty() && !model.has_box);
    let options =
        arguments.points.into_iter().fold(options, |options, (x, y)| options.points(x, y));
    let basins = model.system.basins(&lasting!(options, arguments.length, context, "orbits"))?;
    Ok(match arguments.stable_sets {
        Some(period) => {
            Finding::BoundedBasins(bounded_basins(&model.system, basins, period.into())?)
        }
        None => Finding::Basins(basins),
    })
}
