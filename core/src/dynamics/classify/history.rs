//! What is kept of a run: the states and the tangent growth at a few checkpoints.

use super::super::plan::Plan;
use super::super::tolerance::{LEAST_DRIFT, POSITIVE_EXPONENT};
use crate::kernel::Block;

/// One number in every lane.
pub(super) type Lanes = [f64; Block::LANES];

/// Tangent growth, as a logarithm, that no bounded distortion is likely to explain.
const STRETCHING: f64 = 6.0;
/// Tangent decay that makes a search for a distant cycle worth its cost.
const CONTRACTING: f64 = -2.0;
/// Tangent growth or decay within this is what uneven speed along a closed curve can cause.
const LEVEL: f64 = 3.0;
/// Steady growth beyond this is more than the ln 2 that shear gives in a conservative map.
const STEADY: f64 = 1.0;
/// A population that grows by this factor in an eighth of a run is coming back from a crash.
const RECOVERY: f64 = 100.0;

/// What the tangent vector does in the second half of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trend {
    /// Nearby orbits keep separating.
    Stretching,
    /// Nearby orbits approach.
    Contracting,
    /// They do neither.
    Level,
    /// The growth is irregular, or not a number, or level where no curve can be.
    Unclear,
}

#[derive(Clone)]
pub(crate) struct History {
    pub(in super::super) plan: Plan,
    dimension: usize,
    lanes: usize,
    /// By checkpoint, then variable. Checkpoint b is where batch b begins.
    states: Vec<Lanes>,
    /// By batch, then tangent vector.
    growth: Vec<Lanes>,
    /// By variable: its start, and the largest magnitude seen at a checkpoint.
    initial: Vec<Lanes>,
    sizes: Vec<Lanes>,
}

impl History {
    pub(in super::super) fn new(dimension: usize, plan: Plan) -> Self {
        let rows = |count| vec![[0.0; Block::LANES]; count];
        Self {
            dimension,
            lanes: 0,
            states: rows((plan.batches + 1) * dimension),
            growth: rows(plan.batches * plan.vectors),
            initial: rows(dimension),
            sizes: rows(dimension),
            plan,
        }
    }

    pub fn begin(&mut self, block: &Block, lanes: usize) {
        self.lanes = lanes;
        self.sizes.fill([0.0; Block::LANES]);
        self.note_sizes(block);
        self.initial.iter_mut().enumerate().for_each(|(i, row)| *row = *block.variable(i));
    }

    pub fn note_sizes(&mut self, block: &Block) {
        for (i, sizes) in self.sizes.iter_mut().enumerate() {
            for (size, x) in sizes.iter_mut().zip(block.variable(i)) {
                *size = if x.abs() > *size { x.abs() } else { *size };
            }
        }
    }

    pub fn note_states(&mut self, block: &Block, checkpoint: usize) {
        for i in 0..self.dimension {
            self.states[checkpoint * self.dimension + i] = *block.variable(i);
        }
        self.note_sizes(block);
    }

    /// Growth is taken batch by batch, so that one zero derivative does not hide all the rest.
    pub fn note_batch(&mut self, block: &mut Block, batch: usize) {
        self.note_states(block, batch + 1);
        let rows = &mut self.growth[batch * self.plan.vectors..];
        for lane in 0..self.lanes {
            rows.iter_mut().zip(block.growth(lane)).for_each(|(row, growth)| row[lane] = growth);
        }
        block.reset_growth();
    }

    /// The growth of one tangent vector in each batch.
    pub fn growth(&self, lane: usize, vector: usize) -> impl Iterator<Item = f64> {
        self.growth[vector..].iter().step_by(self.plan.vectors).map(move |row| row[lane])
    }

    /// The mean growth of one tangent vector in a step; NaN if the orbit escaped during the run.
    pub fn exponent(&self, lane: usize, vector: usize) -> f64 {
        self.growth(lane, vector).sum::<f64>() / self.plan.measured() as f64
    }

    /// Makes the exponents of `lane` NaN.
    pub fn discard_growth(&mut self, lane: usize) {
        self.growth.iter_mut().for_each(|row| row[lane] = f64::NAN);
    }

    /// The largest exponent, if it is too far from zero for a closed curve.
    pub(super) fn clear_exponent(&self, lane: usize) -> Option<f64> {
        let least = POSITIVE_EXPONENT.max(STRETCHING / self.plan.measured() as f64);
        Some(self.exponent(lane, 0))
            .filter(|exponent| exponent.abs() > least && exponent.is_finite())
    }

    /// Every variable after so many eighths of the run.
    pub(super) fn after(&self, eighths: usize) -> &[Lanes] {
        &self.states[eighths * self.plan.batches / 8 * self.dimension..][..self.dimension]
    }

    pub(super) fn start(&self, lane: usize) -> Vec<f64> {
        self.initial.iter().map(|row| row[lane]).collect()
    }

    pub(super) fn sizes(&self) -> &[Lanes] {
        &self.sizes
    }

    /// The steps in the second half of the run.
    pub(super) fn late_steps(&self) -> usize {
        self.plan.steps - self.plan.boundary(self.plan.batches / 2)
    }

    /// The growth of the first tangent vector in each eighth of the run from the fourth on.
    pub(super) fn late_growth(&self, lane: usize) -> [f64; 5] {
        let Plan { batches, vectors, .. } = self.plan;
        let eighth = |e: usize| e * batches / 8..(e + 1) * batches / 8;
        [3, 4, 5, 6, 7].map(|e| eighth(e).map(|batch| self.growth[batch * vectors][lane]).sum())
    }

    /// The growth of the first tangent vector in a step of the last quarter, if it is negative.
    pub(super) fn final_rate(&self, lane: usize) -> Option<f64> {
        let [.., earlier, last] = self.late_growth(lane);
        Some((earlier + last) * 4.0 / self.plan.steps as f64).filter(|rate| *rate < 0.0)
    }

    /// How many times its starting size, or 1 if that is more, variable `i` is at the end.
    pub(super) fn magnification(&self, lane: usize, i: usize) -> f64 {
        self.after(8)[i][lane].abs() / self.initial[i][lane].abs().max(1.0)
    }

    pub(super) fn trend(&self, lane: usize) -> Trend {
        // The length of a tangent vector wobbles, most of all when the variables differ in scale.
        // So the growth is read between two early and two late checkpoints, and all four must agree.
        let [before, a, b, c, last] = self.late_growth(lane);
        let core = a + b + c;
        let least = core + before.min(0.0) + last.min(0.0);
        let most = core + before.max(0.0) + last.max(0.0);
        // Growth of one sign throughout is no wobble, even if it is small.
        let steady = |sign: f64| {
            [before, a, b, c, last].iter().all(|growth| sign * growth > 0.0)
                && sign * (core + last) > STEADY
        };
        if least > STRETCHING && least.is_finite() && last > 0.0 {
            Trend::Stretching
        } else if most < CONTRACTING || steady(-1.0) {
            Trend::Contracting
        } else if least < LEVEL && most > -LEVEL && !steady(1.0) {
            Trend::Level
        } else {
            Trend::Unclear
        }
    }

    /// Whether variable `i` seems to keep moving away. On a cycle or a curve that can be an accident
    /// of where the checkpoints fall.
    pub(super) fn drifts(&self, lane: usize, i: usize, trend: Trend) -> bool {
        self.moves_outward(lane, i) || trend == Trend::Stretching && self.spreads(lane, i)
    }

    /// Whether populations crash and recover in turn while their product falls all the time, as on
    /// the way to a heteroclinic cycle.
    pub(super) fn crashes_deepen(&self, lane: usize) -> bool {
        let (mut product, mut recovering) = ([0.0; 8], 0);
        for i in 0..self.dimension {
            let factors: [f64; 8] = std::array::from_fn(|e| {
                (self.after(e + 1)[i][lane] / self.after(e)[i][lane]).abs()
            });
            if factors.iter().any(|&factor| factor > RECOVERY) {
                recovering += 1;
                product.iter_mut().zip(factors).for_each(|(sum, factor)| *sum += factor.ln());
            }
        }
        recovering > 1 && product.iter().all(|&change| change < 0.0)
    }

    /// The change of variable `i` in one eighth of the run.
    fn change(&self, lane: usize, i: usize, eighth: usize) -> f64 {
        self.after(eighth + 1)[i][lane] - self.after(eighth)[i][lane]
    }

    /// Whether variable `i` moves away from zero all the time, and hardly slows down.
    fn moves_outward(&self, lane: usize, i: usize) -> bool {
        let end = self.after(8)[i][lane];
        let outward = |eighth| self.change(lane, i, eighth) * end.signum();
        (0..8).rev().all(|eighth| outward(eighth) > LEAST_DRIFT * end.abs())
            && outward(7) > 0.5 * outward(3)
    }

    /// Whether the swings of variable `i` grow about as the tangent vector does, as they do on the
    /// way out from a repeller.
    fn spreads(&self, lane: usize, i: usize) -> bool {
        let swing = |eighths: std::ops::Range<usize>| {
            eighths.fold(0.0, |most, eighth| self.change(lane, i, eighth).abs().max(most))
        };
        let ratio = swing(6..8) / swing(0..4);
        ratio > 10.0 && ratio.ln() > self.late_growth(lane)[1..].iter().sum::<f64>() / 3.0
    }
}
