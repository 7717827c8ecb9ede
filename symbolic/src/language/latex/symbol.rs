//! A letter with its accents and scripts, and the ways in which it can carry a time index.

use std::cmp::Ordering;

use super::Result;
use super::token::{Font, Kind, Token, argument, bracketed, extent, first, split};
use crate::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub(super) struct Symbol<'t> {
    pub letter: &'t str,
    pub font: Font,
    /// The parts of its subscript.
    pub subscripts: Vec<&'t [Token]>,
    /// Its accents and star, as words.
    pub marks: Vec<&'static str>,
    pub primes: usize,
    /// Its superscript, without stars and primes.
    pub power: Option<&'t [Token]>,
    pub span: Span,
}

/// Where a time index stands: `x_n`, `x^n` or `x(n)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Below,
    Above,
    Beside,
}

/// A reading of a symbol as a variable at some time.
pub(super) struct Indexed<'t> {
    pub variable: Symbol<'t>,
    pub place: Place,
    pub index: &'t [Token],
    /// The tokens that follow.
    pub rest: &'t [Token],
}

impl<'t> Symbol<'t> {
    pub fn starts(kind: &Kind) -> bool {
        matches!(kind, Kind::Letter(..) | Kind::Accent(_))
    }

    /// Takes the symbol at the start of `rest`, which is not empty.
    pub fn take(rest: &mut &'t [Token]) -> Result<Self> {
        let all: &'t [Token] = rest;
        let head = &all[0];
        *rest = &all[1..];
        let mut symbol = match &head.kind {
            Kind::Letter(letter, font) => {
                let (subscripts, marks, primes, power, span) = Default::default();
                Self { letter, font: *font, subscripts, marks, primes, power, span }
            }
            Kind::Accent(mark) => {
                let mut inner = Self::alone(argument(head, rest)?).ok_or_else(|| {
                    head.fault("an accent belongs on one symbol")
                        .help("write out what it stands for")
                })?;
                inner.marks.push(mark);
                inner
            }
            _ => return Err(head.fault("expected a symbol")),
        };
        // The step size Δt is one symbol.
        if head.kind.is_letter("Delta") && first(rest).is_some_and(|kind| kind.is_letter("t")) {
            symbol.subscripts.push(&all[1..2]);
            *rest = &all[2..];
        }
        symbol.take_scripts(rest)?;
        Ok(Self { span: extent(&all[..all.len() - rest.len()]), ..symbol })
    }

    fn take_scripts(&mut self, rest: &mut &'t [Token]) -> Result<()> {
        while let [script, after @ ..] = *rest {
            if !matches!(script.kind, Kind::Below | Kind::Above | Kind::Prime) {
                break;
            }
            *rest = after;
            match script.kind {
                Kind::Prime => self.primes += 1,
                Kind::Below => {
                    let subscript = argument(script, rest)?;
                    self.subscripts.extend(split(subscript, |kind| *kind == Kind::Comma));
                }
                _ => self.raise(script, argument(script, rest)?)?,
            }
        }
        Ok(())
    }

    /// Takes in a superscript, such as the `*2` of `u^{*2}`.
    fn raise(&mut self, script: &Token, mut raised: &'t [Token]) -> Result<()> {
        while let [mark, after @ ..] = raised {
            match mark.kind {
                Kind::Star => self.marks.push("star"),
                Kind::Prime => self.primes += 1,
                Kind::Above if !after.is_empty() => {}
                _ => break,
            }
            raised = after;
        }
        if !raised.is_empty() && self.power.replace(raised).is_some() {
            return Err(second_power(script));
        }
        Ok(())
    }

    /// The symbol that is all of `tokens`.
    pub fn alone(mut tokens: &'t [Token]) -> Option<Self> {
        let symbol = first(tokens).and_then(|_| Self::take(&mut tokens).ok())?;
        tokens.is_empty().then_some(symbol)
    }

    /// The symbols, if `tokens` are a list of such without powers.
    pub fn list(tokens: &'t [Token]) -> Option<Vec<Self>> {
        let items = split(tokens, |kind| *kind == Kind::Comma).into_iter();
        items.map(|item| Self::alone(item).filter(|symbol| symbol.power.is_none())).collect()
    }

    /// Each way to read it with a time index, given the tokens that follow it.
    pub fn readings(&self, rest: &'t [Token]) -> impl Iterator<Item = Indexed<'t>> + use<'t> {
        let below = self.subscripts.split_last().map(|(&index, others)| {
            let variable = Self { subscripts: others.to_vec(), ..self.clone() };
            Indexed { variable, place: Place::Below, index, rest }
        });
        let above = self.power.map(|power| {
            let index = bracketed(power).filter(|b| b.1.is_empty()).map_or(power, |b| b.0);
            Indexed {
                variable: Self { power: None, ..self.clone() },
                place: Place::Above,
                index,
                rest,
            }
        });
        let beside = bracketed(rest).map(|(index, rest)| Indexed {
            variable: self.clone(),
            place: Place::Beside,
            index,
            rest,
        });
        let readings = [below, above, beside].into_iter().flatten();
        readings.filter(|reading| reading.variable.primes == 0)
    }

    /// Its subscripts as words.
    pub fn labels(&self) -> Result<Vec<String>> {
        let word = |token: &'t Token| match &token.kind {
            Kind::Letter(letter, _) => Some(letter.clone()),
            Kind::Digit(digit) if *digit != '.' => Some(digit.to_string()),
            Kind::Function(name) => Some((*name).into()),
            Kind::Star => Some("star".into()),
            Kind::Below | Kind::Group | Kind::EndGroup => Some(String::new()),
            _ => None,
        };
        let label = |part: &&'t [Token]| {
            let label: Option<String> = part.iter().map(word).collect();
            label.filter(|label| !label.is_empty()).ok_or_else(|| {
                Diagnostic::new(self.span.clone(), "this subscript is neither a label nor a time")
                    .help("a variable at another time needs an equation, such as `x_{n+1} = …`")
            })
        };
        self.subscripts.iter().map(label).collect()
    }
}

pub(super) fn second_power(script: &Token) -> Diagnostic {
    script.fault("a second superscript is ambiguous").help("write `(x^a)^b` or `x^{a^b}`")
}

impl<'t> Indexed<'t> {
    /// The letter of an index such as `n - 1`, and whether the index is before or after it.
    pub fn step(&self) -> Option<(&'t str, Ordering)> {
        let [Token { kind: Kind::Letter(letter, _), .. }, shift @ ..] = self.index else {
            return None;
        };
        match (first(shift), shift.len()) {
            (None, _) => Some((letter, Ordering::Equal)),
            (Some(Kind::Plus), 2..) => Some((letter, Ordering::Greater)),
            (Some(Kind::Minus), 2..) => Some((letter, Ordering::Less)),
            _ => None,
        }
    }

    /// Whether the index is 0, or a negative number.
    pub fn is_initial(&self) -> bool {
        match self.index {
            [only] => only.kind == Kind::Digit('0'),
            [sign, digits @ ..] => {
                sign.kind == Kind::Minus && digits.iter().all(|token| token.kind.is_digit())
            }
            [] => false,
        }
    }
}
