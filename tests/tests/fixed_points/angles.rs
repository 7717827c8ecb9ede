//! An angle lives on a circle, unless its seam is a real jump.

use std::f64::consts::{PI, TAU};

use dmap::fixed_points::Stability;
use dmap_tests::{assert_near, parsed};

use crate::{assert_states, both_ways, cycles_of, points_of};

const ARNOLD: &str = "x' = mod(x + 1/2 + sin(2*pi*x)/(4*pi), 1)";

#[test]
fn a_cycle_through_the_seam_is_listed_once_and_proved() {
    // The other cycle is {x, 1 − x}, where 2x + sin(2πx)/(4π) = ½.
    let other = (0..60).fold(0.2, |x: f64, _| 0.25 - (TAU * x).sin() / (8.0 * PI));
    for bounds in ["box x = 0..1", "box x = -0.5..0.5", "box x = -3..3", ""] {
        let [found, unproved] = both_ways(&parsed(&format!("{ARNOLD}; {bounds}")), 2);
        assert!(found.complete && found.warnings.is_empty(), "{found:#?}");
        for found in [found, unproved] {
            assert_states(&found, &[&[0.0], &[other]], 1e-14);
            let slopes = [0.75, (1.0 + (TAU * other).cos() / 2.0).powi(2)];
            for (point, slope) in found.points.iter().zip(slopes) {
                assert_near(point.multipliers.as_ref().unwrap()[0].re, slope, 1e-14);
            }
        }
    }
}

#[test]
fn the_standard_map_has_two_fixed_points_however_it_is_typed() {
    for (model, seam) in [
        ("p' = mod(p + sin(q), 2*pi); q' = mod(q + p + sin(q), 2*pi)", false),
        ("let P = mod(p + sin(q), 2*pi); p' = P; q' = mod(q + P, 2*pi)", false),
        ("p' = p + sin(q); q' = mod(q + p + sin(q), 2*pi); box p = -1..1", false),
        ("p' = mod(p + sin(q) + pi, 2*pi) - pi; q' = mod(q + p + sin(q) + pi, 2*pi) - pi", true),
    ] {
        let [found, unproved] = both_ways(&parsed(model), 1);
        assert!(found.complete, "{model}");
        for mut found in [found, unproved] {
            if seam {
                found.points.reverse();
            }
            assert_states(&found, &[&[0.0, 0.0], &[0.0, if seam { -PI } else { PI }]], 1e-15);
            for (point, trace) in found.points.iter().zip([3.0, 1.0]) {
                assert_near(point.jury.unwrap().trace, trace, 1e-14);
            }
        }
    }
}

/// A map of degree d that expands has |dᵏ − 1| points of period k.
#[test]
fn an_expanding_circle_map_has_all_its_cycles() {
    for (model, period, count) in [
        ("x' = mod(2*x, 1)", 1, 1),
        ("x' = mod(2*x, 1)", 5, 6),
        ("x' = mod(-2*x, 1)", 1, 3),
        ("x' = mod(3*x + sin(pi*x)^2/10, 1)", 3, 8),
        ("x' = mod(2*x + 10*sin(x*pi/180), 360)", 4, 3),
        ("x' = mod(2*x + y, 1); y' = mod(x + y, 1)", 3, 5),
    ] {
        let found = cycles_of(&parsed(model), period);
        assert_eq!((found.points.len(), found.complete), (count, true), "{model}");
    }
    let twice = cycles_of(&parsed("x' = mod(2*x, 1)").iterate(3).unwrap(), 1);
    assert_eq!((twice.points.len(), twice.complete), (7, true));
}

#[test]
fn a_short_side_is_an_arc() {
    let found = points_of("x' = mod(x + sin(2*pi*(x + 0.1))/10, 1); box x = -0.2..0.2");
    assert_states(&found, &[&[0.9]], 1e-15);
    assert!(found.complete && found.points[0].enclosure.as_ref().unwrap()[0].contains(0.9));
}

#[test]
fn a_multiple_root_on_the_seam_is_listed_once() {
    for found in both_ways(&parsed("x' = mod(x + (1 - cos(2*pi*x))/10, 1)"), 1) {
        assert_states(&found, &[&[0.0]], 0.0);
        assert_eq!(found.points[0].stability, Some(Stability::NonHyperbolic));
    }
}

#[test]
fn a_seam_that_is_a_jump_stays_one() {
    for model in [
        "x' = mod(1.5*x, 1); box x = 0..1",
        "x' = mod(x + sin(x)/2, 3); box x = 0..3",
        "x' = mod(2*x, 1); y' = y/2 + x; box x = 0..1",
        "x' = mod(2*x, 1); y' = mod(2*y + x/2, 1); box x = 0..1, y = 0..1",
    ] {
        let found = points_of(model);
        let origin = &found.points[0];
        assert!(
            parsed(model).circle(0).is_none()
                && origin.state[0] == 0.0
                && origin.multipliers.is_none(),
            "{model}"
        );
    }
}
