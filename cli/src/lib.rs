//! The `dmap` command: arguments and files in, one call of `dmap-commands`, a rendering out. It is
//! a library only so that the Python package can hold it too, and **has no stable interface**.

mod commands;
mod failure;
mod hints;
mod invocation;
mod model;
mod output;
mod progress;

use std::ffi::OsString;

/// Runs the command, once in a process, and gives its exit status.
pub fn run(arguments: Vec<OsString>) -> u8 {
    invocation::note(&arguments);
    let outcome = commands::run(arguments);
    progress::end();
    outcome.unwrap_or_else(|failure| failure::report(&failure))
}
