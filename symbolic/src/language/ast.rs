//! The syntax tree that every front end produces.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::Span;

/// A name and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The name, normalised.
    pub text: String,
    /// Its place in the source.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Number(Box<BigRational>),
    Name(String),
    Neg(Box<Expr>),
    /// Applied from the left. A list, so that a long sum is not a deep tree.
    Chain(Box<Expr>, Vec<(Infix, Expr)>),
    /// A function, or a value at an index. With no arguments it is `x'`, the next value.
    Call(Name, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Infix {
    Or,
    And,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// How the left side of an equation is written.
#[derive(Clone, Debug)]
pub(super) enum Form {
    /// `x'` or `next x`.
    Next,
    /// `x(t+1)`, with the index and what is added to it.
    Indexed(Name, i32),
    /// An expression in the next values, with its index unless it has primes.
    Implicit(Option<Name>, Expr),
    /// `dx/dt`.
    Rate,
}

/// `euler(h)`, `exponential(h)`, or with an order `caputo(h, alpha)`.
#[derive(Clone, Debug)]
pub(super) struct Scheme {
    pub span: Span,
    pub step: Expr,
    pub order: Option<Expr>,
    pub exponential: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Params(Vec<(Name, Option<Expr>)>),
    /// A value, or with arguments a function.
    Let(Name, Vec<Name>, Expr),
    Equation(Name, Form, Expr),
    /// An implicit step, until it is known whose equation it is.
    Implicit(Expr, Expr),
    Init(Vec<(Name, Expr)>),
    Box(Vec<(Name, Expr, Expr)>),
    Discretize(Scheme),
    Period(Expr),
    Conserved(Vec<Expr>),
    /// `memory caputo(nu)`, with one order for all variables or one for each.
    Memory(Span, Vec<Expr>),
    /// Inequalities: the smaller side, the greater, and whether they must differ.
    Assume(Vec<(Expr, Expr, bool)>),
}

impl Expr {
    /// Calls `visit` on each name in reading order, saying whether brackets follow it.
    pub fn names<'a>(&'a self, visit: &mut impl FnMut(&'a str, &'a Span, bool)) {
        match &self.kind {
            Kind::Number(_) => {}
            Kind::Name(name) => visit(name, &self.span, false),
            Kind::Neg(inner) => inner.names(visit),
            Kind::Chain(first, rest) => {
                first.names(visit);
                rest.iter().for_each(|(_, operand)| operand.names(visit));
            }
            Kind::Call(name, arguments) => {
                visit(&name.text, &name.span, true);
                arguments.iter().for_each(|argument| argument.names(visit));
            }
        }
    }

    /// Calls `visit` on this expression and on all its parts.
    pub fn parts<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            Kind::Number(_) | Kind::Name(_) => {}
            Kind::Neg(inner) => inner.parts(visit),
            Kind::Chain(first, rest) => {
                first.parts(visit);
                rest.iter().for_each(|(_, operand)| operand.parts(visit));
            }
            Kind::Call(_, arguments) => arguments.iter().for_each(|argument| argument.parts(visit)),
        }
    }

    /// The value of a literal such as `2` or `-1`. One too large for any index saturates.
    pub fn whole_number(&self) -> Option<i32> {
        match &self.kind {
            Kind::Number(value) if value.is_integer() => Some(value.to_f64()? as i32),
            Kind::Neg(inner) => inner.whole_number().map(i32::saturating_neg),
            _ => None,
        }
    }

    /// A name and what is added to it or taken from it, if this has the form of `n - k + 1`.
    pub fn index(&self) -> Option<(&str, &[(Infix, Self)])> {
        let (first, rest) = match &self.kind {
            Kind::Chain(first, rest) => (&**first, &rest[..]),
            _ => (self, &[] as &[_]),
        };
        let Kind::Name(name) = &first.kind else { return None };
        rest.iter().all(|term| matches!(term.0, Infix::Add | Infix::Sub)).then_some((name, rest))
    }

    /// An [index](Self::index) whose shift is written in numbers.
    pub fn shifted_index(&self) -> Option<(&str, i32)> {
        let (name, terms) = self.index()?;
        let shift = terms.iter().try_fold(0i32, |sum, (op, term)| {
            let term = term.whole_number()?;
            Some(if *op == Infix::Add {
                sum.saturating_add(term)
            } else {
                sum.saturating_sub(term)
            })
        });
        Some((name, shift?))
    }

    pub fn rename(&mut self, rename: &impl Fn(&mut String)) {
        match &mut self.kind {
            Kind::Number(_) => {}
            Kind::Name(name) => rename(name),
            Kind::Neg(inner) => inner.rename(rename),
            Kind::Chain(first, rest) => {
                first.rename(rename);
                rest.iter_mut().for_each(|(_, operand)| operand.rename(rename));
            }
            Kind::Call(name, arguments) => {
                rename(&mut name.text);
                arguments.iter_mut().for_each(|argument| argument.rename(rename));
            }
        }
    }
}

impl Statement {
    /// The names that this statement introduces.
    pub fn declared(&self) -> Vec<&Name> {
        match self {
            Self::Params(list) => list.iter().map(|item| &item.0).collect(),
            Self::Let(name, ..) | Self::Equation(name, ..) => vec![name],
            _ => Vec::new(),
        }
    }

    /// Applies `rename` to every name, in the kinds of statement that an `.ode` file has.
    pub fn rename(&mut self, rename: &impl Fn(&mut String)) {
        let both = |name: &mut Name, value: Option<&mut Expr>| {
            rename(&mut name.text);
            value.into_iter().for_each(|value| value.rename(rename));
        };
        match self {
            Self::Params(list) => list.iter_mut().for_each(|(n, value)| both(n, value.as_mut())),
            Self::Init(list) => list.iter_mut().for_each(|(n, value)| both(n, Some(value))),
            Self::Let(name, arguments, body) => {
                both(name, Some(body));
                arguments.iter_mut().for_each(|argument| both(argument, None));
            }
            Self::Equation(name, form, body) => {
                both(name, Some(body));
                if let Form::Indexed(index, _) = form {
                    both(index, None);
                }
            }
            _ => {}
        }
    }

    /// The expressions that may use parameters, with the local names that hide any.
    pub fn bodies(&self) -> Vec<(&Expr, &[Name])> {
        let plain = |expression| (expression, &[] as &[Name]);
        match self {
            Self::Params(_) => Vec::new(),
            Self::Let(_, arguments, body) => vec![(body, arguments)],
            Self::Implicit(left, right) | Self::Equation(_, Form::Implicit(_, left), right) => {
                vec![plain(left), plain(right)]
            }
            Self::Equation(.., body) | Self::Period(body) => vec![plain(body)],
            Self::Init(list) => list.iter().map(|item| plain(&item.1)).collect(),
            Self::Box(list) => list.iter().flat_map(|item| [&item.1, &item.2]).map(plain).collect(),
            Self::Discretize(Scheme { step, order, .. }) => {
                std::iter::once(step).chain(order).map(plain).collect()
            }
            Self::Memory(_, list) | Self::Conserved(list) => list.iter().map(plain).collect(),
            Self::Assume(list) => {
                list.iter().flat_map(|item| [&item.0, &item.1]).map(plain).collect()
            }
        }
    }
}
