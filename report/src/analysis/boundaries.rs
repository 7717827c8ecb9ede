//! The stable sets that bound basins.

use dmap::System;
use dmap::dynamics::{Axis, Basins};
use dmap::manifolds::{Kind, ManifoldOptions, Saddle};

/// A saddle is on a boundary if starts within this many cells of it have different fates.
const REACH: usize = 2;
/// The generations of preimages, which also bring back what leaves the picture and returns.
const GENERATIONS: usize = 6;

/// Basins with the saddles on their boundaries.
#[derive(serde::Serialize)]
pub struct BoundedBasins {
    /// The basins.
    #[serde(flatten)]
    pub basins: Basins,
    /// Each with its stable set.
    pub saddles: Vec<Saddle>,
    /// What is missing from those.
    pub boundary_warnings: Vec<String>,
}

/// Finds the saddle cycles up to `max_period` in the picture that lie between different fates, and
/// their stable sets.
pub fn bounded_basins(
    system: &System,
    basins: Basins,
    max_period: usize,
) -> dmap::Result<BoundedBasins> {
    let (mut saddles, mut boundary_warnings) = (vec![], vec![]);
    let (x, Some(y), 2) = (&basins.x, &basins.y, system.dimension()) else {
        boundary_warnings
            .push("stable sets are drawn only over both variables of a planar map".to_owned());
        return Ok(BoundedBasins { basins, saddles, boundary_warnings });
    };
    let across = usize::from(x.name != basins.variables[0]);
    let system =
        system.clone().with_bounds(&x.name, x.low, x.high)?.with_bounds(&y.name, y.low, y.high)?;
    let divides = |state: &Vec<f64>| {
        let rows = around(y, state[1 - across]);
        let cells = rows.flat_map(|row| {
            around(x, state[across]).map(move |column| row * x.values.len() + column)
        });
        let fates: Vec<_> =
            cells.map(|at| (basins.cells[at].attractor, basins.cells[at].status)).collect();
        fates.iter().any(|fate| *fate != fates[0])
    };
    for period in 1..=max_period {
        let options =
            ManifoldOptions::new().period(period).only(Kind::Stable).preimages(GENERATIONS);
        let (found, before) = (system.manifolds(&options)?, saddles.len());
        saddles.extend(found.saddles.into_iter().filter(|saddle| saddle.cycle.iter().any(divides)));
        if saddles.len() > before {
            boundary_warnings.extend(found.warnings);
        }
    }
    boundary_warnings.dedup();
    if saddles.is_empty() {
        boundary_warnings
            .push(format!("no saddle of period up to {max_period} was found on a boundary"));
    }
    Ok(BoundedBasins { basins, saddles, boundary_warnings })
}

/// The cells of an axis that are near `value`.
fn around(axis: &Axis, value: f64) -> std::ops::Range<usize> {
    let at = axis.values.partition_point(|centre| *centre < value);
    at.saturating_sub(REACH)..(at + REACH).min(axis.values.len())
}
