//! Subscripts, delays, next values on the right and implicit steps.

use std::f64::consts::PI;

use dmap::continuation::ContinuationOptions;
use dmap::normal_form::Kind;
use dmap::{System, Vary};
use dmap_tests::{assert_near, parsed};

use crate::{assert_image, assert_refused, image};

/// The values of `name` at which the fixed points have a bifurcation of this kind.
pub fn thresholds(system: &System, vary: &str, kind: Kind) -> Vec<f64> {
    let vary: Vary = vary.parse().unwrap();
    let diagram = system.bifurcations(&vary, &ContinuationOptions::new()).unwrap();
    let found = diagram.bifurcations.iter().filter(|point| point.kind == kind && point.period == 1);
    found.map(|point| point.parameters.get(vary.name()).unwrap()).collect()
}

#[test]
fn every_notation_gives_the_same_delay_model() {
    for source in [
        "x[n+1] = r*x[n]*(1 - x[n-1])",
        "x(t+1) = r*x*(1 - x(t - 1))",
        "x[n] = r*x[n-1]*(1 - x[n-2])",
        "x[n+2] = r*x[n+1]*(1 - x[n])",
        "x' = r*x*(1 - x(t-1))",
        "x_{n+1} = r*x_n*(1 - x_{n-1})",
        "x_{t+1} = r*x_{t}*[1 − x_{t−1}]",
        "x_n = r*x_{n-1}*(1 - x_{n-2})",
        "xₙ₊₁ = r·xₙ·(1 − xₙ₋₁)",
        "let k = 2; x[n+1] = r*x[n]*(1 - x[n-k+1])",
        "let room[n] = 1 - x[n]; x[n+1] = r*x[n]*room[n-1]",
        "let room = 1 - x; x_{n+1} = r*x_n*room_{n-1}",
        "let room_n = 1 - x_n; x_{n+1} = r*x_n*room_{n-1}",
        "let grown(z) = z*(1 - x[n-1]); x[n+1] = r*grown(x[n])",
        "x[n+1]/x[n] = r*(1 - x[n-1])",
    ] {
        let system = parsed(source).with_parameter("r", 2.0).unwrap();
        assert_eq!(system.state_names(), ["x", "x[-1]"], "{source}");
        assert_eq!((system.typed_names(), system.past_value(1)), (vec!["x"], Some((0, 1))));
        assert_eq!(system.step(&[3.0, 0.25]).unwrap(), [4.5, 3.0], "{source}");
        assert_eq!((system.parameter_names(), system.warnings()), (vec!["r"], vec![]));
    }
}

#[test]
fn a_subscript_is_an_index_only_on_what_changes_with_time() {
    let system = parsed(
        "params c_{el} = 2, mu_t = 3, x_0 = 5, a_{1,2} = 7
         x_{t+1} = c_el*x_t + mu_t*y_{1,t} + a_{1,2}
         y_{1,t+1} = y_{1,t-1}
         x_0 = x_0
         y_{1,0} = 6, y_{1,-1} = 4",
    );
    assert_eq!(system.state_names(), ["x", "y_1", "y_1[-1]"]);
    assert_eq!(system.step(&system.start().unwrap()).unwrap(), [35.0, 4.0, 6.0]);
}

#[test]
fn the_new_words_are_still_names() {
    assert_eq!(parsed("x' = x_n*x + t*n + xₙ").parameter_names(), ["x_n", "t", "n", "xn"]);
    let words = "params period = 1, memory = 2, n = 3; let seasons(t) = 2*t; let conserved = 4
                 assume[n+1] = assume[n]^n + period*memory*seasons(conserved)";
    assert_eq!(image(words, &[2.0]), [24.0]);
    assert_eq!(image("let f(t) = t^2; let g(t) = f(t) + 1; x(t+1) = g(x(t))", &[3.0]), [10.0]);
    assert_eq!(image("period' = 2*period; params t = 3; y' = t", &[1.0, 0.0]), [2.0, 3.0]);
}

#[test]
fn the_start_and_the_box_of_a_variable_serve_its_past() {
    let system =
        parsed("x[n+1] = x[n-3] + y[n-1]; y[n+1] = x; init x = 2; x[-2] = 7; box x = 0..9");
    assert_eq!(system.state_names(), ["x", "y", "x[-1]", "x[-2]", "x[-3]", "y[-1]"]);
    assert_eq!(system.start().unwrap(), [2.0, 0.11, 2.0, 7.0, 2.0, 0.11]);
    assert_eq!(system.default_start_names(), ["y"]);
    let moved = system.clone().with_start_text("x = 3, y[-1] = 4").unwrap();
    assert_eq!(moved.start().unwrap(), [3.0, 0.11, 3.0, 7.0, 3.0, 4.0]);
    let typed = system.clone().with_start(&[5.0, 6.0]).unwrap();
    assert_eq!(typed.start().unwrap(), [5.0, 6.0, 5.0, 7.0, 5.0, 6.0]);
    let bounds = system.with_bounds("y", 1.0, 2.0).unwrap().bounds().unwrap();
    assert_eq!(bounds[2..], [(0.0, 9.0), (0.0, 9.0), (0.0, 9.0), (1.0, 2.0)]);
}

/// Levin and May's threshold: the roots of λᵏ⁺¹ − λᵏ + r first reach the unit circle there.
#[test]
fn the_delayed_ricker_map_loses_stability_where_it_should() {
    for k in [1, 2, 3, 7, 30] {
        let source = format!("x[n+1] = x[n]*exp(r*(1 - x[n-{k}])); init x = 1; box x = 0.5..2");
        let exact = 2.0 * (f64::from(k) * PI / f64::from(2 * k + 1)).cos();
        let range = format!("r = {}..{}", 0.6 * exact, 1.3 * exact);
        let found = thresholds(&parsed(&source), &range, Kind::NeimarkSacker);
        assert_eq!(found.len(), 1, "k = {k}");
        assert_near(found[0], exact, 1e-10);
    }
}

#[test]
fn a_rational_delay_equation() {
    let system = parsed("params p = 2; x[n+1] = 1 + p*x[n]/x[n-1]^2; box x = 1..5");
    assert_near(thresholds(&system, "p = 1..3", Kind::NeimarkSacker)[0], 2.0, 1e-10);
}

#[test]
fn next_values_on_the_right_come_in_any_order() {
    for source in [
        "q' = q + p'; p' = p - q/2",
        "q[n+1] = q[n] + p[n+1]; p[n+1] = p[n] - q[n]/2",
        "q[n] = q[n-1] + p[n]; p[n] = p[n-1] - q[n-1]/2",
        "next q = q + next p; next p = p - q/2",
        "let v(t) = 2*p(t); q(t+1) = q(t) + v(t+1)/2; p(t+1) = p(t) - q(t)/2",
        "let v = p'; q' = q + v; p' = p - q/2",
    ] {
        assert_eq!(image(source, &[2.0, 4.0]), [5.0, 3.0], "{source}");
    }
    assert_eq!(
        image("z' = y'^2; y' = exp(x' - 1) + x'; x' = x/2", &[0.0, 0.0, 2.0]),
        [4.0, 2.0, 1.0]
    );
}

const NON_STANDARD: &str = "params L = 1, beta = 0.5, mu = 0.1, gamma = 0.2, phi = 0.5
    (S[n+1] - S[n])/phi = L - beta*S[n+1]*I[n] - mu*S[n+1]
    (I[n+1] - I[n])/phi = beta*S[n+1]*I[n] - (mu + gamma)*I[n+1]
    box S = 0..20, I = 0..20";

#[test]
fn an_implicit_step_is_solved() {
    let s = (2.0 + 0.5) / (1.0 + 0.5 * (0.5 * 3.0 + 0.1));
    assert_image(NON_STANDARD, &[2.0, 3.0], &[s, 3.0 * (1.0 + 0.25 * s) / 1.15]);
    assert_image("1/x' = 1/2 + 1/x", &[2.0], &[1.0]);
    assert_image("x' = x + 3*x - x'*x", &[3.0], &[3.0]);
    assert_image("x' + y' = x; x' - y' = y", &[5.0, 1.0], &[3.0, 2.0]);
    assert_image("x' + y' = x; 2*x' = y", &[5.0, 2.0], &[1.0, 4.0]);
    assert_image("(x_n - x_{n-1})/2 = -x_n", &[3.0], &[1.0]);
    // The trapezoidal rule turns a rotation into a rotation.
    assert_image("x' - x = y + y'; y' - y = -(x + x')", &[1.0, 0.0], &[0.0, -1.0]);
}

#[test]
fn a_non_standard_scheme_keeps_the_threshold_at_any_step() {
    for phi in [0.01, 0.5, 20.0] {
        let system = parsed(NON_STANDARD).with_parameter("phi", phi).unwrap();
        let found = thresholds(&system, "beta = 0.01..0.1", Kind::Transcritical);
        assert_near(found[0], 0.1 * (0.1 + 0.2), 1e-10);
    }
}

#[test]
fn the_exponential_scheme_cancels_the_variable() {
    let model = "let eaten = x*y/(1 + x); dx/dt = x*(1 - x) - eaten; dy/dt = eaten - y^1.5
                 discretize exponential(1/2)";
    assert_image(model, &[1.0, 4.0], &[(-1f64).exp(), 4.0 * (-0.75f64).exp()]);
    assert_eq!((image(model, &[0.0, 0.0]), parsed(model).warnings()), (vec![0.0; 2], vec![]));
    let fed = "dx/dt = 4 - x; discretize exponential(1)";
    assert_image(fed, &[2.0], &[2.0 * 1f64.exp()]);
    assert!(parsed(fed).warnings()[0].contains("not a factor"));
}

#[test]
fn slips_with_steps() {
    for (source, cause, suggestion) in [
        ("x' = y'; y' = x'", "cycle", "present values"),
        ("x' = x + y'; y' = y + x'", "cycle", "present values"),
        ("x' = x*exp(1 - x')", "not linear", "solve it"),
        ("x' = x'*y' + 1; y' = x' + y", "not linear", "cycle"),
        ("x' = r'*x", "no next value", "derivative"),
        ("x[n+1] = x[n+2]", "further ahead", "left"),
        ("x[n+1] = x[n]; N[n] = 2*x[n]", "one step ahead", "`let`"),
        ("x' = x; 2*x' = x", "more equations", "another"),
        ("dx(t)/dt = -x", "no next value", "dx/dt"),
        ("x'(t) = -x", "derivative", "dx/dt"),
        ("params k = 2; x[n+1] = x[n-k]", "fixed whole number", "let k = 3"),
        ("x[n+1] = x[n-0.5]", "fixed whole number", "write the number"),
        ("x[n+1] = x[2*n]", "not a function", "plus or minus"),
        ("x' = x[n-1]", "not a function", "x[n+1]"),
        ("params r = 2; x[n+1] = r[n]*x[n]", "not a function", "seasons"),
        ("x[n+1] = x[n-1]; x[-2] = 1", "not a state", "that far back"),
        ("let f(z) = z[n-1]; x[n+1] = f(x)", "no other steps", "argument"),
        ("let N[n] = 2*x[n]; x[n+1] = N[n-1]/N[0]", "carries the time index", "N(t-1)"),
        ("dx/dt = -x(t-1); discretize euler(0.1)", "only the present", "x[n-2]"),
        ("x[n+1] = x[n-1]; memory caputo(1/2)", "not defined with delays", "present"),
        ("x' = x; y' = x; z' = y; memory caputo(1/2, 1/3)", "2 orders", "one for each"),
        ("params m = 1; x' = m*x; assume m", "expected `<`", "inequality"),
    ] {
        assert_refused(System::parse(source), &[cause, suggestion, "help:"]);
    }
}

#[test]
fn delays_are_limited() {
    assert_eq!(parsed("x[n+1] = x[n-99]").dimension(), 100);
    for source in [
        "x[n+1] = x[n-100]",
        "x[n+1] = x[n-1e300]",
        "x[n+1e300] = x[n]",
        "x[n-1e300] = x[n]",
        "x[n+1] = y[n-60]; y[n+1] = x[n-60]",
        "let a = x[n-90]; let b = a[n-90]; x[n+1] = b",
    ] {
        assert_refused(System::parse(source), &["limit of 100 state variables"]);
    }
}
