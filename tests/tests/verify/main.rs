//! Claims files, and the five papers.

mod branching;
mod compiled;
mod dynamics;
mod manual;
mod mistakes;
mod papers;
mod theorems;
mod typing;
mod verdicts;

use dmap::System;
use dmap::verify::{Claim, Claims, Report};

fn built_in(name: &str) -> Option<System> {
    Some(dmap_models::find(name)?.system())
}

/// Checks a claims file that names a built-in model.
fn verify(file: impl AsRef<[u8]>) -> dmap::Result<Report> {
    let claims = Claims::read("claims", file.as_ref())?;
    claims.model(built_in)?.verify(&claims)
}

/// Checks one case, given as its keys and then its claims, against a model.
fn verify_case(model: &str, keys: &str, claims: &str) -> dmap::Result<Report> {
    let system = built_in(model).unwrap_or_else(|| dmap_tests::parsed(model));
    system.verify(&Claims::parse(&format!("[[case]]\n{keys}\n[case.claims]\n{claims}"))?)
}

/// The keys of a case at the bifurcation of one of [`dmap_tests::paper_cases`], started a little
/// way off it.
fn reference_keys(case: &serde_json::Value) -> String {
    let (system, vary) = (dmap_tests::paper_system(case), dmap_tests::varied(case));
    let parameters = system.parameters().unwrap();
    let start = |name, value: f64| if name == vary { 0.97 * value } else { value };
    let set =
        parameters.iter().map(|(name, value)| format!("set.{name} = {}\n", start(name, value)));
    let state = system.state_names().into_iter().zip(system.start().unwrap());
    let near = state.map(|(name, value)| format!("near.{name} = {value:.2}\n"));
    let values: String = set.chain(near).collect();
    format!("{values}at = {}\nvary = \"{vary}\"\n", case["kind"])
}

fn computed(claim: &Claim) -> f64 {
    claim.computed.re()
}
