//! Messages on standard error, and the exit status that goes with each failure.

use std::io::Write;

pub use dmap_commands::{Failure, Outcome};

use crate::{hints, progress};

/// Gives the exit status.
pub fn report(failure: &Failure) -> u8 {
    tell("error", &failure.message);
    if failure.is_input { 2 } else { 3 }
}

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn tell(level: &str, message: &str) {
    let message = hints::with_flags(message).unwrap_or_else(|| message.to_owned());
    let message = dmap_report::printable(&message);
    progress::aside(|| drop(writeln!(std::io::stderr(), "{level}: {message}")));
}
