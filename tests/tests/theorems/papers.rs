//! The five papers' own statements.

use dmap::theorems::{Expression, TheoremOptions, Theorems, ThresholdKind, Type};
use dmap_tests::{assert_relative, built_in, paper_cases, paper_system, varied};

use crate::{At, Read, is_near, texts};

fn theorems(name: &str, wrt: &str) -> Theorems {
    built_in(name, "").theorems(&TheoremOptions::new().wrt(wrt)).unwrap()
}

/// Signs, powers and calls.
fn operators(text: &str) -> usize {
    text.matches(['+', '-', '*', '/', '^']).count()
        + ["sqrt", "Gamma"].map(|f| text.matches(f).count()).iter().sum::<usize>()
}

/// Those of `formulas` and, once each, of the definitions that they need.
fn size(theorems: &Theorems, formulas: &[&Expression]) -> usize {
    let needed =
        (0..theorems.definitions.len()).filter(|at| formulas.iter().any(|f| f.uses.contains(at)));
    let all = formulas.iter().copied().chain(needed.map(|at| &theorems.definitions[at].formula));
    all.map(|formula| operators(&formula.text)).sum()
}

#[test]
fn ahmed_is_proposition_2_3() {
    let all = theorems("ahmed", "h");
    let interior = &all.points[2];
    assert_eq!(all.points.len(), 3);
    assert_eq!(interior.state[0].text, "gamma/((1 - m)*(beta*c - a*gamma))");
    let cases = |wanted| {
        let alike = interior.cases.iter().filter(|case| case.stability == wanted);
        alike.map(|case| texts(&case.when).join(", ")).collect::<Vec<_>>()
    };
    let [first, second] = ["-", "+"].map(|sign| format!("(S1 {sign} sqrt(S1^2 - 4*S2))/S2"));
    assert_eq!(
        cases(Type::Sink),
        ["S1 > 0, S1^2 < 4*S2, h < S1/S2".to_owned(), format!("S1 > 0, S1^2 >= 4*S2, h < {first}")]
    );
    assert_eq!(
        cases(Type::Source),
        [
            "S1 <= 0".to_owned(),
            "S1 > 0, S1^2 <= 4*S2, h > S1/S2".to_owned(),
            format!("S1 > 0, S1^2 > 4*S2, h > {second}")
        ]
    );
    assert_eq!(cases(Type::Saddle), [format!("S1 > 0, S1^2 > 4*S2, h > {first}, h < {second}")]);
}

#[test]
fn lestari_has_the_cubic_and_theorems_2_2_to_2_4() {
    let all = theorems("lestari", "eta");
    let [no_predator, no_prey, interior] = &all.points[..] else { panic!("{all:?}") };
    assert_eq!(no_predator.cases[0].stability, Type::NonHyperbolic);
    assert_eq!(texts(&no_prey.cases[0].when), ["G1 < 0", "eta < -2/G1", "eta < -2/G2"]);
    assert_eq!(texts(&interior.state), ["(v + theta1 - d)/c", "v"]);
    assert_eq!(texts(&interior.equations), ["A3*v^3 + A2*v^2 + A1*v + A0"]);
    // The paper counts the origin too, where the map is 0/0.
    assert!(all.warnings[0].contains("not defined where u = v = 0"));
}

#[test]
fn the_thresholds_are_the_reference_values_of_the_examples() {
    for case in paper_cases() {
        let (system, wrt) = (paper_system(&case), varied(&case));
        let read = Read::new(&system, &TheoremOptions::new().wrt(wrt));
        let parameters = system.parameters().unwrap().iter().map(|entry| entry.1).collect();
        let (at, reference) =
            (At { state: system.start().unwrap(), parameters }, system.parameter(wrt).unwrap());
        let point =
            read.theorems.points.iter().find(|point| read.describes(point, &at, false)).unwrap();
        let holding = point.thresholds.iter().filter(|t| read.hold(&t.when, &at, 0.0));
        let mut values = holding.filter_map(|t| Some(read.value(t.formula.as_ref()?, &at)));
        assert_relative(values.find(|&value| is_near(value, reference)).unwrap(), reference, 1e-8);
    }
}

/// What the papers print in their sections 2, each shorthand once, is parted by semicolons.
#[test]
fn no_formula_has_half_as_many_operators_again_as_the_papers() {
    let check = |what: &str, all: &Theorems, ours: Vec<&Expression>, printed: &str| {
        let (ours, theirs) = (size(all, &ours), operators(printed));
        println!("{what}: {ours} against {theirs}");
        assert!(2 * ours <= 3 * theirs, "{what}: {ours} against {theirs}");
    };
    fn at(all: &Theorems, point: usize, kind: ThresholdKind) -> Vec<&Expression> {
        let alike = all.points[point].thresholds.iter().filter(|t| t.kind == kind);
        alike.filter_map(|t| t.formula.as_ref()).collect()
    }
    fn place(all: &Theorems, point: usize) -> Vec<&Expression> {
        all.points[point].state.iter().chain(&all.points[point].equations).collect()
    }
    use ThresholdKind::{Flip, NeimarkSacker};

    let all = theorems("ahmed", "h");
    let s = "-alpha*gamma*(beta*(c + a*c*K*(m - 1)) + a*gamma*(1 + a*K*(1 - m)))/(beta*c*K*(beta*c - a*gamma)*(m - 1));
             alpha*gamma*(gamma + beta*c*K*(m - 1) + a*gamma*K*(1 - m))/(beta*c*K*(m - 1))";
    let e2 = "gamma/((1 - m)*(c*beta - gamma*a));
              alpha*c*gamma*(1 + a*(1 - m)*K)*(P0 - 1)/(K*(1 - m)^2*(c*beta - gamma*a)^2);
              c*beta*(1 - m)*K/(gamma*(1 + a*(1 - m)*K))";
    check("ahmed, interior point", &all, place(&all, 2), e2);
    check("ahmed, Neimark-Sacker", &all, at(&all, 2, NeimarkSacker), &format!("S1/S2; {s}"));
    check(
        "ahmed, flip",
        &all,
        at(&all, 2, Flip)[..1].to_vec(),
        &format!("(S1 - sqrt(S1^2 - 4*S2))/S2; {s}"),
    );

    let all = theorems("lestari", "eta");
    let cubic = "(v + theta1 - d)/c; v^3 + 3*v^2*rho1 + 3*v*rho2 + rho3;
        (q*theta0*(c*k + 2)*(theta1 - d) + (c*k + 1)*(c*p*theta0 + q) + theta0*c^2*m)/(3*q*theta0*(c*k + 1));
        (m*c^2 + q*theta0*(theta1 - d)^2 + (c*k*q + c*p*theta0 + 2*q)*(theta1 - d) + c*(c*k + 1)*(p - r))/(3*q*theta0*(c*k + 1));
        (q*(theta1 - d)^2 + c*(theta1 - d)*(p - r))/(q*theta0*(c*k + 1))";
    let turn = "-zeta/omega; -q*u + m*u*v/(u + k*v)^2 - b*v^2/(v + theta1)^2;
        -b*v^2/(v + theta1)^2*(-q*u + m*u*v/(u + k*v)^2)
        + b*v^2*c/(c*u + d)^2*(r*u*theta0/(1 + theta0*v)^2 + m*u^2/(u + k*v)^2)";
    let flips = "-2/G; r/(1 + theta0*(d - theta1)) - p - m/k; 2*d^2/(b*(d - theta1)^2)";
    check("lestari, cubic", &all, place(&all, 2), cubic);
    check("lestari, Neimark-Sacker", &all, at(&all, 2, NeimarkSacker), turn);
    check("lestari, flips without prey", &all, at(&all, 1, Flip), flips);

    let all = theorems("purnomo", "h");
    let cubic = "r2*(x + K2)/c2; n3*x^3 + n2*x^2 + n1*x + n0; k*r2*beta*c2;
        e*k*r2*c2 + beta*(c2^2 + k*r2*c2*(K1 + K2)) + c1*k*r2^2;
        e*(c2^2 + k*r2*c2*(K1 + K2)) + beta*(c2^2*K1 + k*r2*c2*K1*K2) + c1*r2*(c2 + 2*k*r2*K2) - c2^2*r1;
        e*(c2^2*K1 + k*r2*c2*K1*K2) + c1*r2*(c2*K2 + k*r2*K2^2) - c2^2*r1*K1";
    check("purnomo, cubic", &all, place(&all, 3), cubic);
    check(
        "purnomo, flips without prey",
        &all,
        at(&all, 2, Flip),
        "2/r2; 2/(e - r1*c2/(c2 + k*r2*K2) + c1*r2*K2/(c2*K1))",
    );

    let all = theorems("shi", "s");
    let root = "(-(a*r/K + b - r) + sqrt((a*r/K + b - r)^2 + 4*a*r*(r/K + b*k)))/(2*(r/K + b*k))";
    let flip = "(4 + 2*A*a11)/(2*A + A^2*(a11 + a12)); r/(1 + k*x)*(1 - 2*x/K) - a*b*x/(a + x)^2;
                -r*k*x/(1 + k*x)^2*(1 - x/K) - b*x/(a + x)";
    check("shi, interior point", &all, place(&all, 1), root);
    check("shi, flip", &all, at(&all, 1, Flip), flip);

    let all = theorems("kangalgil", "delta");
    let p3 = "alpha/beta; (alpha^2*beta + alpha*m*beta^2 - alpha^3 - alpha^2*m*beta)*delta/(alpha^2*beta)
              + (s*alpha*beta^2 + s*m*beta^3 - alpha^2*beta - alpha*m*beta^2)/(alpha^2*beta)";
    let flip = "(-alpha^2 + (4 + s*beta - m*beta)*alpha)*beta/(alpha^3 + (2 - beta + m*beta)*alpha^2 - alpha*m*beta^2 + 2*m*beta^2)
        + ((6*m*beta - 2*s*beta + s*m*beta^2)*alpha - 4*s*m*beta^2)*beta
        /(alpha*(alpha^3 + (2 - beta + m*beta)*alpha^2 - alpha*m*beta^2 + 2*m*beta^2))";
    check(
        "kangalgil, point without predators",
        &all,
        place(&all, 0),
        "(delta - 1 + sqrt((delta - 1)^2 + 4*delta*s))/(2*delta)",
    );
    check("kangalgil, interior point", &all, place(&all, 1), p3);
    check("kangalgil, flip", &all, at(&all, 1, Flip), flip);
}
