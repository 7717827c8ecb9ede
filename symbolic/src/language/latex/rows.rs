//! Tokens to equations. The layout of a display ends here: rows, columns, numbers and punctuation.

use super::symbol::Symbol;
use super::token::{Kind, Prose, Relation, Token, bracketed, first, outermost, split};
use super::vectors::components;
use super::{Result, too_deep};
use crate::{Diagnostic, limits};

/// The most sides in a chain such as `a = b = 1`.
const SIDES: usize = 16;
/// The most tokens before the dots in a list of steps.
const LIST: usize = 32;

/// Two scalar sides and their relation; or with none, one expression on the `left`. No side that
/// is there is empty.
pub(super) struct Equation {
    pub left: Vec<Token>,
    pub relation: Option<Token>,
    pub right: Vec<Token>,
}

pub(super) fn equations(tokens: Vec<Token>) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    for row in rows(&tokens)? {
        let is_relation = |kind: &Kind| matches!(kind, Kind::Relation(_));
        let relations: Vec<_> = outermost(&row).filter(|t| is_relation(&t.1.kind)).collect();
        let mut sides = split(&row, is_relation);
        let Some(&(_, relation)) = relations.first() else {
            equations.push(Equation { left: row, relation: None, right: Vec::new() });
            continue;
        };
        if let Some(empty) = sides.iter().position(|side| side.is_empty()) {
            let side = if empty == 0 { "left" } else { "right" };
            return Err(relations[empty.max(1) - 1]
                .1
                .fault(format!("nothing stands on the {side}")));
        }
        let is_equality = |t: &Token| t.kind == Kind::Relation(Relation::Equal);
        if relations[1..].iter().all(|t| is_equality(t.1)) {
            while let Some(at) = (1..sides.len()).find(|&at| is_title(sides[at]))
                && (3..=SIDES).contains(&sides.len())
            {
                sides.remove(at);
            }
        }
        let right = sides[sides.len() - 1];
        let shares_a_number = sides.len() <= SIDES
            && is_constant(right)
            && relations.iter().all(|t| is_equality(t.1));
        let is_comparison = matches!(relation.kind, Kind::Relation(Relation::Compare(_)));
        if sides.len() > 2 && !shares_a_number && !is_comparison {
            return Err(relations[1].1.fault("this equation has more than two sides").help(
                "keep one right side; or if another equation starts before it, put a comma there",
            ));
        }
        for left in &sides[..if is_comparison { 1 } else { sides.len() - 1 }] {
            for [left, right] in components(left, right)? {
                equations.push(Equation { left, relation: Some(relation.clone()), right });
            }
        }
    }
    Ok(equations)
}

/// Whether it holds no symbol but π.
pub(super) fn is_constant(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| !matches!(token.kind, Kind::Letter(..)) || token.kind.is_letter("pi"))
}

/// Whether `side` only names the other sides, as `f_1(x_n, y_n)` does.
fn is_title(mut side: &[Token]) -> bool {
    let arguments = Symbol::take(&mut side).ok().and_then(|_| bracketed(side));
    arguments.is_some_and(|(inner, after)| after.is_empty() && Symbol::list(inner).is_some())
}

/// The statements, each with its brackets in balance. Gaps and breaks remain only in the tables
/// within them.
fn rows(tokens: &[Token]) -> Result<Vec<Vec<Token>>> {
    let (mut rows, mut row) = (Vec::new(), Vec::<Token>::new());
    // Each open bracket, and whether it is left out, as that of `(mod 1)` is.
    let mut open: Vec<(&Token, bool)> = Vec::new();
    let (mut has_relation, mut solid) = (false, 0);
    for (at, token) in tokens.iter().enumerate() {
        let is_blank = |token: &Token| matches!(token.kind, Kind::Gap | Kind::Break);
        solid = solid.max(at + 1);
        solid += tokens[solid..].iter().take_while(|token| is_blank(token)).count();
        let next = &tokens[solid..];
        let ends_row = match (&token.kind, open.last()) {
            (Kind::Begin, None) if !has_relation && is_heading(&row) => true,
            (kind, _) if kind.nesting() > 0 => {
                if open.len() == limits::LATEX_NESTING {
                    return Err(too_deep(token.span.clone()));
                }
                let is_dropped = starts_modulus(&tokens[at..]);
                open.push((token, is_dropped));
                row.extend((!is_dropped).then(|| token.clone()));
                continue;
            }
            (Kind::End, None) => true,
            (kind, _) if kind.nesting() < 0 => {
                let stray = || token.fault("this bracket closes nothing").help("remove it");
                let (opener, is_dropped) = open.pop().ok_or_else(stray)?;
                match (&opener.kind, kind) {
                    (Kind::Open(_), Kind::Close(_)) | (Kind::Begin, Kind::End) => {}
                    (Kind::Group, Kind::EndGroup) => {}
                    (_, Kind::Close(_)) => return Err(stray()),
                    _ => return Err(unclosed(opener)),
                }
                row.extend((!is_dropped).then(|| token.clone()));
                continue;
            }
            (kind, _) if kind.is_filler() && starts_modulus(next) => continue,
            (Kind::Gap | Kind::Break, Some((opener, _))) if opener.kind != Kind::Begin => continue,
            (_, Some(_)) => false,
            (Kind::Gap | Kind::Break, None) => {
                if row.last().is_some_and(|last| joins(&last.kind))
                    || first(next).is_some_and(joins)
                {
                    continue;
                }
                true
            }
            // The name of the map, as in `F : x \mapsto …`.
            (Kind::Colon, None) if !has_relation => {
                row.clear();
                true
            }
            (Kind::Comma, None) if is_decimal_comma(&tokens[..at], token, next) => {
                return Err(token
                    .fault("a decimal comma is ambiguous: commas separate equations")
                    .help("write a decimal point"));
            }
            (Kind::Prose(Prose::If | Prose::Otherwise | Prose::Or), None) => {
                return Err(token
                    .fault("a condition belongs to a value, not to an equation")
                    .help(
                        "write `x_{n+1} = \\begin{cases} … & \\text{if } … \\\\ … \\end{cases}`",
                    ));
            }
            (kind, None) => matches!(kind, Kind::Comma | Kind::Stop | Kind::Prose(_)),
        };
        if ends_row {
            rows.push(std::mem::take(&mut row));
            has_relation = false;
        } else {
            has_relation |= open.is_empty() && matches!(token.kind, Kind::Relation(_));
            row.push(token.clone());
        }
    }
    if let Some((opener, _)) = open.pop() {
        return Err(unclosed(opener));
    }
    rows.push(row);
    rows.retain(|row| !row.is_empty());
    Ok(rows)
}

fn unclosed(opener: &Token) -> Diagnostic {
    opener.fault("this is never closed").help("add the missing bracket or `\\end`")
}

/// Whether an environment after `row` holds equations rather than the cases of a value.
fn is_heading(row: &[Token]) -> bool {
    row.is_empty() || is_equation_number(row)
}

/// Such as `(1.2)` or `(3b)`.
pub(super) fn is_equation_number(row: &[Token]) -> bool {
    let Some(([digits @ .., last], [])) = bracketed(row) else { return false };
    let is_part = !digits.is_empty() && matches!(last.kind, Kind::Letter(..));
    digits.iter().all(|token| token.kind.is_digit()) && (is_part || last.kind.is_digit())
}

/// Whether it carries a formula over a gap or a line break.
fn joins(kind: &Kind) -> bool {
    use Kind::{Minus, Modulo, Plus, Relation, Slash, Star, Times};
    matches!(kind, Plus | Minus | Times | Star | Slash | Modulo | Relation(_))
}

/// Whether `mod 1` or `(mod 1)` comes next. `mod(a, b)` is a function.
fn starts_modulus(tokens: &[Token]) -> bool {
    let tokens =
        tokens.split_first().filter(|t| t.0.kind == Kind::Open('(')).map_or(tokens, |t| t.1);
    first(tokens) == Some(&Kind::Modulo) && !matches!(first(&tokens[1..]), Some(Kind::Open(_)))
}

/// A comma between digits, other than in a list of steps such as `0,1,2,\dots`.
fn is_decimal_comma(before: &[Token], comma: &Token, after: &[Token]) -> bool {
    let listed = |token: &&Token| token.kind.is_digit() || token.kind == Kind::Comma;
    let is_close = |digit: &Token| digit.kind.is_digit() && comma.touches(digit);
    before.last().is_some_and(|token| token.kind.is_digit())
        && after.first().is_some_and(is_close)
        && after.iter().take(LIST).find(|token| !listed(token)).is_none_or(|t| t.kind != Kind::Dots)
}
