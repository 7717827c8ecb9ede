//! Branches of fixed points, and what can go wrong on them.

use std::f64::consts::PI;

use dmap::continuation::{ContinuationOptions, End};
use dmap::fixed_points::Stability;
use dmap::normal_form::Kind::*;
use dmap::{ErrorKind, Vary};
use dmap_tests::*;

use crate::{assert_exactly, assert_warns, diagram, kinds, options};

#[test]
fn a_neutral_saddle_is_nothing() {
    let found = diagram(&parsed("x' = a*x; y' = y/2"), "a = 1.5..2.5", &options());
    assert_exactly(&found, &[]);
    assert_eq!((found.branches.len(), found.warnings.len()), (1, 0));
}

#[test]
fn two_multipliers_that_cross_together_are_degenerate() {
    let system = parsed("x' = r*x*(1 - x); y' = r*y*(1 - y); box x = 0.1..1, y = 0.1..1");
    assert_exactly(&diagram(&system, "r = 2.5..3.5", &options()), &[(Degenerate, 3.0)]);
    let opposite = parsed("x' = (a - 2)*x + x^3; y' = -a*y + y^3");
    let found = diagram(&opposite, "a = 0.5..1.5", &options().near(&[0.0, 0.0]));
    assert_exactly(&found, &[(Degenerate, 1.0)]);
}

#[test]
fn the_delayed_logistic_map_has_two_branches_and_two_bifurcations() {
    for system in both_back_ends(built_in("delayed-logistic", "")) {
        let found = diagram(&system, "r = 0.5..2.5", &options());
        assert_exactly(&found, &[(Transcritical, 1.0), (NeimarkSacker, 2.0)]);
        assert_near(found.bifurcations[1].multipliers[0].arg(), PI / 3.0, 1e-12);
        assert_near(found.bifurcations[1].coefficients[0].re(), -1.0, 1e-10);
        let ends: Vec<_> = found.branches.iter().map(|branch| branch.ends).collect();
        assert_eq!(ends, [[End::Range; 2], [End::Box, End::Range]]);
        for point in &found.branches[1].points {
            assert_near(point.states[0][0], 1.0 - 1.0 / point.value, 1e-12);
            let stable = point.value > 1.0 + 1e-9 && point.value < 2.0 - 1e-9;
            assert_eq!(point.stability == Stability::Sink, stable);
        }
    }
}

#[test]
fn bifurcations_on_the_ends_of_the_range_are_found() {
    let logistic = built_in("logistic", "r = 3");
    for options in [options(), options().near(&[2.0 / 3.0])] {
        let found = diagram(&logistic, "r = 1..3", &options);
        assert_exactly(&found, &[(Transcritical, 1.0), (Flip, 3.0)]);
        assert_exactly(&diagram(&logistic, "r = 3..4", &options), &[(Flip, 3.0)]);
        assert_exactly(&diagram(&logistic, "r = 3.000001..4", &options), &[]);
    }
    for range in ["r = 0..0.5", "r = -1..0", "r = -1..1e-9", "r = -1e-7..1e-7"] {
        assert_exactly(&diagram(&parsed("x' = x + r - x^2"), range, &options()), &[(Fold, 0.0)]);
    }
}

#[test]
fn branch_points_off_the_axes_keep_their_digits() {
    let centre = "let u = x - 1 - sin(r)/3; y' = y/2 + x^2";
    for (terms, kind) in [("u^2", Transcritical), ("u^3", Pitchfork)] {
        let system = parsed(&format!("params r = 0.8; x' = x + (r - 0.7)*u - {terms}; {centre}"));
        let found = diagram(&system, "r = 0.2..1.2", &options());
        assert_exactly(&found, &[(kind, 0.7)]);
        assert_eq!(found.branches.len(), 2);
        for narrow in ["r = 0.699..0.702", "r = 0.69999..0.70002"] {
            assert_exactly(&diagram(&system, narrow, &options()), &[(kind, 0.7)]);
        }
        // Along the bent branch of a pitchfork the multiplier only touches 1.
        let alone = diagram(&system, "r = 0.2..1.2", &options().near(&[1.5, 4.5]));
        assert_exactly(&alone, &[(kind, 0.7)]);
        assert_near(alone.bifurcations[0].state[0], 1.0 + 0.7f64.sin() / 3.0, 1e-10);
    }
}

#[test]
fn a_start_on_a_branch_point_or_outside_the_range_serves() {
    let system = parsed("params r = 0; x' = x + r*(x - 1) - (x - 1)^3");
    assert_exactly(
        &diagram(&system, "r = -0.5..0.5", &options().near(&[1.0])),
        &[(Pitchfork, 0.0)],
    );
    let found = diagram(&built_in("logistic", "r = 1.5"), "r = 2.9..3.1", &options().near(&[0.3]));
    assert_exactly(&found, &[(Flip, 3.0)]);
    let points = &found.branches[0].points;
    assert_eq!([points[0].value, points[points.len() - 1].value], [2.9, 3.1]);
}

#[test]
fn an_imperfect_pitchfork_is_a_fold() {
    for e in [1e-3, 1e-6, 1e-8] {
        let found =
            diagram(&parsed(&format!("x' = x + {e} + r*x - x^3")), "r = -0.5..0.5", &options());
        assert_exactly(&found, &[(Fold, 3.0 * f64::cbrt(e * e / 4.0))]);
        assert_eq!(found.branches.len(), 2);
    }
}

#[test]
fn two_crossings_within_one_step_are_both_found() {
    let near = options().near(&[0.0]);
    let there_and_back = parsed("x' = -(1 + 1e-8 - (a - 0.3)^2)*x + x^3");
    let found = diagram(&there_and_back, "a = -0.5..1", &near);
    assert_exactly(&found, &[(Flip, 0.2999), (Flip, 0.3001)]);
    let hysteresis =
        diagram(&parsed("x' = x + a + 3e-4*(x - 1) - (x - 1)^3"), "a = -0.3..0.2", &options());
    assert_exactly(&hysteresis, &[(Fold, -2e-6), (Fold, 2e-6)]);
    let two = parsed("x' = -a*x + x^3; y' = -(a + 1e-5)*y + y^3");
    let found = diagram(&two, "a = 0.5..1.5", &options().near(&[0.0, 0.0]));
    assert_exactly(&found, &[(Flip, 1.0 - 1e-5), (Flip, 1.0)]);
}

#[test]
fn a_small_isola_is_found_and_closed() {
    let system = parsed("x' = x + (x - 2)^2 + (a - 0.37)^2 - 0.001^2");
    let found = diagram(&system, "a = 0..1", &options());
    assert_exactly(&found, &[(Fold, 0.369), (Fold, 0.371)]);
    let [branch] = &found.branches[..] else { panic!("{} branches", found.branches.len()) };
    assert_eq!(branch.ends, [End::Closed; 2]);
    assert_near(branch.points[0].value, branch.points[branch.points.len() - 1].value, 1e-9);
}

#[test]
fn the_units_of_states_and_parameters_do_not_matter() {
    for (s, t, u) in [(1e4, 1.0, 1e-4), (1e-4, 1.0, 1e4), (1e4, 1e-4, 1.0), (1e-6, 1e-6, 1e6)] {
        let system = parsed(&format!("x' = {s}*(1 - a/{u}*(x/{s})^2 + y/{t}); y' = {t}*0.3*x/{s}"));
        let near = options().near(&[1.4 * s, 0.4 * t]);
        let system = system.with_parameter("a", 0.01 * u).unwrap();
        let found = system.bifurcations(&Vary::new("a", -u, u), &near).unwrap();
        assert_eq!(kinds(&found.bifurcations), [Fold, Flip]);
        for (point, a) in found.bifurcations.iter().zip([-0.1225, 0.3675]) {
            assert_relative(point.parameters.get("a").unwrap(), a * u, 1e-11);
        }
    }
}

#[test]
fn lestari_has_a_flip_and_a_degenerate_boundary_point() {
    let found = diagram(&built_in("lestari", ""), "h = 0..1.35", &options());
    assert_eq!(kinds(&found.bifurcations), [Degenerate, Flip]);
    assert_near(found.bifurcations[0].parameters.get("h").unwrap(), 0.7674234523, 1e-10);
    assert_eq!((found.branches.len(), found.warnings.len()), (2, 1));
    assert_warns(&found.warnings, "stays on the unit circle");
    // Branches run into the origin, where the map is 0/0, at r = p and near r = 0.3.
    let found = diagram(&built_in("lestari", ""), "r = 0.1..0.5", &options());
    assert_eq!(kinds(&found.bifurcations), [NeimarkSacker]);
    assert_warns(&found.warnings, "not defined");
}

#[test]
fn a_rate_of_zero_on_the_end_of_the_range_is_no_bifurcation() {
    let found = diagram(&built_in("shi", ""), "s = 0..3", &options());
    assert_eq!((kinds(&found.bifurcations), found.branches.len()), (vec![Flip], 2));
    assert_eq!(found.warnings, [""; 0]);
}

#[test]
fn a_multiplier_that_only_touches_the_circle_is_degenerate() {
    let system = parsed("x' = -(1 - (a - 0.3)^2)*x + x^3");
    let found = diagram(&system, "a = 0..1", &options().near(&[0.0]));
    assert_eq!(kinds(&found.bifurcations), [Degenerate]);
    assert_near(found.bifurcations[0].parameters.get("a").unwrap(), 0.3, 1e-5);
}

#[test]
fn a_border_collision_is_located_and_the_branch_goes_on() {
    for (slope, end) in [(-2.0, 1.0), (2.0, -1.0)] {
        let system =
            parsed(&format!("params a = -0.5; x' = a + 0.5*min(x, 0) + ({slope})*max(x, 0)"));
        let found = diagram(&system, "a = -1..1", &options().near(&[-1.0]));
        assert_exactly(&found, &[(BorderCollision, 0.0)]);
        assert_eq!((found.bifurcations[0].state[0], found.warnings.len()), (0.0, 0));
        let beyond = &found.branches[1];
        assert!(
            beyond.ends.contains(&End::Kink)
                && beyond.points.iter().any(|point| point.value == end)
        );
    }
}

#[test]
fn what_cannot_be_followed_is_said() {
    let pole =
        diagram(&parsed("params a = 0.5; x' = a*x + 1"), "a = 0..2", &options().near(&[2.0]));
    assert_eq!(pole.branches[0].ends, [End::Range, End::Unbounded]);
    assert_warns(&pole.warnings, "without bound");
    let root = diagram(&parsed("params a = 1; x' = x/2 + sqrt(a)"), "a = -1..1", &options());
    assert_warns(&root.warnings, "a branch stops at a = 0");
    let conserved = parsed("S' = S - b*S*I + I/4; I' = I + b*S*I - I/4; box S = 0..1, I = 0.1..1");
    let found = diagram(&conserved, "b = 0.5..1", &options());
    assert!(found.branches.is_empty());
    assert_warns(&found.warnings, "continuum");
    assert_warns(
        &diagram(&parsed("x' = x + a"), "a = 1..2", &options()).warnings,
        "no fixed point",
    );
}

#[test]
fn an_area_preserving_map_has_no_neimark_sacker_points() {
    let found = diagram(&built_in("henon", "b = -1"), "a = -2..4", &options());
    assert_exactly(&found, &[(Resonance1To1, -1.0), (Resonance1To2, 3.0)]);
    assert_warns(&found.warnings, "stays on the unit circle");
}

#[test]
fn a_long_delay_has_its_neimark_sacker_point() {
    // Levin and May (1976): x′ = r·x·(1 − x delayed by d) is stable for r − 1 < 2 cos(dπ/(2d + 1)).
    let d = 29;
    let lags: String = (1..=d).map(|i| format!("x{i}' = x{}\n", i - 1)).collect();
    let system = parsed(&format!("params r = 1.04\nx0' = r*x0*(1 - x{d})\n{lags}"));
    let found = diagram(&system, "r = 1.03..1.1", &options().near(&[0.0385; 30]).points(10));
    let r = 1.0 + 2.0 * (f64::from(d) * PI / f64::from(2 * d + 1)).cos();
    assert_exactly(&found, &[(NeimarkSacker, r)]);
}

#[test]
fn bad_options_are_refused() {
    let (system, range, new) =
        (built_in("logistic", ""), Vary::new("r", 1.0, 3.0), ContinuationOptions::new);
    let wrong = [
        new().period(0),
        new().period(usize::MAX),
        new().max_period(0),
        new().period(4).max_period(2),
        new().points(0),
        new().points(100_000).max_period(4096),
        new().points(usize::MAX),
        new().near(&[1.0, 2.0]),
        new().near(&[f64::NAN]),
    ];
    for options in wrong {
        assert_eq!(system.bifurcations(&range, &options).unwrap_err().kind(), ErrorKind::Input);
    }
    assert!(system.bifurcations(&Vary::new("s", 1.0, 3.0), &new()).is_err());
    assert!(system.bifurcations(&Vary::new("r", 1.0, 1.0), &new()).is_err());
    assert!(system.curves(&range, &range, &new()).is_err());
}
