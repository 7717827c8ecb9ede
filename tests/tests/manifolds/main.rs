//! Manifolds, their intersections and their tangencies.

mod branches;
mod limits;
mod tangencies;

use dmap::manifolds::{Branch, Manifolds};
use serde_json::Value;

const HENON: &str =
    "params a = 1.4, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x; box x = -3..3, y = -3..3";
const MCMILLAN: &str = "x' = y; y' = -x + 4*y/(1 + y^2); box x = -3..3, y = -3..3";
/// That of the reference values.
const TOLERANCE: f64 = 1e-9;

/// One list of `data/manifolds.json`.
fn references(list: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../../data/manifolds.json")).unwrap();
    all[list].as_array().unwrap().clone()
}

fn text<'a>(entry: &'a Value, key: &str) -> &'a str {
    entry[key].as_str().unwrap()
}

fn state(entry: &Value, key: &str) -> Vec<f64> {
    serde_json::from_value(entry[key].clone()).unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum.hypot(a - b))
}

fn all_branches(found: &Manifolds) -> impl Iterator<Item = &Branch> {
    found.saddles.iter().flat_map(|saddle| &saddle.branches)
}
