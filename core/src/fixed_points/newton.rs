//! Newton's iteration on the [`Equations`], kept inside a box.

use super::shooting::Shooting;
use super::tolerance::{ERROR_FLOOR, LEAST_SCALE, LOCAL, SEARCH, SIMPLE_ROOT, TRIPLE_ROOT};
use crate::model::backend::Evaluator;
use crate::numeric::{Convergence, Failure, Step, newton};
use crate::proof::Equations;

/// Halvings of a step that lands where the map is undefined.
const RETREATS: usize = 12;

/// Three equations for a population x with the same roots x ≠ 0. The last two have no root at
/// extinction to draw the iteration, and are linear for Lotka-Volterra and Ricker models.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// F − x = 0.
    Plain,
    /// F/x − 1 = 0.
    PerCapita,
    /// ln(F/x) = 0.
    Logarithmic,
}

/// The equations at given parameters, linearised at one point after another.
pub(super) struct Newton<'a> {
    pub equations: &'a Equations,
    pub map: Evaluator<'a>,
    /// The range of each variable.
    pub bounds: &'a [(f64, f64)],
    /// Which variables stay zero once they are.
    pub populations: Vec<bool>,
    pub residual: Vec<f64>,
    /// The Jacobian of G at each point of the cycle, by columns.
    pub blocks: Vec<f64>,
    /// Linearisations so far.
    pub count: usize,
    /// The `count` at which an iteration is cut short.
    pub limit: usize,
    /// Whether the map has had a value anywhere.
    pub ever_defined: bool,
    /// The first point with a vanishing coordinate that drew the iteration but has no image.
    pub undefined: Option<Vec<f64>>,
    /// For a cycle, the size of the terms that make up each coordinate.
    scales: Vec<f64>,
    shooting: Shooting,
}

impl<'a> Newton<'a> {
    pub fn new(equations: &'a Equations, map: Evaluator<'a>, bounds: &'a [(f64, f64)]) -> Self {
        let (n, size) = (equations.n, equations.size());
        Self {
            equations,
            bounds,
            populations: vec![false; n],
            residual: vec![0.0; size],
            blocks: vec![0.0; size * n],
            count: 0,
            limit: usize::MAX,
            ever_defined: false,
            scales: vec![1.0; size],
            undefined: None,
            map,
            shooting: Shooting::default(),
        }
    }

    /// False where the map is undefined. A derivative that is not finite is replaced by that of
    /// the identity, so the other variables can still converge along the edge of a domain.
    pub fn linearize(&mut self, x: &[f64]) -> bool {
        let Equations { n, period, .. } = *self.equations;
        self.count += 1;
        let outputs = self.residual.chunks_mut(n).zip(self.blocks.chunks_mut(n * n));
        for (state, (values, block)) in x.chunks(n).zip(outputs) {
            match period {
                1 => self.map.linearize_increment(state, values, block),
                _ => self.map.linearize(state, values, block),
            }
            let unbounded = block.iter_mut().enumerate().filter(|(_, slope)| !slope.is_finite());
            unbounded.for_each(|(at, slope)| *slope = f64::from(at % (n + 1) == 0));
        }
        for row in 0..x.len() {
            let later = self.equations.successor(row);
            self.residual[row] =
                self.reduced(row, self.residual[row] - later.map_or(0.0, |at| x[at]));
            let Some(later) = later else { continue };
            let size = self.sensitivity(x, row) / f64::EPSILON + self.residual[row].abs();
            self.scales[later] = if size > LEAST_SCALE { size } else { 1.0 };
        }
        self.residual.iter().all(|r| r.is_finite())
    }

    /// The difference `d` in coordinate `at`, the short way round if that is an angle.
    pub fn reduced(&self, at: usize, d: f64) -> f64 {
        self.equations.circle(at).map_or(d, |circle| circle.reduced(d))
    }

    /// The length of the circle of coordinate `at`, or else 0. An angle is rounded as a number of
    /// that size is, wherever it lies.
    pub fn turn(&self, at: usize) -> f64 {
        self.equations.circle(at).map_or(0.0, |circle| circle.length)
    }

    /// The largest change of a coordinate, among those whose unit is not zero.
    fn longest(&self, x: &[f64], before: &[f64], unit: impl Fn(usize) -> f64) -> f64 {
        let measured = (0..x.len()).filter(|&i| unit(i) > 0.0);
        measured.map(|i| self.reduced(i, x[i] - before[i]).abs() / unit(i)).fold(0.0, f64::max)
    }

    /// Replaces the right-hand side `b` by the solution of the last linearisation; false if that is
    /// singular.
    pub fn solve(&mut self, b: &mut [f64]) -> bool {
        match self.equations.period {
            1 => self.shooting.point(&self.blocks, b),
            _ => self.shooting.cycle(&self.blocks, &self.scales, b),
        }
    }

    /// Iterates until the steps stop shrinking. Whether `x` is then a root is for the caller to
    /// judge; if it has run into a point where the map is undefined, it is left there.
    pub fn iterate(&mut self, x: &mut [f64], form: Form) {
        let mut peaks: Vec<f64> = (0..x.len()).map(|i| x[i].abs().max(self.turn(i))).collect();
        let (mut step, mut before) = (vec![0.0; x.len()], x.to_vec());
        if !self.linearize(x) {
            return;
        }
        self.ever_defined = true;
        let iterations = SEARCH.iterations.min(self.limit.saturating_sub(self.count));
        let setbacks = SEARCH.setbacks + self.equations.period.min(16);
        let mut vanished = None;
        let _ = newton(Convergence { iterations, setbacks, ..SEARCH }, |previous| {
            if let Some(vanished) = vanished
                && !self.linearize(x)
                && (vanished || !self.retreat(x, &before))
            {
                if vanished && previous < TRIPLE_ROOT && self.residual.iter().any(|r| r.is_nan()) {
                    self.undefined.get_or_insert_with(|| x.to_vec());
                }
                return Err(Failure::Undefined);
            }
            let settled = self.is_at_rounding(x);
            self.hold_extinct(x);
            self.reform(x, form);
            step.copy_from_slice(&self.residual);
            self.solve(&mut step);
            // On a curve of roots the next step is rounding error divided by rounding error.
            if settled && step.iter().zip(&*x).any(|(step, x)| step.abs() > LOCAL * x.abs()) {
                return Err(Failure::Singular);
            }
            before.copy_from_slice(x);
            vanished = Some(self.advance(x, &step, &mut peaks));
            let error =
                self.longest(x, &before, |i| x[i].abs() + self.turn(i) + ERROR_FLOOR * peaks[i]);
            Ok(Step { length: self.longest(x, &before, |i| peaks[i]), error })
        });
    }

    /// The derivatives of residual `row` by the state that it maps.
    pub fn slopes(&self, row: usize) -> impl Iterator<Item = f64> {
        let n = self.equations.n;
        self.blocks[(row - row % n) * n..][row % n..n * n].iter().step_by(n).copied()
    }

    /// How much residual `row` changes when `x` is rounded.
    pub fn sensitivity(&self, x: &[f64], row: usize) -> f64 {
        let n = self.equations.n;
        let terms = self.slopes(row).zip(&x[row - row % n..]);
        let later = self.equations.successor(row).map_or(0.0, |at| x[at].abs()) + self.turn(row);
        f64::EPSILON * terms.fold(later, |sum, (slope, x)| sum + (slope * x).abs())
    }

    fn is_at_rounding(&self, x: &[f64]) -> bool {
        (0..x.len()).all(|row| self.residual[row].abs() <= 2.0 * self.sensitivity(x, row))
    }

    /// Takes out of the linear system each variable that is zero and satisfies its equation, so
    /// that the rounding of the others cannot revive it.
    fn hold_extinct(&mut self, x: &[f64]) {
        let Equations { n, period, .. } = *self.equations;
        for i in 0..n {
            if (i..x.len()).step_by(n).all(|at| x[at] == 0.0 && self.residual[at] == 0.0) {
                for block in self.blocks.chunks_mut(n * n) {
                    (0..n).for_each(|j| (block[i * n + j], block[j * n + i]) = (0.0, 0.0));
                    block[i * n + i] = f64::from(period == 1);
                }
            }
        }
    }

    /// Takes the step, stopping at the faces of the box. True if a coordinate vanished.
    fn advance(&self, x: &mut [f64], step: &[f64], peaks: &mut [f64]) -> bool {
        let mut vanished = false;
        let sides = self.bounds.iter().cycle().enumerate();
        for (((x, step), peak), (at, &(low, high))) in x.iter_mut().zip(step).zip(peaks).zip(sides)
        {
            let mut next = if step.is_finite() { *x - step } else { *x };
            if let Some(circle) = self.equations.circle(at) {
                next = circle.nearest(next, low.midpoint(high));
            } else if *x != 0.0 && next.abs() < SIMPLE_ROOT * *peak {
                vanished |= x.abs() < LOCAL * *peak;
                (next, *peak) = (0.0, 0.0);
            }
            *x = next.clamp(low, high) + 0.0;
            *peak = peak.max(x.abs());
        }
        vanished
    }

    fn retreat(&mut self, x: &mut [f64], before: &[f64]) -> bool {
        (0..RETREATS).any(|_| {
            x.iter_mut().zip(before).for_each(|(x, before)| *x = x.midpoint(*before));
            self.linearize(x)
        })
    }

    /// Turns the linearisation of F − x into that of `form`, up to a factor in each row.
    fn reform(&mut self, x: &[f64], form: Form) {
        if form == Form::Plain {
            return;
        }
        let n = self.equations.n;
        for i in (0..n).filter(|&i| self.populations[i] && x[i] != 0.0) {
            let rate = self.residual[i] / x[i];
            self.blocks[i * n + i] -= rate;
            if form == Form::Logarithmic && rate > -1.0 {
                self.residual[i] = x[i] * (1.0 + rate) * rate.ln_1p();
            }
        }
    }
}
