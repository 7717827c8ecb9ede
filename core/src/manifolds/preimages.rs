//! The further pieces of a planar map's stable sets: the preimages, in the box, of the known ones.
//!
//! A piece is found where the image of an edge of the grid crosses a known curve. A closed piece
//! too small to meet an edge lies across a critical curve, whose chords are tried likewise.

use super::chords::{Chords, Point, along, copies, distance, point};
use super::critical::{Grid, Vertex};
use super::curve::{Curve, Origin};
use super::step::Halt;
use super::tolerance::{LONGEST_CHORD, MARGIN};
use super::{BranchEnd, Kind, Tangle};
use crate::numeric::linear::dot;
use crate::path::bracketed_zero;

/// The most pieces, and the most nodes of one.
const PIECES: usize = 500;
const NODES: usize = 20_000;
/// A point this many tolerances from a chord is on its curve.
const COVERED: f64 = 3.0;

impl Tangle<'_> {
    pub(super) fn add_preimages(&mut self, grid: &Grid) {
        let folds = self.critical.iter().flat_map(|curve| curve.windows(2)).map(|w| [w[0], w[1]]);
        let edges: Vec<[Vertex; 2]> = grid.edges().chain(folds).collect();
        let (first, mut next) = (self.curves.len(), 0);
        while next < self.curves.len() {
            let Origin { kind, generation, .. } = self.curves[next].origin;
            if kind == Kind::Stable && generation < self.generations {
                for (edge, share, s) in self.seeds(&edges, next) {
                    if self.curves.len() - first == PIECES || !self.map.budget.is_within(0.8) {
                        return self.warn(format!(
                            "the limit on work was reached, so preimages of generation {} and \
                             later are missing: ask for a smaller box or shorter manifolds",
                            generation + 1
                        ));
                    }
                    self.add_piece(next, edge, share, s);
                }
            }
            next += 1;
        }
    }

    /// Each edge whose image crosses curve `index`, with the share and the parameter there.
    fn seeds(&mut self, edges: &[[Vertex; 2]], index: usize) -> Vec<([Point; 2], f64, f64)> {
        let (mut seeds, mut opened) = (vec![], 0);
        for &[a, mut b] in edges {
            self.map.align(&mut b.image, &a.image);
            for line in copies(&self.map, [a.image, b.image]) {
                opened += self.chords[index].crossings(line, |chord, share, on| {
                    seeds.push((
                        [a.state, b.state],
                        share,
                        self.curves[index].between(chord.node, on),
                    ));
                });
            }
        }
        self.map.budget.spend(10.0 * opened as f64);
        seeds
    }

    /// Follows the preimage of curve `index` near a seed, unless it is known.
    fn add_piece(&mut self, index: usize, [a, b]: [Point; 2], share: f64, s: f64) {
        let parent = self.curves[index].origin;
        let positive = parent.opposite.filter(|other| *other < index);
        let (target, t) = positive.map_or((index, s), |other| (other, -s));
        self.stepper.node.state.copy_from_slice(&along([a, b], share));
        self.stepper.node.link = t;
        let across = [a[1] - b[1], b[0] - a[0]];
        let corrected = self.stepper.correct(&mut self.map, &self.curves, target, &across, 0.0);
        let (node, onto) = (&self.stepper.node, &self.curves[target]);
        let lowest = onto.origin.opposite.map_or(0.0, |other| -self.curves[other].tip().s);
        let is_seed = corrected.is_ok()
            && (lowest..=onto.tip().s).contains(&node.link)
            && self.map.outside(&node.state) == 0.0;
        if !is_seed || self.is_covered(target, &node.state) {
            return;
        }
        let period = self.saddles[parent.saddle].period();
        let (point, generation) = ((parent.point + period - 1) % period, parent.generation + 1);
        let origin = Origin { point, generation, target, opposite: None, ..parent };
        let new = self.curves.len();
        self.curves.push(Curve::new(origin, node, 0.1 * LONGEST_CHORD));
        let mut ends = [self.extend(new); 2];
        if ends[0] != BranchEnd::Closed {
            self.curves[new].reverse();
            ends[1] = self.extend(new);
        }
        let curve = &mut self.curves[new];
        if curve.tip().s < COVERED * self.tolerance {
            self.curves.pop();
            return;
        }
        // A failure at either end is the one to tell of.
        if ends[0].fault().is_some() {
            curve.reverse();
            ends.reverse();
        }
        (curve.shown, curve.end) = (curve.marks.len(), Some(ends[1]));
        self.chords.push(Chords::new(&self.map, curve));
    }

    /// Extends a piece from its tip as far as it goes.
    fn extend(&mut self, index: usize) -> BranchEnd {
        while self.curves[index].last() < NODES && self.map.budget.is_within(0.8) {
            match self.stepper.step(&mut self.map, &mut self.curves, index) {
                Ok(_) => {}
                Err(Halt::Waits(_)) => return BranchEnd::Image,
                Err(Halt::Ends(end)) => return end,
            }
            let (curve, last) = (&self.curves[index], self.curves[index].last());
            if last == 0 {
                return BranchEnd::Stalled;
            }
            let ends = [last - 1, last].map(|i| point(curve.state(i)));
            if self.map.outside(&ends[1]) > 0.0 {
                let is_out = |share| f64::from(self.map.outside(&along(ends, share)) > 0.0) - 0.5;
                let share = bracketed_zero([-0.5, 0.5], MARGIN, is_out).unwrap_or(0.0);
                self.curves[index].cut(last - 1, share);
                self.curves[index].truncate();
                return BranchEnd::Box;
            }
            if self.is_covered(curve.origin.target, &ends[1]) {
                return BranchEnd::Joins;
            }
            let mut start = point(curve.state(0));
            self.map.align(&mut start, &ends[1]);
            let is_parallel = dot(curve.tangent(0), curve.tangent(last)) > 0.9;
            let reach = self.reach(&start);
            if is_parallel
                && curve.marks[last - 1].s > 10.0 * reach
                && distance(ends, start) < reach
            {
                return BranchEnd::Closed;
            }
        }
        BranchEnd::Limit
    }

    /// Whether `x` is on a finished stable curve that is linked to `target`.
    fn is_covered(&self, target: usize, x: &[f64]) -> bool {
        let mut known =
            self.curves.iter().zip(&self.chords).filter(|c| c.0.origin.target == target);
        let Some([x, _]) = copies(&self.map, [point(x); 2]).next() else { return false };
        known.any(|(_, chords)| chords.is_near(x, self.reach(&x)))
    }

    fn reach(&self, x: &[f64]) -> f64 {
        COVERED * self.tolerance * self.map.coarseness(x)
    }
}
