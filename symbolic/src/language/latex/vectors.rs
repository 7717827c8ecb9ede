//! Equations between vectors, entry by entry.

use super::Result;
use super::token::{Kind, Token, bracketed, enclosed, extent, outermost, split, trimmed};
use crate::{Diagnostic, limits};

/// The rows of a matrix, each with its entries.
type Matrix<'t> = Vec<Vec<&'t [Token]>>;

/// The equation between two scalars, or those between the entries of two vectors. The right one may
/// be a sum of terms such as `h A v`, and have a modulus.
pub(super) fn components(left: &[Token], right: &[Token]) -> Result<Vec<[Vec<Token>; 2]>> {
    let Some(lefts) = vector(left) else { return Ok(vec![[left.to_vec(), right.to_vec()]]) };
    let sides =
        |rights: Vec<Vec<Token>>| lefts.iter().zip(rights).map(|(a, b)| [a.to_vec(), b]).collect();
    if let Some(rights) = vector(right).filter(|rights| rights.len() == lefts.len()) {
        return Ok(sides(rights.into_iter().map(<[Token]>::to_vec).collect()));
    }
    if lefts.len().saturating_mul(right.len()) > limits::FILE_BYTES {
        return Err(Diagnostic::new(extent(right), "this is too large to multiply out"));
    }
    let modulus = outermost(right).find(|(_, token)| token.kind == Kind::Modulo);
    let (sum, modulus) = right.split_at(modulus.map_or(right.len(), |(at, _)| at));
    let signs = outermost(sum)
        .filter(|(at, token)| *at > 0 && matches!(token.kind, Kind::Plus | Kind::Minus));
    let (mut rights, mut start) = (vec![Vec::new(); lefts.len()], 0);
    for end in signs.map(|(at, _)| at).chain([sum.len()]) {
        let term = &sum[std::mem::replace(&mut start, end)..end];
        let entries =
            product(term).filter(|entries| entries.len() == lefts.len()).ok_or_else(|| {
                let message =
                    format!("expected a vector of {} entries, as on the left", lefts.len());
                Diagnostic::new(extent(if term.is_empty() { right } else { term }), message)
                    .help("a term is a vector, perhaps after a factor and one matrix")
            })?;
        rights.iter_mut().zip(entries).for_each(|(right, entry)| right.extend(entry));
    }
    rights.iter_mut().for_each(|right| right.extend_from_slice(modulus));
    Ok(sides(rights))
}

/// The entries of `± h A v`, of which only the vector must be there.
fn product(term: &[Token]) -> Option<Vec<Vec<Token>>> {
    let (before, last) = split_last(term)?;
    let (entries, before) = (vector(last)?, without_times(before));
    let (scalar, rows) =
        match split_last(before).and_then(|(rest, last)| Some((rest, matrix(last)?))) {
            Some((scalar, rows)) => (without_times(scalar), Some(rows)),
            None => (before, None),
        };
    let glue = |kind| vec![Token { kind, span: extent(term) }];
    let in_brackets =
        |inner: &[Token]| [glue(Kind::Open('(')), inner.to_vec(), glue(Kind::Close('('))].concat();
    let row_times_vector = |row: &Vec<&[Token]>| {
        let is =
            |entry: &[Token], digit| matches!(entry, [only] if only.kind == Kind::Digit(digit));
        let terms =
            row.iter().zip(&entries).filter(|(a, _)| !is(a, '0')).map(|(a, x)| match is(a, '1') {
                true => in_brackets(x),
                false => [in_brackets(a), glue(Kind::Times), in_brackets(x)].concat(),
            });
        let sum = terms.collect::<Vec<_>>().join(&glue(Kind::Plus)[..]);
        (row.len() == entries.len()).then(|| if sum.is_empty() { row[0].to_vec() } else { sum })
    };
    let values: Vec<_> = match rows {
        Some(rows) => rows.iter().map(row_times_vector).collect::<Option<_>>()?,
        None => entries.iter().map(|entry| entry.to_vec()).collect(),
    };
    let has_factor = scalar.iter().any(|token| !matches!(token.kind, Kind::Plus | Kind::Minus));
    let scalar =
        [scalar.to_vec(), if has_factor { glue(Kind::Times) } else { Vec::new() }].concat();
    let scaled = |value: Vec<Token>| {
        if scalar.is_empty() { value } else { [scalar.clone(), in_brackets(&value)].concat() }
    };
    Some(values.into_iter().map(scaled).collect())
}

fn without_times(tokens: &[Token]) -> &[Token] {
    tokens
        .split_last()
        .filter(|(last, _)| last.kind == Kind::Times)
        .map_or(tokens, |(_, rest)| rest)
}

/// What stands before the last bracket or token, and that.
fn split_last(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let mut depth = 0;
    let start = tokens.iter().rposition(|token| {
        depth += token.kind.nesting();
        depth == 0
    })?;
    Some(tokens.split_at(start))
}

/// A table in brackets. No entry is empty.
fn matrix(tokens: &[Token]) -> Option<Matrix<'_>> {
    let (inner, _) = bracketed(tokens).filter(|(_, after)| after.is_empty())?;
    let (table, _) =
        enclosed(inner).filter(|(_, after)| inner[0].kind == Kind::Begin && after.is_empty())?;
    let rows = split(trimmed(table, Kind::is_filler), |kind| *kind == Kind::Break).into_iter();
    rows.map(|row| entries(trimmed(row, Kind::is_filler), &Kind::Gap)).collect()
}

/// The entries of a tuple, a column or a row.
fn vector(tokens: &[Token]) -> Option<Vec<&[Token]>> {
    let entries = match matrix(tokens) {
        Some(rows) if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) => rows.concat(),
        _ => entries(bracketed(tokens).filter(|(_, after)| after.is_empty())?.0, &Kind::Comma)?,
    };
    (entries.len() > 1).then_some(entries)
}

fn entries<'t>(list: &'t [Token], separator: &Kind) -> Option<Vec<&'t [Token]>> {
    let entries = split(list, |kind| kind == separator).into_iter();
    entries
        .map(|entry| Some(trimmed(entry, Kind::is_filler)).filter(|entry| !entry.is_empty()))
        .collect()
}
