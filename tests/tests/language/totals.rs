//! Conserved totals.

use dmap::System;
use dmap::dynamics::OrbitOptions;
use dmap::fixed_points::FixedPointOptions;
use dmap::normal_form::Kind;
use dmap_tests::{assert_near, parsed};

use crate::assert_refused;
use crate::time::thresholds;

const SIS: &str = "params alpha = 3, gamma = 0.5, N = 100
    S[n+1] = S[n]*(1 - alpha/N*I[n]) + gamma*I[n]
    I[n+1] = I[n]*(1 + alpha/N*S[n] - gamma)
    init S = N - 1, I = 1
    box S = 0..200, I = 0..200";

#[test]
fn a_total_that_is_not_declared_is_named_with_its_line() {
    for (source, totals) in [
        (SIS, &["S + I"][..]),
        ("S' = S*exp(-b*I); I' = S*(1 - exp(-I*b)) + (1 - g)*I; R' = R + g*I", &["S + I + R"]),
        ("A' = A - 2*k*A^2 + 2*B/3; B' = B + k*A^2 - B/3", &["A + 2*B"]),
        ("s' = s - s*x/(1 + s); x' = x + Y*s*x/(1 + s)", &["s + x/Y"]),
        ("x' = x + if(x < y, z, 1); y' = y + if(x < y, z, 1); z' = z/2", &["x - y"]),
        ("a' = b; b' = a; c' = d; d' = c", &["a + b", "c + d"]),
        ("x' = x; y' = x*y", &[]),
        ("S' = S - S*I + I/2; I' = I + S*I - I/2 - 1e-30*I", &[]),
    ] {
        let warnings = parsed(source).warnings();
        assert_eq!(warnings.len(), totals.len(), "{source}: {warnings:?}");
        let mut declared = source.to_owned();
        for (warning, total) in warnings.iter().zip(totals) {
            assert!(warning.contains(&format!("`conserved {total}`")), "{warning}");
            declared += &format!("\nconserved {total}");
        }
        let system = parsed(&declared);
        assert_eq!(system.conserved(), totals);
        assert!(system.warnings().iter().all(|warning| warning.contains("has no `init`")));
    }
}

#[test]
fn a_step_is_as_typed_on_every_level() {
    let system = parsed(&format!("{SIS}; let total[n] = S[n] + I[n]; conserved total"));
    assert_eq!(system.step(&[3.0, 4.0]), parsed(SIS).step(&[3.0, 4.0]));
}

/// On the level T, I′ = I(1 − γ + α(T − I)/N) is a logistic map.
#[test]
fn analyses_work_on_the_level_through_the_start() {
    let sis = parsed(&format!("{SIS}; conserved S + I"));
    assert_near(thresholds(&sis, "alpha = 0.1..1", Kind::Transcritical)[0], 0.5, 1e-10);
    assert_near(thresholds(&sis, "alpha = 2..3", Kind::Flip)[0], 2.5, 1e-10);
    let sis = sis.with_parameter("alpha", 2.0).unwrap();
    for (system, endemic, multiplier) in [
        (sis.clone(), [25.0, 75.0], -0.5),
        (sis.clone().with_parameter("N", 200.0).unwrap(), [50.0, 150.0], -0.5),
        (sis.with_start_text("S = 40, I = 10").unwrap(), [25.0, 25.0], 0.5),
    ] {
        let found = system.fixed_points(&FixedPointOptions::new()).unwrap();
        let point = found.points.iter().find(|point| point.state[1] > 0.0).unwrap();
        assert!(found.complete && found.points.len() == 2);
        point.state.iter().zip(endemic).for_each(|(&x, exact)| assert_near(x, exact, 1e-10));
        let [only] = point.multipliers.as_deref().unwrap() else { panic!("{point:?}") };
        assert_near(only.re, multiplier, 1e-12);
        let orbit = system.orbit(&OrbitOptions::new().transient(100).steps(100)).unwrap();
        assert_eq!(orbit.lyapunov.len(), 1);
        assert_near(orbit.lyapunov[0], 0.5f64.ln(), 1e-10);
    }
}

#[test]
fn a_false_total_is_refused() {
    for (source, cause) in [
        (&format!("{SIS}; conserved S + 2*I")[..], "`S + I` is conserved"),
        (&format!("{SIS}; conserved S + I = N"), "from the start"),
        (&format!("{SIS}; R' = R/2; conserved S + I, 2*S + 2*I"), "no further variable"),
        ("params b = 1, d = 1; x' = x + b - y; y' = 2*y - d; conserved x + y", "not conserved"),
        ("x' = y; y' = -x; conserved x^2 + y^2", "linear in one"),
        ("x' = x; conserved x", "no variable free"),
    ] {
        assert_refused(System::parse(source), &[cause, "help:"]);
    }
}
