//! The syntax tree that every front end produces.

use num_rational::BigRational;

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
    /// `x(t+1)`, with the name of the index.
    Indexed(Name),
    /// `dx/dt`.
    Rate,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Params(Vec<(Name, Option<Expr>)>),
    /// A value, or with arguments a function.
    Let(Name, Vec<Name>, Expr),
    Equation(Name, Form, Expr),
    Init(Vec<(Name, Expr)>),
    Box(Vec<(Name, Expr, Expr)>),
    /// `discretize euler(h)`, or with an order `discretize caputo(h, alpha)`.
    Discretize {
        span: Span,
        step: Expr,
        order: Option<Expr>,
    },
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

    fn rename(&mut self, rename: &impl Fn(&mut String)) {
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
                if let Form::Indexed(index) = form {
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
            Self::Equation(.., body) => vec![plain(body)],
            Self::Init(list) => list.iter().map(|item| plain(&item.1)).collect(),
            Self::Box(list) => list.iter().flat_map(|item| [&item.1, &item.2]).map(plain).collect(),
            Self::Discretize { step, order, .. } => {
                std::iter::once(step).chain(order).map(plain).collect()
            }
            Self::Memory(_, orders) => orders.iter().map(plain).collect(),
            Self::Assume(list) => {
                list.iter().flat_map(|item| [&item.0, &item.1]).map(plain).collect()
            }
        }
    }
}
