//! Where XPPAUT's expressions differ from the model language's, beyond the ranks of operators.

use crate::language::Result;
use crate::language::ast::{self, Expr, Infix, Name};
use crate::language::expression::Parser;
use crate::language::lexer::Kind;
use crate::{Diagnostic, Span, limits};

impl Parser<'_> {
    /// The rest of `if(c)then(a)else(b)` after its condition.
    pub fn branches(&mut self, arguments: &mut Vec<Expr>, end: &mut usize) -> Result<()> {
        for word in ["then", "else"] {
            match (self.peek(), &self.ahead(1).kind) {
                (Kind::Name(found), Kind::Open(_)) if found.eq_ignore_ascii_case(word) => {
                    self.advance();
                    let (branch, span) = self.bracketed(false)?;
                    arguments.extend(branch);
                    *end = span.end;
                }
                _ => {
                    let error = self.expected(&format!("`{word}(`"));
                    return Err(error.help("write `if(c)then(a)else(b)`"));
                }
            }
        }
        Ok(())
    }

    /// Where a value is declared, XPPAUT reads a number as far as it goes, and 0 if there is none.
    pub fn warn_unless_number(&mut self, value: &Expr) {
        let text = &self.source[value.span.clone()];
        let is_numeric = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
        let numeric = text.find(|c| !is_numeric(c)).unwrap_or(text.len());
        let mut prefixes = (1..=numeric.min(limits::LITERAL_LENGTH)).rev().map(|end| &text[..end]);
        let read = prefixes.find(|prefix| prefix.parse::<f64>().is_ok()).unwrap_or("0");
        if read != text {
            let message = format!(
                "XPPAUT takes only a first number here, and reads {read}; dmap reads all of it"
            );
            let help = "write the value as one number to get the same from both";
            self.warnings.push(Diagnostic::new(value.span.clone(), message).help(help));
        }
    }

    pub fn negation_follows(&self) -> bool {
        matches!(self.peek(), Kind::Name(word) if word.eq_ignore_ascii_case("not"))
            && matches!(self.ahead(1).kind, Kind::Open(_) | Kind::Name(_) | Kind::Number(_))
    }

    /// XPPAUT's `not` is an operator that binds like a sign. `before` is the token in front of it.
    pub fn negation(&mut self, before: Option<usize>, word: Span, inner: Expr) -> Expr {
        let span = word.start..inner.span.end;
        if matches!(&inner.kind, ast::Kind::Chain(first, _) if first.span.start == inner.span.start)
        {
            let message =
                "in XPPAUT `not` binds less tightly than a comparison, and dmap follows it";
            let help = "`not(x)<1` means `not(x<1)`; add brackets to be sure";
            self.warnings.push(Diagnostic::new(span.clone(), message).help(help));
        }
        if let Some(Kind::Infix(op)) = before.map(|at| &self.tokens[at].kind)
            && !matches!(op, Infix::Add | Infix::Sub | Infix::Or)
        {
            let message =
                "XPPAUT miscalculates `not` after this operator; dmap reads it as written";
            self.warnings.push(Diagnostic::new(word.clone(), message).help("write `(not(…))`"));
        }
        Expr { kind: ast::Kind::Call(Name { text: "not".into(), span: word }, vec![inner]), span }
    }

    /// XPPAUT reads `x+y<1` as `x+(y<1)`. So does dmap, but few authors mean it.
    pub fn warn_of_tight_comparison(&mut self, before: Option<&Kind>, comparison: Span) {
        let arithmetic = |kind: &Kind| {
            use Infix::{Add, Div, Mul, Pow, Sub};
            matches!(kind, Kind::Infix(Add | Sub | Mul | Div | Pow))
        };
        if before.is_some_and(arithmetic) || arithmetic(self.peek()) {
            let message = "in XPPAUT a comparison binds as tightly as a power, and dmap follows it";
            let warning = Diagnostic::new(comparison, message);
            self.warnings.push(warning.help("`x+y<1` means `x+(y<1)`; add brackets to be sure"));
        }
    }
}
