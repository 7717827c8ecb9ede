//! The roots proved so far, each cycle once.

use super::Obstacle;
use super::krawczyk::{Isolated, Krawczyk};
use super::tolerance::{ADJACENT, SEARCHED_ZERO};
use crate::numeric::interval::Interval;

/// A root of the shooting equations.
pub(crate) struct Entry {
    pub root: Isolated,
    /// Whether its least period is the full period. If not, it is proved to be shorter.
    pub primitive: bool,
    /// See [`least_first`].
    key: Interval,
}

/// Entries are proved to be different cycles.
#[derive(Default)]
pub(crate) struct Catalogue {
    pub entries: Vec<Entry>,
}

/// The least value of the first variable along a cycle, which is the same from any of its points.
fn least_first(x: &[Interval], n: usize) -> Interval {
    x.iter().step_by(n).fold(x[0], |least, &x| least.min(x))
}

fn rotated(x: &[Interval], shift: usize) -> impl Iterator<Item = Interval> {
    x[shift..].iter().chain(&x[..shift]).copied()
}

/// Whether `x` comes within rounding of `enclosure`.
fn is_near(enclosure: Interval, x: Interval) -> bool {
    let margin = 4.0 * enclosure.width() + ADJACENT * enclosure.magnitude();
    enclosure.lo() - margin <= x.hi() && x.lo() <= enclosure.hi() + margin
}

/// Whether `x` comes within rounding of `enclosure` begun `shift` coordinates later.
fn is_near_rotation(enclosure: &[Interval], shift: usize, x: &[Interval]) -> bool {
    rotated(enclosure, shift).zip(x).all(|(enclosure, &x)| is_near(enclosure, x))
}

impl Catalogue {
    /// The enclosure of a known root in or beside the box `x`, begun at the matching point.
    pub(super) fn near(&self, krawczyk: &mut Krawczyk, x: &[Interval]) -> Option<Vec<Interval>> {
        let n = krawczyk.equations.n;
        krawczyk.charge(self.entries.len() / 4);
        let key = least_first(x, n);
        self.entries.iter().filter(|entry| is_near(entry.key, key)).find_map(|entry| {
            let enclosure = &entry.root.enclosure;
            let shift = (0..x.len()).step_by(n).find(|&at| is_near_rotation(enclosure, at, x))?;
            Some(rotated(enclosure, shift).collect())
        })
    }

    /// Proves a root beside `guess`, and lists it unless it is there already.
    pub fn admit(&mut self, krawczyk: &mut Krawczyk, guess: &[f64]) -> Result<(), Obstacle> {
        let root = krawczyk.isolate(guess)?;
        if !root.is_near(guess, SEARCHED_ZERO) {
            return Err(Obstacle::MultipleRoot);
        }
        let (n, x) = (krawczyk.equations.n, &root.enclosure);
        // Two roots are different if their boxes are apart, and the same if one box around both
        // holds at most one.
        if let Some(known) = self.near(krawczyk, x) {
            return krawczyk.is_injective(&known, x).then_some(()).ok_or(Obstacle::MultipleRoot);
        }
        let repeats = (n..x.len()).step_by(n).find(|&shift| is_near_rotation(x, shift, x));
        if repeats.is_some_and(|at| !krawczyk.is_injective(&rotated(x, at).collect::<Vec<_>>(), x))
        {
            return Err(Obstacle::MultipleRoot);
        }
        self.entries.push(Entry { primitive: repeats.is_none(), key: least_first(x, n), root });
        Ok(())
    }
}
