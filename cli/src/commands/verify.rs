//! `dmap verify`.

use std::io;
use std::path::{Path, PathBuf};

use dmap::verify::Claims;
use dmap_commands::{Answer, Finding};

use crate::failure::Outcome;
use crate::model::{announce, existing, title};
use crate::output::{Destination, OutputArguments};
use crate::progress;

/// Check the numbers and formulas that a paper prints
#[derive(clap::Args)]
#[command(after_help = "Example:
  dmap verify lestari

The exit status is 1 if a claim differs, or if one that is marked as a known difference agrees.")]
pub struct Arguments {
    /// A built-in paper (see `dmap models`), a .toml claims file, or - for standard input
    claims: PathBuf,

    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome<u8> {
    let destination = arguments.output.destination()?;
    let (claims, folder) = load(&arguments.claims, &destination)?;
    let mut model_file = None;
    let system = claims.model(|name| {
        let built_in = dmap_models::find(name);
        model_file = built_in.is_none().then(|| Path::new(".").join(folder).join(name));
        Some(built_in?.system())
    })?;
    model_file.iter().try_for_each(|file| destination.spare(file))?;
    announce(&system);
    let context = progress::context(destination.wants());
    let answer = Answer::verify(&title(&arguments.claims), system, claims, &context)?;
    destination.show(&answer)?;
    Ok(matches!(&answer.finding, Finding::Claims(report) if !report.passed).into())
}

/// The claims, and the folder that the path of their model starts from.
fn load<'a>(path: &'a Path, destination: &Destination) -> Outcome<(Claims, &'a Path)> {
    let (name, folder) = (path.display().to_string(), path.parent().unwrap_or(Path::new("")));
    if let Some(text) = dmap_models::find(&name).and_then(|model| model.claims) {
        return Ok((Claims::read(&name, text.as_bytes())?, folder));
    }
    destination.spare(path)?;
    let papers = dmap_models::all().iter().filter(|model| model.claims.is_some());
    let claims = match &name[..] {
        "-" => Claims::read("<stdin>", io::stdin().lock())?,
        _ => Claims::load(existing(path, papers.map(|model| model.name))?)?,
    };
    Ok((claims, folder))
}
