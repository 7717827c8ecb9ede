//! The roots proved so far, each cycle once.

use super::krawczyk::{Isolated, Krawczyk};
use super::tolerance::{ADJACENT, SEARCHED_ZERO};
use super::{Equations, Obstacle};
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
/// An angle has no least value, so its cycles all have one key.
fn least_first(equations: &Equations, x: &[Interval]) -> Interval {
    if equations.circle(0).is_some() {
        return Interval::ZERO;
    }
    x.iter().step_by(equations.n).fold(x[0], |least, &x| least.min(x))
}

/// `enclosure` begun `shift` coordinates later, with each angle on the turn nearest to that of `x`.
fn rotated(
    equations: &Equations,
    enclosure: &[Interval],
    shift: usize,
    x: &[Interval],
) -> impl Iterator<Item = Interval> {
    let sides = enclosure[shift..].iter().chain(&enclosure[..shift]).zip(x).enumerate();
    sides.map(|(at, (&side, x))| match equations.circle(at) {
        Some(circle) => {
            side + circle.exact.rounded() * Interval::point(circle.turns(x.mid() - side.mid()))
        }
        None => side,
    })
}

/// Whether `x` comes within rounding of `enclosure`.
fn is_near(enclosure: Interval, x: Interval) -> bool {
    let margin = 4.0 * enclosure.width() + ADJACENT * enclosure.magnitude();
    enclosure.lo() - margin <= x.hi() && x.lo() <= enclosure.hi() + margin
}

/// Whether `x` comes within rounding of `enclosure` begun `shift` coordinates later.
fn is_near_rotation(
    equations: &Equations,
    enclosure: &[Interval],
    shift: usize,
    x: &[Interval],
) -> bool {
    rotated(equations, enclosure, shift, x).zip(x).all(|(enclosure, &x)| is_near(enclosure, x))
}

impl Catalogue {
    /// The enclosure of a known root in or beside the box `x`, begun at the matching point.
    pub(super) fn near(&self, krawczyk: &mut Krawczyk, x: &[Interval]) -> Option<Vec<Interval>> {
        let (equations, n) = (krawczyk.equations, krawczyk.equations.n);
        let each = if equations.circle(0).is_some() { 8 * equations.period } else { 1 };
        krawczyk.charge(each * self.entries.len() / 4);
        let key = least_first(equations, x);
        self.entries.iter().filter(|entry| is_near(entry.key, key)).find_map(|entry| {
            let enclosure = &entry.root.enclosure;
            let shift = (0..x.len())
                .step_by(n)
                .find(|&at| is_near_rotation(equations, enclosure, at, x))?;
            Some(rotated(equations, enclosure, shift, x).collect())
        })
    }

    /// Proves a root beside `guess`, and lists it unless it is there already.
    pub fn admit(&mut self, krawczyk: &mut Krawczyk, guess: &[f64]) -> Result<(), Obstacle> {
        let root = krawczyk.isolate(guess)?;
        if !root.is_near(guess, SEARCHED_ZERO) {
            return Err(Obstacle::MultipleRoot);
        }
        let (equations, n, x) = (krawczyk.equations, krawczyk.equations.n, &root.enclosure);
        // Two roots are different if their boxes are apart, and the same if one box around both
        // holds at most one.
        if let Some(known) = self.near(krawczyk, x) {
            return krawczyk.is_injective(&known, x).then_some(()).ok_or(Obstacle::MultipleRoot);
        }
        let repeats =
            (n..x.len()).step_by(n).find(|&shift| is_near_rotation(equations, x, shift, x));
        if repeats.is_some_and(|at| {
            !krawczyk.is_injective(&rotated(equations, x, at, x).collect::<Vec<_>>(), x)
        }) {
            return Err(Obstacle::MultipleRoot);
        }
        self.entries.push(Entry {
            primitive: repeats.is_none(),
            key: least_first(equations, x),
            root,
        });
        Ok(())
    }
}
