//! LaTeX pasted from a manuscript.

mod claims;
mod limits;
mod manual;
mod notation;
mod papers;
mod refusals;

use dmap::{ErrorKind, System};

/// The message with which `source` is refused.
#[track_caller]
fn refusal(source: &str) -> String {
    let error = System::parse(source).map(|system| system.read_as().join("; ")).expect_err(source);
    assert_eq!(error.kind(), ErrorKind::Input);
    error.to_string()
}

/// The text above the carets of a `message`.
fn marked(message: &str) -> String {
    let lines: Vec<_> = message.lines().collect();
    let is_marks = |line: &&str| line.trim_start().starts_with('|') && line.contains('^');
    let at = lines.iter().position(is_marks).expect(message);
    let columns = lines[at - 1].chars().zip(lines[at].chars());
    columns.filter(|(_, mark)| *mark == '^').map(|(c, _)| c).collect()
}
