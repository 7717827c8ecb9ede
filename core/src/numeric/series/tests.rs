use dmap_symbolic::{Tape, language};

use super::*;

/// The first equation of a planar map with one parameter, about `at`.
fn expanded(source: &str, at: [f64; 2], parameter: f64) -> Series {
    let model = language::parse(source).unwrap();
    let mut arithmetic = Truncated { monomials: Monomials::of(2), degree: ORDER, noise: None };
    let states = [[at[0], 1.0, 0.0], [at[1], 0.0, 1.0]];
    let states = states.map(|terms| Series::new(terms.map(Complex64::from).to_vec()));
    let tape = Tape::new(&model.graph, &model.next);
    tape.eval_in(&mut arithmetic, &states, &[Series::constant(parameter)]).swap_remove(0)
}

#[test]
fn every_operator_agrees_with_symbolic_derivatives() {
    let functions = dmap_symbolic::Unary::NAMED.map(|op| format!("{}(x*y + x^2/3)", op.name()));
    let others = [
        "-x/(y + x^3)^2",
        "(x + y)^p * (x - y)^-3",
        "x^y + p^(x*y)",
        "min(x, y)*max(x^2, y) + mod(7*x*y, 1)^3 + abs(x - y)^3",
    ];
    for expression in functions.iter().map(String::as_str).chain(others) {
        let source = format!("x' = {expression}; y' = p*y");
        let series = expanded(&source, [0.4, 0.7], 1.3);
        assert!(series.is_smooth_to(ORDER), "{expression}");
        let system = crate::System::parse(&source).unwrap().with_parameter("p", 1.3).unwrap();
        for place in 1..Monomials::of(2).up_to(ORDER) {
            let [i, j, ..] = Monomials::of(2).exponents(place);
            let expected = system.taylor(&[0.4, 0.7], &[i, j]).unwrap()[0];
            let error = (series.term(place) - expected).norm();
            assert!(error < 1e-10 * (1.0 + expected.abs()), "{expression} at {i}, {j}");
        }
    }
}

#[test]
fn a_power_at_zero_has_the_derivatives_that_exist() {
    let square = expanded("x' = x^p; y' = y", [0.0, 0.0], 2.0);
    let terms: Vec<f64> = (0..7).map(|place| square.term(place).re).collect();
    assert_eq!(terms, [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    for (expression, derivatives) in [
        ("x^p", 5),
        ("x^1.1", 1),
        ("x*(1 - x^1.1)", 2),
        ("x^1.5*x^1.5", 2),
        ("sqrt(x^4)", 1),
        ("(x^2 + y^2)^1.5", 2),
        ("x^3*abs(y)", 3),
        ("max(x^2, y^3)", 1),
        ("x^2*sign(x)", 1),
        ("x^(p + y)", 2),
    ] {
        let series = expanded(&format!("x' = {expression}; y' = p*y"), [0.0, 0.0], 2.0);
        let smooth = (0..=ORDER).rfind(|&degree| series.is_smooth_to(degree));
        assert_eq!(smooth, Some(derivatives), "{expression}");
    }
}
