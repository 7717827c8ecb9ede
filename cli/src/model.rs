//! The arguments that choose a model and its values.

use std::path::{Path, PathBuf};

use dmap::System;

use crate::failure::{Failure, Outcome, tell};
use crate::loaded::Model;
use crate::output::Destination;
use crate::progress;

#[derive(clap::Args)]
pub struct ModelArguments {
    /// A built-in name (see `dmap models`), a .dmap or .ode file, or - for standard input
    model: PathBuf,

    /// Parameter values
    #[arg(long, value_name = "a=1,b=2", help_heading = "Model")]
    set: Vec<String>,

    /// Where orbits start, and which fixed point or branch is meant
    #[arg(long, value_name = "x=1,y=2", help_heading = "Model")]
    from: Vec<String>,

    /// Where to look for fixed points
    #[arg(long = "box", value_name = "x=a..b,y=c..d", help_heading = "Model")]
    bounds: Vec<String>,
}

impl ModelArguments {
    pub fn has_box(&self) -> bool {
        !self.bounds.is_empty()
    }

    /// Refuses a file that the result is to be written to.
    pub fn load(&self, destination: &Destination) -> Outcome<Model> {
        let name = self.model.display().to_string();
        let system = match dmap_models::find(&name) {
            Some(built_in) => built_in.system(),
            None => {
                destination.spare(&self.model)?;
                let names = dmap_models::all().iter().map(|model| model.name);
                match &name[..] {
                    "-" => System::read("<stdin>", std::io::stdin().lock())?,
                    _ => System::load(existing(&self.model, names)?)?,
                }
            }
        };
        announce(&system);
        let system = apply(system, &self.set, System::with_parameters_text)?;
        let system = apply(system, &self.from, System::with_start_text)?;
        let system = apply(system, &self.bounds, System::with_bounds_text)?;
        Ok(Model { name: title(&self.model), system, from: !self.from.is_empty() })
    }
}

/// Says what the reader made of a model, before the work on it begins.
pub fn announce(system: &System) {
    if let statements @ [_, ..] = system.read_as() {
        tell("note", &format!("the LaTeX was read as\n  {}", statements.join("\n  ")));
    }
    system.warnings().iter().for_each(|warning| tell("warning", warning));
    progress::begin();
}

/// What a summary calls the input at `path`.
pub fn title(path: &Path) -> String {
    if path == Path::new("-") { "stdin".to_owned() } else { path.display().to_string() }
}

fn apply(
    system: System,
    lists: &[String],
    with: fn(System, &str) -> dmap::Result<System>,
) -> dmap::Result<System> {
    lists.iter().try_fold(system, |system, list| with(system, list))
}

/// `path`, or an error that offers the nearest of the built-in `names`.
pub fn existing<'a>(path: &Path, names: impl Iterator<Item = &'a str>) -> Outcome<&Path> {
    if path.exists() {
        return Ok(path);
    }
    let (typed, names) = (path.display().to_string(), names.collect::<Vec<_>>());
    let distance = |name: &str| strsim::osa_distance(&typed.to_lowercase(), name);
    let help = match names.iter().min_by_key(|name| distance(name)) {
        Some(name) if distance(name) <= 2 => format!("did you mean `{name}`?"),
        _ => format!("the built-in names are {}", names.join(", ")),
    };
    Err(Failure::input(format!("`{typed}` is neither a file nor built in: {help}")))
}
