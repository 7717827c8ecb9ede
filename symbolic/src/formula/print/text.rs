//! The model language.

use super::{Binding, Formula, digits, name};
use crate::formula::tree::{Shape, Tree};
use crate::{Binary, Definition, Unary};

/// `tree` is a part of `formula`.
pub(super) fn write(formula: &Formula<'_>, tree: &Tree) -> String {
    let mut printer = Printer { formula, model: formula.model, text: String::new() };
    printer.tree(tree);
    printer.text
}

struct Printer<'a> {
    formula: &'a Formula<'a>,
    model: &'a Definition,
    text: String,
}

impl Printer<'_> {
    fn tree(&mut self, tree: &Tree) {
        match tree.shape() {
            Shape::Number(value) => match digits(value) {
                (digits, None) => self.text += &digits,
                (digits, Some(power)) => self.text += &format!("{digits}e{power}"),
            },
            Shape::Symbol(id) => self.text += name(self.model, *id),
            Shape::Sum(terms) => {
                for (at, (subtracted, term)) in terms.iter().enumerate() {
                    let signs = if at == 0 { ["", "-"] } else { [" + ", " - "] };
                    self.text += signs[usize::from(*subtracted)];
                    self.operand(term, Binding::Product);
                }
            }
            Shape::Product(above, below) => self.product(above, below),
            Shape::Unary(Unary::Polygamma(n), a) => self.call("polygamma", &[&Tree::whole(*n), a]),
            Shape::Unary(op, a) => self.call(self.function(*op), &[a]),
            Shape::Binary(Binary::Min, a, b) => self.call("min", &[a, b]),
            Shape::Binary(Binary::Max, a, b) => self.call("max", &[a, b]),
            Shape::Binary(Binary::Less, a, b) => self.infix(a, " < ", b, Binding::Sum),
            Shape::Binary(Binary::LessEqual, a, b) => self.infix(a, " <= ", b, Binding::Sum),
            Shape::Binary(Binary::Equal, a, b) => self.infix(a, " == ", b, Binding::Sum),
            Shape::Binary(_, a, b) => self.infix(a, "^", b, Binding::Whole),
            Shape::Select(c, a, b) => self.call("if", &[c, a, b]),
        }
    }

    /// A declared name hides a built-in function, but two of them have a second spelling.
    fn function(&self, op: Unary) -> &'static str {
        match op {
            Unary::Gamma if self.model.lookup("Gamma").is_some() => "gamma",
            Unary::Ln if self.model.lookup("ln").is_some() => "log",
            _ => op.name(),
        }
    }

    fn product(&mut self, above: &[Tree], below: &[Tree]) {
        self.factors(above);
        match below {
            [] => {}
            [only] => {
                self.text.push('/');
                self.operand(only, Binding::Power);
            }
            _ => {
                self.text += "/(";
                self.factors(below);
                self.text.push(')');
            }
        }
    }

    fn factors(&mut self, factors: &[Tree]) {
        for (at, factor) in factors.iter().enumerate() {
            self.text += if at == 0 { "" } else { "*" };
            self.operand(factor, Binding::Power);
        }
    }

    fn infix(&mut self, a: &Tree, operator: &str, b: &Tree, least: Binding) {
        self.operand(a, least);
        self.text += operator;
        self.operand(b, least);
    }

    fn operand(&mut self, tree: &Tree, least: Binding) {
        if Binding::of(tree) >= least { self.tree(tree) } else { self.call("", &[tree]) }
    }

    fn call(&mut self, name: &str, arguments: &[&Tree]) {
        self.text += name;
        for (at, argument) in arguments.iter().enumerate() {
            self.text += if at == 0 { "(" } else { ", " };
            let print = || write(self.formula, argument).into();
            match self.formula.memo.text.long(argument, print) {
                Some(text) => self.text += &text,
                None => self.tree(argument),
            }
        }
        self.text.push(')');
    }
}
