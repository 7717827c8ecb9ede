//! What the reader of a list of fixed points must be told.

use super::search::{Finder, Search};
use super::{FixedPoints, Obstacle};
use crate::System;
use crate::model::wording::{place, solutions};
use crate::numeric::linear::maximum_norm;

/// That the proof was `interrupted` or not tried, or that the numerical search had not `settled`.
pub(super) fn shortfall(found: &FixedPoints, interrupted: bool, settled: bool) -> Vec<String> {
    let (noun, unknowns) = (solutions(found.period), found.bounds.len() * found.period);
    let blames = |reason| found.unresolved.iter().any(|part| part.reason == reason);
    let mut warnings = Vec::new();
    if blames(Obstacle::Dimension) {
        warnings.push(format!("{unknowns} unknowns are too many for a proof: the {noun} come from a numerical search alone"));
    } else if interrupted && blames(Obstacle::Budget) {
        warnings.push(format!(
            "the proof ran out of work with {unknowns} unknowns, and a numerical search covered \
             the rest: there may be more {noun}. A smaller box or a larger budget may finish it"
        ));
    }
    if !settled {
        warnings.push(format!(
            "the numerical search stopped at its work limit, so it may well have missed {noun}"
        ));
    }
    warnings
}

pub(super) fn continuum(found: &FixedPoints) -> Option<String> {
    let noun = solutions(found.period);
    let warning = format!("there is a whole curve or surface of {noun}; one entry stands for it");
    found.points.iter().any(|point| !point.isolated).then_some(warning)
}

/// Papers often count as an equilibrium a point where the map is 0/0, so its absence is explained.
pub(super) fn undefined(system: &System, search: &Search, period: usize) -> Option<String> {
    if !search.ever_defined() {
        return Some(
            "the map had no finite value anywhere it was tried: check the parameters and the box"
                .to_owned(),
        );
    }
    let state = search.undefined().filter(|_| period == 1)?;
    Some(format!(
        "the map is not defined at {}, so that is not a fixed point",
        place(system, state)
    ))
}

/// A box that nobody chose may be too small.
pub(super) fn beyond_default_box(
    system: &System,
    finder: &Finder,
    found: &FixedPoints,
) -> Option<String> {
    if system.default_bounds_names().is_empty() || found.period > 1 {
        return None;
    }
    let roots =
        finder.search(found.parameters.values(), &system.widen_default_sides(&found.bounds));
    let outside = |state: &[f64]| {
        let mut lines = (0..state.len()).filter(|&i| system.space().circle(i).is_none());
        lines.any(|i| !(found.bounds[i].0..=found.bounds[i].1).contains(&state[i]))
    };
    let beyond = roots.iter().filter(|root| root.isolated && outside(&root.cycle));
    let nearest =
        beyond.min_by(|a, b| maximum_norm(&a.cycle).total_cmp(&maximum_norm(&b.cycle)))?;
    Some(format!(
        "there is a fixed point outside the default box, at {}: give a `box` to include it",
        place(system, &nearest.cycle)
    ))
}
