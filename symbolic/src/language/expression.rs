//! Tokens to expressions, by precedence climbing.

use super::Result;
use super::ast::{self, Expr, Infix, Name};
use super::lexer::{self, Kind, Token};
use crate::number::exact_decimal;
use crate::{Diagnostic, Span, limits};

pub(super) struct Parser<'a> {
    pub source: &'a str,
    pub tokens: Vec<Token>,
    pub at: usize,
    depth: usize,
    dialect: Dialect,
    /// Whether a name after a value starts the next item of a list, as in `par a=1 b=2`.
    pub spaces_separate: bool,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Dmap,
    /// Powers associate to the left and share their level with comparisons; `&` binds like `*`,
    /// and `|` like `+`.
    Xppaut,
}

const COMPARISON: u8 = 3;
const POWER: u8 = 6;

fn precedence(op: Infix) -> u8 {
    match op {
        Infix::Or => 1,
        Infix::And => 2,
        Infix::Add | Infix::Sub => 4,
        Infix::Mul | Infix::Div => 5,
        Infix::Pow => POWER,
        _ => COMPARISON,
    }
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Result<Self> {
        Self::within(source, 0..source.len(), Dialect::Dmap)
    }

    pub fn within(source: &'a str, span: Span, dialect: Dialect) -> Result<Self> {
        let (tokens, warnings) = (lexer::tokens(source, span)?, Vec::new());
        let tokens = super::subscripts::bracketed(tokens, source);
        Ok(Self { source, tokens, at: 0, depth: 0, dialect, spaces_separate: false, warnings })
    }

    /// The token `n` places on; the end repeats for ever.
    pub fn ahead(&self, n: usize) -> &Token {
        &self.tokens[(self.at + n).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &Kind {
        &self.ahead(0).kind
    }

    pub fn advance(&mut self) -> Span {
        let span = self.ahead(0).span.clone();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, kind: &Kind, what: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        match self.peek().clone() {
            Kind::Name(text) => Ok(Name { text, span: self.advance() }),
            _ => Err(self.expected(what)),
        }
    }

    /// Runs `part`, which must use up the text.
    pub fn whole<T>(mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = part(&mut self)?;
        self.expect(&Kind::End, "an operator or the end")?;
        Ok(result)
    }

    /// The error for the token at hand, with the likely cause where it shows.
    pub fn expected(&self, what: &str) -> Diagnostic {
        if let Some(error) = self.decimal_comma(self.at).or_else(|| self.decimal_comma_before()) {
            return error;
        }
        let Token { kind, span } = self.ahead(0);
        let text = &self.source[span.clone()];
        match kind {
            Kind::End | Kind::Newline => {
                let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
                Diagnostic::new(end..end, format!("expected {what}, but the line ends here"))
            }
            Kind::Prime => {
                Diagnostic::new(span.clone(), "a prime belongs after the name of a variable")
                    .help("`x'` is the next value of `x`; two steps ahead is `x[n+2]`")
            }
            _ => Diagnostic::new(span.clone(), format!("expected {what}, found `{text}`")),
        }
    }

    fn decimal_comma_before(&self) -> Option<Diagnostic> {
        self.decimal_comma(self.at.checked_sub(1)?)
    }

    /// The error for `1,5`, if token `comma` is such a comma.
    fn decimal_comma(&self, comma: usize) -> Option<Diagnostic> {
        let opening = comma.checked_sub(2).and_then(|at| self.tokens.get(at));
        let is_bracketed = opening.is_some_and(|token| token.kind == Kind::Open('['));
        let [before, comma, after] = self.tokens.get(comma.checked_sub(1)?..comma + 2)? else {
            return None;
        };
        match (&before.kind, &comma.kind, &after.kind) {
            (Kind::Number(whole), Kind::Comma, Kind::Number(fraction))
                if before.span.end + 1 == after.span.start && !whole.contains('.') =>
            {
                let span = before.span.start..after.span.end;
                let mut help = format!("write a decimal point: `{whole}.{fraction}`");
                if is_bracketed {
                    help += &format!("; or if it is a range, `{whole}..{fraction}`");
                }
                if fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') {
                    help += &format!("; or if it marks thousands, `{whole}{fraction}`");
                }
                Some(
                    Diagnostic::new(span, "a decimal comma is ambiguous: commas separate items")
                        .help(help),
                )
            }
            _ => None,
        }
    }

    pub fn expression(&mut self) -> Result<Expr> {
        self.climb(0)
    }

    /// An expression without comparisons.
    pub fn sum(&mut self) -> Result<Expr> {
        self.climb(COMPARISON + 1)
    }

    /// An expression whose operators all bind at least as tightly as `weakest`.
    fn climb(&mut self, weakest: u8) -> Result<Expr> {
        let before = self.at.checked_sub(1).map(|at| self.tokens[at].kind.clone());
        let first = self.operand()?;
        let mut rest: Vec<(Infix, Expr)> = Vec::new();
        while let &Kind::Infix(op) = self.peek() {
            let level = match (self.dialect, op) {
                (Dialect::Xppaut, Infix::Or) => precedence(Infix::Add),
                (Dialect::Xppaut, Infix::And) => precedence(Infix::Mul),
                (Dialect::Xppaut, _) if precedence(op) == COMPARISON => POWER,
                _ => precedence(op),
            };
            if level < weakest {
                break;
            }
            let span = self.advance();
            if level == COMPARISON && rest.last().is_some_and(|r| precedence(r.0) == COMPARISON) {
                return Err(Diagnostic::new(span, "comparisons cannot be chained")
                    .help("write `a < x & x < b`"));
            }
            let operand = match (self.dialect, op) {
                (Dialect::Dmap, Infix::Pow) => self.nested(&span, POWER)?,
                _ => self.climb(level + 1)?,
            };
            if self.dialect == Dialect::Xppaut && precedence(op) == COMPARISON {
                self.warn_of_tight_comparison(before.as_ref(), span);
            }
            rest.push((op, operand));
        }
        Ok(chain(first, rest))
    }

    /// [`Parser::climb`] one level further in.
    fn nested(&mut self, opener: &Span, weakest: u8) -> Result<Expr> {
        if self.depth == limits::NESTING {
            let message = format!("nesting is limited to {} levels", limits::NESTING);
            return Err(Diagnostic::new(opener.clone(), message).help("name a part with `let`"));
        }
        self.depth += 1;
        let expression = self.climb(weakest);
        self.depth -= 1;
        expression
    }

    fn operand(&mut self) -> Result<Expr> {
        if let &Kind::Infix(sign @ (Infix::Add | Infix::Sub)) = self.peek() {
            let start = self.advance();
            let inner = self.nested(&start, POWER)?;
            let span = start.start..inner.span.end;
            let kind = if sign == Infix::Sub { ast::Kind::Neg(inner.into()) } else { inner.kind };
            return Ok(Expr { kind, span });
        }
        if self.dialect == Dialect::Xppaut && self.negation_follows() {
            let (before, span) = (self.at.checked_sub(1), self.advance());
            let inner = self.nested(&span, POWER)?;
            return Ok(self.negation(before, span, inner));
        }
        let (first, mut atom) = (self.at, self.atom()?);
        if let &Kind::Superscript(power) = self.peek() {
            let kind = ast::Kind::Number(Box::new(num_bigint::BigInt::from(power).into()));
            atom = chain(atom, vec![(Infix::Pow, Expr { kind, span: self.advance() })]);
        }
        self.juxtaposition(&atom, first).map_or(Ok(atom), Err)
    }

    fn atom(&mut self) -> Result<Expr> {
        match self.peek().clone() {
            Kind::Number(text) => {
                let span = self.advance();
                let Some(exact) = exact_decimal(&text) else {
                    return Err(out_of_range(span, &text));
                };
                Ok(Expr { kind: ast::Kind::Number(exact.into()), span })
            }
            Kind::Name(text) => {
                let span = self.advance();
                if let Some(next) = self.next_value(&text, &span) {
                    return Ok(next);
                }
                if !matches!(self.peek(), Kind::Open(_)) {
                    return Ok(Expr { kind: ast::Kind::Name(text), span });
                }
                let (mut arguments, brackets) = self.bracketed(true)?;
                let mut whole = span.start..brackets.end;
                if self.dialect == Dialect::Xppaut && text.eq_ignore_ascii_case("if") {
                    self.branches(&mut arguments, &mut whole.end)?;
                }
                Ok(Expr { kind: ast::Kind::Call(Name { text, span }, arguments), span: whole })
            }
            Kind::Open(_) => {
                let (mut inner, span) = self.bracketed(false)?;
                Ok(Expr { kind: inner.swap_remove(0).kind, span })
            }
            Kind::Infix(Infix::Or) => Err(self.expected("a value").help("|x| is written `abs(x)`")),
            _ => Err(self.expected("a value").help("a number, a name or a bracket must come here")),
        }
    }

    /// The rest of `x'` or `next x`, whose first word has been read.
    fn next_value(&mut self, word: &str, span: &Span) -> Option<Expr> {
        let name = match (self.peek(), &self.ahead(1).kind) {
            _ if self.dialect == Dialect::Xppaut => return None,
            (Kind::Prime, _) => Name { text: word.to_owned(), span: span.clone() },
            (Kind::Name(text), after) if word == "next" && *after != Kind::Assign => {
                Name { text: text.clone(), span: self.ahead(0).span.clone() }
            }
            _ => return None,
        };
        Some(Expr { kind: ast::Kind::Call(name, Vec::new()), span: span.start..self.advance().end })
    }

    /// One expression in brackets, or with `list` several.
    pub fn bracketed(&mut self, list: bool) -> Result<(Vec<Expr>, Span)> {
        let close = match self.peek() {
            Kind::Open('[') => ']',
            Kind::Open('{') => '}',
            _ => ')',
        };
        let open = self.advance();
        let mut items = vec![self.nested(&open, 0)?];
        while list && self.eat(&Kind::Comma) && *self.peek() != Kind::Close(close) {
            items.push(self.nested(&open, 0)?);
        }
        match self.peek() {
            Kind::Close(found) if *found == close => Ok((items, open.start..self.advance().end)),
            Kind::Close(_) => Err(self.expected(&format!("`{close}`")).help("brackets must match")),
            Kind::Comma => Err(self.expected(&format!("`{close}`"))),
            _ => Err(Diagnostic::new(open, "this bracket is never closed")
                .help(format!("add the missing `{close}`"))),
        }
    }
}

fn chain(first: Expr, rest: Vec<(Infix, Expr)>) -> Expr {
    match rest.last() {
        None => first,
        Some((_, last)) => Expr {
            span: first.span.start..last.span.end,
            kind: ast::Kind::Chain(first.into(), rest),
        },
    }
}

fn out_of_range(span: Span, literal: &str) -> Diagnostic {
    let fault = if literal.parse() == Ok(0.0) { "underflows to zero" } else { "overflows" };
    Diagnostic::new(span, format!("this constant {fault}"))
        .help("magnitudes run from about 1e-308 to 1e308; rescale the model")
}

/// The text at `span`, if it is short enough to quote in a message.
pub(super) fn excerpt<'a>(source: &'a str, span: &Span) -> &'a str {
    source.get(span.clone()).filter(|t| t.len() <= 60 && !t.contains('\n')).unwrap_or("(…)")
}
