//! `dmap verify`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use dmap::verify::Claims;
use dmap_report::Verified;

use crate::failure::{Outcome, tell};
use crate::model::{announce, existing, title};
use crate::options::given;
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

pub fn run(arguments: &Arguments) -> Outcome<ExitCode> {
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
    let claims = given!(claims, progress: progress::bar("checks"));
    let (name, report) = (title(&arguments.claims), system.verify(&claims)?);
    if destination.takes_data() {
        report.warnings.iter().for_each(|warning| tell("warning", warning));
    }
    destination.emit(&Verified {
        name: &name,
        variables: system.state_names(),
        own: system.typed_names().len(),
        report: &report,
    })?;
    Ok(if report.passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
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
