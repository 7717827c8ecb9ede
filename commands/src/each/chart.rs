//! `dmap chart`.

use dmap::dynamics::ChartOptions;
use dmap_report::{Colouring, chart_curves};

use crate::model::{Model, Values};
use crate::options::{Length, choice, count, grid, lasting};
use crate::{Context, Failure, Finding, Outcome};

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

    /// With --curves, also the curves of doubled period that leave codimension-2 points
    #[arg(long, requires = "curves")]
    switch: bool,

    #[command(flatten)]
    length: Length,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, context: &Context) -> Outcome<Finding> {
    let vary = model.varying(&arguments.vary, &[2])?;
    if arguments.curves && !context.wants.picture {
        return Err(Failure::input(
            "--curves is for pictures: add `-o chart.png`, or use `dmap curves`",
        ));
    }
    let (system, x, y) = (&model.system, &vary[0], &vary[1]);
    let options = ChartOptions::new();
    let options =
        arguments.points.into_iter().fold(options, |options, (x, y)| options.points(x, y));
    let chart = system.chart(x, y, &lasting!(options, arguments.length, context, "orbits"))?;
    let curves =
        arguments.curves.then(|| chart_curves(system, x, y, arguments.tongues, arguments.switch));
    Ok(Finding::Chart(chart, arguments.colour, curves.transpose()?))
}
