//! The circle, if any, on which an orbit settles. A cycle is looked for first, so that a locked
//! circle is never taken for a smooth one.

use super::exponents::normal_exponents;
use super::fit::{Fit, fit};
use super::invariance::{Held, Invariance, Solution, Unfolding};
use super::locking::{Cycle, locked};
use super::map::Time;
use super::results::{Circle, NormalStability};
use super::search::{Found, Search};
use super::tolerance::{ARRIVED, DISPLACEMENT, LEAST_SIZE, NEUTRAL, RESOLVED, RETURN, SAME_CURVE};
use crate::fixed_points::Finder;
use crate::model::wording::{place, rounded};

/// The lengths of the stretches of an orbit. Each is the transient of the next.
const LENGTHS: [usize; 6] = [512, 1024, 2048, 4096, 16384, 65536];
/// Only one stretch longer than this is spent on an orbit that has fitted no curve.
const SHORT: usize = 4096;
/// The most nodes of a curve that is far from any lock.
const ROUND: usize = 23;
/// The longest cycle that is recognised.
const LONGEST_CYCLE: usize = 500;
/// A fit that needs more nodes is limited by its shape, which Newton's method cannot mend.
const MOST_REFINED: usize = 180;
/// The least number of points that are reported of a circle.
const POINTS: usize = 200;

impl Search<'_> {
    /// The circle that draws the orbit of `start`, unless it is known. `goal` is the residual sought.
    pub fn settle(&mut self, start: &[f64], time: Time, goal: f64) -> Option<Found> {
        let (n, mut state, mut best) = (start.len(), start.to_vec(), None::<Fit>);
        for (round, length) in LENGTHS.into_iter().enumerate() {
            let mut orbit = Vec::with_capacity(length * n);
            for _ in 0..length {
                let moved = self.map.step(time, &mut state, &mut self.budget);
                (moved && !self.budget.is_spent()).then_some(())?;
                orbit.extend_from_slice(&state);
            }
            if self.is_known(&state, time) {
                return None;
            }
            if let Some(cycle) = self.cycle(&orbit, time) {
                return self.on_cycle(&cycle, time);
            }
            if time == Time::Backward {
                orbit = orbit.rchunks(n).flatten().copied().collect();
            }
            let next = (round > 0).then(|| fit(&mut self.map, &orbit, goal, &mut self.budget));
            let before = best.as_ref().map_or(f64::INFINITY, |best| best.residual);
            best = next.flatten().or(best);
            // A round curve that the orbit nears only slowly is left to Newton's method.
            let is_slow = |fit: &Fit| fit.curve.nodes() <= ROUND && fit.residual > 0.1 * before;
            let is_done = match &best {
                Some(best) => best.residual <= goal || (length >= SHORT && is_slow(best)),
                None => length > SHORT,
            };
            if is_done {
                break;
            }
        }
        let Fit { curve, residual, period } =
            best.filter(|best| best.period == 1 || best.residual <= RESOLVED)?;
        if period > 1 {
            self.warn_once("in turn", |map| {
                let place = place(map.model, &state);
                format!(
                    "the orbit through {place} seems to fill {period} closed curves in turn: they \
                     are circles of the iterate, so ask for that period"
                )
            });
            return None;
        }
        let mut solution = Solution { curve, value: 0.0, residual };
        if residual > goal && solution.curve.nodes() <= MOST_REFINED {
            let mut equations = Invariance::new(&self.map, Unfolding::None, goal);
            let (guess, rule) = (solution.curve.clone(), (Held::Parameter, goal));
            let refined = equations.refine(guess, 0.0, rule, &mut self.budget);
            solution = refined.filter(|refined| refined.residual < residual).unwrap_or(solution);
        }
        let rotation = rounded(solution.curve.rotation_number());
        if solution.residual > RESOLVED && solution.curve.nodes() > MOST_REFINED {
            self.warn_once("is not smooth enough", |map| {
                format!(
                    "the orbit through {} seems to fill a closed curve with rotation number \
                     {rotation}, but it is not smooth enough to be resolved: the residual is {:.0e}",
                    place(map.model, &state),
                    solution.residual
                )
            });
        }
        self.smooth(solution, goal)
    }

    /// Whether `state` is on a circle or a cycle that is known to draw orbits in this direction.
    fn is_known(&self, state: &[f64], time: Time) -> bool {
        let sizes = self.map.sizes(state);
        let at_rest = |rest: &(Time, Vec<f64>)| {
            rest.0 == time && self.map.space().distance(&rest.1, state, &sizes) < RETURN[0]
        };
        let on_circle = |found: &Found| {
            let draws = found.time() == Some(time) || found.circle.normal_exponents.is_empty();
            draws && found.distance(&self.map, state) < SAME_CURVE
        };
        self.rests.iter().any(at_rest) || self.found.iter().any(on_circle)
    }

    /// The attracting cycle at which `orbit` has arrived.
    fn cycle(&mut self, orbit: &[f64], time: Time) -> Option<Cycle> {
        let (n, space) = (self.map.dimension(), self.map.space());
        let last = &orbit[orbit.len() - n..];
        let sizes = self.map.sizes(last);
        let earlier = orbit.rchunks(n).enumerate().skip(1).take(LONGEST_CYCLE);
        let returns = earlier.map(|(q, state)| (q, space.distance(state, last, &sizes)));
        let (period, _) = returns.clone().find(|(_, miss)| *miss < RETURN[0]).or_else(|| {
            returns.filter(|(_, miss)| *miss < RETURN[1]).min_by(|a, b| a.1.total_cmp(&b.1))
        })?;
        let mut guess = orbit[orbit.len() - period * n..].to_vec();
        if time == Time::Backward {
            guess = guess.rchunks(n).flatten().copied().collect();
        }
        self.budget.spend(period as f64 * 40.0 * (self.map.cost + (8 * n * n * n) as f64));
        let root =
            Finder::new(self.map.model, period).ok()?.refine(&self.map.parameters, &guess)?;
        let cycle = Cycle::new(&mut self.map, &root, time).filter(Cycle::attracts)?;
        let is_near = |state: &[f64]| space.distance(state, last, &sizes) < ARRIVED;
        cycle.states.chunks(n).any(is_near).then_some(cycle)
    }

    fn on_cycle(&mut self, cycle: &Cycle, time: Time) -> Option<Found> {
        let n = self.map.dimension();
        if self.is_known(&cycle.states[..n], time) {
            return None;
        }
        self.rests.extend(cycle.states.chunks(n).map(|state| (time, state.to_vec())));
        let circle = locked(&mut self.map, cycle, &mut self.budget)?;
        Some(Found::new(&self.map, circle, None))
    }

    /// `solution` as a circle at the set parameters, if its residual shows that there is one.
    pub fn smooth(&mut self, solution: Solution, goal: f64) -> Option<Found> {
        let Solution { curve, residual, .. } = solution;
        let states = curve.states(curve.nodes().max(POINTS));
        let size = self.map.size(&states);
        if residual > RESOLVED || size < LEAST_SIZE {
            return None;
        }
        let mut exponents = normal_exponents(&mut self.map, &curve, goal, &mut self.budget);
        exponents.sort_by(|a, b| b.0.total_cmp(&a.0));
        if exponents.iter().any(|(exponent, error)| exponent.abs() < NEUTRAL.max(2.0 * error)) {
            self.warn_once("neither attracts nor repels", |map| {
                format!(
                    "a closed curve through {}, with rotation number {}, neither attracts nor \
                     repels in some direction, as far as can be told. Such curves fill whole regions \
                     of a map that preserves area, and are not listed",
                    place(map.model, &states[..map.dimension()]),
                    rounded(curve.rotation_number())
                )
            });
            return None;
        }
        if !exponents.iter().all(|(exponent, _)| residual < DISPLACEMENT * size * exponent.abs()) {
            return None;
        }
        let (normal_exponents, errors): (Vec<f64>, Vec<f64>) = exponents.into_iter().unzip();
        let (extent, points) = self.map.wrapped(curve.extent(), &curve.winding, states);
        let circle = Circle {
            parameters: self.map.model.named(&self.map.parameters),
            rotation_number: curve.rotation_number(),
            locked: None,
            cycle: vec![],
            stability: NormalStability::of(&normal_exponents),
            exponent_error: errors.into_iter().fold(0.0, f64::max),
            harmonics: curve.harmonics(),
            family: None,
            normal_exponents,
            extent,
            residual,
            points,
        };
        Some(Found::new(&self.map, circle, Some(curve)))
    }
}
