//! Runs a block of orbits through a [`Plan`] and classifies them.

use rayon::prelude::*;

use super::classify::{Classifier, History, Verdict};
use super::plan::Plan;
use super::states::States;
use crate::kernel::Block;
use crate::numeric::Progress;
use crate::{Result, System};

/// Given the number of an orbit, changes the system's parameters as it needs and fills in its start.
pub(super) type Setup<'a> = dyn Fn(usize, &mut [f64], &mut [f64]) + Sync + 'a;

/// One block and what it needs, to be reused for many loads.
#[derive(Clone)]
pub(super) struct Runner<'a> {
    block: Block<'a>,
    history: History,
    classifier: Classifier<'a>,
    /// The parameters of each lane.
    parameters: Vec<Vec<f64>>,
    start: Vec<f64>,
    /// The states that the plan asks for, by lane, up to an escape.
    recorded: Vec<States>,
    /// Told of the steps taken.
    pub progress: Progress,
}

impl<'a> Runner<'a> {
    /// For many orbits, on the vector kernels.
    pub fn new(system: &'a System, plan: Plan) -> Result<Self> {
        Self::with_block(system, Block::new(system, plan.vectors)?, plan)
    }

    /// For one orbit, with the rounding of [`System::step`] and time to look for long periods.
    pub fn scalar(system: &'a System, plan: Plan) -> Result<Self> {
        Self::with_block(
            system,
            Block::scalar(system, plan.vectors),
            Plan { seeks_long_periods: true, ..plan },
        )
    }

    fn with_block(system: &'a System, block: Block<'a>, plan: Plan) -> Result<Self> {
        let values = system.values()?;
        Ok(Self {
            block,
            history: History::new(system.dimension(), plan),
            classifier: Classifier::new(system, &values),
            parameters: vec![values; Block::LANES],
            start: vec![0.0; system.dimension()],
            recorded: Vec::new(),
            progress: Progress::default(),
        })
    }

    /// Runs `lanes` orbits; `set` is a [`Setup`] by lane.
    pub fn run(&mut self, lanes: usize, mut set: impl FnMut(usize, &mut [f64], &mut [f64])) {
        let plan = self.history.plan.clone();
        self.block.clear();
        for (lane, parameters) in self.parameters[..lanes].iter_mut().enumerate() {
            set(lane, parameters, &mut self.start);
            self.block.load(lane, parameters, &self.start);
        }
        let empty = || States::with_capacity(self.start.len(), plan.recorded.len());
        self.recorded.clear();
        self.recorded.resize_with(lanes, empty);

        // The first image shows the size of a variable that starts at zero and returns there.
        let first = plan.transient.min(1);
        self.history.begin(&self.block, lanes);
        self.block.advance(first);
        self.history.note_sizes(&self.block);
        self.block.warm_up(plan.transient - first);
        self.history.note_states(&self.block, 0);
        self.record(0);
        for batch in 0..plan.batches {
            self.advance(plan.boundary(batch), plan.boundary(batch + 1));
            self.history.note_batch(&mut self.block, batch);
            self.progress.report(plan.transient + plan.boundary(batch + 1), plan.length());
        }
        self.classifier.classify(&mut self.block, &self.history, &self.parameters[..lanes]);
    }

    /// Runs `count` orbits in blocks, on every thread. `take` makes the result of each from its lane
    /// and its number.
    pub fn run_all<T: Send>(
        &self,
        count: usize,
        done: &(dyn Fn(usize) + Sync),
        set: &Setup,
        take: impl Fn(&mut Self, usize, usize) -> T + Sync,
    ) -> Vec<T> {
        let run_block = |runner: &mut Self, block: usize| {
            let first = block * Block::LANES;
            let lanes = Block::LANES.min(count - first);
            runner.run(lanes, |lane, parameters, start| set(first + lane, parameters, start));
            done(lanes);
            (0..lanes).map(|lane| take(runner, lane, first + lane)).collect::<Vec<T>>()
        };
        // Small pieces, so that a slow stretch of the range does not leave a thread idle.
        let blocks = (0..count.div_ceil(Block::LANES)).into_par_iter().with_max_len(4);
        let blocks: Vec<_> = blocks.map_init(|| self.clone(), run_block).collect();
        let mut all = Vec::with_capacity(count);
        blocks.into_iter().for_each(|block| all.extend(block));
        all
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn verdict(&self, lane: usize) -> Verdict {
        self.classifier.verdict(lane)
    }

    /// The last state of the run or, if the orbit converges to a cycle, a point of that.
    pub fn limit(&self, lane: usize) -> &[f64] {
        self.classifier.limit(lane)
    }

    pub fn take_states(&mut self, lane: usize) -> States {
        std::mem::replace(&mut self.recorded[lane], States::with_capacity(self.start.len(), 0))
    }

    /// Goes from step `from` to step `to`, in one stride wherever nothing is recorded.
    fn advance(&mut self, mut from: usize, to: usize) {
        let recorded = self.history.plan.recorded.clone();
        while from < to {
            let next = (from + 1).max(recorded.start);
            let next = if next < recorded.end { next.min(to) } else { to };
            self.block.advance(next - from);
            self.record(next);
            from = next;
        }
    }

    fn record(&mut self, step: usize) {
        if self.history.plan.recorded.contains(&step) {
            for (lane, states) in self.recorded.iter_mut().enumerate() {
                if self.block.escape(lane).is_none() {
                    states.push(self.block.state(lane));
                }
            }
        }
    }
}
