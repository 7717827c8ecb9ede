//! One-dimensional stable and unstable manifolds of saddles, and where they meet.
//!
//! A branch is grown node by node from the part of the manifold that is already known, with the map
//! and its Jacobian alone. Each point that is reported to full precision is then solved for together
//! with its orbit to the saddle. `docs/manifolds.md` shows its use and its limits.

mod chords;
mod critical;
mod curve;
mod growth;
mod intersections;
mod options;
mod orbit;
mod preimages;
mod results;
mod saddle;
mod scaled;
mod section;
mod step;
mod tangle;
pub(crate) mod tolerance;

use critical::Vertex;
pub(crate) use intersections::Crossing;
pub use options::ManifoldOptions;
pub(crate) use orbit::{Condition, Contact, OrbitSystem};
pub use results::{
    Branch, BranchEnd, Connection, CriticalCurve, Intersection, Kind, Manifolds, Saddle,
};
pub(crate) use saddle::Hyperbolic;
pub(crate) use scaled::ScaledMap;
use section::Section;
pub(crate) use tangle::Tangle;
use tolerance::{SAME_POINT, TURN};

use crate::numeric::linear::{dot, maximum_norm};
use crate::path::abridged;
use crate::{Result, System};

impl System {
    /// The one-dimensional manifolds of the saddles in the box. For a planar map it also gives their
    /// intersections, the critical curves, and the further preimages of the stable manifolds.
    ///
    /// ```
    /// use dmap::manifolds::ManifoldOptions;
    ///
    /// let henon = dmap::System::parse("x' = 1 - 1.4*x^2 + y; y' = 0.3*x; box x = 0..2, y = -1..1")?;
    /// let found = henon.manifolds(&ManifoldOptions::new().length(3.0).section("y = 0"))?;
    /// let saddle = &found.saddles[0];
    /// assert!((saddle.branches[0].crossings[0][0] - 1.27085703479939).abs() < 1e-12);
    /// assert!(saddle.horseshoe);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn manifolds(&self, options: &ManifoldOptions) -> Result<Manifolds> {
        let system = self.autonomous("manifolds")?;
        let section = options.section.as_ref().map(|text| Section::parse(&system, text));
        let (section, mut tangle) = (section.transpose()?, Tangle::new(&system, options)?);
        let entries = std::mem::take(&mut tangle.entries).into_iter();
        let saddles = entries.map(|entry| Saddle {
            state: entry.state,
            cycle: entry.cycle,
            multipliers: entry.multipliers.unwrap_or_default(),
            branches: vec![],
            horseshoe: false,
        });
        let mut saddles: Vec<Saddle> = saddles.collect();
        for index in 0..tangle.curves.len() {
            let branches = &mut saddles[tangle.curves[index].origin.saddle].branches;
            let branch = tangle.branch(index, section.as_ref(), branches);
            branches.push(branch);
        }
        let crossings = tangle.crossings();
        for crossing in crossings.iter().filter(|c| c.saddles[0] == c.saddles[1]) {
            let saddle = &mut saddles[crossing.saddles[0]];
            saddle.horseshoe = saddle.horseshoe || tangle.is_smooth(&crossing.orbit);
        }
        let deepest = tangle.curves.last().map_or(0, |curve| curve.origin.generation);
        if deepest > 0 && deepest == tangle.generations {
            tangle.warn(format!("the stable sets may have preimages beyond generation {deepest}"));
        }
        Ok(Manifolds {
            parameters: system.parameters()?,
            period: options.period,
            bounds: system.space().domain(&system.bounds()?),
            length: tangle.length,
            preimages: tangle.generations,
            section: options.section.clone(),
            saddles,
            intersections: crossings.iter().map(|crossing| tangle.intersection(crossing)).collect(),
            critical_curves: tangle
                .critical
                .iter()
                .map(|curve| tangle.critical_curve(curve))
                .collect(),
            warnings: abridged(tangle.warnings),
        })
    }
}

impl Tangle<'_> {
    /// Curve `index` as a result. A piece overlaps the `earlier` one that it joins, which keeps the
    /// crossings there.
    fn branch(&mut self, index: usize, section: Option<&Section>, earlier: &[Branch]) -> Branch {
        let (origin, unit) = (self.curves[index].origin, maximum_norm(&self.map.units));
        let found = section.map_or_else(Vec::new, |section| self.section_crossings(index, section));
        let is_listed = |x: &[f64]| {
            let stable = earlier.iter().filter(|branch| branch.kind == Kind::Stable);
            let mut listed = stable.flat_map(|branch| &branch.crossings);
            listed.any(|y| self.map.system.space().distance(x, y, &self.map.units) < SAME_POINT)
        };
        let found = found.into_iter().map(|(x, error)| (self.map.published(&x), error * unit));
        let (crossings, crossing_errors) =
            found.filter(|(x, _)| origin.generation == 0 || !is_listed(x)).unzip();
        let (error, curve) = (self.error(index), &self.curves[index]);
        Branch {
            kind: origin.kind,
            point: origin.point,
            preimage: origin.generation,
            length: curve.marks[curve.shown - 1].length,
            end: curve.end.unwrap_or(BranchEnd::Limit),
            error,
            points: self.points(index),
            crossings,
            crossing_errors,
        }
    }

    /// The nodes of a curve, less those that add nothing: a slow map has one for each of its steps.
    fn points(&self, index: usize) -> Vec<Vec<f64>> {
        let (curve, mut kept) = (&self.curves[index], 0);
        let is_kept = |&i: &usize| {
            let is_idle = (2..curve.shown - 1).contains(&i)
                && curve.marks[i + 1].s - curve.marks[kept].s < 10.0 * self.tolerance
                && dot(curve.tangent(kept), curve.tangent(i + 1)) > 1.0 - 0.5 * TURN * TURN;
            kept = if is_idle { kept } else { i };
            !is_idle
        };
        (0..curve.shown).filter(is_kept).map(|i| self.map.published(curve.state(i))).collect()
    }

    fn is_smooth(&self, orbit: &[f64]) -> bool {
        let (space, states) = (self.map.system.space(), self.map.published(orbit));
        !states.chunks(self.map.n).any(|state| space.on_kink(state, &self.map.parameters))
    }

    fn intersection(&self, crossing: &Crossing) -> Intersection {
        Intersection {
            kind: Connection::between(crossing.saddles),
            state: self.map.published(&crossing.orbit[crossing.at..][..2]),
            angle: crossing.angle,
            saddles: crossing.saddles,
            error: crossing.error * maximum_norm(&self.map.units),
        }
    }

    fn critical_curve(&self, curve: &[Vertex]) -> CriticalCurve {
        let published = |vertex: &Vertex| {
            (self.map.published(&vertex.state), self.map.published(&vertex.image))
        };
        let (points, image) = curve.iter().map(published).unzip();
        CriticalCurve { points, image }
    }
}
