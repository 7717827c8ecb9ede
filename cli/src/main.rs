//! The `dmap` command: arguments in, one library call, a rendering out.

mod commands;
mod failure;
mod hints;
mod invocation;
mod model;
mod options;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    commands::Arguments::parse().run().unwrap_or_else(|failure| failure.report())
}
