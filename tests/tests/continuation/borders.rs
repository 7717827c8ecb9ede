//! Border collisions, and the cycles that are born where no normal form applies.

use dmap::continuation::Diagram;
use dmap::fixed_points::Stability;
use dmap::normal_form::Collision;
use dmap::normal_form::Kind::*;
use dmap_tests::*;
use serde_json::Value;

use crate::{assert_exactly, curves, diagram, options};

/// The least and the largest parameter at which a cycle of this period is not unstable.
fn stable_range(found: &Diagram, period: usize) -> (f64, f64) {
    let branches = found.branches.iter().filter(|branch| branch.period == period);
    let steps = branches.flat_map(|branch| branch.points.windows(2));
    let stable = steps.filter(|step| step.iter().any(|point| point.stability == Stability::Sink));
    stable.flatten().fold((f64::MAX, f64::MIN), |(a, b), at| (a.min(at.value), b.max(at.value)))
}

#[test]
fn every_reference_collision_is_located_and_classified() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../data/border-collisions.json")).unwrap();
    assert_eq!(cases.len(), 12);
    for case in cases {
        let system = with_values(parsed(case["model"].as_str().unwrap()), &case["parameters"]);
        let period = case["period"].as_u64().unwrap() as usize;
        let found = diagram(&system, case["vary"].as_str().unwrap(), &options().period(period));
        let [value, tolerance] = ["value", "tolerance"].map(|key| case[key].as_f64().unwrap());
        let here: Vec<_> = (found.bifurcations.iter())
            .filter(|at| (at.parameters.get(found.vary.name()).unwrap() - value).abs() < tolerance)
            .collect();
        let [point] = here[..] else {
            panic!("{case}: {:#?}", (found.bifurcations, found.warnings))
        };
        assert_eq!(point.kind, BorderCollision);
        assert_eq!(point.collision.unwrap().to_string(), case["collision"], "{case}");
        assert_eq!(point.doubling, case["doubling"].as_bool(), "{case}");
        assert_eq!(found.warnings, [""; 0], "{case}");
    }
}

#[test]
fn a_slight_corner_is_a_collision_and_a_border_that_changes_nothing_is_none() {
    let slight = diagram(&parsed("x' = a + x/2 + 1e-4*abs(x - 1)"), "a = 0..1", &options());
    assert_exactly(&slight, &[(BorderCollision, 0.5)]);
    assert_eq!(slight.bifurcations[0].collision, Some(Collision::Persistence));
    for source in ["x' = a + x/2 - x*abs(x)/9", "x' = a + if(x < 5, x/2, abs(x))"] {
        let found =
            diagram(&parsed(&format!("{source}; box x = -2..2")), "a = -0.5..0.5", &options());
        assert_exactly(&found, &[]);
        assert_eq!((found.branches.len(), found.warnings.len()), (1, 0));
    }
}

#[test]
fn a_branch_ends_at_a_jump() {
    let found = diagram(&parsed("x' = a + x/2 - if(x < 1, 0, 0.2)"), "a = 0..1", &options());
    assert_exactly(&found, &[(BorderCollision, 0.5), (BorderCollision, 0.7)]);
    assert!(
        found.bifurcations.iter().all(|at| at.collision.is_none() && at.note.contains("jumps"))
    );
}

#[test]
fn the_stable_cycles_born_at_a_collision_are_followed() {
    for (left, right, period) in [(0.5, -1.5, 2), (0.4, -4.5, 3)] {
        let system = parsed(&format!("x' = mu + if(x < 0, {left}*x, {right}*x); box x = -5..5"));
        let found = diagram(&system, "mu = -0.2..0.2", &options().max_period(4));
        assert_exactly(&found, &[(BorderCollision, 0.0)]);
        let (from, to) = stable_range(&found, period);
        assert!(from.abs() < 1e-10 && to == 0.2, "{from} {to} {:?}", found.warnings);
    }
}

#[test]
fn a_collision_is_followed_in_two_parameters() {
    let system = parsed("params a = 0, T = 1; x' = a + x/2 - 2*max(x - T, 0); box x = -9..9");
    let found = curves(&system, ["a = 0..1", "T = 0.2..1.6"], &options());
    let [curve] = &found.curves[..] else { panic!("{} curves", found.curves.len()) };
    assert!(curve.kind == BorderCollision && curve.points.len() > 100);
    curve.points.iter().for_each(|at| assert_near(at.values[0], at.values[1] / 2.0, 1e-10));
}

#[test]
fn cycles_born_at_degenerate_points_are_followed() {
    // Only one year class is alive, and it follows Ricker's map with the growth F/2.
    let semelparous = parsed("x' = F*exp(-(x + y))*y; y' = x/2; box x = 0..20, y = 0..20");
    let lozi = parsed("x' = 1 - a*abs(x) + y/2; y' = x; box x = -5..5, y = -5..5");
    for (system, range, from, to) in
        [(semelparous, "F = 1..30", 2.0, 2.0 * 2f64.exp()), (lozi, "a = 0..1.75", 0.5, 1.5)]
    {
        let stable = stable_range(&diagram(&system, range, &options().max_period(2)), 2);
        assert_near(stable.0, from, 1e-6);
        assert_near(stable.1, to, 1e-9);
    }
}
