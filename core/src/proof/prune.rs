//! Branch and prune: the box is cut until each piece is proved to hold no root, or only a known one.
//!
//! Large pieces go first, so when the work runs out what is left lies close around what cannot be decided.

use std::collections::VecDeque;

use super::Obstacle;
use super::catalogue::Catalogue;
use super::contract::{by_rows, has_shrunk, propagate};
use super::corner::Corners;
use super::krawczyk::{Image, Krawczyk};
use super::tolerance::{FINEST, LEAST_UNIT, LOPSIDED, NARROW, PRECISE_WIDTH, WIDTH_WEIGHT};
use crate::model::space::Scales;
use crate::numeric::Budget;
use crate::numeric::interval::{Interval, Matrix, points};

/// Contractions of one piece before it is cut.
const ROUNDS: usize = 12;
/// The share of the work that `NARROW` pieces may take.
const NARROW_SHARE: f64 = 0.1;
/// The most intervals kept, waiting or undecided, which bounds the memory at about 400 MB.
const KEPT: usize = 4_000_000;

/// What the width of `side`, which is coordinate `i`, is measured against.
pub(super) fn unit(scales: &Scales, i: usize, side: Interval) -> f64 {
    scales.unit(i, side.magnitude(), LEAST_UNIT)
}

/// A piece of the box, for every point of the cycle.
#[derive(Clone)]
pub(super) struct Piece {
    pub sides: Vec<Interval>,
    /// What was in the way when it, or the piece it was cut from, was last examined.
    pub obstacle: Obstacle,
}

/// What is left undecided.
pub(super) struct Remainder {
    pub pieces: Vec<Piece>,
    /// Whether more work might have decided more.
    pub interrupted: bool,
}

/// The search of one box.
pub(super) struct Pruner<'a, 'e> {
    pub krawczyk: &'a mut Krawczyk<'e>,
    pub catalogue: &'a mut Catalogue,
    /// For pieces that are not smooth, unless their blow-up is not worth its work.
    pub corners: Option<Corners<'a>>,
    /// Newton's method in floating point.
    pub solve: &'a mut dyn FnMut(Vec<f64>) -> Option<Vec<f64>>,
    pub whole: &'a [Interval],
    pub scales: &'a Scales,
}

/// What one contraction leaves.
enum Finding {
    /// No root but a known one.
    Settled,
    /// How much there is to gain by cutting each side.
    Open(Obstacle, Vec<f64>),
}

impl Pruner<'_, '_> {
    /// Adds the roots it meets to the catalogue, until `allowance` more work is done.
    pub fn run(&mut self, allowance: f64) -> Remainder {
        let whole = Piece { sides: self.whole.to_vec(), obstacle: Obstacle::Budget };
        let (mut waiting, mut pieces) = (VecDeque::from([whole]), Vec::new());
        let [mut budget, mut for_narrow] = [allowance, NARROW_SHARE * allowance].map(Budget::new);
        while !budget.is_spent() && (waiting.len() + pieces.len()) * self.whole.len() < KEPT {
            let Some(Piece { mut sides, .. }) = waiting.pop_front() else { break };
            let before = self.krawczyk.work;
            let finding = self.examine(&mut sides);
            budget.spend(self.krawczyk.work - before);
            let Finding::Open(obstacle, gains) = finding else { continue };
            let narrow = (0..sides.len()).all(|i| !self.is_wider(&sides, i, NARROW));
            if narrow {
                for_narrow.spend(self.krawczyk.work - before);
            }
            let open =
                (0..sides.len()).filter(|&i| gains[i] >= 0.0 && self.is_wider(&sides, i, FINEST));
            let best = open.rev().max_by(|&i, &j| gains[i].total_cmp(&gains[j]));
            let Some(i) = best.filter(|_| !narrow || !for_narrow.is_spent()) else {
                pieces.push(Piece { sides, obstacle });
                continue;
            };
            for half in halves(sides[i]) {
                sides[i] = half;
                waiting.push_back(Piece { sides: sides.clone(), obstacle });
            }
        }
        let interrupted = !waiting.is_empty();
        pieces.extend(waiting);
        Remainder { pieces, interrupted }
    }

    fn is_wider(&self, x: &[Interval], i: usize, fraction: f64) -> bool {
        x[i].width() > fraction * unit(self.scales, i, x[i])
    }

    fn examine(&mut self, x: &mut [Interval]) -> Finding {
        let mut round = 0;
        loop {
            round += 1;
            self.krawczyk.charge(30);
            if !propagate(self.krawczyk, x) {
                return Finding::Settled;
            }
            let before = x.to_vec();
            let finding = match self.krawczyk.jacobian(x) {
                Ok(jacobian) if jacobian.entries.iter().all(|entry| entry.2.is_bounded()) => {
                    self.contract(&jacobian, x)
                }
                _ if self.corners.as_mut().is_some_and(|c| c.settle(self.krawczyk, x)) => {
                    Finding::Settled
                }
                other => Finding::Open(other.err().unwrap_or(Obstacle::Undefined), self.shares(x)),
            };
            if matches!(finding, Finding::Settled)
                || round == ROUNDS
                || !has_shrunk(&before, x, 0.6)
            {
                return finding;
            }
        }
    }

    /// Each side as a share of the same side of the whole box.
    fn shares(&self, x: &[Interval]) -> Vec<f64> {
        x.iter().zip(self.whole).map(|(x, whole)| x.width() / whole.width()).collect()
    }

    /// The tests that need the map to be smooth on `x`.
    fn contract(&mut self, jacobian: &Matrix, x: &mut [Interval]) -> Finding {
        let (before, c) = (x.to_vec(), x.iter().map(|x| x.mid()).collect::<Vec<_>>());
        let residual = match (0..x.len()).all(|i| !self.is_wider(x, i, PRECISE_WIDTH)) {
            true => self.krawczyk.precise_residual(&c),
            false => self.krawczyk.residual(&points(&c)),
        };
        self.krawczyk.charge(8 * jacobian.entries.len());
        if !by_rows(jacobian, &c, &residual, x) {
            return Finding::Settled;
        }
        let Some(inverse) = self.krawczyk.invert(jacobian) else {
            return Finding::Open(Obstacle::MultipleRoot, self.smears(jacobian, x));
        };
        let image = Image::new(&inverse, &before, &c, &residual);
        for (i, x) in x.iter_mut().enumerate() {
            *x = x.meet(Interval::point(c[i]) + image.offset(i));
        }
        if x.iter().any(|x| x.is_empty()) {
            return Finding::Settled;
        }
        let regular = inverse.is_regular();
        if regular && self.holds_only_known(&before, x) {
            return Finding::Settled;
        }
        let mut gains = self.smears(jacobian, x);
        // Where rounding outweighs the width, a cut gains nothing.
        for i in
            (0..x.len()).filter(|&i| image.step[i].width() >= x[i].width() + 2.0 * image.spread[i])
        {
            gains[i] = -1.0;
        }
        Finding::Open(Obstacle::MultipleRoot, gains)
    }

    /// For a box `regular` that has at most one root, which would be in `x`.
    fn holds_only_known(&mut self, regular: &[Interval], x: &[Interval]) -> bool {
        let known = self.catalogue.near(self.krawczyk, x).or_else(|| {
            self.krawczyk.charge(200 * x.len());
            let guess = (self.solve)(x.iter().map(|x| x.mid()).collect())?;
            if self.catalogue.near(self.krawczyk, &points(&guess)).is_none() {
                self.catalogue.admit(self.krawczyk, &guess).ok()?;
            }
            self.catalogue.near(self.krawczyk, x)
        });
        known.is_some_and(|known| {
            known.iter().zip(regular).all(|(known, regular)| known.is_within(*regular))
                || self.krawczyk.is_injective(&known, x)
        })
    }

    /// Each side's share in the spread of each equation, summed over the equations (Kearfott's
    /// smear, made independent of units). A side that no equation depends on is cut last.
    fn smears(&self, jacobian: &Matrix, x: &[Interval]) -> Vec<f64> {
        let smear = |column: usize, slope: Interval| slope.magnitude() * x[column].width();
        let mut totals = vec![f64::MIN_POSITIVE; x.len()];
        jacobian.entries.iter().for_each(|&(row, j, slope)| totals[row] += smear(j, slope));
        let mut gains: Vec<f64> = self.shares(x).iter().map(|share| WIDTH_WEIGHT * share).collect();
        for &(row, j, slope) in &jacobian.entries {
            gains[j] += (smear(j, slope) / totals[row]).min(1.0);
        }
        gains
    }
}

/// A side is cut at zero if that is well inside, at a geometric mean if it spans many powers of
/// ten above 1, and otherwise in the middle.
fn halves(side: Interval) -> [Interval; 2] {
    let (near, far) = (side.abs().lo().max(1.0), side.magnitude());
    let cut = if side.lo().abs().min(side.hi().abs()) > far / LOPSIDED && side.contains(0.0) {
        0.0
    } else if far > LOPSIDED * near {
        (near.sqrt() * far.sqrt()).copysign(side.mid())
    } else {
        side.mid()
    };
    [Interval::new(side.lo(), cut), Interval::new(cut, side.hi())]
}
