//! The factors of a product: numbers, symbols, brackets and fractions.

use super::Result;
use super::commands::forgotten;
use super::expression::Reader;
use super::plain::{Level, Plain};
use super::scope::Role;
use super::symbol::{Indexed, Place, Symbol, second_power};
use super::token::{Font, Kind, Token, argument, bracketed, enclosed, extent, first, split};
use crate::Diagnostic;

/// The longest run of letters that is searched for a word without its backslash.
const RUN: usize = 16;

impl Reader<'_> {
    pub fn factor(&mut self, rest: &mut &[Token]) -> Result<Plain> {
        let Some(head) = rest.first() else {
            return Err(Diagnostic::new(self.last.clone(), "a value must follow this"));
        };
        self.nested(head, |reader| {
            let base = reader.base(head, rest)?;
            let Some(script) = reader.eat(rest, &Kind::Above) else { return Ok(base) };
            if head.kind == Kind::Fraction {
                return Err(script
                    .fault("the base of this power is ambiguous")
                    .help("put the fraction in brackets"));
            }
            let power = reader.expression(argument(script, rest)?)?;
            reader.eat(rest, &Kind::Above).map_or(Ok(base.raised(power)), |s| Err(second_power(s)))
        })
    }

    fn base(&mut self, head: &Token, rest: &mut &[Token]) -> Result<Plain> {
        let (all, span) = (*rest, head.span.clone());
        *rest = &all[1..];
        match head.kind {
            Kind::Digit(_) => {
                let joined = |pair: &&[Token]| pair[1].kind.is_digit() && pair[0].touches(&pair[1]);
                let digits;
                (digits, *rest) = all.split_at(1 + all.windows(2).take_while(joined).count());
                let digit = |t: &Token| if let Kind::Digit(c) = t.kind { Some(c) } else { None };
                Ok(Plain::atom(digits.iter().filter_map(digit).collect::<String>(), extent(digits)))
            }
            Kind::Letter(..) | Kind::Accent(_) => {
                *rest = all;
                self.symbol(rest)
            }
            Kind::Fraction => {
                let above = self.expression(argument(head, rest)?)?;
                Ok(above.over(self.expression(argument(head, rest)?)?))
            }
            Kind::Root => {
                let degree = bracketed(rest).filter(|_| rest[0].kind == Kind::Open('['));
                *rest = degree.map_or(*rest, |degree| degree.1);
                let radicand = self.expression(argument(head, rest)?)?;
                Ok(match degree {
                    Some((degree, _)) => {
                        radicand.raised(Plain::atom("1", span).over(self.expression(degree)?))
                    }
                    None => Plain::call("sqrt", span, [radicand]),
                })
            }
            Kind::Function(name) => self.function(name, head, rest),
            Kind::Modulo if bracketed(rest).is_some() => self.function("mod", head, rest),
            Kind::Open(open) => {
                *rest = all;
                let inner = self.expression(take_brackets(rest)?)?;
                Ok(match open {
                    '|' => Plain::call("abs", span, [inner]),
                    '⌊' => Plain::call("floor", span, [inner]),
                    '⌈' => Plain::call("ceil", span, [inner]),
                    _ => inner.at_least(Level::Atom),
                })
            }
            Kind::Bar => {
                let outer = std::mem::replace(&mut self.in_bars, true);
                let inner = self.sum(rest)?;
                self.in_bars = outer;
                let unclosed =
                    || head.fault("this bar is never closed").help("add the missing `|`");
                self.eat(rest, &Kind::Bar).ok_or_else(unclosed)?;
                Ok(Plain::call("abs", span, [inner]))
            }
            Kind::Begin => {
                let table;
                (table, *rest) = enclosed(all).ok_or_else(|| head.fault("this is never closed"))?;
                self.cases(head, table)
            }
            Kind::Dots => Err(head.fault("terms are left out here").help("write them all")),
            _ => Err(head
                .fault("expected a value")
                .help("a number, a symbol or a bracket must come here")),
        }
    }

    fn symbol(&mut self, rest: &mut &[Token]) -> Result<Plain> {
        self.check_letters(rest)?;
        let symbol = Symbol::take(rest)?;
        let (scope, span) = (self.scope, symbol.span.clone());
        let whole = scope.name(&symbol);
        let is_local = whole.as_ref().is_ok_and(|name| self.locals.contains(name));
        let is_declared = is_local || whole.as_ref().is_ok_and(|name| scope.role(name).is_some());
        for reading in symbol.readings(rest).filter(|reading| scope.is_timed(reading)) {
            if let Some(name) = self.timed(&reading, is_declared)? {
                *rest = reading.rest;
                let value = self.at_index(name, &reading)?;
                return self.with_power(value, reading.variable.power);
            }
        }
        let name = whole?;
        if name == "e"
            && let Some(power) = symbol.power
        {
            if !is_declared || symbol.font == Font::Upright {
                return Ok(Plain::call("exp", span, [self.expression(power)?]));
            }
            if !power.iter().all(|token| token.kind.is_digit()) {
                let warning =
                    Diagnostic::new(span.clone(), "this is a power of the model's own `e`");
                self.warnings.push(warning.help("for the exponential write `\\exp(…)`"));
            }
        }
        let is_gamma = name == "Gamma" && !is_declared && bracketed(rest).is_some();
        if !is_local && (is_gamma || scope.role(&name) == Some(Role::Function)) {
            if symbol.power.is_some() && !is_gamma {
                return Err(Diagnostic::new(
                    span,
                    "is this a power or an iterate of the function?",
                )
                .help("write `(f(x))^2` or `f(f(x))`"));
            }
            if bracketed(rest).is_some() {
                let call = Plain::call(&name, span, self.arguments(take_brackets(rest)?)?);
                return self.with_power(call, symbol.power);
            }
        }
        let name = if is_declared { name } else { self.decorated_state(&symbol).unwrap_or(name) };
        self.check_neighbour(&symbol, &name, rest)?;
        self.with_power(Plain::atom(name, span), symbol.power)
    }

    /// The name of the variable, if `reading` is the right one. `is_declared` is said of the symbol
    /// with all its subscripts.
    fn timed(&self, reading: &Indexed<'_>, is_declared: bool) -> Result<Option<String>> {
        let scope = self.scope;
        if reading.place == Place::Below && is_declared {
            return Ok(None);
        }
        let (variable, name) = (scope.variable(reading), scope.name(&reading.variable)?);
        let is_bare = reading.index.len() == 1;
        match (reading.place, scope.role(&name)) {
            _ if variable.is_some() => Ok(variable),
            (Place::Above, _) | (Place::Beside, Some(Role::Function)) => Ok(None),
            (Place::Beside, _) if !is_bare || name == "Gamma" => Ok(None),
            (_, Some(Role::Part | Role::Function)) => Ok(Some(name)),
            _ => {
                let span = reading.variable.span.start..extent(reading.index).end;
                Err(Diagnostic::new(span, format!("`{name}` has a time index, but no equation"))
                    .help(format!(
                        "give it one, or `let {name} = …`; for a constant drop the index"
                    )))
            }
        }
    }

    /// `name[index]`.
    pub fn at_index(&mut self, name: String, reading: &Indexed<'_>) -> Result<Plain> {
        let is_present = reading.index.len() == 1;
        let is_implied = self.scope.is_at_fixed_point || self.scope.role(&name) == Some(Role::Part);
        let variable = Plain::atom(name, reading.variable.span.clone());
        if is_present && is_implied {
            return Ok(variable);
        }
        let index = self.expression(reading.index)?.text().replace(' ', "");
        let index = Plain::atom(format!("[{index}]"), extent(reading.index));
        Ok(variable.then("", index, Level::Atom))
    }

    /// A state with a prime, which is its next value, or with the mark of a fixed point.
    fn decorated_state(&self, symbol: &Symbol<'_>) -> Option<String> {
        let name =
            self.scope.name(&Symbol { primes: 0, marks: Vec::new(), ..symbol.clone() }).ok()?;
        match (
            self.scope.role(&name)?,
            self.scope.is_at_fixed_point,
            symbol.primes,
            &symbol.marks[..],
        ) {
            (Role::State, true, 0, ["star" | "bar"]) => Some(name),
            (Role::State, false, 1, []) => Some(name + "'"),
            _ => None,
        }
    }

    pub fn with_power(&mut self, base: Plain, power: Option<&[Token]>) -> Result<Plain> {
        let Some(power) = power else { return Ok(base) };
        // The braces of `u^{*^{2}}`.
        let power = enclosed(power).filter(|_| power[0].kind == Kind::Group).map_or(power, |p| p.0);
        Ok(base.raised(self.expression(power)?))
    }

    /// Refuses letters that spell a word, and are unlikely to be meant as a product.
    fn check_letters(&self, rest: &[Token]) -> Result<()> {
        let mut run = String::new();
        for (at, token) in rest.iter().enumerate().take(RUN) {
            match &token.kind {
                Kind::Letter(letter, Font::Math)
                    if token.span.len() == 1 && (at == 0 || rest[at - 1].touches(token)) =>
                {
                    run += letter;
                }
                _ => break,
            }
        }
        let (letters, after) = rest.split_at(run.len());
        let has_bracket = matches!(first(after), Some(Kind::Open(_)));
        let is_known = |letter: char| self.scope.role(&letter.to_string()).is_some();
        let has_subscript = first(after) == Some(&Kind::Below);
        let help = match forgotten(&run, has_bracket)
            .filter(|word| !has_subscript || word.len() > 3)
        {
            Some(word) => format!("write `\\{word}`; for a product put spaces between the letters"),
            None if run.len() > 1
                && self.scope.role(&run).is_some()
                && !run.chars().all(is_known) =>
            {
                format!(
                    "write the name as `\\mathrm{{{run}}}`, or a Greek letter with its backslash"
                )
            }
            None => return Ok(()),
        };
        Err(Diagnostic::new(extent(letters), format!("in LaTeX `{run}` is a product of letters"))
            .help(help))
    }

    /// Refuses what follows a symbol if it may be its argument rather than a factor.
    fn check_neighbour(&self, symbol: &Symbol<'_>, name: &str, rest: &[Token]) -> Result<()> {
        let is_known = self.scope.role(name).is_some() || self.locals.iter().any(|l| l == name);
        if name == "Delta" && !is_known && first(rest).is_some_and(Symbol::starts) {
            return Err(Diagnostic::new(symbol.span.clone(), "is this a difference or a factor?")
                .help("write a difference as `x_{n+1} - x_n`; or declare `Delta`"));
        }
        let Some((inner, _)) = bracketed(rest) else { return Ok(()) };
        let span = symbol.span.start..rest[inner.len() + 1].span.end;
        let is_list = split(inner, |kind| *kind == Kind::Comma).len() > 1;
        let is_lone = Symbol::alone(inner).is_some_and(|inner| inner.power.is_none());
        if is_list || is_lone && !is_known && name != "pi" {
            return Err(Diagnostic::new(span, format!("`{name}` is not defined as a function")).help(
                "define it in an equation such as `f(x) = …`; for a product put `\\cdot` between",
            ));
        }
        if self.scope.role(name) == Some(Role::State) && inner.iter().all(|t| t.kind.is_digit()) {
            return Err(Diagnostic::new(span, "the map cannot use the state at a given step")
                .help("make that value a parameter; for a product put `\\cdot` between"));
        }
        Ok(())
    }
}

/// Takes a pair of brackets from the start of `rest`, and gives what is in them.
pub(super) fn take_brackets<'t>(rest: &mut &'t [Token]) -> Result<&'t [Token]> {
    let all = *rest;
    let (inner, after) = enclosed(all).ok_or_else(|| all[0].fault("this is never closed"))?;
    let close = &all[inner.len() + 1];
    if matches!((&all[0].kind, &close.kind), (Kind::Open(a), Kind::Close(b)) if a != b) {
        return Err(close
            .fault("this bracket is not of the kind that was opened")
            .help("make them match"));
    }
    *rest = after;
    Ok(inner)
}
