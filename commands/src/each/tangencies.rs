//! `dmap tangencies`.

use dmap::tangencies::TangencyOptions;

use crate::model::{Model, Values};
use crate::options::{count, given, number};
use crate::{Context, Finding, Outcome};

/// Locate homoclinic and heteroclinic tangencies of a planar map, and follow them
///
/// They are sought along the first parameter, at the set value of any second, and then followed
/// through both. --from takes only the unstable manifold of the saddle nearest that state.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap tangencies henon --vary a=1..1.5 --vary b=0.2..0.4 --length 5 -o tangencies.svg")]
pub struct Arguments {
    /// A parameter and its range; give one or two
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// Take the saddle cycles of this least period
    #[arg(long, value_name = "K", default_value_t = 1)]
    period: usize,

    /// The arclength of each branch [default: four times the diagonal of the box]
    #[arg(long, value_name = "L", value_parser = number::<f64>, allow_negative_numbers = true)]
    length: Option<f64>,

    /// The least number of steps in which a curve crosses a range [default: 50]
    #[arg(long, value_name = "N", value_parser = count)]
    points: Option<usize>,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[1, 2])?;
    let near = model.near()?;
    let options = given!(
        TangencyOptions::new().period(arguments.period),
        length: arguments.length,
        second: vary.get(1),
        near: near.as_deref(),
        points: arguments.points,
        progress: context.bar("parts"),
    );
    Ok(Finding::Tangencies(model.system.tangencies(&vary[0], &options)?))
}
