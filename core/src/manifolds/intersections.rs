//! Homoclinic and heteroclinic points of a planar map. Where two chords cross, their links give an
//! orbit from saddle to saddle, and Newton's method on that orbit gives the point.

use super::chords::point;
use super::curve::orbit;
use super::tolerance::{LONGEST_CHORD, SAME_ORBIT, SAME_POINT, TRANSVERSAL};
use super::{BranchEnd, Contact, Hyperbolic, Kind, Tangle};
use crate::numeric::Failure;

/// The most crossings of chords that are looked at, and the most that are located.
const CANDIDATES: usize = 1_000_000;
const LOCATED: usize = 2000;

/// A transversal orbit from one saddle to another, through an intersection.
pub(crate) struct Crossing {
    pub saddles: [usize; 2],
    /// Their cycles, from the points at which the orbit starts and ends.
    pub ends: [Hyperbolic; 2],
    pub orbit: Vec<f64>,
    /// Where the intersection begins in the orbit.
    pub at: usize,
    /// The sum of its arclengths along the two manifolds.
    pub arclength: f64,
    pub angle: f64,
    pub error: f64,
    signature: f64,
}

/// A place on an unstable curve and one on a stable curve: each an index and a parameter.
type Candidate = [(usize, f64); 2];

impl Tangle<'_> {
    /// The nearest to their saddles first.
    pub(crate) fn crossings(&mut self) -> Vec<Crossing> {
        let (mut candidates, is_complete) = self.candidates();
        candidates.sort_by(|a, b| self.arclength(a).total_cmp(&self.arclength(b)));
        let (mut found, mut tried, mut failed) = (Vec::<Crossing>::new(), 0, 0);
        while tried < candidates.len().min(LOCATED) && !self.map.budget.is_spent() {
            match self.locate(candidates[tried]) {
                Ok(new) if found.iter().any(|old| self.is_same(old, &new)) => {}
                Ok(new) => found.push(new),
                Err(_) => failed += 1,
            }
            tried += 1;
        }
        if tried < candidates.len() || !is_complete {
            let more = if is_complete { "" } else { "more than " };
            self.warn(format!(
                "of {more}{} intersections only the {tried} nearest the saddles are located: shorter \
                 manifolds have fewer",
                candidates.len()
            ));
        }
        if failed > 0 {
            self.warn(format!(
                "at {failed} of {tried} places where the manifolds seem to cross, no transversal \
                 intersection was found: they touch, coincide or just miss there"
            ));
        }
        found
    }

    fn candidates(&mut self) -> (Vec<Candidate>, bool) {
        // A branch that runs into a saddle lies wholly in the other manifold.
        let of_kind = |kind: Kind| -> Vec<usize> {
            let curves = self.curves.iter().take(self.chords.len()).enumerate();
            let open =
                curves.filter(|(_, c)| c.origin.kind == kind && c.end != Some(BranchEnd::Saddle));
            open.map(|(index, _)| index).collect()
        };
        let (unstable, stable, mut found) =
            (of_kind(Kind::Unstable), of_kind(Kind::Stable), vec![]);
        for (u, s) in stable.iter().flat_map(|&s| unstable.iter().map(move |&u| (u, s))) {
            let is_branch = self.curves[s].origin.generation == 0;
            for line in self.chords[s].list.iter().filter(|line| line.node > 0 || !is_branch) {
                let opened = self.chords[u].crossings(line.ends, |chord, share, on| {
                    let places = [(u, chord.node, on), (s, line.node, share)];
                    let places = places.map(|(i, node, at)| (i, self.curves[i].between(node, at)));
                    found.extend((chord.node > 0).then_some(places));
                });
                self.map.budget.spend(5.0 * opened as f64);
                if found.len() > CANDIDATES || !self.map.budget.is_within(0.9) {
                    return (found, false);
                }
            }
        }
        (found, true)
    }

    /// A further preimage has no arclength from its saddle, so each generation counts as a box.
    fn arclength(&self, [(_, along), (stable, s)]: &Candidate) -> f64 {
        along + s + self.curves[*stable].origin.generation as f64
    }

    fn locate(&mut self, candidate: Candidate) -> Result<Crossing, Failure> {
        let [past, future] = candidate.map(|(index, s)| orbit(&self.curves, index, s));
        let ((mut orbit, first), (future, last)) = past.zip(future).ok_or(Failure::Diverged)?;
        let saddles = candidate.map(|(index, _)| self.curves[index].origin.saddle);
        let [from, to] =
            [(0, first), (1, last)].map(|(j, at)| self.saddles[saddles[j]].rotated(at));
        from.pad(&self.map, Kind::Unstable, &mut orbit, 1);
        let at = orbit.len() - 2;
        let guess = point(&orbit[at..]);
        orbit.extend_from_slice(&future[2..]);
        to.pad(&self.map, Kind::Stable, &mut orbit, 1);
        let error = self.solver.polish(&mut self.map, &mut orbit, |map, orbit| {
            let mut conditions = from.projection(map, Kind::Unstable, orbit)?;
            conditions.extend(to.projection(map, Kind::Stable, orbit)?);
            Ok(conditions)
        })?;
        let (unstable, stable) = (from.vector(Kind::Unstable)?, to.vector(Kind::Stable)?);
        let contact =
            Contact::new(&self.solver.jacobians, point(unstable), [-stable[1], stable[0]]);
        let moved = self.map.distance(&guess, &orbit[at..]) / self.map.coarseness(&guess);
        let signature = self.map.signature(&orbit, from.period());
        if contact.sine().abs() < TRANSVERSAL || moved > LONGEST_CHORD || signature < SAME_POINT {
            return Err(Failure::Singular);
        }
        let (angle, arclength) =
            (contact.angle(at / 2, &self.map.units), self.arclength(&candidate));
        Ok(Crossing { saddles, ends: [from, to], orbit, at, arclength, angle, error, signature })
    }

    fn is_same(&self, a: &Crossing, b: &Crossing) -> bool {
        (a.signature - b.signature).abs() <= SAME_ORBIT * a.signature
            && self.map.distance(&a.orbit[a.at..], &b.orbit[b.at..]) < SAME_POINT
    }
}
