//! Runs a block of orbits through a [`Plan`] and classifies them.

use rayon::prelude::*;

use super::classify::{Classifier, History, Verdict};
use super::plan::Plan;
use super::states::States;
use super::winding::winding;
use crate::kernel::Block;
use crate::numeric::Progress;
use crate::{Result, System};

/// The work between two reports of progress along one orbit, in additions.
const REPORT_WORK: usize = 1 << 22;

/// Given the number of an orbit, changes the system's parameters as it needs and fills in its start.
pub(super) type Setup<'a> = dyn Fn(usize, &mut [f64], &mut [f64]) + Sync + 'a;

/// One block and what it needs, to be reused for many loads.
#[derive(Clone)]
pub(super) struct Runner<'a> {
    system: &'a System,
    block: Block<'a>,
    history: History,
    classifier: Classifier<'a>,
    /// The parameters of each lane.
    parameters: Vec<Vec<f64>>,
    start: Vec<f64>,
    /// The states that the plan asks for, by lane, up to an escape.
    recorded: Vec<States>,
    meter: Option<Meter>,
}

/// Tells a caller of the steps taken.
#[derive(Clone)]
struct Meter {
    progress: Progress,
    /// The steps between two reports: whole stretches of the block, so that they change no bit.
    stride: usize,
    done: usize,
    total: usize,
}

/// Advances `block`, and reports on the way.
fn advance(block: &mut Block, meter: &mut Option<Meter>, mut steps: usize) {
    let Some(Meter { progress, stride, done, total }) = meter else { return block.advance(steps) };
    while steps > 0 {
        let part = steps.min(*stride);
        block.advance(part);
        (steps, *done) = (steps - part, *done + part);
        if *done % *stride < part || done == total {
            progress.report(*done, *total);
        }
    }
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
        let plan = Plan { season: system.forcing_period().unwrap_or(1), ..plan };
        Ok(Self {
            system,
            block,
            history: History::new(system.dimension(), plan),
            classifier: Classifier::new(system, &values),
            parameters: vec![values; Block::LANES],
            start: vec![0.0; system.dimension()],
            recorded: Vec::new(),
            meter: None,
        })
    }

    /// Reports the steps of the next run to `progress`, after the `done` of earlier runs.
    pub fn reporting(self, progress: &Progress, done: usize) -> Self {
        let (plan, n) = (&self.history.plan, self.system.dimension());
        let each = self.system.linearization_cost() + n * plan.vectors * (n + plan.vectors);
        let stride = (REPORT_WORK / each).max(1).next_multiple_of(Block::STRETCH);
        let meter = Meter { progress: progress.clone(), stride, done, total: done + plan.length() };
        Self { meter: Some(meter), ..self }
    }

    /// Runs `lanes` orbits; `set` is a [`Setup`] by lane.
    pub fn run(&mut self, lanes: usize, mut set: impl FnMut(usize, &mut [f64], &mut [f64])) {
        let plan = self.history.plan.clone();
        self.block.clear();
        for (lane, parameters) in self.parameters[..lanes].iter_mut().enumerate() {
            set(lane, parameters, &mut self.start);
            self.block.load(lane, parameters, &self.start);
        }
        let listed = self.system.listed_states();
        let empty = || States::with_capacity(listed, plan.recorded.len());
        self.recorded.clear();
        self.recorded.resize_with(lanes, empty);

        // The first image shows the size of a variable that starts at zero and returns there.
        let first = plan.transient.min(1);
        self.history.begin(&self.block, lanes);
        advance(&mut self.block, &mut self.meter, first);
        self.history.note_sizes(&self.block);
        self.block
            .warm_up(plan.transient - first, |block, steps| advance(block, &mut self.meter, steps));
        self.record(0);
        if plan.boundary(0) > 0 {
            self.advance(0, plan.boundary(0));
            self.block.reset_growth();
        }
        self.history.note_states(&self.block, 0);
        for batch in 0..plan.batches {
            self.advance(plan.boundary(batch), plan.boundary(batch + 1));
            self.history.note_batch(&mut self.block, batch);
        }
        self.classifier.classify(&mut self.block, &self.history, &self.parameters[..lanes]);
        for lane in (0..lanes).filter(|&lane| self.classifier.verdict(lane).stranded.is_some()) {
            self.history.discard_growth(lane);
        }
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

    /// The rotation number of an angle along the orbit, if the model has one.
    pub fn winding(&self, lane: usize) -> Option<f64> {
        let (values, run) = (&self.parameters[lane], self.history.plan.length());
        winding(self.system, values, self.verdict(lane), self.limit(lane), run)
    }

    pub fn take_states(&mut self, lane: usize) -> States {
        let empty = States::with_capacity(self.system.listed_states(), 0);
        std::mem::replace(&mut self.recorded[lane], empty)
    }

    /// Goes from step `from` to step `to`, in one stride wherever nothing is recorded.
    fn advance(&mut self, mut from: usize, to: usize) {
        let recorded = self.history.plan.recorded.clone();
        while from < to {
            let next = (from + 1).max(recorded.start);
            let next = if next < recorded.end { next.min(to) } else { to };
            advance(&mut self.block, &mut self.meter, next - from);
            self.record(next);
            from = next;
        }
    }

    fn record(&mut self, step: usize) {
        if self.history.plan.recorded.contains(&step) {
            for (lane, states) in self.recorded.iter_mut().enumerate() {
                if self.block.escape(lane).is_none() {
                    states.push(self.block.state(lane).take(states.dimension()));
                }
            }
        }
    }
}
