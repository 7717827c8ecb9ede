//! XPPAUT's `.ode` files, as far as they describe maps.
//!
//! The rules follow the page "Structure of ODE files" of XPPAUT 6.11, and where it is silent (how
//! operators bind) what that program computes.
//!
//! There is one statement a line: `\` continues it, `#` and `"` start comments, and `done` ends the
//! file. `par`, `init`, `number` and `done` may be cut to their first letter. `number`, `!c=…` and
//! `z=…` become `let`s. Of several starts for one variable the last counts, and `t` counts the steps
//! from `@ t0`.

mod fixed;
mod syntax;

use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::ast::{self, Expr, Form, Infix, Name, Statement};
use super::expression::{Dialect, Parser};
use super::lexer::Kind;
use crate::number::exact_decimal;
use crate::{Definition, Diagnostic, Span};

/// XPPAUT knows a declaration by its first letters.
const UNSUPPORTED_STATEMENTS: [(&str, &str); 11] = [
    ("ta", "lookup tables (`table`)"),
    ("ma", "Markov variables (`markov`)"),
    ("w", "noise (`wiener`)"),
    ("g", "events (`global`)"),
    ("v", "Volterra equations (`volterra`)"),
    ("b", "boundary conditions (`bdry`)"),
    ("so", "algebraic equations (`solve`)"),
    ("sp", "array operators (`special`)"),
    ("ex", "compiled libraries (`export`)"),
    ("op", "option files (`options`)"),
    ("#include", "included files (`#include`)"),
];

const UNSUPPORTED_FUNCTIONS: [&str; 15] = [
    "ran", "normal", "poisson", "delay", "del_shft", "shift", "sum", "int", "besselj", "bessely",
    "besseli", "erf", "erfc", "lgamma", "hom_bcs",
];

/// Whether text that is not in the model language shows the marks of an `.ode` file.
pub(super) fn is_likely(source: &str) -> bool {
    source.lines().map(str::trim).any(|l| l.starts_with('@') || l.eq_ignore_ascii_case("done"))
}

#[derive(Default)]
struct File {
    statements: Vec<Statement>,
    /// The first `x'` or `dx/dt`, which is a map only under the discrete method.
    differential: Option<Span>,
    discrete: bool,
    /// Whether there is an `x(t+1)`, which makes every equation a map.
    indexed: bool,
    /// The positions among the statements of the fixed quantities, `z=…`.
    fixed: Vec<usize>,
    /// The value of `@ t0`.
    first_time: Option<BigRational>,
    warnings: Vec<Diagnostic>,
}

/// Parses an `.ode` file.
pub fn parse(source: &str) -> Result<Definition> {
    // Joined lines keep their length, so spans still fit the source.
    let joined = super::checked(source)?.replace("\\\n", "  ");
    // Every name must be declared, even in a file without parameters.
    let mut file = File { statements: vec![Statement::Params(Vec::new())], ..File::default() };
    let mut start = 0;
    for line in joined.split_inclusive('\n') {
        let text = line.trim();
        let at = start + line.len() - line.trim_start().len();
        start += line.len();
        let word = text.split('#').next().unwrap_or("").trim_end().to_lowercase();
        if !word.is_empty() && "done".starts_with(&word) {
            break;
        }
        file.line(&joined, at..at + text.len())?;
    }
    if let (Some(span), false) = (file.differential.take(), file.discrete || file.indexed) {
        return Err(Diagnostic::new(span, "this is an ODE, and dmap studies maps").help(
            "if it is a map, write `x(t+1)=…` or add `@ meth=discrete`; to discretise an ODE, \
             use `discretize` in a .dmap file",
        ));
    }
    unify_case(&mut file.statements);
    file.warnings.extend(fixed::in_file_order(&mut file.statements, &file.fixed)?);
    file.keep_last_starts();
    let mut definition = super::assemble::in_dialect(file.statements, &joined, Dialect::Xppaut)?;
    let typed = definition.typed();
    for state in &mut definition.states[..typed] {
        state.init.get_or_insert(crate::Graph::ZERO);
    }
    if let (Some(clock), Some(time)) = (definition.clock(), file.first_time) {
        if !time.is_integer() {
            let at = joined.to_ascii_lowercase().rfind("t0").unwrap_or(0);
            return Err(unsupported(at..at + 2, "a first time `t0` that is not a whole number"));
        }
        definition.states[clock].init = Some(definition.graph.constant(time));
    }
    definition.warnings.extend(file.warnings);
    definition.scope.ignores_case = true;
    Ok(definition)
}

impl File {
    fn line(&mut self, source: &str, span: Span) -> Result<()> {
        let text = source[span.clone()].to_lowercase();
        let is_comment = text.starts_with(['#', '"']) && !text.starts_with("#include");
        if text.is_empty() || is_comment {
            return Ok(());
        }
        if let Some(options) = text.strip_prefix('@') {
            return self.options(options, span);
        }
        // A declaration is a word, a space and more; `p = 3` defines a quantity.
        let keyword = text.split_once(char::is_whitespace).and_then(|(word, rest)| {
            let is_word = word.trim_start_matches('#').chars().all(char::is_alphabetic);
            (is_word && !rest.trim_start().starts_with(['=', '(', '\'', '/'])).then_some(word)
        });
        let begins = |letters: &str| keyword.is_some_and(|word| word.starts_with(letters));
        if let Some((_, feature)) = UNSUPPORTED_STATEMENTS.iter().find(|entry| begins(entry.0)) {
            return Err(unsupported(span, feature));
        }
        // These only choose what XPPAUT shows.
        if ["a", "se", "on"].into_iter().any(begins) {
            return Ok(());
        }
        check_features(&text, &span)?;
        let derived = usize::from(text.starts_with('!'));
        let mut parser = Parser::within(source, span.start + derived..span.end, Dialect::Xppaut)?;
        if keyword.is_some() {
            self.declaration(&mut parser)?;
        } else {
            self.definition(&mut parser)?;
            if let (Some(Statement::Let(_, arguments, _)), 0) = (self.statements.last(), derived) {
                self.fixed.extend(arguments.is_empty().then_some(self.statements.len() - 1));
            }
        }
        while parser.eat(&Kind::Comma) || parser.eat(&Kind::Semicolon) {}
        parser.expect(&Kind::End, "the end of the line")?;
        self.warnings.append(&mut parser.warnings);
        Ok(())
    }

    fn options(&mut self, list: &str, span: Span) -> Result<()> {
        let spaced = list.split('#').next().unwrap_or("").replace('=', " = ").replace(',', " ");
        for option in spaced.split_whitespace().collect::<Vec<_>>().windows(3) {
            match option {
                [name, "=", value] if name.starts_with("meth") => {
                    self.discrete = value.starts_with('d');
                }
                ["t0", "=", value] => self.first_time = exact_decimal(value),
                ["fold", "=", _] => {
                    return Err(unsupported(span, "angles by `@ fold` (use `mod`)"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn declaration(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        let keyword = parser.name("a declaration")?;
        let letter = keyword.text.chars().next().map(|c| c.to_ascii_lowercase());
        if !matches!(letter, Some('p' | 'i' | 'n')) {
            let message = format!("unknown XPPAUT statement `{}`", keyword.text);
            let help = "dmap reads `par`, `init`, `number`, `aux` and definitions";
            return Err(Diagnostic::new(keyword.span, message).help(help));
        }
        while *parser.peek() != Kind::End {
            if parser.eat(&Kind::Comma) {
                continue;
            }
            let name = parser.name("a name")?;
            let value = listed_value(parser, &name)?;
            self.statements.push(match letter {
                Some('p') => Statement::Params(vec![(name, Some(value))]),
                Some('i') => Statement::Init(vec![(name, value)]),
                _ => Statement::Let(name, Vec::new(), value),
            });
        }
        Ok(())
    }

    fn definition(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        let name = parser.name("a name")?;
        let is_function = matches!(
            (&parser.ahead(1).kind, &parser.ahead(2).kind),
            (Kind::Name(_), Kind::Comma | Kind::Close(_))
        );
        let statement = match parser.peek() {
            Kind::Prime | Kind::Infix(Infix::Div) => {
                self.differential.get_or_insert(name.span.clone());
                match parser.equation(name)? {
                    Statement::Equation(name, _, body) => {
                        Statement::Equation(name, Form::Next, body)
                    }
                    other => other,
                }
            }
            Kind::Open(_) if !is_function => parser.equation(name)?,
            _ => {
                let arguments = parser.argument_names()?;
                Statement::Let(name.clone(), arguments, parser.right_side(&name)?)
            }
        };
        match &statement {
            Statement::Equation(_, Form::Indexed(..), _) => self.indexed = true,
            Statement::Init(list) => {
                list.iter().for_each(|item| parser.warn_unless_number(&item.1))
            }
            _ => {}
        }
        self.statements.push(statement);
        Ok(())
    }

    /// Of several starts for one variable XPPAUT takes the last.
    fn keep_last_starts(&mut self) {
        let mut given = FxHashSet::default();
        for statement in self.statements.iter_mut().rev() {
            if let Statement::Init(list) = statement {
                list.retain(|(name, _)| given.insert(name.text.clone()));
            }
        }
    }
}

/// The value in a `par`, `init` or `number` list, where a space separates too; 0 if there is none.
fn listed_value(parser: &mut Parser<'_>, name: &Name) -> Result<Expr> {
    let zero =
        Expr { kind: ast::Kind::Number(BigRational::zero().into()), span: name.span.clone() };
    let assigned = parser.eat(&Kind::Assign);
    let next_item = parser.ahead(1).kind == Kind::Assign;
    if !assigned || next_item || matches!(parser.peek(), Kind::Comma | Kind::End) {
        return Ok(zero);
    }
    parser.spaces_separate = true;
    let value = parser.expression()?;
    parser.warn_unless_number(&value);
    Ok(value)
}

/// Names what dmap leaves out, before its syntax can cause a puzzling error.
fn check_features(text: &str, span: &Span) -> Result<()> {
    let code = text.split('#').next().unwrap_or("");
    let compact = code.replace(char::is_whitespace, "");
    let left = compact.split('=').next().unwrap_or("");
    let called = |function: &&&str| {
        compact.match_indices(**function).any(|(at, _)| {
            !compact[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
                && compact[at + function.len()..].starts_with(['(', '{', '['])
        })
    };
    let feature = match UNSUPPORTED_FUNCTIONS.iter().find(called) {
        Some(function) => &format!("the function `{function}`"),
        None if compact.starts_with('%') || left.contains('[') => "arrays such as `x[1..4]`",
        None if left == "0" => "algebraic equations (`0=…`)",
        None => return Ok(()),
    };
    Err(unsupported(span.clone(), feature))
}

fn unsupported(span: Span, feature: &str) -> Diagnostic {
    Diagnostic::new(span, format!("not supported: {feature}"))
        .help("dmap reads deterministic maps whose equations are written out in full")
}

/// Spells every name as it is declared, and XPPAUT's own names as the model language does.
fn unify_case(statements: &mut [Statement]) {
    let mut spelling = FxHashMap::default();
    for name in statements.iter().flat_map(Statement::declared) {
        spelling.entry(name.text.to_lowercase()).or_insert_with(|| name.text.clone());
    }
    spelling.entry("flr".into()).or_insert_with(|| "floor".into());
    for statement in statements {
        statement.rename(&|name| {
            *name = name.to_lowercase();
            if let Some(declared) = spelling.get(name) {
                name.clone_from(declared);
            }
        });
    }
}
