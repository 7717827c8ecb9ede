//! Equations to statements, by what stands on their left.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::Result;
use super::expression::Reader;
use super::plain::{Level, Plain};
use super::rows::{Equation, is_constant, is_equation_number};
use super::scope::{Role, Scope};
use super::symbol::{Indexed, Place, Symbol};
use super::token::{Kind, Relation, Token, bracketed, extent, first};
use crate::Diagnostic;

enum Left<'t> {
    /// `\frac{dx}{dt}` or `\dot x`.
    Rate(Symbol<'t>),
    /// `x'`, or the `x` of `x \mapsto`.
    Next(Symbol<'t>),
    /// `x_{n+1}`, or the `N_n` of a named part.
    Timed(Indexed<'t>),
    /// `x_0` or `x(-1)`.
    Start(Indexed<'t>),
    Function(Symbol<'t>, Vec<Symbol<'t>>),
    Value(Symbol<'t>),
    /// An implicit step, or a mistake.
    Expression,
}

impl Equation {
    fn is(&self, relation: Relation) -> bool {
        self.relation.as_ref().is_some_and(|token| token.kind == Kind::Relation(relation))
    }

    /// The readings of the whole left side as one variable at some time.
    fn heads(&self) -> impl Iterator<Item = Indexed<'_>> {
        let mut rest = &self.left[..];
        let readings = Symbol::take(&mut rest).ok().map(|symbol| symbol.readings(rest));
        readings.into_iter().flatten().filter(|r| r.rest.is_empty() && r.variable.power.is_none())
    }

    fn left(&self, scope: &Scope) -> Left<'_> {
        if let Some(symbol) = differentiated(&self.left) {
            return Left::Rate(symbol);
        }
        let mut rest = &self.left[..];
        let Ok(symbol) = Symbol::take(&mut rest) else { return Left::Expression };
        let is_bare = rest.is_empty() && symbol.power.is_none();
        if is_bare && (self.is(Relation::MapsTo) || symbol.primes == 1) {
            return Left::Next(Symbol { primes: 0, ..symbol });
        }
        let is_timed = |head: &Indexed<'_>| {
            scope.is_timed(head) && (head.place != Place::Above || !scope.raised.is_empty())
        };
        if let Some(head) = self.heads().find(is_timed) {
            return Left::Timed(head);
        }
        if let Some(head) = self.heads().find(|h| h.is_initial() && scope.variable(h).is_some()) {
            return Left::Start(head);
        }
        let list = bracketed(rest).filter(|(_, after)| after.is_empty() && symbol.power.is_none());
        match list.and_then(|(inner, _)| Symbol::list(inner)) {
            Some(arguments) => Left::Function(symbol, arguments),
            None if is_bare => Left::Value(symbol),
            None => Left::Expression,
        }
    }

    /// Whether it says how the time index runs, as `n = 0` and `(n \ge 1)` do.
    fn is_range(&self, scope: &Scope) -> bool {
        let is_index =
            |token: &Token| matches!(&token.kind, Kind::Letter(n, _) if scope.indices.contains(n));
        match (&self.left[..], bracketed(&self.left)) {
            ([index], _) => is_index(index) && self.relation.is_some(),
            (_, Some(([index, next, ..], []))) => {
                is_index(index) && matches!(next.kind, Kind::Relation(_))
            }
            _ => false,
        }
    }
}

/// The x of `\frac{dx}{dt}`, `dx(t)/dt` or `\dot x`.
fn differentiated(left: &[Token]) -> Option<Symbol<'_>> {
    let solid = |token: &&Token| !matches!(token.kind, Kind::Group | Kind::EndGroup);
    let start = left.iter().take_while(|t| matches!(t.kind, Kind::Fraction | Kind::Group)).count();
    let has_d = left.get(start)?.kind.is_letter("d") && left.len() > start + 1;
    let mut rest = if has_d { &left[start + 1..] } else { left };
    let mut symbol = Symbol::take(&mut rest).ok()?;
    if let Some(([time], after)) = bracketed(rest) {
        rest = if time.kind.is_letter("t") { after } else { rest };
    }
    let below = &rest[usize::from(start == 0 && first(rest) == Some(&Kind::Slash))..];
    let is_rate = match below.iter().filter(solid).collect::<Vec<_>>()[..] {
        [d, t] => {
            let is_quotient = start > 0 || below.len() < rest.len();
            has_d && is_quotient && d.kind.is_letter("d") && t.kind.is_letter("t")
        }
        [] => !has_d && symbol.marks.pop() == Some("dot"),
        _ => false,
    };
    (is_rate && symbol.power.is_none()).then_some(symbol)
}

/// Each symbol of `tokens` with what follows it, those within powers included.
fn symbols(mut tokens: &[Token]) -> impl Iterator<Item = (Symbol<'_>, &[Token])> {
    std::iter::from_fn(move || {
        let start = tokens.iter().position(|token| Symbol::starts(&token.kind))?;
        let mut rest = &tokens[start..];
        // The reader reports a faulty one.
        let symbol = Symbol::take(&mut rest).ok()?;
        tokens = if symbol.power.is_some() { &tokens[start + 1..] } else { rest };
        Some((symbol, rest))
    })
}

/// The readings within `tokens` at a step before, at or after the letter of their index.
fn mentions(tokens: &[Token], when: Ordering) -> impl Iterator<Item = Indexed<'_>> {
    let readings = symbols(tokens).flat_map(|(symbol, rest)| symbol.readings(rest));
    readings.filter(move |reading| reading.step().is_some_and(|step| step.1 == when))
}

/// The name and the letter of the index of a variable at some step.
fn key<'t>(reading: &Indexed<'t>, scope: &Scope) -> Option<(String, &'t str)> {
    Some((scope.name(&reading.variable).ok()?, reading.step()?.0))
}

fn declare_state(reading: &Indexed<'_>, scope: &mut Scope) {
    if let Some((name, index)) = key(reading, scope) {
        scope.declare(&name, Role::State);
        scope.indices.insert(index.to_owned());
        scope.raised.extend((reading.place == Place::Above).then_some(name));
    }
}

/// Adds what the left sides of `equations` declare.
pub(super) fn declare(equations: &[&Equation], scope: &mut Scope) {
    let is_statement = |e: &&&Equation| e.is(Relation::Equal) || e.is(Relation::MapsTo);
    let equations = || equations.iter().filter(is_statement);
    let declare = |scope: &mut Scope, symbol: &Symbol<'_>, role| {
        scope.name(symbol).into_iter().for_each(|name| scope.declare(&name, role));
    };
    for equation in equations() {
        match equation.left(scope) {
            Left::Rate(symbol) => {
                declare(scope, &symbol, Role::State);
                scope.indices.insert("t".into());
            }
            Left::Next(symbol) => declare(scope, &symbol, Role::State),
            _ => declare_stepped(equation, scope),
        }
    }
    // The steps may be written as `x_n = f(x_{n-1})`.
    if !scope.has_states() {
        let earlier = equations().flat_map(|equation| mentions(&equation.right, Ordering::Less));
        let earlier: FxHashSet<_> = earlier.filter_map(|r| key(&r, scope)).collect();
        for head in equations().flat_map(|equation| equation.heads()) {
            if key(&head, scope).is_some_and(|key| earlier.contains(&key)) {
                declare_state(&head, scope);
            }
        }
    }
    for equation in equations() {
        match equation.left(scope) {
            Left::Timed(head) => {
                let looks_back =
                    mentions(&equation.right, Ordering::Less).any(|r| scope.is_timed(&r));
                declare(
                    scope,
                    &head.variable,
                    if looks_back { Role::State } else { Role::Sequence },
                );
                if head.place == Place::Above {
                    declare_state(&head, scope);
                }
            }
            Left::Function(symbol, _) => declare(scope, &symbol, Role::Function),
            Left::Value(symbol) if !equation.is_range(scope) => {
                declare(scope, &symbol, Role::Value)
            }
            _ => {}
        }
    }
    for past in equations().flat_map(|equation| mentions(&equation.right, Ordering::Less)) {
        if scope.is_timed(&past) && scope.variable(&past).is_some() {
            let names = symbols(&past.index[1..]).filter_map(|(lag, _)| scope.name(&lag).ok());
            let names: Vec<_> = names.collect();
            scope.lags.extend(names);
        }
    }
}

/// Declares the variables whose next value is on the left.
fn declare_stepped(equation: &Equation, scope: &mut Scope) {
    let is_ahead = |head: &Indexed<'_>| head.step().is_some_and(|step| step.1 == Ordering::Greater);
    if let Some(head) = equation.heads().find(is_ahead) {
        return declare_state(&head, scope);
    }
    // Within an expression `a(h + 1)` is a product, unless there is an `a(h)` too.
    let sides = [&equation.left, &equation.right].into_iter();
    let present = sides.flat_map(|side| mentions(side, Ordering::Equal));
    let present: FxHashSet<_> = present.filter_map(|r| key(&r, scope)).collect();
    for next in mentions(&equation.left, Ordering::Greater) {
        if next.place == Place::Below || key(&next, scope).is_some_and(|key| present.contains(&key))
        {
            declare_state(&next, scope);
        }
    }
    for (symbol, _) in symbols(&equation.left).filter(|(symbol, _)| symbol.primes == 1) {
        let name = scope.name(&Symbol { primes: 0, ..symbol });
        name.into_iter().for_each(|name| scope.declare(&name, Role::State));
    }
}

impl Reader<'_> {
    /// Within a plain statement they go without a keyword, and may be bare expressions.
    pub fn statements(&mut self, equations: &[Equation], is_inline: bool) -> Result<Vec<Plain>> {
        let (mut statements, mut in_range) = (Vec::new(), false);
        for equation in equations {
            let is_listed = equation.relation.is_none() && is_step(&equation.left);
            in_range = equation.is_range(self.scope) || in_range && is_listed;
            let left = &equation.left;
            match &equation.relation {
                _ if in_range => {}
                None if is_inline => statements.push(match self.expression(left)? {
                    name if Symbol::alone(left).is_some() => name.at_least(Level::Power),
                    value => value.at_least(Level::Atom),
                }),
                None if is_equation_number(left) => {}
                None => {
                    return Err(Diagnostic::new(extent(left), "this is not an equation").help(
                        "if it continues the row before, start it with `+`, `-` or `\\times`",
                    ));
                }
                Some(_) if equation.is(Relation::Equal) || equation.is(Relation::MapsTo) => {
                    statements.push(self.statement(equation, is_inline)?);
                }
                Some(relation) => {
                    return Err(relation.fault("this is a condition, not an equation").help(
                        "give a parameter its value with `=`; a piecewise value goes in `cases`",
                    ));
                }
            }
        }
        Ok(statements)
    }

    fn statement(&mut self, equation: &Equation, is_inline: bool) -> Result<Plain> {
        let (scope, span) = (self.scope, extent(&equation.left));
        let named = |symbol: &Symbol<'_>| scope.name(symbol);
        let atom = |text: String| Plain::atom(text, span.clone());
        let (keyword, left) = match equation.left(scope) {
            Left::Next(symbol) => ("", atom(named(&symbol)? + "'")),
            _ if equation.is(Relation::MapsTo) => {
                return Err(Diagnostic::new(span, "expected the variables that are mapped")
                    .help("write `x \\mapsto …` or `(x, y) \\mapsto (…, …)`"));
            }
            Left::Rate(symbol) => ("", atom(format!("d{}/dt", named(&symbol)?))),
            Left::Timed(head) => {
                let is_part = scope.role(&named(&head.variable)?) == Some(Role::Sequence);
                (if is_part { "let " } else { "" }, self.at_index(named(&head.variable)?, &head)?)
            }
            Left::Start(head) if head.index.len() == 1 => ("init ", atom(named(&head.variable)?)),
            Left::Start(head) => ("", self.at_index(named(&head.variable)?, &head)?),
            Left::Function(symbol, arguments) => {
                self.locals = arguments.iter().map(named).collect::<Result<_>>()?;
                let names = self.locals.iter().zip(arguments);
                let names = names.map(|(name, argument)| Plain::atom(name, argument.span));
                ("let ", Plain::call(&named(&symbol)?, symbol.span.clone(), names))
            }
            Left::Value(symbol) => {
                let name = named(&symbol)?;
                let is_parameter = is_constant(&equation.right) && !scope.lags.contains(&name);
                (if is_parameter { "params " } else { "let " }, atom(name))
            }
            Left::Expression => ("", self.implicit(&equation.left)?),
        };
        let right = self.expression(&equation.right)?;
        self.locals.clear();
        let statement = left.then(" = ", right, Level::Sum);
        Ok(statement.between(if is_inline { "" } else { keyword }, "", Level::Sum))
    }

    fn implicit(&mut self, left: &[Token]) -> Result<Plain> {
        if mentions(left, Ordering::Greater).any(|next| self.scope.variable(&next).is_some())
            || left.iter().any(|token| token.kind == Kind::Prime)
        {
            return self.expression(left);
        }
        let has = |letter| left.iter().any(|token| token.kind.is_letter(letter));
        let is_fractional = left.iter().any(|token| token.kind == Kind::Above);
        let help = match (has("D"), has("Delta")) {
            (true, _) if is_fractional => {
                "for a fractional derivative write `\\frac{dx}{dt} = …`, and add \
                 `discretize caputo(h, alpha)`"
            }
            (_, true) if is_fractional => {
                "for a fractional difference of g(x) write `x_{n+1} = x_n + g(x_n)`, and add \
                 `memory caputo(nu)`"
            }
            (_, true) => "write the difference out: `x_{n+1} - x_n = …`",
            _ => "write `x_{n+1} = …`, with all of the index in braces, or `x \\mapsto …`",
        };
        Err(Diagnostic::new(extent(left), "this left side has no next value").help(help))
    }
}

/// Whether it may be an item of `n = 0, 1, \dots, N - 1`.
fn is_step(tokens: &[Token]) -> bool {
    let letters = tokens.iter().filter(|token| matches!(token.kind, Kind::Letter(..))).count();
    let is_simple = |token: &Token| {
        matches!(token.kind, Kind::Letter(..) | Kind::Digit(_) | Kind::Dots | Kind::Minus)
    };
    letters <= 1 && tokens.iter().all(is_simple)
}
