//! `dmap theorems`.

use dmap::theorems::TheoremOptions;

use crate::model::{Model, Values};
use crate::options::given;
use crate::{Context, Finding, Outcome};

/// Fixed points, stability and thresholds as formulas in the parameters
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap theorems ahmed --wrt h -o theorems.tex")]
pub struct Arguments {
    /// Solve the thresholds for this parameter, or `let` of parameters [default: the step of an
    /// Euler or Caputo scheme, or the only parameter]
    #[arg(long, value_name = "NAME")]
    wrt: Option<String>,

    /// Add the reproduction number of these variables
    #[arg(long, value_name = "E,I", value_delimiter = ',')]
    invaders: Vec<String>,

    #[command(flatten)]
    pub(super) values: Values,
}

pub fn run(arguments: &Arguments, model: &mut Model, _: &Context) -> Outcome<Finding> {
    let invaders: Vec<_> = arguments.invaders.iter().map(|name| name.trim()).collect();
    let options = given!(TheoremOptions::new().invaders(&invaders), wrt: &arguments.wrt);
    Ok(Finding::Theorems(model.system.theorems(&options)?.into()))
}
