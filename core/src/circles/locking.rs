//! Locked circles. A cycle that attracts lies on a circle if a saddle cycle of the same period has
//! an unstable manifold that joins its points in one ring. The order of the ring gives the rotation
//! number. With time reversed, the same holds for a cycle that repels.

use num_complex::Complex64;

use super::map::{Dynamics, Time};
use super::results::{Circle, NormalStability};
use super::tolerance::{ARRIVED, LINEAR};
use crate::fixed_points::{Finder, Root};
use crate::numeric::Budget;
use crate::numeric::linear::{generic, maximum_norm, multipliers};
use crate::numeric::tolerance::UNIT_CIRCLE;

/// The saddle is sought at these shares of the way to each of the nearest points of the cycle.
const SHARES: [f64; 7] = [0.5, 0.25, 0.75, 0.1, 0.9, 0.02, 0.98];
const NEIGHBOURS: usize = 4;
/// Up to this period the chords may be far from the circle, so the box is searched too.
const SHORT: usize = 12;
/// The most steps along one side of a manifold.
const MOST_STEPS: usize = 2_000_000;
/// The points of a manifold for each factor e by which it grows, and the most in one return.
const DENSITY: f64 = 24.0;
const MOST_STRANDS: f64 = 200.0;
/// About the number of points that are kept of the whole ring.
const POINTS: f64 = 400.0;

/// A cycle, and how it acts in the direction of time in which it was found.
pub(super) struct Cycle {
    /// In the order in which the map visits them.
    pub states: Vec<f64>,
    pub period: usize,
    time: Time,
    /// In descending order of their growth in that direction.
    multipliers: Vec<Complex64>,
}

impl Cycle {
    pub fn new(map: &mut Dynamics, root: &Root, time: Time) -> Option<Self> {
        let (n, period) = (map.dimension(), root.least_period(map.model));
        let states = root.cycle[..period * n].to_vec();
        let mut multipliers = multipliers(n, &map.jacobians(&states))?;
        map.model.drop_trivial(&mut multipliers);
        if time == Time::Backward {
            multipliers.reverse();
        }
        Some(Self { states, period, time, multipliers })
    }

    /// The logarithms of the growth in one period.
    fn rates(&self) -> impl Iterator<Item = f64> {
        let sign = if self.time == Time::Forward { 1.0 } else { -1.0 };
        self.multipliers.iter().map(move |z| sign * z.norm().ln())
    }

    pub fn attracts(&self) -> bool {
        self.rates().all(|rate| rate < -UNIT_CIRCLE)
    }

    /// The rate along its manifold, if it has one unstable direction whose sides are not swapped.
    fn saddle_rate(&self) -> Option<f64> {
        let (first, rate) = (self.multipliers.first()?, self.rates().next()?);
        let is_saddle = rate > UNIT_CIRCLE && self.rates().skip(1).all(|rate| rate < 0.0);
        (is_saddle && first.im == 0.0 && first.re > 0.0).then_some(rate)
    }
}

/// The circle on which an attracting `cycle` lies, if there is one.
pub(super) fn locked(map: &mut Dynamics, cycle: &Cycle, budget: &mut Budget) -> Option<Circle> {
    let (n, q) = (map.dimension(), cycle.period);
    if q <= 2 && !map.space().has_circles() {
        return None;
    }
    let finder = Finder::new(map.model, q).ok()?;
    let units = if q <= 2 { map.sizes(&cycle.states[..n]) } else { map.units(&cycle.states) };
    let mut ring = Ring { map, cycle, units, budget, tried: vec![] };
    for guess in ring.guesses() {
        ring.budget.spend(q as f64 * 40.0 * (ring.map.cost + (8 * n * n * n) as f64));
        let root = finder.refine(&ring.map.parameters, &guess);
        if let Some(circle) = root.and_then(|root| ring.through(&root)) {
            return Some(circle);
        }
    }
    (q <= SHORT).then_some(())?;
    ring.budget.spend(Finder::SEARCH_WORK);
    finder.search(&ring.map.parameters, &ring.map.bounds).iter().find_map(|root| ring.through(root))
}

struct Ring<'a, 'b> {
    map: &'a mut Dynamics<'b>,
    cycle: &'a Cycle,
    units: Vec<f64>,
    budget: &'a mut Budget,
    /// The states of the saddles that have been tried.
    tried: Vec<f64>,
}

impl Ring<'_, '_> {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.map.space().distance(a, b, &self.units)
    }

    /// The position of the nearest of `states`, and its distance.
    fn nearest(&self, states: &[f64], state: &[f64]) -> (usize, f64) {
        let distances = states.chunks(state.len()).map(|other| self.distance(other, state));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
    }

    /// Guesses at the saddle cycle, on the chords between neighbours.
    fn guesses(&self) -> Vec<Vec<f64>> {
        let (n, states, space) = (self.units.len(), &self.cycle.states, self.map.space());
        let later = |at: usize, shift: usize| states[(at + shift * n) % states.len()];
        let chord =
            |at: usize, shift: usize| space.difference(at % n, states[at], later(at, shift));
        let length = |shift: usize| -> f64 {
            (0..states.len()).map(|at| (chord(at, shift) / self.units[at % n]).powi(2)).sum()
        };
        let mut shifts: Vec<_> = (1..=self.cycle.period / 2).map(|s| (length(s), s)).collect();
        shifts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut guesses = vec![];
        for (_, shift) in shifts.into_iter().take(NEIGHBOURS) {
            let guess = |t: f64| -> Vec<f64> {
                (0..states.len()).map(|at| states[at] + t * chord(at, shift)).collect()
            };
            guesses.extend(SHARES.map(guess));
        }
        guesses
    }

    /// Moves `state` by one period.
    fn advance(&mut self, state: &mut [f64]) -> Option<()> {
        let Cycle { period, time, .. } = *self.cycle;
        (0..period).all(|_| self.map.step(time, state, self.budget)).then_some(())
    }

    /// The circle, if the manifold of `root` makes one.
    fn through(&mut self, root: &Root) -> Option<Circle> {
        let (n, q) = (self.units.len(), self.cycle.period);
        let saddle = Cycle::new(self.map, root, self.cycle.time).filter(|s| s.period == q)?;
        let (rate, state) = (saddle.saddle_rate()?, &saddle.states[..n]);
        if self.nearest(&self.tried, state).1 < LINEAR || self.budget.is_spent() {
            return None;
        }
        self.tried.extend(&saddle.states);
        let direction = self.unstable_direction(state)?;
        let (first, mut arc) = self.side(state, &direction, -1.0, rate)?;
        let (last, rest) = self.side(state, &direction, 1.0, rate)?;
        arc.push(self.cycle.states[first * n..][..n].to_vec());
        arc.reverse();
        arc.push(state.to_vec());
        arc.extend(rest);

        // One place round the ring is `stride` steps, so one step is p places.
        let stride = (last + q - first) % q;
        let p = (0..q).find(|p| p * stride % q == 1 % q)?;
        let mut arcs = vec![vec![]; q];
        for steps in 0..q {
            let place = if self.cycle.time == Time::Forward { steps } else { q - steps } * p % q;
            arcs[place].clone_from(&arc);
            let mut step = |x: &mut Vec<f64>| self.map.step(self.cycle.time, x, self.budget);
            arc.iter_mut().all(&mut step).then_some(())?;
        }
        self.describe(arcs.concat(), p)
    }

    /// By the power method, with the length 1 in the units.
    fn unstable_direction(&mut self, saddle: &[f64]) -> Option<Vec<f64>> {
        let mut direction: Vec<f64> =
            (0..saddle.len()).map(|i| generic(i) * self.units[i]).collect();
        for _ in 0..40 {
            let mut state: Vec<f64> =
                saddle.iter().zip(&direction).map(|(x, v)| x + LINEAR * v).collect();
            self.advance(&mut state)?;
            let length = self.distance(saddle, &state);
            for (i, v) in direction.iter_mut().enumerate() {
                *v = self.map.space().difference(i, saddle[i], state[i]) / length;
            }
        }
        Some(direction)
    }

    /// The point of the cycle at which all of one side of the manifold ends, and the way there.
    fn side(
        &mut self,
        saddle: &[f64],
        direction: &[f64],
        sign: f64,
        rate: f64,
    ) -> Option<(usize, Vec<Vec<f64>>)> {
        let cycle = self.cycle;
        let gap = self.nearest(&cycle.states, saddle).1;
        let count = (DENSITY * rate).clamp(2.0, MOST_STRANDS) as usize;
        let strand = |k: usize| -> Vec<f64> {
            let offset = sign * ARRIVED * gap * (rate * (k as f64 / count as f64 - 1.0)).exp();
            saddle.iter().zip(direction).map(|(x, v)| x + offset * v).collect()
        };
        let mut strands: Vec<_> = (0..count).map(strand).collect();
        let (mut way, spacing) =
            (vec![saddle.to_vec()], 4.0 / POINTS.max(8.0 * cycle.period as f64));
        for _ in 0..MOST_STEPS / (count * cycle.period) {
            for state in &mut strands {
                self.advance(state)?;
                if self.distance(&way[way.len() - 1], state) > spacing {
                    way.push(state.clone());
                }
            }
            let ends = || strands.iter().map(|state| self.nearest(&cycle.states, state));
            if ends().all(|(_, distance)| distance < ARRIVED * gap) {
                let end = ends().next()?.0;
                return ends().all(|other| other.0 == end).then(|| (end, way.split_off(1)));
            }
            // A manifold that wanders for so long is tangled.
            if way.len() > 10 * POINTS as usize {
                break;
            }
        }
        None
    }

    /// The ring of `points`, round which a step goes `p` places.
    fn describe(&mut self, mut points: Vec<Vec<f64>>, p: usize) -> Option<Circle> {
        let (n, q, space) = (self.units.len(), self.cycle.period, self.map.space());
        let mut winding = vec![0.0; n];
        for (i, circle) in (0..n).filter_map(|i| Some((i, space.circle(i)?))) {
            let mut last = points[0][i];
            for point in &mut points {
                last = circle.nearest(point[i], last);
                point[i] = last;
            }
            winding[i] = circle.turns(last - points[0][i]);
        }
        let p = match winding.iter().find(|turns| **turns != 0.0) {
            Some(turns) if *turns > 0.0 => p,
            Some(_) => (q - p) % q,
            None if q > 2 => p.min(q - p),
            None => return None,
        };
        let states = points.concat();
        // A map of one angle that folds it has no single rotation number.
        if n == 1 && self.map.jacobians(&states).iter().any(|slope| *slope < 0.0) {
            return None;
        }
        let cycle: Vec<Vec<f64>> = self.cycle.states.chunks(n).map(<[f64]>::to_vec).collect();
        let mut errors = vec![];
        for (state, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let mut image = state.clone();
            self.map.step(Time::Forward, &mut image, self.budget);
            errors.push(self.distance(&image, next));
        }
        let exponent = |z: &Complex64| (z.norm().ln() / q as f64).max(f64::EPSILON.ln());
        let mut normal_exponents: Vec<f64> =
            self.cycle.multipliers[1..].iter().map(exponent).collect();
        normal_exponents.sort_by(|a, b| b.total_cmp(a));
        let (extent, points) = self.map.wrapped(self.map.extent(&states), &winding, states);
        Some(Circle {
            parameters: self.map.model.named(&self.map.parameters),
            rotation_number: p as f64 / q as f64,
            locked: Some([p, q]),
            stability: NormalStability::of(&normal_exponents),
            residual: maximum_norm(errors),
            exponent_error: 0.0,
            harmonics: 0,
            family: None,
            cycle,
            normal_exponents,
            extent,
            points,
        })
    }
}
