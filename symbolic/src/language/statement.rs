//! Tokens to statements.

use super::Result;
use super::ast::{self, Expr, Form, Infix, Name, Statement};
use super::expression::Parser;
use super::lexer::Kind;
use crate::{Diagnostic, names};

/// These open a statement only when a name follows, so a model may use them as names.
const KEYWORDS: [&str; 7] = ["params", "let", "next", "init", "box", "discretize", "discretise"];

impl Parser<'_> {
    pub fn statements(mut self) -> Result<Vec<Statement>> {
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
            (Kind::Name(word), Kind::Name(_)) => KEYWORDS.contains(&word.as_str()),
            (Kind::Name(_), Kind::Prime) => true,
            _ => false,
        }
    }

    fn at_statement_end(&self) -> bool {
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
        let head = self.name("a statement").map_err(|error| match error.help {
            Some(_) => error,
            None => error.help(format!("one starts with `x' =` or {}", keyword_list())),
        })?;
        match self.peek() {
            _ if head.text == "assume" && !self.assignment_follows(0) => self.assumptions(),
            Kind::Name(_) if head.text == "memory" => self.memory(),
            Kind::Name(_) => self.keyword_statement(&head),
            _ => self.equation(head),
        }
    }

    /// The rest of a statement that starts with the name of a state.
    pub fn equation(&mut self, head: Name) -> Result<Statement> {
        let name = &head.text;
        match self.peek() {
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
            _ => {
                Err(Diagnostic::new(head.span.clone(), format!("what is `{name}`?")).help(format!(
                    "write `next {name} = …` (or `{name}' = …`) for a state, \
                     `params {name} = …` for a parameter, or `let {name} = …`"
                )))
            }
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
                let known = names::closest(other, KEYWORDS)
                    .or(KEYWORDS.into_iter().find(|known| other.get(..3) == known.get(..3)));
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
        if *self.peek() == Kind::Newline && !self.assignment_follows(1) {
            self.advance();
        }
        if self.at_statement_end() || *self.peek() == Kind::Comma {
            return Err(missing);
        }
        self.expression()
    }

    /// Whether a `=` comes before the statement ends, looking from `from` tokens on.
    fn assignment_follows(&self, from: usize) -> bool {
        let ends = |kind: &&Kind| matches!(kind, Kind::Newline | Kind::Semicolon | Kind::End);
        (from..).map(|n| &self.ahead(n).kind).take_while(|k| !ends(k)).any(|k| *k == Kind::Assign)
    }

    /// `x(t+1) = …` or `x(0) = …`.
    fn indexed(&mut self, name: Name) -> Result<Statement> {
        let (index, span) = self.bracketed(true)?;
        let is = |e: &Expr, n: i32| matches!(&e.kind, ast::Kind::Number(v) if **v == num_bigint::BigInt::from(n).into());
        if let [index] = &index[..] {
            if is(index, 0) {
                return Ok(Statement::Init(vec![(name.clone(), self.right_side(&name)?)]));
            }
            if let ast::Kind::Chain(first, rest) = &index.kind
                && let (ast::Kind::Name(text), [(Infix::Add, step)]) = (&first.kind, &rest[..])
                && is(step, 1)
            {
                let form = Form::Indexed(Name { text: text.clone(), span: first.span.clone() });
                return Ok(Statement::Equation(name.clone(), form, self.right_side(&name)?));
            }
        }
        let name = name.text;
        Err(Diagnostic::new(span, "the left side of an equation is one step ahead").help(format!(
            "write `{name}(t+1) = …` for a state, or `let {name}(x) = …` for a function"
        )))
    }

    fn discretize(&mut self) -> Result<Statement> {
        let Expr { kind, span } = self.expression()?;
        if let ast::Kind::Call(scheme, arguments) = kind {
            let mut arguments = arguments.into_iter();
            let parts = (arguments.next(), arguments.next(), arguments.next());
            if let ("euler", (Some(step), order @ None, None))
            | ("caputo", (Some(step), order @ Some(_), None)) =
                (scheme.text.to_lowercase().as_str(), parts)
            {
                return Ok(Statement::Discretize { span, step, order });
            }
        }
        Err(Diagnostic::new(span, "unknown discretisation scheme")
            .help("write `discretize euler(h)` or `discretize caputo(h, alpha)`"))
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

    pub fn assignments(&mut self) -> Result<Vec<(Name, Expr)>> {
        self.list(|parser, name| Ok((name.clone(), parser.right_side(&name)?)))
    }

    pub fn ranges(&mut self) -> Result<Vec<(Name, Expr, Expr)>> {
        self.list(|parser, name| {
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
