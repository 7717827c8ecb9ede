//! What is particular to a path of cycles: multipliers, and the halving of the period.

use std::cell::OnceCell;

use num_complex::Complex64;

use super::Sample;
use super::crossings::Test;
use super::tolerance::{REPEATED, SINGULAR_MULTIPLIER};
use crate::path::tolerance::{DEPARTURE, SAME_SINGULAR};
use crate::path::{Data, DefiningSystem, End, Follower, Tail};

/// The most that a multiplier may move in one step, on the Riemann sphere of radius 1.
const DRIFT: f64 = 0.2;

#[derive(Clone, Default)]
pub(crate) struct CycleData {
    pub multipliers: Vec<Complex64>,
    /// A curve's normal-form coefficient, once it has been asked for.
    pub coefficient: OnceCell<Option<f64>>,
}

impl Data for CycleData {
    type Test = Test;
    const CYCLIC: bool = true;
}

impl Sample {
    pub fn multipliers(&self) -> &[Complex64] {
        &self.data.multipliers
    }

    /// Whether no multiplier is clearly outside the unit circle.
    pub fn may_be_stable(&self) -> bool {
        self.multipliers().iter().all(|m| m.norm_sqr() < 1.0 + SINGULAR_MULTIPLIER)
    }

    /// Each point of the cycle less the one half a period later.
    pub fn split(&self) -> Vec<f64> {
        self.z.iter().zip(self.shifted(self.period() / 2)).map(|(x, later)| x - later).collect()
    }

    /// Whether the cycle is a shorter one repeated.
    pub fn repeats(&self) -> bool {
        let k = self.period();
        (1..k).any(|d| k.is_multiple_of(d) && self.distance(&self.shifted(d)) < REPEATED)
    }

    /// How far the multipliers move on the way to `other`, as a share of what one step allows.
    pub fn drift(&self, other: &Self) -> f64 {
        let (these, those) = (self.multipliers(), other.multipliers());
        farthest(these, those).max(farthest(those, these)) / DRIFT
    }

    /// Whether a `test` that has this `value` at this `end` of a path says nothing there. Where a
    /// cycle halves its period a multiplier is 1 and the normal form is singular.
    pub fn is_singular_end(&self, end: End, test: Test, value: impl FnOnce() -> f64) -> bool {
        // How far that multiplier is from 1 shows how well the end is located.
        let gaps = self.multipliers().iter().map(|m| (m - 1.0).l1_norm());
        let error = if end == End::PeriodHalving { gaps.fold(0.01, f64::min) } else { 0.0 };
        matches!(end, End::PeriodHalving | End::Resonance)
            && (matches!(test, Test::BranchPoint | Test::Coefficient)
                || value().abs() < SAME_SINGULAR + 2.0 * error)
    }
}

impl<S: DefiningSystem<Data = CycleData>> Follower<'_, S> {
    /// Where the two halves of the cycle coincide. Beyond it the same cycles come again.
    pub fn halving(&mut self, a: &Sample, b: &Sample) -> Tail<S> {
        let direction = a.period().is_multiple_of(2).then(|| a.split())?;
        let amplitude = |_: &S, at: &Sample| a.dot(&at.split(), &direction);
        if amplitude(&self.system, b) > 0.0 {
            return None;
        }
        let end = self.locate(a, b, &amplitude).unwrap_or_else(|miss| *miss.near);
        let split = end.split();
        let halved = a.dot(&split, &split).sqrt() < DEPARTURE * a.distance(&b.z);
        halved.then(|| (vec![end], End::PeriodHalving))
    }
}

/// The largest chordal distance from one of `these` to the nearest of `those`.
fn farthest(these: &[Complex64], those: &[Complex64]) -> f64 {
    let finite = |z: &Complex64| if z.norm_sqr() < 1e100 { *z } else { Complex64::from(1e50) };
    let nearest = |a: Complex64| {
        let squares = those.iter().map(finite).map(|b| (a - b).norm_sqr() / (1.0 + b.norm_sqr()));
        squares.fold(f64::INFINITY, f64::min) / (1.0 + a.norm_sqr())
    };
    2.0 * these.iter().map(finite).map(nearest).fold(0.0, f64::max).sqrt()
}
