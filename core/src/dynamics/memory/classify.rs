//! The fate of an orbit with memory.
//!
//! Such an orbit never repeats: its distance from a limit falls like n^−ν, and so do tangent
//! vectors. It is therefore compared with itself at half its age. It is fixed or periodic if the
//! equations of that limit have a solution, and the orbit approaches it at about the right rate.

use super::super::classify::Verdict;
use super::super::tolerance::FAR;
use super::super::{States, Status};
use crate::memory::tolerance::{
    APPROACHING, ARRIVED, DISTINCT, LEVEL, NEAR, NEARLY_PERIODIC, SETTLING, SPREADING,
    STEADY_EXTENT, STRETCHING,
};
use crate::memory::{Region, is_repelling, limit_cycle};
use crate::model::backend::Evaluator;
use crate::numeric::linear::{self, maximum_norm};
use crate::numeric::tolerance::UNIT_CIRCLE;

/// The states kept half way and at the end: twice the longest period that is found.
pub(super) const WINDOW: usize = 128;
/// The most unknowns in the equations of a limit, and the most periods for which they are solved.
const UNKNOWNS: usize = 256;
const ATTEMPTS: usize = 4;

/// What is known of an orbit that stayed finite.
pub(super) struct Evidence<'a> {
    pub start: &'a [f64],
    pub orders: &'a [f64],
    /// The states up to half way, and as many up to the end.
    pub early: &'a States,
    pub late: &'a States,
    /// The steps of the run, and those between the two windows.
    pub length: usize,
    pub lag: usize,
    /// The growth of the first tangent vector in the last two quarters.
    pub growth: [f64; 2],
}

impl Evidence<'_> {
    /// With the limit of a fixed or periodic orbit, whose last point is nearest the last state.
    pub fn verdict(&self, map: &mut Evaluator) -> (Verdict, Option<Vec<f64>>) {
        let n = self.start.len();
        let [early, late] = [self.early, self.late].map(|states| ranges(states, n));
        let reach = |(low, high): (f64, f64)| low.abs().max(high.abs());
        let flies = |&i: &usize| {
            reach(late[i]) > FAR * self.start[i].abs().max(1.0)
                && reach(late[i]) > SPREADING * reach(early[i])
        };
        if let Some(i) = (0..n).find(flies) {
            let diverged = Verdict::new(Status::Diverged);
            return (Verdict { drifting: Some(i), escape: Some(self.length), ..diverged }, None);
        }
        let size = |i: usize| reach(late[i]).max(self.start[i].abs()).max(f64::MIN_POSITIVE);
        let sizes: Vec<f64> = (0..n).map(size).collect();
        let gaps: Vec<f64> = (1..=self.late.len() / 2).map(|p| gap(self.late, p, &sizes)).collect();

        let settles = |&(p, late): &(usize, f64)| {
            late <= ARRIVED || late <= NEAR && late <= SETTLING * gap(self.early, p, &sizes)
        };
        let periods = (1..=UNKNOWNS / n).zip(gaps.iter().copied()).filter(settles).take(ATTEMPTS);
        for (period, gap) in periods {
            if let Some((limit, unstable)) = self.limit(map, period, gap, &sizes) {
                return (Verdict::cycle(period, unstable), Some(limit));
            }
        }

        // The rest is judged by the variable that moves most.
        let extent = |ranges: &[(f64, f64)], i: usize| (ranges[i].1 - ranges[i].0) / sizes[i];
        let i = (0..n).max_by(|&a, &b| extent(&late, a).total_cmp(&extent(&late, b))).unwrap_or(0);
        let (width, moved) =
            (extent(&late, i), maximum_norm([late[i].0 - early[i].0, late[i].1 - early[i].1]));
        let is_aperiodic = gaps.iter().all(|&gap| gap > NEARLY_PERIODIC * width);
        let is_level = self.growth[0].abs().max((self.growth[0] + self.growth[1]).abs()) < LEVEL;
        let status = if self.late.len() < WINDOW / 4 || !is_aperiodic {
            Status::Undecided
        } else if self.stretches() && width < SPREADING * extent(&early, i) {
            Status::Chaotic
        } else if is_level && self.late.len() == WINDOW && moved < STEADY_EXTENT * width * sizes[i]
        {
            Status::Quasiperiodic
        } else {
            Status::Undecided
        };
        (Verdict::new(status), None)
    }

    fn stretches(&self) -> bool {
        let total = self.growth[0] + self.growth[1];
        total > STRETCHING && total.is_finite() && self.growth.iter().all(|&growth| growth > 0.0)
    }

    /// The limit of this least `period` that the orbit approaches, and whether it repels.
    fn limit(
        &self,
        map: &mut Evaluator,
        period: usize,
        gap: f64,
        sizes: &[f64],
    ) -> Option<(Vec<f64>, bool)> {
        let (n, window) = (sizes.len(), self.late.len());
        let last = |states: &States| -> Vec<f64> {
            states.iter().skip(window - period).flatten().copied().collect()
        };
        let (early, late) = (last(self.early), last(self.late));
        // An orbit that has never moved may rest where the map has no derivative.
        let is_at_rest = period == 1 && gap == 0.0 && late == self.start;
        let limit = match is_at_rest {
            true => late.clone(),
            false => limit_cycle(map, self.orders, sizes, late.clone())?,
        };
        let distance = |states: &[f64], shift: usize| {
            let shifted = limit.iter().cycle().skip(shift % period * n);
            let pairs = states.iter().zip(shifted).zip(sizes.iter().cycle());
            maximum_norm(pairs.map(|((x, y), size)| (x - y) / size))
        };
        if (1..period)
            .any(|shift| period.is_multiple_of(shift) && distance(&limit, shift) < DISTINCT)
        {
            return None;
        }
        let repels = self.stretches()
            || match Region::common(self.orders).filter(|_| period == 1) {
                Some(region) => is_unstable(region, map, &limit),
                None => is_repelling(map, self.orders, sizes, &limit),
            };
        let (before, now) = (distance(&early, period - self.lag % period), distance(&late, 0));
        let slowest = self.orders.iter().copied().fold(1.0, f64::min);
        let approaches = now <= before * 0.5f64.powf(APPROACHING * slowest);
        (now <= ARRIVED || approaches && !repels).then_some((limit, repels))
    }
}

/// Whether the fixed point `state` is outside the `region`.
fn is_unstable(region: Region, map: &mut Evaluator, state: &[f64]) -> bool {
    let n = state.len();
    let (mut image, mut jacobian) = (vec![0.0; n], vec![0.0; n * n]);
    map.linearize(state, &mut image, &mut jacobian);
    let is_finite = jacobian.iter().all(|x| x.is_finite());
    let multipliers = is_finite.then(|| linear::multipliers(n, &jacobian)).flatten();
    let mut moving = multipliers.into_iter().flatten().filter(|m| (m - 1.0).norm() > UNIT_CIRCLE);
    moving.any(|multiplier| region.margin(multiplier) > UNIT_CIRCLE)
}

/// The least and the greatest value of each variable.
fn ranges(states: &States, n: usize) -> Vec<(f64, f64)> {
    let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
    let range = |i| states.iter().map(|state| state[i]).fold((f64::MAX, f64::MIN), widen);
    (0..n).map(range).collect()
}

/// The most by which `states` fail to repeat after `period` steps.
fn gap(states: &States, period: usize, sizes: &[f64]) -> f64 {
    let of_variable = |(i, size): (usize, &f64)| {
        let pairs = states.iter().zip(states.iter().skip(period));
        maximum_norm(pairs.map(|(before, after)| after[i] - before[i])) / size
    };
    maximum_norm(sizes.iter().enumerate().map(of_variable))
}
