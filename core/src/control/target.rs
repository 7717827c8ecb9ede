//! Which fixed point to hold.

use super::ControlOptions;
use super::tolerance::TARGET_ERROR;
use crate::fixed_points::{Finder, FixedPointOptions};
use crate::model::wording::place;
use crate::numeric::linear::distance;
use crate::{Error, Result, System};

/// The fixed point to hold, and a warning if that was a choice the caller did not make.
///
/// Nobody wants to hold a population at extinction, so the nearest positive point is preferred if
/// the start is only the default, or if a positive start lies nearest to extinction.
pub(super) fn choose(
    system: &System,
    options: &ControlOptions,
) -> Result<(Vec<f64>, Option<String>)> {
    let near = match &options.target {
        Some(state) => system.clone().with_start(state)?.start()?,
        None => system.start()?,
    };
    let away = |state: &[f64]| {
        let beside = |i: usize| {
            near[i]
                + system
                    .space()
                    .circle(i)
                    .map_or(state[i] - near[i], |c| c.reduced(state[i] - near[i]))
        };
        distance(&(0..near.len()).map(beside).collect::<Vec<_>>(), &near)
    };
    let mut states = candidates(system, &near, options.target.is_some())?;
    states.sort_by(|a, b| away(a).total_cmp(&away(b)));
    let Some(nearest) = states.first() else {
        let text = "there is nothing to control: no fixed point was found in the box";
        return Err(Error::computation(text));
    };
    // The default start says nothing of what is wanted, and a small `init` does not ask for extinction.
    let least = |state: &[f64]| {
        let lines = (0..state.len()).filter(|&i| system.space().circle(i).is_none());
        lines.fold(f64::INFINITY, |least, i| state[i].min(least))
    };
    let (n, defaults) = (system.definition().typed(), system.default_start_names().len());
    let is_models_own = defaults + (0..n).filter_map(|i| system.start_formula(i)).count() == n;
    let is_unguided = defaults == n || is_models_own && least(nearest) == 0.0 && least(&near) > 0.0;
    let interior = |states: &[Vec<f64>]| states.iter().position(|state| least(state) > 0.0);
    let preferred = interior(&states).filter(|_| is_unguided && options.target.is_none());
    let target = states.remove(preferred.unwrap_or(0));
    let other = states.get(interior(&states).unwrap_or(0)).filter(|_| options.target.is_none());
    let warning = other.map(|other| {
        let kind = if preferred.is_some() { "positive fixed point" } else { "fixed point" };
        format!(
            "this is the {kind} nearest the start; choose another, such as {}, as the target",
            place(system, other)
        )
    });
    Ok((target, warning))
}

/// The fixed points in the box, and the one that Newton's method reaches from `near`: in many
/// dimensions the search of the box is only a sample.
fn candidates(system: &System, near: &[f64], may_leave_box: bool) -> Result<Vec<Vec<f64>>> {
    let points = system.fixed_points(&FixedPointOptions::new().budget(0.0))?.points;
    let mut states: Vec<_> = points.into_iter().map(|point| point.state).collect();
    let bounds = system.bounds()?;
    let refined = Finder::new(system, 1)?.refine(&system.values()?, near).map(|root| root.cycle);
    let refined = refined.filter(|new| {
        let is_inside = new.iter().zip(&bounds).all(|(x, side)| (side.0..=side.1).contains(x));
        let is_same =
            |old: &Vec<f64>| system.space().is_same(old, new, |i| TARGET_ERROR * old[i].abs());
        (may_leave_box || is_inside) && !states.iter().any(is_same)
    });
    states.extend(refined);
    Ok(states)
}
