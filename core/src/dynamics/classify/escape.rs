//! How arithmetic lost an orbit: by overflow, or at a hole in the map.

use dmap_symbolic::{Binary, Node, Unary};

use super::super::Status;
use super::super::tolerance::FAR;
use crate::System;
use crate::kernel::Escape;

impl super::Verdict {
    /// That on an orbit which left the finite numbers.
    pub fn lost(system: &System, parameters: &[f64], escape: &Escape) -> Self {
        Self { escape: Some(escape.step as usize), ..Self::new(status(system, parameters, escape)) }
    }
}

pub(super) fn status(system: &System, parameters: &[f64], escape: &Escape) -> Status {
    let far = escape.from.iter().any(|x| x.abs() > FAR);
    let infinite = escape.to.iter().any(|x| x.is_infinite());
    if escape.step > 0 && (far || infinite && overflows(system, parameters, &escape.from)) {
        Status::Diverged
    } else {
        Status::Undefined
    }
}

/// Whether the step from `state` has a result too large to hold, and no pole.
fn overflows(system: &System, parameters: &[f64], state: &[f64]) -> bool {
    let tape = system.tape();
    let mut slots = vec![0.0; tape.ops().len()];
    tape.prepare(parameters, &mut slots);
    tape.run_all(state, &mut slots);
    let is_pole = |op: &Node| match *op {
        Node::Binary(Binary::Div, _, a)
        | Node::Binary(Binary::Pow, a, _)
        | Node::Powi(a, _)
        | Node::Unary(Unary::Ln, a) => slots[a.index()] == 0.0,
        Node::Unary(Unary::Gamma | Unary::Polygamma(_), a) => slots[a.index()] <= 0.0,
        _ => false,
    };
    !tape.ops().iter().zip(&slots).any(|(op, value)| value.is_infinite() && is_pole(op))
}
