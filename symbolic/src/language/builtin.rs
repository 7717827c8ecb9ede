//! The functions and operators that every model has.

use super::ast::Infix;
use crate::number::exact_decimal;
use crate::{Binary, Graph, Id, Node, Unary, names};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Unary(Unary),
    Binary(Binary),
    Mod,
    Atan2,
    Heaviside,
    Log10,
    Ceiling,
    Not,
    If,
    Polygamma,
}

/// The function whose value is each of its arguments in turn.
pub(super) const SEASONS: &str = "seasons";

/// The highest order that `polygamma(n, x)` takes; the series behind it is tuned no further.
const POLYGAMMA_ORDER: u8 = 30;

pub(super) fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
    Unary::NAMED.into_iter().map(|op| (op.name(), Builtin::Unary(op))).chain([
        ("log", Builtin::Unary(Unary::Ln)),
        ("gamma", Builtin::Unary(Unary::Gamma)),
        ("min", Builtin::Binary(Binary::Min)),
        ("max", Builtin::Binary(Binary::Max)),
        ("mod", Builtin::Mod),
        ("atan2", Builtin::Atan2),
        ("heav", Builtin::Heaviside),
        ("log10", Builtin::Log10),
        ("ceil", Builtin::Ceiling),
        ("not", Builtin::Not),
        ("if", Builtin::If),
        ("polygamma", Builtin::Polygamma),
    ])
}

pub(super) fn find(name: &str) -> Option<Builtin> {
    let name = names::spelled(name);
    all().find(|(known, _)| *known == name).map(|(_, builtin)| builtin)
}

pub(super) fn is_function(name: &str) -> bool {
    find(name).is_some()
}

impl Builtin {
    pub fn arity(self) -> usize {
        match self {
            Self::Unary(_) | Self::Heaviside | Self::Log10 | Self::Ceiling | Self::Not => 1,
            Self::Binary(_) | Self::Mod | Self::Atan2 | Self::Polygamma => 2,
            Self::If => 3,
        }
    }

    /// The call on [`Builtin::arity`] arguments.
    pub fn call(self, graph: &mut Graph, x: &[Id]) -> Result<Id, String> {
        Ok(match self {
            Self::Unary(op) => graph.unary(op, x[0]),
            Self::Binary(op) => graph.binary(op, x[0], x[1]),
            Self::Mod => {
                let quotient = graph.insert_with_holes(Node::Binary(Binary::Div, x[0], x[1]));
                let whole = graph.unary(Unary::Floor, quotient);
                let multiple = graph.mul(x[1], whole);
                graph.sub(x[0], multiple)
            }
            Self::Atan2 => atan2(graph, x[0], x[1]),
            Self::Heaviside => graph.binary(Binary::LessEqual, Graph::ZERO, x[0]),
            Self::Log10 => {
                let ten = graph.integer(10);
                let (ln, ln_ten) = (graph.unary(Unary::Ln, x[0]), graph.unary(Unary::Ln, ten));
                graph.div(ln, ln_ten)
            }
            Self::Ceiling => {
                let mirrored = graph.neg(x[0]);
                let floor = graph.unary(Unary::Floor, mirrored);
                graph.neg(floor)
            }
            Self::Not => graph.binary(Binary::Equal, x[0], Graph::ZERO),
            Self::If => {
                let condition = truth(graph, x[0]);
                graph.insert_with_holes(Node::Select(condition, x[1], x[2]))
            }
            Self::Polygamma => {
                let order = (0..=POLYGAMMA_ORDER).find(|&n| graph.value(x[0]) == Some(n.into()));
                let fault = || format!("the order must be a whole number up to {POLYGAMMA_ORDER}");
                graph.unary(Unary::Polygamma(order.ok_or_else(fault)?), x[1])
            }
        })
    }
}

/// The angle of (x, y). Unlike atan(y/x), the half-angle formula 2 atan(y/(r + x)) has no seam on
/// the axes. It cancels within a degree of the cut and underflows near the origin, and only there
/// do the quadrants count.
fn atan2(graph: &mut Graph, y: Id, x: Id) -> Id {
    let [two, near_one, tiny] = ["2", "0.9999", "1e-150"]
        .map(|text| graph.constant(exact_decimal(text).unwrap_or_default()));
    let (xx, yy) = (graph.powi(x, 2), graph.powi(y, 2));
    let square = graph.add(xx, yy);
    let r = graph.unary(Unary::Sqrt, square);
    let sum = graph.add(r, x);
    let tangent = graph.div(y, sum);
    let half = graph.unary(Unary::Atan, tangent);
    let angle = graph.mul(two, half);
    let edge = graph.mul(near_one, r);
    let margin = graph.add(edge, x);
    let is_clear = graph.binary(Binary::Less, tiny, margin);

    let [x, y] = [x, y].map(|value| graph.select(is_clear, Graph::ONE, value));
    let [left, below] = [x, y].map(|value| graph.binary(Binary::Less, value, Graph::ZERO));
    let (pi, slope) = (graph.insert(Node::Pi), graph.div(y, x));
    let (minus_pi, principal) = (graph.neg(pi), graph.unary(Unary::Atan, slope));
    let turn = graph.select(below, minus_pi, pi);
    let turn = graph.select(left, turn, Graph::ZERO);
    let off_axis = graph.add(principal, turn);
    let (sign, right_angle) = (graph.unary(Unary::Sign, y), graph.div(pi, two));
    let (on_axis, is_upright) =
        (graph.mul(sign, right_angle), graph.binary(Binary::Equal, x, Graph::ZERO));
    let by_quadrant = graph.select(is_upright, on_axis, off_axis);
    graph.select(is_clear, angle, by_quadrant)
}

pub(super) fn infix(graph: &mut Graph, op: Infix, a: Id, b: Id) -> Id {
    match op {
        Infix::Add => graph.add(a, b),
        Infix::Sub => graph.sub(a, b),
        // A typed zero does not hide an overflow.
        Infix::Mul if [a, b].contains(&Graph::ZERO) && (graph.varies(a) || graph.varies(b)) => {
            graph.intern(Node::Binary(Binary::Mul, a, b))
        }
        Infix::Mul => graph.insert_with_holes(Node::Binary(Binary::Mul, a, b)),
        Infix::Div => graph.insert_with_holes(Node::Binary(Binary::Div, a, b)),
        Infix::Pow => graph.insert_with_holes(Node::Binary(Binary::Pow, a, b)),
        Infix::Less => graph.binary(Binary::Less, a, b),
        Infix::LessEqual => graph.binary(Binary::LessEqual, a, b),
        Infix::Greater => graph.binary(Binary::Less, b, a),
        Infix::GreaterEqual => graph.binary(Binary::LessEqual, b, a),
        Infix::Equal => graph.binary(Binary::Equal, a, b),
        Infix::NotEqual => {
            let equal = graph.binary(Binary::Equal, a, b);
            graph.select(equal, Graph::ZERO, Graph::ONE)
        }
        Infix::And | Infix::Or => {
            let (a, b) = (truth(graph, a), truth(graph, b));
            let (then, otherwise) =
                if op == Infix::And { (b, Graph::ZERO) } else { (Graph::ONE, b) };
            graph.insert_with_holes(Node::Select(a, then, otherwise))
        }
    }
}

/// 1 where `a` is not zero, and 0 where it is.
fn truth(graph: &mut Graph, a: Id) -> Id {
    match graph.node(a) {
        Node::Binary(Binary::Less | Binary::LessEqual | Binary::Equal, ..) => a,
        _ => infix(graph, Infix::NotEqual, a, Graph::ZERO),
    }
}
