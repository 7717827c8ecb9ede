//! The flags that go with the libraries' advice, which names none.

/// Advice that starts with the first words starts with the second instead.
const REWORDED: [(&str, &str); 4] = [
    ("No `box`, so", "No `box` or --box, so"),
    ("No `init`, so", "No `init` or --from, so"),
    (
        "The orbit has more states than are listed.",
        "For every state use --format csv; for another number, --keep.",
    ),
    (
        "For their formulas, name a parameter and a normal form.",
        "For their formulas, add --wrt PARAMETER and --normal-form flip or neimark-sacker.",
    ),
];

/// A warning that holds the first words is followed by these flags.
const FLAGS: [(&str, &str); 6] = [
    ("the limit on memory was reached", "`--points`, `--period`"),
    ("without a start all of it is searched", "leave out `--from`"),
    ("the limit on work was reached", "`--from`, `--box`, `--points`"),
    ("nearest the start; choose another", "`--target`"),
    ("curve that meets the", "`--switch`"),
    ("the start is only the default", "`--from`"),
];

/// `message` with the flags by which to follow its advice, if there are any to add.
pub fn with_flags(message: &str) -> Option<String> {
    let reworded = |(old, new): &(&str, &str)| Some(format!("{new}{}", message.strip_prefix(old)?));
    if let Some(reworded) = REWORDED.iter().find_map(reworded) {
        return Some(reworded);
    }
    // Several lines quote the user's own text, which is no advice.
    if message.contains('\n') || message.contains("--") {
        return None;
    }
    let flags = match message.split_once(": write `params ") {
        Some((_, rest)) => format!("`--set {}=…`", rest.split_once(" = …` in the model")?.0),
        None => FLAGS.iter().find(|(words, _)| message.contains(words))?.1.to_owned(),
    };
    Some(format!("{message} ({flags})"))
}
