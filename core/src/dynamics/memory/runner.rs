//! Runs a block of orbits with memory through a [`Plan`] and classifies them.

use std::ops::Range;

use rayon::prelude::*;

use super::super::States;
use super::super::classify::Verdict;
use super::super::outcome::Outcome;
use super::super::plan::Plan;
use super::super::runner::Setup;
use super::classify::{Evidence, WINDOW};
use crate::kernel::MemoryBlock;
use crate::memory::Orders;
use crate::model::backend::Evaluator;
use crate::{Result, System};

/// The batches whose means give the error of an exponent.
const BATCHES: usize = 8;
/// Steps of one variable between reports of progress.
const REPORTED: usize = 1 << 20;

/// What became of one orbit.
pub(super) struct Fate {
    pub verdict: Verdict,
    pub limit: Option<Vec<f64>>,
    /// Each finite-time exponent with its standard error, in descending order.
    pub exponents: Vec<(f64, f64)>,
    /// Those that the plan asks for, up to an escape.
    pub states: States,
}

#[derive(Clone)]
pub(super) struct Runner<'a> {
    system: &'a System,
    orders: &'a Orders<'a>,
    plan: &'a Plan,
    block: MemoryBlock<'a>,
    map: Evaluator<'a>,
    values: Vec<f64>,
    /// The steps, from the start, whose states are kept: for the plan, half way and at the end.
    recorded: [Range<usize>; 3],
    /// The steps at which the growth of the tangent vectors is taken, in order.
    checkpoints: Vec<usize>,
}

/// What is noted of one lane.
struct Lane {
    parameters: Vec<f64>,
    orders: Vec<f64>,
    start: Vec<f64>,
    states: [States; 3],
    /// By checkpoint, then tangent vector: the growth since the checkpoint before.
    growth: Vec<f64>,
}

impl<'a> Runner<'a> {
    /// The weights of the memory are accurate for `horizon` steps.
    pub fn new(
        system: &'a System,
        orders: &'a Orders<'a>,
        plan: &'a Plan,
        lanes: usize,
        horizon: usize,
    ) -> Result<Self> {
        let (values, length) = (system.values()?, plan.length());
        let window = |last: usize| last + 1 - (length / 4).clamp(1, WINDOW)..last + 1;
        let kept = plan.transient + plan.recorded.start..plan.transient + plan.recorded.end;
        let batches = (0..=BATCHES).map(|batch| boundary(plan, batch));
        let mut checkpoints: Vec<_> = batches.chain([length / 2, length - length / 4]).collect();
        checkpoints.sort_unstable();
        checkpoints.dedup();
        Ok(Self {
            system,
            orders,
            plan,
            block: system.memory_block([lanes, plan.vectors, horizon])?,
            map: system.evaluator(&values),
            values,
            recorded: [kept, window(length / 2), window(length)],
            checkpoints,
        })
    }

    /// Runs the `orbits`, which fit in the block, and tells `report` of the steps taken.
    pub fn run(
        &mut self,
        orbits: Range<usize>,
        set: &Setup,
        report: &dyn Fn(usize),
    ) -> Result<Vec<Fate>> {
        let (n, length, mut lanes) = (self.system.dimension(), self.plan.length(), Vec::new());
        self.block.clear();
        for (lane, orbit) in orbits.enumerate() {
            let (mut parameters, mut start) = (self.values.clone(), vec![0.0; n]);
            set(orbit, &mut parameters, &mut start);
            let orders = self.orders.at(&parameters)?;
            self.block.load(lane, &parameters, &orders, &start);
            let states =
                self.recorded.each_ref().map(|steps| States::with_capacity(n, steps.len()));
            lanes.push(Lane { parameters, orders, start, states, growth: Vec::new() });
        }
        let stride = (REPORTED / (n * self.plan.vectors.pow(2))).max(1);
        let (mut step, mut checkpoint, mut due) = (0, 0, stride);
        loop {
            let is_checkpoint = self.checkpoints[checkpoint] == step;
            checkpoint += usize::from(is_checkpoint);
            self.note(&mut lanes, step, is_checkpoint);
            if step == length || step == due {
                report(step);
                due += stride;
            }
            if step == length {
                break;
            }
            let ahead = self.recorded.iter().filter(|steps| step + 1 < steps.end);
            let next = ahead.map(|steps| steps.start.max(step + 1));
            let next = next.fold(self.checkpoints[checkpoint].min(due), usize::min);
            self.block.advance(next - step);
            step = next;
        }
        Ok(lanes.into_iter().enumerate().map(|(at, lane)| self.outcome(at, lane)).collect())
    }

    /// Runs `count` orbits in blocks, on every thread.
    pub fn run_all(
        &self,
        orbits: Range<usize>,
        done: &(dyn Fn(usize) + Sync),
        set: &Setup,
    ) -> Result<Vec<Outcome>> {
        // An order out of range is refused before any work is done.
        let (mut parameters, mut start) = (self.values.clone(), vec![0.0; self.system.dimension()]);
        for orbit in orbits.clone() {
            set(orbit, &mut parameters, &mut start);
            self.orders.at(&parameters)?;
        }
        let run_block = |runner: &mut Self, block: usize| {
            let first = orbits.start + block * MemoryBlock::LANES;
            let block = first..orbits.end.min(first + MemoryBlock::LANES);
            let fates = runner.run(block, set, &|_| done(0))?;
            done(fates.len());
            let outcome = |Fate { verdict, exponents, states, .. }| {
                Outcome::new(verdict, exponents.iter().map(|pair| pair.0), &[], states)
            };
            Ok(fates.into_iter().map(outcome).collect())
        };
        let blocks = (0..orbits.len().div_ceil(MemoryBlock::LANES)).into_par_iter().with_max_len(4);
        let blocks: Result<Vec<Vec<_>>> = blocks.map_init(|| self.clone(), run_block).collect();
        Ok(blocks?.into_iter().flatten().collect())
    }

    fn note(&mut self, lanes: &mut [Lane], step: usize, is_checkpoint: bool) {
        for (at, lane) in lanes.iter_mut().enumerate() {
            for (states, steps) in lane.states.iter_mut().zip(&self.recorded) {
                if let Some(state) = self.block.state(at).filter(|_| steps.contains(&step)) {
                    states.push(state.iter().copied());
                }
            }
            if is_checkpoint {
                lane.growth.extend(self.block.take_growth(at));
            }
        }
    }

    /// The growth of one tangent vector between two checkpoints.
    fn growth(&self, lane: &Lane, vector: usize, from: usize, to: usize) -> f64 {
        let pieces =
            self.checkpoints.iter().zip(lane.growth[vector..].iter().step_by(self.plan.vectors));
        pieces.filter(|piece| (from + 1..=to).contains(piece.0)).map(|piece| piece.1).sum()
    }

    /// The mean growth after the transient, and its standard error by batch means.
    fn exponent(&self, lane: &Lane, vector: usize) -> (f64, f64) {
        let (plan, steps) = (self.plan, self.plan.steps as f64);
        let mean = self.growth(lane, vector, plan.transient, plan.length()) / steps;
        let excess = (0..BATCHES).map(|batch| {
            let (from, to) = (boundary(plan, batch), boundary(plan, batch + 1));
            self.growth(lane, vector, from, to) - mean * (to - from) as f64
        });
        let batches = BATCHES.min(plan.steps) as f64;
        (mean, (excess.map(|x| x * x).sum::<f64>() * batches / (batches - 1.0)).sqrt() / steps)
    }

    fn outcome(&mut self, at: usize, lane: Lane) -> Fate {
        let mut exponents: Vec<_> =
            (0..self.plan.vectors).map(|j| self.exponent(&lane, j)).collect();
        exponents.sort_by(|a, b| b.0.total_cmp(&a.0));
        let length = self.plan.length();
        let (half, later) = (length / 2, length - length / 4);
        let growth = [self.growth(&lane, 0, half, later), self.growth(&lane, 0, later, length)];
        let Lane { parameters, orders, start, states: [states, early, late], .. } = lane;
        let (verdict, limit) = match self.block.escape(at) {
            Some(escape) => (Verdict::lost(self.system, &parameters, escape), None),
            None => {
                self.map.set_parameters(&parameters);
                let (start, orders, early, late) = (&start[..], &orders[..], &early, &late);
                Evidence { start, orders, early, late, length, lag: length - half, growth }
                    .verdict(&mut self.map)
            }
        };
        Fate { verdict, limit, exponents, states }
    }
}

/// The step, from the start, at which `batch` begins.
fn boundary(plan: &Plan, batch: usize) -> usize {
    plan.transient + (plan.steps as u64 * batch as u64 / BATCHES as u64) as usize
}
