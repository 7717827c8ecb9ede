//! The formulas that `verify` and `derive` give.

use dmap::derive::DeriveOptions;
use dmap::verify::{Claims, Verdict};
use dmap_tests::{assert_relative, built_in, parsed};

#[test]
fn a_wrong_fixed_point_or_threshold_gets_a_formula_that_agrees() {
    let henon = "set = { a = 0.3 }\nnear = { x = 1, y = 0.3 }\nat = \"flip\"\nvary = \"a\"";
    let ahmed = "at = \"flip\"\nvary = \"h\"";
    for (model, case, quantity) in [
        ("henon", henon, "a"),
        ("henon", "", "x"),
        ("ahmed", ahmed, "h"),
        ("ahmed", "", "y"),
        ("lestari", "", "u"),
    ] {
        let verify = |printed: &str| {
            let file = format!("[[case]]\n{case}\n[case.claims]\n{quantity} = \"{printed}\"");
            built_in(model, "").verify(&Claims::parse(&file).unwrap()).unwrap().claims.remove(0)
        };
        let wrong = verify(if model == "ahmed" { "2*m" } else { "2*b" });
        assert_eq!(wrong.verdict, Verdict::Differs);
        let formula = wrong.formula.unwrap_or_else(|| panic!("none for {quantity} of {model}"));
        assert_eq!(verify(&formula).verdict, Verdict::Agrees, "{formula}");
    }
}

/// The logistic map flips at r = 3, where its multiplier 2 − r moves at the rate −1 and c = r².
#[test]
fn the_flip_of_one_variable_has_its_steps() {
    let options = DeriveOptions::new().wrt("r").flip(true).near(&[0.6]);
    let at = |r: f64| {
        parsed("x' = r*x*(1 - x)").with_parameter("r", r).unwrap().derive(&options).unwrap()
    };
    let flip = at(3.0);
    assert_eq!(flip.get("phi2").unwrap().formula.as_deref(), Some("zeta1_1 + sigma1_2*zeta1_0"));
    for (name, value) in [("coefficient", 9.0), ("crossing_speed", -1.0), ("discriminant2", 18.0)] {
        assert_relative(flip.get(name).unwrap().value.unwrap(), value, 1e-12);
    }
    assert!(flip.warnings.is_empty() && at(2.5).warnings[0].contains("not −1"));
    // Ricker's map has c = 2/3 at r = 2, and a table of order 1 lacks the σ that the steps need.
    let options = DeriveOptions::new().order(1).flip(true).at(&[1.0]);
    let ricker = built_in("ricker", "r = 2").derive(&options).unwrap();
    assert_relative(ricker.get("coefficient").unwrap().value.unwrap(), 2.0 / 3.0, 1e-12);
    assert!(ricker.get("sigma1_3").is_some() && ricker.get("phi2").is_none());
}
