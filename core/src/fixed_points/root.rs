//! Judging where Newton's iteration ends: is it a root, how well is it known, is it a new one?
//!
//! No tolerance is fixed in advance. A residual counts as zero if it is within its own rounding
//! error, which interval arithmetic measures, so the units of the variables do not matter.

use super::newton::{Form, Newton};
use super::tolerance::{
    ILL_CONDITIONED, LAST_DIGITS, SIMPLE_ROOT, TRIPLE_ROOT, UNDERFLOW, WORST_ROOT,
};
use crate::System;
use crate::numeric::interval::{Evaluation, Interval, points};
use crate::numeric::linear::maximum_norm;

/// A residual may be this many times its rounding error.
const SLACK: f64 = 4.0;
/// Newton's step to a root of multiplicity m is 1/m of the way; this is the m allowed for.
const MULTIPLICITY: f64 = 6.0;

/// A fixed point or a cycle, in floating point.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Its points, one after another.
    pub cycle: Vec<f64>,
    /// False on a curve or surface of roots. Only a search finds that out.
    pub isolated: bool,
    /// How far rounding could have moved each coordinate, signed along the least certain direction;
    /// infinite where the Jacobian is singular.
    pub(super) error: Vec<f64>,
}

impl Root {
    /// A root that is known to the last digits.
    pub(super) fn exact(cycle: Vec<f64>) -> Self {
        Self { error: vec![0.0; cycle.len()], cycle, isolated: true }
    }

    pub fn least_period(&self, system: &System) -> usize {
        let (n, k) = (system.dimension(), self.cycle.len() / system.dimension());
        (1..k).find(|&d| k.is_multiple_of(d) && self.matches(self, d * n, system)).unwrap_or(k)
    }

    /// Whether `other` is the same cycle, from whichever point.
    pub(super) fn is_same(&self, other: &Self, system: &System) -> bool {
        let mut shifts = (0..self.cycle.len()).step_by(system.dimension());
        shifts.any(|shift| self.matches(other, shift, system))
    }

    fn matches(&self, other: &Self, shift: usize, system: &System) -> bool {
        let agree = |from: usize, to: usize, count: usize| {
            let (a, b) = (&self.cycle[from..][..count], &other.cycle[to..][..count]);
            system.space().is_same(a, b, |i| {
                let size = a[i].abs().max(b[i].abs());
                let error = self.error[from + i].abs().min(other.error[to + i].abs());
                (2.0 * error).clamp(LAST_DIGITS * size, WORST_ROOT * size)
            })
        };
        let rest = self.cycle.len() - shift;
        agree(0, shift, rest) && agree(rest, 0, shift)
    }

    /// How far coordinate `i` may be from the truth.
    pub(super) fn reach(&self, i: usize) -> f64 {
        let size = self.cycle[i].abs();
        self.error[i].abs().min(WORST_ROOT * size) + SIMPLE_ROOT * size
    }

    /// Whether the Jacobian is singular or nearly so.
    pub(super) fn is_ill_conditioned(&self) -> bool {
        let largest = maximum_norm(&self.cycle);
        let size = |x: f64| if x == 0.0 { largest } else { x.abs() };
        self.cycle
            .iter()
            .zip(&self.error)
            .any(|(&x, error)| error.abs() > ILL_CONDITIONED * size(x))
    }

    /// Starts the cycle at its first point in dictionary order.
    pub(super) fn rotate(&mut self, n: usize) -> usize {
        let points = self.cycle.chunks(n).enumerate();
        let first = points.min_by(|a, b| dictionary_order(a.1, b.1)).map_or(0, |first| first.0 * n);
        self.cycle.rotate_left(first);
        self.error.rotate_left(first);
        first
    }
}

pub(super) fn dictionary_order(a: &[f64], b: &[f64]) -> std::cmp::Ordering {
    a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal)
}

/// Why a point is not a root.
enum Miss {
    Residual,
    Undefined,
}

/// Newton's method and the judgement of its results.
pub(super) struct Solver<'a> {
    pub newton: Newton<'a>,
    intervals: Evaluation<'a>,
}

impl<'a> Solver<'a> {
    pub fn new(newton: Newton<'a>, parameters: &[f64]) -> Self {
        let parameters: Vec<_> = parameters.iter().copied().map(Interval::of_rounded).collect();
        Self { intervals: Evaluation::new(&newton.equations.values, &parameters), newton }
    }

    /// The root that `x` leads to.
    pub fn solve(&mut self, mut x: Vec<f64>) -> Option<Root> {
        self.newton.iterate(&mut x, Form::Plain);
        self.settle(x)
    }

    /// `x` as a root, with the coordinates that cannot be told from zero made zero. If the map is
    /// undefined there, the iteration was only creeping towards that point.
    pub fn settle(&mut self, x: Vec<f64>) -> Option<Root> {
        let root = self.judge(x).ok()?;
        let sides = self.newton.bounds.iter().cycle();
        let snap = |((&x, error), &(low, high)): ((&f64, &f64), &(f64, f64))| {
            let small = x.abs() <= (16.0 * error.abs()).min(TRIPLE_ROOT * (high - low).min(1.0));
            if small && (low..=high).contains(&0.0) { 0.0 } else { x }
        };
        let snapped: Vec<f64> = root.cycle.iter().zip(&root.error).zip(sides).map(snap).collect();
        if snapped == root.cycle {
            return Some(root);
        }
        match self.judge(snapped.clone()) {
            Err(Miss::Residual) => {}
            verdict => return verdict.ok(),
        }
        // The other coordinates may have to follow.
        let mut moved = snapped.clone();
        self.newton.iterate(&mut moved, Form::Plain);
        moved.iter_mut().zip(&snapped).filter(|pair| *pair.1 == 0.0).for_each(|(x, _)| *x = 0.0);
        Some(self.judge(moved).unwrap_or(root))
    }

    fn judge(&mut self, x: Vec<f64>) -> Result<Root, Miss> {
        if !self.newton.linearize(&x) {
            return Err(Miss::Undefined);
        }
        let noise = self.noise(&x).ok_or(Miss::Residual)?;
        let root = Root { error: self.propagate(&noise), cycle: x, isolated: true };
        // Beside a pole the slope is so steep, and beside 0/0 the rounding so coarse, that any
        // residual would pass. So the map must be bounded wherever the root may be.
        let blurred = |(i, &x): (usize, &f64)| {
            let error = if root.error[i].is_finite() { root.error[i].abs() } else { noise[i] };
            let blur = (2.0 * error).min(WORST_ROOT * x.abs()) + 8.0 * f64::EPSILON * x.abs();
            Interval::point(x).widened(blur)
        };
        let around: Vec<_> = root.cycle.iter().enumerate().map(blurred).collect();
        let is_bounded = around
            .chunks(self.newton.equations.n)
            .all(|state| self.intervals.run(state).iter().all(|value| value.range.is_bounded()));
        if is_bounded { Ok(root) } else { Err(Miss::Undefined) }
    }

    /// A bound on each exact residual, unless one is clearly not zero.
    fn noise(&mut self, x: &[f64]) -> Option<Vec<f64>> {
        let Newton { equations, residual, .. } = &self.newton;
        let (n, mut bounds) = (equations.n, Vec::with_capacity(x.len()));
        for state in x.chunks(n) {
            for value in self.intervals.run(&points(state)) {
                let (row, range) = (bounds.len(), value.range);
                let noise = range.width() + self.newton.sensitivity(x, row);
                let underflowed = equations.period == 1
                    && range != Interval::ZERO
                    && self
                        .newton
                        .slopes(row)
                        .chain([range.magnitude()])
                        .all(|a| a.abs() < UNDERFLOW);
                if !noise.is_finite() || residual[row].abs() > SLACK * noise || underflowed {
                    return None;
                }
                bounds.push(residual[row].abs() + noise);
            }
        }
        Some(bounds)
    }

    /// An estimate of |J⁻¹| · `noise`, from a few choices of signs.
    pub fn propagate(&mut self, noise: &[f64]) -> Vec<f64> {
        let (mut error, mut step) = (vec![0.0f64; noise.len()], vec![0.0; noise.len()]);
        let mut signs = fastrand::Rng::with_seed(0);
        for trial in 0..noise.len().min(4) {
            for (row, (entry, noise)) in step.iter_mut().zip(noise).enumerate() {
                let flipped = if trial < 2 { trial * row % 2 == 1 } else { signs.bool() };
                *entry = MULTIPLICITY * if flipped { -noise } else { *noise };
            }
            if !self.newton.solve(&mut step) || step.iter().any(|step| step.is_nan()) {
                return vec![f64::INFINITY; noise.len()];
            }
            let aligned: f64 = error.iter().zip(&step).map(|(a, b)| a * b).sum();
            for (error, step) in error.iter_mut().zip(&step).filter(|(a, b)| b.abs() > a.abs()) {
                *error = aligned.signum() * step;
            }
        }
        error
    }
}
