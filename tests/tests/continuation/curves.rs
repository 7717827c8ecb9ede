//! Curves in two parameters.

use dmap::continuation::End;
use dmap::normal_form::Criticality;
use dmap::normal_form::Kind::*;
use dmap_tests::*;

use crate::{assert_warns, curves, kinds, options};

#[test]
fn a_closed_curve_is_followed_once() {
    let system = parsed("params p = 0, q = 0.1; x' = -(1.25 - p^2 - q^2)*x + (q - 0.3)*x^3 + x^5");
    let found = curves(&system, ["p = -1..1", "q = -1..1"], &options().near(&[0.0]));
    assert_eq!(kinds(&found.bifurcations), [Flip, Flip, GeneralizedFlip, GeneralizedFlip]);
    assert!(found.bifurcations.iter().all(|point| point.curve == Some(0)));
    let [curve] = &found.curves[..] else { panic!("{} curves", found.curves.len()) };
    assert_eq!(curve.ends, [End::Closed; 2]);
    for point in &curve.points {
        let [p, q] = point.values;
        assert_near(p.hypot(q), 0.5, 1e-10);
        let side = if q > 0.3 { Criticality::Supercritical } else { Criticality::Subcritical };
        assert_eq!(point.criticality, ((q - 0.3).abs() > 1e-9).then_some(side));
    }
}

const GENERALIZED_HENON: &str = "params a = 0.5, b = 0.9; x' = y; y' = a - b*x - y^2 - 0.1*x*y";

#[test]
fn a_neimark_sacker_curve_ends_at_its_resonances() {
    let found = curves(
        &parsed(GENERALIZED_HENON),
        ["b = 0.5..1.5", "a = -3..5"],
        &options().near(&[0.2, 0.2]),
    );
    let [curve] = &found.curves[..] else { panic!("{} curves", found.curves.len()) };
    assert_eq!((curve.kind, curve.ends), (NeimarkSacker, [End::Resonance; 2]));
    for multiplier in curve.points.iter().flat_map(|point| &point.multipliers) {
        assert_near(multiplier.norm(), 1.0, 1e-6);
    }
    let along = [NeimarkSacker, Resonance1To2, Resonance1To3, Resonance1To4, Resonance1To1];
    assert_eq!(kinds(&found.bifurcations), along);
}

#[test]
fn switching_reaches_the_other_curves_once() {
    let system = parsed(GENERALIZED_HENON).with_parameter("b", 0.3).unwrap();
    let options = options().near(&[0.3, 0.3]).switch_curves(true);
    let found = curves(&system, ["a = -3..5", "b = -1.5..1.5"], &options);
    let fixed = found.curves.iter().filter(|curve| curve.period == 1);
    let mut followed: Vec<_> = fixed.map(|curve| curve.kind).collect();
    followed.sort();
    assert_eq!(followed, [Fold, Flip, NeimarkSacker]);
    let fixed = found.bifurcations.iter().filter(|point| point.period == 1);
    let mut points: Vec<_> = fixed.map(|point| point.kind).collect();
    points.sort();
    assert_eq!(
        points,
        [Fold, Flip, Resonance1To1, Resonance1To2, Resonance1To3, Resonance1To4, FoldFlip]
    );
    assert_eq!(found.warnings, [""; 0]);
}

#[test]
fn the_folds_of_two_cycles_end_at_a_generalized_flip() {
    let system = parsed("params p = -0.001, q = -0.2; x' = -(1 + p)*x + q*x^3 + x^5");
    let found =
        curves(&system, ["p = -0.05..0.05", "q = -0.3..0.3"], &options().period(2).near(&[0.07]));
    assert_eq!(kinds(&found.bifurcations), [Fold]);
    assert!(found.curves[0].ends.contains(&End::PeriodHalving));
    for point in &found.curves[0].points {
        assert_near(point.values[0], -point.values[1].powi(2) / 4.0, 1e-10);
    }
}

#[test]
fn a_curve_on_the_boundary_stays_there() {
    let found = curves(
        &built_in("purnomo", ""),
        ["h = 1..3", "e = 0.1..0.4"],
        &options().near(&[0.0, 0.6]),
    );
    let points = &found.curves[0].points;
    assert!(points.len() > 100 && points.iter().all(|point| point.state[0] == 0.0));
    for point in points {
        assert_relative(point.values[0], 2.0 / (point.values[1] + 1.0 - 0.32 / 3.4), 1e-10);
    }
}

#[test]
fn a_curve_that_runs_into_a_pole_says_so() {
    let system = parsed("params p = 0.5, q = 1; x' = -p*(x - 1/q) + (x - 1/q)^3 + 1/q");
    let found = curves(&system, ["p = 0..2", "q = -1..2"], &options().near(&[1.0]));
    assert_eq!(kinds(&found.bifurcations), [Flip]);
    assert_warns(&found.warnings, "a flip curve stops at p = 1");
}

#[test]
fn the_second_parameter_may_be_set_outside_its_range() {
    let found = curves(&built_in("henon", "a = 0.2"), ["a = 0.01..1", "b = 0.5..0.6"], &options());
    let [curve] = &found.curves[..] else { panic!("{} curves", found.curves.len()) };
    for point in &curve.points {
        let [a, b] = point.values;
        assert!((0.5..=0.6).contains(&b));
        assert_near(a, 0.75 * (1.0 - b).powi(2), 1e-12);
    }
}

#[test]
fn a_transcritical_point_on_a_flip_curve_starts_no_fold_curve() {
    let options = options().near(&[50.0, 0.0]).switch_curves(true);
    let found = curves(&built_in("ahmed", ""), ["h = 0..8", "K = 10..200"], &options);
    assert_eq!(kinds(&found.bifurcations), [Flip, FoldFlip]);
    let followed: Vec<_> = found.curves.iter().map(|curve| curve.kind).collect();
    assert_eq!(followed, [Flip, Transcritical]);
}

#[test]
fn the_units_of_states_and_parameters_do_not_change_the_points() {
    let points = |[s, t, u, v]: [f64; 4]| {
        let system = parsed(&format!(
            "params a = 0, b = 0.3*{v}; x' = {s}*y/{t}; y' = {t}*z
            z' = a/{u} + b/{v}*x/{s} - 0.5*y/{t} - z^2 + 0.3*x/{s}*z"
        ));
        let ranges =
            [format!("a = {}..{}", -2.0 * u, 4.0 * u), format!("b = {}..{}", -2.0 * v, 2.0 * v)];
        let found = curves(&system, [&ranges[0], &ranges[1]], &options().near(&[0.0; 3]));
        let mut points: Vec<_> =
            found.bifurcations.iter().map(|point| (point.kind, point.state[2])).collect();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        points
    };
    let plain = points([1.0; 4]);
    assert_eq!(plain.len(), 8);
    for scales in [[1e4, 1e-4, 1.0, 1e4], [1e-4, 1e4, 1e-4, 1.0], [1e4, 1e4, 1e4, 1e-4], [1e-4; 4]]
    {
        let scaled = points(scales);
        assert_eq!(scaled.len(), plain.len(), "{scales:?}: {scaled:?}");
        for (scaled, plain) in scaled.iter().zip(&plain) {
            assert_eq!(scaled.0, plain.0);
            assert_near(scaled.1, plain.1, 1e-9);
        }
    }
}
