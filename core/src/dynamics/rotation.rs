//! The rotation number on an invariant curve, from the order in which the orbit fills it.
//!
//! If the nearest returns to a state on its two sides come after q₁ and q₂ steps, the orbit has gone
//! round p₁ and p₂ times, where p₁/q₁ and p₂/q₂ are neighbouring fractions (p₂q₁ − p₁q₂ = 1) with
//! the rotation number between them. The sizes of the two misses place it there. No centre or angle
//! is needed, so the curve may have any shape, in any dimension.

use super::tolerance::{EXTENT_AT_ZERO, LEAST_EXTENT, ROTATION_AGREEMENT};
use crate::model::backend::Evaluator;
use crate::model::space::StateSpace;
use crate::numeric::gcd;

/// The least cosine of the angle between the two returns.
const IN_LINE: f64 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rotation {
    /// The number of curves that the orbit visits in turn.
    pub curves: usize,
    /// Turns round one of them between visits.
    pub number: f64,
}

/// The orbit from one state, as offsets from it.
struct Returns<'a, 'b> {
    map: &'a mut Evaluator<'b>,
    space: &'a StateSpace,
    start: &'a [f64],
    steps: usize,
}

/// A close return.
struct Return {
    step: usize,
    offset: Vec<f64>,
    length: f64,
}

/// The rotation of the curve through `state`, judged from `steps` steps and from four times as
/// many, unless two estimates differ.
pub(super) fn rotation(
    map: &mut Evaluator,
    space: &StateSpace,
    state: &[f64],
    steps: usize,
) -> Option<Rotation> {
    let mut returns = Returns { map, space, start: state, steps };
    let later = returns.visit(|_, _| ());
    let first = returns.rotation()?;
    let second = Returns { start: &later, steps: 4 * steps, ..returns }.rotation()?;
    (first.curves == second.curves && (first.number - second.number).abs() <= ROTATION_AGREEMENT)
        .then_some(second)
}

impl Returns<'_, '_> {
    fn rotation(&mut self) -> Option<Rotation> {
        let mut extent: Vec<f64> =
            self.start.iter().map(|x| LEAST_EXTENT * x.abs() + EXTENT_AT_ZERO).collect();
        self.visit(|_, offset| {
            extent.iter_mut().zip(offset).for_each(|(e, x)| *e = e.max(x.abs()))
        });
        let one = self.nearest(&extent, |_| true)?;
        let behind =
            |offset: &[f64]| offset.iter().zip(&one.offset).map(|(a, b)| a * b).sum::<f64>() < 0.0;
        let other = self.nearest(&extent, behind)?;

        // On a torus they would not be in line.
        let inner: f64 = one.offset.iter().zip(&other.offset).map(|(a, b)| a * b).sum();
        if inner > -IN_LINE * one.length * other.length {
            return None;
        }

        // An angle says which way is forward; otherwise either does, and the smaller number is given.
        let angle = (0..self.start.len()).find(|&i| self.space.modulus(i).is_some());
        let (ahead, back) = match angle {
            Some(i) if one.offset[i] < 0.0 => (other, one),
            _ => (one, other),
        };
        let curves = gcd(ahead.step, back.step);
        let (q1, q2) = (ahead.step / curves, back.step / curves);
        let p1 = (0..q1).find(|p1| (p1 * q2 + 1) % q1 == 0)?;
        let p2 = (p1 * q2 + 1) / q1;
        // The misses are in the ratio of q₁ρ − p₁ to p₂ − q₂ρ.
        let blend = |a: usize, b: usize| a as f64 * back.length + b as f64 * ahead.length;
        let rho = blend(p1, p2) / blend(q1, q2);
        Some(Rotation { curves, number: if angle.is_some() { rho } else { rho.min(1.0 - rho) } })
    }

    /// The closest return, in units of `extent`, among those that `allowed` accepts.
    fn nearest(&mut self, extent: &[f64], allowed: impl Fn(&[f64]) -> bool) -> Option<Return> {
        let mut best: Option<Return> = None;
        self.visit(|step, offset| {
            offset.iter_mut().zip(extent).for_each(|(x, unit)| *x /= unit);
            let length = offset.iter().map(|x| x * x).sum::<f64>().sqrt();
            if best.as_ref().is_none_or(|best| length < best.length) && allowed(offset) {
                best = Some(Return { step, offset: offset.to_vec(), length });
            }
        });
        best
    }

    /// Shows `see` each step and its offset from the start, and gives the last state.
    fn visit(&mut self, mut see: impl FnMut(usize, &mut [f64])) -> Vec<f64> {
        let (mut state, mut spare) = (self.start.to_vec(), self.start.to_vec());
        for step in 1..=self.steps {
            self.map.step(&state, &mut spare);
            std::mem::swap(&mut state, &mut spare);
            for (i, offset) in spare.iter_mut().enumerate() {
                *offset = self.space.difference(i, self.start[i], state[i]);
            }
            see(step, &mut spare);
        }
        state
    }
}
