//! Messages on standard error, and the exit status that goes with each failure.

use std::io::Write;
use std::process::ExitCode;

use crate::{hints, progress};

pub type Outcome<T> = Result<T, Failure>;

pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub fn input(message: impl Into<String>) -> Self {
        Self { status: 2, message: message.into() }
    }

    pub fn unfinished(message: impl Into<String>) -> Self {
        Self { status: 3, message: message.into() }
    }

    pub fn report(&self) -> ExitCode {
        tell("error", &self.message);
        self.status.into()
    }
}

impl From<dmap::Error> for Failure {
    fn from(error: dmap::Error) -> Self {
        match error.kind() {
            dmap::ErrorKind::Input => Self::input(error.to_string()),
            _ => Self::unfinished(error.to_string()),
        }
    }
}

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn tell(level: &str, message: &str) {
    let message = hints::with_flags(message).unwrap_or_else(|| message.to_owned());
    let message = dmap_report::printable(&message);
    progress::aside(|| drop(writeln!(std::io::stderr(), "{level}: {message}")));
}
