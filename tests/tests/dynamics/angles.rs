//! Variables that live on a circle.

use std::f64::consts::{PI, TAU};

use dmap::control::ControlOptions;
use dmap::dynamics::{BasinOptions, Status, SweepOptions};
use dmap_tests::{assert_near, parsed};

use crate::{orbit, orbit_from, sweep};

const CIRCLE: &str = "params w = 0.5, k = 0.5; x' = mod(x + w + k/(2*pi)*sin(2*pi*x), 1)";

#[test]
fn a_locked_orbit_has_its_fraction() {
    for (set, period, number) in [
        ("w = 0.5", 2, 0.5),
        ("w = 1.5", 2, 0.5),
        ("w = 0.65, k = 0.95", 3, 2.0 / 3.0),
        ("w = -0.65, k = 0.95", 3, 1.0 / 3.0),
        ("w = 0.01", 1, 0.0),
        ("w = 0.99", 1, 1.0),
        // A cycle born by doubling goes back and forth, and does not go round.
        ("w = 0, k = 2.3", 2, 0.0),
    ] {
        let found = orbit(&parsed(CIRCLE).with_parameters_text(set).unwrap());
        assert_eq!((found.period, found.curves), (Some(period), None), "{set}");
        assert_near(found.rotation_number.unwrap(), number, 1e-15);
    }
    assert_eq!(orbit(&parsed("x' = 3.2*x*(1 - x)")).rotation_number, None);
    assert_eq!(orbit_from(parsed("x' = mod(2*x, 3)"), &[1.0]).rotation_number, None);
}

#[test]
fn a_sweep_climbs_the_devils_staircase() {
    let circle = parsed(CIRCLE).with_parameter("k", 0.9).unwrap();
    let points = sweep(&circle, "w = 0..1", &SweepOptions::new().points(41).steps(4000)).points;
    let numbers: Vec<f64> = points.iter().map(|point| point.rotation_number.unwrap()).collect();
    assert!(
        numbers.is_sorted() && points.iter().any(|point| point.status == Status::Quasiperiodic)
    );
    for (point, number) in points.iter().zip(numbers) {
        // After n steps the lift is within one turn of n times the rotation number.
        let lift = (0..50_000).fold(0.0, |x: f64, _| x + point.value + 0.9 / TAU * (TAU * x).sin());
        assert_near(number, lift / 50_000.0, 2e-5);
    }
}

#[test]
fn other_kinds_of_angle_wind_too() {
    // (π, 0) and (π, π) alternate: the momentum stays, and the angle makes half a turn.
    let standard = parsed("p' = mod(p + sin(q), 2*pi); q' = mod(q + p + sin(q), 2*pi)");
    assert_eq!(orbit_from(standard, &[PI, 0.0]).rotation_number, Some(0.5));
    // A contraction with a jump: 2/15 goes to 23/30 and back.
    assert_eq!(orbit(&parsed("x' = mod(x/2 + 0.7, 1)")).rotation_number, Some(0.5));
    let shifted = parsed("x' = mod(x + pi + 0.3*sin(x) + pi, 2*pi) - pi");
    assert_eq!(orbit(&shifted).rotation_number, Some(0.5));
}

#[test]
fn an_attractor_on_the_seam_is_listed_once() {
    let options = BasinOptions::new().points(40, 1).crop(true);
    for (k, status) in [(0.5, Status::Fixed), (1.7, Status::Fixed), (2.3, Status::Periodic)] {
        let circle = parsed(&format!("x' = mod(x - {k}/(2*pi)*sin(2*pi*x), 1)"));
        let basins = circle.basins(&options).unwrap();
        assert_eq!((basins.x.low, basins.x.high, basins.attractors.len()), (0.0, 1.0, 1), "{k}");
        assert_eq!((basins.attractors[0].status, basins.attractors[0].share), (status, 1.0));
    }
}

#[test]
fn control_goes_the_short_way_round() {
    let circle = parsed("x' = mod(x - 2.3/(2*pi)*sin(2*pi*x), 1); init x = 0.9; box x = 0..1");
    for options in [ControlOptions::hybrid().rho(0.7), ControlOptions::feedback().gains(&[-0.6])] {
        let control = circle.control(&options).unwrap();
        let orbit = control.orbit.unwrap();
        assert!(control.target == [0.0] && orbit.settled_step.is_some_and(|step| step < 1100));
        assert!(orbit.states.iter().all(|x| (0.0..=1.0).contains(&x[0])));
    }
}
