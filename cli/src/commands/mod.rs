//! The arguments, and what each command does with them.

mod analysis;
mod completions;
mod models;
mod verify;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Subcommand};

use crate::failure::{Failure, Outcome};
use crate::invocation;

/// Fixed points, bifurcations, normal forms and chaos of discrete-time maps.
#[derive(clap::Parser)]
#[command(
    name = "dmap",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  dmap analyze lestari --vary h=1..1.35 -o report.html

Exit status: 0 done, 1 a claim differs, 2 bad input, 3 the computation could not finish."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Worker threads [default: one per core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", help_heading = "Output")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Analysis(dmap_commands::Command),
    Verify(verify::Arguments),
    Models(models::Arguments),
    Completions(completions::Arguments),
}

fn interface() -> clap::Command {
    Arguments::command().mut_subcommands(|command| {
        match dmap_commands::Command::has_subcommand(command.get_name()) {
            true => analysis::with_ends(command),
            false => command,
        }
    })
}

/// Gives the exit status.
pub fn run(arguments: Vec<OsString>) -> Outcome<u8> {
    let words = [OsString::from("dmap")].into_iter().chain(arguments);
    // The parser prints its own help and errors, unless they quote what a terminal must not be sent.
    let matches = interface().try_get_matches_from(words).map_err(|error| {
        let command = invocation::command();
        if !error.use_stderr() || dmap_report::printable(command) == command {
            error.exit();
        }
        Failure::from(error)
    })?;
    let Arguments { command, threads } = Arguments::from_arg_matches(&matches)?;
    if let Some(threads) = threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.use_current_thread()
            .build_global()
            .map_err(|cause| Failure::unfinished(format!("cannot start threads: {cause}")))?;
    }
    match command {
        Command::Verify(arguments) => return verify::run(&arguments),
        Command::Analysis(command) => {
            matches.subcommand().into_iter().try_for_each(|own| analysis::run(&command, own))
        }
        Command::Models(arguments) => models::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    }
    .map(|()| 0)
}
