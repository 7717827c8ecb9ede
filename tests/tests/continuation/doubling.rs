//! Curves of doubled period. The reference values come from 60-digit Newton's method on the second
//! iterate, confirmed by shooting in double precision.

use dmap::System;
use dmap::continuation::End;
use dmap::normal_form::Kind::{self, Fold, NeimarkSacker};
use dmap_tests::*;

use crate::{curves, options};

/// Asserts that one curve of 2-cycles of this kind ends at `expected`, where the larger x of the cycle is `x`.
#[track_caller]
fn assert_reaches(system: &System, ranges: [&str; 2], kind: Kind, expected: [f64; 2], x: f64) {
    let found = curves(system, ranges, &options().switch_curves(true));
    let doubled = found.curves.iter().filter(|curve| (curve.kind, curve.period) == (kind, 2));
    let ends = doubled
        .filter(|curve| curve.ends.contains(&End::PeriodHalving))
        .flat_map(|curve| [&curve.points[0], &curve.points[curve.points.len() - 1]]);
    let there: Vec<_> = ends.filter(|end| end.values[0] == expected[0]).collect();
    let [end] = there[..] else { panic!("{found}") };
    assert_near(end.values[1], expected[1], 1e-9);
    let names = found.vary.each_ref().map(|vary| vary.name());
    let at = names
        .iter()
        .zip(end.values)
        .fold(system.clone(), |at, (name, value)| at.with_parameter(name, value).unwrap());
    assert_near(end.state[0].max(at.step(&end.state).unwrap()[0]), x, 1e-9);
    assert!(curves(system, ranges, &options()).curves.iter().all(|curve| curve.period == 1));
}

fn shi() -> System {
    let values =
        "r = 2.27, k = 1.64, K = 2.16, b = 0.24, a = 2.02, s = 2.7, alpha = 0.85, h = 0.69";
    built_in("shi", values).with_bounds_text("x = 0..10, y = 0..10").unwrap()
}

#[test]
fn folds_leave_a_generalized_flip() {
    assert_reaches(
        &shi(),
        ["s = 2.8..3", "h = 3..3.6"],
        Fold,
        [3.0, 3.36838021833767],
        1.93823651812194,
    );
}

#[test]
fn neimark_sacker_points_leave_a_one_to_two_resonance() {
    let ranges = ["s = 1.3..1.52", "h = 2..2.5"];
    assert_reaches(&shi(), ranges, NeimarkSacker, [1.52, 2.20085108395512], 1.80749286836503);
}

#[test]
fn neimark_sacker_points_leave_a_fold_flip_point() {
    let henon = parsed("x' = y; y' = a - b*x - y^2 + 0.5*x*y; box x = -4..4, y = -4..4");
    assert_reaches(
        &henon,
        ["b = -1.01..-0.9", "a = -0.2..0.2"],
        NeimarkSacker,
        [-1.01, 0.0904],
        0.240407823836161,
    );
}

#[test]
fn the_whole_curve_of_a_normal_form_is_found() {
    let system = parsed("x' = -(1 + p)*x + q*x^3 + x^5; box x = -0.5..0.5");
    let found =
        curves(&system, ["p = -0.05..0.05", "q = -0.3..0.3"], &options().switch_curves(true));
    let [_, folds] = &found.curves[..] else { panic!("{found}") };
    assert_eq!((folds.kind, folds.period), (Fold, 2));
    folds
        .points
        .iter()
        .for_each(|at| assert_near(at.values[0], -at.values[1].powi(2) / 4.0, 1e-10));
}
