//! Claims at transcritical and pitchfork points, and on a circle.

use dmap::verify::{Claims, Report, Verdict};
use dmap_tests::parsed;

/// Exogenous reinfection makes the bifurcation backward.
const REINFECTION: &str = "
    params Lambda = 10, mu = 0.01, beta = 0.16, p = 3, alpha = 0.02, gamma = 0.1
    let N = S + E + I
    let R0 = beta*alpha/((mu + alpha)*(mu + gamma))
    S' = Lambda + S - beta*S*I/N - mu*S + gamma*I
    E' = E + beta*S*I/N - p*beta*E*I/N - (mu + alpha)*E
    I' = I + p*beta*E*I/N + alpha*E - (mu + gamma)*I
    box S = 0..1100, E = 0..1100, I = 0..1100";

fn report(model: &str, at: &str, vary: &str, near: &str, claims: &str) -> Report {
    let file = format!(
        "[[case]]\nat = \"{at}\"\nvary = \"{vary}\"\nnear = {{ {near} }}\n[case.claims]\n{claims}"
    );
    parsed(model).verify(&Claims::parse(&file).unwrap()).unwrap()
}

#[track_caller]
fn assert_agrees_within_proved_bounds(report: &Report) {
    for claim in &report.claims {
        assert!(claim.verdict == Verdict::Agrees && claim.enclosure.is_some(), "{claim:#?}");
    }
    assert_eq!(report.warnings, [""; 0]);
}

#[test]
fn the_threshold_of_an_epidemic_is_proved() {
    let claims =
        "R0 = \"(1)\"\nbeta = \"(mu + alpha)*(mu + gamma)/alpha\"\nS = \"Lambda/mu\"\nI = 0";
    let near = "S = 1000, E = 0, I = 0";
    assert_agrees_within_proved_bounds(&report(REINFECTION, "transcritical", "beta", near, claims));
    let wrong = report(REINFECTION, "transcritical", "beta", near, "beta = \"0.16500001000\"");
    assert!(wrong.claims[0].verdict == Verdict::Differs && wrong.claims[0].proved);
}

/// Both are eliminated by hand: y = x/2 to first order in the first, and y = 2x² in the second.
#[test]
fn coefficients_on_a_face_are_the_exact_ones() {
    let invasion = "params r = 0.9; x' = x*(r + 3*y - x); y' = y/2 + x/4";
    let claims = "r = \"(1)\"\ncoefficient = \"1/sqrt(5)\"\ncrossing_speed = \"(1)\"";
    let found = report(invasion, "transcritical", "r", "x = 0, y = 0", claims);
    assert_agrees_within_proved_bounds(&found);
    let odd = "params r = 0.4; x' = 2*r*x - x*y + x^3/2; y' = y/2 + x^2";
    let claims = "r = \"1/2\"\ncoefficient = \"-3/2\"\ncrossing_speed = \"(2)\"";
    assert_agrees_within_proved_bounds(&report(odd, "pitchfork", "r", "x = 0, y = 0", claims));
}

#[test]
fn reinfection_is_proved_to_turn_the_bifurcation_backward() {
    for (p, is_backward) in [("p = 3", true), ("p = 0", false)] {
        let (model, near) = (REINFECTION.replace("p = 3", p), "S = 1000, E = 0, I = 0");
        let found = report(&model, "transcritical", "beta", near, "coefficient = 0");
        let bounds = found.claims[0].enclosure.unwrap();
        assert!(found.claims[0].proved && (bounds.low > 0.0) == is_backward, "{bounds:?}");
    }
}

#[test]
fn a_crossing_off_any_face_is_checked_but_not_proved() {
    let model = "params r = -0.1; x' = x + (x - 1 - r)*(x - 1 + r)";
    let found = report(model, "transcritical", "r", "x = 0.9", "x = \"1.1000\"");
    assert!((found.claims[0].computed.re() - 1.0).abs() < 1e-8 && !found.claims[0].proved);
}

/// The claim is true by 256-bit arithmetic, and its last digit is below the rounding of m.
#[test]
fn rounding_does_not_refute_a_small_difference() {
    let model = "params a = 1.0000001652833019338828535182983614504337310791015625
        params n = 3841421737.72790050506591796875
        let m = a^n/5.5395645014940496e275; x' = m*x; init x = 0";
    let verdict = |printed| {
        let claims = format!("\"m - 1\" = \"{printed}\"");
        crate::verify_case(model, "", &claims).unwrap().claims.remove(0)
    };
    assert_eq!(verdict("-3.53e-14").verdict, Verdict::Agrees);
    assert!(verdict("-3.56e-14").proved);
}

#[test]
fn a_flip_on_the_seam_of_a_circle_is_proved() {
    let model = "params k = 1.9; x' = mod(x - k*sin(2*pi*x)/(2*pi), 1)";
    let claims = "k = \"(2)\"\ncoefficient = \"4*pi^2/3\"";
    assert_agrees_within_proved_bounds(&report(model, "flip", "k", "x = 0", claims));
}
