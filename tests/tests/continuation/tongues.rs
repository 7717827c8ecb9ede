//! Arnold tongues. The reference values come from 60-digit shooting, confirmed in double precision.

use std::f64::consts::TAU;

use dmap::continuation::End;
use dmap::curves::{Curves, Tongue};
use dmap_tests::*;

use crate::{curves, options};

const DELAYED: &str =
    "params r = 2.1, eps = 0; x' = r*x*(1 - y) + eps; y' = x; box x = -1..3, y = -1..3";

#[track_caller]
fn tongue(found: &Curves, rotation: (i64, usize)) -> &Tongue {
    let all: Vec<_> = found.tongues.iter().filter(|tongue| tongue.rotation == rotation).collect();
    let [tongue] = all[..] else { panic!("{} of {rotation:?}: {:?}", all.len(), found.warnings) };
    tongue
}

/// Asserts the first parameter at the far ends of both edges, where the second is `side`.
#[track_caller]
fn assert_ends(tongue: &Tongue, side: f64, expected: [f64; 2], tolerance: f64) {
    let mut ends: Vec<_> =
        tongue.edges.iter().map(|edge| edge.points.last().unwrap().values).collect();
    ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(ends.iter().map(|end| end[1]).collect::<Vec<_>>(), [side; 2], "{ends:?}");
    assert!(tongue.edges.iter().all(|edge| edge.ends == [End::Resonance, End::Range]));
    ends.iter().zip(expected).for_each(|(end, expected)| assert_near(end[0], expected, tolerance));
}

#[test]
fn the_tongues_of_the_delayed_logistic_map_have_their_roots_and_edges() {
    for (side, q, root, ends) in [
        (-0.05, 7, [2.24697960371747, -0.109916264174742], [2.20580898016534, 2.209350457859]),
        (0.0, 7, [2.24697960371747, -0.109916264174742], [2.17639811444217, 2.20066092928845]),
        (0.05, 6, [2.0, 0.0], [2.0, 2.01501733246884]),
    ] {
        let range = format!("eps = -0.2..{side}");
        let found = curves(&parsed(DELAYED), ["r = 1.8..2.5", &range], &options().tongues(7));
        let tongue = tongue(&found, (1, q));
        tongue.root.iter().zip(root).for_each(|(found, root)| assert_near(found.1, root, 1e-9));
        assert_ends(tongue, side, ends, 1e-9);
    }
}

#[test]
fn every_point_of_an_edge_is_a_fold_of_a_cycle_of_its_period() {
    let system = parsed(DELAYED);
    let found = curves(&system, ["r = 1.5..3.2", "eps = -0.6..0.3"], &options().tongues(12));
    let rotations: Vec<_> = found.tongues.iter().map(|tongue| tongue.rotation).collect();
    assert!(
        [(1, 5), (1, 9), (2, 11)].iter().all(|r| rotations.contains(r)),
        "{rotations:?} {:?}",
        found.warnings
    );
    for tongue in &found.tongues {
        assert_eq!(tongue.edges.len(), 2, "{:?}", tongue.rotation);
        for point in tongue.edges.iter().flat_map(|edge| edge.points.iter().step_by(7)) {
            let there = system.clone().with_parameter("r", point.values[0]).unwrap();
            let there = there.with_parameter("eps", point.values[1]).unwrap();
            let image =
                (0..tongue.rotation.1).fold(point.state.clone(), |x, _| there.step(&x).unwrap());
            assert_near(image[0], point.state[0], 1e-8);
            // Two multipliers near 1 have half their digits, but det(M − I) has all.
            let [large, small] = [0, 1].map(|i| point.multipliers[i]);
            assert!(((large - 1.0) * (small - 1.0)).norm() < 1e-5 * large.norm(), "{point:?}");
        }
    }
}

#[test]
fn the_tongues_of_shis_model_leave_a_strong_and_a_weak_resonance() {
    let shi = built_in("shi", "r = 4.2, k = 0.5, K = 3.5, b = 3.6, a = 8.1, s = 1.1, alpha = 0.8");
    let found = curves(&shi, ["h = 0.9..1.2", "s = 0.7..0.77"], &options().tongues(4));
    assert_near(tongue(&found, (1, 4)).root.get("s").unwrap(), 0.76241014198547, 1e-9);
    assert_ends(tongue(&found, (1, 4)), 0.77, [1.00177407201957, 1.00287353817817], 1e-9);
    let found = curves(&shi, ["h = 0.5..0.7", "b = 6..6.95"], &options().tongues(5));
    assert_near(tongue(&found, (1, 5)).root.get("h").unwrap(), 0.578543447903988, 1e-9);
    assert_ends(tongue(&found, (1, 5)), 6.95, [0.583213997662072, 0.588603233029258], 1e-9);
}

#[test]
fn the_tongues_of_the_circle_map_leave_its_rigid_rotations() {
    let system = parsed("params w = 0.5, K = 1; x' = mod(x + w - K/(2*pi)*sin(2*pi*x), 1)");
    for (side, rotation, ends) in [
        (0.8, (0, 1), [-0.8 / TAU, 0.8 / TAU]),
        (1.0, (1, 2), [0.463017223382185, 0.536982776617815]),
        (1.0, (1, 3), [0.336665006730794, 0.367224498750892]),
        (0.5, (1, 3), [0.336662603742246, 0.340899108800452]),
    ] {
        let found =
            curves(&system, ["w = -0.3..0.6", &format!("K = 0..{side}")], &options().tongues(3));
        assert_ends(tongue(&found, rotation), side, ends, 1e-10);
    }
    // Up to K = 1 tongues do not overlap, so their edges are in the order of their fractions.
    let mut found =
        curves(&system, ["w = 0.05..0.95", "K = 0.2..0.9"], &options().tongues(10)).tongues;
    found.sort_by(|a, b| {
        (a.rotation.0 * b.rotation.1 as i64).cmp(&(b.rotation.0 * a.rotation.1 as i64))
    });
    assert_eq!(found.len(), 31);
    let ends = found.iter().flat_map(|tongue| {
        let mut ends = [0, 1].map(|edge| tongue.edges[edge].points.last().unwrap().values);
        ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ends
    });
    assert!(ends.collect::<Vec<_>>().is_sorted_by(|a, b| a[0] < b[0] && a[1] == 0.9));
}
