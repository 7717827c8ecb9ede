//! Runs a block of orbits through a [`Plan`] and classifies them.

use super::classify::{Classifier, History, Verdict};
use super::outcome::Outcome;
use super::plan::Plan;
use super::states::States;
use crate::kernel::Block;
use crate::{Result, System};

/// The work between two reports of progress along one orbit, in additions.
const REPORT_WORK: usize = 1 << 22;

/// Given the number of an orbit, changes the system's parameters as it needs and fills in its start.
pub(super) type Setup<'a> = dyn Fn(usize, &mut [f64], &mut [f64]) + Sync + 'a;

/// One block and what it needs, to be reused for many loads.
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
}

/// Tells a caller of the steps taken.
struct Meter<'a> {
    report: &'a dyn Fn(usize),
    /// The steps between two reports: whole stretches of the block, so that they change no bit.
    stride: usize,
    done: usize,
    total: usize,
}

impl Meter<'_> {
    /// Advances `block`, and reports on the way.
    fn advance(&mut self, block: &mut Block, mut steps: usize) {
        while steps > 0 {
            let part = steps.min(self.stride);
            block.advance(part);
            (steps, self.done) = (steps - part, self.done + part);
            if self.done % self.stride < part || self.done == self.total {
                (self.report)(self.done);
            }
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
        })
    }

    /// Runs `lanes` orbits; `set` is a [`Setup`] by lane. Now and then `report` hears of the steps taken.
    pub fn run(
        &mut self,
        lanes: usize,
        mut set: impl FnMut(usize, &mut [f64], &mut [f64]),
        report: &dyn Fn(usize),
    ) {
        let (plan, n) = (self.history.plan.clone(), self.system.dimension());
        let each = self.system.linearization_cost() + n * plan.vectors * (n + plan.vectors);
        let stride = (REPORT_WORK / each).max(1).next_multiple_of(Block::STRETCH);
        let meter = &mut Meter { report, stride, done: 0, total: plan.length() };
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
        meter.advance(&mut self.block, first);
        self.history.note_sizes(&self.block);
        self.block.warm_up(plan.transient - first, |block, steps| meter.advance(block, steps));
        self.record(0);
        if plan.boundary(0) > 0 {
            self.advance(meter, 0, plan.boundary(0));
            self.block.reset_growth();
        }
        self.history.note_states(&self.block, 0);
        for batch in 0..plan.batches {
            self.advance(meter, plan.boundary(batch), plan.boundary(batch + 1));
            self.history.note_batch(&mut self.block, batch);
        }
        self.classifier.classify(&mut self.block, &self.history, &self.parameters[..lanes]);
        for lane in (0..lanes).filter(|&lane| self.classifier.verdict(lane).stranded.is_some()) {
            self.history.discard_growth(lane);
        }
    }

    pub fn outcome(&mut self, lane: usize) -> Outcome {
        let (states, history) = (self.take_states(lane), &self.history);
        let exponents = (0..history.plan.vectors).map(|j| history.exponent(lane, j));
        Outcome::new(self.verdict(lane), exponents, self.limit(lane), states)
    }

    pub fn parameters(&self, lane: usize) -> &[f64] {
        &self.parameters[lane]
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
        let empty = States::with_capacity(self.system.listed_states(), 0);
        std::mem::replace(&mut self.recorded[lane], empty)
    }

    /// Goes from step `from` to step `to`, in one stride wherever nothing is recorded.
    fn advance(&mut self, meter: &mut Meter, mut from: usize, to: usize) {
        let recorded = self.history.plan.recorded.clone();
        while from < to {
            let next = (from + 1).max(recorded.start);
            let next = if next < recorded.end { next.min(to) } else { to };
            meter.advance(&mut self.block, next - from);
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
