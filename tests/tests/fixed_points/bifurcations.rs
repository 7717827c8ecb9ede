//! Certificates of fold, flip and Neimark-Sacker points.

use dmap::continuation::{Bifurcation, ContinuationOptions};
use dmap::proof::Enclosure;
use dmap::{System, Vary};
use dmap_tests::{built_in, paper_cases, paper_system, parsed, varied};

/// The bifurcations within 1% of `value`, on the branch through `state`.
fn beside(system: &System, name: &str, value: f64, state: &[f64]) -> Vec<Bifurcation> {
    let vary = Vary::new(name, 0.99 * value, 1.011 * value);
    let system = system.clone().with_parameter(name, 0.995 * value).unwrap();
    system.bifurcations(&vary, &ContinuationOptions::new().near(state)).unwrap().bifurcations
}

#[track_caller]
fn assert_encloses(enclosure: Enclosure, value: f64) {
    assert!(enclosure.contains(value), "{value} is not in {enclosure:?}");
    assert!(enclosure.high - enclosure.low <= 1e-6 * value.abs(), "{enclosure:?} is wide");
}

#[test]
fn the_eleven_points_of_the_papers_are_certified() {
    for case in paper_cases() {
        let (system, name) = (paper_system(&case), varied(&case));
        let reference = |name: &str| case["values"][name].as_f64().unwrap();
        let found = beside(&system, name, reference(name), &system.start().unwrap());
        let point = found.iter().find(|point| point.kind.to_string() == case["kind"]).unwrap();
        assert!(point.certified, "{:?}", point.uncertified_because);
        let proved = point.certificate.as_ref().unwrap();
        assert_encloses(proved.parameter, reference(name));
        assert_encloses(proved.parameter, point.parameters.get(name).unwrap());
        for (name, &side) in system.state_names().into_iter().zip(&proved.state) {
            assert_encloses(side, reference(name));
        }
        assert_encloses(proved.coefficient, reference("coefficient"));
        // Lestari's speeds are with respect to η = h^α/Γ(1 + α), and dη/dh = αη/h.
        let chain = match case["with_respect_to"] == "eta" {
            true => system.parameter("alpha").unwrap() * reference("eta") / reference("h"),
            false => 1.0,
        };
        assert_encloses(proved.crossing_speed.unwrap(), chain * reference("crossing_speed"));
    }
}

#[test]
fn a_fold_is_enclosed_with_the_sign_that_is_reported() {
    let a = -0.1225;
    for (model, state) in [
        ("x' = 1 - a*x^2 + y; y' = 0.3*x", [2.5, 0.75]),
        ("x' = 1 - a*x^2 - y/10; y' = -3*x", [2.5, -7.5]),
    ] {
        let system = parsed(model).with_parameter("a", -0.12).unwrap();
        let options = ContinuationOptions::new().near(&state);
        let found = system.bifurcations(&Vary::new("a", -0.13, -0.11), &options).unwrap();
        let fold = serde_json::to_value(&found.bifurcations[0]).unwrap();
        let proved = found.bifurcations[0].certificate.as_ref().unwrap();
        assert_encloses(proved.parameter, a);
        assert_encloses(proved.state[0], 0.7 / (-2.0 * a));
        assert_encloses(proved.coefficient, fold["coefficients"][0].as_f64().unwrap());
        assert_eq!(proved.crossing_speed, None);
    }
}

#[test]
fn stable_and_unstable_directions_beside_the_centre_are_no_obstacle() {
    let model = "x' = r*x*(1 - y); y' = x; u' = u/2 + v + x^2; v' = v/2; w' = 3*w + y";
    let found = beside(&parsed(model), "r", 2.0, &[0.5, 0.5, 0.5, 0.0, -0.25]);
    let proved = found[0].certificate.as_ref().unwrap();
    assert_encloses(proved.parameter, 2.0);
    assert_encloses(proved.crossing_speed.unwrap(), 0.5);
    assert!(proved.coefficient.high < 0.0);
    let planar = beside(&built_in("delayed-logistic", ""), "r", 2.0, &[0.5, 0.5]);
    assert_encloses(planar[0].certificate.as_ref().unwrap().coefficient, -1.0);
}

#[test]
fn a_point_that_is_not_generic_is_not_certified() {
    for (model, state) in [
        ("x' = -r*x + x^5", &[0.0][..]),
        ("x' = -r*x + x^3; y' = -r*y", &[0.0, 0.0]),
        ("x' = -r*y + x^3; y' = r*x", &[0.0, 0.0]),
        ("x' = -r*x*(1 - abs(x)^1.1)", &[0.0]),
        ("x' = -r*x + x^2 - x^3", &[0.0]),
        // Smooth, but the 2-cycle would need x < 0.
        ("x' = -r*x + x^3 + x*x^2.5", &[0.0]),
    ] {
        let found = beside(&parsed(model), "r", 1.0, state);
        assert!(found.iter().all(|point| !point.certified), "{model}");
    }
}
