//! Fixed points, cycles and what is proved of them.

mod angles;
mod bifurcations;
mod completeness;
mod cycles;
mod degenerate;
mod ecology;
mod points;
mod proofs;

use dmap::System;
use dmap::fixed_points::{FixedPointOptions, FixedPoints, Obstacle};
use dmap_tests::assert_near;

fn cycles_of(system: &System, period: usize) -> FixedPoints {
    system.fixed_points(&FixedPointOptions::new().period(period)).unwrap()
}

fn points_of(source: &str) -> FixedPoints {
    cycles_of(&dmap_tests::parsed(source), 1)
}

/// The answer with proofs, then the answer of the numerical search alone.
fn both_ways(system: &System, period: usize) -> [FixedPoints; 2] {
    let options = FixedPointOptions::new().period(period);
    [1.0, 0.0].map(|budget| system.fixed_points(&options.clone().budget(budget)).unwrap())
}

/// Asserts the list of states, to a relative tolerance; a zero must be exactly +0.
#[track_caller]
fn assert_states(found: &FixedPoints, expected: &[&[f64]], tolerance: f64) {
    assert_eq!(found.points.len(), expected.len(), "{found:#?}");
    for (point, expected) in found.points.iter().zip(expected) {
        for (&x, &expected) in point.state.iter().zip(*expected) {
            assert_near(x, expected, tolerance * expected.abs());
            assert_eq!(x.is_sign_negative(), expected < 0.0);
        }
    }
}

/// Why the proof failed at `state`, if it did.
fn obstacle_at(found: &FixedPoints, state: &[f64]) -> Option<Obstacle> {
    let mut parts = found.unresolved.iter();
    let holder = parts
        .find(|part| part.bounds.iter().zip(state).all(|(side, x)| (side.0..=side.1).contains(x)));
    holder.map(|part| part.reason)
}
