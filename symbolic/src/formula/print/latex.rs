//! LaTeX that needs only amsmath, and is all ASCII so that pdflatex takes any name.

use unicode_normalization::UnicodeNormalization;

use super::layout::Layout;
use super::symbol::VARIANTS;
use crate::names::GREEK;

/// Combining marks, and the math accents that draw them.
const ACCENTS: [(char, &str); 10] = [
    ('\u{300}', "grave"),
    ('\u{301}', "acute"),
    ('\u{302}', "hat"),
    ('\u{303}', "tilde"),
    ('\u{304}', "bar"),
    ('\u{306}', "breve"),
    ('\u{307}', "dot"),
    ('\u{308}', "ddot"),
    ('\u{30a}', "mathring"),
    ('\u{30c}', "check"),
];

pub(super) fn write(layout: &Layout) -> String {
    match layout {
        Layout::Number(digits) => digits.clone(),
        Layout::Variable(name) => match &letters(name)[..] {
            [letter] => letter.clone(),
            word => format!("\\mathit{{{}}}", joined(word)),
        },
        Layout::Word(word) if word == "Γ" => "\\Gamma".into(),
        Layout::Word(word) => format!("\\mathrm{{{}}}", joined(&letters(word))),
        Layout::Function(name @ ("sgn" | "if")) => format!("\\operatorname{{{name}}}"),
        Layout::Function(name) => format!("\\{name}"),
        Layout::Operator(operator) => match operator {
            '/' => "/".into(),
            '−' => " - ".into(),
            '·' => " \\cdot ".into(),
            '×' => " \\times ".into(),
            '≤' => " \\le ".into(),
            '≠' => " \\ne ".into(),
            _ => format!(" {operator} "),
        },
        Layout::Latex(text, _) => text.to_string(),
        Layout::Minus => "-".into(),
        Layout::Comma => ",".into(),
        Layout::Times => " ".into(),
        Layout::Row(parts) => row(parts),
        Layout::Fraction(a, b) => format!("\\frac{{{}}}{{{}}}", write(a), write(b)),
        Layout::Above(base, script) => format!("{}^{{{}}}", write(base), write(script)),
        Layout::Below(base, script) => format!("{}_{{{}}}", write(base), write(script)),
        Layout::Root(a) => format!("\\sqrt{{{}}}", write(a)),
        // Bars do not pair up by themselves.
        Layout::Fenced([open, close], a) if a.is_tall() || *open == '|' => {
            format!("\\left{}{}\\right{}", fence(*open), write(a), fence(*close))
        }
        Layout::Fenced([open, close], a) => {
            format!("{}{}{}", fence(*open), write(a), fence(*close))
        }
        Layout::Fence(open @ ('(' | '[' | '⌊')) => format!("\\Bigl{}", fence(*open)),
        Layout::Fence(close) => format!("\\Bigr{}", fence(*close)),
        Layout::Cases(parts) => {
            let [c, a, b] = parts.each_ref().map(write);
            format!(
                "\\begin{{cases}} {a} & \\text{{if }} {c} \\\\ {b} & \\text{{otherwise}} \\end{{cases}}"
            )
        }
    }
}

/// A thin space parts a word from the factors beside it.
fn row(parts: &[Layout]) -> String {
    let pieces: Vec<String> = parts.iter().map(write).collect();
    let is_word = |at: Option<usize>| {
        at.and_then(|at| pieces.get(at)).is_some_and(|piece| piece.starts_with("\\mathit"))
    };
    let is_spaced = |at: usize| is_word(at.checked_sub(1)) || is_word(Some(at + 1));
    let piece = |at: usize| match parts[at] {
        Layout::Times if is_spaced(at) => "\\,",
        _ => &pieces[at],
    };
    joined(&(0..parts.len()).map(piece).collect::<Vec<_>>())
}

/// The pieces, with a space wherever a command would run into a letter.
fn joined(pieces: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    for piece in pieces.iter().map(AsRef::as_ref) {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let stem = text.trim_end_matches(is_letter);
        if stem.len() < text.len() && stem.ends_with('\\') && piece.starts_with(is_letter) {
            text.push(' ');
        }
        text += piece;
    }
    text
}

fn fence(fence: char) -> String {
    match fence {
        '⌊' => "\\lfloor ".into(),
        '⌋' => "\\rfloor".into(),
        _ => fence.into(),
    }
}

/// Each letter of `word` with its accents. One that TeX's math fonts lack shows its code point.
fn letters(word: &str) -> Vec<String> {
    let mut letters: Vec<String> = Vec::new();
    for c in word.nfd() {
        if c.is_ascii_alphanumeric() {
            letters.push(c.into());
            continue;
        }
        let accent = ACCENTS.iter().find(|accent| accent.0 == c);
        if let (Some((_, accent)), Some(letter)) = (accent, letters.last_mut()) {
            *letter = format!("\\{accent}{{{letter}}}");
            continue;
        }
        letters.push(match GREEK.iter().chain(&VARIANTS).find(|greek| greek.0 == c) {
            Some((_, command)) => format!("\\{command}"),
            None if c == '_' => "\\_".into(),
            None => format!("\\langle\\mathtt{{{:04X}}}\\rangle", u32::from(c)),
        });
    }
    letters
}
