//! Invaders, the other kinds of model, and what happens past a cap.

use dmap::ErrorKind;
use dmap::theorems::{TheoremOptions, Theorems};
use dmap_tests::parsed;

use crate::families::check_points;
use crate::{Read, texts};

fn theorems(source: &str) -> Theorems {
    parsed(source).theorems(&TheoremOptions::new()).unwrap()
}

#[test]
fn the_reproduction_numbers_are_the_textbook_ones() {
    let expected = [
        ("sir", "A*beta/(mu*(mu + gamma))"),
        ("seir", "A*beta*sigma/(mu*(mu + gamma)*(mu + sigma))"),
        ("ross-macdonald", "sqrt(a*b/(r*mu))"),
    ];
    for (name, number) in expected {
        let mut sources = include_str!("../../data/families.dmap").split("---\n");
        let source = sources.find(|source| source.starts_with(&format!("# {name} "))).unwrap();
        let invaders: Vec<_> = source.lines().next().unwrap().split(' ').skip(3).collect();
        let all = parsed(source).theorems(&TheoremOptions::new().invaders(&invaders)).unwrap();
        assert_eq!(all.reproduction_number.unwrap().text, number);
        assert_eq!(all.next_generation.unwrap().new_infections.len(), invaders.len());
    }
}

#[test]
fn delays_seasons_and_totals_are_ordinary_maps() {
    let delay = "params r = 1.8; x[n+1] = r*x[n]*(1 - x[n-1]); box x = 0..1";
    let seasons = "params a = 2, b = 3; let r = seasons(a, b); x' = r*x/(1 + x); box x = 0..9";
    let total = "params b = 0.9, g = 0.3, N = 2; S' = S - b*S*I/N + g*I; I' = I + b*S*I/N - g*I
                 conserved S + I; init S = 0.9*N, I = 0.1*N; box S = 0..9, I = 0..9";
    for source in [delay, seasons, total] {
        let system = parsed(source);
        assert_eq!(
            check_points(&Read::new(&system, &TheoremOptions::new()), &system),
            2,
            "{source}"
        );
    }
    assert_eq!(texts(theorems(delay).points[1].stable.as_ref().unwrap()), ["r < 2"]);
    let rational = theorems("params p = 0.4; x[n+1] = 1 + p*x[n-1]/x[n]^2; box x = 0..9");
    assert_eq!(rational.points[0].state[1].text, "x");
    assert_eq!(texts(&theorems(seasons).points[1].exists), ["a*b > 1"]);
    let all = parsed(total).theorems(&TheoremOptions::new().invaders(&["I"])).unwrap();
    assert_eq!(all.reproduction_number.unwrap().text, "b/g");
}

#[test]
fn only_what_is_assumed_is_used() {
    let exists = |head: &str| {
        texts(
            &theorems(&format!("{head}; x' = r*x/(1 + (1 - m)*x); box x = 0..9")).points[1].exists,
        )
    };
    assert_eq!(exists("params r = 2, m = 0.5; assume m < 1"), ["r > 1"]);
    assert_eq!(exists("params r = 2, m = 0.5; assume m < 1 < r"), [""; 0]);
    assert_eq!(exists("params r = 2, m = 0.5").len(), 1);
    assert!(exists("params r = 2, m = 0.5")[0].contains("1 - m"));
    assert!(theorems("x' = r*x*(1 - x)").assumptions.is_empty());
}

#[test]
fn a_case_that_is_set_aside_is_named() {
    let all = theorems("params a = 0.5; x' = a*x");
    assert_eq!((all.points.len(), texts(&all.nonzero)), (1, vec!["a != 1".to_owned()]));
}

#[test]
fn a_model_past_the_caps_stays_implicit_and_says_so() {
    let ring: String =
        (0..12).map(|i| format!("x{i}' = r*x{i}*(1 - x{})\n", (i + 1) % 12)).collect();
    let all = theorems(&ring);
    assert!(!all.complete && all.warnings[0].contains("limit"));
    assert_eq!((all.points[0].equations.len(), &all.points[0].stable), (12, &None));
}

#[test]
fn bad_options_and_models_are_refused() {
    let (options, logistic) = (TheoremOptions::new, "params r = 2; x' = r*x*(1 - x)");
    for (source, options, words) in [
        (logistic, options().wrt("x"), "changes with the state"),
        (logistic, options().wrt("q"), "unknown"),
        (logistic, options().invaders(&["y"]), "not a state variable"),
        (logistic, options().invaders(&["x", "x"]), "twice"),
        ("params r = 2; x' = r*x; assume r < 0", options(), "contradict"),
        ("params nu = 0.5; x' = x/2; memory caputo(nu)", options(), "memory"),
    ] {
        let error = parsed(source).theorems(&options).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
    }
}
