//! The left sides of equations and of starting values.

use super::Result;
use super::ast::{Expr, Form, Infix, Name, Statement};
use super::expression::{Parser, excerpt};
use super::lexer::Kind;
use super::statement::KEYWORDS;
use crate::{Diagnostic, Span};

/// The name of the state that holds `variable` as it was `steps` ago.
pub(super) fn past_name(variable: &str, steps: usize) -> String {
    format!("{variable}[-{steps}]")
}

impl Parser<'_> {
    /// The rest of a statement that starts with the name of a state.
    pub fn equation(&mut self, head: Name) -> Result<Statement> {
        let name = &head.text;
        match self.peek() {
            Kind::Prime if matches!(self.ahead(1).kind, Kind::Open(_)) => {
                Err(Diagnostic::new(head.span, "is this a derivative, or the next value?").help(
                    format!("write `d{name}/dt = …` with `discretize`, or `{name}(t+1) = …`"),
                ))
            }
            Kind::Prime => {
                self.advance();
                Ok(Statement::Equation(head.clone(), Form::Next, self.right_side(&head)?))
            }
            Kind::Open(_) => self.indexed(head),
            Kind::Infix(Infix::Div)
                if name.strip_prefix(['d', 'D']).is_some_and(|state| {
                    state.starts_with(|c: char| c == '_' || c.is_alphabetic())
                }) =>
            {
                self.advance();
                if !self.eat(&Kind::Name("dT".into())) && !self.eat(&Kind::Name("DT".into())) {
                    self.expect(&Kind::Name("dt".into()), "`dt`")?;
                }
                let state = Name { text: name[1..].to_owned(), span: head.span };
                Ok(Statement::Equation(state.clone(), Form::Rate, self.right_side(&state)?))
            }
            Kind::Infix(Infix::Pow) if name == "D" => {
                Err(Diagnostic::new(head.span, "this is a fractional differential equation")
                    .help("write `dx/dt = …`, and add `discretize caputo(h, alpha)`"))
            }
            _ if KEYWORDS.contains(&name.as_str()) => Err(self.expected("a name")),
            _ if name.starts_with('Δ') && name != "Δ" => {
                let state = name.trim_start_matches('Δ');
                Err(Diagnostic::new(head.span.clone(), format!("what is `{name}`?")).help(format!(
                    "write `{state}' = {state} + …` for a change in one step, or `params {name} = …`"
                )))
            }
            _ => {
                let period =
                    if name == "period" { "; a period is written `period 12`" } else { "" };
                Err(Diagnostic::new(head.span.clone(), format!("what is `{name}`?")).help(format!(
                    "write `next {name} = …` (or `{name}' = …`) for a state, \
                     `params {name} = …` for a parameter, or `let {name} = …`{period}"
                )))
            }
        }
    }

    /// Whether the statement at hand has more on its left than one state with its index or prime.
    pub fn implicit_follows(&self) -> bool {
        let Some(length) = self.assignment_at(0) else { return false };
        let left: Vec<&Kind> = (0..length).map(|n| &self.ahead(n).kind).collect();
        let closes = left.iter().filter(|kind| matches!(kind, Kind::Close(_))).count();
        match left[..] {
            [Kind::Name(_), Kind::Name(_), ..]
            | [Kind::Name(_), Kind::Prime]
            | [Kind::Name(_), Kind::Prime, Kind::Open(_), ..] => false,
            [Kind::Name(_), Kind::Open(_), .., Kind::Close(_)] if closes == 1 => false,
            [Kind::Name(name), Kind::Infix(Infix::Pow), ..] if name == "D" => false,
            _ => {
                let indexed =
                    |w: &[&Kind]| matches!(w, [Kind::Name(_), Kind::Open(_), Kind::Name(_)]);
                left.contains(&&Kind::Prime) || left.windows(3).any(indexed)
            }
        }
    }

    pub fn implicit(&mut self) -> Result<Statement> {
        let left = self.expression()?;
        let quoted =
            Name { text: excerpt(self.source, &left.span).into(), span: left.span.clone() };
        Ok(Statement::Implicit(left, self.right_side(&quoted)?))
    }

    /// `x(t+1) = …` or `x(0) = …`.
    fn indexed(&mut self, name: Name) -> Result<Statement> {
        let (index, brackets) = self.bracketed(true)?;
        if let [index] = &index[..] {
            if let Some(step) = index.whole_number() {
                let name = start_name(name, step, brackets)?;
                return Ok(Statement::Init(vec![(name.clone(), self.right_side(&name)?)]));
            }
            if let Some((text, lead)) = index.shifted_index() {
                let form = Form::Indexed(Name { text: text.into(), span: brackets }, lead);
                return Ok(Statement::Equation(name.clone(), form, self.right_side(&name)?));
            }
        }
        Err(not_ahead(&name.text, brackets))
    }

    /// `name` in a list of starts or sides, with the `[-1]` that may follow it.
    pub fn listed_state(&mut self, name: Name) -> Result<Name> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return Ok(name);
        }
        let (index, brackets) = self.bracketed(false)?;
        let step = |e: &Expr| e.whole_number().or(e.shifted_index().map(|index| index.1));
        match step(&index[0]) {
            Some(step) => start_name(name, step, brackets),
            None => Err(Diagnostic::new(brackets, "expected `=`, or a step such as `[-1]`")),
        }
    }
}

/// The state that holds the variable `name` at `step` when an orbit starts.
fn start_name(name: Name, step: i32, brackets: Span) -> Result<Name> {
    let (x, span) = (&name.text, name.span.start..brackets.end);
    match step {
        0 => Ok(name),
        ..0 => Ok(Name { text: past_name(x, step.unsigned_abs() as usize), span }),
        _ => Err(Diagnostic::new(span, "orbits start at step 0").help(format!(
            "write the start as `{x}(0) = …` or `init {x} = …`; with a delay that is the latest \
             value, and the one before it is `{x}(-1)`"
        ))),
    }
}

pub(super) fn not_ahead(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(span, "the left side of an equation is one step ahead").help(format!(
        "write `{name}(t+1) = …` for a state, or put `let` in front for a named part or a function"
    ))
}
