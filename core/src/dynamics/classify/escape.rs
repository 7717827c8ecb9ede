//! How arithmetic lost an orbit: by overflow, at a hole in the map, or by underflow to zero.

use dmap_symbolic::{Binary, Node, Unary};

use super::super::Status;
use super::super::tolerance::FAR;
use crate::System;
use crate::kernel::Escape;

pub(super) fn status(system: &System, parameters: &[f64], escape: &Escape) -> Status {
    let far = escape.from.iter().any(|x| x.abs() > FAR);
    let infinite = escape.to.iter().any(|x| x.is_infinite());
    if escape.step > 0 && (far || infinite && overflows(system, parameters, &escape.from)) {
        Status::Diverged
    } else {
        Status::Undefined
    }
}

/// Whether one of the variables that are zero at `end` first became so by underflow, within `steps`
/// of `start`. The true orbit then never gets there.
pub(super) fn underflows(
    system: &System,
    parameters: &[f64],
    mut state: Vec<f64>,
    end: &[f64],
    steps: usize,
) -> bool {
    let (mut map, mut next) = (system.evaluator(parameters), state.clone());
    for _ in 0..steps {
        let mut vanishing = (0..end.len()).filter(|&i| end[i] == 0.0 && state[i] != 0.0).peekable();
        if vanishing.peek().is_none() {
            break;
        }
        map.step(&state, &mut next);
        if vanishing.any(|i| next[i] == 0.0) && vanishes(system, parameters, &state) {
            return true;
        }
        std::mem::swap(&mut state, &mut next);
    }
    false
}

/// Whether the step from `state` has a result too small to hold.
fn vanishes(system: &System, parameters: &[f64], state: &[f64]) -> bool {
    let slots = slots(system, parameters, state);
    let is_never_zero = |op: &Node| match op {
        Node::Unary(Unary::Exp, _) => true,
        Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, ..) | Node::Powi(..) => {
            op.operands().all(|a| slots[a.index()] != 0.0)
        }
        _ => false,
    };
    system.tape().ops().iter().zip(&slots).any(|(op, value)| *value == 0.0 && is_never_zero(op))
}

/// Whether the step from `state` has a result too large to hold, and no pole.
fn overflows(system: &System, parameters: &[f64], state: &[f64]) -> bool {
    let tape = system.tape();
    let slots = slots(system, parameters, state);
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

/// The result of every operation in the step from `state`.
fn slots(system: &System, parameters: &[f64], state: &[f64]) -> Vec<f64> {
    let tape = system.tape();
    let mut slots = vec![0.0; tape.ops().len()];
    tape.prepare(parameters, &mut slots);
    tape.run_all(state, &mut slots);
    slots
}
