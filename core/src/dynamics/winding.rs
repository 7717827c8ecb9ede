//! The rotation number of an angle: its mean advance in a step, in turns.
//!
//! On a cycle that is a fraction. Otherwise it is a Birkhoff average with weights that vanish
//! smoothly at both ends, which on a smooth curve converges faster than any power of its length.

use super::Status;
use super::classify::Verdict;
use super::tolerance::{ROTATION_AGREEMENT, WHOLE_TURNS};
use crate::System;
use crate::model::backend::Evaluator;

/// The length of the first average, unless the run was shorter.
const FIRST_LENGTH: usize = 1024;
/// Averages of these multiples of it are taken in turn, until two agree.
const LENGTHS: [usize; 4] = [1, 4, 16, 64];

/// How the advance of an angle in one step is told from that advance plus whole turns.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    /// By the lift: its equation without `mod`.
    Lift,
    /// By continuity along the orbit. The lift is no guide if a turn of another angle changes it,
    /// as in the standard map on a torus.
    Nearest,
    /// It goes forward by less than a turn. This is for a map that jumps at the seam.
    Forward,
}

struct Winding<'a> {
    system: &'a System,
    map: Evaluator<'a>,
    /// Those of the lifted map.
    slots: Vec<f64>,
}

/// The rotation number, in 0..=1, of an orbit that has reached `state` in a `run` of so many steps.
/// It is that of the first angle whose number is not whole, or else of the first angle.
pub(super) fn winding(
    system: &System,
    parameters: &[f64],
    verdict: Verdict,
    state: &[f64],
    run: usize,
) -> Option<f64> {
    let typed = 0..system.definition().typed();
    let mut angles = typed.filter_map(|i| Some((i, system.space().modulus(i)?))).peekable();
    let is_regular = match verdict.status {
        Status::Fixed | Status::Periodic | Status::Quasiperiodic => true,
        Status::Undecided => {
            !verdict.unstable && !verdict.may_be_chaotic && verdict.drifting.is_none()
        }
        _ => false,
    };
    angles.peek().filter(|_| is_regular)?;
    let mut slots = vec![0.0; system.lifted_tape().ops().len()];
    system.lifted_tape().prepare(parameters, &mut slots);
    let mut winding = Winding { system, map: system.evaluator(parameters), slots };
    let mut first = None;
    for (i, length) in angles {
        let Some(branch) = winding.branch(i, length, state) else { continue };
        let mut mean = {
            let (winding, mut state) = (&mut winding, state.to_vec());
            move |steps, weight: fn(f64) -> f64| {
                winding.mean(i, length, branch, &mut state, steps, weight)
            }
        };
        let number = match verdict.period {
            Some(period) => (mean(period, |_| 1.0) * period as f64).round() / period as f64,
            None => {
                let (mut before, mut lengths) = (f64::NAN, LENGTHS.into_iter());
                loop {
                    let steps = lengths.next()? * FIRST_LENGTH.min(run);
                    let now = mean(steps, |t| (-1.0 / (t * (1.0 - t))).exp());
                    if (now - std::mem::replace(&mut before, now)).abs() <= ROTATION_AGREEMENT {
                        break now;
                    }
                }
            }
        };
        if (number - number.round()).abs() > ROTATION_AGREEMENT {
            return Some(number.rem_euclid(1.0));
        }
        // The top step of a staircase is 1, not 0.
        let is_one = branch == Branch::Lift && number.round() == 1.0;
        first = first.or(number.is_finite().then_some(f64::from(is_one)));
    }
    first
}

impl Winding<'_> {
    /// `None` for an angle that a turn of its own does not advance by one turn, as in mod(2x, 1).
    fn branch(&mut self, i: usize, length: f64, state: &[f64]) -> Option<Branch> {
        let space = self.system.space();
        if space.circle(i).is_none() {
            return Some(Branch::Forward);
        }
        let here = self.lifted(i, state);
        let mut degree = |j: usize, expected: f64| {
            let mut turned = state.to_vec();
            turned[j] += space.circle(j).map_or(0.0, |circle| circle.length);
            ((self.lifted(i, &turned) - here) / length - expected).abs() <= WHOLE_TURNS
        };
        if (0..state.len()).filter(|&j| j != i && space.circle(j).is_some()).all(|j| degree(j, 0.0))
        {
            degree(i, 1.0).then_some(Branch::Lift)
        } else {
            Some(Branch::Nearest)
        }
    }

    fn lifted(&mut self, i: usize, state: &[f64]) -> f64 {
        let tape = self.system.lifted_tape();
        tape.run_all(state, &mut self.slots);
        self.slots[tape.outputs()[i].index()]
    }

    /// The mean advance of angle `i` over `steps` steps from `state`, which moves on. `weight` is a
    /// function on 0..1.
    fn mean(
        &mut self,
        i: usize,
        length: f64,
        branch: Branch,
        state: &mut Vec<f64>,
        steps: usize,
        weight: fn(f64) -> f64,
    ) -> f64 {
        let (mut next, mut first, mut sum, mut total) = (state.clone(), None, 0.0, 0.0);
        for step in 0..steps {
            self.map.step(state, &mut next);
            let turns = (next[i] - state[i]) / length;
            let turns = match branch {
                Branch::Lift => (self.lifted(i, state) - state[i]) / length,
                Branch::Nearest => turns - (turns - *first.get_or_insert(turns)).round(),
                Branch::Forward => turns.rem_euclid(1.0),
            };
            let weight = weight((step as f64 + 0.5) / steps as f64);
            (sum, total) = (sum + weight * turns, total + weight);
            std::mem::swap(state, &mut next);
        }
        sum / total
    }
}
