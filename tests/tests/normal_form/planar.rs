//! The papers' route, compiled and at run time, against the reference values and the general route.

use std::collections::BTreeMap;

use dmap::nalgebra::{Matrix2, Vector2};
use dmap::num_complex::Complex64;
use dmap::planar::{Planar, PlanarOptions};
use dmap::{Map, System, dmap};
use dmap_models::{Ahmed, DelayedLogistic, Henon, Kangalgil, Lestari, Purnomo, Shi};
use dmap_tests::*;
use serde_json::Value;

use crate::form_at;
use crate::reference::complex;

/// The struct of a paper's model, with the parameter values of `system`.
fn compiled(model: &str, system: &System) -> Box<dyn Planar> {
    macro_rules! filled {
        ($model:ident: $($field:ident)*) => {
            Box::new($model { $($field: system.parameter(stringify!($field)).unwrap()),* })
        };
    }
    match model {
        "lestari" => filled!(Lestari: r theta0 p q m k b theta1 c d alpha h),
        "purnomo" => filled!(Purnomo: r1 k e beta c1 K1 r2 c2 K2 h),
        "kangalgil" => filled!(Kangalgil: delta m s alpha beta),
        "shi" => filled!(Shi: r k K b a s alpha h),
        _ => filled!(Ahmed: alpha K beta m a gamma c h),
    }
}

/// The options of a case, with its basis evaluated from its own reference values.
fn paper_options(case: &Value) -> PlanarOptions {
    let options = PlanarOptions::new(case["with_respect_to"].as_str().unwrap());
    let entry = |i: usize, j: usize| {
        let formula = parsed(&format!("t' = {}", case["basis"][i][j].as_str().unwrap()));
        let known = formula.parameter_names().into_iter();
        let values = known.map(|name| (name.to_owned(), case["values"][name].clone())).collect();
        with_values(formula, &Value::Object(values)).step(&[0.0]).unwrap()[0]
    };
    match case["basis"] {
        Value::Null => options,
        _ => options.basis([0, 1].map(|i| [0, 1].map(|j| entry(i, j)))),
    }
}

fn steps(map: &dyn Planar, kind: &str, at: [f64; 2], how: &PlanarOptions) -> BTreeMap<String, f64> {
    match kind {
        "flip" => map.flip(at, how).unwrap().steps,
        _ => map.neimark_sacker(at, how).unwrap().steps,
    }
}

#[test]
fn every_value_of_the_papers() {
    for case in paper_cases() {
        let system = paper_system(&case);
        let state = system.start().unwrap().try_into().unwrap();
        let structure = compiled(case["model"].as_str().unwrap(), &system);
        let [system, loaded] = both_back_ends(system);
        for map in [&*structure, &system, &loaded] {
            let steps = steps(map, case["kind"].as_str().unwrap(), state, &paper_options(&case));
            for (name, expected) in case["values"].as_object().unwrap() {
                let part = |suffix: &str| steps.get(&format!("{name}{suffix}")).copied();
                let found = match (part(""), part("_re").zip(part("_im"))) {
                    (Some(real), _) => real.into(),
                    (_, Some((re, im))) => Complex64::new(re, im),
                    _ if name == "eta" || system.parameter(name).is_some() => continue,
                    _ => {
                        assert!(system.state_names().contains(&name.as_str()), "{name}");
                        continue;
                    }
                };
                let expected = complex(expected);
                let error = (found - expected).norm();
                assert!(error <= 1e-11 * expected.norm() + 1e-15, "{name} {found}: {case}");
            }
        }
    }
}

#[test]
fn both_routes_agree_for_every_parameter_of_every_paper() {
    for case in paper_cases() {
        let (system, kind) = (paper_system(&case), case["kind"].as_str().unwrap());
        let state: [f64; 2] = system.start().unwrap().try_into().unwrap();
        let structure = compiled(case["model"].as_str().unwrap(), &system);
        let [system, loaded] = both_back_ends(system);
        for wrt in system.parameter_names() {
            let general = form_at(system.clone(), &state, Some(wrt));
            let [fast, kept, slow] = [&*structure, &system, &loaded]
                .map(|map| steps(map, kind, state, &PlanarOptions::new(wrt)));
            assert_eq!(kept, fast);
            assert_relative(fast["coefficient"], general.coefficients[0].re(), 1e-10);
            let speed = general.crossing_speed.unwrap();
            assert_near(fast["crossing_speed"], speed, 1e-10 * speed.abs() + 1e-12);
            for (name, value) in slow {
                assert_near(fast[&name], value, 1e-9 * value.abs() + 1e-10);
            }
        }
    }
}

#[test]
fn both_routes_agree_on_the_planar_points_of_matcontm() {
    let mut checked = 0;
    for model in
        matcontm_models().values().filter(|m| m["equations"].as_object().unwrap().len() == 2)
    {
        for point in model["points"].as_array().unwrap().iter().filter(|point| point["period"] == 1)
        {
            if let Some(kind @ ("flip" | "neimark-sacker")) = point["kind"].as_str() {
                let system = with_values(matcontm_system(model), &point["parameters"]);
                let state = serde_json::from_value(point["state"].clone()).unwrap();
                let options = PlanarOptions::new(point["free"][0].as_str().unwrap());
                let found = steps(&system, kind, state, &options)["coefficient"];
                assert_relative(found, point["coefficients"][0].as_f64().unwrap(), 1e-8);
                checked += 1;
            }
        }
    }
    assert!(checked > 10);
}

/// A map with the linear part `a` at the origin for p = 0, and every other term of degree up to 3
/// in x, y and p at random.
fn random_map(random: &mut fastrand::Rng, a: [[f64; 2]; 2]) -> System {
    let equations = [("x", a[0]), ("y", a[1])].map(|(name, [by_x, by_y])| {
        let mut equation = format!("{name}' = ({by_x})*x + ({by_y})*y");
        for [i, j, k] in (0..64).map(|code| [code % 4, code / 4 % 4, code / 16]) {
            if i + j + k <= 3 && (k > 0 || i + j > 1) {
                equation += &format!(" + ({:.3})*x^{i}*y^{j}*p^{k}", 2.0 * random.f64() - 1.0);
            }
        }
        equation
    });
    parsed(&format!("params p = 0; {}", equations.join("; ")))
}

/// A matrix with this trace and determinant. At a flip, seeds 0 to 2 of every 8 make it triangular.
fn random_linear_part(random: &mut fastrand::Rng, seed: u64, kind: &str) -> [[f64; 2]; 2] {
    let (other, b, a) = (1.2 * random.f64() - 0.6, 0.5 + random.f64(), random.f64() - 0.5);
    let (trace, determinant) = match (kind, seed % 8) {
        ("flip", 0) => return [[-1.0, 0.0], [b, other]],
        ("flip", 1) => return [[other, 0.0], [b, -1.0]],
        ("flip", 2) => return [[-1.0, b], [0.0, other]],
        ("flip", _) => (other - 1.0, -other),
        _ => (3.0 * other, 1.0),
    };
    [[a, b], [(a * (trace - a) - determinant) / b, trace - a]]
}

#[test]
fn both_routes_agree_on_random_maps() {
    for (seed, kind) in (0..24).flat_map(|seed| [(seed, "flip"), (seed, "neimark-sacker")]) {
        let mut random = fastrand::Rng::with_seed(seed);
        let a = random_linear_part(&mut random, seed, kind);
        let system = random_map(&mut random, a);
        let steps = steps(&system, kind, [0.0; 2], &PlanarOptions::new("p"));
        let general = form_at(system, &[0.0; 2], Some("p"));
        assert_relative(steps["coefficient"], general.coefficients[0].re(), 1e-9);
        assert_relative(steps["crossing_speed"], general.crossing_speed.unwrap(), 1e-9);
    }
}

/// How far a point of the centre manifold lands from where φ₁ to φ₅ send it, and from the manifold.
fn residuals(system: &System, u: f64, epsilon: f64) -> [f64; 2] {
    let flip = system.flip([0.0; 2], &PlanarOptions::new("p")).unwrap();
    let ([h20, h11], [phi1, phi2, phi3, phi4, phi5]) = (flip.centre_manifold, flip.phi);
    let h = |u: f64| h20 * u * u + h11 * u * epsilon;
    let moved = system.clone().with_parameter("p", epsilon).unwrap();
    let image = |x: Vector2<f64>| Vector2::from_vec(moved.step(x.as_slice()).unwrap());
    let fixed = (0..8).fold(Vector2::zeros(), |x, _| {
        let jacobian = Matrix2::from_column_slice(moved.jacobian(x.as_slice()).unwrap().as_slice());
        x + (Matrix2::identity() - jacobian).try_inverse().unwrap() * (image(x) - x)
    });
    let t = Matrix2::from_row_slice(flip.basis.as_flattened());
    let next = t.try_inverse().unwrap() * (image(fixed + t * Vector2::new(u, h(u))) - fixed);
    let rate =
        -1.0 + phi1 * u + phi2 * epsilon + (phi3 * u + phi4 * epsilon) * epsilon + phi5 * u * u;
    [next[0] - rate * u, next[1] - h(next[0])]
}

#[test]
fn the_centre_manifold_is_invariant_to_second_order_and_its_map_right_to_third() {
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let a = random_linear_part(&mut random, seed, "flip");
        let system = random_map(&mut random, a);
        let [far, near] = [4e-4, 2e-4].map(|size| residuals(&system, size, 0.7 * size));
        assert_near((far[0] / near[0]).log2(), 4.0, 0.1);
        assert_near((far[1] / near[1]).log2(), 3.0, 0.1);
    }
}

#[test]
fn both_routes_agree_on_the_classics() {
    // Hénon's fixed point flips at a = 3(1 − b)²/4, where x = 2/(3(1 − b)).
    let (henon, x) = (Henon { a: 0.3675, b: 0.3 }, 2.0 / 2.1);
    let flip = henon.flip([x, 0.3 * x], &PlanarOptions::new("a")).unwrap();
    let general = form_at(henon.system(), &[x, 0.3 * x], Some("a"));
    assert_relative(flip.coefficient, general.coefficients[0].re(), 1e-12);
    assert_relative(flip.crossing_speed, general.crossing_speed.unwrap(), 1e-12);
    let point = DelayedLogistic { r: 2.0 }.neimark_sacker([0.5; 2], &PlanarOptions::new("r"));
    assert_relative(point.unwrap().coefficient, -1.0, 1e-13);
}

dmap! {
    struct Lets;
    "params a = 3; let c = 2; let w = c*a; let same = w; x' = same*x^2/a + c*y; y' = (w - a)*x*y"
}

#[test]
fn a_let_varies_on_its_own_and_carries_what_is_built_on_it() {
    // The rates of σ₁₂ = c, σ₁₃ = same/a and σ₂₄ = w − a.
    for (wrt, expected) in [
        ("a", [0.0, 0.0, 1.0]),
        ("c", [1.0, 1.0, 3.0]),
        ("w", [0.0, 1.0 / 3.0, 1.0]),
        ("same", [0.0, 1.0 / 3.0, 0.0]),
    ] {
        let [system, loaded] = both_back_ends(Lets::default().system());
        for map in [&Lets::default() as &dyn Planar, &system, &loaded] {
            let [first, second] = map.zeta([0.0; 2], wrt).unwrap();
            for (found, expected) in [first[1], first[2], second[3]].into_iter().zip(expected) {
                assert_near(found, expected, 1e-15);
            }
        }
    }
}

#[test]
fn a_basis_may_turn_either_way_but_must_be_one() {
    let (model, options) = (DelayedLogistic { r: 2.0 }, PlanarOptions::new("r"));
    let at = |basis| model.neimark_sacker([0.5; 2], &options.clone().basis(basis));
    let standard = model.neimark_sacker([0.5; 2], &options).unwrap();
    let mirrored = at(standard.basis.map(|[a, b]| [3.0 * a, -3.0 * b])).unwrap();
    assert_relative(mirrored.omega, 9.0 * standard.omega, 1e-13);
    assert_relative(mirrored.lambda.im, -standard.lambda.im, 1e-13);
    let refusal = |basis| at(basis).unwrap_err().to_string();
    assert!(refusal([[1.0, 0.0], [0.0, 1.0]]).contains("parts of an eigenvector"));
    assert!(refusal([[0.0; 2]; 2]).contains("singular"));
    assert!(refusal([[f64::NAN; 2]; 2]).contains("singular"));

    let diagonal = parsed("params p = -1; x' = p*x + x^3; y' = y/2");
    let swapped = PlanarOptions::new("p").basis([[0.0, 1.0], [1.0, 0.0]]);
    assert!(diagonal.flip([0.0; 2], &swapped).unwrap_err().to_string().contains("in that order"));
    assert_eq!(diagonal.flip([0.0; 2], &PlanarOptions::new("p")).unwrap().coefficient, 1.0);
}

#[test]
fn a_point_that_is_not_the_bifurcation_is_refused() {
    let options = PlanarOptions::new("r");
    let refusal =
        |r, x| DelayedLogistic { r }.neimark_sacker([x; 2], &options).unwrap_err().to_string();
    assert!(refusal(2.0, 0.4).contains("not fixed"));
    assert!(refusal(4.0, 0.75).contains("not on the unit circle"));
    assert!(refusal(2.0, 0.0).contains("real"));
    let model = DelayedLogistic { r: 2.0 };
    assert!(
        model.flip([0.5; 2], &options).unwrap_err().to_string().contains("no multiplier is -1")
    );
    assert!(model.zeta([0.5; 2], "q").unwrap_err().to_string().contains("not a parameter"));
    assert!(parsed("x' = x").sigma([0.0; 2]).unwrap_err().to_string().contains("two state"));
    let space = Space::default().system();
    assert!(space.sigma([0.0; 2]).unwrap_err().to_string().contains("two state"));
    assert!(Lestari::default().sigma([0.0; 2]).unwrap_err().to_string().contains("not defined"));
    let quarter = parsed("params r = 1; x' = y; y' = -r*x - y^2");
    assert!(quarter.neimark_sacker([0.0; 2], &options).unwrap().warnings[0].contains("1:4"));
}

dmap!(struct Space;, "params a = 2; x' = a*x^2*y*z^2; y' = exp(x + 2*z); z' = y");
dmap!(struct Tent;, "x' = 1 - abs(x)^3; y' = x*y");
dmap!(struct Power;, "params p = 2, q = 3; x' = q*x^p; y' = x*y");

#[test]
fn taylor_coefficients_by_multi_index() {
    let at = |exponents| Space::default().taylor([0.0, 3.0, 0.0], exponents);
    assert_eq!(at([0, 0, 0]), Ok([0.0, 1.0, 3.0]));
    assert_eq!(at([0, 1, 0]), Ok([0.0, 0.0, 1.0]));
    assert_eq!(at([1, 0, 2]), Ok([0.0, 2.0, 0.0]));
    assert_eq!(at([2, 0, 2]), Ok([6.0, 1.0, 0.0]));
    assert!(at([usize::MAX, 1, 0]).unwrap_err().to_string().contains("at most"));
    assert_eq!(Tent {}.taylor([-1.0, 0.0], [3, 0]), Ok([1.0, 0.0]));
    assert!(Tent {}.taylor([0.0, 0.0], [3, 0]).unwrap_err().to_string().contains("corner"));
    assert_eq!(Power::default().taylor([0.0, 0.0], [3, 0]), Ok([0.0, 0.0]));
    // The derivative by the exponent is not defined here, but it is not the one asked for.
    assert_eq!(Power::default().zeta([-1.0, 0.0], "q").unwrap()[0], [-2.0, 0.0, 1.0, 0.0, 0.0]);
}
