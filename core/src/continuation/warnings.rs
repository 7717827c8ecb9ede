//! What the user is told of branches that are not followed or whose stability is not decided.

use super::crossings::height;
use super::{Branches, Path, Sample};
use crate::model::wording::solutions;
use crate::numeric::Failure;
use crate::numeric::tolerance::UNIT_CIRCLE;

impl Branches<'_> {
    /// Says so if a multiplier rests on the unit circle along much of any of `branches`.
    pub fn warn_of_resting(&mut self, branches: &[Path]) {
        let rests = |at: &&Sample| {
            at.event.is_none() && at.multipliers().iter().any(|m| height(m).abs() < UNIT_CIRCLE)
        };
        let mut examples = branches.iter().filter_map(|branch| {
            let resting: Vec<&Sample> = branch.samples.iter().filter(rests).collect();
            (resting.len() > (branch.samples.len() / 8).max(3)).then(|| resting[resting.len() / 2])
        });
        let Some(place) = examples.next().map(|at| self.place(at)) else { return };
        let others = match examples.count() {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        self.warn(format!(
            "a multiplier stays on the unit circle along the branch through ({place}){others}, so \
             the multipliers do not decide stability there"
        ));
    }

    pub fn warn_of_seed(&mut self, failure: Failure, at: &Sample) {
        let cause = match failure {
            Failure::Singular => {
                "it is a multiple root or one of a continuum; if the map conserves a quantity, declare \
                 it as `conserved`"
            }
            Failure::Undefined => "a derivative of the map is not defined there",
            Failure::Diverged => "Newton's method does not converge there",
        };
        self.warn(format!("no branch is followed through {}: {cause}", self.place(at)));
    }

    /// Says that the path through `at` has one value of the parameter all along.
    pub fn warn_of_continuum(&mut self, at: &Sample) {
        let (noun, place) = (solutions(at.period()), self.place(at));
        self.warn(format!(
            "there is a continuum of {noun} at one value of the parameter, through {place}: it is \
             not listed as a branch"
        ));
    }

    pub fn warn_of_substitute(&mut self, seed: &Sample) {
        self.warn(format!(
            "no branch could be started at the set parameters; the one through {} is followed",
            self.place(seed)
        ));
    }
}
