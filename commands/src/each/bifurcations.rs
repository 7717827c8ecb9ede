//! `dmap bifurcations`.

use crate::model::{Model, Values};
use crate::options::{Following, count, given};
use crate::{Context, Finding, Outcome};

/// Follow branches along one parameter and locate their bifurcations
///
/// Every branch in the box is followed, or with --from the one nearest that state.
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap bifurcations logistic --vary r=2.8..3.57 --max-period 16 -o branches.svg")]
pub struct Arguments {
    /// The parameter and its range
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// The least number of steps across a range [default: 100]
    #[arg(long, value_name = "N", value_parser = count)]
    points: Option<usize>,

    #[command(flatten)]
    following: Following,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[1])?;
    let options = given!(arguments.following.options(model, context)?, points: arguments.points);
    Ok(Finding::Diagram(model.system.bifurcations(&vary[0], &options)?))
}
