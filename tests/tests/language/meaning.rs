//! What correct models mean.

use std::f64::consts::{LN_2, PI};

use dmap::Vary;
use dmap_tests::{assert_near, parsed};

use crate::image;

#[test]
fn precedence_is_mathematical() {
    for (expression, x, value) in [
        ("exp(-x^2)", 0.5, (-0.25f64).exp()),
        ("-x*(3-1)", 2.0, -4.0),
        ("1/2*x + 16/x^2", 2.0, 5.0),
        ("x^3^2", 2.0, 512.0),
        ("x**-2**2", 2.0, 0.0625),
        ("-x²", 3.0, -9.0),
        ("x⁻¹", 4.0, 0.25),
        ("2*-x - -1", 3.0, -5.0),
        ("x - 2 - 3", 10.0, 5.0),
        ("x/2/4", 16.0, 2.0),
        ("[x + 1]*[x - 1]", 3.0, 8.0),
        (".5*x + 1E-3 + 2.", 2.0, 3.001),
        ("if(x + 1 < 2*x & x != 7, 1, 2)", 3.0, 1.0),
        ("if(x < 0 | not(x - 3), 1, 2)", 3.0, 1.0),
    ] {
        assert_near(image(&format!("x' = {expression}"), &[x])[0], value, 1e-15);
    }
}

#[test]
fn functions_have_their_usual_values() {
    for (expression, value) in [
        ("ln(x) + log(x)", 2.0 * LN_2),
        ("log10(50*x)", 2.0),
        ("Gamma(x + 3) + gamma(x/4)^2", 24.0 + PI),
        ("mod(-x, 3) + mod(7, x)", 2.0),
        ("floor(-x/3) + 10*ceil(x/3)", 9.0),
        ("sign(x - 2) + sign(-x) + heav(x - 2)", 0.0),
        ("min(x, 1) + max(x, 5) + abs(-x)", 8.0),
        ("asin(x/2) + acos(x/2) + 2*atan(x/2)", PI),
        ("cosh(x)^2 - sinh(x)^2 + tanh(0*x) + tan(π/4)*sin(pi/x)", 2.0),
    ] {
        assert_near(image(&format!("x' = {expression}"), &[2.0])[0], value, 1e-13);
    }
}

#[test]
fn atan2_is_the_angle_in_every_direction_and_at_every_scale() {
    let system = parsed("x' = atan2(y, x); y' = y");
    let parts = [0.0, 1e-200, 1e-9, 0.0142, 1.0, 3.0, 1e100].into_iter().flat_map(|x| [x, 0.0 - x]);
    for (x, y) in parts.clone().flat_map(|x| parts.clone().map(move |y| (x, y))) {
        let (angle, exact): (_, f64) = (system.step(&[x, y]).unwrap()[0], f64::atan2(y, x));
        assert!((angle - exact).abs() <= 1e-14 * exact.abs(), "({x}, {y}): {angle}");
    }
    // The axes are no seams.
    assert_near(system.jacobian(&[0.0, 2.0]).unwrap()[(0, 0)], -0.5, 1e-15);
    assert_near(system.jacobian(&[2.0, 0.0]).unwrap()[(0, 1)], 0.5, 1e-15);
}

#[test]
fn decimals_are_exact_inside_the_engine() {
    assert_eq!(image("x' = x + (0.1 + 0.2 - 0.3)*1e20", &[1.0]), [1.0]);
}

#[test]
fn a_declared_name_wins_over_a_built_in() {
    let model = "params beta = 0.5, gamma = 0.2, E = 0.01
        S' = S - beta*S*I + E; I' = I + beta*S*I - gamma*I";
    let next = image(model, &[0.9, 0.1]);
    assert_near(next[0], 0.865, 1e-15);
    assert_near(next[1], 0.125, 1e-15);
    for name in ["lambda", "type", "fn", "self", "pi", "e", "exp2", "box", "let", "next", "θ"] {
        let model = format!("params {name} = 2; H' = {name}*H*exp(-P); P' = H*(1 - exp(-P))");
        let next = image(&model, &[2.0 * LN_2, LN_2]);
        assert_near(next[0], 2.0 * LN_2, 1e-15);
        assert_near(next[1], LN_2, 1e-15);
    }
    assert_eq!(image("params k = 2, K = 3, θ = 5, theta = 7; x' = k*K*θ - theta", &[0.0]), [23.0]);
}

#[test]
fn free_names_become_parameters_in_reading_order() {
    let system = parsed("let f(z) = b*z; x' = r*f(x) + gamma + θ₀ + theta0");
    assert_eq!(system.parameter_names(), ["b", "r", "gamma", "θ0"]);
    let error = system.step(&[1.0]).unwrap_err().to_string();
    assert!(error.contains("no value for `b`, `r`"), "{error}");
}

#[test]
fn statements_come_in_any_order_and_run_over_lines() {
    let model = "init x = b
        x' = g(x, 2) +
             (c
              * 1)
             - 1
        let c = d + 1
        let g(x, a) = f(a)*x
        let f(x) = x*d
        let d =
            a
        params a = 3,
               b = 4,
        y' = x";
    assert_eq!(image(model, &[5.0, 0.0]), [33.0, 5.0]);
    assert_eq!(parsed(model).start().unwrap(), [4.0, 0.11]);
}

#[test]
fn a_vector_field_is_discretised_as_asked() {
    let field = "params h = 0.25, a = 0.5; dx/dt = -x(t)*y; dy/dt = 1";
    assert_eq!(image(&format!("{field}; discretize euler(h)"), &[2.0, 3.0]), [0.5, 3.25]);
    // h^α/Γ(1 + α) = 1/√π here.
    let next = image(&format!("discretise caputo(h, a); {field}"), &[2.0, 3.0]);
    assert_near(next[1], 3.0 + 1.0 / PI.sqrt(), 1e-15);
}

#[test]
fn a_rate_is_of_any_name_and_of_nothing_else() {
    assert_eq!(image("d_x/dt = _x; dθ/dt = 1; discretize euler(2)", &[1.0, 0.0]), [3.0, 2.0]);
    crate::assert_refused(dmap::System::parse("d2x/dt = 1; discretize euler(2)"), &["`d2x`"]);
}

#[test]
fn the_caputo_step_factor_is_a_let_like_any_other() {
    let model =
        "let twice = 2*eta; let half = 1/2; dx/dt = 0; y' = twice; discretize caputo(1/4, half)";
    assert_near(image(model, &[0.0, 0.0])[1], 2.0 / PI.sqrt(), 1e-15);
}

#[test]
fn a_silent_model_gets_defaults_and_says_which() {
    let system = parsed("params K = 200; x' = x/K; y' = x; init y = 3; box y = K..0");
    assert_eq!(system.start().unwrap(), [0.1, 3.0]);
    assert_eq!(system.bounds().unwrap(), [(-1e4, 1e4), (0.0, 200.0)]);
    let varied = parsed("x' = r*x*(1 - c*x)").with_range(&Vary::new("c", 0.002, 1.0)).unwrap();
    assert_eq!(varied.with_parameter("c", 1.0).unwrap().bounds().unwrap(), [(-1e4, 1e4)]);
    for crowding in ["x/5000", "0.0002*x"] {
        assert_eq!(parsed(&format!("x' = x*exp(1 - {crowding})")).bounds().unwrap(), [(-1e5, 1e5)]);
    }
    assert_eq!(
        (system.default_start_names(), system.default_bounds_names()),
        (vec!["x"], vec!["x"])
    );
}

#[test]
fn an_unused_parameter_is_a_warning() {
    let warnings = parsed("params a = 1, b = 2\nx' = a*x").warnings();
    assert!(matches!(&warnings[..], [only] if only.contains("`b` is never used")), "{warnings:?}");
}

#[test]
fn options_are_read_as_people_type_them() {
    let system = parsed("x' = a*x + θ₀").with_parameters_text(" a = −1/4 ,theta0=2², ").unwrap();
    assert_eq!(system.step(&[4.0]).unwrap(), [3.0]);
    assert_eq!(system.with_start_text("x = -.5").unwrap().start().unwrap(), [-0.5]);
    for text in ["a=-1..1/2", " a = 0.5 .. −1 ", "a=-1.. .5"] {
        assert_eq!(text.parse(), Ok(Vary::new("a", -1.0, 0.5)));
    }
}

#[test]
fn an_iterate_is_a_model_too() {
    let henon = dmap_tests::built_in("henon", "");
    let (start, twice) = ([0.3, 0.1], henon.iterate(2).unwrap());
    let middle = henon.step(&start).unwrap();
    assert_eq!(twice.step(&start), henon.step(&middle));
    let product = henon.jacobian(&middle).unwrap() * henon.jacobian(&start).unwrap();
    assert!((twice.jacobian(&start).unwrap() - product).amax() < 1e-14);
}
