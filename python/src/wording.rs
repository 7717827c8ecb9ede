//! Messages and advice in Python's terms: exceptions for failures, and keywords for flags.

use dmap_commands::Failure;
use pyo3::{PyErr, import_exception};

import_exception!(dmap._errors, InputError);
import_exception!(dmap._errors, ComputationError);

/// Where a keyword in the flag's place would not make the sentence true.
const REWORDED: [(&str, &str); 9] = [
    ("No `box` or --box", "No `box` in the model or the call"),
    ("No `init` or --from", "No `init` or `start`"),
    ("use --format csv", "use `.states`"),
    ("of `--vary NAME=a..b`", "of `NAME: (a, b)` in `vary`"),
    ("`--input PARAMETER`", "`input=PARAMETER`"),
    ("--wrt PARAMETER", "`wrt=PARAMETER`"),
    ("--normal-form flip or neimark-sacker", "`normal_form=\"flip\"` or `\"neimark-sacker\"`"),
    ("`--set ", "`.set("),
    ("=…`)", "=…)`)"),
];

pub fn exception(failure: impl Into<Failure>) -> PyErr {
    let Failure { is_input, message } = failure.into();
    let message = worded(&message);
    if is_input { InputError::new_err(message) } else { ComputationError::new_err(message) }
}

/// `message` as Python shows it.
pub fn worded(message: &str) -> String {
    // Under an arrow stands the user's own text.
    let is_quoting = message.contains("--> ");
    let advised = advice(message).or_else(|| (!is_quoting).then(|| with_keywords(message)));
    dmap_report::printable(advised.as_deref().unwrap_or(message))
}

/// `message` with the keywords by which to follow its advice, if there are any to add.
pub fn advice(message: &str) -> Option<String> {
    dmap_commands::with_flags(message).map(|advised| with_keywords(&advised))
}

fn with_keywords(message: &str) -> String {
    let text = REWORDED.iter().fold(message.to_owned(), |text, (old, new)| text.replace(old, new));
    let (mut done, mut rest) = (String::new(), &text[..]);
    while let Some((before, after)) = rest.split_once("--") {
        done += before;
        let length = after.find(|c: char| !c.is_ascii_lowercase() && c != '-');
        let (flag, tail) = after.split_at(length.unwrap_or(after.len()));
        let is_quoted = done.ends_with(['`', '\'']);
        let starts_word = is_quoted || done.is_empty() || done.ends_with(' ');
        if flag.len() < 2 || !starts_word || done.ends_with("value '") {
            done += "--";
            rest = after;
            continue;
        }
        let keyword = if flag == "from" { "start".to_owned() } else { flag.replace('-', "_") };
        done += &if is_quoted { keyword } else { format!("`{keyword}`") };
        rest = without_placeholder(tail);
    }
    done + rest
}

/// The parser follows a flag with ` <N>` or `[=<K>]`.
fn without_placeholder(text: &str) -> &str {
    let after = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
    after(" <", '>').or_else(|| after("[=<", ']')).unwrap_or(text)
}
