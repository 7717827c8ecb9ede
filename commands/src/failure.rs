//! Why a command has no answer.

use std::io;

/// The result of a command.
pub type Outcome<T> = Result<T, Failure>;

/// What went wrong.
#[derive(Debug)]
pub struct Failure {
    /// Whether the input is at fault. Otherwise the work could not finish.
    pub is_input: bool,
    /// The cause and, for text, the line with a caret.
    pub message: String,
}

impl Failure {
    /// The input is at fault.
    pub fn input(message: impl Into<String>) -> Self {
        Self { is_input: true, message: message.into() }
    }

    /// The work could not finish.
    pub fn unfinished(message: impl Into<String>) -> Self {
        Self { is_input: false, message: message.into() }
    }
}

impl From<dmap::Error> for Failure {
    fn from(error: dmap::Error) -> Self {
        Self { is_input: error.kind() == dmap::ErrorKind::Input, message: error.to_string() }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { is_input: error.kind() == io::ErrorKind::InvalidInput, message: error.to_string() }
    }
}

/// Without the usage, which is the command line's.
impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        let text = error.render().to_string();
        let ends =
            ["\nUsage:", "\nFor more information"].into_iter().filter_map(|end| text.find(end));
        Self::input(
            text[..ends.min().unwrap_or(text.len())].trim_start_matches("error: ").trim_end(),
        )
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}
