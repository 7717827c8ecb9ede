//! Reading the model that an argument names.

use std::path::Path;

use dmap::System;

use crate::failure::{Failure, Outcome, tell};
use crate::output::Destination;
use crate::progress;

/// Refuses a file that the result is to be written to.
pub fn load(model: &Path, destination: &Destination) -> Outcome<System> {
    let name = model.display().to_string();
    let system = match dmap_models::find(&name) {
        Some(built_in) => built_in.system(),
        None => {
            destination.spare(model)?;
            let names = dmap_models::all().iter().map(|model| model.name);
            match &name[..] {
                "-" => System::read("<stdin>", std::io::stdin().lock())?,
                _ => System::load(existing(model, names)?)?,
            }
        }
    };
    announce(&system);
    Ok(system)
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
