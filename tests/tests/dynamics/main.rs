//! Orbits, sweeps, charts and basins.

mod angles;
mod basins;
mod behaviour;
mod classification;
mod early_stop;
mod exponents;
mod kinds;
mod limits;
mod rare;
mod sweeps;

use dmap::System;
use dmap::dynamics::{Orbit, OrbitOptions, Status, Sweep, SweepOptions};
use dmap_tests::{built_in, paper_cases, with_values};

/// A paper's model with the parameters of one of its cases, and `set` on top.
fn simulation(model: &str, case: &str, set: &str) -> System {
    let cases = paper_cases();
    let case = cases.iter().find(|entry| entry["model"] == model && entry["case"] == case).unwrap();
    with_values(built_in(model, ""), &case["parameters"]).with_parameters_text(set).unwrap()
}

fn orbit(system: &System) -> Orbit {
    system.orbit(&OrbitOptions::new()).unwrap()
}

fn orbit_from(system: System, start: &[f64]) -> Orbit {
    orbit(&system.with_start(start).unwrap())
}

fn sweep(system: &System, range: &str, options: &SweepOptions) -> Sweep {
    system.sweep(&range.parse().unwrap(), options).unwrap()
}

/// The status and period that a sweep gives at the set value of `name`.
fn swept(system: &System, name: &str) -> (Status, Option<usize>) {
    let value = system.parameter(name).unwrap();
    let range = format!("{name} = {value}..{}", value + 1.0);
    let point = &sweep(system, &range, &SweepOptions::new().points(1)).points[0];
    (point.status, point.period)
}

fn cycle(period: usize) -> (Status, Option<usize>) {
    (if period == 1 { Status::Fixed } else { Status::Periodic }, Some(period))
}

#[track_caller]
fn assert_warns(warnings: &[String], text: &str) {
    assert!(warnings.iter().any(|warning| warning.contains(text)), "no `{text}` in {warnings:?}");
}
