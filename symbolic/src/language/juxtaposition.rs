//! Two values side by side. Most often a `*` is missing, but not always.

use super::advice::names_a_function;
use super::ast::{Expr, Infix};
use super::expression::{Parser, excerpt};
use super::lexer::{Kind, Token};
use crate::Diagnostic;

impl Parser<'_> {
    /// The error for `2x`, `x y` or `(a)(b)`, if a value follows `left` directly. The tokens of
    /// `left` start at `first`.
    pub fn juxtaposition(&self, left: &Expr, first: usize) -> Option<Diagnostic> {
        let Token { kind, span } = self.ahead(0);
        let gap = self.source.get(left.span.end..span.start).unwrap_or("");
        let right = match kind {
            // Inside an unclosed bracket the next statement runs into this one.
            _ if gap.contains('\n') && self.statement_follows() => return None,
            Kind::Name(_) if self.spaces_separate && !gap.is_empty() => return None,
            Kind::Name(_) | Kind::Number(_) => &self.source[span.clone()],
            Kind::Open(_) => "(…)",
            _ => return None,
        };
        let error = Diagnostic::new(left.span.start..span.end, "an operator is missing here");
        let left = excerpt(self.source, &left.span);
        let (before, after) =
            (first.checked_sub(1).map(|at| &self.tokens[at].kind), &self.ahead(1).kind);
        let is_digits = |text: &str| text.chars().all(|c| c.is_ascii_digit() || c == '.');
        let product = format!("there is no implicit product: write `{left}*{right}`");
        let help = match (right, self.power_of_function(first)) {
            (_, Some(help)) => help,
            _ if left == "mod" => self.remainder(first, self.at),
            ("(…)", _)
                if matches!(after, Kind::Name(word) if word == "mod")
                    && !matches!(self.ahead(2).kind, Kind::Open(_)) =>
            {
                self.remainder(self.at + 1, self.at + 2)
            }
            ("mod", _) if !matches!(after, Kind::Open(_)) || !gap.is_empty() => {
                self.remainder(self.at, self.at + 1)
            }
            ("and" | "or", _) => "`and` is written `&`, and `or` is `|`".into(),
            ("if" | "then" | "else" | "otherwise" | "when", _) if !gap.is_empty() => {
                "a choice is written `if(condition, a, b)`".into()
            }
            ("for" | "where" | "with", _) => {
                "end the statement before this word; `let` names a part, and `#` starts a comment"
                    .into()
            }
            _ if left == "if" => "a choice is written `if(condition, a, b)`".into(),
            _ if matches!((kind, after), (Kind::Name(_), Kind::Assign)) => {
                format!("put a comma before `{right}`")
            }
            _ if self.statement_follows() => format!("put `;` before `{right}`"),
            _ if names_a_function(left) && left != "γ" => {
                let is_whole = matches!(after, Kind::Newline | Kind::Semicolon | Kind::End)
                    || matches!(
                        after,
                        Kind::Close(_) | Kind::Comma | Kind::Infix(Infix::Add | Infix::Sub)
                    );
                let call = format!(
                    "a function needs brackets: `{left}({})`",
                    if is_whole { right } else { "…" }
                );
                if left == "gamma" { format!("{product}; or {call}") } else { call }
            }
            _ if is_digits(left) && is_digits(right) => {
                "a number has one decimal point, and no spaces; a product is written with `*`"
                    .into()
            }
            _ if before == Some(&Kind::Infix(Infix::Div)) => {
                format!("{product}, and put that in brackets if all of it divides")
            }
            _ if before == Some(&Kind::Infix(Infix::Pow)) => {
                format!("{product}, and put that in brackets if all of it is the power")
            }
            _ => product,
        };
        Some(error.help(help))
    }

    /// Advice for `sin^2(x)`, whose power starts at the token `first`, or for `sin²(x)`.
    fn power_of_function(&self, first: usize) -> Option<String> {
        let before = &self.tokens[first.saturating_sub(3)..first];
        let power = |from: &Token| {
            self.source[from.span.start..self.tokens[self.at - 1].span.end].to_owned()
        };
        let is = |token: &Token, op| token.kind == Kind::Infix(op);
        let (function, power) = match (before, &self.tokens[first..self.at]) {
            (_, [function, Token { kind: Kind::Superscript(n), .. }]) => (function, n.to_string()),
            ([.., function, hat], [start, ..]) if is(hat, Infix::Pow) => (function, power(start)),
            ([function, hat, sign], _) if is(hat, Infix::Pow) && is(sign, Infix::Sub) => {
                (function, power(sign))
            }
            _ => return None,
        };
        let Kind::Name(f) = &function.kind else { return None };
        let is_inverse = matches!(power.trim_matches(['(', ')']), "-1" | "−1");
        match f.as_str() {
            "sin" | "cos" | "tan" if is_inverse => {
                Some(format!("the inverse function is `a{f}(…)`, and the reciprocal `1/{f}(…)`"))
            }
            _ if names_a_function(f) && f != "gamma" && f != "γ" => {
                Some(format!("the power comes after the argument: write `{f}(…)^{power}`"))
            }
            _ => None,
        }
    }

    /// Advice for `a + b mod m` or `a + b (mod m)`: `word` and `modulus` are positions of tokens.
    fn remainder(&self, word: usize, modulus: usize) -> String {
        let in_brackets = word > 0 && matches!(self.tokens[word - 1].kind, Kind::Open(_));
        let dividend = self.operand_text((0..word - usize::from(in_brackets)).rev(), -1);
        match (dividend, self.operand_text(modulus..self.tokens.len(), 1)) {
            (Some(a), Some(m)) => format!("`mod` is a function: write `mod({a}, {m})`"),
            _ => "`mod` is a function: write `mod(a, b)`".into(),
        }
    }

    /// The text of the tokens at `positions`, as far as they are one expression. `opens` is 1 if they
    /// run forwards, and −1 if backwards.
    fn operand_text(&self, positions: impl Iterator<Item = usize>, opens: i32) -> Option<&str> {
        let mut depth = 0;
        let tokens = positions.map(|at| &self.tokens[at]).take_while(|token| {
            match token.kind {
                Kind::Open(_) => depth += opens,
                Kind::Close(_) => depth -= opens,
                Kind::Comma if depth > 0 => {}
                Kind::Comma | Kind::Assign | Kind::Newline | Kind::Semicolon | Kind::End => {
                    depth = -1
                }
                _ => {}
            }
            depth >= 0
        });
        let spans = tokens.map(|token| token.span.clone());
        let span = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
        Some(excerpt(self.source, &span))
    }
}
