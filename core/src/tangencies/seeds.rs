//! The connecting orbits to start from: those that `manifolds` finds at a few values of the
//! parameter.

use super::TangencyOptions;
use super::connecting::Orbit;
use crate::manifolds::{Kind, ManifoldOptions, ScaledMap, Tangle};
use crate::model::wording::rounded;
use crate::{Result, System, Vary};

/// Where in the range manifolds are grown. A pair of orbits that is born and dies between two of
/// these is missed. The inner ones avoid round values.
const SHARES: [f64; 5] = [1.0, 0.0, 0.503, 0.753, 0.253];
/// The generations of preimages at each. Every one shows the same orbits again, a step earlier.
const GENERATIONS: usize = 3;

/// A transversal connecting orbit.
pub(super) struct Seed {
    pub orbit: Orbit,
    /// Their places in the list of saddles at its own parameter value.
    pub saddles: [usize; 2],
    arclength: f64,
}

pub(super) struct Seeds<'a> {
    /// In the units of which the seeds are; none if there are no saddles.
    pub map: Option<ScaledMap<'a>>,
    /// The shortest first.
    pub list: Vec<Seed>,
    pub searched: Vec<f64>,
    pub length: Option<f64>,
    pub warnings: Vec<String>,
}

impl<'a> Seeds<'a> {
    pub fn find(system: &'a System, vary: &Vary, options: &TangencyOptions) -> Result<Self> {
        let (low, high) = (vary.low(), vary.high());
        let mut searched = SHARES.map(|share| (1.0 - share) * low + share * high).to_vec();
        let is_new = |set: &f64| (low..high).contains(set) && !searched.contains(set);
        let set = system.parameter(vary.name()).filter(is_new);
        searched.extend(set);
        let (list, warnings) = Default::default();
        let mut seeds = Self { map: None, list, searched, length: options.length, warnings };
        for (done, value) in seeds.searched.clone().into_iter().enumerate() {
            options.report(0.2 * done as f64 / seeds.searched.len() as f64);
            let there = system.clone().with_parameter(vary.name(), value)?;
            let growth = ManifoldOptions::new().period(options.period).most_preimages(GENERATIONS);
            let growth = seeds.length.into_iter().fold(growth, ManifoldOptions::length);
            let mut tangle = Tangle::new(&there, &growth)?;
            if !tangle.saddles.is_empty() {
                seeds.add(system, &mut tangle, value, options.near.as_deref())?;
                let at = format!("at {} = {}", vary.name(), rounded(value));
                seeds
                    .warnings
                    .extend(tangle.warnings.iter().map(|warning| format!("{at}, {warning}")));
            }
        }
        seeds.list.sort_by(|a, b| a.arclength.total_cmp(&b.arclength));
        seeds.searched.sort_by(f64::total_cmp);
        Ok(seeds)
    }

    fn add(
        &mut self,
        system: &'a System,
        tangle: &mut Tangle<'_>,
        value: f64,
        near: Option<&[f64]>,
    ) -> Result<()> {
        let crossings = tangle.crossings();
        let cycles = tangle.saddles.iter().flat_map(|saddle| tangle.map.unscaled(&saddle.cycle));
        let known: Vec<f64> = cycles.chain(system.start()?).collect();
        let map = match self.map.take() {
            Some(map) => map,
            None => ScaledMap::new(system, &known)?,
        };
        let nearest = near.and_then(|near| {
            let gap = |i: &usize| tangle.gap(*i, &tangle.map.scaled(near));
            (0..tangle.saddles.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
        });
        let converted = |states: &[f64]| map.scaled(&tangle.map.unscaled(states));
        for crossing in crossings.iter().filter(|c| nearest.is_none_or(|i| i == c.saddles[0])) {
            let ends = crossing.ends.iter().zip([Kind::Unstable, Kind::Stable]);
            let frame = ends.flat_map(|(saddle, kind)| {
                converted(&[&saddle.cycle[..], saddle.vector(kind).unwrap_or(&[1.0; 2])].concat())
            });
            let orbit = Orbit {
                states: converted(&crossing.orbit),
                values: vec![value],
                frame: frame.collect(),
            };
            self.list.push(Seed {
                orbit,
                saddles: crossing.saddles,
                arclength: crossing.arclength,
            });
        }
        (self.map, self.length) = (Some(map), Some(tangle.length));
        Ok(())
    }
}
