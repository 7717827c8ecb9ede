//! Transcritical and pitchfork points, and their curves.

use dmap::continuation::ContinuationOptions;
use dmap::curves::{Curve, Curves};
use dmap::normal_form::Direction;
use dmap::normal_form::Kind::{self, *};
use dmap_tests::*;

use crate::{assert_exactly, curves, diagram, kinds, options};

/// Tuberculosis with reinfection. The infection invades at β = (μ + α)(μ + γ)/α.
const REINFECTION: &str = "params Lambda = 10, mu = 0.01, beta = 0.1, p = 3, alpha = 0.02, g = 0.1
    let N = S + E + I
    S' = Lambda + S - beta*S*I/N - mu*S + g*I
    E' = E + beta*S*I/N - p*beta*E*I/N - (mu + alpha)*E
    I' = I + p*beta*E*I/N + alpha*E - (mu + g)*I
    box S = 0..1100, E = 0..1100, I = 0..1100";

#[track_caller]
fn only(found: &Curves, kind: Kind) -> &Curve {
    let all: Vec<_> = found.curves.iter().filter(|curve| curve.kind == kind).collect();
    let [curve] = all[..] else { panic!("{} {kind} curves: {:?}", all.len(), found.warnings) };
    curve
}

#[test]
fn an_invasion_is_forward_where_the_invader_is_present_on_its_own_side() {
    for (p, direction) in [(3.0, Direction::Backward), (0.0, Direction::Forward)] {
        let system = parsed(REINFECTION).with_parameter("p", p).unwrap();
        let found = diagram(&system, "beta = 0.05..0.3", &ContinuationOptions::new());
        let point = found.bifurcations.iter().find(|point| point.kind == Transcritical).unwrap();
        assert_near(point.parameters.get("beta").unwrap(), 0.165, 1e-12);
        assert_eq!(point.direction, Some(direction));
        assert!(point.certified, "{:?}", point.uncertified_because);
        let points = found.branches.iter().flat_map(|branch| &branch.points);
        let mut endemic = points.filter(|point| point.states[0][2] > 1e-6);
        assert_eq!(endemic.any(|point| point.value < 0.165), direction == Direction::Backward);
    }
}

#[test]
fn the_coefficient_takes_its_sign_from_the_invader() {
    // On the centre manifold x = 1 − 2y, so that y′ = y + εy − 2y² and q = (−2, 1)/√5.
    let system = parsed("x' = (1 + x)/2 - y; y' = y*exp(x - d); box x = 0..2, y = 0..1");
    let found = diagram(&system, "d = 0.9..1.5", &options());
    assert_exactly(&found, &[(Transcritical, 1.0)]);
    let point = &found.bifurcations[0];
    assert_near(point.coefficients[0].re(), -2.0 / 5f64.sqrt(), 1e-10);
    assert_near(point.crossing_speed.unwrap(), -1.0, 1e-10);
    assert_eq!(point.direction, Some(Direction::Forward));

    let interior = diagram(&parsed("x' = x + p*(x - 1) - (x - 1)^2"), "p = -0.5..0.5", &options());
    assert_eq!(interior.bifurcations[0].direction, None);
    let fork = diagram(&parsed("x' = r*x*(1 - x^2)"), "r = 0.5..1.5", &options());
    assert_near(fork.bifurcations[0].coefficients[0].re(), -1.0, 1e-10);
    assert_eq!(fork.bifurcations[0].direction, Some(Direction::Forward));
}

#[test]
fn a_fold_curve_touches_the_transcritical_one_where_forward_turns_backward() {
    let system = parsed(
        "params beta = 0.6, om = 5; box I = 0..1
        I' = I + beta*I*(1 - I) - 0.2*I - 0.3*I/(1 + om*I)",
    );
    let found = curves(&system, ["beta = 0.2..1", "om = 0.1..10"], &options());
    assert_eq!(kinds(&found.bifurcations), [Fold, Transcritical, DegenerateTranscritical]);
    assert_near(found.bifurcations[2].parameters.get("om").unwrap(), 5.0 / 3.0, 1e-8);
    assert_eq!((only(&found, Fold).kind, found.warnings.len()), (Fold, 0));
    for point in &only(&found, Transcritical).points {
        let [beta, om] = point.values;
        assert_near(beta, 0.5, 1e-12);
        if let Some(a) = point.coefficient {
            assert_near(a, 0.3 * om - 0.5, 1e-10);
            assert_eq!(point.direction == Some(Direction::Backward), om > 5.0 / 3.0);
        }
    }
}

#[test]
fn curves_of_branch_points_are_followed_off_the_axes() {
    for (terms, kind, special) in [
        ("(q - 0.4)*u^2 - u^3", Transcritical, DegenerateTranscritical),
        ("(q - 0.4)*u^3 - u^5", Pitchfork, DegeneratePitchfork),
    ] {
        let system = parsed(&format!(
            "params p = 0, q = 0.1; let u = x - 1 - p*q; box x = 0.4..1.8, y = 0..8
            x' = x + (p - q^2)*u + {terms}; y' = y/2 + x^2"
        ));
        let found = curves(&system, ["p = -0.1..0.6", "q = 0..0.7"], &options());
        let points = &only(&found, kind).points;
        assert!(points.len() > 100, "{:?}", found.warnings);
        points.iter().for_each(|point| assert_near(point.values[0], point.values[1].powi(2), 1e-9));
        let point = found.bifurcations.iter().find(|point| point.kind == special).unwrap();
        assert_near(point.parameters.get("q").unwrap(), 0.4, 1e-7);
        assert!(!kinds(&found.bifurcations).contains(&Cusp));
    }
}

#[test]
fn a_curve_that_misses_the_set_value_is_found() {
    let system = parsed(
        "params r = 1, a = 0.2; N' = N*exp(r*(1 - N/10) - a*P); P' = N*(1 - exp(-a*P))
        box N = 0..30, P = 0..30",
    );
    let found = curves(&system, ["a = 0.11..0.8", "r = 0.2..3"], &options());
    let flips = found.curves.iter().filter(|curve| curve.kind == Flip);
    let mut steps = flips.flat_map(|curve| curve.points.windows(2)).filter(|s| s[0].state[1] > 0.0);
    let step = steps.find(|s| (s[0].values[1] < 2.8) != (s[1].values[1] < 2.8)).unwrap();
    let ([a, r], [b, s]) = (step[0].values, step[1].values);
    assert_near(a + (b - a) * (2.8 - r) / (s - r), 0.156200270412, 1e-5);
}

#[test]
fn a_variable_that_is_frozen_on_a_face_makes_no_bifurcation() {
    let system = parsed(
        "x' = x + 0.1*(x*(1 - x) - 2*x*y/(1 + x)); y' = y + 0.1*(2*x*y/(1 + x) - d*y)
        box x = 0..4, y = 0..4",
    );
    let found = diagram(&system, "d = 0..1.2", &options());
    assert!(found.bifurcations.iter().all(|point| point.parameters.get("d").unwrap() > 0.01));
    assert!(kinds(&found.bifurcations).contains(&Transcritical));
}
