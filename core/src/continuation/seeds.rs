//! The points from which branches are followed.

use rayon::prelude::*;

use super::{Branches, Sample};
use crate::fixed_points::{Finder, Root};
use crate::numeric::Failure;
use crate::numeric::linear::distance;
use crate::path::tolerance::{PERTURBATION, SAME};
use crate::{Result, Vary};

/// Evenly spread parameter values at which the box is searched.
const SECTIONS: usize = 15;
/// Guesses that slide onto a branch with the parameter free, to meet isolas between the sections.
const SCATTERED: usize = 200;
/// Seeds whose Jacobians have more entries than this may outlast the budget, so their order matters.
const CROWD: usize = 2000;

impl Branches<'_> {
    /// Points on every branch that a search of the box meets, most of them many times.
    pub fn seeds_in_box(&mut self, vary: &Vary, period: usize) -> Result<Vec<Sample>> {
        let finder = Finder::new(self.model, period)?;
        let set = Some(self.set_value()).filter(|set| (vary.low()..=vary.high()).contains(set));
        let sections = set.into_iter().chain(sections(vary));
        let sections: Vec<_> =
            sections.map(|value| (value, self.window.free.at(&[value]))).collect();
        let bounds = &self.window.bounds;
        let found: Vec<_> =
            sections.par_iter().map(|(value, all)| (*value, finder.search(all, bounds))).collect();
        let orbits = found.iter().flat_map(|(_, roots)| roots).map(|root| &root.cycle[..]);
        self.window.take_sizes(&orbits.collect::<Vec<_>>());
        let (mut seeds, mut singular) = (vec![], vec![]);
        for (value, roots) in &found {
            for root in roots {
                match self.seed_at(root, *value) {
                    Ok(seed) => seeds.push(seed),
                    Err(failure) => {
                        singular.push((failure, self.window.sample(&root.cycle, &[*value])))
                    }
                }
            }
        }
        // At one or two values it is a bifurcation that a section happens to pass through.
        if singular.chunk_by(|a, b| a.1.values() == b.1.values()).count() > 2 {
            self.warn_of_seed(singular[0].0, &singular[0].1);
        }
        seeds.extend(self.scattered(&finder, vary, period));
        // Among the many states of a lattice a short search may miss the uniform one.
        let start = self.model.start().unwrap_or_default();
        let uniform = vec![start.iter().sum::<f64>() / start.len() as f64; self.model.dimension()];
        for value in [vary.low(), vary.high()] {
            let root = finder.refine(&self.window.free.at(&[value]), &uniform);
            seeds.extend(root.and_then(|root| self.seed_at(&root, value).ok()));
        }
        seeds.retain(|seed| self.window.outside(seed).next().is_none());
        if seeds.len() * self.model.dimension().pow(2) > CROWD {
            // The bits of a positive number are in its order.
            seeds.sort_by_cached_key(|seed| {
                (!seed.may_be_stable(), distance(seed.state(), &start).to_bits())
            });
        }
        if period == 1 {
            self.look_beyond_box(&finder, vary);
        }
        Ok(seeds)
    }

    /// Warns of a fixed point outside a box that nobody chose, at the set value or at one of three
    /// across the range.
    fn look_beyond_box(&mut self, finder: &Finder, vary: &Vary) {
        let wider = self.model.widen_default_sides(&self.window.bounds);
        if wider == self.window.bounds {
            return;
        }
        let (even, range) = (sections(vary), vary.low()..=vary.high());
        let values = [self.set_value(), even[0], even[SECTIONS / 2], even[SECTIONS - 1]];
        let beyond = values.into_iter().filter(|value| range.contains(value)).find_map(|value| {
            let roots = finder.search(&self.window.free.at(&[value]), &wider);
            let isolated = roots.iter().filter(|root| root.isolated);
            let mut points = isolated.map(|root| self.window.sample(&root.cycle, &[value]));
            points.find(|point| self.window.exit(point).is_some())
        });
        if let Some(place) = beyond.map(|point| self.place(&point)) {
            self.warn(format!(
                "there is a fixed point outside the default box, at {place}: give a `box` to include it"
            ));
        }
    }

    /// A point on the branch nearest `near` at the set parameters, or at the nearest value that
    /// has one.
    pub fn seed_near(
        &mut self,
        vary: &Vary,
        period: usize,
        near: &[f64],
    ) -> Result<Option<Sample>> {
        let (finder, set) = (Finder::new(self.model, period)?, self.set_value());
        let close = 0.01 * set.abs().max(vary.high() - vary.low());
        let mut others = sections(vary);
        others.sort_by(|a, b| (a - set).abs().total_cmp(&(b - set).abs()));
        let mut failures = vec![];
        for value in [set, set + 0.01 * close, set - 0.01 * close].into_iter().chain(others) {
            let root = self.nearest(&finder, value, near, period);
            let orbit = root.as_ref().map_or(near, |root| &root.cycle);
            self.window.take_sizes(&[near, orbit]);
            // On a bifurcation, or just short of it, the branch meant has no point at the set value.
            let slid = (value == set).then(|| self.slide(&finder, near, value, period)).flatten();
            let better = |slid: &Sample| {
                let shift = (slid.values()[0] - set).abs();
                root.is_none()
                    || (shift < close && distance(slid.state(), near) < 0.5 * distance(orbit, near))
            };
            match slid.filter(better).map(Ok).or_else(|| Some(self.seed_at(root.as_ref()?, value)))
            {
                Some(Ok(seed)) => {
                    if (seed.values()[0] - set).abs() > close {
                        self.warn_of_substitute(&seed);
                    }
                    return Ok(Some(seed));
                }
                Some(Err(failure)) => failures.push((failure, self.window.sample(orbit, &[value]))),
                None => {}
            }
            if failures.len() == 3 {
                self.warn_of_seed(failures[0].0, &failures[0].1);
                break;
            }
        }
        Ok(None)
    }

    fn set_value(&self) -> f64 {
        self.window.free.set[self.window.free.indices[0]]
    }

    pub(super) fn seed_at(
        &mut self,
        root: &Root,
        value: f64,
    ) -> std::result::Result<Sample, Failure> {
        if !root.isolated {
            return Err(Failure::Singular);
        }
        let seed = self.project(self.window.sample(&root.cycle, &[value]))?;
        if seed.repeats() { Err(Failure::Singular) } else { Ok(seed) }
    }

    /// The cycle with the point nearest `near`, started there.
    fn nearest(&self, finder: &Finder, value: f64, near: &[f64], period: usize) -> Option<Root> {
        let (n, parameters) = (near.len(), self.window.free.at(&[value]));
        let direct = finder.refine(&parameters, near);
        let direct = direct.filter(|root| root.least_period(self.model) == period);
        let agrees =
            |root: &Root| root.cycle.iter().zip(near).all(|(x, y)| (x - y).abs() <= 0.01 * y.abs());
        let others = if direct.as_ref().is_some_and(agrees) {
            vec![]
        } else {
            finder.search(&parameters, &self.window.bounds)
        };
        let roots = others.into_iter().chain(direct).map(|mut root| {
            let gaps = root.cycle.chunks(n).map(|state| distance(state, near)).enumerate();
            let first = gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |first| first.0);
            root.cycle.rotate_left(first * n);
            root
        });
        roots.min_by(|a, b| distance(&a.cycle, near).total_cmp(&distance(&b.cycle, near)))
    }

    /// The point of a branch that the orbit of `state` leads to when the parameter may move.
    fn slide(
        &mut self,
        finder: &Finder,
        state: &[f64],
        value: f64,
        period: usize,
    ) -> Option<Sample> {
        let orbit = self.model.evaluator(&self.window.free.at(&[value])).orbit(state, period);
        let slid = self.project(self.window.sample(&orbit, &[value])).ok()?;
        // A continuum at one parameter value is no branch, and the finder tells a root from the
        // approach to a point where the map is 0/0.
        let (p, value) = (orbit.len(), slid.values()[0]);
        if slid.tangent[p].abs() * slid.weights[p] < SAME {
            return None;
        }
        let root = finder.refine(&self.window.free.at(&[value]), slid.orbit())?;
        self.seed_at(&root, value).ok().filter(|seed| slid.distance(&seed.z) < PERTURBATION)
    }

    fn scattered(&mut self, finder: &Finder, vary: &Vary, period: usize) -> Vec<Sample> {
        let (mut random, bounds) = (fastrand::Rng::with_seed(0), self.window.bounds.clone());
        let guesses =
            (0..SCATTERED / (period * bounds.len().div_ceil(4).pow(2))).filter_map(|_| {
                let shrink = if random.bool() { 1.0 } else { 0.001f64.powf(random.f64()) };
                let state = bounds.iter().map(|&(low, high)| {
                    let origin = 0f64.clamp(low, high);
                    origin + shrink * (low + (high - low) * random.f64() - origin)
                });
                let state: Vec<f64> = state.collect();
                self.slide(
                    finder,
                    &state,
                    vary.low() + (vary.high() - vary.low()) * random.f64(),
                    period,
                )
            });
        guesses.collect()
    }
}

/// Parameter values across the range, none of them round but its ends, and denser towards zero.
fn sections(vary: &Vary) -> Vec<f64> {
    let (low, high) = (vary.low(), vary.high());
    let spacing = (high - low) / SECTIONS as f64;
    let even = (0..SECTIONS).map(|i| low + spacing * (i as f64 + std::f64::consts::LOG10_E));
    let small = (1..=4).flat_map(|i| [1.0, -1.0].map(|sign| sign * spacing * 0.2113f64.powi(i)));
    even.chain(small.filter(|value| (low..high).contains(value))).chain([low, high]).collect()
}
