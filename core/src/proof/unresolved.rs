//! The thousands of pieces that a search may leave, gathered into a few boxes with reasons.

use super::prune::{Remainder, unit};
use super::tolerance::CLUSTER;
use super::{Obstacle, Unresolved};
use crate::model::space::Scales;
use crate::numeric::interval::Interval;

/// Boxes kept while gathering, and boxes reported.
const GATHERED: usize = 32;
const REPORTED: usize = 8;

struct Cluster {
    sides: Vec<Interval>,
    obstacle: Obstacle,
    pieces: usize,
    /// How many of them met an undefined point or a kink.
    nonsmooth: usize,
}

impl Cluster {
    /// The gap to `other` beyond the width of the smaller, in units.
    fn gap(&self, other: &Self, scales: &Scales) -> f64 {
        let sides = self.sides.iter().zip(&other.sides).enumerate();
        let gaps = sides.map(|(i, (a, b))| {
            let gap = (a.lo() - b.hi()).max(b.lo() - a.hi());
            (gap - 2.0 * a.width().min(b.width())) / unit(scales, i, a.hull(*b))
        });
        gaps.fold(0.0, f64::max)
    }

    fn absorb(&mut self, other: &Self) {
        self.sides.iter_mut().zip(&other.sides).for_each(|(a, b)| *a = a.hull(*b));
        self.obstacle = self.obstacle.min(other.obstacle);
        self.pieces += other.pieces;
        self.nonsmooth += other.nonsmooth;
    }

    /// Every wide piece looks singular, so when work was cut short only narrow ones count as such.
    fn reason(&self, scales: &Scales, interrupted: bool) -> Obstacle {
        let narrow =
            self.sides.iter().enumerate().all(|(i, x)| x.width() <= CLUSTER * unit(scales, i, *x));
        if !interrupted || narrow || 4 * self.nonsmooth > self.pieces {
            self.obstacle
        } else {
            Obstacle::Budget
        }
    }
}

/// Boxes of one state that together cover the first point of every piece.
pub(super) fn gather(remainder: &Remainder, n: usize, scales: &Scales) -> Vec<Unresolved> {
    let mut clusters: Vec<Cluster> = Vec::new();
    for piece in &remainder.pieces {
        let nonsmooth = usize::from(piece.obstacle <= Obstacle::Kink);
        let sides = piece.sides[..n].to_vec();
        let new = Cluster { sides, obstacle: piece.obstacle, pieces: 1, nonsmooth };
        let gaps = clusters.iter().map(|old| old.gap(&new, scales)).enumerate();
        match gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((at, gap)) if gap <= CLUSTER || clusters.len() == GATHERED => {
                clusters[at].absorb(&new)
            }
            _ => clusters.push(new),
        }
    }
    loop {
        let pairs = (0..clusters.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let gaps = pairs.map(|(i, j)| (i, j, clusters[i].gap(&clusters[j], scales)));
        let nearest = gaps.min_by(|a, b| a.2.total_cmp(&b.2));
        let Some((i, j, _)) = nearest.filter(|pair| pair.2 <= CLUSTER || clusters.len() > REPORTED)
        else {
            break;
        };
        let absorbed = clusters.swap_remove(j);
        clusters[i].absorb(&absorbed);
    }
    clusters.sort_by(|a, b| a.sides[0].lo().total_cmp(&b.sides[0].lo()));
    let unresolved = clusters.iter().map(|cluster| Unresolved {
        bounds: cluster.sides.iter().map(|side| (side.lo() + 0.0, side.hi() + 0.0)).collect(),
        reason: cluster.reason(scales, remainder.interrupted),
    });
    unresolved.collect()
}
