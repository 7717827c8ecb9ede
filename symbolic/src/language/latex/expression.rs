//! Sums and products. Here juxtaposition multiplies, and what that leaves in doubt is refused.

use super::plain::{Level, Plain};
use super::scope::Scope;
use super::symbol::Symbol;
use super::token::{Kind, Token, bracketed, extent, first};
use super::{Result, too_deep};
use crate::{Diagnostic, Span, limits};

pub(super) struct Reader<'a> {
    pub scope: &'a Scope,
    /// The arguments of the function being defined.
    pub locals: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// Whether a `|` is open, so that the next one after a value closes it.
    pub in_bars: bool,
    /// The last token taken, where a missing value is reported.
    pub last: Span,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let (locals, warnings, in_bars, last, depth) = Default::default();
        Self { scope, locals, warnings, in_bars, last, depth }
    }

    /// Takes the next token if it is of this kind.
    pub fn eat<'t>(&mut self, rest: &mut &'t [Token], kind: &Kind) -> Option<&'t Token> {
        let (token, after) = rest.split_first().filter(|(token, _)| token.kind == *kind)?;
        (*rest, self.last) = (after, token.span.clone());
        Some(token)
    }

    /// Runs `read` one level further in.
    pub fn nested(
        &mut self,
        opener: &Token,
        read: impl FnOnce(&mut Self) -> Result<Plain>,
    ) -> Result<Plain> {
        if self.depth > limits::LATEX_NESTING {
            return Err(too_deep(opener.span.clone()));
        }
        (self.depth, self.last) = (self.depth + 1, opener.span.clone());
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// All of `tokens`. A modulus applies to all that stands before it.
    pub fn expression(&mut self, mut tokens: &[Token]) -> Result<Plain> {
        let (rest, in_bars) = (&mut tokens, std::mem::take(&mut self.in_bars));
        let mut value = self.sum(rest)?;
        if let Some(modulo) = self.eat(rest, &Kind::Modulo) {
            value = Plain::call("mod", modulo.span.clone(), [value, self.term(rest)?]);
            if let [more, ..] = *rest {
                return Err(more.fault("it is ambiguous where the modulus ends").help(
                    "put brackets round the remainder, as in `(x \\bmod 1) + a`, or the modulus",
                ));
            }
        }
        self.in_bars = in_bars;
        let Some(extra) = rest.first() else { return Ok(value) };
        let error = extra.fault("expected an operator or the end of the formula");
        Err(match extra.kind {
            Kind::Comma => error.help("a decimal has a point; a map is `(x, y) \\mapsto (…, …)`"),
            Kind::Relation(_) => {
                error.help("a condition goes in `cases`; or a bracket is left open")
            }
            Kind::Below | Kind::Prime => error.help("a subscript or a prime belongs on a symbol"),
            Kind::Gap | Kind::Break => {
                error.help("a matrix needs a vector after it, and one on the left of `=`")
            }
            _ => error,
        })
    }

    pub fn sum(&mut self, rest: &mut &[Token]) -> Result<Plain> {
        let mut sum = self.signed(rest, Self::term)?;
        loop {
            let operator = if self.eat(rest, &Kind::Plus).is_some() {
                " + "
            } else if self.eat(rest, &Kind::Minus).is_none() {
                return Ok(sum);
            } else if let Some(second) = self.eat(rest, &Kind::Minus) {
                return Err(second.fault("two minus signs in a row are ambiguous").help(
                    "if the sign is repeated after a line break, remove one; or write `-(-a)`",
                ));
            } else {
                " - "
            };
            let term = self.signed(rest, Self::term)?;
            sum = sum.then(operator, term.at_least(Level::Product), Level::Sum);
        }
    }

    fn signed(
        &mut self,
        rest: &mut &[Token],
        read: fn(&mut Self, &mut &[Token]) -> Result<Plain>,
    ) -> Result<Plain> {
        if self.eat(rest, &Kind::Plus).is_some() || self.eat(rest, &Kind::Minus).is_none() {
            return read(self, rest);
        }
        Ok(read(self, rest)?.at_least(Level::Product).between("-", "", Level::Sum))
    }

    fn term(&mut self, rest: &mut &[Token]) -> Result<Plain> {
        let mut before = *rest;
        let mut product = self.factor(rest)?;
        loop {
            let previous = &before[..before.len() - rest.len()];
            before = *rest;
            if self.eat(rest, &Kind::Times).or_else(|| self.eat(rest, &Kind::Star)).is_some() {
                before = *rest;
                product = product.times(self.signed(rest, Self::factor)?);
            } else if let Some(slash) = self.eat(rest, &Kind::Slash) {
                product = product.over(self.signed(rest, Self::factor)?);
                if self.starts_factor(rest) {
                    let span = slash.span.start..rest[0].span.end;
                    return Err(Diagnostic::new(span, "it is ambiguous where this divisor ends")
                        .help("write `\\frac{a}{bc}` or `\\frac{a}{b} c`"));
                }
            } else if self.starts_factor(rest) {
                check_juxtaposition(previous, rest)?;
                product = product.times(self.factor(rest)?);
            } else {
                return Ok(product);
            }
        }
    }

    pub fn starts_factor(&self, rest: &[Token]) -> bool {
        use Kind::{Bar, Begin, Digit, Fraction, Function, Open, Root};
        first(rest).is_some_and(|kind| match kind {
            Bar => !self.in_bars,
            Digit(_) | Function(_) | Fraction | Root | Open(_) | Begin => true,
            _ => Symbol::starts(kind),
        })
    }
}

/// Refuses the factor at the start of `next` if, after `previous`, it may be no factor at all.
fn check_juxtaposition(previous: &[Token], next: &[Token]) -> Result<()> {
    let is_number =
        |tokens: &[Token]| !tokens.is_empty() && tokens.iter().all(|t| t.kind.is_digit());
    let fault = |length: usize, message: &str, help: &str| {
        let span = extent(previous).start..extent(&next[..length]).end;
        Err(Diagnostic::new(span, message).help(help))
    };
    let touches = previous.last().is_some_and(|last| last.touches(&next[0]));
    match (previous, next) {
        (_, [digit, ..]) if digit.kind.is_digit() && is_number(previous) => {
            fault(1, "two numbers in a row", "remove the space, or put `\\times` between them")
        }
        ([letter], [digit, ..])
            if touches && digit.kind.is_digit() && Symbol::starts(&letter.kind) =>
        {
            fault(1, "is this digit a subscript or a factor?", "write `K_1` or `K \\cdot 1`")
        }
        (_, [e, a, b @ ..]) if is_number(previous) && touches && is_exponent(e, a, b.first()) => {
            fault(2, "this number is ambiguous in LaTeX", "write it as in `2 \\times 10^{-3}`")
        }
        (_, [fraction, parts @ ..]) if is_number(previous) && fraction.kind == Kind::Fraction => {
            let digits =
                |t: &&Token| t.kind.is_digit() || t.kind == Kind::Group || t.kind == Kind::EndGroup;
            match parts.iter().take_while(digits).filter(|t| t.kind == Kind::EndGroup).count() {
                2.. => fault(1, "is this a sum or a product?", "put `+` or `\\cdot` between them"),
                _ => Ok(()),
            }
        }
        _ => match bracketed(next) {
            Some((inner, after)) if is_number(inner) && after.is_empty() => Err(Diagnostic::new(
                extent(next),
                "is this a factor or the number of the equation?",
            )
            .help("remove a number, or put `\\quad` before it; put `\\cdot` before a factor")),
            _ => Ok(()),
        },
    }
}

/// Whether `e`, `a` and `b` are the `e-3` or `e5` of a number as programs write it.
fn is_exponent(e: &Token, a: &Token, b: Option<&Token>) -> bool {
    let is_sign = matches!(a.kind, Kind::Plus | Kind::Minus);
    let has_digit =
        a.kind.is_digit() || is_sign && b.is_some_and(|b| b.kind.is_digit() && a.touches(b));
    (e.kind.is_letter("e") || e.kind.is_letter("E")) && e.touches(a) && has_digit
}
