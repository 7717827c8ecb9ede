//! What is left out is said.

use dmap::continuation::ContinuationOptions;
use dmap::fixed_points::Stability;
use dmap::normal_form::Kind::*;
use dmap_tests::*;

use crate::{assert_warns, curves, diagram, options};

#[test]
fn a_fixed_point_beyond_the_default_box_is_named() {
    let system = parsed("params a = 1, b = 0; x' = x + a*x*(9 + b - ln(1 + x^2)/2)/9");
    let beyond = "outside the default box";
    assert_warns(&diagram(&system, "a = 0.5..1.5", &options()).warnings, beyond);
    assert_warns(&curves(&system, ["a = 0.5..1.5", "b = 0..1"], &options()).warnings, beyond);
    let chosen = system.with_bounds("x", -1.0, 1.0).unwrap();
    assert_eq!(diagram(&chosen, "a = 0.5..1.5", &options()).warnings, [""; 0]);
}

#[test]
fn a_curve_that_was_not_asked_for_is_named() {
    let system =
        parsed("params b = 0.1, h = 1; S' = S + h*(2 - b*S*I - S/10); I' = I + h*(b*S - 0.3)*I");
    let (ranges, near) = (["b = 0.02..0.5", "h = 0.1..4"], options().near(&[3.0, 5.7]));
    let found = curves(&system, ranges, &near);
    assert_warns(&found.warnings, "a neimark-sacker curve that meets the resonance-1:2 point");
    let found = curves(&system, ranges, &near.switch_curves(true));
    let followed: Vec<_> = found.curves.iter().map(|curve| (curve.kind, curve.period)).collect();
    assert_eq!(followed, [(Flip, 1), (NeimarkSacker, 1), (NeimarkSacker, 2), (Flip, 2)]);
    assert_eq!(found.warnings, [""; 0]);
}

#[test]
fn a_survey_of_countless_branches_ends_with_the_stable_one_first() {
    let n = 20;
    let site = |i: usize| {
        format!("x{i}' = 0.9*r*x{i}*(1 - x{i}) + (x{} + x{})/20\n", (i + 1) % n, (i + n - 1) % n)
    };
    let ring = parsed(&(0..n).map(site).collect::<String>());
    let found = diagram(&ring, "r = 2.5..3.5", &ContinuationOptions::new());
    assert!(found.warnings[0].contains("limit on work") && found.warnings[0].contains("a start"));
    assert_eq!(found.branches[0].points[0].stability, Stability::Sink);
    // The uniform state's shortest wave has the multiplier 1.7 − 0.9r.
    let first = found.bifurcations.iter().find(|point| point.branch == Some(0)).unwrap();
    assert_near(first.parameters.get("r").unwrap(), 3.0, 1e-10);
    assert!(first.certified);
}

#[test]
fn the_stretch_between_two_close_bifurcations_has_a_point() {
    let found =
        diagram(&parsed("x' = -a*x; y' = -0.999*a*y"), "a = 0..40", &options().near(&[0.0; 2]));
    let points = &found.branches[0].points;
    assert!(points.iter().any(|point| point.stability == Stability::Saddle));
}

#[test]
fn long_cycles_at_many_points_stop_at_the_limit_on_memory() {
    let many = options().near(&[0.5]).max_period(256).points(70_000);
    let found = diagram(&built_in("logistic", ""), "r = 2.9..4", &many);
    assert_warns(&found.warnings, "limit on memory");
    let points = found.branches.iter().flat_map(|branch| &branch.points);
    assert!(points.map(|point| point.states.len()).sum::<usize>() < 5_000_000);
}
