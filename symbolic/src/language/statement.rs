//! Tokens to statements.

use super::ast::{self, Expr, Form, Name, Statement};
use super::directive::DIRECTIVES;
use super::expression::Parser;
use super::lexer::Kind;
use super::{Result, advice};
use crate::{Diagnostic, names};

/// These open a statement only when a name follows, so a model may use them as names.
pub(super) const KEYWORDS: [&str; 7] =
    ["params", "let", "next", "init", "box", "discretize", "discretise"];

/// Tokens in the longest left side with an index, `x[n+1]`.
const LEFT_SIDE: usize = 6;

impl Parser<'_> {
    pub fn statements(mut self) -> Result<Vec<Statement>> {
        self.all_statements().map_err(|error| advice::or_equation_number(error, self.source))
    }

    fn all_statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while *self.peek() != Kind::End {
            if !self.eat(&Kind::Semicolon) && !self.eat(&Kind::Newline) {
                statements.push(self.statement()?);
                let comma = self.eat(&Kind::Comma);
                if !(self.at_statement_end() || comma && self.statement_follows()) {
                    return Err(self.trailing());
                }
            }
        }
        Ok(statements)
    }

    /// Whether the tokens at hand can only be the start of a statement.
    pub fn statement_follows(&self) -> bool {
        match (self.peek(), &self.ahead(1).kind) {
            (Kind::Name(word), Kind::Name(_) | Kind::Number(_)) => {
                KEYWORDS.iter().chain(&DIRECTIVES).any(|known| known == word)
            }
            (Kind::Name(_), Kind::Prime) => self.ahead(2).kind == Kind::Assign,
            (Kind::Name(_), Kind::Open(_)) => {
                let close = (2..LEFT_SIDE).find(|&n| matches!(self.ahead(n).kind, Kind::Close(_)));
                close.is_some_and(|n| self.ahead(n + 1).kind == Kind::Assign)
            }
            _ => false,
        }
    }

    pub fn at_statement_end(&self) -> bool {
        matches!(self.peek(), Kind::Semicolon | Kind::Newline | Kind::End)
    }

    fn trailing(&self) -> Diagnostic {
        let error = self.expected("the end of the statement");
        match self.peek() {
            _ if error.help.is_some() => error,
            Kind::Close(_) => error.help("this bracket closes nothing; remove it"),
            Kind::Assign => error.help("a statement has one `=`; a value may be missing before it"),
            _ => error.help("separate items with `,` and statements with `;` or a new line"),
        }
    }

    fn statement(&mut self) -> Result<Statement> {
        if let Some(directive) = self.directive()? {
            return Ok(directive);
        }
        if self.implicit_follows() {
            return self.implicit();
        }
        let head = self.name("a statement").map_err(|error| match error.help {
            Some(_) => error,
            None => error.help(format!("one starts with `x' =` or {}", keyword_list())),
        })?;
        match self.peek() {
            Kind::Name(_) => self.keyword_statement(&head),
            _ => self.equation(head),
        }
    }

    fn keyword_statement(&mut self, keyword: &Name) -> Result<Statement> {
        Ok(match keyword.text.as_str() {
            "params" => Statement::Params(self.list(|parser, name| {
                let has_value = *parser.peek() == Kind::Assign;
                let value = has_value.then(|| parser.right_side(&name)).transpose()?;
                Ok((name, value))
            })?),
            "init" => Statement::Init(self.assignments()?),
            "box" => Statement::Box(self.ranges()?),
            "next" => {
                let name = self.name("a name")?;
                Statement::Equation(name.clone(), Form::Next, self.right_side(&name)?)
            }
            "let" => {
                let name = self.name("a name")?;
                let arguments = self.argument_names()?;
                Statement::Let(name.clone(), arguments, self.right_side(&name)?)
            }
            "discretize" | "discretise" => self.discretize()?,
            other => {
                let mut all = KEYWORDS.into_iter().chain(DIRECTIVES);
                let known = names::closest(other, all.clone())
                    .or(all.find(|known| other.get(..3) == known.get(..3)));
                let error = format!("unknown statement `{other}`");
                return Err(Diagnostic::new(keyword.span.clone(), error).help(match known {
                    Some(known) => format!("did you mean `{known}`?"),
                    None => format!("use {}; a comment starts with `#`", keyword_list()),
                }));
            }
        })
    }

    /// The `(x, a)` of a function definition, if it is there.
    pub fn argument_names(&mut self) -> Result<Vec<Name>> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return Ok(Vec::new());
        }
        let name = |Expr { kind, span }| match kind {
            ast::Kind::Name(text) => Ok(Name { text, span }),
            _ => Err(Diagnostic::new(span, "expected the name of an argument")
                .help("define a function as in `let f(x, a) = a*x`")),
        };
        self.bracketed(true)?.0.into_iter().map(name).collect()
    }

    /// `= expression`.
    pub fn right_side(&mut self, name: &Name) -> Result<Expr> {
        let missing = Diagnostic::new(name.span.clone(), format!("`{}` has no value", name.text));
        let missing = missing.help("put `=` and a number or an expression after it");
        if !self.eat(&Kind::Assign) {
            let ended = self.at_statement_end() || *self.peek() == Kind::Comma;
            let wrong = self.expected("`=`").help("the left side is one name, then `=`");
            return Err(if ended { missing } else { wrong });
        }
        // A value may stand on the line after its `=`, unless that line is a statement.
        if *self.peek() == Kind::Newline && self.assignment_at(1).is_none() {
            self.advance();
        }
        if self.at_statement_end() || *self.peek() == Kind::Comma {
            return Err(missing);
        }
        self.expression()
    }

    /// How many tokens on the statement's next `=` is, looking from `from`.
    pub fn assignment_at(&self, from: usize) -> Option<usize> {
        let goes_on =
            |&n: &usize| !matches!(self.ahead(n).kind, Kind::Newline | Kind::Semicolon | Kind::End);
        (from..).take_while(goes_on).find(|&n| self.ahead(n).kind == Kind::Assign)
    }

    pub fn assignments(&mut self) -> Result<Vec<(Name, Expr)>> {
        self.list(|parser, name| {
            let name = parser.listed_state(name)?;
            Ok((name.clone(), parser.right_side(&name)?))
        })
    }

    pub fn ranges(&mut self) -> Result<Vec<(Name, Expr, Expr)>> {
        self.list(|parser, name| {
            let name = parser.listed_state(name)?;
            let advise = |error: Diagnostic| match error.help {
                Some(_) => error,
                None => error.help(format!("a range is written `{} = 0..1`", name.text)),
            };
            let from = parser.right_side(&name).map_err(advise)?;
            parser.expect(&Kind::Range, "`..`").map_err(advise)?;
            Ok((name, from, parser.expression()?))
        })
    }

    /// Items that each start with a name. A comma may trail, or carry the list over a line end.
    fn list<T>(&mut self, item: impl Fn(&mut Self, Name) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            let name = self.name("a name")?;
            items.push(item(self, name)?);
            if !self.eat(&Kind::Comma) {
                return Ok(items);
            }
            while self.eat(&Kind::Comma) {}
            if let (Kind::Newline, Kind::Name(_), Kind::Assign | Kind::Comma | Kind::Newline) =
                (self.peek(), &self.ahead(1).kind, &self.ahead(2).kind)
            {
                self.advance();
            }
            if self.at_statement_end() {
                return Ok(items);
            }
        }
    }
}

fn keyword_list() -> &'static str {
    "`params`, `let`, `next`, `init`, `box` or `discretize`"
}
