//! The tokens of LaTeX, and ways to cut a list of them.

use super::Result;
use crate::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// A Latin letter or the name of a Greek one, or a word set in an upright font.
    Letter(String, Font),
    /// A digit or the decimal point.
    Digit(char),
    /// By its name in the model language.
    Function(&'static str),
    /// By the word that it adds to a name.
    Accent(&'static str),
    Fraction,
    Root,
    Plus,
    Minus,
    Times,
    Star,
    Slash,
    Modulo,
    Relation(Relation),
    /// A bracket by its opening character.
    Open(char),
    Close(char),
    /// A `|` that does not say which way it faces.
    Bar,
    /// The braces of an argument. Other braces print nothing, and give no token.
    Group,
    EndGroup,
    Begin,
    End,
    Below,
    Above,
    Prime,
    Comma,
    /// A full stop or a semicolon.
    Stop,
    Colon,
    Dots,
    /// `&` or a wide space.
    Gap,
    /// `\\`.
    Break,
    Prose(Prose),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Font {
    #[default]
    Math,
    /// Its letters join into words.
    Upright,
    /// The second form of a Greek letter.
    Variant,
    Bold,
    Calligraphic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    MapsTo,
    In,
    /// By its spelling in the model language.
    Compare(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prose {
    If,
    Otherwise,
    And,
    Or,
    /// `for`, `where` and the like.
    Connective,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Kind {
    /// 1 if it opens a bracket, a group or an environment, and −1 if it closes one.
    pub fn nesting(&self) -> isize {
        match self {
            Self::Open(_) | Self::Group | Self::Begin => 1,
            Self::Close(_) | Self::EndGroup | Self::End => -1,
            _ => 0,
        }
    }

    pub fn is_letter(&self, wanted: &str) -> bool {
        matches!(self, Self::Letter(letter, _) if letter == wanted)
    }

    pub fn is_digit(&self) -> bool {
        matches!(self, Self::Digit(_))
    }

    /// Whether it only lays out or punctuates.
    pub fn is_filler(&self) -> bool {
        matches!(self, Self::Comma | Self::Stop | Self::Gap | Self::Break)
    }
}

impl Token {
    pub fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span.clone(), message)
    }

    /// Whether `next` follows with nothing between.
    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// The kind of the first token.
pub(super) fn first(tokens: &[Token]) -> Option<&Kind> {
    tokens.first().map(|token| &token.kind)
}

/// From the first token to the last.
pub(super) fn extent(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(0..0, |(a, b)| a.span.start..b.span.end)
}

/// Each token outside all brackets, with its position.
pub(super) fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        depth += token.kind.nesting();
        depth == 0 && token.kind.nesting() == 0
    })
}

/// The parts between the outermost tokens that `separate`.
pub(super) fn split(tokens: &[Token], separate: impl Fn(&Kind) -> bool) -> Vec<&[Token]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in outermost(tokens).filter(|(_, token)| separate(&token.kind)) {
        parts.push(&tokens[start..at]);
        start = at + 1;
    }
    parts.push(&tokens[start..]);
    parts
}

/// Without the tokens at either end that are `unwanted`.
pub(super) fn trimmed(tokens: &[Token], unwanted: impl Fn(&Kind) -> bool) -> &[Token] {
    let start = tokens.iter().take_while(|token| unwanted(&token.kind)).count();
    let end = tokens[start..].iter().rev().take_while(|token| unwanted(&token.kind)).count();
    &tokens[start..tokens.len() - end]
}

/// What the first token encloses, and what follows its closing partner.
pub(super) fn enclosed(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += token.kind.nesting();
        depth <= 0
    })?;
    (close > 0).then(|| (&tokens[1..close], &tokens[close + 1..]))
}

/// The same for round or square brackets only.
pub(super) fn bracketed(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let Some(&Kind::Open(open @ ('(' | '['))) = first(tokens) else { return None };
    enclosed(tokens).filter(|(inner, _)| tokens[inner.len() + 1].kind == Kind::Close(open))
}

/// Takes the argument of `owner` from `rest`: a group, or else one token as in TeX.
pub(super) fn argument<'t>(owner: &Token, rest: &mut &'t [Token]) -> Result<&'t [Token]> {
    let is_script = matches!(owner.kind, Kind::Above | Kind::Below);
    let tokens: &'t [Token] = rest;
    let taken = match tokens {
        [a, b, ..] if is_script && a.kind.is_digit() && b.kind.is_digit() && a.touches(b) => {
            return Err(Diagnostic::new(
                a.span.start..b.span.end,
                "only one digit is in the script",
            )
            .help("put all of it in braces, as in `x^{12}` or `a_{12}`"));
        }
        [only, ..] => match only.kind {
            Kind::Group => enclosed(tokens).filter(|(inner, _)| !inner.is_empty()),
            Kind::Letter(..) | Kind::Digit(_) | Kind::Star | Kind::Prime | Kind::Function(_) => {
                Some(tokens.split_at(1))
            }
            _ => None,
        },
        [] => None,
    };
    let missing = || owner.fault("this needs an argument").help("put one in braces after it");
    let (argument, after) = taken.ok_or_else(missing)?;
    *rest = after;
    Ok(argument)
}
