//! Orbits under forcing that never repeats. One return shows nothing there, since the next step may
//! be another map: an orbit is fixed or periodic only if it returns every time for as long as it
//! is watched.

use super::super::tolerance::{DISTINCT, RESOLUTION};
use super::{Classifier, History, Verdict};
use crate::kernel::Block;

impl Classifier<'_> {
    /// Watches the `open` lanes, of which there are fewer than `lanes`.
    pub(super) fn watch_forced(
        &mut self,
        block: &mut Block,
        history: &History,
        open: &mut Vec<usize>,
        lanes: usize,
    ) {
        open.retain(|&lane| self.watches[lane].rate.is_some());
        let last_step = history.plan.watched();
        for step in 1..=last_step {
            if open.is_empty() {
                return;
            }
            block.advance(1);
            let returns = self.from_end.squares(block, self.system.space(), 0..lanes);
            open.retain(|&lane| {
                let (period, distance) = (&mut self.watches[lane].candidate, returns[lane].sqrt());
                if period.is_none() && distance < DISTINCT {
                    *period = Some(step);
                }
                let is_due = period.is_some_and(|period| step.is_multiple_of(period));
                block.escape(lane).is_none() && (!is_due || distance <= RESOLUTION)
            });
        }
        for lane in open.drain(..) {
            let watch = &mut self.watches[lane];
            if let Some(period) = watch.candidate.filter(|period| 2 * period <= last_step) {
                watch.verdict = Verdict::cycle(period, false);
            }
        }
    }
}
