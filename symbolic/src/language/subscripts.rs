//! Subscripts to brackets, on tokens: `x_{n+1}` and `x_n` become `x{n+1}` and `x{n}`.
//!
//! A subscript is a time index only in a text that shifts one, and only on a name that changes with
//! time. Elsewhere it is a part of the name, so `c_{el}` is `c_el`, and `x_n` may be a parameter.

use rustc_hash::FxHashSet;

use super::ast::Infix;
use super::lexer::{Kind, Token};
use crate::{limits, names};

const OPEN: Kind = Kind::Open('{');
const CLOSE: Kind = Kind::Close('}');

pub(super) fn bracketed(tokens: Vec<Token>, source: &str) -> Vec<Token> {
    if !tokens.iter().any(|token| token.kind == OPEN) {
        return tokens;
    }
    let tokens = with_labels_in_names(&tokens);
    let (mut indices, mut timed) = (FxHashSet::default(), FxHashSet::default());
    for window in tokens.windows(4) {
        if let [Kind::Name(name), &OPEN, Kind::Name(index), Kind::Infix(Infix::Add | Infix::Sub)] =
            [0, 1, 2, 3].map(|at| &window[at].kind)
        {
            indices.insert(index.as_str());
            timed.insert(names::spelled(name));
        }
    }
    if indices.is_empty() {
        return tokens;
    }
    let heads = heads(&tokens);
    for (at, pair) in tokens.windows(2).enumerate() {
        match (&pair[0].kind, &pair[1].kind, split(&pair[0], source)) {
            (Kind::Name(name), Kind::Prime, _) => timed.insert(names::spelled(name)),
            (_, Kind::Assign, Some((name, index)))
                if heads[at] == at && indices.contains(index) =>
            {
                timed.insert(names::spelled(name))
            }
            _ => false,
        };
    }
    let is_timed = |name: &str| timed.contains(&names::spelled(name));
    let mut result = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let declares =
            matches!(&tokens[heads[at]].kind, Kind::Name(w) if w == "params" || w == "let");
        let starts = !declares && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Assign);
        let index = split(token, source).filter(|(name, _)| is_timed(name));
        let (name, index) = match (&token.kind, index) {
            (Kind::Name(whole), _) if is_timed(whole) => (whole.as_str(), None),
            (_, Some((name, index))) if indices.contains(index) => {
                (name, Some(Kind::Name(index.into())))
            }
            (_, Some((name, index))) if starts && index.parse::<u8>().is_ok() => {
                (name, Some(Kind::Number(index.into())))
            }
            _ => ("", None),
        };
        let kinds = match index {
            Some(index) => vec![Kind::Name(name.into()), OPEN, index, CLOSE],
            None => vec![token.kind.clone()],
        };
        // The name keeps the whole span, so that messages quote it as it was typed.
        let (span, end) = (&token.span, token.span.end);
        let spans = std::iter::once(span.clone()).chain(std::iter::repeat(end..end));
        result.extend(kinds.into_iter().zip(spans).map(|(kind, span)| Token { kind, span }));
    }
    result
}

/// `c_{el}` as the name `c_el`, and `x_{1,n+1}` as `x_1{n+1}`.
fn with_labels_in_names(tokens: &[Token]) -> Vec<Token> {
    let (mut result, mut at) = (Vec::<Token>::new(), 0);
    while let Some(token) = tokens.get(at) {
        at += 1;
        let mut open = Some(token.clone());
        if let (&OPEN, Some(Token { kind: Kind::Name(name), span })) =
            (&token.kind, result.last_mut())
        {
            while let (Some(brace), Some((label, length))) = (&mut open, label(&tokens[at..])) {
                if name.len() + label.len() >= limits::NAME_LENGTH {
                    break;
                }
                *name = format!("{name}_{label}");
                let end = &tokens[at + length];
                at += length + 1;
                if end.kind == CLOSE {
                    (span.end, open) = (end.span.end, None);
                } else {
                    (span.end, brace.span) = (end.span.start, end.span.clone());
                }
            }
        }
        result.extend(open);
    }
    result
}

/// The letters and digits that `tokens` begin with, and their count, if a comma or a brace ends them.
fn label(tokens: &[Token]) -> Option<(String, usize)> {
    let mut label = String::new();
    for (length, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Name(text) => label += text,
            Kind::Number(text) if text.chars().all(char::is_alphanumeric) => label += text,
            Kind::Comma | &CLOSE if length > 0 => return Some((label, length)),
            _ => break,
        }
    }
    None
}

/// For each token, the position of the first token of its statement.
fn heads(tokens: &[Token]) -> Vec<usize> {
    let mut heads: Vec<usize> = Vec::new();
    for at in 0..tokens.len() {
        let before = |n: usize| at.checked_sub(n).map(|at| &tokens[at].kind);
        heads.push(match (before(2), before(1)) {
            (Some(Kind::Comma), Some(Kind::Newline)) => heads[at - 1],
            (_, None | Some(Kind::Newline | Kind::Semicolon)) => at,
            _ => heads[at - 1],
        });
    }
    heads
}

/// `x_n` or `xₙ` as `x` and `n`.
fn split<'a>(token: &'a Token, source: &str) -> Option<(&'a str, &'a str)> {
    let Kind::Name(name) = &token.kind else { return None };
    if source[token.span.clone()].ends_with(super::lexer::is_lowered) {
        return Some(name.split_at(name.char_indices().last()?.0));
    }
    name.rsplit_once('_')
}
