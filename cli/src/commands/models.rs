//! `dmap models`.

use dmap_report::{Catalogue, CatalogueEntry};

use crate::failure::{Failure, Outcome};
use crate::output::OutputArguments;

/// List the built-in models, or print one as a model file
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap models lestari -o mine.dmap")]
pub struct Arguments {
    /// The model to print
    name: Option<String>,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<()> {
    let name = arguments.name.as_deref();
    let chosen =
        dmap_models::all().iter().filter(|model| name.is_none_or(|name| name == model.name));
    let entries =
        chosen.map(|m| CatalogueEntry::new(m.name, m.title, m.authors, m.doi, &m.system()));
    let models = entries.collect::<dmap::Result<Vec<_>>>()?;
    let destination = match (name, &models[..]) {
        (None, _) => arguments.output.destination()?,
        (_, [model]) => arguments.output.for_model(model.source())?,
        (Some(name), _) => {
            let why = format!("`{name}` is not built in: `dmap models` lists what is");
            return Err(Failure::input(why));
        }
    };
    destination.emit(&Catalogue { models })
}
