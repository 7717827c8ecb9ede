//! A close look at an orbit that nearly repeats: is there a cycle, of what least period, and is the
//! orbit converging to it?

use num_complex::Complex64;

use super::super::States;
use super::super::linearity::Linearity;
use super::super::segment::Segment;
use super::super::tolerance::{ACCUMULATED, CLOSE, DISTINCT, LINEAR, RESOLUTION, ROUNDING};
use crate::System;
use crate::model::backend::Evaluator;
use crate::numeric::linear::Lu;
use crate::numeric::tolerance::UNIT_CIRCLE;
use crate::numeric::{Convergence, newton};

const NEWTON_STEPS: usize = 8;
/// Newton's method costs about period × n³. It is used if that is below this, or below the run's cost.
const NEWTON_WORK: usize = 100_000;
/// The same for the multipliers of a cycle that an orbit sits on, which is rare.
const MULTIPLIER_WORK: usize = 50_000_000;

/// A cycle that an orbit converges to or sits on.
pub(super) struct Cycle {
    pub period: usize,
    pub point: Vec<f64>,
    pub unstable: bool,
}

/// Two segments in a row.
struct TwoPeriods {
    first: Segment,
    second: Segment,
}

impl TwoPeriods {
    fn new(map: &mut Evaluator, first: Segment) -> Self {
        Self { second: Segment::new(map, &first.image, first.period()), first }
    }

    /// The shorter periods that the orbit could have.
    fn shifts(&self) -> impl Iterator<Item = usize> {
        let length = self.first.period();
        (1..length).filter(move |&shift| length.is_multiple_of(shift))
    }

    /// Each state of the first segment, with the one `shift` steps later.
    fn pairs(&self, shift: usize) -> impl Iterator<Item = (&[f64], &[f64])> {
        let states = || self.first.states.iter();
        states().zip(states().chain(&self.second.states).skip(shift))
    }
}

/// The end of a run.
pub(super) struct Approach<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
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
        if !Segment::fits(period, self.end.len()) {
            return None;
        }
        let segment = Segment::new(map, &self.end, period);
        for state in &segment.states {
            self.scale.iter_mut().zip(state).for_each(|(unit, x)| *unit = unit.max(x.abs()));
        }
        let periods = TwoPeriods::new(map, segment);
        self.by_contraction(map, &periods)
            .or_else(|| self.by_repetition(map, &periods))
            .or_else(|| self.by_newton(map, periods.first))
    }

    fn by_contraction(&self, map: &mut Evaluator, periods: &TwoPeriods) -> Option<Cycle> {
        let rho = (self.rate? * periods.first.period() as f64).exp();
        let period = self.limit_period(map, periods, rho)?;
        Some(Cycle { period, point: self.end.clone(), unstable: false })
    }

    /// Rounding can hold an orbit on a cycle that does not attract, which Newton's method cannot show.
    fn by_repetition(&self, map: &mut Evaluator, periods: &TwoPeriods) -> Option<Cycle> {
        let (segment, length) = (&periods.first, periods.first.period());
        let rounding = ROUNDING * length.min(100) as f64;
        let stayed = || {
            self.gap(periods, length) <= rounding
                && self.distance_to(&self.middle, segment) <= ACCUMULATED
        };
        if segment.work() > MULTIPLIER_WORK || segment.image != self.end && !stayed() {
            return None;
        }
        let radius = segment.radius(map, length);
        let period = match radius {
            Some(rho) if rho < 1.0 - UNIT_CIRCLE => self.limit_period(map, periods, rho)?,
            _ => {
                let repeats = |&shift: &usize| {
                    self.gap(periods, shift) <= rounding
                        || self.differs_by_rounding(map, periods, shift)
                };
                periods.shifts().find(repeats).unwrap_or(length)
            }
        };
        if self.may_close_by_chance(segment, period) {
            return None;
        }
        let unstable = radius.is_some_and(|radius| radius > 1.0 + UNIT_CIRCLE);
        Some(Cycle { period, point: self.end.clone(), unstable })
    }

    /// An orbit among N floating-point numbers repeats after about √N steps, whatever the true one does.
    fn may_close_by_chance(&self, segment: &Segment, period: usize) -> bool {
        let extent = segment.states.iter().map(|x| self.distance(x, &self.end)).fold(0.0, f64::max);
        period > 1 && extent / ROUNDING < (period as f64).powi(2)
    }

    /// Whether only rounding keeps states `shift` steps apart from meeting, as on a line of fixed points.
    /// A multiplier on the unit circle would keep them apart too, unless it is 1.
    fn differs_by_rounding(&self, map: &mut Evaluator, periods: &TwoPeriods, shift: usize) -> bool {
        let is_harmless =
            |z: &Complex64| z.norm() < 1.0 - UNIT_CIRCLE || (z - 1.0).norm() <= UNIT_CIRCLE;
        self.gap(periods, shift) <= RESOLUTION
            && self.is_linear(map, || periods.pairs(shift))
            && periods.first.multipliers(map, shift).is_none_or(|all| all.iter().all(is_harmless))
    }

    /// Finds the cycle, and asks that it be stable and that the orbit converge to it.
    fn by_newton(&self, map: &mut Evaluator, segment: Segment) -> Option<Cycle> {
        let (n, length) = (self.end.len(), segment.period());
        if segment.work() > NEWTON_WORK.max(self.steps * n) {
            return None;
        }
        let segment = self.refine(map, segment)?;
        let rho = segment.radius(map, length).filter(|radius| *radius < 1.0 - UNIT_CIRCLE)?;
        let [before, now] =
            [&self.middle, &self.end].map(|state| self.distance_to(state, &segment));
        // From further off, the orbit must have closed in at about the rate of the multiplier.
        let decay = rho.ln() * self.steps as f64 / length as f64;
        let converges = decay < -2.0 && now <= before * (0.75 * decay).exp()
            || now <= LINEAR * (1.0 - rho) && {
                let own = Segment::new(map, &self.end, length);
                self.is_linear(map, || segment.states.iter().zip(&own.states))
            };
        let periods = converges.then(|| TwoPeriods::new(map, segment))?;
        let period = self.limit_period(map, &periods, rho)?;
        Some(Cycle { period, point: periods.first.states[0].to_vec(), unstable: false })
    }

    /// Solves Fᵖ(x) = x.
    fn refine(&self, map: &mut Evaluator, mut segment: Segment) -> Option<Segment> {
        let (n, scale) = (self.end.len(), &self.scale);
        let mut x = self.end.clone();
        let outcome = newton(Convergence::monotone(NEWTON_STEPS, RESOLUTION), |_| {
            let m = segment.monodromy(map).unwrap_or_else(|| vec![f64::NAN; n * n]);
            let entry =
                |i: usize, j: usize| f64::from(i == j) - m[i + j * n] * (scale[j] / scale[i]);
            let residual = |i| self.system.space().difference(i, x[i], segment.image[i]) / scale[i];
            let mut correction: Vec<f64> = (0..n).map(residual).collect();
            Lu::new(n, entry).solve(&mut correction);
            (0..n).for_each(|i| x[i] += correction[i] * scale[i]);
            segment = Segment::new(map, &x, segment.period());
            Ok(correction.iter().map(|x| x.abs()).sum::<f64>().into())
        });
        outcome.ok().map(|()| segment)
    }

    /// The least period of the cycle that `periods` tend to, each closer than the last by the factor ρ.
    ///
    /// Where the map is linear that cycle is within gap/(1 − ρ). Two states of a period that are about
    /// that close tend to the same point, as when a flip's alternation dies away.
    fn limit_period(&self, map: &mut Evaluator, periods: &TwoPeriods, rho: f64) -> Option<usize> {
        let length = periods.first.period();
        let error = (self.gap(periods, length) + f64::EPSILON) / (1.0 - rho);
        if error > CLOSE || !self.is_linear_ahead(map, periods, rho) {
            return None;
        }
        for shift in periods.shifts() {
            let gap = self.gap(periods, shift);
            if gap <= 10.0 * error
                || gap <= RESOLUTION && self.is_linear(map, || periods.pairs(shift))
            {
                return Some(shift);
            } else if gap <= 100.0 * error {
                return None;
            }
        }
        Some(length)
    }

    /// Whether the map is linear as far as the cycle could be. A threshold may lie on the way.
    fn is_linear_ahead(&self, map: &mut Evaluator, periods: &TwoPeriods, rho: f64) -> bool {
        let (n, length) = (self.end.len(), periods.first.period());
        let mut ahead = States::with_capacity(n, length);
        for (a, b) in periods.pairs(length) {
            ahead.push(
                (0..n).map(|i| a[i] + self.system.space().difference(i, a[i], b[i]) / (1.0 - rho)),
            );
        }
        self.is_linear(map, || periods.first.states.iter().zip(&ahead))
    }

    /// Whether the map is linear between the two states of every pair.
    fn is_linear<'s, Pairs>(&self, map: &mut Evaluator, pairs: impl Fn() -> Pairs) -> bool
    where
        Pairs: Iterator<Item = (&'s [f64], &'s [f64])>,
    {
        let Self { system, parameters, ref scale, .. } = *self;
        let gap = |i: usize| {
            pairs().fold(0.0, |gap, (a, b)| system.space().difference(i, a[i], b[i]).abs().max(gap))
        };
        let gaps: Vec<f64> = (0..scale.len()).map(gap).collect();
        let linearity = Linearity { system, parameters, scale };
        pairs().all(|(a, b)| !linearity.fails(map, [a, b], DISTINCT, &gaps))
    }

    /// The furthest that a state moves in `shift` steps. That can be a hundred times more at one point
    /// of a cycle than at another.
    fn gap(&self, periods: &TwoPeriods, shift: usize) -> f64 {
        periods.pairs(shift).map(|(a, b)| self.distance(a, b)).fold(0.0, f64::max)
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.system.space().distance(a, b, &self.scale)
    }

    fn distance_to(&self, state: &[f64], segment: &Segment) -> f64 {
        let distances = segment.states.iter().map(|x| self.distance(state, x));
        distances.fold(f64::INFINITY, f64::min)
    }
}
