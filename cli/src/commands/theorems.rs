//! `dmap theorems`.

use dmap::theorems::TheoremOptions;
use dmap_report::Stated;

use crate::failure::{Outcome, tell};
use crate::model::ModelArguments;
use crate::options::given;
use crate::output::OutputArguments;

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
    model: ModelArguments,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let destination = arguments.output.destination()?;
    let model = arguments.model.load(&destination)?;
    let invaders: Vec<_> = arguments.invaders.iter().map(|name| name.trim()).collect();
    let options = given!(TheoremOptions::new().invaders(&invaders), wrt: &arguments.wrt);
    let theorems = &model.system.theorems(&options)?;
    if destination.takes_data() {
        theorems.warnings.iter().for_each(|warning| tell("warning", warning));
    }
    destination.emit(&Stated { name: &model.name, equations: &model.system.equations(), theorems })
}
