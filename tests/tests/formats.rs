//! Files that a release has read open in every later one, with the same meaning.

use dmap::System;
use dmap_tests::assert_near;

#[test]
fn the_first_model_format() {
    let system = System::load("data/format-1/model.dmap").unwrap();
    let system = system.with_parameter("spare", 1.0).unwrap();
    assert_eq!(system.start().unwrap(), [0.5, 1.0, 0.0, 0.13]);
    assert_eq!(system.bounds().unwrap()[..2], [(0.0, 1.0), (-1.0, 1.0)]);
    let next = system.step(&[0.25, 3.0, 0.0, 2.5]).unwrap();
    assert_near(next[0], 0.25 + 0.25 / std::f64::consts::PI.sqrt(), 1e-15);
    assert_eq!(next[1..], [4.5, 0.0625, 0.5]);
}

#[test]
fn the_first_claims_format_with_an_xppaut_model() {
    dmap::verify::assert_file("data/format-1/claims.toml");
}

#[test]
fn the_second_model_format() {
    let load = |name: &str| System::load(format!("data/format-2/{name}")).unwrap();
    let first_step = |system: &System| system.step(&system.start().unwrap()).unwrap();
    let delays = load("delays.dmap");
    assert_eq!(delays.state_names(), ["x", "y", "z", "x[-1]", "x[-2]", "y[-1]"]);
    assert_eq!(first_step(&delays), [8.0, 5.0, 18.0, 1.0, 3.0, 2.0]);
    let seasons = load("seasons.dmap");
    assert_eq!((seasons.forcing_period(), seasons.conserved()), (Some(4), vec!["S + I"]));
    assert_eq!(first_step(&seasons), [1.0, 63.0]);
    assert_eq!(first_step(&load("exponential.dmap")), [2.0 * (-0.5f64).exp(), 1.0]);
    assert_eq!(first_step(&load("forced.ode")), [7.0, 4.0]);
    assert!(load("memory.dmap").has_memory());
}
