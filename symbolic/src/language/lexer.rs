//! Text to tokens. The characters that a PDF or a word processor substitutes are read here.

use super::ast::Infix;
use super::{Result, advice};
use crate::{Diagnostic, Span, limits, names};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// A decimal literal, with an ASCII sign in its exponent.
    Number(String),
    Name(String),
    /// A power written as in `x²`.
    Superscript(i16),
    Infix(Infix),
    /// A brace opens a subscript.
    Open(char),
    Close(char),
    Comma,
    Assign,
    Prime,
    Range,
    Semicolon,
    /// A line end that ends a statement.
    Newline,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

const MINUS: [char; 8] = ['-', '−', '–', '—', '‐', '‑', '‒', '－'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
/// Zero-width marks, and the end-of-file character of DOS.
const INVISIBLE: [char; 6] = ['\u{feff}', '\u{200b}', '\u{2060}', '\u{2061}', '\u{200e}', '\u{1a}'];

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&[&str], Kind)] = &[
    (&["**", "^", "ˆ"], Kind::Infix(Infix::Pow)),
    (&["*", "×", "·", "⋅", "∙", "∗"], Kind::Infix(Infix::Mul)),
    (&["/", "÷", "∕", "⁄"], Kind::Infix(Infix::Div)),
    (&["+", "＋"], Kind::Infix(Infix::Add)),
    (&["<=", "≤"], Kind::Infix(Infix::LessEqual)),
    (&[">=", "≥"], Kind::Infix(Infix::GreaterEqual)),
    (&["=="], Kind::Infix(Infix::Equal)),
    (&["!=", "≠"], Kind::Infix(Infix::NotEqual)),
    (&["<"], Kind::Infix(Infix::Less)),
    (&[">"], Kind::Infix(Infix::Greater)),
    (&["&&", "&"], Kind::Infix(Infix::And)),
    (&["||", "|"], Kind::Infix(Infix::Or)),
    (&["("], Kind::Open('(')),
    (&["["], Kind::Open('[')),
    (&["_{"], Kind::Open('{')),
    (&[")"], Kind::Close(')')),
    (&["]"], Kind::Close(']')),
    (&[","], Kind::Comma),
    (&["="], Kind::Assign),
    (&["'", "’", "′", "‘", "´"], Kind::Prime),
    (&["..", "…"], Kind::Range),
    (&[";"], Kind::Semicolon),
];

/// The tokens of `source[within]`, closed by [`Kind::End`].
pub(super) fn tokens(source: &str, within: Span) -> Result<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut depth, mut braces) = (within.start, 0usize, 0usize);
    while let Some(c) = source[at..within.end].chars().next() {
        let rest = &source[at..within.end];
        let (kind, length) = if LINE_ENDS.contains(&c) {
            let continues = tokens.last().is_none_or(|last| {
                matches!(last.kind, Kind::Infix(_) | Kind::Range | Kind::Newline)
            });
            ((depth == 0 && !continues).then_some(Kind::Newline), c.len_utf8())
        } else if c.is_whitespace() || INVISIBLE.contains(&c) {
            (None, c.len_utf8())
        } else if c == '#' || rest.starts_with("//") {
            (None, rest.find(LINE_ENDS).unwrap_or(rest.len()))
        } else if let Some((kinds, length)) = lowered_index(rest) {
            // The opening brace stands for all of it.
            let spans = std::iter::once(at).chain(std::iter::repeat(at + length));
            let parts = kinds.into_iter().zip(spans);
            tokens.extend(parts.map(|(kind, start)| Token { kind, span: start..at + length }));
            (None, length)
        } else if c == '}' && braces > 0 {
            braces -= 1;
            (Some(Kind::Close('}')), 1)
        } else {
            let found = token(rest, c).transpose();
            let found = found.unwrap_or_else(|| Err(advice::unexpected(&source[..at], rest, c)));
            let (kind, length) = found.map_err(|error| error.shifted(at))?;
            braces += usize::from(kind == Kind::Open('{'));
            (Some(kind), length)
        };
        if let Some(kind) = kind {
            match kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth = depth.saturating_sub(1),
                Kind::Infix(_) | Kind::Assign => drop(tokens.pop_if(|t| t.kind == Kind::Newline)),
                _ => {}
            }
            tokens.push(Token { kind, span: at..at + length });
        }
        at += length;
    }
    tokens.pop_if(|last| last.kind == Kind::Newline);
    let end = tokens.last().map_or(within.start, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(tokens)
}

/// The token at the start of `text`, whose first character is `c`, and its length.
fn token(text: &str, c: char) -> Result<Option<(Kind, usize)>> {
    if text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit()) {
        return number(text).map(Some);
    }
    if text.starts_with("...") {
        return Ok(None);
    }
    for (spellings, kind) in SYMBOLS {
        if let Some(spelling) = spellings.iter().find(|spelling| text.starts_with(**spelling)) {
            return Ok(Some((kind.clone(), spelling.len())));
        }
    }
    if MINUS.contains(&c) {
        return Ok(Some((Kind::Infix(Infix::Sub), c.len_utf8())));
    }
    if c == '⁻' || SUPERSCRIPTS.contains(&c) {
        return superscript(text).map(Some);
    }
    if c == '_' || (unicode_ident::is_xid_start(c) && in_name(c)) {
        let ends = |&(at, c): &(usize, char)| {
            !in_name(c) || text[at..].starts_with("_{") || lowered_index(&text[at..]).is_some()
        };
        let length = text.char_indices().find(ends).map_or(text.len(), |end| end.0);
        if text[..length].chars().count() > limits::NAME_LENGTH {
            let message = format!("a name is limited to {} characters", limits::NAME_LENGTH);
            return Err(Diagnostic::new(0..length, message));
        }
        return Ok(Some((Kind::Name(names::normalized(&text[..length])), length)));
    }
    Ok(None)
}

/// The tokens of the `ₙ₊₁` or `₋₁` that `text` starts with, in braces, and its length.
fn lowered_index(text: &str) -> Option<(Vec<Kind>, usize)> {
    let signed = text.strip_prefix(|c: char| is_lowered(c) && c.is_alphabetic()).unwrap_or(text);
    let digits = signed.strip_prefix(['₊', '₋'])?;
    let count = digits.chars().take_while(|c| ('₀'..='₉').contains(c)).take(9).count();
    let number = digits.get(..count * '₀'.len_utf8()).filter(|number| !number.is_empty())?;
    let letter = &text[..text.len() - signed.len()];
    let mut kinds = vec![Kind::Open('{')];
    kinds.extend((!letter.is_empty()).then(|| Kind::Name(names::normalized(letter))));
    kinds.push(Kind::Infix(if signed.starts_with('₊') { Infix::Add } else { Infix::Sub }));
    kinds.extend([Kind::Number(names::normalized(number)), Kind::Close('}')]);
    Some((kinds, text.len() - digits.len() + number.len()))
}

/// Whether `c` is a subscript letter or digit.
pub(super) fn is_lowered(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ' | 'ⱼ')
}

/// Unicode counts `·` and raised letters as parts of a word, but here they are operators.
pub(super) fn in_name(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) || ('₀'..='₉').contains(&c)) && c != '·' && !is_raised(c)
}

pub(super) fn is_raised(c: char) -> bool {
    matches!(c, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | '⁰'..='ⁿ')
}

fn number(text: &str) -> Result<(Kind, usize)> {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits(end + 1);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix('+').or(exponent.strip_prefix(MINUS));
        let start = text.len() - unsigned.unwrap_or(exponent).len();
        if digits(start) > start {
            end = digits(start);
        }
    }
    if end > limits::LITERAL_LENGTH {
        let message = format!("a number is limited to {} characters", limits::LITERAL_LENGTH);
        return Err(Diagnostic::new(0..end, message));
    }
    Ok((Kind::Number(text[..end].replace(MINUS, "-")), end))
}

fn superscript(text: &str) -> Result<(Kind, usize)> {
    let length = text.find(|c| c != '⁻' && !SUPERSCRIPTS.contains(&c)).unwrap_or(text.len());
    let power = names::normalized(&text[..length]).replace(MINUS, "-").parse().map_err(|_| {
        Diagnostic::new(0..length, "this superscript is not a small whole number")
            .help("write the power with `^`")
    })?;
    Ok((Kind::Superscript(power), length))
}
