//! Telling a value from what rounding leaves of a sum that cancels, as ζ₁₀ does at a fixed point.

use dmap_symbolic::{Binary, Id, Node, Tape, Unary};

use super::tolerance::{CANCELLED, STATE_ERROR};
use crate::numeric::interval::{Interval, enclose};

/// An output of a tape at a point.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub value: f64,
    /// What it can be within the error of the state.
    pub range: Interval,
    /// The sum of the sizes of its terms.
    terms: f64,
}

impl Estimate {
    /// `ranges` are those of the `parameters`.
    pub fn all(tape: &Tape, state: &[f64], parameters: &[f64], ranges: &[Interval]) -> Vec<Self> {
        let mut slots = vec![0.0; tape.ops().len()];
        tape.prepare(parameters, &mut slots);
        tape.run_all(state, &mut slots);
        let mut terms: Vec<f64> = Vec::with_capacity(slots.len());
        for (op, value) in tape.ops().iter().zip(&slots) {
            // Only a factor that has cancelled counts by its terms, or their size would compound.
            let factor = |a: Id| match (slots[a.index()].abs(), terms[a.index()]) {
                (size, terms) if size <= CANCELLED * terms => terms,
                (size, _) => size,
            };
            terms.push(match *op {
                Node::Unary(Unary::Neg, a) => terms[a.index()],
                Node::Binary(Binary::Add | Binary::Sub, a, b) => {
                    terms[a.index()] + terms[b.index()]
                }
                Node::Binary(Binary::Mul, a, b) => factor(a) * factor(b),
                Node::Binary(Binary::Div, a, b) => factor(a) / slots[b.index()].abs(),
                Node::Powi(a, n) if n > 0 => factor(a).powi(n),
                Node::Unary(Unary::Ln | Unary::Sin | Unary::Cos, _) => value.abs().max(1.0),
                _ => value.abs(),
            });
        }
        let blurred = |&x: &f64| Interval::point(x).widened(STATE_ERROR * x.abs());
        let enclosed = enclose(tape, &Vec::from_iter(state.iter().map(blurred)), ranges);
        let outputs = tape.outputs().iter().map(|slot| slot.index()).zip(enclosed);
        let estimate = |(at, range): (usize, Option<Interval>)| Self {
            value: slots[at],
            range: range.unwrap_or(Interval::ENTIRE),
            terms: terms[at],
        };
        outputs.map(estimate).collect()
    }

    /// Whether the terms cancel, and so closely that the exact value may be zero.
    pub fn is_rounding(self) -> bool {
        self.range.is_bounded()
            && self.range.contains(0.0)
            && self.value.abs() <= CANCELLED * self.terms
    }
}
