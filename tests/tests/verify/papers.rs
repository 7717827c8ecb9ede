//! The shipped claims files, against reference values that do not come from dmap.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dmap::System;
use dmap::num_complex::Complex64;
use dmap::planar::{Planar, PlanarOptions};
use dmap::verify::{Claim, Claims, Report, Verdict};
use dmap_tests::{
    assert_near, assert_relative, both_back_ends, built_in, paper_cases, paper_system,
};
use serde_json::Value;

use crate::{computed, reference_keys, verify};

static REPORTS: LazyLock<BTreeMap<&str, Report>> = LazyLock::new(|| {
    let papers = dmap_models::all().iter().filter_map(|model| Some((model.name, model.claims?)));
    papers.map(|(name, claims)| (name, verify(claims).unwrap())).collect()
});

fn claim(model: &str, case: &str, quantity: &str) -> &'static Claim {
    let mut claims = REPORTS[model].claims.iter();
    claims.find(|claim| claim.case == case && claim.quantity == quantity).expect(quantity)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// What `verify` computes on `system` for every σ, ζ, φ, ξ and Ω of a reference case, in the
/// paper's basis, and last for T.
fn table(system: &System, case: &Value) -> Vec<Claim> {
    let mut keys = format!("{}wrt = {}\n", reference_keys(case), case["with_respect_to"]);
    if !case["basis"].is_null() {
        keys += &format!("basis = {}", case["basis"]);
    }
    let names = case["values"].as_object().unwrap().keys().map(String::as_str);
    let claims: String = names.chain(BASIS).map(|name| format!("{name} = 0.0\n")).collect();
    let claims = Claims::parse(&format!("[[case]]\n{keys}\n[case.claims]\n{claims}")).unwrap();
    system.verify(&claims).unwrap().claims
}

const BASIS: [&str; 4] = ["T11", "T12", "T21", "T22"];

/// The table of a reference case straight from the macro's formulas, with nothing between them and
/// the snapshot. Each value is checked against `verify`'s, which lies within proved bounds.
fn compiled_table(case: &Value) -> Vec<(String, Complex64)> {
    let system = paper_system(case);
    let mut claims = table(&built_in(text(&case["model"]), ""), case);
    let t = Vec::from_iter(claims.split_off(claims.len() - BASIS.len()).iter().map(computed));
    let options =
        PlanarOptions::new(text(&case["with_respect_to"])).basis([[t[0], t[1]], [t[2], t[3]]]);
    let state = system.start().unwrap().try_into().unwrap();
    let steps = match text(&case["kind"]) {
        "flip" => system.flip(state, &options).unwrap().steps,
        _ => system.neimark_sacker(state, &options).unwrap().steps,
    };
    let entry = |claim: Claim| {
        let (name, proved) = (claim.quantity, Complex64::from(claim.computed));
        let part = |suffix: &str| steps.get(&format!("{name}{suffix}")).copied();
        let value = match (part(""), part("_re").zip(part("_im"))) {
            (Some(real), _) => real.into(),
            (_, Some((re, im))) => Complex64::new(re, im),
            // The point itself.
            _ => proved,
        };
        assert_near((value - proved).norm(), 0.0, 1e-10 * proved.norm() + 1e-14);
        (name, value)
    };
    claims.into_iter().map(entry).collect()
}

#[test]
fn every_file_passes_and_every_difference_is_proved() {
    assert_eq!(REPORTS.len(), 5);
    for report in REPORTS.values() {
        report.assert_passed();
        assert_eq!(report.warnings, [""; 0]);
        for claim in &report.claims {
            assert_eq!(claim.proved, claim.known, "{claim:?}");
        }
    }
}

#[test]
fn forty_one_reference_numbers_agree_and_nine_are_proved_to_differ() {
    let mut verdicts = Vec::new();
    for case in paper_cases() {
        for number in case["printed"].as_array().unwrap() {
            let claim = claim(text(&case["model"]), text(&case["case"]), text(&number["quantity"]));
            let (reference, bounds) =
                (number["computed"].as_f64().unwrap(), claim.enclosure.unwrap());
            assert_eq!(claim.printed, text(&number["printed"]));
            assert_relative(computed(claim), reference, 1e-10);
            // The reference is rounded to 16 digits.
            let rounding = 1e-15 * reference.abs();
            assert!(bounds.low - rounding <= reference && reference <= bounds.high + rounding);
            assert_eq!(claim.verdict == Verdict::Agrees, number["agrees"] == true, "{claim:?}");
            verdicts.push((claim.verdict, claim.proved));
        }
    }
    let count = |wanted| verdicts.iter().filter(|verdict| **verdict == wanted).count();
    assert_eq!([(Verdict::Agrees, false), (Verdict::Differs, true)].map(count), [41, 9]);
}

/// Both sides of each, from SymPy and mpmath.
#[test]
fn thresholds_and_coefficients_that_differ_have_the_values_of_a_second_method() {
    for (model, case, quantity, printed, value) in [
        ("kangalgil", "theorem 2.1", "P", 0.838912, 0.68736),
        ("kangalgil", "theorem 2.1", "Q", -0.596352, -0.492672),
        ("kangalgil", "equations 16 to 27", "phi2", -2.50802434975, -2.08940557961),
        ("kangalgil", "equations 16 to 27", "h20", 0.555679194295, -0.419846502356),
        ("kangalgil", "equations 16 to 27", "phi5", 3.15302532965, 0.472602455149),
        ("kangalgil", "equations 16 to 27", "crossing_speed", 0.508024349751, -2.08940557961),
        ("purnomo", "section B.1", "kappa2", 0.0531276929353, 0.175189709094),
        ("lestari", "theorem 2.4, part 2", "eta", -2.27749782328, 23.5703012114),
    ] {
        let claim = claim(model, case, quantity);
        assert_relative(claim.printed_value.re(), printed, 1e-10);
        assert_relative(computed(claim), value, 1e-10);
    }
}

#[test]
fn every_quantity_has_its_reference_value() {
    for case in paper_cases() {
        let systems = both_back_ends(built_in(text(&case["model"]), ""));
        let claims = systems.iter().flat_map(|system| table(system, &case));
        for claim in claims.filter(|claim| !BASIS.contains(&claim.quantity.as_str())) {
            let reference = &case["values"][&claim.quantity];
            let reference = match reference.as_f64() {
                Some(real) => real.into(),
                None => {
                    Complex64::new(reference[0].as_f64().unwrap(), reference[1].as_f64().unwrap())
                }
            };
            let error = (Complex64::from(claim.computed) - reference).norm();
            assert_near(error, 0.0, 1e-9 * reference.norm() + 1e-15);
        }
    }
}

#[test]
fn a_right_formula_agrees_when_it_is_put_in_the_file() {
    let mut corrected = 0;
    for (name, report) in REPORTS.iter() {
        let source = dmap_models::find(name).unwrap().claims.unwrap();
        let (head, cases) = source.split_once("[[case]]").unwrap();
        let mut file = head.to_owned();
        for (case, block) in report.cases.iter().zip(cases.split("[[case]]")) {
            let claims = report.claims.iter().filter(|claim| claim.case == case.name);
            let line = |c: &Claim| Some(format!("{:?} = {:?}\n", c.quantity, c.formula.as_ref()?));
            let lines: Vec<String> = claims.filter_map(line).collect();
            if !lines.is_empty() {
                let keys = block.split_once("[case.claims]").unwrap().0;
                file += &format!("[[case]]{keys}[case.claims]\n{}", lines.concat());
            }
            corrected += lines.len();
        }
        verify(file).unwrap().assert_passed();
    }
    let all = REPORTS.values().flat_map(|report| &report.claims);
    assert_eq!(corrected, all.filter(|claim| claim.known && claim.is_formula).count());
    let sigma16 = claim("lestari", "section 3.1", "sigma16");
    assert_eq!(sigma16.formula.as_deref(), Some("-eta*m*k*v^2/(u + k*v)^4"));
}

#[test]
fn both_back_ends_give_the_same_verdicts() {
    let model = dmap_models::find("kangalgil").unwrap();
    let claims = Claims::parse(model.claims.unwrap()).unwrap();
    for system in both_back_ends(model.system()) {
        system.verify(&claims).unwrap().assert_passed();
    }
}

/// Six digits, and no digits of a rounding error.
fn rounded(value: impl Into<Complex64>) -> String {
    let part = |x: f64| if x.abs() < 1e-13 { "0".to_owned() } else { format!("{x:.5e}") };
    match value.into() {
        Complex64 { re, im: 0.0 } => part(re),
        Complex64 { re, im } => format!("({}, {})", part(re), part(im)),
    }
}

#[test]
fn tables_and_verdicts() {
    for (name, report) in REPORTS.iter() {
        let mut lines = Vec::new();
        for case in paper_cases().iter().filter(|case| case["model"] == *name) {
            lines.push(format!("# table of {}", text(&case["case"])));
            lines.extend(
                compiled_table(case).iter().map(|(name, z)| format!("{name} = {}", rounded(*z))),
            );
        }
        for claims in report.claims.chunk_by(|a, b| a.case == b.case) {
            lines.push(format!("# verdicts of {}", claims[0].case));
            lines.extend(
                claims
                    .iter()
                    .map(|c| format!("{} = {} {}", c.quantity, rounded(c.computed), c.verdict)),
            );
        }
        insta::assert_snapshot!(*name, lines.join("\n"));
    }
}
