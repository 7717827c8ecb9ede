//! The printers. Text is the model language; LaTeX and MathML are two spellings of one layout.

mod latex;
mod layout;
mod lines;
mod mathml;
mod memo;
mod symbol;
mod text;

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Pow;

pub(super) use self::memo::Memo;
pub use self::symbol::Symbol;
use super::tree::{Shape, Tree, decimal_places};
use crate::{Binary, Definition, Id, Node};

/// An expression in the names of a model, ready to print.
#[derive(Clone, Debug)]
pub struct Formula<'a> {
    pub(super) model: &'a Definition,
    pub(super) tree: Tree,
    pub(super) memo: Rc<Memo>,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Comparison,
    Sum,
    Product,
    Power,
    Whole,
}

impl Formula<'_> {
    /// In the model language.
    pub fn text(&self) -> String {
        text::write(self, &self.tree)
    }

    /// LaTeX for math mode, with amsmath.
    pub fn latex(&self) -> String {
        latex::write(&layout::for_latex(self))
    }

    /// The same, in lines that fit an article's text width beside a short left-hand side.
    pub fn latex_lines(&self) -> Vec<String> {
        lines::broken(layout::of(self)).iter().map(latex::write).collect()
    }

    /// One MathML element, to go inside `<math>`.
    pub fn mathml(&self) -> String {
        mathml::write(&layout::of(self))
    }
}

impl Binding {
    fn of(tree: &Tree) -> Self {
        match tree.shape() {
            Shape::Binary(Binary::Less | Binary::LessEqual | Binary::Equal, ..) => Self::Comparison,
            Shape::Sum(_) => Self::Sum,
            Shape::Product(..) => Self::Product,
            Shape::Binary(Binary::Pow, ..) => Self::Power,
            _ => Self::Whole,
        }
    }
}

/// The name of a [`Shape::Symbol`].
fn name(model: &Definition, id: Id) -> &str {
    match model.graph.node(id) {
        Node::State(index) => &model.states[index as usize].name,
        Node::Parameter(index) => &model.parameters[index as usize].name,
        Node::Named(index, _) => &model.lets[index as usize].name,
        _ => "pi",
    }
}

/// The digits of a [`Shape::Number`], and a power of ten if that saves a long run of zeros.
fn digits(value: &BigRational) -> (String, Option<i64>) {
    const ZEROS: i64 = 6;
    let places = decimal_places(value).unwrap_or(0) as usize;
    let scaled = (value.numer() * Pow::pow(BigInt::from(10), places) / value.denom()).to_string();
    let (significant, point) = (scaled.trim_end_matches('0'), scaled.len() as i64 - places as i64);
    let with_point = |(whole, rest): (&str, &str)| match rest {
        "" => whole.to_owned(),
        _ => format!("{whole}.{rest}"),
    };
    if point - significant.len() as i64 >= ZEROS || 1 - point >= ZEROS {
        return (with_point(significant.split_at(1)), Some(point - 1));
    }
    let padded = format!("{scaled:0>width$}", width = places + 1);
    (with_point(padded.split_at(padded.len() - places)), None)
}
