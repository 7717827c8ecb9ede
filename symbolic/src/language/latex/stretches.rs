//! Where the LaTeX is in a source.

use super::Result;
use crate::{Diagnostic, Span};

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
/// Longer openers come before their prefixes.
const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];
/// The prose that may lead to a formula.
const CONNECTIVES: [&str; 4] = ["where", "with", "and", "for"];
/// The longest equation number, with its brackets.
const NUMBER_LENGTH: usize = 12;

pub(super) struct Stretch {
    /// With its delimiters, its number and the punctuation of its sentence.
    pub whole: Span,
    /// Empty for a comment.
    pub body: Span,
    /// Whether it is a part of a plain statement.
    pub is_inline: bool,
}

pub(super) fn find(source: &str) -> Result<Vec<Stretch>> {
    // `statement` is where the statement at hand began.
    let (mut stretches, mut at, mut statement) = (Vec::<Stretch>::new(), 0, 0);
    let mut is_inline = false;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        if c == '#' || rest.starts_with("//") {
            at += line(rest).len();
        } else if c == '%' && !is_inline && source[statement..at].trim().is_empty() {
            let whole = at..at + line(rest).len();
            stretches.push(Stretch { body: at..at, whole: whole.clone(), is_inline });
            at = whole.end;
        } else if let Some((body, end)) = delimited(source, at)? {
            is_inline = is_inline || !is_lead_in(&source[statement..at]);
            let whole = if is_inline { at..end } else { statement..end + tail(&source[end..]) };
            (at, statement) = (whole.end, whole.end);
            stretches.push(Stretch { whole, body, is_inline });
        } else {
            at += c.len_utf8();
            if c == ';' || LINE_ENDS.contains(&c) {
                (statement, is_inline) = (at, false);
            }
        }
    }
    Ok(stretches)
}

/// The plain statements of `source`.
pub(super) fn without(source: &str, stretches: &[Stretch]) -> String {
    let (mut plain, mut at) = (String::new(), 0);
    for stretch in stretches {
        plain += &source[at..stretch.whole.start];
        plain += if stretch.is_inline { " 0 " } else { ";" };
        at = stretch.whole.end;
    }
    plain + &source[at..]
}

pub(super) fn line(text: &str) -> &str {
    text.split(LINE_ENDS).next().unwrap_or(text)
}

/// The body of the stretch that opens at `start`, if one does, and where the stretch ends.
fn delimited(source: &str, start: usize) -> Result<Option<(Span, usize)>> {
    let rest = &source[start..];
    let pair = DELIMITERS.into_iter().find(|(open, _)| rest.starts_with(open));
    if pair.is_none() && !rest.starts_with("\\begin{") {
        return Ok(None);
    }
    let body = start + pair.map_or(0, |(open, _)| open.len());
    let (mut at, mut braces, mut environments) = (body, 0usize, 0usize);
    // A dollar within braces belongs to a `\text`, unless the braces are never closed.
    let mut first_closer = None;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        if let Some((_, close)) = pair.filter(|(_, close)| rest.starts_with(close)) {
            first_closer.get_or_insert((body..at, at + close.len()));
            if braces == 0 || close != "$" {
                return Ok(Some((body..at, at + close.len())));
            }
        }
        at += c.len_utf8();
        match c {
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            '%' => at += line(&rest[1..]).len(),
            '\\' if rest.starts_with("\\begin{") => environments += 1,
            '\\' if pair.is_none() && rest.starts_with("\\end{") => {
                environments -= 1;
                if environments == 0 {
                    let end = rest.find('}').map_or(source.len(), |close| at + close);
                    return Ok(Some((body..end, end)));
                }
            }
            '\\' => at += rest[1..].chars().next().map_or(0, char::len_utf8),
            _ => {}
        }
    }
    let (open, close) = pair.unwrap_or(("\\begin", "\\end{…}"));
    let unclosed = Diagnostic::new(start..start + open.len(), "this LaTeX is never closed");
    first_closer.map(Some).ok_or_else(|| unclosed.help(format!("end it with `{close}`")))
}

/// Whether `text` only introduces a formula, as `where` or `(1.2)` do.
fn is_lead_in(text: &str) -> bool {
    let is_connective = |word: &str| CONNECTIVES.iter().any(|c| c.eq_ignore_ascii_case(word));
    let mut words = text.trim_start_matches('\u{feff}').split_whitespace();
    words.all(|word| is_connective(word) || is_equation_number(word))
}

/// Such as `(2)`, `(1.4)` or `(3b)`.
fn is_equation_number(text: &str) -> bool {
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or("");
    let digits = inner.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(inner);
    !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit() || c == '.')
}

/// The length of the punctuation and the equation number at the start of `text`.
fn tail(text: &str) -> usize {
    let rest = text.trim_start_matches([' ', '\t', ',', '.']);
    let next = rest.trim_start();
    let is_number = |length: &usize| is_equation_number(&next[..*length]);
    let close = next.bytes().take(NUMBER_LENGTH).position(|byte| byte == b')');
    let number = close.map(|at| at + 1).filter(is_number);
    text.len() - number.map_or(rest.len(), |length| next.len() - length)
}
