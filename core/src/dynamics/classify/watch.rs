//! The state of one lane in the steps after its run.

use super::super::Status;
use super::curve::Passes;
use super::history::Trend;
use super::{CURVE_STEPS, Verdict};

/// What is known of one lane while it is watched. Distances are squared.
#[derive(Clone)]
pub(super) struct Watch {
    pub trend: Trend,
    /// The logarithm of the contraction in one step, if the orbit clearly contracts and stays put.
    pub rate: Option<f64>,
    /// The step at which to give up.
    pub last_step: usize,
    /// The next step at which to look at it even if it has come near nothing.
    pub due: usize,
    /// A return counts if it is closer than this.
    pub record: f64,
    /// Whether some earlier return may have been to the same point.
    pub ambiguous: bool,
    /// The step of the best return that has not been looked into.
    pub candidate: Option<usize>,
    pub passes: Passes,
    pub verdict: Verdict,
    /// The last state of the run, or a point of the cycle it converges to.
    pub limit: Vec<f64>,
}

impl Watch {
    pub fn new(n: usize) -> Self {
        Self {
            trend: Trend::Unclear,
            rate: None,
            last_step: 0,
            due: 0,
            record: 0.0,
            ambiguous: false,
            candidate: None,
            passes: Passes::new(n),
            verdict: Verdict::new(Status::Undecided),
            limit: vec![0.0; n],
        }
    }

    /// The step at which the best return is looked into, unless a better one comes first.
    pub fn deadline(&self) -> usize {
        self.candidate.map_or(self.last_step, |period| self.last_step.min(2 * period + 1))
    }

    /// Sets when to look again after `step`, and says whether there is time left.
    pub fn waits(&mut self, step: usize) -> bool {
        self.due =
            if step < CURVE_STEPS { self.deadline().min(CURVE_STEPS) } else { self.deadline() };
        step < self.last_step
    }
}
