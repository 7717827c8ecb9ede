//! Branches, curves and their bifurcations.

mod angles;
mod borders;
mod branches;
mod curves;
mod cycles;
mod doubling;
mod invasions;
mod limits;
mod random;
mod references;
mod scales;
mod tongues;
mod unfoldings;

use dmap::System;
use dmap::continuation::{Bifurcation, ContinuationOptions, Diagram};
use dmap::curves::Curves;
use dmap::normal_form::Kind;
use dmap_tests::assert_near;

/// Proofs have tests of their own.
fn options() -> ContinuationOptions {
    ContinuationOptions::new().certify(false)
}

#[track_caller]
fn diagram(system: &System, range: &str, options: &ContinuationOptions) -> Diagram {
    system.bifurcations(&range.parse().unwrap(), options).unwrap()
}

#[track_caller]
fn curves(system: &System, ranges: [&str; 2], options: &ContinuationOptions) -> Curves {
    let [first, second] = ranges.map(|range| range.parse().unwrap());
    system.curves(&first, &second, options).unwrap()
}

fn kinds(bifurcations: &[Bifurcation]) -> Vec<Kind> {
    bifurcations.iter().map(|point| point.kind).collect()
}

/// Asserts that these are all the bifurcations, each to 1e-10 of its parameter or of 1.
#[track_caller]
fn assert_exactly(diagram: &Diagram, expected: &[(Kind, f64)]) {
    let wanted: Vec<Kind> = expected.iter().map(|point| point.0).collect();
    assert_eq!(kinds(&diagram.bifurcations), wanted, "{:?}", diagram.warnings);
    for (point, (_, value)) in diagram.bifurcations.iter().zip(expected) {
        let found = point.parameters.get(diagram.vary.name()).unwrap();
        assert_near(found, *value, 1e-10 * value.abs().max(1.0));
    }
}

#[track_caller]
fn assert_warns(warnings: &[String], words: &str) {
    assert!(warnings.iter().any(|warning| warning.contains(words)), "{warnings:?}");
}
