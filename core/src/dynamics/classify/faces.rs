//! Orbits that end on a face, where some populations are zero. That is extinction if the face draws
//! nearby orbits in, or if the map puts the orbit exactly on it. Otherwise only underflow or
//! rounding holds the orbit there, and the true one comes back.

use super::super::segment::Segment;
use super::super::tolerance::{BEYOND_RANGE, UNDERFLOW};
use super::verdict::{Stranded, Verdict};
use super::{Classifier, History};
use crate::kernel::Block;
use crate::numeric::interval::{Evaluation, Interval, points};
use crate::numeric::linear::multipliers;
use crate::numeric::tolerance::UNIT_CIRCLE;

/// The least number of steps over which an aperiodic orbit is followed on its face.
const STEPS: usize = 512;
/// The steps between two looks at the tangent vector.
const STRIDE: usize = 32;

/// An orbit on a face.
struct OnFace {
    lane: usize,
    /// The variables that are zero,
    zero: Vec<bool>,
    /// and those of them that were not always.
    lost: Vec<bool>,
    /// The logarithm of the growth of a small population across the face, and the steps it took.
    growth: f64,
    steps: usize,
}

impl Classifier<'_> {
    /// Replaces the verdict on each orbit that only the arithmetic holds on a face.
    pub(super) fn check_faces(
        &mut self,
        block: &mut Block,
        history: &History,
        parameters: &[Vec<f64>],
    ) {
        let (mut cycles, mut others) = (Vec::new(), Vec::new());
        for (lane, values) in parameters.iter().enumerate() {
            let Some(mut orbit) = self.on_face(history, lane) else { continue };
            self.map.set_parameters(values);
            if self.measure_on_cycle(&mut orbit).is_some() { &mut cycles } else { &mut others }
                .push(orbit);
        }
        if !others.is_empty() {
            self.measure_along_orbits(block, history, parameters, &mut others);
        }
        for OnFace { lane, lost, growth, steps, .. } in cycles.into_iter().chain(others) {
            if let Some(variable) = lost.iter().position(|&lost| lost)
                && growth > UNIT_CIRCLE
                && !self.arrives_exactly(history, lane, &parameters[lane], &lost)
            {
                let exponent = growth / steps as f64;
                self.watches[lane].verdict = Verdict::stranded(Stranded { variable, exponent });
            }
        }
    }

    fn on_face(&mut self, history: &History, lane: usize) -> Option<OnFace> {
        let (space, clock, watch) =
            (self.system.space(), self.system.clock(), &mut self.watches[lane]);
        let is_zero = |i: usize| {
            history.after(8)[i][lane].abs() < UNDERFLOW
                && space.modulus(i).is_none()
                && Some(i) != clock
        };
        let is_lost = |i: usize| is_zero(i) && history.sizes()[i][lane] > 0.0;
        let all = 0..watch.limit.len();
        if watch.verdict.status.has_escaped() || !all.clone().any(is_lost) {
            return None;
        }
        all.clone().filter(|&i| is_zero(i)).for_each(|i| watch.limit[i] = 0.0);
        let (zero, lost) = (all.clone().map(is_zero).collect(), all.map(is_lost).collect());
        Some(OnFace { lane, zero, lost, growth: 0.0, steps: 0 })
    }

    /// The largest multiplier across the face, among the lost variables and those that they feed.
    fn measure_on_cycle(&mut self, orbit: &mut OnFace) -> Option<()> {
        let (watch, n) = (&self.watches[orbit.lane], orbit.zero.len());
        let period = watch.verdict.period.filter(|_| !self.system.is_forced());
        let period = period.filter(|&period| Segment::fits(period, n))?;
        let segment = Segment::new(&mut self.map, &watch.limit, period);
        let jacobians = segment.jacobians(&mut self.map, period)?;
        segment.states.iter().for_each(|state| orbit.keep_zeros_of(state.iter().copied()));
        let mut across: Vec<usize> = (0..n).filter(|&i| orbit.lost[i]).collect();
        let feeds = |j: usize, i: usize| jacobians.chunks_exact(n * n).any(|m| m[i + j * n] != 0.0);
        while let Some(fed) = (0..n)
            .find(|&i| orbit.zero[i] && !across.contains(&i) && across.iter().any(|&j| feeds(j, i)))
        {
            across.push(fed);
        }
        if !across.is_empty() {
            let entries = across.iter().flat_map(|j| across.iter().map(move |i| i + j * n));
            let blocks =
                jacobians.chunks_exact(n * n).flat_map(|m| entries.clone().map(|at| m[at]));
            let largest = multipliers(across.len(), &blocks.collect::<Vec<_>>())?[0];
            (orbit.growth, orbit.steps) = (largest.norm().ln(), period);
        }
        Some(())
    }

    /// Follows the `orbits` on their faces, each with a tangent vector across it.
    fn measure_along_orbits(
        &self,
        block: &mut Block,
        history: &History,
        parameters: &[Vec<f64>],
        orbits: &mut [OnFace],
    ) {
        block.clear();
        for (at, orbit) in orbits.iter().enumerate() {
            block.load(at, &parameters[orbit.lane], &self.watches[orbit.lane].limit);
            block.project(at, &orbit.lost);
        }
        // Whole years, so that no season counts more than another.
        let steps = STEPS.max(history.plan.length() / 2).next_multiple_of(history.plan.season);
        let (mut open, mut taken): (Vec<usize>, _) = ((0..orbits.len()).collect(), 0);
        while taken < steps && !open.is_empty() {
            let stride = STRIDE.min(steps - taken);
            block.advance(stride);
            taken += stride;
            open.retain(|&at| {
                let orbit = &mut orbits[at];
                orbit.keep_zeros_of(block.state(at));
                (orbit.growth, orbit.steps) =
                    (orbit.growth + block.project(at, &orbit.zero), taken);
                let goes_on = orbit.growth.abs() < BEYOND_RANGE;
                if !goes_on {
                    block.unload(at);
                }
                goes_on
            });
        }
    }

    /// Whether the orbit comes to have every `lost` variable zero by steps that give exactly zero,
    /// as a harvest of the whole stock does.
    fn arrives_exactly(
        &mut self,
        history: &History,
        lane: usize,
        values: &[f64],
        lost: &[bool],
    ) -> bool {
        let (mut state, mut next) = (history.start(lane), history.start(lane));
        let mut intervals = Evaluation::new(self.system.tape(), &points(values));
        let lost = || (0..lost.len()).filter(|&i| lost[i]);
        self.map.set_parameters(values);
        for _ in 0..history.plan.length() {
            self.map.step(&state, &mut next);
            let mut fallen = lost().filter(|&i| state[i] != 0.0 && next[i].abs() < UNDERFLOW);
            if fallen.any(|i| intervals.run(&points(&state))[i].range != Interval::ZERO) {
                return false;
            }
            if lost().all(|i| next[i] == 0.0) && lost().any(|i| state[i] != 0.0) {
                return true;
            }
            std::mem::swap(&mut state, &mut next);
        }
        false
    }
}

impl OnFace {
    /// A variable that is zero only now and then is no part of the face.
    fn keep_zeros_of(&mut self, state: impl Iterator<Item = f64>) {
        for (i, _) in state.enumerate().filter(|(_, x)| *x != 0.0) {
            (self.zero[i], self.lost[i]) = (false, false);
        }
    }
}
