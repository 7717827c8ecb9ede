//! LaTeX pasted from a manuscript, translated into the model language. `docs/latex.md` has the rules.
//!
//! A source is cut into `stretches` of LaTeX, each of those into tokens and the tokens into `rows`.
//! The left sides of all rows say what each symbol is (`scope`), and only then are the right sides
//! read, because `f(x)`, `x(n)` and `r(1 - x)` look alike.

mod cases;
mod commands;
mod equation;
mod expression;
mod factor;
mod function;
mod lexer;
mod plain;
mod rows;
mod scope;
mod stretches;
mod symbol;
mod token;
mod vectors;

use expression::Reader;
pub use plain::Translation;
use scope::{Role, Scope};

use super::expression::Parser;
use super::{Result, assemble};
use crate::{Definition, Diagnostic, Span, limits};

/// The model in `source`, with every place in terms of `source`. `None` if it has no LaTeX.
pub(super) fn parse(source: &str) -> Option<Result<Definition>> {
    let read = |translation: Translation| {
        let text = &translation.text;
        let statements = Parser::new(text).and_then(Parser::statements);
        let model = statements.and_then(|statements| assemble::definition(&statements, text));
        let mut model = model.map_err(|fault| translation.place(fault))?;
        let warnings = model.warnings.into_iter().map(|warning| translation.place(warning));
        model.warnings = translation.warnings.iter().cloned().chain(warnings).collect();
        for parameter in &mut model.parameters {
            parameter.span = translation.original(parameter.span.clone());
        }
        model.read_as = translation.statements;
        Ok(model)
    };
    Some(translate(source).transpose()?.and_then(read))
}

fn translate(source: &str) -> Result<Option<Translation>> {
    let stretches = stretches::find(source)?;
    if stretches.iter().all(|stretch| stretch.body.is_empty()) {
        return Ok(None);
    }
    let mut scope = Scope::default();
    scope.declare_plain(&stretches::without(source, &stretches));
    let mut equations = Vec::new();
    for stretch in &stretches {
        let tokens = lexer::tokens(source, stretch.body.clone())?;
        scope.note_letters(&tokens);
        equations.push(rows::equations(tokens)?);
    }
    equation::declare(&equations.iter().flatten().collect::<Vec<_>>(), &mut scope);

    let (mut reader, mut translation, mut at) = (Reader::new(&scope), Translation::default(), 0);
    for (stretch, equations) in stretches.iter().zip(&equations) {
        translation.copy(source, at..stretch.whole.start);
        at = stretch.whole.end;
        let statements = reader.statements(equations, stretch.is_inline)?;
        if stretch.is_inline {
            translation.insert(statements, &stretch.whole, [" ", ", ", " "]);
        } else {
            translation.insert(statements, &stretch.whole, ["", ";\n", ";\n"]);
        }
    }
    translation.copy(source, at..source.len());
    translation.warnings = reader.warnings;
    Ok(Some(translation))
}

/// Whether a formula on its own is LaTeX. It needs no dollars if it has a command.
pub fn is_latex(text: &str) -> bool {
    text.contains(['$', '\\'])
}

/// Reads printed formulas about a fixed point of a model.
pub struct Formulas(Scope);

impl Formulas {
    /// With the names of `model`.
    pub fn new(model: &Definition) -> Self {
        let mut scope = Scope::at_fixed_point();
        model.state_names().for_each(|name| scope.declare(name, Role::State));
        let lets = model.lets.iter().map(|entry| entry.name.as_str());
        model.parameter_names().chain(lets).for_each(|name| scope.declare(name, Role::Value));
        Self(scope)
    }

    /// Adds the name of a shorthand.
    pub fn declare(&mut self, name: &str) {
        self.0.declare(name, Role::Value);
    }

    /// One formula as a plain expression.
    pub fn read(&mut self, text: &str) -> Result<Translation> {
        let body = match &stretches::find(text)?[..] {
            [only] if only.whole == (0..text.len()) && !only.body.is_empty() => only.body.clone(),
            _ => 0..text.len(),
        };
        let tokens = lexer::tokens(text, body)?;
        self.0.forget_letters();
        self.0.note_letters(&tokens);
        let (mut reader, mut translation) = (Reader::new(&self.0), Translation::default());
        let value = match &rows::equations(tokens)?[..] {
            [rows::Equation { left, relation: None, .. }] => reader.expression(left)?,
            _ => {
                return Err(Diagnostic::new(0..text.len(), "expected one formula")
                    .help("give one side of the equation, without `=`"));
            }
        };
        translation.insert(vec![value], &(0..text.len()), [""; 3]);
        translation.warnings = reader.warnings;
        Ok(translation)
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nesting in LaTeX is limited to {} levels", limits::LATEX_NESTING);
    Diagnostic::new(span, message).help("give a part a name, in an equation of its own")
}
