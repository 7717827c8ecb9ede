//! What cannot be proved is reported for what it is.

use dmap::fixed_points::{FixedPointOptions, Obstacle, Stability};
use dmap_tests::{both_back_ends, built_in, parsed};

use crate::{assert_states, both_ways, cycles_of, obstacle_at, points_of};

#[test]
fn lestari_is_undefined_at_the_origin_and_has_a_double_root() {
    for system in both_back_ends(built_in("lestari", "")) {
        let [found, unproved] = both_ways(&system, 1);
        for found in [&found, &unproved] {
            assert_states(
                found,
                &[&[19.569_147_142_360_4, 1.467_686_035_677_03], &[24.41, 0.0]],
                1e-14,
            );
            assert_eq!(found.points[1].stability, Some(Stability::NonHyperbolic));
            assert!(!found.complete && !found.points[1].certified);
            assert!(found.warnings[0].contains("not defined at u = 0, v = 0"));
        }
        assert!(found.points[0].certified && found.points[0].stability_certified);
        assert_eq!(obstacle_at(&found, &[0.0, 0.0]), Some(Obstacle::Undefined));
        assert_eq!(obstacle_at(&found, &[24.41, 0.0]), Some(Obstacle::MultipleRoot));
        assert_eq!(found.unresolved.len(), 2);
        assert!(found.unresolved.iter().flat_map(|part| &part.bounds).all(|x| x.1 - x.0 < 1e-9));
    }
}

#[test]
fn a_multiple_root_is_listed_once_and_not_certified() {
    for (model, root) in [
        ("x' = x^2 + 1/4", 0.5),
        ("x' = x*(1 - x)", 0.0),
        ("x' = exp(x) - 1", 0.0),
        ("x' = sin(x)", 0.0),
        ("x' = x^3 - 3*x^2 + 4*x - 1", 1.0),
        ("x' = 0.3 + y - x^2; y' = 0.3*x - 0.4225", -0.35),
    ] {
        let [found, unproved] = both_ways(&parsed(model), 1);
        for found in [&found, &unproved] {
            assert_states(found, &[&[root]], 1e-7);
            assert_eq!(found.points[0].stability, Some(Stability::NonHyperbolic), "{model}");
            assert!(!found.complete && !found.points[0].certified && found.points[0].isolated);
        }
        assert_eq!(obstacle_at(&found, &found.points[0].state), Some(Obstacle::MultipleRoot));
    }
}

#[test]
fn a_model_on_its_threshold_lists_the_boundary_point_once_in_any_units() {
    for capacity in [1e-3, 1.0, 1e3, 1e4, 1e5, 1e7] {
        for equations in [
            "N' = N*exp((1 - N/K)/2 - P/K); P' = N*(1 - exp(-P/K))",
            "N' = 2*N/(1 + N/K)*(1 + P/K/3)^(-3); P' = N - N*(1 + P/K/3)^(-3)",
            "N' = K/10 + 0.9*N*exp(-P/K/2); P' = N*(1 - exp(-P/K/2)) + P/2",
        ] {
            let model = format!("params K = {capacity}; {equations}; box N = K/2..3*K, P = 0..K");
            for found in both_ways(&parsed(&model), 1) {
                assert_states(&found, &[&[capacity, 0.0]], 1e-12);
                let point = &found.points[0];
                assert!(point.isolated && point.stability == Some(Stability::NonHyperbolic));
            }
        }
    }
}

#[test]
fn an_invader_on_its_threshold_adds_no_points_beside_the_resident() {
    let found = points_of(
        "x' = x*exp(2*(1 - x/100 - 2*y - z/1000)); y' = y*exp(3*(1 - y - x/100 - 2*z/1000))
         z' = z*exp(3*(1 - z/1000 - 0.3*x/100 - 0.3*y)); box x = 0..1e4, y = 0..100, z = 0..1e5",
    );
    let residents = [&[0.0; 3][..], &[0.0, 0.0, 1000.0], &[0.0, 1.0, 0.0], &[100.0, 0.0, 0.0]];
    assert_states(&found, &residents, 1e-14);
}

#[test]
fn poles_holes_and_asymptotes_are_not_fixed_points() {
    for model in [
        "x' = x + 1/(x - 0.3)",
        "x' = x + tan(x); box x = 1..pi/2",
        "x' = sin(x)^2/x",
        "x' = (x^2 - 1)/(x - 1)/2",
        "x' = (x^2 - 1)/(x - 1) - x/2 - 1/2",
        "x' = (x^3 - 3*x + 2)/(x^2 - 2*x + 1)/3",
        "x' = (x^2 - y^2)/(x - y)/2; y' = y/2 + 1",
        "x' = (x - 1)^2/(x - 1)/2 + 1",
        "x' = x*y/(x + y); y' = y^2/(x + y)/3; box x = 0..1, y = 0..1",
        "x' = x + exp(-x); box x = 0..1000",
        "x' = x*exp(76*x); box x = 9.2..10",
    ] {
        for found in both_ways(&parsed(model), 1) {
            assert_states(&found, &[], 0.0);
        }
    }
}

#[test]
fn no_multiplier_is_claimed_on_a_kink_or_a_vertical_tangent() {
    for (model, at, reason, obstacle) in [
        ("x' = abs(x)/2", 0.0, "corner", Obstacle::Kink),
        ("x' = min(x/2 + 0.15, 0.3)", 0.3, "corner", Obstacle::Kink),
        ("x' = max(0, 2.5*x*(1 - x))", 0.0, "corner", Obstacle::Kink),
        ("x' = sqrt(x)", 0.0, "unbounded", Obstacle::Undefined),
    ] {
        let found = points_of(model);
        let point = &found.points[0];
        assert_eq!((point.state[0], &point.multipliers, point.stability), (at, &None, None));
        assert!(!point.certified && point.note.as_ref().unwrap().contains(reason));
        assert_eq!(obstacle_at(&found, &[at]), Some(obstacle));
    }
}

#[test]
fn a_continuum_has_one_entry() {
    for (model, period, continua, isolated) in [
        ("x' = x", 1, 1, 0),
        ("S' = S - S*I/2; I' = I + S*I/2 - I/5", 1, 1, 0),
        ("x' = x*(x^2 + y^2); y' = y*(x^2 + y^2)", 1, 1, 1),
        ("x' = x*exp(0.7*(1 - x - y)); y' = y*exp(0.3*(1 - x - y))", 1, 1, 1),
        ("x' = x + x*(x - 1)*y; y' = y + x*(x - 1)", 1, 2, 0),
        ("x' = 2*x*y/(x + y); y' = 2*y^2/(x + y); box x = 0..1, y = 0..1", 1, 1, 0),
        ("x' = 2/x; box x = 0.1..10", 2, 1, 0),
    ] {
        let options = FixedPointOptions::new().period(period).budget(0.05);
        let found = parsed(model).fixed_points(&options).unwrap();
        let count = |isolated| found.points.iter().filter(|p| p.isolated == isolated).count();
        assert_eq!((count(false), count(true)), (continua, isolated), "{model}");
        assert!(found.points.iter().all(|point| point.certified == point.isolated));
        assert!(found.unresolved.iter().any(|part| part.reason == Obstacle::Continuum));
        assert!(found.warnings.iter().any(|warning| warning.contains("curve or surface")));
    }
}

#[test]
fn a_map_with_no_values_is_pointed_out() {
    let found = points_of("params K = -1; x' = x*(1 - x/sqrt(K))");
    assert!(found.points.is_empty() && found.warnings[0].contains("no finite value"));
}

#[test]
fn a_spent_budget_hides_nothing() {
    let henon = built_in("henon", "");
    let found = henon.fixed_points(&FixedPointOptions::new().period(7).budget(1e-4)).unwrap();
    let all = cycles_of(&henon, 7);
    assert_states(&found, &all.points.iter().map(|p| &p.state[..]).collect::<Vec<_>>(), 1e-13);
    assert!(!found.complete && found.warnings[0].contains("ran out of work"));
    assert_eq!(found.unresolved[0].reason, Obstacle::Budget);
}

#[test]
fn the_dense_cycles_of_a_chaotic_map_are_no_continuum() {
    let options = FixedPointOptions::new().period(10_000).budget(0.0);
    let found = built_in("logistic", "r = 4").fixed_points(&options).unwrap();
    assert!(!found.points.is_empty() && found.points.iter().all(|point| point.isolated));
}

#[test]
fn the_longest_period_falls_with_the_cost_of_a_step() {
    let many: String = (0..100).map(|i| format!("x{i}' = x{i}/2\n")).collect();
    let error = parsed(&many).fixed_points(&FixedPointOptions::new().period(21)).unwrap_err();
    assert!(error.to_string().contains("from 1 to 20"), "{error}");
}
