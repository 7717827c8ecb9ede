//! Each slip is refused at its place, with its cause and a suggestion.

use dmap::{System, Vary};
use dmap_tests::parsed;

use crate::assert_refused;

#[test]
fn the_line_is_shown_with_a_caret() {
    let error = System::read("m.dmap", &b"params a = 2\nx' = a(1-x)\n"[..]).unwrap_err();
    insta::assert_snapshot!(error, @r"
    `a` is not a function
     --> m.dmap:2:6
      |
    2 | x' = a(1-x)
      |      ^^^^^^
      |
      = help: there is no implicit product: write `a*(1-x)`
    ");
}

#[test]
fn slips_in_a_model() {
    for (source, cause, suggestion) in [
        ("params a = 1,4; x' = a*x", "decimal comma", "`1.4`"),
        ("x' = 0,5*x", "decimal comma", "`0.5`"),
        ("x' = x/2; box x = [0,1]", "decimal comma", "`0..1`"),
        ("Δp = p*(1 - p)", "what is", "`p' = p + …`"),
        ("x' = x*(2,5 - x)", "decimal comma", "`2.5`"),
        ("x' = exp(0,5*x)", "takes 1 argument", "decimal comma"),
        ("x' = x; box x = 0,5..1", "decimal comma", "`0.5`"),
        ("params K = 1,000; x' = x/K", "decimal comma", "`1000`"),
        ("params r = 1; N' = rN(1 - N)", "unknown function", "`r*N*(…)`"),
        ("D^alpha N = -N", "fractional", "caputo"),
        ("Nₜ₊ = N/2", "unexpected character", "x(t+1)"),
        ("x' = x; box x = [0, 20]", "expected `]`", "`x = 0..1`"),
        ("x' = (1 - x).", "unexpected character", "full stop"),
        ("x' = 2x", "operator is missing", "`2*x`"),
        ("x' = 2(1 - x)", "operator is missing", "`2*(…)`"),
        ("x' = sin x", "operator is missing", "`sin(x)`"),
        ("x' = a(1-x)", "unknown function", "`a*(1-x)`"),
        ("x' = r*x(1-x)", "not a function", "`x*(1-x)`"),
        ("params gamma = 1; x' = gamma(x)", "not a function", "`gamma*(x)`"),
        ("params r = 1; x' = rx", "unknown name", "`r*x`"),
        ("params alpha = 1; x' = alhpa*x", "unknown name", "`alpha`"),
        ("params K = 1; x' = x/k", "unknown name", "`K`"),
        ("x' = sqr(x)", "unknown function", "`sqrt`"),
        ("let a = b; let b = a + 1; x' = a", "cyclic", "a → b → a"),
        ("let f(z) = f(z); x' = f(x)", "cyclic", "f → f"),
        ("params a = 1, a = 2; x' = a", "duplicate", "rename"),
        ("params x = 1; x' = x", "duplicate", "rename"),
        ("params a = , b = 1; x' = a*b", "`a` has no value", "number"),
        ("params a =\nx' = a", "`a` has no value", "number"),
        ("params a = 1 b = 2; x' = a*b", "operator is missing", "comma before `b`"),
        ("params a = 1, b = 2*a; x' = b", "a number is needed", "`let`"),
        ("x' = 1e999*x", "overflows", "rescale"),
        ("x' = 1e-999*x", "underflows", "rescale"),
        ("x' = x + 9^9^9^9", "overflows", "rescale"),
        ("x' = x + 1e200*1e200", "overflows", "rescale"),
        ("x' = x/(1 - 1)", "division by zero", "exactly 0"),
        ("x' = x + sqrt(-1)", "not a real number", "domain"),
        ("x' = (1 - x\ny' = x", "never closed", "`)`"),
        ("x' = [1 - x)", "expected `]`", "match"),
        ("x' = 1 - x)", "found `)`", "closes nothing"),
        ("x' = 1 +", "line ends", "number"),
        ("x' = y; y' = (x + 1)'", "prime", "next value"),
        ("x = 2*x", "what is `x`", "next x"),
        ("param a = 1; x' = a", "unknown statement", "`params`"),
        ("x(t) = 1", "one step ahead", "x(t+1)"),
        ("dx/dt = -x", "differential equation", "discretize"),
        ("x' = -x; discretize euler(0.1)", "no vector field", "dx/dt"),
        ("dx/dt = -x; discretize rk4(0.1)", "unknown discretisation", "euler(h)"),
        ("x' = x; init y = 1", "not a state", "x"),
        ("x' = x; box x = 1..1", "empty", "different"),
        ("x' = x; box x = 0...5", "ambiguous", "two"),
        ("x' = if(0 < x < 1, x, 0)", "chained", "&"),
        ("x' = xⁿ", "unexpected character", "`^`"),
        ("# nothing", "no equation", "next x"),
        ("", "no equation", "next x"),
    ] {
        assert_refused(System::parse(source), &[cause, suggestion, "help:"]);
    }
}

#[test]
fn slips_in_options() {
    let system = || parsed("params alpha = 1; let eta = 2*alpha; x' = eta*x");
    assert_refused(system().with_parameters_text("alpha=1,5"), &["decimal comma"]);
    assert_refused(system().with_parameters_text("alfa=1"), &["not a parameter", "alpha"]);
    assert_refused(system().with_parameters_text("eta=1"), &["defined by a formula"]);
    assert_refused(system().with_parameters_text("alpha"), &["has no value"]);
    assert_refused(system().with_parameters_text("alpha=nan"), &["a number is needed"]);
    assert_refused(system().with_parameter("alpha", f64::INFINITY), &["finite"]);
    assert_refused(system().with_start_text("y=1"), &["not a state variable"]);
    assert_refused(system().with_start(&[1.0, 2.0]), &["one finite number for each"]);
    assert_refused(system().with_bounds("x", 0.0, f64::NAN), &["finite"]);
    for text in ["a", "a=1", "a=1..", "a=1..1", "a=1:2", "a=0..1,b=0..1", "a=-1e308..1e308", ""] {
        assert!(text.parse::<Vary>().is_err(), "{text}");
    }
}
