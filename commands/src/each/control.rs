//! `dmap control`.

use dmap::control::ControlOptions;
use dmap::num_complex::Complex64;

use crate::model::{Model, Values};
use crate::options::{count, given, number};
use crate::{Context, Failure, Finding, Outcome};

/// Stabilise a fixed point, and try the controller on an orbit
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap control lestari --set h=1.33 --method hybrid -o control.svg")]
pub struct Arguments {
    #[arg(long, value_enum, default_value = "feedback")]
    method: Method,

    /// The state variable whose equation gets the feedback [default: the first], or the parameter
    /// that OGY moves
    #[arg(long, value_name = "NAME")]
    input: Option<String>,

    /// Check these gains, one for each state variable
    #[arg(long, value_name = "p1,p2", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = number::<f64>, conflicts_with = "poles")]
    gains: Option<Vec<f64>>,

    /// Find the gains that give these multipliers, such as 0.2+0.1i,0.2-0.1i
    #[arg(long, value_name = "a,b", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = number::<Complex64>)]
    poles: Option<Vec<Complex64>>,

    /// Apply no feedback larger than this [default: none; for OGY 5% of the parameter]
    #[arg(long, value_name = "SIZE", value_parser = number::<f64>)]
    limit: Option<f64>,

    /// Check this weight of hybrid control [default: the fastest]
    #[arg(long, allow_negative_numbers = true, value_parser = number::<f64>)]
    rho: Option<f64>,

    /// Hold the fixed point nearest this state [default: nearest the start, positive if possible]
    #[arg(long, value_name = "x=1,y=2")]
    target: Option<String>,

    /// Steps before control starts [default: 1000, or when a designed controller can capture the orbit]
    #[arg(long, value_name = "N", value_parser = count)]
    switch_on: Option<usize>,

    /// Steps under control [default: 3000]
    #[arg(long, value_name = "N", value_parser = count)]
    steps: Option<usize>,

    #[command(flatten)]
    pub(super) values: Values,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Add -p1*(x - x*) - p2*(y - y*) - … to one equation
    Feedback,
    /// Replace the map F by rho*F(x) + (1 - rho)*x
    Hybrid,
    /// Add the same feedback to a parameter, while it is small
    Ogy,
}

pub fn run(arguments: &Arguments, model: &mut Model, _: &Context) -> Outcome<Finding> {
    let options = match (arguments.method, &arguments.input) {
        (Method::Feedback, _) => ControlOptions::feedback(),
        (Method::Hybrid, _) => ControlOptions::hybrid(),
        (Method::Ogy, Some(parameter)) => ControlOptions::ogy(parameter),
        (Method::Ogy, None) => return Err(Failure::input("OGY needs `--input PARAMETER`")),
    };
    let target = |text: &str| model.system.clone().with_start_text(text)?.start();
    let target = arguments.target.as_deref().map(target).transpose()?;
    let options = given!(
        options,
        input: &arguments.input,
        gains: &arguments.gains,
        poles: &arguments.poles,
        limit: arguments.limit,
        rho: arguments.rho,
        target: &target,
        switch_on: arguments.switch_on,
        steps: arguments.steps,
    );
    let control = model.system.control(&options)?;
    Ok(Finding::Control(control.into()))
}
