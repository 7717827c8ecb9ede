//! Which variables are angles, and which of those live on a circle.

use dmap_symbolic::{Binary, Graph, Id, Node, Tape, Unary};

use super::StateSpace;
use crate::numeric::interval::{Precise, Precisely};

/// A side of this share of a turn is a whole one, up to the rounding of its ends.
const WHOLE_TURN: f64 = 1.0 - 1e-14;

/// A node that equals `argument` modulo the constant `modulus`.
pub(super) struct Remainder {
    pub argument: Id,
    pub modulus: Id,
    /// Whether it is −mod(−a, m) and not mod(a, m).
    mirrored: bool,
}

/// a − m·floor(a/m), which is how `mod` expands, or a + m·floor(−a/m), as the graph writes it
/// when it has moved a sign outwards.
pub(super) fn remainder(graph: &Graph, id: Id) -> Option<Remainder> {
    let Node::Binary(op @ (Binary::Add | Binary::Sub), argument, b) = graph.node(id) else {
        return None;
    };
    let is_floor = |id| matches!(graph.node(id), Node::Unary(Unary::Floor, _));
    let (modulus, floor) = match graph.node(b) {
        Node::Binary(Binary::Mul, m, floor) if is_floor(floor) => (m, floor),
        Node::Binary(Binary::Mul, floor, m) => (m, floor),
        _ => (Graph::ONE, b),
    };
    let Node::Unary(Unary::Floor, quotient) = graph.node(floor) else { return None };
    let (quotient, mirrored) = match graph.node(quotient) {
        Node::Unary(Unary::Neg, inner) => (inner, true),
        _ => (quotient, false),
    };
    let divides = match modulus {
        Graph::ONE => quotient == argument,
        _ => graph.node(quotient) == Node::Binary(Binary::Div, argument, modulus),
    };
    let is_constant = graph.value(modulus).is_some_and(|m| m != 0.0);
    (divides && is_constant && mirrored == (op == Binary::Add)).then_some(Remainder {
        argument,
        modulus,
        mirrored,
    })
}

/// An equation that ends in `mod` by a constant, perhaps shifted.
#[derive(Clone, Copy)]
pub(super) struct Angle {
    pub modulus: Id,
    /// Where its range begins, if that is a constant and is included.
    pub low: Option<f64>,
}

impl Angle {
    pub fn of(graph: &Graph, mut id: Id) -> Option<Self> {
        let (mut sign, mut shift) = (1.0, 0.0f64);
        let value = |id| graph.value(id).unwrap_or(f64::NAN);
        loop {
            if let Some(Remainder { modulus, mirrored, .. }) = remainder(graph, id) {
                let rises = value(modulus) > 0.0 && mirrored == (sign < 0.0);
                return Some(Self { modulus, low: (rises && shift.is_finite()).then_some(shift) });
            }
            (id, sign, shift) = match graph.node(id) {
                Node::Named(_, body) => (body, sign, shift),
                Node::Unary(Unary::Neg, a) => (a, -sign, shift),
                Node::Binary(Binary::Add, a, b) if !graph.varies(b) => {
                    (a, sign, shift + sign * value(b))
                }
                Node::Binary(Binary::Sub, a, b) if !graph.varies(b) => {
                    (a, sign, shift - sign * value(b))
                }
                Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) if !graph.varies(a) => {
                    (b, if op == Binary::Add { sign } else { -sign }, shift + sign * value(a))
                }
                _ => return None,
            };
        }
    }

    pub fn circle(self, graph: &Graph) -> Option<Circle> {
        let exact = Tape::new(graph, &[self.modulus]).eval_in(&mut Precisely, &[], &[])[0];
        Some(Circle { low: self.low?, length: graph.value(self.modulus)?, exact })
    }
}

/// The range of an angle across whose seam the map is as smooth as anywhere else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    /// The seam.
    pub low: f64,
    pub length: f64,
    /// The length as typed.
    pub exact: Precise,
}

impl Circle {
    /// The whole number of turns nearest to the difference `d`.
    pub fn turns(self, d: f64) -> f64 {
        (d / self.length).round()
    }

    /// The difference `d`, the short way round.
    pub fn reduced(self, d: f64) -> f64 {
        crate::numeric::reduced(d, self.length)
    }

    /// `x`, moved by whole turns to lie nearest `to`.
    pub fn nearest(self, x: f64, to: f64) -> f64 {
        crate::numeric::nearest(x, to, self.length)
    }

    /// `x` in the fundamental range, which includes its low end.
    pub fn wrap(self, x: f64) -> f64 {
        let wrapped = x - self.length * ((x - self.low) / self.length).floor();
        if wrapped < self.low || wrapped >= self.low + self.length { self.low } else { wrapped }
    }
}

impl StateSpace {
    /// The circle of variable `i`, if it is an angle whose seam is no jump.
    pub fn circle(&self, i: usize) -> Option<Circle> {
        self.circles[i]
    }

    pub fn has_circles(&self) -> bool {
        self.lift.is_some()
    }

    /// Puts a state, or a list of states, in the fundamental range of each circle.
    pub fn wrap(&self, states: &mut [f64]) {
        for (x, circle) in states.iter_mut().zip(self.circles.iter().cycle()) {
            *x = circle.map_or(*x, |circle| circle.wrap(*x));
        }
    }

    /// `bounds`, with the fundamental range for each side that covers its circle. A shorter side is
    /// an arc, which may lie across the seam.
    pub fn domain(&self, bounds: &[(f64, f64)]) -> Vec<(f64, f64)> {
        let side = |(&(low, high), circle): (&(f64, f64), &Option<Circle>)| match circle {
            Some(circle) if high - low >= WHOLE_TURN * circle.length => {
                (circle.low, circle.low + circle.length)
            }
            _ => (low, high),
        };
        bounds.iter().zip(&self.circles).map(side).collect()
    }
}
