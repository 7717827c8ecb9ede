//! The command line of this run, as it could be typed again.

use std::ffi::OsString;
use std::sync::OnceLock;

static COMMAND: OnceLock<String> = OnceLock::new();

pub fn note(arguments: &[OsString]) {
    let words = arguments.iter().map(|argument| quoted(&argument.to_string_lossy()));
    COMMAND
        .get_or_init(|| ["dmap".to_owned()].into_iter().chain(words).collect::<Vec<_>>().join(" "));
}

pub fn command() -> &'static str {
    COMMAND.get().map_or("dmap", String::as_str)
}

/// One word for a POSIX shell.
fn quoted(word: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || "-_=.,/:+@%".contains(c);
    if word.chars().all(plain) && !word.is_empty() && !word.starts_with('=') {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
