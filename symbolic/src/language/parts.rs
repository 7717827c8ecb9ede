//! A model's statements sorted by what they declare, and checked against each other.

use rustc_hash::FxHashSet;

use super::Result;
use super::ast::{Expr, Form, Infix, Kind, Name, Scheme, Statement};
use super::order::Binding;
use crate::{Diagnostic, Span, limits, names};

/// The name under which the Caputo scheme offers its step factor h^α/Γ(1+α).
pub(super) const STEP_FACTOR: &str = "eta";
/// Arguments of one function.
const ARGUMENTS: usize = 100;

/// The statements sorted by what they declare.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub declared: Vec<&'a Name>,
    pub parameters: Option<Vec<(Name, Option<&'a Expr>)>>,
    pub bindings: Vec<Binding<'a>>,
    pub equations: Vec<(&'a Name, &'a Form, &'a Expr)>,
    pub inits: Vec<&'a (Name, Expr)>,
    pub ranges: Vec<&'a (Name, Expr, Expr)>,
    pub scheme: Option<&'a Scheme>,
    pub period: Option<&'a Expr>,
    pub totals: Vec<&'a Expr>,
    pub memory: Option<(&'a Span, &'a [Expr])>,
    pub assumptions: Vec<&'a (Expr, Expr, bool)>,
}

impl<'a> Parts<'a> {
    pub fn sort(statements: &'a [Statement]) -> Result<Self> {
        let mut parts = Self::default();
        for statement in statements {
            parts.declared.extend(statement.declared());
            match statement {
                Statement::Params(list) => {
                    let list = list.iter().map(|(name, value)| (name.clone(), value.as_ref()));
                    parts.parameters.get_or_insert_default().extend(list);
                }
                Statement::Let(name, arguments, body) => {
                    distinct(arguments.iter())?;
                    at_most(ARGUMENTS, "arguments", arguments.iter())?;
                    parts.bindings.push((name, arguments, body));
                }
                Statement::Equation(name, form, body) => {
                    parts.equations.push((name, form, body));
                }
                Statement::Init(list) => parts.inits.extend(list),
                Statement::Box(list) => parts.ranges.extend(list),
                Statement::Assume(list) => parts.assumptions.extend(list),
                Statement::Memory(span, orders) => {
                    if parts.memory.replace((span, orders)).is_some() {
                        return Err(Diagnostic::new(span.clone(), "a second memory")
                            .help("give all orders in one `memory` statement"));
                    }
                }
                Statement::Implicit(..) => {}
                Statement::Conserved(list) => parts.totals.extend(list),
                Statement::Period(steps) => {
                    if parts.period.replace(steps).is_some() {
                        return Err(Diagnostic::new(steps.span.clone(), "a second period")
                            .help("give one, after which everything repeats"));
                    }
                }
                Statement::Discretize(scheme) => {
                    if parts.scheme.replace(scheme).is_some() {
                        return Err(Diagnostic::new(scheme.span.clone(), "a second scheme")
                            .help("a model has one `discretize` statement"));
                    }
                }
            }
        }
        Ok(parts)
    }

    pub fn check(&self) -> Result<()> {
        distinct(self.declared.iter().copied())?;
        distinct(self.inits.iter().map(|item| &item.0))?;
        distinct(self.ranges.iter().map(|item| &item.0))?;
        at_most(limits::STATES, "state variables", self.equations.iter().map(|item| item.0))?;
        if let Some(total) = self.totals.get(self.equations.len().saturating_sub(1)) {
            let message = "the totals leave no variable free";
            return Err(Diagnostic::new(total.span.clone(), message).help("declare fewer"));
        }
        if self.equations.is_empty() {
            let span = self.declared.first().map_or(0..0, |name| name.span.clone());
            return Err(Diagnostic::new(span, "the model has no equation")
                .help("add one, such as `x' = r*x*(1 - x)` or `next x = r*x*(1 - x)`"));
        }
        let is_rate = |item: &&(&Name, &Form, &Expr)| matches!(item.1, Form::Rate);
        match (self.scheme, self.equations.iter().find(is_rate)) {
            (None, Some((name, ..))) => Err(Diagnostic::new(
                name.span.clone(),
                "this is a differential equation, and dmap studies maps",
            )
            .help("add `discretize euler(h)` or `discretize caputo(h, alpha)`")),
            (Some(Scheme { span, .. }), None) => {
                Err(Diagnostic::new(span.clone(), "there is no vector field to discretise")
                    .help("write it as `dx/dt = …`; `x' = …` is already a map"))
            }
            _ => Ok(()),
        }
    }

    /// [`STEP_FACTOR`] and an expression in the names it uses, if the scheme is to define it.
    pub fn offered_step_factor(&self) -> Option<(Name, Expr)> {
        let Scheme { span, step, order, .. } = self.scheme?;
        let kind = Kind::Chain(step.clone().into(), vec![(Infix::Pow, order.clone()?)]);
        let name = Name { text: STEP_FACTOR.into(), span: span.clone() };
        let free = self.declared.iter().all(|name| names::spelled(&name.text) != STEP_FACTOR);
        free.then(|| (name, Expr { kind, span: span.clone() }))
    }
}

pub(super) fn distinct<'a>(mut names: impl Iterator<Item = &'a Name>) -> Result<()> {
    let mut seen = FxHashSet::default();
    match names.find(|name| !seen.insert(&name.text)) {
        Some(Name { text, span }) => {
            Err(Diagnostic::new(span.clone(), format!("duplicate name: `{text}` is given twice"))
                .help("remove or rename one of the two"))
        }
        None => Ok(()),
    }
}

pub(super) fn at_most<'a>(
    limit: usize,
    what: &str,
    mut names: impl Iterator<Item = &'a Name>,
) -> Result<()> {
    let fault = |name: &Name| {
        Diagnostic::new(name.span.clone(), format!("this is past the limit of {limit} {what}"))
    };
    names.nth(limit).map_or(Ok(()), |name| Err(fault(name)))
}

pub(super) fn proper_range(span: Span, a: f64, b: f64) -> Result<()> {
    if a == b {
        return Err(Diagnostic::new(span, "this range is empty").help("give two different ends"));
    }
    if (b - a).is_infinite() {
        return Err(Diagnostic::new(span, "the width of this range overflows").help("narrow it"));
    }
    Ok(())
}
