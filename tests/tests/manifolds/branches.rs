use dmap::manifolds::{Branch, BranchEnd, Connection, Kind, ManifoldOptions};
use dmap_tests::{assert_near, built_in, parsed};

use super::{HENON, MCMILLAN, TOLERANCE, all_branches, distance, references, state, text};

#[test]
fn sections_are_crossed_at_the_reference_points_in_order() {
    for entry in references("crossings") {
        let kind = if text(&entry, "kind") == "stable" { Kind::Stable } else { Kind::Unstable };
        let options = ManifoldOptions::new().section(text(&entry, "section")).only(kind);
        let found =
            parsed(text(&entry, "model")).manifolds(&options.near(&state(&entry, "saddle")));
        let (found, name) = (found.unwrap(), text(&entry, "name"));
        let is_meant =
            |branch: &&Branch| entry["x_increases"] == (branch.points[1][0] > branch.points[0][0]);
        let branch = all_branches(&found).find(is_meant).unwrap();
        let at = entry["crossing"].as_u64().unwrap() as usize - 1;
        let error = distance(&branch.crossings[at], &state(&entry, "state"));
        assert!(error < TOLERANCE && branch.crossing_errors[at] < TOLERANCE, "{name}: {error}");
    }
}

#[test]
fn stable_sets_of_folding_maps_hold_the_boundaries_of_their_basins() {
    for entry in references("boundaries") {
        let options = ManifoldOptions::new().section(text(&entry, "section")).only(Kind::Stable);
        let found = parsed(text(&entry, "model")).manifolds(&options).unwrap();
        let (crossings, expected) =
            (all_branches(&found).flat_map(|b| &b.crossings), state(&entry, "state"));
        let matches = crossings.filter(|x| distance(x, &expected) < TOLERANCE);
        // Both branches go once round a closed manifold.
        assert!((1..=2).contains(&matches.count()), "{}", text(&entry, "name"));
    }
}

#[test]
fn henons_primary_homoclinic_point_implies_a_horseshoe() {
    let entry = &references("homoclinic")[0];
    let found =
        parsed(text(entry, "model")).manifolds(&ManifoldOptions::new().length(8.0)).unwrap();
    let mut points = found.intersections.iter();
    let point =
        points.find(|point| distance(&point.state, &state(entry, "state")) < TOLERANCE).unwrap();
    assert_near(point.angle, entry["angle"].as_f64().unwrap(), TOLERANCE);
    assert_eq!((point.kind, point.saddles), (Connection::Homoclinic, [1, 1]));
    assert!(found.saddles[1].horseshoe && !found.saddles[0].horseshoe);
    assert!(found.critical_curves.is_empty() && all_branches(&found).count() == 8);
}

#[test]
fn coinciding_manifolds_do_not_cross() {
    let found = parsed(MCMILLAN).manifolds(&ManifoldOptions::new()).unwrap();
    assert!(found.intersections.is_empty() && !found.saddles[0].horseshoe);
    for branch in all_branches(&found) {
        assert_eq!(branch.end, BranchEnd::Saddle);
        for point in &branch.points {
            let (x, y) = (point[0], point[1]);
            assert_near(x * x * y * y + x * x + y * y, 4.0 * x * y, 1e-5);
        }
    }
}

#[test]
fn a_stable_multiplier_of_zero_has_its_line_and_that_lines_preimages() {
    let options = ManifoldOptions::new().preimages(2);
    let found = built_in("delayed-logistic", "").manifolds(&options).unwrap();
    // x = 0 goes to the origin, y = 1 to that, and x = 1 to its part in the box.
    for (preimage, variable, value, length) in
        [(0, 0, 0.0, 2.0 * found.length), (1, 1, 1.0, 1.0), (2, 0, 1.0, 1.0 / 2.1)]
    {
        let pieces =
            all_branches(&found).filter(|b| b.kind == Kind::Stable && b.preimage == preimage);
        let pieces: Vec<_> = pieces.collect();
        pieces
            .iter()
            .flat_map(|piece| &piece.points)
            .for_each(|x| assert_near(x[variable], value, 1e-9));
        assert_near(pieces.iter().map(|piece| piece.length).sum(), length, 1e-4);
    }
}

#[test]
fn the_critical_curve_of_a_quadratic_map_is_its_parabola() {
    let system = parsed("x' = y; y' = 0.8*x + 0.1*x^2 + y^2; box x = -12..4, y = -4..4");
    let found = system.manifolds(&ManifoldOptions::new().preimages(0)).unwrap();
    let [curve] = &found.critical_curves[..] else { panic!("{:?}", found.critical_curves) };
    curve.points.iter().for_each(|x| assert_near(x[0], -4.0, 1e-9));
    curve.image.iter().for_each(|x| assert_near(x[1], x[0] * x[0] - 1.6, 1e-9));
}

#[test]
fn a_cycle_has_the_manifolds_of_the_iterates_fixed_points() {
    let (henon, options) = (parsed(HENON), ManifoldOptions::new().length(4.0).section("x = 0"));
    let cycle = henon.manifolds(&options.clone().period(2)).unwrap();
    let iterate =
        henon.iterate(2).unwrap().manifolds(&options.near(&cycle.saddles[0].state)).unwrap();
    let of_first = all_branches(&cycle).filter(|branch| branch.point == 0);
    let pairs: Vec<_> = of_first.zip(all_branches(&iterate)).collect();
    assert!(pairs.len() == 4 && pairs.iter().any(|pair| !pair.0.crossings.is_empty()));
    for (a, b) in pairs {
        assert_eq!(a.crossings.len(), b.crossings.len());
        assert!(a.crossings.iter().zip(&b.crossings).all(|(a, b)| distance(a, b) < TOLERANCE));
    }
}

#[test]
fn manifolds_go_round_a_circle_and_round_corners() {
    let standard =
        "x' = mod(x + y + 1.2*sin(x), 2*pi); y' = y + 1.2*sin(x); box x = 0..2*pi, y = -3..3";
    let lozi = "x' = 1 - 1.7*abs(x) + y; y' = 0.5*x; box x = -3..3, y = -3..3";
    for system in [standard, lozi].map(parsed) {
        let found = system.manifolds(&ManifoldOptions::new().length(12.0)).unwrap();
        assert!(
            all_branches(&found).all(|branch| branch.end == BranchEnd::Length),
            "{:?}",
            found.warnings
        );
        let point =
            found.intersections.iter().find(|point| point.kind == Connection::Homoclinic).unwrap();
        let orbit = std::iter::successors(Some(point.state.clone()), |x| system.step(x).ok());
        let saddle = &found.saddles[point.saddles[1]].state;
        let gap = |x: Vec<f64>| (x[0] - saddle[0]).sin().hypot(x[1] - saddle[1]);
        assert!(orbit.take(40).map(gap).any(|gap| gap < 1e-6));
    }
}

#[test]
fn units_do_not_matter_and_errors_are_honest() {
    // The unstable manifold is y = 10⁻¹⁵x²/3.5.
    let system = parsed("x' = 2*x; y' = y/2 + 1e-15*x^2; box x = -1e6..1e6, y = -1e-3..1e-3");
    let found = system.manifolds(&ManifoldOptions::new().length(1e6).only(Kind::Unstable)).unwrap();
    for branch in all_branches(&found) {
        assert_near(branch.length, 1e6, 1e-3);
        branch.points.iter().for_each(|x| assert_near(x[1], 1e-15 * x[0] * x[0] / 3.5, 1e-10));
    }
    let found = parsed("x' = 2*x; y' = y/2 + x^2; box x = -1..1, y = -1..1")
        .manifolds(&ManifoldOptions::new());
    let branch = found.unwrap().saddles.remove(0).branches.remove(0);
    let inside = branch.points.iter().filter(|x| x[0].abs() <= 1.0);
    let worst = inside.map(|x| (x[1] - x[0] * x[0] / 3.5).abs()).fold(0.0, f64::max);
    assert!(worst < 1e-7 && worst < 30.0 * branch.error.unwrap(), "{worst} {:?}", branch.error);
}
