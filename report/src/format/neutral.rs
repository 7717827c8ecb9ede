//! Users' text, made safe to show. Every format takes it from here.

/// What stands for a character that is not shown.
const REPLACEMENT: char = '\u{fffd}';

/// Whether `c` could drive a terminal, or change the order or the lines of the text around it.
pub(super) fn is_active(c: char) -> bool {
    let is_bidirectional = matches!(
        c,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{206f}'
    );
    c.is_control() || is_bidirectional || matches!(c, '\u{2028}' | '\u{2029}')
}

/// `text` with each control or bidirectional character replaced by �, except tabs and line feeds.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { neutral(c) }).collect()
}

/// The same with spaces for those two, so that it can forge neither a line nor a cell.
pub(super) fn one_line(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| if matches!(c, '\n' | '\t') { ' ' } else { neutral(c) })
}

fn neutral(c: char) -> char {
    if is_active(c) { REPLACEMENT } else { c }
}
