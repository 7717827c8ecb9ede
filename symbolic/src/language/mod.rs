//! The model language: bytes to text to tokens to statements to a [`Definition`].

mod advice;
mod assemble;
mod ast;
mod builtin;
mod decode;
mod directive;
mod equations;
mod expression;
mod history;
mod identity;
mod indices;
mod juxtaposition;
pub mod latex;
mod left_side;
mod lexer;
mod linear;
mod lower;
mod order;
mod parts;
mod periodic;
mod scope;
mod slips;
mod statement;
mod subscripts;
mod time;
mod totals;
mod unknown;
mod xppaut;

pub use ast::Name;
pub use decode::decode;
pub(crate) use scope::Scope;
pub use xppaut::parse as parse_xppaut;

use crate::{Definition, Diagnostic, Graph, Id, Number, limits};
use expression::Parser;
use lower::Lowering;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Parses a model: in the model language; failing that as an `.ode` file if it looks like one, or
/// with its LaTeX translated if it has any.
pub fn parse(source: &str) -> Result<Definition> {
    match Parser::new(checked(source)?).and_then(Parser::statements) {
        Ok(statements) => assemble::definition(&statements, source),
        Err(_) if xppaut::is_likely(source) => xppaut::parse(source),
        Err(error) => latex::parse(source).unwrap_or(Err(error)),
    }
}

/// Whether a file of this name is XPPAUT's whatever it holds.
pub fn is_xppaut_file(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".ode")
}

/// Parses a list such as `a = 1, b = -1/3`.
pub fn assignments(source: &str) -> Result<Vec<(Name, Number)>> {
    let list = Parser::new(checked(source)?)?.whole(Parser::assignments)?;
    parts::distinct(list.iter().map(|item| &item.0))?;
    list.into_iter().map(|(name, value)| Ok((name, number(&value, source)?))).collect()
}

/// Parses a list such as `x = 0..1, y = 2..-2`, and puts the ends of each range in order.
pub fn ranges(source: &str) -> Result<Vec<(Name, f64, f64)>> {
    let list = Parser::new(checked(source)?)?.whole(Parser::ranges)?;
    parts::distinct(list.iter().map(|item| &item.0))?;
    list.into_iter()
        .map(|(name, from, to)| {
            let (a, b) = (number(&from, source)?.value(), number(&to, source)?.value());
            parts::proper_range(from.span.start..to.span.end, a, b)?;
            Ok((name, a.min(b), a.max(b)))
        })
        .collect()
}

/// Parses one expression without names, such as `-1/3`.
pub fn constant(source: &str) -> Result<Number> {
    number(&Parser::new(checked(source)?)?.whole(Parser::expression)?, source)
}

/// The names in one expression that stand for values rather than functions, in reading order.
pub fn names_in(source: &str) -> Result<Vec<Name>> {
    let mut names = Vec::new();
    Parser::new(checked(source)?)?.whole(Parser::expression)?.names(&mut |text, span, called| {
        names.extend((!called).then(|| Name { text: text.to_owned(), span: span.clone() }));
    });
    Ok(names)
}

impl Definition {
    /// Parses one expression in this model's names and adds it to the graph.
    pub fn expression(&mut self, source: &str) -> Result<Id> {
        let expression = Parser::new(checked(source)?)?.whole(Parser::expression)?;
        Lowering::new(&mut self.graph, &self.scope, source).lower(&expression)
    }
}

fn checked(source: &str) -> Result<&str> {
    if source.len() > limits::FILE_BYTES {
        return Err(decode::too_long());
    }
    Ok(source)
}

/// The value of an expression that may use no declared name.
fn number(expression: &ast::Expr, source: &str) -> Result<Number> {
    Lowering::new(&mut Graph::default(), &Scope::default(), source).number(expression)
}
