//! Trees to two-dimensional notation.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Binding, Formula, Memo, Symbol, digits, latex, name};
use crate::formula::tree::{Shape, Tree};
use crate::{Binary, Definition, Id, Unary};

/// An exponent longer than this many operators is easier to read as an argument of exp.
const SHORT_EXPONENT: usize = 6;

/// A piece of typeset mathematics.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Layout {
    Number(String),
    /// In italics.
    Variable(String),
    /// Upright.
    Word(String),
    /// The name of a function.
    Function(&'static str),
    /// Between two operands, where a line may break.
    Operator(char),
    /// A sign with no left operand.
    Minus,
    Comma,
    /// The gap that stands for a product, where a line may break.
    Times,
    Row(Vec<Layout>),
    Fraction(Box<Layout>, Box<Layout>),
    Above(Box<Layout>, Box<Layout>),
    Below(Box<Layout>, Box<Layout>),
    Root(Box<Layout>),
    Fenced([char; 2], Box<Layout>),
    /// One of a pair of fences that lie on different lines.
    Fence(char),
    /// Condition, then, otherwise.
    Cases(Box<[Layout; 3]>),
    /// LaTeX, and whether it is tall. It is only in a layout [for that](for_latex).
    Latex(Rc<str>, bool),
}

impl Layout {
    pub fn bracketed(self) -> Self {
        Self::Fenced(['(', ')'], self.into())
    }

    pub fn raised(self, exponent: Self) -> Self {
        Self::Above(self.into(), exponent.into())
    }

    /// `self` applied to `arguments`.
    pub fn of(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        let list = arguments.into_iter().flat_map(|argument| [Self::Comma, argument]).skip(1);
        Self::Row(vec![self, Self::Row(list.collect()).bracketed()])
    }

    /// Whether it is higher than a line, so that fences around it must grow.
    pub fn is_tall(&self) -> bool {
        match self {
            Self::Fraction(..) | Self::Cases(_) => true,
            Self::Latex(_, is_tall) => *is_tall,
            Self::Row(parts) => parts.iter().any(Self::is_tall),
            Self::Above(inner, _) | Self::Root(inner) | Self::Fenced(_, inner) => inner.is_tall(),
            _ => false,
        }
    }

    fn starts_with_digit(&self) -> bool {
        match self {
            Self::Number(_) => true,
            Self::Row(parts) => parts.first().is_some_and(Self::starts_with_digit),
            Self::Above(base, _) => base.starts_with_digit(),
            _ => false,
        }
    }
}

pub(super) fn of(Formula { model, tree, memo }: &Formula<'_>) -> Layout {
    Typesetter { model, memo, in_exponent: false, presets: false }.tree(tree)
}

/// The same with long arguments [set](Layout::Latex) already.
pub(super) fn for_latex(Formula { model, tree, memo }: &Formula<'_>) -> Layout {
    Typesetter { model, memo, in_exponent: false, presets: true }.tree(tree)
}

impl Formula<'_> {
    /// The same with a star on each of `states` where it is typeset, as for a fixed point.
    #[must_use]
    pub fn starred(self, states: &[Id]) -> Self {
        let star = |&id: &Id| (id, symbol(self.model, id).raised(Layout::Number("*".into())));
        let symbols = RefCell::new(states.iter().map(star).collect());
        Self { memo: Rc::new(Memo { symbols, ..Memo::default() }), ..self }
    }
}

struct Typesetter<'a> {
    model: &'a Definition,
    memo: &'a Memo,
    /// In an exponent a fraction is written with a slash.
    in_exponent: bool,
    presets: bool,
}

impl Typesetter<'_> {
    fn tree(&mut self, tree: &Tree) -> Layout {
        match tree.shape() {
            Shape::Number(value) => number(digits(value)),
            Shape::Symbol(id) => {
                let mut symbols = self.memo.symbols.borrow_mut();
                symbols.entry(*id).or_insert_with(|| symbol(self.model, *id)).clone()
            }
            Shape::Sum(terms) => self.sum(terms),
            Shape::Product(above, below) => self.product(above, below),
            Shape::Unary(op, a) => self.function(*op, a),
            Shape::Binary(Binary::Min, a, b) => {
                Layout::Function("min").of([a, b].map(|x| self.tree(x)))
            }
            Shape::Binary(Binary::Max, a, b) => {
                Layout::Function("max").of([a, b].map(|x| self.tree(x)))
            }
            // Iverson's bracket is 1 where the comparison holds, and 0 elsewhere.
            Shape::Binary(Binary::Less | Binary::LessEqual | Binary::Equal, ..) => {
                Layout::Fenced(['[', ']'], self.condition(tree).into())
            }
            Shape::Binary(_, base, exponent) => self.power(base, exponent),
            Shape::Select(c, a, b) => {
                Layout::Cases([self.condition(c), self.tree(a), self.tree(b)].into())
            }
        }
    }

    fn condition(&mut self, tree: &Tree) -> Layout {
        let (relation, a, b) = match tree.shape() {
            Shape::Binary(Binary::Less, a, b) => ('<', a, b),
            Shape::Binary(Binary::LessEqual, a, b) => ('≤', a, b),
            Shape::Binary(Binary::Equal, a, b) => ('=', a, b),
            _ => ('≠', tree, &Tree::whole(0)),
        };
        Layout::Row(vec![self.tree(a), Layout::Operator(relation), self.tree(b)])
    }

    fn sum(&mut self, terms: &[(bool, Tree)]) -> Layout {
        let mut row = Vec::new();
        for (subtracted, term) in terms {
            match (row.is_empty(), subtracted) {
                (true, false) => {}
                (true, true) => row.push(Layout::Minus),
                (false, _) => row.push(Layout::Operator(if *subtracted { '−' } else { '+' })),
            }
            row.push(self.operand(term));
        }
        Layout::Row(row)
    }

    fn product(&mut self, above: &[Tree], below: &[Tree]) -> Layout {
        if below.is_empty() {
            return self.factors(above);
        }
        if self.in_exponent {
            let is_single = matches!(below, [only] if Binding::of(only) != Binding::Product);
            let [above, below] = [above, below].map(|side| self.factors(side));
            let below = if is_single { below } else { below.bracketed() };
            return Layout::Row(vec![above, Layout::Operator('/'), below]);
        }
        // A factor that holds fractions follows the fraction, instead of stacking on it.
        let (stacked, plain): (Vec<_>, Vec<_>) = above.iter().cloned().partition(has_fractions);
        let [above, below] =
            [&plain[..], below].map(|side| self.tree(&Tree::product(side.to_vec(), vec![])));
        let fraction = Layout::Fraction(above.into(), below.into());
        match stacked.is_empty() {
            true => fraction,
            false => Layout::Row(vec![fraction, Layout::Times, self.factors(&stacked)]),
        }
    }

    fn factors(&mut self, factors: &[Tree]) -> Layout {
        let mut row = Vec::new();
        for factor in factors {
            let layout = self.operand(factor);
            if !row.is_empty() {
                row.push(if layout.starts_with_digit() {
                    Layout::Operator('·')
                } else {
                    Layout::Times
                });
            }
            row.push(layout);
        }
        Layout::Row(row)
    }

    fn operand(&mut self, tree: &Tree) -> Layout {
        match tree.shape() {
            Shape::Sum(_) | Shape::Select(..) => self.tree(tree).bracketed(),
            _ => self.tree(tree),
        }
    }

    fn power(&mut self, base: &Tree, exponent: &Tree) -> Layout {
        use Unary::{Cos, Cosh, Sin, Sinh, Tan, Tanh};
        let script = self.exponent(exponent);
        if let Shape::Unary(op @ (Sin | Cos | Tan | Sinh | Cosh | Tanh), a) = base.shape()
            && matches!(exponent.shape(), Shape::Number(_))
        {
            return Layout::Function(op.name()).raised(script).of([self.tree(a)]);
        }
        match self.tree(base) {
            base @ (Layout::Number(_)
            | Layout::Variable(_)
            | Layout::Below(..)
            | Layout::Fenced(..)) => base,
            base => base.bracketed(),
        }
        .raised(script)
    }

    fn exponent(&mut self, tree: &Tree) -> Layout {
        let outer = std::mem::replace(&mut self.in_exponent, true);
        let layout = self.tree(tree);
        self.in_exponent = outer;
        layout
    }

    fn argument(&mut self, tree: &Tree) -> Layout {
        let memo = Some(self.memo).filter(|_| self.presets && !self.in_exponent);
        let set = || {
            let layout = self.tree(tree);
            Layout::Latex(latex::write(&layout).into(), layout.is_tall())
        };
        memo.and_then(|memo| memo.latex.long(tree, set)).unwrap_or_else(|| self.tree(tree))
    }

    fn function(&mut self, op: Unary, a: &Tree) -> Layout {
        let is_short = a.operators() <= SHORT_EXPONENT && !self.in_exponent;
        if op == Unary::Exp && is_short && self.model.lookup("e").is_none() {
            return Layout::Word("e".into()).raised(self.exponent(a));
        }
        let a = self.argument(a);
        let psi = || Layout::Variable("ψ".into());
        match op {
            Unary::Sqrt => return Layout::Root(a.into()),
            Unary::Abs => return Layout::Fenced(['|', '|'], a.into()),
            Unary::Floor => return Layout::Fenced(['⌊', '⌋'], a.into()),
            Unary::Gamma => Layout::Word("Γ".into()),
            Unary::Polygamma(0) => psi(),
            Unary::Polygamma(n) => psi().raised(Layout::Number(n.to_string()).bracketed()),
            Unary::Asin => Layout::Function("arcsin"),
            Unary::Acos => Layout::Function("arccos"),
            Unary::Atan => Layout::Function("arctan"),
            Unary::Sign => Layout::Function("sgn"),
            _ => Layout::Function(op.name()),
        }
        .of([a])
    }
}

fn has_fractions(tree: &Tree) -> bool {
    match tree.shape() {
        Shape::Number(_) | Shape::Symbol(_) => false,
        Shape::Sum(terms) => terms.iter().any(|term| has_fractions(&term.1)),
        Shape::Product(above, below) => !below.is_empty() || above.iter().any(has_fractions),
        Shape::Unary(_, a) | Shape::Binary(Binary::Pow, a, _) => has_fractions(a),
        Shape::Binary(_, a, b) => has_fractions(a) || has_fractions(b),
        Shape::Select(..) => true,
    }
}

fn number((digits, power): (String, Option<i64>)) -> Layout {
    let Some(power) = power else { return Layout::Number(digits) };
    let sign = (power < 0).then_some(Layout::Minus);
    let exponent = sign.into_iter().chain([Layout::Number(power.abs().to_string())]).collect();
    let scale = Layout::Number("10".into()).raised(Layout::Row(exponent));
    match &digits[..] {
        "1" => scale,
        _ => Layout::Row(vec![Layout::Number(digits), Layout::Operator('·'), scale]),
    }
}

/// Where `k1` and `k_1` are both declared, the second keeps its underscore.
fn symbol(model: &Definition, id: Id) -> Layout {
    let name = name(model, id);
    let (symbol, joined) = (Symbol::new(name), name.replace('_', ""));
    let is_taken =
        joined != name && model.lookup(&joined).is_some() && Symbol::new(&joined) == symbol;
    if is_taken { Symbol::verbatim(name) } else { symbol }.layout()
}
