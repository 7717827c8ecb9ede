use dmap::manifolds::{BranchEnd, Kind, ManifoldOptions};
use dmap::tangencies::TangencyOptions;
use dmap::{ErrorKind, Vary};
use dmap_tests::{built_in, parsed};

use super::{HENON, all_branches};

#[test]
fn bad_options_are_refused_with_their_cause() {
    let new = ManifoldOptions::new;
    for (options, cause) in [
        (new().period(0), "period"),
        (new().length(f64::NAN), "length"),
        (new().tolerance(0.0), "tolerance"),
        (new().preimages(1000), "generations"),
        (new().section("x"), "equation"),
        (new().section("a = 1"), "depend on the state"),
        (new().section("x = z"), "`z`"),
        (new().near(&[0.0]), "a state is"),
    ] {
        let error = parsed(HENON).manifolds(&options).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
    }
    assert!(built_in("logistic", "").manifolds(&new()).is_err());
    let (a, options) = (Vary::new("a", 1.0, 2.0), TangencyOptions::new());
    assert!(parsed(HENON).tangencies(&a, &options.clone().second(&a)).is_err());
    let error =
        built_in("euler-lorenz", "").tangencies(&Vary::new("r", 1.0, 2.0), &options).unwrap_err();
    assert!(error.to_string().contains("two variables"), "{error}");
}

#[test]
fn what_is_left_out_is_named() {
    for (model, warning) in [
        ("x' = x/2; y' = y/2", "no saddle"),
        ("x' = 2*x; y' = y/2; z' = z/3", "dimension is above one"),
        ("x' = 2*x; y' = y/2 + x^2*sqrt(1 - x); box x = -2..2, y = -2..2", "not defined"),
        ("x' = 2*x; y' = y/2 + floor(x + 0.5); box x = -2..2, y = -2..2", "jumps"),
    ] {
        let warnings = parsed(model).manifolds(&ManifoldOptions::new()).unwrap().warnings;
        assert!(warnings.iter().any(|text| text.contains(warning)), "{model}: {warnings:?}");
    }
}

#[test]
fn a_branch_ends_at_its_sink() {
    let system = parsed("x' = 1.5*x/(1 + 0.5*x); y' = y/2; box x = -0.5..2, y = -1..1");
    let found = system.manifolds(&ManifoldOptions::new().only(Kind::Unstable)).unwrap();
    let branch = all_branches(&found).next().unwrap();
    assert!(branch.end == BranchEnd::Converges && (branch.length - 1.0).abs() < 1e-8);
}

#[test]
fn the_limits_on_work_name_what_they_leave_out() {
    let endless = ManifoldOptions::new().only(Kind::Unstable).near(&[0.6, 0.2]).length(1e9);
    let found = parsed(HENON).manifolds(&endless).unwrap();
    assert!(all_branches(&found).all(|branch| branch.length < 1e9));
    assert!(found.warnings.iter().any(|text| text.contains("limit")), "{:?}", found.warnings);
    let little = dmap::circles::CircleOptions::new().budget(1e-6);
    let warnings = built_in("delayed-logistic", "r = 2.1").circles(&little).unwrap().warnings;
    assert!(warnings.iter().any(|text| text.contains("circles may be missing")), "{warnings:?}");
}
