//! Variables that live on a circle.

use std::f64::consts::{PI, TAU};

use dmap::continuation::End;
use dmap::normal_form::Kind::*;
use dmap_tests::*;

use crate::{assert_exactly, curves, diagram, options};

const CIRCLE: &str = "params w = 0, e = 0.5; x' = mod(x + w + e/(2*pi)*sin(2*pi*x), 1)";

#[test]
fn the_seam_of_the_standard_map_is_no_border() {
    let system = parsed("p' = mod(p + k*sin(q), 2*pi); q' = mod(q + p + k*sin(q), 2*pi)");
    let found = diagram(&system, "k = 1..5", &options());
    assert_exactly(&found, &[(Resonance1To2, 4.0)]);
    assert_eq!(found.branches.len(), 2);
    assert_eq!(found.bifurcations[0].state[0], 0.0);
    assert_near(found.bifurcations[0].state[1], PI, 1e-10);
}

#[test]
fn a_branch_that_winds_round_the_circle_is_closed() {
    let found = diagram(&parsed(CIRCLE), "w = -0.2..0.2", &options());
    assert_exactly(&found, &[(Fold, -0.5 / TAU), (Fold, 0.5 / TAU)]);
    let [branch] = &found.branches[..] else { panic!("{} branches", found.branches.len()) };
    assert_eq!((branch.ends, found.warnings.len()), ([End::Closed; 2], 0));
    assert!(branch.points.iter().all(|point| (0.0..1.0).contains(&point.states[0][0])));

    let locked = diagram(&parsed(CIRCLE), "w = 0.4..0.6", &options().period(2));
    let values: Vec<_> =
        locked.bifurcations.iter().map(|at| at.parameters.get("w").unwrap()).collect();
    assert_eq!((locked.branches.len(), values.len()), (1, 2));
    assert_near(values[0] + values[1], 1.0, 1e-10);
}

#[test]
fn the_edges_of_a_tongue_are_fold_curves() {
    let found = curves(&parsed(CIRCLE), ["w = -0.2..0.2", "e = 0.1..0.9"], &options());
    assert_eq!((found.curves.len(), found.warnings.len()), (2, 0));
    for point in found.curves.iter().flat_map(|curve| &curve.points) {
        assert_near(point.values[0].abs(), point.values[1] / TAU, 1e-10);
    }
}
