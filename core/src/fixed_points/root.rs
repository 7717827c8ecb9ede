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
/// Up to this many unknowns, the estimate of the error takes a solve for each.
const SHORT: usize = 12;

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
    /// The size of each variable here, even if its coordinate is near zero: see [`Solver::sizes`].
    pub(super) size: Vec<f64>,
}

impl Root {
    /// A root that is known to the last digits.
    pub(super) fn exact(cycle: Vec<f64>) -> Self {
        let size = cycle.iter().map(|x| x.abs()).collect();
        Self { error: vec![0.0; cycle.len()], size, cycle, isolated: true }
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
                let turn = system.space().circle(i % system.dimension()).map_or(0.0, |c| c.length);
                let value = a[i].abs().max(b[i].abs()).max(turn);
                let size = self.size[from + i].min(other.size[to + i]).max(value);
                let error = self.error[from + i].abs().min(other.error[to + i].abs());
                (2.0 * error).clamp(LAST_DIGITS * value, WORST_ROOT * size)
            })
        };
        let rest = self.cycle.len() - shift;
        agree(0, shift, rest) && agree(rest, 0, shift)
    }

    /// How far coordinate `i` may be from the truth.
    pub(super) fn reach(&self, i: usize) -> f64 {
        self.error[i].abs().min(WORST_ROOT * self.size[i]) + SIMPLE_ROOT * self.cycle[i].abs()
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
        self.size.rotate_left(first);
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

    /// `x` as a root, with the coordinates that cannot be told from zero, or from the seam of their
    /// circle, put there. If the map is undefined there, the iteration was only creeping towards
    /// that point.
    pub fn settle(&mut self, x: Vec<f64>) -> Option<Root> {
        let root = self.judge(x).ok()?;
        let targets: Vec<_> = (0..root.cycle.len()).map(|at| self.landmark(&root, at)).collect();
        let snap = |x: &[f64]| x.iter().zip(&targets).map(|(&x, to)| to.unwrap_or(x)).collect();
        let snapped: Vec<f64> = snap(&root.cycle);
        if snapped == root.cycle {
            return Some(root);
        }
        match self.judge(snapped.clone()) {
            Err(Miss::Residual) => {}
            verdict => return verdict.ok(),
        }
        // The other coordinates may have to follow.
        let mut moved = snapped;
        self.newton.iterate(&mut moved, Form::Plain);
        Some(self.judge(snap(&moved)).unwrap_or(root))
    }

    /// Zero, or the seam, if it lies within the error of coordinate `at`.
    fn landmark(&self, root: &Root, at: usize) -> Option<f64> {
        let (low, high) = self.newton.bounds[at % self.newton.equations.n];
        let (x, error) = (root.cycle[at], root.error[at].abs());
        // With no estimate of the error, nothing says that a large coordinate is uncertain.
        let size = if error.is_finite() { root.size[at].max(1.0) } else { 1.0 };
        let reach = (16.0 * error).min(TRIPLE_ROOT * size.min(high - low));
        let seam = self.newton.equations.circle(at).map(|circle| circle.low);
        let mut landmarks = seam.into_iter().chain((low..=high).contains(&0.0).then_some(0.0));
        landmarks.find(|landmark| self.newton.reduced(at, x - landmark).abs() <= reach)
    }

    fn judge(&mut self, mut x: Vec<f64>) -> Result<Root, Miss> {
        for (at, x) in x.iter_mut().enumerate() {
            *x = self.newton.equations.circle(at).map_or(*x, |circle| circle.wrap(*x));
        }
        if !self.newton.linearize(&x) {
            return Err(Miss::Undefined);
        }
        let noise = self.noise(&x).ok_or(Miss::Residual)?;
        let (error, size) = (self.propagate(&noise), self.sizes(&x, &noise));
        let root = Root { error, size, cycle: x, isolated: true };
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

    /// The size of each variable at `x`, in whatever units it has: the largest of its value, of the
    /// terms that cancel in its equation, and of the change in it that would move another variable
    /// by as much as that is large. A multiple root is blurred in proportion to this.
    fn sizes(&self, x: &[f64], noise: &[f64]) -> Vec<f64> {
        let Newton { equations, blocks, bounds, .. } = &self.newton;
        let n = equations.n;
        let size = |at: usize| {
            let (start, (low, high)) = (at - at % n, bounds[at % n]);
            let others = (0..n).filter(|&i| start + i != at && x[start + i] != 0.0);
            let changes = others.map(|i| (x[start + i] / blocks[at * n + i]).abs());
            let coupled = changes.filter(|change| change.is_finite()).reduce(f64::min);
            let terms = noise[at] / (SLACK * f64::EPSILON);
            terms.max(coupled.unwrap_or(0.0)).min(high - low).max(x[at].abs())
        };
        (0..x.len()).map(size).collect()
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
        // Rows of like form can cancel exactly, unless each in turn has a sign of its own.
        let is_short = noise.len() <= SHORT;
        for trial in 0..if is_short { noise.len() } else { 4 } {
            for (row, (entry, noise)) in step.iter_mut().zip(noise).enumerate() {
                let flipped = match trial {
                    0 => false,
                    _ if is_short => row == trial,
                    1 => row % 2 == 1,
                    _ => signs.bool(),
                };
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
