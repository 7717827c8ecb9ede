//! Where an aperiodic attractor lies.

use super::States;
use super::tolerance::SHARE_OF_PICTURE;
use crate::model::space::{Scales, StateSpace};

/// Cells along each side of the attractor's own bounding box.
const CELLS: usize = 64;

/// A box around an attractor, and the cells of the box that it occupies as seen in the picture.
pub(super) struct BoxCover<'a> {
    space: &'a StateSpace,
    /// A state of the attractor. Measured from there, one that lies across a seam is in one piece.
    origin: Vec<f64>,
    /// The low end and the width, for every variable.
    sides: Vec<(f64, f64)>,
    /// The one or two variables of the picture.
    shown: Vec<usize>,
    occupied: Vec<bool>,
}

impl<'a> BoxCover<'a> {
    /// The box is padded by a little of its width and of `scales`, so no side is empty.
    pub fn new(space: &'a StateSpace, states: &States, shown: &[usize], scales: &Scales) -> Self {
        let origin = states[0].to_vec();
        let side = |i: usize| {
            let values = || states.iter().map(|state| space.difference(i, origin[i], state[i]));
            let low = values().fold(f64::INFINITY, f64::min);
            let width = values().fold(low, f64::max) - low;
            let margin = 0.01 * (width + SHARE_OF_PICTURE * scales.typical(i));
            (low - margin, width + 2.0 * margin)
        };
        // A side that is all margin would be cut through the middle by an even number of cells.
        let sides = (0..states[0].len()).map(side).map(|(low, w)| (low, w * 1.01)).collect();
        let occupied = vec![false; CELLS.pow(shown.len() as u32)];
        let mut cover = Self { space, origin, sides, shown: shown.to_vec(), occupied };
        for state in states {
            if let Some(cell) = cover.cell(state) {
                cover.occupied[cell] = true;
            }
        }
        cover
    }

    pub fn holds(&self, state: &[f64]) -> bool {
        self.cell(state).is_some_and(|cell| self.occupied[cell])
    }

    fn cell(&self, state: &[f64]) -> Option<usize> {
        let offset = |i: usize| self.space.difference(i, self.origin[i], state[i]);
        let share = |i: usize| (offset(i) - self.sides[i].0) / self.sides[i].1;
        let along = |cell, &i: &usize| cell * CELLS + (share(i) * CELLS as f64) as usize;
        let inside = (0..state.len()).all(|i| (0.0..1.0).contains(&share(i)));
        inside.then(|| self.shown.iter().fold(0, along))
    }
}
