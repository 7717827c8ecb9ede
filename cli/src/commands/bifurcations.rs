//! `dmap bifurcations`.

use crate::failure::Outcome;
use crate::model::ModelArguments;
use crate::options::{Following, count, given, ranges};
use crate::output::OutputArguments;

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
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let (destination, vary) = (arguments.output.illustrated()?, ranges(&arguments.vary, &[1])?);
    let model = arguments.model.load(&destination)?.varying(&vary)?;
    let options = given!(arguments.following.options(&model)?, points: arguments.points);
    let diagram = model.system.bifurcations(&vary[0], &options)?;
    destination.show(&model, &diagram)
}
