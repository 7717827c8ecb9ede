//! The branches of the cycles that a sweep's orbits settle on.

use dmap::continuation::{Bifurcation, ContinuationOptions, Diagram};
use dmap::dynamics::{Regime, Status, Sweep};
use dmap::{System, Vary};

use super::leading::stability_changes;
use super::merge::Identity;

/// Further marks could not be told apart.
const MOST_REGIMES: usize = 30;
/// After this many steps an orbit is near enough to its cycle for Newton's method.
const MOST_STEPS: usize = 5000;

/// The longest cycles that are followed unasked. The work grows with the cube of the number of
/// unknowns. With memory there are no cycles.
pub fn unasked_period(system: &System) -> usize {
    if system.has_memory() { 1 } else { (48 / system.dimension()).clamp(1, 8) }
}

/// Where the cycles that `sweep` settles on gain or lose stability, each place once, to mark on its
/// picture. The sweep must keep a state of each orbit.
pub fn sweep_marks(system: &System, sweep: &Sweep) -> dmap::Result<Vec<Bifurcation>> {
    let (identity, mut found) = (Identity::new(system, &sweep.vary)?, Vec::new());
    for diagram in diagrams(system, sweep, unasked_period(system)) {
        for located in stability_changes(&diagram, system) {
            if !identity.is_among(located, &found) {
                found.push(located.clone());
            }
        }
    }
    Ok(found)
}

/// A diagram from each regime whose period is at most `longest`. Starting from the sweep's own
/// states finds windows that branch from nothing, and needs no box. A cycle that cannot be followed
/// is left out.
pub fn diagrams(system: &System, sweep: &Sweep, longest: usize) -> impl Iterator<Item = Diagram> {
    let regimes = sweep.regimes.iter().filter(|regime| !regime.unstable).take(MOST_REGIMES);
    regimes.filter_map(move |regime| follow(system, sweep, regime, longest))
}

fn follow(system: &System, sweep: &Sweep, regime: &Regime, longest: usize) -> Option<Diagram> {
    // A sweep counts steps, and continuation whole rounds of the seasons.
    let (steps, seasons) = (regime.period?, system.forcing_period().unwrap_or(1));
    let period = (1..=longest).find(|rounds| (rounds * seasons).is_multiple_of(steps))?;
    let typical = sweep.points.iter().filter(|point| point.period == Some(steps));
    let point = typical.min_by(|a, b| {
        let off_centre = |value: f64| (value - regime.from.midpoint(regime.to)).abs();
        off_centre(a.value).total_cmp(&off_centre(b.value))
    })?;
    let mut system = system.clone().with_parameter(sweep.vary.name(), point.value).ok()?;
    for (at, name) in sweep.variables.iter().enumerate() {
        let settled = sweep.points.iter().filter(|point| point.status != Status::Undecided);
        let sizes = settled.filter_map(|point| point.states.last()).map(|state| state[at].abs());
        let reach = 10.0 * sizes.fold(f64::EPSILON.sqrt(), f64::max);
        system = system.with_bounds(name, -reach, reach).ok()?;
    }
    // Each further multiplier that crosses has its price, so a large model stays near the regime.
    let (low, high) = (sweep.vary.low(), sweep.vary.high());
    let beyond = (high - low) * 5.0 / system.dimension() as f64;
    let vary =
        Vary::new(sweep.vary.name(), low.max(regime.from - beyond), high.min(regime.to + beyond));
    let options = ContinuationOptions::new().period(period).max_period(longest).certify(false);
    let mut state = point.states.last()?.to_vec();
    if seasons > 1 {
        // The sweep may end in any season, so the orbit is run again in whole rounds.
        let rounds = (sweep.transient + sweep.steps).min(MOST_STEPS).div_ceil(seasons);
        state = (0..rounds).try_fold(system.start().ok()?, |state, _| system.step(&state)).ok()?;
    }
    system.bifurcations(&vary, &options.near(&state)).ok()
}
