//! What is certified is true.

use dmap::fixed_points::Stability;
use dmap_tests::{built_in, parsed};

use crate::{assert_states, both_ways, cycles_of, points_of};

#[test]
fn two_roots_a_ten_millionth_apart_are_told_apart() {
    for (model, roots) in [
        ("x' = x^2 + 1/4 - 2.5e-15", [0.499_999_95, 0.500_000_05]),
        ("x' = x + x*(x - 1e-7)", [0.0, 1e-7]),
        // ±d − d²/6 ± d³/36 with d = 5e-8.
        ("x' = exp(x) - 1 - 1.25e-15", [-5.000_000_041_666_667e-8, 4.999_999_958_333_334e-8]),
        ("x' = x^2 - 1999.0000001*x + 1000000.0001; box x = 0..1e4", [1000.0, 1_000.000_000_1]),
        ("x' = y + (x - 1)*(y - 1.0000001); y' = x", [1.0, 1.000_000_1]),
    ] {
        let found = points_of(model);
        assert_states(&found, &[&roots[..1], &roots[1..]], 1e-15);
        assert!(found.complete, "{model}");
        let [low, high] = [0, 1].map(|i| found.points[i].enclosure.as_ref().unwrap()[0]);
        assert!(low.contains(roots[0]) && high.contains(roots[1]) && low.high < high.low);
    }
}

#[test]
fn a_near_miss_is_proved_empty() {
    for model in ["x' = x^2 + 1/4 + 2.5e-15", "x' = x^2 + 1/4 + 1e-20", "x' = exp(x) - 1 + 1e-14"] {
        let found = points_of(model);
        assert!(found.complete && found.points.is_empty(), "{model}: {found:#?}");
    }
}

/// All three values of c are one `f64`.
#[test]
fn parameters_are_taken_as_typed() {
    let outcome = |c: &str| {
        let system = parsed("x' = x^2 + c").with_parameters_text(&format!("c = {c}")).unwrap();
        let found = cycles_of(&system, 1);
        (found.points.len(), found.complete)
    };
    assert_eq!(outcome("0.249999999999999999"), (2, true));
    assert_eq!(outcome("0.25"), (1, false));
    assert_eq!(outcome("0.250000000000000001"), (0, true));
}

#[test]
fn extinction_states_on_the_edge_are_certified_exactly() {
    for (name, count) in [("purnomo", 3), ("kangalgil", 2), ("ahmed", 3), ("ricker", 2)] {
        let found = cycles_of(&built_in(name, ""), 1);
        assert!(found.complete && found.warnings.is_empty());
        assert_eq!(found.points.len(), count);
        for point in &found.points {
            assert!(point.certified && point.stability_certified);
            for (&x, side) in point.state.iter().zip(point.enclosure.as_ref().unwrap()) {
                assert!(side.contains(x) && side.high - side.low <= 1e-13 * x);
            }
        }
    }
    let undefined_beyond =
        points_of("x' = x*exp(1 - x^0.5 - y); y' = y*(0.5 + x^1.5); box x = 0..5, y = 0..5");
    assert!(undefined_beyond.complete && undefined_beyond.points.len() == 3);
}

#[test]
fn stability_is_certified_only_where_the_enclosure_decides_it() {
    for (r, stability, proved) in [
        ("2.99999999999", Stability::Sink, true),
        ("3", Stability::NonHyperbolic, false),
        ("3.00000000001", Stability::Source, true),
    ] {
        let point = &cycles_of(&built_in("logistic", &format!("r = {r}")), 1).points[1];
        assert!(point.certified);
        assert_eq!((point.stability, point.stability_certified), (Some(stability), proved));
    }
}

#[test]
fn a_part_that_does_not_change_the_value_still_limits_the_domain() {
    for model in [
        "x' = if(ln(x) < 0, x/2 - 1, x/2 - 1)",
        "x' = x/2 - sqrt(x)^0",
        "params a = 0; x' = x/2 - 1 + 0/a",
        "params a = -1; x' = x/2 - 1 + ln(a)*0",
        "params a = 0; x' = x/2 - 1 + mod(0, a)",
        "x' = x/2 - 1 + (ln(x) > 0 && 0)",
        "let f(u) = 0*ln(u); x' = x/2 - 1 + f(x)",
        "let f(c, u) = c*sqrt(u); x' = x/2 - 1 + f(0, x)",
    ] {
        let system = parsed(model).with_bounds("x", -5.0, 5.0).unwrap();
        for system in [system.iterate(2).unwrap(), system] {
            assert!(system.step(&[-2.0]).unwrap()[0].is_nan(), "{model}");
            let options = dmap::fixed_points::FixedPointOptions::new().budget(0.01);
            assert_states(&system.fixed_points(&options).unwrap(), &[], 0.0);
        }
    }
    let found = points_of("x' = if(ln(x) < 0, x/2 + 1/2, x/2 + 1/2); box x = -5..5");
    assert!(found.complete && found.points[0].stability_certified);
}

/// By 256-bit arithmetic, m is 1 − 3.53 × 10⁻¹⁴.
#[test]
fn a_huge_exponent_is_enclosed() {
    let found = points_of(
        "params a = 1.0000001652833019338828535182983614504337310791015625
         params n = 3841421737.72790050506591796875
         x' = a^n/5.5395645014940496e275*x; box x = -1..1",
    );
    let point = &found.points[0];
    assert_eq!((point.stability, point.stability_certified), (Some(Stability::Sink), true));
}

/// In coordinates s = x + y and t = x − 2y the fixed points are a grid of chosen roots.
#[test]
fn planted_roots_are_all_found_and_enclosed() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..25 {
        let mut roots = || {
            let mut roots: Vec<i32> = (0..3).map(|_| 3 * random.i32(-999..999)).collect();
            roots.sort_unstable();
            roots.dedup();
            roots
        };
        let (s, t) = (roots(), roots());
        let product = |name: &str, roots: &[i32]| -> String {
            roots.iter().map(|root| format!("*({name} - ({root})/1000)")).collect()
        };
        let model = format!(
            "let f = exp(sin(x*y)){}; let g = 1/(1 + y^2){}; x' = x + f + g; y' = y + f - 2*g
             box x = -100..100, y = -100..100",
            product("x + y", &s),
            product("x - 2*y", &t),
        );
        let [found, unproved] = both_ways(&parsed(&model), 1);
        assert_eq!([found.points.len(), unproved.points.len()], [s.len() * t.len(); 2], "{model}");
        for (s, t) in s.iter().flat_map(|s| t.iter().map(move |t| (s, t))) {
            let exact = [(2 * s + t) / 3, (s - t) / 3].map(|x| f64::from(x) / 1000.0);
            let mut boxes = found.points.iter().map(|point| point.enclosure.as_ref().unwrap());
            assert!(boxes.any(|sides| sides[0].contains(exact[0]) && sides[1].contains(exact[1])));
        }
    }
}
