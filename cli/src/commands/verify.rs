//! `dmap verify`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use dmap::verify::Claims;
use dmap_report::Verified;

use crate::failure::{Outcome, tell};
use crate::model::{existing, title};
use crate::output::OutputArguments;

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
    let claims = load(&arguments.claims)?;
    let system = claims.model(|name| Some(dmap_models::find(name)?.system()))?;
    system.warnings().iter().for_each(|warning| tell("warning", warning));
    let (name, report) = (title(&arguments.claims), system.verify(&claims)?);
    destination.emit(&Verified {
        name: &name,
        variables: system.state_names(),
        report: &report,
    })?;
    Ok(if report.passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn load(path: &Path) -> Outcome<Claims> {
    let name = path.display().to_string();
    Ok(match dmap_models::find(&name).and_then(|model| model.claims) {
        Some(text) => Claims::read(&name, text.as_bytes())?,
        None if name == "-" => Claims::read("<stdin>", io::stdin().lock())?,
        None => {
            let papers = dmap_models::all().iter().filter(|model| model.claims.is_some());
            Claims::load(existing(path, papers.map(|model| model.name))?)?
        }
    })
}
