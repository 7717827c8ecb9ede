//! Functions and their arguments, with brackets or without.

use super::Result;
use super::expression::Reader;
use super::factor::take_brackets;
use super::plain::Plain;
use super::symbol::Symbol;
use super::token::{Kind, Token, argument, bracketed, extent, first, split};
use crate::Diagnostic;

impl Reader<'_> {
    pub fn arguments(&mut self, list: &[Token]) -> Result<Vec<Plain>> {
        let items = split(list, |kind| *kind == Kind::Comma).into_iter();
        items.map(|item| self.expression(item)).collect()
    }

    /// `\sin^2 x`, `\log_{10}(x)` or `\max\{a, b, c\}`.
    pub fn function(&mut self, name: &str, head: &Token, rest: &mut &[Token]) -> Result<Plain> {
        let below = if name == "log" { self.eat(rest, &Kind::Below) } else { None };
        let base = below.map(|script| argument(script, rest)).transpose()?;
        let power =
            self.eat(rest, &Kind::Above).map(|script| argument(script, rest)).transpose()?;
        if let Some(power @ [Token { kind: Kind::Minus, .. }, ..]) = power {
            return Err(Diagnostic::new(extent(power), "is this the inverse or the reciprocal?")
                .help("write `\\arcsin x` or `\\frac{1}{\\sin x}`"));
        }
        let is_extremum = matches!(name, "max" | "min");
        let arguments = if matches!(first(rest), Some(Kind::Open('(' | '[' | '{') | Kind::Group)) {
            let inner = take_brackets(rest)?;
            let is_clear = is_extremum || Symbol::alone(inner).is_some();
            if let Some(script) = rest.first().filter(|t| t.kind == Kind::Above && !is_clear) {
                return Err(script
                    .fault("is this a power of the function or of its argument?")
                    .help("write `(\\ln(1 + x))^2` or `\\ln((1 + x)^2)`"));
            }
            // `\exp{(…)}` needs only one pair.
            self.arguments(bracketed(inner).filter(|b| b.1.is_empty()).map_or(inner, |b| b.0))?
        } else {
            vec![self.bare_argument(head, rest)?]
        };
        let call = |name, arguments| Plain::call(name, head.span.clone(), arguments);
        let value = match base.map(|base| self.expression(base)).transpose()? {
            Some(base) if base.text() == "10" => call("log10", arguments),
            Some(base) if base.text() == "e" => call("ln", arguments),
            Some(base) => call("ln", arguments).over(call("ln", vec![base])),
            None if is_extremum && arguments.len() > 2 => extremum(name, head, arguments),
            None => call(name, arguments),
        };
        self.with_power(value, power)
    }

    /// An argument without brackets: one factor, after any numbers and π.
    fn bare_argument(&mut self, function: &Token, rest: &mut &[Token]) -> Result<Plain> {
        let is_number =
            |rest: &[Token]| first(rest).is_some_and(|k| k.is_digit() || k.is_letter("pi"));
        let is_function = |rest: &[Token]| matches!(first(rest), Some(Kind::Function(_)));
        let (mut goes_on, mut value) = (is_number(rest), self.factor(rest)?);
        // `\ln 2\, x` is as likely (ln 2) x.
        let is_logarithm = matches!(function.kind, Kind::Function("ln" | "log"));
        while goes_on && !is_logarithm && self.starts_factor(rest) && !is_function(rest) {
            goes_on = is_number(rest);
            value = value.times(self.factor(rest)?);
        }
        if self.starts_factor(rest) && !is_function(rest) || first(rest) == Some(&Kind::Slash) {
            let span = function.span.start..rest[0].span.end;
            return Err(Diagnostic::new(span, "it is ambiguous where this argument ends")
                .help("put the argument in brackets"));
        }
        Ok(value)
    }
}

/// The greatest or least of several values, in pairs and as a shallow tree.
fn extremum(name: &str, head: &Token, mut values: Vec<Plain>) -> Plain {
    if values.len() == 1 {
        return values.swap_remove(0);
    }
    let later = values.split_off(values.len() / 2);
    Plain::call(name, head.span.clone(), [values, later].map(|half| extremum(name, head, half)))
}
