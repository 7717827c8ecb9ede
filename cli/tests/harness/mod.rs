//! Runs the `dmap` binary.
#![allow(dead_code, reason = "each test binary uses a part")]

pub mod svg;

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// How a run ended.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The binary, with nothing set.
pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_dmap"))
}

/// Runs `dmap` with `input` on standard input.
pub fn run<'a>(arguments: impl IntoIterator<Item = &'a str>, input: impl AsRef<[u8]>) -> Run {
    let mut command = command();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A run that refuses its arguments never reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

/// Runs `dmap` with arguments that are separated by spaces.
pub fn dmap(line: &str) -> Run {
    run(line.split_whitespace(), "")
}

impl Run {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// As [`Run::text`], parsed.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Asserts that the input was refused with `words` in the message.
    #[track_caller]
    pub fn refused(self, words: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "{words:?} is not in:\n{}", self.stderr);
    }
}
