//! `dmap chart`.

use dmap::dynamics::ChartOptions;
use dmap_report::{ColouredChart, Colouring, chart_curves};

use crate::failure::{Failure, Outcome, tell};
use crate::model::ModelArguments;
use crate::options::{Length, choice, count, given, grid, ranges};
use crate::output::OutputArguments;
use crate::progress;

const COLOURINGS: &[(&str, Colouring)] =
    &[("period", Colouring::Period), ("exponent", Colouring::Exponent)];

/// Chart a plane of two parameters by period and Lyapunov exponent
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap chart henon --vary a=0..1.5 --vary b=-0.5..0.5 --curves -o chart.png")]
pub struct Arguments {
    /// A parameter and its range; give two
    #[arg(long, required = true, value_name = "p=a..b")]
    vary: Vec<String>,

    /// Cells across and up, as 600x400, or 600 for a square [default: 400]
    #[arg(long, value_name = "N", value_parser = grid)]
    points: Option<(usize, usize)>,

    /// What the colours of a picture show
    #[arg(long, alias = "color", value_parser = choice(COLOURINGS), default_value = "period")]
    colour: Colouring,

    /// Lay the bifurcation curves over a picture
    #[arg(long)]
    curves: bool,

    /// With --curves, also the Arnold tongues up to this period
    #[arg(long, value_name = "Q", value_parser = count, requires = "curves")]
    tongues: Option<usize>,

    #[command(flatten)]
    length: Length,

    #[command(flatten)]
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let (destination, vary) = (arguments.output.illustrated()?, ranges(&arguments.vary, &[2])?);
    if arguments.curves && !destination.is_illustrated() {
        return Err(Failure::input(
            "--curves is for pictures: add `-o chart.png`, or use `dmap curves`",
        ));
    }
    let model = arguments.model.load(&destination)?.varying(&vary)?;
    let curves = arguments
        .curves
        .then(|| chart_curves(&model.system, &vary[0], &vary[1], arguments.tongues))
        .transpose()?;
    let options = ChartOptions::new();
    let chart = model.system.chart(
        &vary[0],
        &vary[1],
        &given!(
            arguments.points.into_iter().fold(options, |options, (x, y)| options.points(x, y)),
            transient: arguments.length.transient,
            steps: arguments.length.steps,
            progress: progress::bar("orbits"),
        ),
    )?;
    curves.iter().flat_map(|curves| &curves.warnings).for_each(|warning| tell("warning", warning));
    let coloured =
        ColouredChart { chart: &chart, colouring: arguments.colour, curves: curves.as_ref() };
    destination.show(&model, &coloured)
}
