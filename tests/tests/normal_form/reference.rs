//! The coefficients of the reference data, at the points it gives.

use dmap::normal_form::{Kind, NormalFormOptions};
use dmap::num_complex::Complex64;
use dmap_tests::*;
use serde_json::Value;

use crate::form_at;

pub fn complex(value: &Value) -> Complex64 {
    let part = |i: usize| value[i].as_f64().unwrap();
    value.as_f64().map_or_else(|| Complex64::new(part(0), part(1)), Complex64::from)
}

#[test]
fn the_papers() {
    for case in paper_cases() {
        for system in both_back_ends(paper_system(&case)) {
            let state = system.start().unwrap();
            let form = form_at(system, &state, case["with_respect_to"].as_str());
            let value = |name: &str| case["values"][name].as_f64().unwrap();
            assert_eq!(form.kind.to_string(), case["kind"].as_str().unwrap());
            assert_relative(form.coefficients[0].re(), value("coefficient"), 1e-11);
            assert_relative(form.crossing_speed.unwrap(), value("crossing_speed"), 1e-11);
        }
    }
}

#[test]
fn matcontm() {
    let mut checked = 0;
    for (name, model) in matcontm_models() {
        for point in model["points"].as_array().unwrap() {
            let state: Vec<f64> = serde_json::from_value(point["state"].clone()).unwrap();
            let system = with_values(matcontm_system(&model), &point["parameters"]);
            let mut options =
                NormalFormOptions::new().period(point["period"].as_u64().unwrap() as usize);
            if let [free] = &point["free"].as_array().unwrap()[..] {
                options = options.vary(free.as_str().unwrap());
            }
            let form = system.with_start(&state).unwrap().normal_form(&options);
            let kind = match point["kind"].as_str().unwrap() {
                "neutral-saddle" => {
                    assert!(form.unwrap_err().to_string().contains("no multiplier"));
                    continue;
                }
                "branch-point" => "transcritical",
                kind => kind,
            };
            let form = form.unwrap();
            // MatContM lists the points with multipliers ±i under both names.
            if (kind, form.kind) == ("neimark-sacker", Kind::Resonance1To4) {
                assert_eq!((state, form.criticality), (vec![0.0; 2], None));
                continue;
            }
            assert_eq!(form.kind.to_string(), kind, "{name}: {point} {form:?}");
            let expected = point["coefficients"].as_array().unwrap();
            // MatContM gives a branch point no coefficient.
            let count = if kind == "transcritical" { 1 } else { expected.len() };
            assert_eq!(form.coefficients.len(), count, "{name}: {point} {form:?}");
            let tolerance = if form.kind == Kind::Resonance1To2 { 1e-4 } else { 1e-7 };
            for (&found, expected) in form.coefficients.iter().zip(expected.iter().map(complex)) {
                let sign = if kind == "fold" { (found.re() * expected.re).signum() } else { 1.0 };
                let error = (sign * Complex64::from(found) - expected).norm() / expected.norm();
                assert!(error < tolerance, "{name}: {point} {form:?}");
            }
            checked += 1;
        }
    }
    assert!(checked > 70, "{checked}");
}
