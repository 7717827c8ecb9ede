//! Fixed points and the thresholds of their stability.

use std::f64::consts::PI;

use dmap::Vary;
use dmap::continuation::ContinuationOptions;
use dmap::fixed_points::{FixedPointOptions, Stability};
use dmap::normal_form::Kind;
use dmap_tests::{assert_near, parsed};

use super::{DELAYED, HENON, LOGISTIC, direct_orbit, fractional};

#[test]
fn reference_thresholds() {
    for (map, vary, value, angle) in [
        (LOGISTIC, Vary::new("mu", 1.0, 2.0), 1.5157165665104, PI),
        (HENON, Vary::new("a", 0.05, 0.5), 0.249399978921524, PI),
        (DELAYED, Vary::new("r", 1.6, 2.6), 2.32013147299556, 1.27398181874298),
    ] {
        let system = fractional(map, "");
        let diagram = system.bifurcations(&vary, &ContinuationOptions::new()).unwrap();
        let inner: Vec<_> =
            diagram.bifurcations.iter().filter(|point| point.state[0] > 0.1).collect();
        let [point] = inner[..] else { panic!("{inner:?}") };
        assert_eq!(point.kind, if angle == PI { Kind::Flip } else { Kind::NeimarkSacker });
        assert_near(point.parameters.get(vary.name()).unwrap(), value, 1e-9);
        assert_near(point.angle.unwrap(), angle, 1e-9);
        assert!(point.coefficients.is_empty() && !point.certified && diagram.warnings.is_empty());
        for at in &diagram.branches[point.branch.unwrap()].points {
            assert_eq!(at.stability == Stability::Sink, at.value < value - 1e-9, "{}", at.value);
        }

        // In the direct sum a small deviation dies just below the threshold, and grows just above.
        for (factor, is_stable) in [(0.98, true), (1.02, false)] {
            let system = system.clone().with_parameter(vary.name(), value * factor).unwrap();
            let points = system.fixed_points(&FixedPointOptions::new()).unwrap().points;
            let point = points.last().unwrap();
            assert_eq!(point.stability == Some(Stability::Sink), is_stable);
            let start: Vec<_> = point.state.iter().map(|x| x + 1e-6).collect();
            let last = direct_orbit(&system.with_start(&start).unwrap(), 600).split_off(590);
            assert_eq!(
                last.iter().all(|state| (state[0] - point.state[0]).abs() < 1e-6),
                is_stable
            );
        }
    }
}

#[test]
fn the_order_may_be_what_varies() {
    let (system, orders) = (fractional(LOGISTIC, "mu = 1.5"), Vary::new("nu", 0.1, 1.0));
    let found = system.bifurcations(&orders, &ContinuationOptions::new()).unwrap().bifurcations;
    assert_eq!(found.len(), 1);
    assert_near(found[0].parameters.get("nu").unwrap(), 1.5f64.log2(), 1e-11);
}

#[test]
fn folds_and_crossings_stay_where_they_are_without_memory() {
    for (map, expected) in [
        (
            LOGISTIC,
            vec![(Kind::Flip, -2f64.sqrt()), (Kind::Transcritical, 0.0), (Kind::Flip, 2f64.sqrt())],
        ),
        (
            "params mu = 1, nu = 1; x' = x + mu - x^2; box x = -2..2",
            vec![(Kind::Fold, 0.0), (Kind::Flip, 0.5)],
        ),
    ] {
        let system = fractional(
            &map.replace("mu*x*(1 - x)", "x*(mu - x)").replace("-1..2", "-3..3"),
            "nu = 0.5",
        );
        let diagram =
            system.bifurcations(&Vary::new("mu", -2.5, 2.5), &ContinuationOptions::new()).unwrap();
        assert_eq!((diagram.bifurcations.len(), diagram.warnings), (expected.len(), vec![]));
        for (point, (kind, value)) in diagram.bifurcations.iter().zip(expected) {
            assert_eq!(point.kind, kind);
            assert_near(point.parameters.get("mu").unwrap(), value, 1e-8);
        }
    }
}

#[test]
fn orders_that_differ_have_points_but_no_stability() {
    let system = parsed(&format!("{HENON}; memory caputo(nu, 0.5)"));
    let found = system.fixed_points(&FixedPointOptions::new()).unwrap();
    assert!(
        found.complete && found.points[0].stability.is_none() && found.points[0].jury.is_none()
    );
    assert!(found.warnings[0].contains("one common order"));
    let error =
        system.bifurcations(&Vary::new("a", 0.1, 0.3), &ContinuationOptions::new()).unwrap_err();
    assert!(error.to_string().contains("one common order"));
}
