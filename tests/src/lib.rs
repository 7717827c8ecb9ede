//! What the integration tests share: reference data, tolerances, and both back ends of a model.

use dmap::System;
use serde_json::Value;

/// The 11 cases of `data/papers.json`.
pub fn paper_cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../data/papers.json")).unwrap()
}

/// The models of `data/matcontm.json`, by name.
pub fn matcontm_models() -> serde_json::Map<String, Value> {
    serde_json::from_str(include_str!("../data/matcontm.json")).unwrap()
}

/// A built-in model with parameters such as `h = 1.1` set; `set` may be empty.
pub fn built_in(name: &str, set: &str) -> System {
    let system = dmap_models::find(name).unwrap().system();
    if set.is_empty() { system } else { system.with_parameters_text(set).unwrap() }
}

/// A model from text.
#[track_caller]
pub fn parsed(source: &str) -> System {
    System::parse(source).unwrap()
}

/// The model of an entry of [`matcontm_models`], with no parameter set.
pub fn matcontm_system(model: &Value) -> System {
    // The reader sorts keys, and the file's order is the state order.
    let equations = &model["equations"];
    let written =
        ["x", "y", "z", "u", "v"].into_iter().filter(|name| equations.get(name).is_some());
    let lines = written.map(|name| format!("{name}' = {}\n", equations[name].as_str().unwrap()));
    parsed(&lines.collect::<String>())
}

/// `system` with the parameters of a JSON object set.
pub fn with_values(system: System, values: &Value) -> System {
    values.as_object().unwrap().iter().fold(system, |system, (name, value)| {
        system.with_parameter(name, value.as_f64().unwrap()).unwrap()
    })
}

/// The built-in model of one of [`paper_cases`], on its bifurcation, starting at its fixed point.
pub fn paper_system(case: &Value) -> System {
    let system = with_values(built_in(case["model"].as_str().unwrap(), ""), &case["parameters"]);
    let value = |name: &str| case["values"][name].as_f64().unwrap();
    let state: Vec<f64> = system.state_names().into_iter().map(value).collect();
    let varied = varied(case);
    system.with_parameter(varied, value(varied)).unwrap().with_start(&state).unwrap()
}

/// The parameter that moves one of [`paper_cases`] onto its bifurcation.
pub fn varied(case: &Value) -> &str {
    match case["with_respect_to"].as_str().unwrap() {
        "eta" => "h",
        name => name,
    }
}

/// A compiled model, and the same model with the same parameters and start loaded at run time.
pub fn both_back_ends(compiled: System) -> [System; 2] {
    let loaded = parsed(compiled.source()).with_parameters(&compiled.parameters().unwrap());
    let loaded = loaded.unwrap().with_start(&compiled.start().unwrap()).unwrap();
    [compiled, loaded]
}

/// Asserts |found − expected| ≤ tolerance.
#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance:e}");
}

/// Asserts |found − expected| ≤ tolerance · |expected|.
#[track_caller]
pub fn assert_relative(found: f64, expected: f64, tolerance: f64) {
    assert_near(found, expected, tolerance * expected.abs());
}

/// The manual's Rust examples run as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/language.md")]
    struct Language;
    #[doc = include_str!("../../docs/memory.md")]
    struct Memory;
}
