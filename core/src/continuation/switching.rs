//! Starting on the branches that leave a bifurcation.

use super::{Branches, Sample};

impl Branches<'_> {
    /// A point of the cycle of twice the period that is born at `flip`.
    pub fn doubled(&mut self, flip: &Sample) -> Option<Sample> {
        let q = self.normal_form(flip, |point| point.eigenvectors(-1.0))?;
        let direction = q.iter().copied().chain(q.iter().map(|q| -q)).chain([0.0]).collect();
        let z = [flip.orbit(), &flip.z].concat();
        let (states, parameter) = flip.weights.split_at(flip.orbit().len());
        let states = states.iter().chain(states).map(|w| w * std::f64::consts::FRAC_1_SQRT_2);
        let mut origin = Sample {
            z,
            tangent: direction,
            weights: states.chain(parameter.iter().copied()).collect(),
            ..flip.clone()
        };
        origin.data.multipliers.iter_mut().for_each(|m| *m *= *m);
        origin.normalize();
        self.depart(origin).filter(|seed| !seed.repeats())
    }

    /// Points on the four half-branches that meet at `crossing`.
    pub fn crossing_branches(&mut self, crossing: &Sample) -> Vec<Sample> {
        let tangents =
            self.normal_form(crossing, |point| point.branch_tangents(self.window.free.indices[0]));
        let origins = tangents.into_iter().flatten().flat_map(|tangent| {
            let mut origin = crossing.moved(crossing.z.clone(), tangent);
            origin.data.clone_from(&crossing.data);
            [origin.clone(), origin.reversed()]
        });
        origins.filter_map(|origin| self.depart(origin)).collect()
    }
}
