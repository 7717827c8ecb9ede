//! What agrees and what differs, on models whose answers are known in closed form.

use dmap::derive::DeriveOptions;
use dmap::verify::{Claim, Verdict};
use dmap_tests::{assert_near, assert_relative};

use crate::{computed, verify_case};

const LOGISTIC: &str = "params r = 2.5; x' = r*x*(1 - x); init x = 0.6";
const HENON: &str = "params a = 0.2, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x; init x = 1, y = 0.3";
const DELAYED: &str = "params r = 1.9; x' = r*x*(1 - y); y' = x; init x = 0.5, y = 0.5";

#[track_caller]
fn one(model: &str, keys: &str, claim: &str) -> Claim {
    verify_case(model, keys, claim).unwrap().claims.remove(0)
}

/// Every claim must agree.
#[track_caller]
fn all_agree(model: &str, keys: &str, claims: &[&str]) {
    verify_case(model, keys, &claims.join("\n")).unwrap().assert_passed();
}

#[test]
fn a_number_agrees_within_one_unit_of_its_last_digit() {
    for (printed, agrees) in [
        ("0.5", true),
        ("0.7", true),
        ("0.8", false),
        ("0.59", true),
        ("0.50", false),
        ("0.598", false),
        ("5.9e-1", true),
        ("5.80e-1", false),
        ("0.600000005000", true),
        ("0.600000007000", false),
    ] {
        for typed in [printed.to_owned(), format!("{printed:?}")] {
            let claim = one(LOGISTIC, "", &format!("x = {typed}"));
            assert_eq!(
                (claim.verdict == Verdict::Agrees, claim.proved),
                (agrees, !agrees),
                "{typed}"
            );
        }
    }
}

#[test]
fn a_difference_comes_with_its_size_sign_and_enclosure() {
    let claim = one(LOGISTIC, "", "lambda1 = \"0.25\"");
    assert_eq!((claim.line, claim.sign_agrees, claim.formula.as_ref()), (4, false, None));
    assert_relative(claim.relative_difference, 1.5, 1e-12);
    let bounds = claim.enclosure.unwrap();
    assert!(bounds.contains(-0.5) && bounds.high - bounds.low < 1e-13);
}

#[test]
fn a_single_digit_warns_and_brackets_make_it_exact() {
    let report = verify_case(LOGISTIC, "", "x = 1").unwrap();
    assert!(report.passed && report.warnings[0].contains("\"(1)\""), "{report:?}");
    assert_eq!(one(LOGISTIC, "", "x = \"(1)\"").verdict, Verdict::Differs);
    all_agree(LOGISTIC, "", &["x = \"3/5\"", "\"r*x*(1 - x) - x\" = \"(0)\""]);
}

#[test]
fn a_bare_zero_says_that_the_quantity_vanishes() {
    for zero in ["0", "\"0\"", "\"−0\""] {
        let claim = one(HENON, "", &format!("sigma21 = {zero}"));
        assert!(claim.verdict == Verdict::Differs && claim.proved, "{claim:?}");
        all_agree(HENON, "", &[&format!("sigma19 = {zero}"), &format!("\"y - b*x\" = {zero}")]);
    }
    assert!(one(HENON, "", "\"y - b*x + 1e-13\" = 0").proved);
    all_agree(HENON, "", &["\"b/1000\" = 0.00", "sigma21 = 1"]);
    // No enclosure exists at a double root.
    all_agree("x' = x - x^2; y' = y/2 + x; init x = 0.1, y = 0.1", "", &["x = 0", "y = 0"]);
}

#[test]
fn the_error_of_a_located_point_decides_no_verdict() {
    let model = "params a = 0.5; x' = x + a - (x - 10000)^2";
    let keys = "near.x = 10000.7\nat = \"fold\"\nvary = \"a\"";
    all_agree(model, keys, &["a = \"0.00000000\"", "\"2*a\" = 0", "\"x - 10000\" = 0.000000000"]);
    for printed in ["0.00000002", "-0.00000002", "1.0e-12", "\"(1e-12)\""] {
        let claim = one(model, keys, &format!("a = {printed}"));
        assert!(claim.verdict == Verdict::Differs && claim.proved, "{claim:?}");
        assert!(claim.enclosure.unwrap().contains(computed(&claim)));
    }
}

#[test]
fn every_name_that_derive_prints_is_a_quantity() {
    let ring: String = (0..11).map(|i| format!("x{i}' = c + x{}^2/9\n", (i + 1) % 11)).collect();
    let taken = "params omega = 1.9; x' = omega*x*(1 - y); y' = x; init x = 0.5, y = 0.5";
    for (model, at, wrt) in [
        ("kangalgil", "flip", "delta"),
        (taken, "neimark-sacker", "omega"),
        (LOGISTIC, "flip", "r"),
        (&format!("params c = 0.2\n{ring}"), "fixed-point", "c"),
    ] {
        let keys = format!("at = {at:?}\nvary = {wrt:?}");
        let point = verify_case(model, &keys, "trace = 1").unwrap().cases.remove(0);
        let system = crate::built_in(model).unwrap_or_else(|| dmap_tests::parsed(model));
        let is_at = |kind| at == kind && point.state.len() == 2;
        let options = DeriveOptions::new().wrt(wrt).at(&point.state);
        let options = options.flip(is_at("flip")).neimark_sacker(is_at("neimark-sacker"));
        let all = system.with_parameters(&point.parameters).unwrap().derive(&options).unwrap();
        let all = [all.jacobian.concat(), all.coefficients, all.flip, all.neimark_sacker].concat();
        let claims: String = all.iter().map(|entry| format!("{} = 1\n", entry.name)).collect();
        for (claim, entry) in verify_case(model, &keys, &claims).unwrap().claims.iter().zip(all) {
            let value = entry.value.unwrap();
            assert_near(computed(claim), value, 1e-9 * value.abs() + 1e-13);
        }
    }
}

#[test]
fn a_formula_that_holds_by_coincidence_differs() {
    for printed in ["r - 3", "2 - r + (r - 2.5)^3", "-r/5"] {
        let claim = one(LOGISTIC, "", &format!("lambda1 = {printed:?}"));
        assert!(claim.verdict == Verdict::Differs && claim.proved, "{claim:?}");
        assert_ne!(claim.counterexample.unwrap().get("r"), Some(2.5));
    }
    let harvested = "params r = 2.5, s = 0; x' = r*x*(1 - x) - s; init x = 0.6";
    assert_eq!(one(harvested, "", "x = \"1 - 1/r\"").verdict, Verdict::Differs);
}

#[test]
fn a_formula_may_use_the_conditions_of_its_point() {
    let (flip, formula) = ("at = \"flip\"\nvary = \"a\"", "lambda2 = \"b\"");
    all_agree(HENON, flip, &["a = \"3*(1 - b)^2/4\"", "sigma11 = \"b - 1\"", formula]);
    let off_the_flip = one(HENON, "", formula);
    assert!(off_the_flip.verdict == Verdict::Differs && off_the_flip.counterexample.is_none());
    assert_eq!(one(HENON, "", "sigma11 = \"2*a*x\"").formula.as_deref(), Some("-2*a*x"));
    // The larger root of a·x² + (1 − b)x − 1.
    let root = one(HENON, "", "x = \"1/a\"").formula;
    assert_eq!(root.as_deref(), Some("(b + sqrt(4*a + (1 - b)^2) - 1)/(2*a)"));
    assert_eq!(one(HENON, "", "x = \"sqrt(-a)\"").verdict, Verdict::Differs);
}

#[test]
fn a_known_difference_fails_once_it_agrees() {
    let known = |printed| format!("x = {{ printed = {printed}, known = \"a slip\" }}");
    assert!(verify_case(LOGISTIC, "", &known("0.90")).unwrap().passed);
    let report = verify_case(LOGISTIC, "", &known("0.60")).unwrap();
    assert_eq!((report.passed, report.claims[0].note.as_deref()), (false, Some("a slip")));
    assert!(std::panic::catch_unwind(|| report.assert_passed()).is_err());
}

#[test]
fn a_fold_is_found_from_either_side() {
    for a in ["-0.1", "-0.13"] {
        let keys =
            format!("set.a = {a}\nnear = {{ x = 2.8, y = 0.8 }}\nat = \"fold\"\nvary = \"a\"");
        all_agree(HENON, &keys, &["a = \"-(1 - b)^2/4\"", "lambda1 = \"(1)\"", "lambda2 = \"-b\""]);
    }
    let keys = "near.x = -0.3\nat = \"fold\"\nvary = \"a\"";
    let claim = one("params a = -0.1; x' = a + x + 2*x^2", keys, "\"abs(coefficient)\" = 2.10");
    assert_near(computed(&claim), 2.0, 1e-9);
    assert!(claim.proved);
}

#[test]
fn the_nearest_bifurcation_is_taken_however_far_it_is() {
    let model = "x' = ((p - 2)^2 - 2)*x + x^3; init x = 0";
    for (set, flip) in [(1.9, 1.0), (2.1, 3.0), (1e-9, 1.0), (0.0, 1.0), (40.0, 3.0)] {
        let keys = format!("set.p = {set}\nat = \"flip\"\nvary = \"p\"");
        assert_relative(computed(&one(model, &keys, "p = 0")), flip, 1e-10);
    }
}

#[test]
fn a_point_at_zero_is_exact_and_persists() {
    let model = "params a = -0.13, b = 0.7, c = 0.03; x' = a + x + b*x^2 + c*(x*y); y' = y/2 + x^2";
    let keys = "near = { x = -0.4, y = 0.3 }\nat = \"fold\"\nvary = \"a\"";
    all_agree(model, keys, &["a = \"(0)\"", "x = \"0*b\"", "sigma13 = \"b\""]);
}

#[test]
fn the_right_omega_is_written_in_the_xi() {
    let keys = "at = \"neimark-sacker\"\nvary = \"r\"";
    let formula = one(DELAYED, keys, "omega = \"-abs(xi11)^2\"").formula.unwrap();
    assert!(formula.contains("xi11_re") && !formula.contains("sigma"), "{formula}");
    all_agree(DELAYED, keys, &[&format!("omega = {formula:?}")]);
}

#[test]
fn one_variable() {
    let claims =
        ["r = \"(3)\"", "coefficient = \"9.0000\"", "phi2 = \"(-1)\"", "sigma1_2 = \"-r\""];
    all_agree(LOGISTIC, "at = \"flip\"\nvary = \"r\"", &claims);
    assert!(one(LOGISTIC, "at = \"flip\"\nvary = \"r\"", "coefficient = 18.0").proved);
}

#[test]
fn three_variables() {
    let model = "params r = 1.9, c = 0.4; x' = r*x*(1 - y); y' = x; z' = c*z + x^2\n\
                 init x = 0.5, y = 0.5, z = 0.4";
    let claims = [
        "r = \"(2)\"",
        "z = \"x^2/(1 - c)\"",
        "lambda1 = \"0.5000 + 0.8660i\"",
        "lambda2 = \"c\"",
        "lambda_im = \"sqrt(3)/2\"",
        "det = \"c\"",
        "trace = \"1 + c\"",
        "crossing_speed = \"1/2\"",
        "sigma1_1_1_0 = \"-r\"",
        "zeta1_x_y = \"(-1)\"",
    ];
    all_agree(model, "at = \"neimark-sacker\"\nvary = \"r\"", &claims);
}

#[test]
fn complex_quantities() {
    let claims = [
        "lambda1 = \"(1 + i*sqrt(3))/2\"",
        "lambda2 = \"0.5000 ± 0.8660i\"",
        "\"lambda1^6\" = \"(1)\"",
        "\"1/lambda1\" = \"lambda2\"",
        "\"abs(xi11)^2\" = \"xi11_re^2 + xi11_im^2\"",
        "coefficient = \"(-1)\"",
    ];
    let keys = "at = \"neimark-sacker\"\nvary = \"r\"";
    all_agree(DELAYED, keys, &claims);
    assert!(one(DELAYED, keys, "lambda2 = \"0.5000 + 0.8660i\"").proved);
}

#[test]
fn the_names_of_the_model_win() {
    let model = "params omega = 1.9, i = 2, sigma12 = 7; x' = omega*x*(1 - y); y' = x + 0*i*sigma12\n\
                 init x = 0.5, y = 0.5";
    let claims = ["omega = 2.000", "sigma12 = 7.000", "\"2*i\" = \"2*i\"", "coefficient = -1.000"];
    all_agree(model, "at = \"neimark-sacker\"\nvary = \"omega\"", &claims);
}

#[test]
fn badly_scaled_models_and_whole_exponents() {
    let ricker = "params r = 1.8, K = 3e7; N' = N*exp(r*(1 - N/K)); init N = 2e7";
    let claims = ["N = \"K\"", "coefficient = \"2/(3*K^2)\"", "r = 2.00000"];
    all_agree(ricker, "at = \"flip\"\nvary = \"r\"", &claims);
    assert!(one(ricker, "at = \"flip\"\nvary = \"r\"", "coefficient = \"1/K^2\"").proved);
    let power = "params a = 0.3, n = 2; x' = x^n - a; init x = -0.2";
    all_agree(power, "", &["lambda1 = \"n*x^(n - 1)\""]);
}

#[test]
fn a_file_of_ones_own_is_checked_in_one_call() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("logistic.dmap"), LOGISTIC).unwrap();
    let path = folder.path().join("paper.toml");
    for (printed, passes) in [("1 - 1/r", true), ("1/r", false)] {
        let file = format!("model = \"logistic.dmap\"\n[[case]]\nclaims.x = {printed:?}");
        std::fs::write(&path, file).unwrap();
        assert_eq!(std::panic::catch_unwind(|| dmap::verify::assert_file(&path)).is_ok(), passes);
    }
}
