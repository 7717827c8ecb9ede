//! The saddles in the box, and all their curves.

use std::collections::BTreeMap;

use super::chords::Chords;
use super::critical::{Grid, Vertex};
use super::curve::Curve;
use super::step::Stepper;
use super::{BranchEnd, Hyperbolic, Kind, ManifoldOptions, OrbitSystem, ScaledMap};
use crate::fixed_points::{FixedPoint, FixedPointOptions, Stability};
use crate::model::wording::{place, rounded, solutions};
use crate::{Result, System};

/// The most saddle points, counting each of a cycle.
const SADDLE_POINTS: usize = 256;
/// The most numbers in the nodes of all branches.
const NUMBERS: usize = 24_000_000;
/// The default length, in diagonals of the box.
const DIAGONALS: f64 = 4.0;

pub(crate) struct Tangle<'a> {
    pub map: ScaledMap<'a>,
    pub length: f64,
    pub saddles: Vec<Hyperbolic>,
    pub warnings: Vec<String>,
    /// The saddles as the search gave them.
    pub(super) entries: Vec<FixedPoint>,
    pub(super) curves: Vec<Curve>,
    /// Those of each curve, if they are needed.
    pub(super) chords: Vec<Chords>,
    pub(super) critical: Vec<Vec<Vertex>>,
    pub(super) generations: usize,
    pub(super) tolerance: f64,
    /// Whether a whole branch leads from one saddle to another, where that has been tried.
    pub(super) separatrices: BTreeMap<[usize; 2], bool>,
    pub(super) stepper: Stepper,
    pub(super) solver: OrbitSystem,
}

impl<'a> Tangle<'a> {
    pub(crate) fn new(system: &'a System, options: &ManifoldOptions) -> Result<Self> {
        options.check(system)?;
        let search = FixedPointOptions::new().period(options.period).budget(0.0);
        let points = system.fixed_points(&search)?.points;
        let mut known: Vec<f64> = points.iter().flat_map(|point| point.cycle.concat()).collect();
        known.extend(system.start()?);
        let map = ScaledMap::new(system, &known)?;
        let diagonals = DIAGONALS * map.diagonal();
        let mut tangle = Self {
            length: options
                .length
                .unwrap_or_else(|| rounded(diagonals).parse().unwrap_or(diagonals)),
            saddles: vec![],
            warnings: vec![],
            entries: vec![],
            curves: vec![],
            chords: vec![],
            critical: vec![],
            generations: 0,
            tolerance: options.tolerance,
            separatrices: BTreeMap::new(),
            stepper: Stepper::new(map.n, options.tolerance),
            solver: OrbitSystem::default(),
            map,
        };
        tangle.choose_saddles(points, options);
        tangle.grow_all(options);
        if system.dimension() == 2 && options.only != Some(Kind::Unstable) {
            let grid = Grid::new(&mut tangle.map);
            tangle.critical = grid.critical_curves(&mut tangle.map);
            let usual = if tangle.critical.is_empty() { 0 } else { options.usual_preimages };
            tangle.generations = options.preimages.unwrap_or(usual);
            tangle.chords =
                tangle.curves.iter().map(|curve| Chords::new(&tangle.map, curve)).collect();
            if tangle.generations > 0 {
                tangle.add_preimages(&grid);
            }
        }
        tangle.warn_of_ends();
        Ok(tangle)
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn choose_saddles(&mut self, mut points: Vec<FixedPoint>, options: &ManifoldOptions) {
        let system = self.map.system;
        points
            .retain(|point| !matches!(point.stability, Some(Stability::Sink | Stability::Source)));
        if let Some(near) = &options.near {
            let gap = |point: &FixedPoint| {
                let gaps =
                    point.cycle.iter().map(|x| system.space().distance(x, near, &self.map.units));
                gaps.fold(f64::INFINITY, f64::min)
            };
            let saddles =
                points.into_iter().filter(|point| point.stability == Some(Stability::Saddle));
            points = saddles.min_by(|a, b| gap(a).total_cmp(&gap(b))).into_iter().collect();
        }
        for point in points {
            let (at, cycle) = (place(system, &point.state), self.map.scaled(&point.cycle.concat()));
            match Hyperbolic::new(&mut self.map, cycle) {
                _ if point.stability.is_none() => {
                    self.warn(format!(
                        "the point at {at} is left out: the map has no Jacobian there"
                    ));
                }
                Ok(_) if (self.saddles.len() + 1) * options.period > SADDLE_POINTS => {
                    let count = self.saddles.len();
                    self.warn(format!(
                        "only the first {count} saddles are taken: choose a smaller box"
                    ));
                }
                Ok(saddle) if point.stability == Some(Stability::Saddle) => {
                    self.saddles.push(saddle);
                    self.entries.push(point);
                }
                _ => self.warn(format!(
                    "the point at {at} is left out: a multiplier is on or very near the unit circle"
                )),
            }
        }
        if self.saddles.is_empty() {
            let sought = solutions(options.period);
            self.warn(format!("no saddle was found among the {sought} in the box"));
        }
    }

    fn grow_all(&mut self, options: &ManifoldOptions) {
        let kinds = [Kind::Unstable, Kind::Stable].into_iter();
        let kinds = kinds.filter(|kind| options.only.is_none_or(|only| only == *kind));
        let all = (0..self.saddles.len()).flat_map(|i| kinds.clone().map(move |kind| (i, kind)));
        let (lines, others): (Vec<_>, Vec<_>) =
            all.partition(|&(i, kind)| self.saddles[i].space(kind).is_some());
        for (i, kind) in others {
            let at = place(self.map.system, &self.entries[i].state);
            self.warn(match (kind, self.map.system.conserved().is_empty()) {
                (Kind::Stable, false) => {
                    "stable manifolds are not grown in a model with a conserved total".to_owned()
                }
                _ => format!("the {kind} manifold at {at} is left out: its dimension is above one"),
            });
        }
        for (done, &(i, kind)) in lines.iter().enumerate() {
            options.progress.report(done, lines.len());
            let used: usize = self.curves.iter().map(Curve::last).sum();
            let left = (NUMBERS / (2 * self.map.n + 4)).saturating_sub(used);
            self.grow(i, kind, left / (lines.len() - done));
        }
        options.progress.report(lines.len(), lines.len());
    }

    /// One warning for each kind of branch and cause, with the first place.
    fn warn_of_ends(&mut self) {
        let (mut told, mut warnings) = (vec![], vec![]);
        for curve in &self.curves {
            let (kind, tip) = (curve.origin.kind, curve.state(curve.shown - 1));
            let Some(cause) = curve.end.and_then(BranchEnd::fault) else { continue };
            let matters = self.map.outside(tip) == 0.0 || curve.end == Some(BranchEnd::Limit);
            if matters && !told.contains(&(kind, cause)) {
                told.push((kind, cause));
                let at = place(self.map.system, &self.map.published(tip));
                warnings.push(format!("a branch of the {kind} set stops at {at}: {cause}"));
            }
        }
        self.warnings.splice(0..0, warnings);
    }
}

impl BranchEnd {
    /// The cause, if this end leaves out something that was asked for.
    pub(super) fn fault(self) -> Option<&'static str> {
        match self {
            Self::Jump => Some("the map jumps there, or has no preimage beyond"),
            Self::Undefined => Some("the map or its Jacobian is not defined beyond"),
            Self::Stalled => Some("it cannot be continued, even in the shortest steps"),
            Self::Limit => {
                Some("the limit on points or work was reached, so it is shorter than asked")
            }
            _ => None,
        }
    }
}
