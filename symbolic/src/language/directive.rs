//! The statements that say what kind of model this is.

use super::Result;
use super::ast::{self, Expr, Infix, Scheme, Statement};
use super::expression::Parser;
use super::lexer::Kind;
use crate::Diagnostic;

/// These open a statement only where they cannot be names.
pub(super) const DIRECTIVES: [&str; 4] = ["period", "conserved", "memory", "assume"];

impl Parser<'_> {
    /// The statement at hand, if it starts with one of [`DIRECTIVES`].
    pub fn directive(&mut self) -> Result<Option<Statement>> {
        let word = match (self.peek(), &self.ahead(1).kind) {
            (Kind::Name(word), _) if !DIRECTIVES.contains(&word.as_str()) => return Ok(None),
            (Kind::Name(word), Kind::Name(_) | Kind::Number(_)) => word.clone(),
            (Kind::Name(word), _) if self.assignment_at(0).is_none() => word.clone(),
            _ => return Ok(None),
        };
        self.advance();
        Ok(Some(match word.as_str() {
            "period" => Statement::Period(self.expression()?),
            "conserved" => self.totals()?,
            "memory" => self.memory()?,
            _ => self.assumptions()?,
        }))
    }

    pub fn discretize(&mut self) -> Result<Statement> {
        let Expr { kind, span } = self.expression()?;
        if let ast::Kind::Call(scheme, arguments) = kind {
            let (name, mut arguments) = (scheme.text.to_lowercase(), arguments.into_iter());
            let parts = (arguments.next(), arguments.next(), arguments.next());
            if let ("euler" | "exponential", (Some(step), order @ None, None))
            | ("caputo", (Some(step), order @ Some(_), None)) = (name.as_str(), parts)
            {
                let exponential = name == "exponential";
                return Ok(Statement::Discretize(Scheme { span, step, order, exponential }));
            }
        }
        Err(Diagnostic::new(span, "unknown discretisation scheme").help(
            "write `discretize euler(h)`, `discretize exponential(h)` or \
             `discretize caputo(h, alpha)`",
        ))
    }

    fn totals(&mut self) -> Result<Statement> {
        let mut totals = vec![self.expression()?];
        while self.eat(&Kind::Comma) && !self.at_statement_end() {
            totals.push(self.expression()?);
        }
        if *self.peek() == Kind::Assign {
            return Err(Diagnostic::new(self.advance(), "a total takes its value from the start")
                .help(
                    "leave out `=` and the value, and give a start such as `init S = N - 1, I = 1`",
                ));
        }
        Ok(Statement::Conserved(totals))
    }

    fn memory(&mut self) -> Result<Statement> {
        match self.expression()? {
            Expr { kind: ast::Kind::Call(kind, orders), span }
                if kind.text.eq_ignore_ascii_case("caputo") =>
            {
                Ok(Statement::Memory(span, orders))
            }
            other => Err(Diagnostic::new(other.span, "unknown kind of memory")
                .help("write `memory caputo(nu)`, or give one order for each variable")),
        }
    }

    /// Chains such as `0 < m <= 1`, joined by commas or `&`.
    fn assumptions(&mut self) -> Result<Statement> {
        use Infix::{Greater, GreaterEqual, Less, LessEqual};
        let mut list = Vec::new();
        loop {
            let (mut left, before) = (self.sum()?, list.len());
            while let &Kind::Infix(op @ (Less | LessEqual | Greater | GreaterEqual)) = self.peek() {
                self.advance();
                let (right, strict) = (self.sum()?, matches!(op, Less | Greater));
                list.push(match op {
                    Less | LessEqual => (left, right.clone(), strict),
                    _ => (right.clone(), left, strict),
                });
                left = right;
            }
            if list.len() == before {
                let help = "an assumption is an inequality, as in `assume m < 1, 0 < a < b`";
                return Err(self.expected("`<` or `>`").help(help));
            }
            if !(self.eat(&Kind::Comma) || self.eat(&Kind::Infix(Infix::And)))
                || self.at_statement_end()
            {
                return Ok(Statement::Assume(list));
            }
        }
    }
}
