//! A close look at an orbit that nearly repeats: is there a cycle, of what least period, and is the
//! orbit really bound for it?

use num_complex::Complex64;

use super::super::States;
use super::super::bend::{Bend, ROUNDING};
use super::super::lap::Lap;
use super::super::torus::Torus;
use super::{DISTINCT, RESOLUTION};
use crate::System;
use crate::model::backend::Evaluator;
use crate::numeric::linear::Lu;

/// What rounding can add up to over a run on a neutral cycle.
const ACCUMULATED: f64 = 1e-10;
/// A multiplier within this of the unit circle counts as on it.
const NEUTRAL: f64 = 1e-9;
/// Within this distance, times 1 − |multiplier|, the linear part of a map rules.
const LINEAR: f64 = 1e-4;
const NEWTON_STEPS: usize = 8;
/// An orbit this close to a cycle that attracts needs no Newton step.
const CLOSE: f64 = 1e-6;
/// Newton's method costs about period × n³. It is used if that is below this, or below the run's cost.
const NEWTON_WORK: usize = 100_000;
/// The same for the multipliers of a cycle that an orbit sits on, which is rare.
const MULTIPLIER_WORK: usize = 50_000_000;
/// The most numbers, period × n, that a lap may hold. An orbit on a curve returns ever closer after
/// ever more steps, so without a limit memory would grow with the run.
const LAP_NUMBERS: usize = 1_000_000;

/// A cycle that an orbit converges to or sits on.
pub(super) struct Cycle {
    pub period: usize,
    pub point: Vec<f64>,
    pub unstable: bool,
}

/// Two laps in a row.
struct Laps {
    first: Lap,
    second: Lap,
}

impl Laps {
    fn new(map: &mut Evaluator, first: Lap) -> Self {
        Self { second: Lap::new(map, &first.image, first.period()), first }
    }

    /// The shorter periods that the laps could have.
    fn shifts(&self) -> impl Iterator<Item = usize> {
        let length = self.first.period();
        (1..length).filter(move |&shift| length.is_multiple_of(shift))
    }

    /// Each state of the first lap, with the one `shift` steps later.
    fn pairs(&self, shift: usize) -> impl Iterator<Item = (&[f64], &[f64])> {
        let states = || self.first.states.iter();
        states().zip(states().chain(&self.second.states).skip(shift))
    }
}

/// The end of a run.
pub(super) struct Approach<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
    pub torus: &'a Torus,
    /// The states half way and at the end, and the steps between them.
    pub middle: Vec<f64>,
    pub end: Vec<f64>,
    pub steps: usize,
    /// The logarithm of the contraction in one step, if tangent vectors clearly contract.
    pub rate: Option<f64>,
    /// The least unit of length for each variable.
    pub scale: Vec<f64>,
}

impl Approach<'_> {
    /// The cycle, of a period that divides `period`, that is the orbit's fate.
    pub fn cycle(mut self, map: &mut Evaluator, period: usize) -> Option<Cycle> {
        if period.saturating_mul(self.end.len()) > LAP_NUMBERS {
            return None;
        }
        let lap = Lap::new(map, &self.end, period);
        for state in &lap.states {
            self.scale.iter_mut().zip(state).for_each(|(unit, x)| *unit = unit.max(x.abs()));
        }
        let laps = Laps::new(map, lap);
        self.by_contraction(map, &laps)
            .or_else(|| self.by_repetition(map, &laps))
            .or_else(|| self.by_newton(map, laps.first))
    }

    fn by_contraction(&self, map: &mut Evaluator, laps: &Laps) -> Option<Cycle> {
        let rho = (self.rate? * laps.first.period() as f64).exp();
        let period = self.limit_period(map, laps, rho)?;
        Some(Cycle { period, point: self.end.clone(), unstable: false })
    }

    /// Rounding can hold an orbit on a cycle that does not attract, where Newton has no say.
    fn by_repetition(&self, map: &mut Evaluator, laps: &Laps) -> Option<Cycle> {
        let (lap, length) = (&laps.first, laps.first.period());
        let rounding = ROUNDING * length.min(100) as f64;
        let stayed = || {
            self.gap(laps, length) <= rounding && self.distance_to(&self.middle, lap) <= ACCUMULATED
        };
        if lap.work() > MULTIPLIER_WORK || lap.image != self.end && !stayed() {
            return None;
        }
        let radius = lap.radius(map, length);
        let period = match radius {
            Some(rho) if rho < 1.0 - NEUTRAL => self.limit_period(map, laps, rho)?,
            _ => {
                let repeats = |&shift: &usize| {
                    self.gap(laps, shift) <= rounding || self.jitters(map, laps, shift)
                };
                laps.shifts().find(repeats).unwrap_or(length)
            }
        };
        if self.may_close_by_chance(lap, period) {
            return None;
        }
        let unstable = radius.is_some_and(|radius| radius > 1.0 + NEUTRAL);
        Some(Cycle { period, point: self.end.clone(), unstable })
    }

    /// An orbit among N floating-point numbers repeats after about √N steps, whatever the true one does.
    fn may_close_by_chance(&self, lap: &Lap, period: usize) -> bool {
        let extent = lap.states.iter().map(|x| self.distance(x, &self.end)).fold(0.0, f64::max);
        period > 1 && extent / ROUNDING < (period as f64).powi(2)
    }

    /// Whether only rounding keeps states `shift` steps apart from meeting, as on a line of fixed points.
    /// A multiplier on the unit circle would keep them apart too, unless it is 1.
    fn jitters(&self, map: &mut Evaluator, laps: &Laps, shift: usize) -> bool {
        let fades = |z: &Complex64| z.norm() < 1.0 - NEUTRAL || (z - 1.0).norm() <= NEUTRAL;
        self.gap(laps, shift) <= RESOLUTION
            && self.is_linear(map, || laps.pairs(shift))
            && laps.first.multipliers(map, shift).is_none_or(|all| all.iter().all(fades))
    }

    /// Finds the cycle, and asks that it be stable and that the orbit be in its grip.
    fn by_newton(&self, map: &mut Evaluator, lap: Lap) -> Option<Cycle> {
        let (n, length) = (self.end.len(), lap.period());
        if lap.work() > NEWTON_WORK.max(self.steps * n) {
            return None;
        }
        let lap = self.newton(map, lap)?;
        let rho = lap.radius(map, length).filter(|radius| *radius < 1.0 - NEUTRAL)?;
        let [before, now] = [&self.middle, &self.end].map(|state| self.distance_to(state, &lap));
        // From further off, the orbit must have closed in at about the rate of the multiplier.
        let decay = rho.ln() * self.steps as f64 / length as f64;
        let gripped = decay < -2.0 && now <= before * (0.75 * decay).exp()
            || now <= LINEAR * (1.0 - rho) && {
                let own = Lap::new(map, &self.end, length);
                self.is_linear(map, || lap.states.iter().zip(&own.states))
            };
        let laps = gripped.then(|| Laps::new(map, lap))?;
        let period = self.limit_period(map, &laps, rho)?;
        Some(Cycle { period, point: laps.first.states[0].to_vec(), unstable: false })
    }

    /// Solves Fᵖ(x) = x.
    fn newton(&self, map: &mut Evaluator, mut lap: Lap) -> Option<Lap> {
        let (n, scale) = (self.end.len(), &self.scale);
        let (mut x, mut previous) = (self.end.clone(), f64::INFINITY);
        for _ in 0..NEWTON_STEPS {
            let m = lap.monodromy(map);
            let entry = |i: usize, j: usize| {
                (f64::from(i == j) - m[i + j * n] * (scale[j] / scale[i])).into()
            };
            let residual =
                |i: usize| (self.torus.difference(i, x[i], lap.image[i]) / scale[i]).into();
            let mut correction: Vec<Complex64> = (0..n).map(residual).collect();
            Lu::new(n, entry).solve(&mut correction);
            let size: f64 = correction.iter().map(|z| z.re.abs()).sum();
            if size.is_nan() || size >= previous {
                return None;
            }
            previous = size;
            (0..n).for_each(|i| x[i] += correction[i].re * scale[i]);
            lap = Lap::new(map, &x, lap.period());
            if size <= RESOLUTION {
                return Some(lap);
            }
        }
        None
    }

    /// The least period of the cycle that `laps` tend to, each closer than the last by the factor ρ.
    ///
    /// Where the map is linear that cycle is within gap/(1 − ρ). Two states of a lap that are about
    /// that close tend to the same point, as when a flip's alternation dies away.
    fn limit_period(&self, map: &mut Evaluator, laps: &Laps, rho: f64) -> Option<usize> {
        let length = laps.first.period();
        let error = (self.gap(laps, length) + f64::EPSILON) / (1.0 - rho);
        if error > CLOSE || !self.is_linear_ahead(map, laps, rho) {
            return None;
        }
        for shift in laps.shifts() {
            let gap = self.gap(laps, shift);
            if gap <= 10.0 * error || gap <= RESOLUTION && self.is_linear(map, || laps.pairs(shift))
            {
                return Some(shift);
            } else if gap <= 100.0 * error {
                return None;
            }
        }
        Some(length)
    }

    /// Whether the map is linear as far as the cycle could be. A threshold may lie on the way.
    fn is_linear_ahead(&self, map: &mut Evaluator, laps: &Laps, rho: f64) -> bool {
        let (n, length) = (self.end.len(), laps.first.period());
        let mut ahead = States::with_capacity(n, length);
        for (a, b) in laps.pairs(length) {
            ahead.push((0..n).map(|i| a[i] + self.torus.difference(i, a[i], b[i]) / (1.0 - rho)));
        }
        self.is_linear(map, || laps.first.states.iter().zip(&ahead))
    }

    /// Whether the map is linear between the two states of every pair.
    fn is_linear<'s, Pairs>(&self, map: &mut Evaluator, pairs: impl Fn() -> Pairs) -> bool
    where
        Pairs: Iterator<Item = (&'s [f64], &'s [f64])>,
    {
        let Self { system, parameters, torus, ref scale, .. } = *self;
        let gap = |i: usize| {
            pairs().fold(0.0, |gap, (a, b)| torus.difference(i, a[i], b[i]).abs().max(gap))
        };
        let gaps: Vec<f64> = (0..scale.len()).map(gap).collect();
        let bend = Bend { system, parameters, torus, scale };
        pairs().all(|(a, b)| !bend.exceeds(map, [a, b], DISTINCT, &gaps))
    }

    /// The furthest that a state moves in `shift` steps. That can be a hundred times more at one point
    /// of a cycle than at another.
    fn gap(&self, laps: &Laps, shift: usize) -> f64 {
        laps.pairs(shift).map(|(a, b)| self.distance(a, b)).fold(0.0, f64::max)
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.torus.distance(a, b, &self.scale)
    }

    fn distance_to(&self, state: &[f64], lap: &Lap) -> f64 {
        let distances = lap.states.iter().map(|x| self.distance(state, x));
        distances.fold(f64::INFINITY, f64::min)
    }
}
