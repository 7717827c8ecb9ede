//! The proofs of one call to `fixed_points`, and how the work budget is shared among them.

use super::catalogue::Catalogue;
use super::corner::{Corners, Edge};
use super::krawczyk::{Isolated, Krawczyk};
use super::prune::Pruner;
use super::spectrum::count_inside;
use super::unresolved::gather;
use super::{Equations, Obstacle, Unresolved};
use crate::System;
use crate::model::space::Scales;
use crate::numeric::Budget;
use crate::numeric::interval::{Interval, points};

/// The default work for fixed points, in additions.
const WORK: f64 = 1.5e8;
/// A cycle gets that much for each of its points, up to this many.
const LONGEST: usize = 16;
/// The most unknowns for which a proof is tried; its matrices are dense.
const UNKNOWNS: usize = 400;

/// The roots of one system's equations that are proved so far.
pub(crate) struct Census<'a> {
    system: &'a System,
    bounds: &'a [(f64, f64)],
    krawczyk: Krawczyk<'a>,
    catalogue: Catalogue,
    edges: Vec<Edge>,
    /// Whether some root has had a multiplier of 1, so that the list cannot be proved complete.
    has_multiple_root: bool,
    /// The work allowed for each of three tasks: proving roots, pruning the box, and stability.
    allowance: f64,
    for_roots: Budget,
    for_stability: Budget,
}

impl<'a> Census<'a> {
    /// `budget` is a multiple of the default.
    pub fn new(
        system: &'a System,
        equations: &'a Equations,
        bounds: &'a [(f64, f64)],
        budget: f64,
    ) -> Self {
        let allowance = budget * WORK * equations.period.min(LONGEST) as f64;
        Self {
            system,
            bounds,
            edges: Vec::new(),
            has_multiple_root: false,
            krawczyk: Krawczyk::new(equations, system.numbers()),
            catalogue: Catalogue::default(),
            allowance,
            for_roots: Budget::new(allowance),
            for_stability: Budget::new(allowance),
        }
    }

    fn is_feasible(&self) -> Result<(), Obstacle> {
        match self.krawczyk.equations.size() {
            _ if self.allowance == 0.0 => Err(Obstacle::Budget),
            ..=UNKNOWNS => Ok(()),
            _ => Err(Obstacle::Dimension),
        }
    }

    /// Proves the root beside `guess`, which then is among [`Census::roots`] unless its least
    /// period is shorter.
    pub fn admit(&mut self, guess: &[f64]) -> Result<(), Obstacle> {
        self.is_feasible()?;
        if self.catalogue.near(&mut self.krawczyk, &points(guess)).is_some() {
            return Ok(());
        }
        if self.for_roots.is_spent() {
            return Err(Obstacle::Budget);
        }
        let before = self.krawczyk.work;
        let outcome = self.catalogue.admit(&mut self.krawczyk, guess);
        match outcome {
            Err(Obstacle::Undefined | Obstacle::Kink) => self.admit_edge(guess),
            Err(Obstacle::MultipleRoot) => self.has_multiple_root = true,
            _ => {}
        }
        self.for_roots.spend(self.krawczyk.work - before);
        outcome
    }

    /// Tries a fixed point as one on a face of the box, where variables begin at zero.
    fn admit_edge(&mut self, guess: &[f64]) {
        let absent: Vec<bool> =
            guess.iter().zip(self.bounds).map(|(&x, side)| x == 0.0 && side.0 == 0.0).collect();
        if self.krawczyk.equations.period > 1 || !absent.contains(&true) {
            return;
        }
        let edge = Edge::prove(self.system, &mut self.krawczyk, guess, absent);
        let is_apart = |a: &Edge, b: &Edge| {
            a.root.enclosure.iter().zip(&b.root.enclosure).any(|(a, b)| !a.touches(*b))
        };
        let new = edge.filter(|new| self.edges.iter().all(|old| is_apart(old, new)));
        self.edges.extend(new);
    }

    /// The fixed points on a face that have no derivative across it, and are proved to be isolated:
    /// none of the parts that [`Census::prune`] left `unresolved` touches them.
    pub fn edges(&self, unresolved: &[Unresolved]) -> Vec<Isolated> {
        let touches = |part: &Unresolved, root: &Isolated| {
            let sides = part.bounds.iter().map(|&(low, high)| Interval::new(low, high));
            sides.zip(&root.enclosure).all(|(side, x)| side.touches(*x))
        };
        let roots = self.edges.iter().map(|edge| edge.root.clone());
        roots.filter(|root| !unresolved.iter().any(|part| touches(part, root))).collect()
    }

    /// See [`Krawczyk::polish`].
    pub fn polish(&mut self, guess: &[f64]) -> Vec<f64> {
        self.krawczyk.polish(guess)
    }

    /// Searches the box. Gives the parts that may hold further roots, and whether the work ran out.
    /// `solve` is Newton's method.
    pub fn prune(
        &mut self,
        solve: &mut dyn FnMut(Vec<f64>) -> Option<Vec<f64>>,
    ) -> (Vec<Unresolved>, bool) {
        let bounds = self.bounds;
        if let Err(reason) = self.is_feasible() {
            return (vec![Unresolved { bounds: bounds.to_vec(), reason }], false);
        }
        let side =
            |&(low, high): &(f64, f64)| Interval::of_rounded(low).hull(Interval::of_rounded(high));
        let mut sides: Vec<Interval> = bounds.iter().map(side).collect();
        for (i, side) in sides.iter_mut().enumerate() {
            // A whole circle is covered however its ends were rounded.
            if let Some(circle) = self.krawczyk.equations.circle(i)
                && bounds[i] == (circle.low, circle.low + circle.length)
            {
                *side = side.hull(Interval::point(circle.low) + circle.exact.rounded());
            }
        }
        let whole = sides.repeat(self.krawczyk.equations.period);

        let Self { krawczyk, catalogue, edges, .. } = self;
        let is_worthwhile = krawczyk.equations.period == 1 && !self.has_multiple_root;
        let corners =
            is_worthwhile.then(|| Corners::new(krawczyk.equations, self.system.numbers(), edges));
        let scales = &Scales::of_box(bounds);
        let remainder = Pruner { krawczyk, catalogue, corners, solve, whole: &whole, scales }
            .run(self.allowance);
        (gather(&remainder, bounds.len(), scales), remainder.interrupted)
    }

    /// The proved roots of the full period.
    pub fn roots(&self) -> Vec<Isolated> {
        let primitive = self.catalogue.entries.iter().filter(|entry| entry.primitive);
        primitive.map(|entry| entry.root.clone()).collect()
    }

    /// How many multipliers of a proved root lie inside the unit circle, with none on it.
    pub fn stable_directions(&mut self, root: &Isolated) -> Option<usize> {
        let Equations { n, period, .. } = *self.krawczyk.equations;
        if self.for_stability.is_spent() {
            return None;
        }
        self.for_stability.spend((n * n * n * (60 + 14 * period)) as f64);
        let identity: Vec<_> =
            (0..n * n).map(|at| Interval::point(f64::from(at % (n + 1) == 0))).collect();
        let mut monodromy = identity.clone();
        for state in root.enclosure.chunks(n) {
            // The equations of a fixed point are those of F − x.
            let mut next = if period == 1 { identity.clone() } else { vec![Interval::ZERO; n * n] };
            for (i, k, slope) in self.krawczyk.slopes(state).ok()?.entries {
                (0..n)
                    .for_each(|j| next[i * n + j] = next[i * n + j] + slope * monodromy[k * n + j]);
            }
            monodromy = next;
        }
        count_inside(n, &monodromy)
    }
}
