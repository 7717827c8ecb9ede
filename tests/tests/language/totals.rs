//! Conserved totals.

use dmap::System;
use dmap_tests::parsed;

use crate::assert_refused;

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
