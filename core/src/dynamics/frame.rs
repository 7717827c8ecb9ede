//! The part of a box that is worth a picture of basins, found by coarse grids of starts.

use super::Status;
use super::basins::Grid;
use super::runner::Runner;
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
    runner: &Runner,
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
        for limit in limits(&grid, runner) {
            for (extent, (variable, _)) in extents.iter_mut().zip(&grid.axes) {
                let x = Some(limit[*variable]).filter(|x| x.abs() > EXTINCT).unwrap_or(0.0);
                *extent = (extent.0.min(x), extent.1.max(x));
            }
        }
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

/// A state of the attractor of each start that reaches one.
fn limits(grid: &Grid, runner: &Runner) -> Vec<Vec<f64>> {
    let take = |runner: &mut Runner, lane, _| {
        let status = runner.verdict(lane).status;
        (!status.has_escaped() && status != Status::Undecided).then(|| runner.limit(lane).to_vec())
    };
    grid.survey(runner, take).into_iter().flatten().collect()
}

/// The part of `ranges` from which orbits stay bounded, with a margin.
pub(super) fn cropped(
    system: &System,
    runner: &Runner,
    mut ranges: Vec<Vary>,
) -> Result<Vec<Vary>> {
    for _ in 0..SURVEYS {
        match bounded_part(&Grid::new(system, &ranges, &[SURVEY; 2])?, runner) {
            Some(part) if part != ranges => ranges = part,
            _ => break,
        }
    }
    Ok(ranges)
}

fn bounded_part(grid: &Grid, runner: &Runner) -> Option<Vec<Vary>> {
    const MARGIN: usize = 3;
    let lost = grid.survey(runner, |runner, lane, _| runner.verdict(lane).status.has_escaped());
    let sides = grid.axes.iter().enumerate().map(|(side, (_, axis))| {
        let kept =
            || (0..lost.len()).filter(|&cell| !lost[cell]).map(|cell| grid.position(cell)[side]);
        let low = kept().min()?.checked_sub(MARGIN).map_or(axis.low, |at| axis.values[at]);
        let high = axis.values.get(kept().max()? + MARGIN).map_or(axis.high, |&value| value);
        Some(Vary::new(&axis.name, low, high))
    });
    sides.collect()
}
