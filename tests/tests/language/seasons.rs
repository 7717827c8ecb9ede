//! Periodic forcing, and forcing that never repeats.

use dmap::System;
use dmap::fixed_points::FixedPointOptions;
use dmap::normal_form::Kind;
use dmap_tests::{assert_near, parsed};

use crate::time::thresholds;
use crate::{assert_image, assert_refused, image};

#[test]
fn a_seasonal_model_is_the_composition_from_time_zero() {
    for source in [
        "let r = seasons(2, 3, 5); x' = r*x + 1",
        "x[n] = seasons(2, 3, 5)*x[n-1] + 1",
        "let r[n] = seasons(2, 3, 5); x[n] = r[n-1]*x[n-1] + 1",
        "let r = seasons(5, 2, 3); x[n+1] = r[n+1]*x[n] + 1",
        "x' = seasons(2*x, 3*x, 5*x) + 1",
        "period 3; x' = if(t < 2, t + 2, 5)*x + 1",
        "let T = 3; period T; let r(k) = if(k < 2, k + 2, 5); x[k+1] = r(k)*x[k] + 1",
        "period 3; x[n] = if(n == 0, 5, n + 1)*x[n-1] + 1",
    ] {
        let system = parsed(source);
        assert_eq!((system.forcing_period(), system.warnings()), (Some(3), vec![]), "{source}");
        assert_eq!(system.step(&[1.0]).unwrap(), [51.0], "{source}");
    }
    assert_eq!(image("x' = x + seasons(1, 2)*seasons(1, 10, 100)", &[0.0]), [333.0]);
    assert_eq!(image("x(t+1) = x(t) + seasons(1, 2)*x(t-1)", &[1.0, 1.0]), [4.0, 2.0]);
    assert_eq!(image("period 4; x' = x + (1 + t)*sin(pi*t/2)", &[0.0]), [-2.0]);
}

#[test]
fn the_forced_ricker_map_flips_where_its_two_step_map_does() {
    let model = "params r = 1.5, a = 0.3; period 2; x' = x*exp(r*(1 + a*cos(pi*t)) - x)";
    let system = parsed(&format!("{model}; init x = 1; box x = 0.1..10"));
    let r = thresholds(&system, "r = 1..2", Kind::Flip)[0];
    assert_near(r, 1.764456, 1e-6);
}

#[test]
fn the_time_without_a_period_is_a_last_state() {
    let system = parsed("x[n+1] = x[n-1] + n^2");
    assert_eq!((system.state_names(), system.is_forced()), (vec!["x", "x[-1]", "n"], true));
    assert_eq!(system.start().unwrap(), [0.1, 0.1, 0.0]);
    let refusal = system.fixed_points(&FixedPointOptions::new()).unwrap_err().to_string();
    assert!(refusal.contains("never repeats") && refusal.contains("`period 12`"), "{refusal}");
    assert_eq!(system.step(&[1.0, 2.0, 3.0]).unwrap(), [11.0, 1.0, 4.0]);
    assert_eq!(
        image("params a = 2; let b(t) = a*t; x' = b(t-1) + b(10)", &[0.0, 3.0]),
        [24.0, 4.0]
    );
    // The time of a vector field advances by the step.
    assert_image("dx/dt = t; discretize euler(0.1)", &[1.0, 20.0], &[1.2, 21.0]);
}

#[test]
fn a_period_that_the_equations_lack_is_a_warning() {
    for (source, warning) in [
        ("period 12; x' = x*cos(2*pi*t/10)", "do not repeat after 12"),
        ("x' = x*seasons(1, 2) + t", "do not repeat after 2"),
        ("period 12; x' = x/2", "nothing depends on the time"),
    ] {
        assert!(parsed(source).warnings()[0].contains(warning), "{source}");
    }
    assert_eq!(parsed("period 12; x' = x*cos(pi*t/12)^2 + 1").warnings(), [""; 0]);
}

#[test]
fn slips_and_limits() {
    let long =
        |n: usize| format!("seasons({})", (1..=n).map(|k| format!("{k},")).collect::<String>());
    assert_eq!(image("period 1000; x' = x + t", &[0.0]), [499_500.0]);
    for (source, cause) in [
        ("period 1001; x' = x + t", "limit of 1000 steps"),
        ("period 1e300; x' = x + t", "limit of 1000 steps"),
        (&format!("x' = {}*{}", long(37), long(41)), "limit of 1000 steps"),
        (&format!("period 1000; x' = x + t{}", "*sin(x)".repeat(2000)), "operations"),
        ("period 0; x' = x + t", "whole number"),
        ("period 2.5; x' = x + t", "whole number"),
        ("params T = 2; period T; x' = x + t", "cannot be a parameter"),
        ("period = 2; x' = x + t", "`period 12`"),
        ("period 2; period 3; x' = x + t", "a second period"),
        ("period 3; x' = seasons(1, 2)", "do not fit"),
        ("let r = seasons(1, 2); x' = r*x; init x = r", "has no value here"),
        ("params a = 1; x[n+1] = x[n] + t", "time index of this model is `n`"),
    ] {
        assert_refused(System::parse(source), &[cause]);
    }
}
