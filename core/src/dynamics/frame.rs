//! The part of a box that is worth a picture of basins, found by coarse grids of starts.

use super::Status;
use super::basins::Grid;
use super::plan::Run;
use super::tolerance::EXTINCT;
use crate::{Result, System, Vary};

/// Starts along each side of the grids that look for attractors, and of those that crop.
const SEARCH: usize = 24;
const SURVEY: usize = 64;
/// The most grids that look for attractors, each a tenth as wide as the last.
const SCALES: usize = 12;
/// How many times the crop may close in.
const SURVEYS: usize = 3;

/// `ranges`, with each side that is only the default box fitted around the attractors: such a box
/// can be so wide that a grid steps over every basin.
pub(super) fn around_attractors(
    system: &System,
    run: &Run,
    ranges: Vec<Vary>,
) -> Result<Vec<Vary>> {
    let mut defaults = system.default_bounds_names();
    // The side of an angle is its circle.
    defaults
        .retain(|name| system.state_index(name).is_ok_and(|i| system.space().circle(i).is_none()));
    let is_default = |range: &Vary| defaults.contains(&range.name());
    let mut extents = vec![(0.0f64, 0.0f64); ranges.len()];
    let mut searched = ranges.clone();
    for _ in 0..SCALES {
        if !searched.iter().any(|range| is_default(range) && range.high() >= 1.0) {
            break;
        }
        let grid = Grid::new(system, &searched, &[SEARCH; 2])?;
        grid.run(system, run, &mut |outcome| {
            let status = outcome.verdict.status;
            if !status.has_escaped() && status != Status::Undecided {
                for (extent, (variable, _)) in extents.iter_mut().zip(&grid.axes) {
                    let x = Some(outcome.limit()[*variable]).filter(|x| x.abs() > EXTINCT);
                    *extent = (extent.0.min(x.unwrap_or(0.0)), extent.1.max(x.unwrap_or(0.0)));
                }
            }
            Ok(())
        })?;
        for range in searched.iter_mut().filter(|range| is_default(range)) {
            *range = Vary::new(range.name(), range.low() / 10.0, range.high() / 10.0);
        }
    }
    // A variable that always dies out borrows the extent of the other.
    let alive = extents.iter().copied().find(|(low, high)| low < high);
    let fit = |(range, own): (Vary, &(f64, f64))| match Some(*own).filter(|x| x.0 < x.1).or(alive) {
        Some((low, high)) if is_default(&range) => Vary::new(range.name(), 2.0 * low, 2.0 * high),
        _ => range,
    };
    Ok(ranges.into_iter().zip(&extents).map(fit).collect())
}

/// The part of `ranges` from which orbits stay bounded, with a margin.
pub(super) fn cropped(system: &System, run: &Run, mut ranges: Vec<Vary>) -> Result<Vec<Vary>> {
    for _ in 0..SURVEYS {
        let (grid, mut lost) = (Grid::new(system, &ranges, &[SURVEY; 2])?, Vec::new());
        grid.run(system, run, &mut |outcome| {
            lost.push(outcome.verdict.status.has_escaped());
            Ok(())
        })?;
        match bounded_part(&grid, &lost) {
            Some(part) if part != ranges => ranges = part,
            _ => break,
        }
    }
    Ok(ranges)
}

fn bounded_part(grid: &Grid, lost: &[bool]) -> Option<Vec<Vary>> {
    const MARGIN: usize = 3;
    let sides = grid.axes.iter().enumerate().map(|(side, (_, axis))| {
        let kept =
            || (0..lost.len()).filter(|&cell| !lost[cell]).map(|cell| grid.position(cell)[side]);
        let low = kept().min()?.checked_sub(MARGIN).map_or(axis.low, |at| axis.values[at]);
        let high = axis.values.get(kept().max()? + MARGIN).map_or(axis.high, |&value| value);
        Some(Vary::new(&axis.name, low, high))
    });
    sides.collect()
}
