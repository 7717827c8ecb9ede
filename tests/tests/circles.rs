//! Invariant circles, against reference values and against maps whose circles are known exactly.

use std::f64::consts::TAU;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dmap::System;
use dmap::circles::{Circle, CircleOptions, Circles, FamilyEnd, NormalStability};
use dmap_tests::{assert_near, built_in, parsed, with_values};
use serde_json::Value;

fn references() -> Vec<Value> {
    serde_json::from_str(include_str!("../data/circles.json")).unwrap()
}

fn reference(name: &str) -> Value {
    references().into_iter().find(|case| case["name"].as_str().unwrap().contains(name)).unwrap()
}

fn model(case: &Value) -> System {
    with_values(parsed(case["model"].as_str().unwrap()), &case["parameters"])
}

fn circles(system: &System) -> Circles {
    system.circles(&CircleOptions::new()).unwrap()
}

fn along(range: &str) -> CircleOptions {
    CircleOptions::new().vary(&range.parse().unwrap()).points(12)
}

#[track_caller]
fn only(system: &System) -> Circle {
    let mut found = circles(system);
    assert_eq!(found.circles.len(), 1, "{:?}\n{}", found.warnings, system.source());
    found.circles.remove(0)
}

/// With s = x² + y², a step multiplies the radius by 1 + `growth` and turns by 1 + s/5 radians. So
/// there is a circle wherever `growth` is 0, and its exponent is ln|1 + 2s·growth′|.
fn radial(growth: &str, more: &str) -> System {
    parsed(&format!(
        "params m = 0\nlet s = x^2 + y^2\nlet g = 1 + {growth}\nlet a = 1 + s/5
         x' = g*(x*cos(a) - y*sin(a))\ny' = g*(x*sin(a) + y*cos(a))
         box x = -2..2, y = -2..2\n{more}"
    ))
}

#[track_caller]
fn assert_radial(circle: &Circle, s: f64, tolerance: f64) {
    assert_near(circle.rotation_number, (1.0 + s / 5.0) / TAU, tolerance);
    assert_near(circle.extent[0].1, s.sqrt(), tolerance);
    assert_near(circle.extent[1].0, -s.sqrt(), tolerance);
}

#[test]
fn smooth_circles_have_the_reference_values() {
    let mut cases = references();
    cases.retain(|case| case["value"].get("normal_exponent").is_some());
    assert_eq!(cases.len(), 5);
    for case in cases {
        let (circle, tolerance) = (only(&model(&case)), case["tolerance"].as_f64().unwrap());
        let value = |name: &str| case["value"][name].as_f64().unwrap();
        assert_near(circle.rotation_number, value("rotation_number"), tolerance);
        assert_near(circle.normal_exponents[0], value("normal_exponent"), tolerance);
        let repels = circle.stability == NormalStability::Repelling;
        assert_eq!((repels, circle.locked), (value("normal_exponent") > 0.0, None));
        let title = case["name"].as_str().unwrap().split(':').next().unwrap();
        let extent = reference(&format!("{title}: extent"));
        for (name, (low, high)) in model(&case).state_names().into_iter().zip(circle.extent) {
            for (end, found) in [("min", low), ("max", high)] {
                let expected = extent["value"][format!("{name}_{end}")].as_f64().unwrap();
                assert_near(found, expected, extent["tolerance"].as_f64().unwrap());
            }
        }
    }
}

#[test]
fn a_locked_circle_has_its_fraction_and_its_cycle() {
    let case = &reference("locked");
    let circle = only(&model(case));
    assert_eq!((circle.locked, circle.rotation_number), (Some([1, 7]), 1.0 / 7.0));
    let highest = circle.cycle.iter().map(|state| state[0]).fold(0.0, f64::max);
    assert_near(highest, case["value"]["cycle_x_max"].as_f64().unwrap(), 1e-9);
    assert!(circle.cycle.len() == 7 && circle.extent[0].1 >= highest);
}

#[test]
fn a_family_passes_the_noble_rotation_number_and_locks() {
    let (case, noble) = (&reference("noble"), 1.0 / (6.0 + (5f64.sqrt() - 1.0) / 2.0));
    let found = model(case).circles(&along("r = 1.9..2.19").rotation(noble)).unwrap();
    let located = found.circles.iter().find(|circle| circle.rotation_number == noble).unwrap();
    assert_near(located.parameters.get("r").unwrap(), case["value"].as_f64().unwrap(), 1e-9);
    let [family] = &found.families[..] else { panic!("{:?}", found.families) };
    assert_near(family.from, 2.0, 1e-9);
    assert_eq!((family.end, family.to), (FamilyEnd::Range, 2.19));
    let lock = family.locks.last().unwrap();
    assert_eq!(lock.rotation, [1, 7]);
    let period = |r: f64| {
        let system = model(case).with_parameter("r", r).unwrap();
        let step = |state: Vec<f64>, _| system.step(&state).unwrap();
        let late = (0..20_000).fold(vec![0.3, 0.2], step);
        ((0..7).fold(late.clone(), step)[0] - late[0]).abs() < 1e-9
    };
    let edge = lock.edges[0].unwrap();
    assert!(period(edge + 1e-4) && !period(edge - 1e-4), "{edge}");
}

#[test]
fn nested_circles_attract_and_repel_in_turn() {
    let found = circles(&radial("-(s - 1/4)*(s - 1)/5", "")).circles;
    assert_eq!(found.len(), 2);
    for (circle, (s, slope)) in found.iter().zip([(0.25, 0.15), (1.0, -0.15)]) {
        assert_radial(circle, s, 1e-10);
        assert_near(circle.normal_exponents[0], f64::ln(1.0 + 2.0 * s * slope), 1e-10);
    }
}

#[test]
fn a_saddle_circle_is_found_from_its_focus() {
    let circle = only(&radial("(s - 1/2)/10", "z' = z/2 + x*y; w' = -w/3 + x*z"));
    assert_eq!(circle.stability, NormalStability::Saddle);
    assert_radial(&circle, 0.5, 1e-10);
    assert_eq!(circle.normal_exponents.len(), 3);
    for (found, factor) in circle.normal_exponents.iter().zip([1.1, 0.5, 1.0 / 3.0]) {
        assert_near(*found, f64::ln(factor), 1e-9);
    }
}

#[test]
fn a_circle_too_weak_for_orbits_is_found() {
    let circle = only(&radial("(1/10000 - s)/100", ""));
    assert_radial(&circle, 1e-4, 1e-9);
    assert_near(circle.normal_exponents[0], f64::ln(1.0 - 2e-6), 1e-11);
}

#[test]
fn a_conserved_total_has_no_exponent() {
    let source = "params r = 2.05; x' = r*x*(1 - y); y' = x; z' = z + y - r*x*(1 - y)
                  conserved x + y + z; init x = 0.3, y = 0.2, z = 1.5; box x = 0..1, y = 0..1, z = 0..2";
    let (circle, plain) = (only(&parsed(source)), &reference("2.05: rotation")["value"]);
    assert_eq!(circle.normal_exponents.len(), 1);
    assert_near(circle.normal_exponents[0], plain["normal_exponent"].as_f64().unwrap(), 1e-9);
}

#[test]
fn a_circle_may_go_round_an_angle() {
    let forced = parsed("a' = mod(a + (sqrt(5) - 1)/2, 1); x' = x/2 + cos(2*pi*a); box x = -3..3");
    let (circle, golden) = (only(&forced), (5f64.sqrt() - 1.0) / 2.0);
    assert_near(circle.rotation_number, golden, 1e-12);
    assert_near(circle.normal_exponents[0], 0.5f64.ln(), 1e-10);
    assert_near(circle.extent[1].1, (1.25 - (TAU * golden).cos()).sqrt().recip(), 1e-9);
    for (drive, fraction) in [("0.05", [0, 1]), ("0.5", [1, 2]), ("0.655", [2, 3])] {
        let sine = format!("a' = mod(a + {drive} - 0.9*sin(2*pi*a)/(2*pi), 1); box a = 0..1");
        assert_eq!(only(&parsed(&sine)).locked, Some(fraction));
    }
}

#[test]
fn there_is_no_circle_in_chaos_a_slow_spiral_or_a_lone_cycle() {
    let none = [
        built_in("henon", ""),
        built_in("henon", "a = 1.24"),
        built_in("henon", "a = 1.056"),
        built_in("logistic", "r = 3.83"),
        built_in("delayed-logistic", "r = 1.9999"),
        built_in("delayed-logistic", "r = 2.27"),
        built_in("nicholson-bailey", ""),
        radial("-1/10^8", ""),
        radial("-s/10^6", ""),
    ];
    for system in none {
        assert_eq!(circles(&system).circles.len(), 0, "{}", system.source());
    }
    let neutral = circles(&radial("0", ""));
    assert!(neutral.circles.is_empty() && neutral.warnings[0].contains("neither attracts"));
}

#[test]
fn a_family_turns_at_a_fold_of_circles() {
    let found = radial("m + s/5 - s^2/5", "").circles(&along("m = -0.1..0.05")).unwrap();
    assert_eq!((found.families[0].end, found.families[0].to), (FamilyEnd::Range, 0.05));
    for circle in &found.circles {
        let (m, s) = (circle.parameters.get("m").unwrap(), circle.extent[0].1.powi(2));
        assert_near(m + s / 5.0 - s * s / 5.0, 0.0, 1e-8);
        assert_eq!(circle.stability == NormalStability::Repelling, s < 0.5);
    }
    assert_radial(found.circles.last().unwrap(), 0.5 + 0.5f64.sqrt(), 1e-9);
}

#[test]
fn a_family_between_two_births_is_followed_once() {
    let system = radial("(m*(1 - m) - s)/5", "");
    let found = system.circles(&along("m = -0.2..1.2")).unwrap();
    let [family] = &found.families[..] else { panic!("{:?}", found.families) };
    assert_eq!(family.end, FamilyEnd::FixedPoint);
    assert_near(family.to, 1.0, 1e-9);
    let inside = system.circles(&along("m = 0.2..0.5")).unwrap();
    assert_eq!((inside.families.len(), inside.families[0].birth), (1, None));
    assert_radial(inside.circles.last().unwrap(), 0.25, 1e-9);
}

#[test]
fn limits_are_named_and_bad_options_refused() {
    let (system, calls) = (built_in("delayed-logistic", ""), Arc::new(AtomicUsize::new(0)));
    let counter = calls.clone();
    let watched = CircleOptions::new().budget(1e-7).progress(move |_, _| {
        counter.fetch_add(1, Ordering::Relaxed);
    });
    assert!(system.circles(&watched).unwrap().warnings[0].contains("circles may be missing"));
    assert!(calls.load(Ordering::Relaxed) > 0);
    let short = system.circles(&along("r = 1.9..2.1").budget(1e-4)).unwrap();
    assert_eq!(short.families[0].end, FamilyEnd::WorkLimit);
    assert!(short.warnings.iter().any(|warning| warning.contains("stops short at r = ")));
    let new = CircleOptions::new;
    for bad in [new().rotation(0.3), new().budget(f64::NAN), new().points(1), new().period(0)] {
        assert_eq!(system.circles(&bad).unwrap_err().kind(), dmap::ErrorKind::Input);
    }
}
