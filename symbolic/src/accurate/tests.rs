//! Rewritten terms against their series near a face, and against the typed form elsewhere.

use crate::language::parse;
use crate::{Definition, Tape};

const VALUES: &str = "params a = 0.7, k = 2.5, p = 0.3, m = 0, c = 1";
const Y: f64 = 3.0;

/// Each term, with the coefficient and the power of x that lead its series at y = `Y`.
fn terms() -> Vec<(&'static str, f64, i32)> {
    let (a, k, p) = (0.7f64, 2.5f64, 0.3f64);
    vec![
        ("1 - exp(-x)", 1.0, 1),
        ("exp(x) - 1", 1.0, 1),
        ("-1 + exp(a*x/y)", a / Y, 1),
        ("y - y*exp(-a*x)", a * Y, 1),
        ("y + x - y*exp(-a*x) - p*x", 1.0 + a * Y - p, 1),
        ("y - p*y - (1 - p)*y*exp(-x)", (1.0 - p) * Y, 1),
        ("1 - (p + (1 - p)*exp(-x))", 1.0 - p, 1),
        ("1 - 1/exp(x)", 1.0, 1),
        ("1 - (1 + x/k)^(-k)", 1.0, 1),
        ("y - y/(1 + a*x/k)^k", a * Y, 1),
        ("1 - (k/(k + x))^k", 1.0, 1),
        ("1 - (1 - p)^x", -(1.0 - p).ln(), 1),
        ("1 - (1 - a/(x + y))^x", -(1.0 - a / Y).ln(), 1),
        ("1 - (1 - p*x)^7", 7.0 * p, 1),
        ("1 - (1 + x)^-2", 2.0, 1),
        ("2^x - 1", 2f64.ln(), 1),
        ("ln(1 + x)", 1.0, 1),
        ("ln(k + x) - ln(k)", 1.0 / k, 1),
        ("log10((y + x)/y)", 1.0 / (Y * 10f64.ln()), 1),
        ("ln(1 + y*(exp(a*x) - 1))/a", Y, 1),
        ("1 - 1/(1 + x)", 1.0, 1),
        ("1 - y/(x + y)", 1.0 / Y, 1),
        ("sqrt(1 + x) - 1", 0.5, 1),
        ("sqrt(k^2 + x) - k", 0.5 / k, 1),
        ("1 - cos(x)", 0.5, 2),
        ("cosh(a*x) - 1", 0.5 * a * a, 2),
        ("sin(a + x) - sin(a)", a.cos(), 1),
        ("sin(pi + x)", -1.0, 1),
        ("tanh(a + x) - tanh(a)", a.cosh().powi(-2), 1),
        ("atan(y + x) - atan(y)", 0.1, 1),
        ("1/(1 + exp(-x)) - 1/2", 0.25, 1),
        ("exp(-a) - exp(-a - x)", (-a).exp(), 1),
        ("exp(-y) - exp(-y - a*x)", a * (-Y).exp(), 1),
        ("exp(-a - p) - exp(-a)*exp(-p - x)", (-a - p).exp(), 1),
        ("exp(-x) - exp(-k*x)", k - 1.0, 1),
        ("1 - exp(-x)*(1 - p*x)", 1.0 + p, 1),
        ("1 - exp(-(1 - exp(-a*x)))", a, 1),
        ("1 - exp(-m - a*x)", a, 1),
        ("1 - c*exp(-x)", 1.0, 1),
        ("1 - (1 - m)*(1 - p)^x", -(1.0 - p).ln(), 1),
        ("m + 1 - (1 + x)^(-k)", k, 1),
        ("x - x*exp(-a*x)", a, 2),
        ("x - x/(1 + x)", 1.0, 2),
        ("y - max(0, y - a*x*y)", a * Y, 1),
        ("1 - min(1, exp(-x))", 1.0, 1),
        ("1 - abs(1 - x)", 1.0, 1),
        ("1 - if(x > 0, exp(-x), 1)", 1.0, 1),
        ("max(0, y - 2.9) - max(0, y - 2.9)/(1 + x)", Y - 2.9, 1),
        ("(x + y) - y", 1.0, 1),
        ("y - s; let s = y*f(a*x); let f(u) = exp(-u)", a * Y, 1),
    ]
}

fn model(term: &str) -> Definition {
    parse(&format!("{VALUES}; x' = {term}; y' = 1 + y/2")).unwrap()
}

fn defaults(model: &Definition) -> Vec<f64> {
    model.parameters.iter().map(|p| p.default.as_ref().unwrap().value()).collect()
}

#[test]
fn a_term_that_cancels_keeps_its_digits_and_its_slope() {
    let mut wrong = Vec::new();
    for (term, coefficient, power) in terms() {
        let model = model(term);
        let tape = model.accurate().linearization().unwrap();
        for x in [1e-15f64, 3e-17, 1e-60, 1e-140] {
            let found = tape.eval(&[x, Y], &defaults(&model));
            let value = coefficient * x.powi(power);
            let is_close = |found: f64, exact: f64| (found / exact - 1.0).abs() < 1e-13;
            // The slope by y has the order of the term itself, or it would spoil the exponents.
            if !is_close(found[0], value)
                || !is_close(found[2], f64::from(power) * value / x)
                || found[4].abs() > 100.0 * value.abs()
            {
                wrong.push(format!("{term} at {x:e}: {found:?}, not {value:e}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn elsewhere_it_has_the_typed_value_and_the_typed_domain() {
    let mut random = fastrand::Rng::with_seed(1);
    let more = ["(1/y + x) - 1/y", "1 - 1/(1 + x^200)", "1 - (1 - x)^k", "sqrt(y + x) - sqrt(y)"];
    for term in terms().into_iter().map(|entry| entry.0).chain(more) {
        let model = model(term);
        let accurate = model.accurate();
        let [typed, accurate] = [&model, &*accurate].map(|m| Tape::new(&m.graph, &m.next));
        for _ in 0..500 {
            let number = |_| match random.usize(..8) {
                0 => 0.0,
                1 => [1.0, 2.0, -1.0][random.usize(..3)],
                2 => 50.0 * random.f64(),
                _ => 4.0 * random.f64() - 1.0,
            };
            let numbers: Vec<f64> = (0..7).map(number).collect();
            let (state, parameters) = numbers.split_at(2);
            let [typed, found] = [&typed, &accurate].map(|tape| tape.eval(state, parameters)[0]);
            let agrees = (found - typed).abs() <= 1e-11 * (1.0 + typed.abs());
            assert!(
                agrees || !typed.is_finite() && !found.is_finite(),
                "{term} at {numbers:?}: {found}, not {typed}"
            );
        }
    }
}

#[test]
fn far_from_the_face_a_small_difference_keeps_its_digits_too() {
    for (term, x, exact) in [
        ("exp(-x) - exp(-2*x)", 50.0, (-50f64).exp()),
        ("1 - exp(-x)^0.1", 50.0, -(-5f64).exp_m1()),
        ("exp(-750) - exp(x - 750)", 700.0, -(-50f64).exp()),
        ("m - exp(-x)", 50.0, -(-50f64).exp()),
    ] {
        let model = model(term);
        let found = model.accurate().linearization().unwrap().eval(&[x, Y], &defaults(&model))[0];
        assert!((found / exact - 1.0).abs() < 1e-14, "{term}: {found:e}");
    }
}

#[test]
fn a_face_may_have_several_variables() {
    for (term, slope) in [
        ("s - s*(1 + (e + 2*i)/(s + e + i)/k)^(-k)", 5.0),
        ("1 - exp(-e)*exp(-i)", 3.0),
        ("1 - (1 - e)*(1 - i/s)", 1.5),
        ("1 - s/(s + e + i)", 0.75),
    ] {
        let model = parse(&format!("params k; s' = 1 + s/2; e' = {term}; i' = e")).unwrap();
        let found = model.accurate().linearization().unwrap().eval(&[4.0, 1e-80, 2e-80], &[0.6]);
        assert!((found[1] / (slope * 1e-80) - 1.0).abs() < 1e-14, "{term}: {found:?}");
    }
}

#[test]
fn a_model_without_such_a_term_is_left_alone() {
    for source in [
        "x' = r*x*(1 - x)",
        "x' = 1 - a*x^2 + y; y' = b*x",
        "params r = 1, d = 1; x' = x*exp(r*(1 - x) - d - y); y' = y*exp(x - 1)",
        "u' = u + h*(r*u/(1 + c*v) - p*u - q*u^2 - m*u*v/(u + k*v)); v' = v + h*v*(1 - v/u)",
        "let f(u) = 1 - a*u^2; x' = f(x) + e*(f(y) - f(x)); y' = f(y) + e*(f(x) - f(y))",
        "x' = x*(1 - tanh(1000*(x + y))); y' = y/2",
        "x' = mod(x + w + k*sin(2*pi*x), 1)",
    ] {
        let model = parse(source).unwrap();
        assert_eq!(model.accurate().next, model.next, "{source}");
    }
}
