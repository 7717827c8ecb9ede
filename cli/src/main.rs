//! The `dmap` command: arguments in, one library call, a rendering out.

mod commands;
mod failure;
mod hints;
mod invocation;
mod loaded;
mod model;
mod options;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

use crate::failure::{Failure, Outcome};

fn main() -> ExitCode {
    let outcome = arguments().and_then(commands::Arguments::run);
    progress::end();
    outcome.unwrap_or_else(|failure| failure.report())
}

/// The parser prints its own help and errors, unless they quote what a terminal must not be sent.
fn arguments() -> Outcome<commands::Arguments> {
    commands::Arguments::try_parse().map_err(|error| {
        let is_plain = |text: &str| dmap_report::printable(text) == text;
        if !error.use_stderr() || is_plain(&invocation::command()) {
            error.exit();
        }
        Failure::input(error.render().to_string().trim_start_matches("error: ").trim_end())
    })
}
