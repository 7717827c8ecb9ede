//! Piecewise values: rows of a value and its condition.

use std::cmp::Ordering;

use super::expression::Reader;
use super::plain::{Level, Plain};
use super::token::{Kind, Prose, Relation, Token, enclosed, extent, outermost, split, trimmed};
use super::{Result, too_deep};
use crate::{Diagnostic, limits};

/// The most pairs of compared values for which it is worked out whether some case always holds.
const PAIRS: usize = 6;

/// Alternatives, each of comparisons that all hold.
type Condition = Vec<Vec<Comparison>>;

struct Comparison {
    left: Plain,
    operator: &'static str,
    right: Plain,
}

impl Reader<'_> {
    /// The value of the first row of `table` whose condition holds, or else that of the last.
    pub fn cases(&mut self, begin: &Token, table: &[Token]) -> Result<Plain> {
        let rows = split(table, |kind| *kind == Kind::Break).into_iter();
        let rows: Vec<_> =
            rows.map(|row| trimmed(row, Kind::is_filler)).filter(|row| !row.is_empty()).collect();
        if let Some(row) = rows.get(limits::LATEX_NESTING) {
            return Err(too_deep(extent(row)));
        }
        let (mut values, mut conditions) = (Vec::new(), Vec::new());
        for (at, row) in rows.iter().enumerate() {
            let is_divide = |kind: &Kind| kind.is_filler() || matches!(kind, Kind::Prose(_));
            let divide = outermost(row).find(|(_, token)| is_divide(&token.kind));
            let (value, condition) = row.split_at(divide.map_or(row.len(), |(at, _)| at));
            let is_otherwise = condition.iter().any(|t| t.kind == Kind::Prose(Prose::Otherwise));
            let condition = trimmed(condition, is_divide);
            if !condition.is_empty() {
                conditions.push(self.condition(condition)?);
            } else if !is_otherwise || at + 1 < rows.len() {
                return Err(Diagnostic::new(extent(row), "this case has no condition").help(
                    "write `value & \\text{if } x < 1`, and last `value & \\text{otherwise}`",
                ));
            }
            values.push(self.expression(value)?);
        }
        let (Some(mut value), 1..) = (values.pop(), values.len()) else {
            return Err(begin.fault("a piecewise value needs two cases or more"));
        };
        if conditions.len() > values.len() && !is_exhaustive(&conditions) {
            let span = extent(rows[rows.len() - 1]);
            let warning = Diagnostic::new(span, "this case is also taken where no condition holds");
            self.warnings.push(warning.help("if that is meant, write `\\text{otherwise}` for it"));
        }
        for (then, condition) in values.into_iter().zip(conditions).rev() {
            value = Plain::call("if", begin.span.clone(), [written(condition), then, value]);
        }
        Ok(value)
    }

    fn condition(&mut self, tokens: &[Token]) -> Result<Condition> {
        // Values are repeated in a chain of comparisons, so nested cases could grow exponentially.
        if let Some(inner) = tokens.iter().find(|token| token.kind == Kind::Begin) {
            return Err(inner.fault("cases cannot stand in a condition").help("name them first"));
        }
        let mut condition = Vec::new();
        for alternative in split(tokens, |kind| *kind == Kind::Prose(Prose::Or)) {
            let mut all = Vec::new();
            for part in split(alternative, |kind| matches!(kind, Kind::Comma | Kind::Prose(_))) {
                let part: Vec<_> = part.iter().filter(|t| t.kind != Kind::Gap).cloned().collect();
                if !part.is_empty() {
                    all.extend(self.comparisons(&part)?);
                }
            }
            if all.is_empty() {
                return Err(no_comparison(tokens));
            }
            condition.push(all);
        }
        Ok(condition)
    }

    /// `a \le x < b` or `x \in [a, b)`.
    fn comparisons(&mut self, tokens: &[Token]) -> Result<Vec<Comparison>> {
        let is_relation = |kind: &Kind| matches!(kind, Kind::Relation(_));
        let relations = outermost(tokens).filter(|(_, token)| is_relation(&token.kind));
        let (sides, mut comparisons) = (split(tokens, is_relation), Vec::new());
        for ((_, relation), sides) in relations.zip(sides.windows(2)) {
            self.last = relation.span.clone();
            let left = self.expression(sides[0])?;
            let operator = match relation.kind {
                Kind::Relation(Relation::Compare(operator)) => operator,
                Kind::Relation(Relation::Equal) => "==",
                Kind::Relation(Relation::In) => {
                    comparisons.extend(self.interval(left, relation, sides[1])?);
                    continue;
                }
                _ => return Err(no_comparison(tokens)),
            };
            comparisons.push(Comparison { left, operator, right: self.expression(sides[1])? });
        }
        if comparisons.is_empty() { Err(no_comparison(tokens)) } else { Ok(comparisons) }
    }

    fn interval(&mut self, value: Plain, of: &Token, set: &[Token]) -> Result<Vec<Comparison>> {
        let inner = enclosed(set).filter(|(_, after)| after.is_empty());
        let ends = inner.map_or(Vec::new(), |(inner, _)| split(inner, |kind| *kind == Kind::Comma));
        let (&[low, high], [open, .., close], false) =
            (&ends[..], set, set.first().is_some_and(|t| !matches!(t.kind, Kind::Open('(' | '['))))
        else {
            return Err(of.fault("expected an interval after this").help("write one as `[0, 1)`"));
        };
        let mut comparisons = Vec::new();
        for (end, operator) in [
            (low, if open.kind == Kind::Open('[') { ">=" } else { ">" }),
            (high, if close.kind == Kind::Close('[') { "<=" } else { "<" }),
        ] {
            if !end.last().is_some_and(|last| end.len() <= 2 && last.kind.is_letter("inf")) {
                let right = self.expression(end)?;
                comparisons.push(Comparison { left: value.clone(), operator, right });
            }
        }
        Ok(comparisons)
    }
}

fn no_comparison(tokens: &[Token]) -> Diagnostic {
    Diagnostic::new(extent(tokens), "expected a comparison")
        .help("write one such as `x_n < 1`, `0 \\le x_n < 1` or `n \\bmod 2 = 0`")
}

fn written(condition: Condition) -> Plain {
    let one = |c: Comparison| c.left.then(&format!(" {} ", c.operator), c.right, Level::Sum);
    let all = |list: Vec<_>| list.into_iter().map(one).reduce(|a, b| a.then(" & ", b, Level::Sum));
    let any = condition.into_iter().filter_map(all).reduce(|a, b| a.then(" | ", b, Level::Sum));
    any.expect("a condition has a comparison")
}

/// Whether some condition holds however each pair of compared values is ordered.
fn is_exhaustive(conditions: &[Condition]) -> bool {
    let mut pairs = Vec::new();
    let mut alternatives = Vec::new();
    for alternative in conditions.iter().flatten() {
        let mut tests = Vec::new();
        for Comparison { left, operator, right } in alternative {
            let mut pair = [left.text(), right.text()];
            let is_swapped = !pair.is_sorted();
            pair.sort();
            let at = pairs.iter().position(|known| *known == pair).unwrap_or(pairs.len());
            if at == PAIRS {
                return false;
            }
            pairs.extend((at == pairs.len()).then_some(pair));
            tests.push((at, *operator, is_swapped));
        }
        alternatives.push(tests);
    }
    (0..3usize.pow(pairs.len() as u32)).all(|orders| {
        let holds = |&(pair, operator, is_swapped): &(usize, &str, bool)| {
            let order = (orders / 3usize.pow(pair as u32) % 3).cmp(&1);
            match if is_swapped { order.reverse() } else { order } {
                Ordering::Less => matches!(operator, "<" | "<=" | "!="),
                Ordering::Equal => matches!(operator, "<=" | ">=" | "=="),
                Ordering::Greater => matches!(operator, ">" | ">=" | "!="),
            }
        };
        alternatives.iter().any(|tests| tests.iter().all(holds))
    })
}
