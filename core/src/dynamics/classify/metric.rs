//! Distances from one point in each lane, for a whole block at once.

use super::super::tolerance::UNDERFLOW;
use super::history::Lanes;
use crate::kernel::Block;
use crate::model::space::StateSpace;

/// A centre in each lane, and a unit of length for each variable there.
#[derive(Clone)]
pub(super) struct Metric {
    centres: Vec<Lanes>,
    /// The reciprocals of the units.
    weights: Vec<Lanes>,
}

impl Metric {
    pub fn new(dimension: usize) -> Self {
        let rows = vec![[0.0; Block::LANES]; dimension];
        Self { centres: rows.clone(), weights: rows }
    }

    /// `unit` takes the variable and the lane.
    pub fn set(&mut self, centres: &[Lanes], lanes: usize, unit: impl Fn(usize, usize) -> f64) {
        self.centres.copy_from_slice(centres);
        for (i, weights) in self.weights.iter_mut().enumerate() {
            for (lane, weight) in weights[..lanes].iter_mut().enumerate() {
                *weight = 1.0 / unit(i, lane).max(UNDERFLOW);
            }
        }
    }

    pub fn centre(&self, i: usize, lane: usize) -> f64 {
        self.centres[i][lane]
    }

    pub fn unit(&self, i: usize, lane: usize) -> f64 {
        1.0 / self.weights[i][lane]
    }

    /// The present state of `lane` as seen from the centre, in the units.
    pub fn offset(
        &self,
        block: &Block,
        space: &StateSpace,
        lane: usize,
    ) -> impl Iterator<Item = f64> {
        (0..self.centres.len()).map(move |i| {
            space.difference(i, self.centre(i, lane), block.variable(i)[lane])
                * self.weights[i][lane]
        })
    }

    /// The squared length of [`Metric::offset`] in each of `lanes`.
    pub fn squares(
        &self,
        block: &Block,
        space: &StateSpace,
        lanes: std::ops::Range<usize>,
    ) -> Lanes {
        block.vectorised(
            #[inline(always)]
            || {
                let mut squares = [0.0; Block::LANES];
                for i in 0..self.centres.len() {
                    let modulus = space.modulus(i).unwrap_or(f64::INFINITY);
                    let (x, centres, weights) =
                        (block.variable(i), &self.centres[i], &self.weights[i]);
                    for lane in lanes.start..lanes.end.min(Block::LANES) {
                        let direct = (x[lane] - centres[lane]).abs();
                        let around = modulus - direct;
                        let part = if around < direct { around } else { direct } * weights[lane];
                        squares[lane] += part * part;
                    }
                }
                squares
            },
        )
    }
}
