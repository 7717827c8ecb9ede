//! Starting on the branches that leave a bifurcation.

use super::tolerance::{ROOT_OF_UNITY, SEARCH_OFFSET, SEARCH_RADIUS};
use super::{Branches, CycleData, Found, Sample, Shooting};
use crate::fixed_points::Finder;
use crate::normal_form::Kind;
use crate::path::tolerance::SAME;
use crate::path::{DefiningSystem, Follower, Task};

/// The most that the period is multiplied by in the search around one point.
const MULTIPLES: usize = 8;

impl<'a, S: DefiningSystem<Data = CycleData> + AsMut<Shooting<'a>>> Follower<'a, S> {
    /// The cycle at `flip` taken twice, facing along the eigenvector of its multiplier −1.
    pub fn doubled_origin(&self, flip: &Sample) -> Option<Sample> {
        let q = self.normal_form(flip, |point| point.eigenvectors(-1.0))?;
        let direction = q.iter().copied().chain(q.iter().map(|q| -q)).chain(vec![0.0; flip.free]);
        let (states, parameters) = flip.weights.split_at(flip.orbit().len());
        let states = states.iter().chain(states).map(|w| w * std::f64::consts::FRAC_1_SQRT_2);
        let mut origin = Sample {
            z: [flip.orbit(), &flip.z].concat(),
            tangent: direction.collect(),
            weights: states.chain(parameters.iter().copied()).collect(),
            ..flip.clone()
        };
        origin.data.multipliers.iter_mut().for_each(|m| *m *= *m);
        origin.normalize();
        Some(origin)
    }
}

impl Branches<'_> {
    /// A point of the cycle of twice the period that is born at `flip`.
    pub fn doubled(&mut self, flip: &Sample) -> Option<Sample> {
        let origin = self.doubled_origin(flip)?;
        self.depart(origin).filter(|seed| !seed.repeats())
    }

    /// Puts a branch point that was met from the interior exactly on its invariant face.
    pub fn settle_on_face(&mut self, at: &mut Sample) {
        let on_face = at.states_rounded_to_zero(SAME);
        let free = &self.window.free.indices;
        if on_face.z != at.z && self.normal_form(&on_face, |point| point.invasion(free)).is_some() {
            *at = on_face;
        }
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

    /// Cycles of periods up to `longest` beside a point where no normal form gives their direction.
    /// Their period is one over which a multiplier becomes 1. A border collision can give birth to
    /// any, and in a chaotic set to countless ones, so there only the doubled and the stable count.
    pub fn cycles_beside(&mut self, found: &Found, longest: usize) -> Vec<Sample> {
        let (at, on_border) = (&found.at, found.bifurcation.kind == Kind::BorderCollision);
        let order = |m: &num_complex::Complex64| {
            (1..=MULTIPLES).find(|&times| (m.powu(times as u32) - 1.0).norm() < ROOT_OF_UNITY)
        };
        let orders: Vec<usize> = at.multipliers().iter().filter_map(order).collect();
        let mut seeds = vec![];
        for times in 1..=MULTIPLES.min(longest / at.period()) {
            if if on_border { times == 1 } else { !orders.contains(&times) } {
                continue;
            }
            if !self.allows(Task::SidePath) {
                self.warn_of_budget("not every cycle that is born is sought");
                break;
            }
            let near = self.search_beside(at, times).into_iter();
            seeds.extend(near.filter(|seed| !on_border || times == 2 || seed.may_be_stable()));
        }
        seeds
    }

    /// The cycles near `at` that are so many `times` as long, a little to each side of it.
    fn search_beside(&mut self, at: &Sample, times: usize) -> Vec<Sample> {
        let (n, p) = (at.dimension, at.orbit().len());
        let Ok(finder) = Finder::new(self.model, times * at.period()) else { return vec![] };
        let centre: Sample = self.window.sample(&at.orbit().repeat(times), at.values());
        let root = (centre.period() as f64).sqrt();
        let around = self.window.bounds.iter().enumerate().map(|(i, side)| {
            let values = || at.orbit()[i..].iter().step_by(n).copied();
            let radius = SEARCH_RADIUS / (root * centre.weights[i]);
            let (low, high) =
                (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
            ((low - radius).max(side.0.min(low)), (high + radius).min(side.1.max(high)))
        });
        let (around, mut seeds): (Vec<_>, _) = (around.collect(), vec![]);
        for offset in [-SEARCH_OFFSET, SEARCH_OFFSET] {
            self.budget.spend(Finder::SEARCH_WORK);
            let value = at.z[p] + offset / at.weights[p];
            let roots = finder.search(&self.window.free.at(&[value]), &around);
            seeds.extend(roots.iter().filter_map(|root| self.seed_at(root, value).ok()));
        }
        seeds.retain(|seed| centre.coincides(seed, SEARCH_RADIUS * (n as f64).sqrt()));
        seeds
    }
}
