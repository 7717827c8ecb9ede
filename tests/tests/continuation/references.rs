//! The papers' bifurcations and MatContM's points.

use dmap::continuation::{Bifurcation, ContinuationOptions};
use dmap::normal_form::Kind;
use dmap::num_complex::Complex64;
use dmap::{System, Vary};
use dmap_tests::*;
use serde_json::Value;

use crate::{curves, diagram, options};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(number).collect()
}

#[test]
fn the_papers_bifurcations_are_found_in_a_survey_of_the_box() {
    for case in paper_cases() {
        let (name, expected) = (varied(&case), &case["values"]);
        let value = number(&expected[name]);
        let [compiled, loaded] = both_back_ends(paper_system(&case));
        let tight = (compiled, Vary::new(name, 0.9 * value, 1.2 * value));
        for (system, vary) in [tight, (loaded, Vary::new(name, 0.0, 20.0 * value))] {
            let found = system.bifurcations(&vary, &ContinuationOptions::new()).unwrap();
            let state = system.start().unwrap();
            let here = |point: &&Bifurcation| {
                point.kind.to_string() == case["kind"]
                    && point.state.iter().zip(&state).all(|(x, y)| (x - y).abs() < 1e-8)
                    && (point.parameters.get(name).unwrap() / value - 1.0).abs() < 1e-10
            };
            let points: Vec<_> = found.bifurcations.iter().filter(here).collect();
            let [point] = points[..] else { panic!("{case}: {:#?}", found.bifurcations) };
            assert_relative(point.coefficients[0].re(), number(&expected["coefficient"]), 1e-8);
            // The file's speed for `lestari` is by η = h^0.9/Γ(1.9).
            let rate = expected["eta"].as_f64().map_or(1.0, |eta| 0.9 * eta / value);
            let speed = rate * number(&expected["crossing_speed"]);
            assert_relative(point.crossing_speed.unwrap(), speed, 1e-8);
            assert!(point.certified, "{:?}", point.uncertified_because);
        }
    }
}

/// What is found from the `start` of a MatContM point, in ranges that pass it and the start by
/// `margin` times their distance or their size.
fn from_start(model: &System, point: &Value, margin: f64) -> Vec<Bifurcation> {
    let start = &point["start"];
    let system = with_values(model.clone(), &start["parameters"]);
    let ranges = point["free"].as_array().unwrap().iter().map(|name| {
        let name = name.as_str().unwrap();
        let (a, b) = (number(&start["parameters"][name]), number(&point["parameters"][name]));
        let extra = margin * (a - b).abs().max(a.abs()).max(1.0);
        // A curve may swing wide before it comes to the point.
        let least = if point["reached_along"] == "branch" { 0.0 } else { 1.5 };
        Vary::new(name, a.min(b) - extra.max(least), a.max(b) + extra.max(least))
    });
    let period = point["period"].as_u64().unwrap() as usize;
    let options = options().period(period).near(&numbers(&start["state"]));
    match &ranges.collect::<Vec<_>>()[..] {
        [p, q] => system.curves(p, q, &options).unwrap().bifurcations,
        p => system.bifurcations(&p[0], &options).unwrap().bifurcations,
    }
}

fn is_at(found: &Bifurcation, point: &Value) -> bool {
    let close = |x: f64, y: f64| (x - y).abs() < 1e-7 * y.abs().max(1.0);
    found.parameters.iter().all(|(name, x)| close(x, number(&point["parameters"][name])))
        && found.state.iter().zip(numbers(&point["state"])).all(|(x, y)| close(*x, y))
}

fn assert_is(found: &Bifurcation, point: &Value) {
    let (kind, expected) = (found.kind, point["coefficients"].as_array().unwrap());
    match point["kind"].as_str().unwrap() {
        // MatContM gives a branch point no coefficient.
        "branch-point" => return assert_eq!(kind, Kind::Transcritical),
        // MatContM calls a pair at ±i a Neimark-Sacker point when one parameter is free.
        "neimark-sacker" if kind == Kind::Resonance1To4 => {
            return assert_near(found.multipliers[0].re, 0.0, 1e-10);
        }
        name => assert_eq!(kind.to_string(), name, "{point}"),
    }
    assert_eq!(found.coefficients.len(), expected.len());
    for (&found, expected) in found.coefficients.iter().zip(expected) {
        let part = |at: usize| number(&expected[at]);
        let expected =
            expected.as_f64().map_or_else(|| Complex64::new(part(0), part(1)), Into::into);
        let found = if kind == Kind::Fold {
            found.re().copysign(expected.re).into()
        } else {
            Complex64::from(found)
        };
        let tolerance = if kind == Kind::Resonance1To2 { 1e-4 } else { 1e-6 };
        assert!((found - expected).norm() <= tolerance * expected.norm(), "{found}: {point}");
    }
}

#[test]
fn every_matcontm_point_is_found_from_its_start() {
    let mut missed = vec![];
    for model in matcontm_models().values() {
        let system = matcontm_system(model);
        for point in model["points"].as_array().unwrap() {
            for margin in [0.1, 2.0, 30.0] {
                let found = from_start(&system, point, margin);
                let here: Vec<_> = found.iter().filter(|found| is_at(found, point)).collect();
                match here[..] {
                    [] if point["kind"] == "neutral-saddle" => {}
                    [found] => assert_is(found, point),
                    _ => missed.push(format!("{} times with margin {margin}: {point}", here.len())),
                }
            }
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn the_work_of_a_branch_and_a_curve_stays_as_it_is() {
    let shi = built_in(
        "shi",
        "h = 0.75, alpha = 0.8, r = 4.2, k = 0.5, K = 3.5, b = 3.6, a = 8.1, s = 1.1",
    );
    let near = options().near(&[2.17, 2.17]);
    let branch = diagram(&shi, "s = 1..2", &near.clone().points(1000));
    let curve = curves(&shi, ["s = 0.1..7", "h = 0.3..4"], &near);
    let cascade = diagram(
        &built_in("henon", "a = 0.2"),
        "a = 0.2..1.06",
        &options().near(&[1.0, 0.3]).max_period(16),
    );
    let work = [branch.work, curve.work, cascade.work].map(|work| format!("{work:?}"));
    insta::assert_snapshot!(work.join("\n"), @r"
    Work { steps: 1004, rejected_steps: 0, linearizations: 1021 }
    Work { steps: 287, rejected_steps: 2, linearizations: 672 }
    Work { steps: 313, rejected_steps: 28, linearizations: 1179 }
    ");
}
