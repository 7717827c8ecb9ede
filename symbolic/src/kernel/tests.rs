//! Operation counts, which show a slower kernel without a timer, and the accuracy of rewriting.

use super::*;
use crate::language::parse;
use crate::{Graph, Id, Node};

/// Products (fused or not), divisions, other arithmetic, calls, and stages.
fn counts(source: &str, exponents: usize) -> [usize; 5] {
    let program = Program::new(&parse(source).unwrap(), exponents).unwrap();
    let mut counts = [0, 0, 0, 0, program.stages.len()];
    for instruction in program.arithmetic().flatten() {
        let Instruction::Compute(op, _) = instruction else { continue };
        counts[match op {
            Op::Binary(Binary::Mul) | Op::MulAdd | Op::MulSub | Op::NegMulAdd => 0,
            Op::Binary(Binary::Div) => 1,
            _ => 2,
        }] += 1;
    }
    for stage in &program.stages {
        if let Stage::Calls(calls) = stage {
            counts[3] += calls.len();
        }
    }
    counts
}

#[test]
fn operation_counts() {
    let lestari = "du/dt = r*u/(1 + theta0*v) - p*u - q*u^2 - m*u*v/(u + k*v)
        dv/dt = b*v*(v/(v + theta1) - v/(c*u + d))
        discretize caputo(h, alpha)";
    let hosts = "H' = H*exp(r*(1 - H/K) - a*P); P' = H*(1 - exp(-a*P))";
    let found = ["x' = r*x*(1 - x)", lestari, hosts].map(|m| [counts(m, 0), counts(m, 1)]);
    assert_eq!(
        found,
        [
            [[2, 0, 1, 0, 1], [4, 0, 3, 0, 1]],
            [[13, 4, 4, 0, 1], [32, 4, 8, 0, 1]],
            [[6, 0, 3, 2, 3], [14, 0, 7, 3, 3]]
        ]
    );
    let [products, divisions, ..] = counts(lestari, 2);
    assert_eq!((products, divisions), (49, 4));
}

#[test]
fn a_ring_costs_in_proportion_to_its_size() {
    let ring = |n: usize| {
        let site = |i| format!("x{i}' = (1 - e)*f(x{i}) + e*f(x{})\n", (i + 1) % n);
        let source = format!("let f(x) = r*x*(1 - x)\n{}", (0..n).map(site).collect::<String>());
        counts(&source, 1)[0]
    };
    assert_eq!([ring(20), ring(100)], [10 * ring(2), 50 * ring(2)]);
}

#[test]
fn interleaving_parts_the_divisions_and_loses_no_instruction() {
    let source = "x' = x*(1 - y*(x - y))/(1 + y); y' = y*(2 - x*y)/(2 + x) + x/(3 + x)";
    let program = Program::new(&parse(source).unwrap(), 1).unwrap();
    let stage = program.arithmetic().next().unwrap();
    let least_gap = |stage: &[Instruction]| {
        let divides =
            |at: &usize| matches!(stage[*at], Instruction::Compute(Op::Binary(Binary::Div), _));
        let places: Vec<_> = (0..stage.len()).filter(divides).collect();
        places.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap()
    };
    assert_eq!(interleaved(stage).len(), stage.len());
    assert!(least_gap(&interleaved(stage)) > least_gap(stage));
}

#[test]
fn a_map_with_jumps_keeps_its_arithmetic() {
    let program = Program::new(&parse("x' = mod(a*x + b, c)").unwrap(), 0).unwrap();
    let has = |op| {
        program.arithmetic().flatten().any(|i| matches!(i, Instruction::Compute(o, _) if *o == op))
    };
    assert!(has(Op::Binary(Binary::Div)) && !has(Op::MulAdd) && !has(Op::NegMulAdd));
}

/// The value of each root, and a first-order bound on its rounding error in units of ε.
fn with_errors(graph: &Graph, roots: &[Id], states: &[f64], parameters: &[f64]) -> Vec<[f64; 2]> {
    let tape = Tape::new(graph, roots);
    let (mut values, mut errors) = (vec![0.0; tape.ops().len()], Vec::<f64>::new());
    tape.prepare(parameters, &mut values);
    tape.run_all(states, &mut values);
    for (&node, value) in tape.ops().iter().zip(&values) {
        let (size, error) = (|a: Id| values[a.index()].abs(), |a: Id| errors[a.index()]);
        let inherited = match node {
            Node::Binary(Binary::Mul, a, b) => error(a) * size(b) + size(a) * error(b),
            Node::Binary(Binary::Div, a, b) => (error(a) + value.abs() * error(b)) / size(b),
            Node::Powi(a, n) => f64::from(n) * size(a).powi(n - 1) * error(a),
            Node::Unary(Unary::Exp, a) => value * error(a),
            _ => node.operands().map(error).sum(),
        };
        errors.push(inherited + if node.operands().next().is_some() { value.abs() } else { 0.0 });
    }
    tape.outputs().iter().map(|slot| [values[slot.index()], errors[slot.index()]]).collect()
}

/// A population model of `n` species, most of whose terms have their own species as a factor.
fn random_model(random: &mut fastrand::Rng, n: usize) -> String {
    const TERMS: &str = "P*X X X^2*P P*X*Y P*X*P X/P P*(P*X) P*X*(1-X/P) P*X*Y/(P+X) X*(Y-P)*P \
        P*X*Y/(X+P*Y) X/(X+Y)*Y P*X/(1+P*Y) X^3/(P+X^2) X*exp(-P*(P*Y)^2) X/(1+P*(Y/P)) P*Y";
    let terms: Vec<_> = TERMS.split(' ').collect();
    let mut source = String::from("params p0, p1, p2, p3, p4, p5\n");
    for i in 0..n {
        let term = |_| [" + ", " - "][random.usize(..2)].to_owned() + terms[random.usize(..17)];
        let sum: String = (0..4).map(term).collect();
        let scheme = ["X + P*(0 SUM)", "0 SUM", "P*(X SUM)"][random.usize(..3)];
        for symbol in format!("X' = {}\n", scheme.replace("SUM", &sum)).chars() {
            source += &match symbol {
                'X' => format!("x{i}"),
                'Y' => format!("x{}", random.usize(..n)),
                'P' => format!("p{}", random.usize(..6)),
                _ => symbol.into(),
            };
        }
    }
    source
}

/// A step may give NaN where the typed one does not, since that orbit is then done again as typed,
/// but only after a division by zero.
#[test]
fn a_rewritten_step_is_as_accurate_as_the_typed_one_and_no_more_defined() {
    let (mut random, mut factorised) = (fastrand::Rng::with_seed(5), 0);
    for n in [1, 2, 3, 4].repeat(100) {
        let source = random_model(&mut random, n);
        let mut typed = parse(&source).unwrap();
        let step = rewrite::Step::new(&typed).unwrap();
        let seeds = (0..n).map(|i| (typed.graph.state(i), typed.graph.state(n + i)));
        let seeds: Vec<_> = seeds.collect();
        let rates = typed.graph.directional(&typed.next, &seeds).unwrap();
        let roots = [typed.next, rates].concat();
        let first = step.graph.node(step.next[0]);
        factorised += first.operands().filter(|&a| step.graph.value(a) == Some(0.0)).count();
        let rewritten = Tape::new(&step.graph, &[step.next, step.rates].concat());
        for _ in 0..50 {
            let mut number = |_| match random.usize(..8) {
                0 => 0.0,
                1 => [1.0, -1.0, 1.0 + 1e-9][random.usize(..3)],
                2 => 10f64.powf(24.0 * random.f64() - 12.0),
                _ => 4.0 * random.f64() - 1.0,
            };
            let numbers: Vec<_> = (0..6 + 2 * n).map(&mut number).collect();
            let (parameters, states) = numbers.split_at(6);
            let expected = with_errors(&typed.graph, &roots, states, parameters);
            let found = rewritten.eval(states, parameters);
            for (at, (found, [value, error])) in found.into_iter().zip(expected).enumerate() {
                let agrees = match (value.is_finite(), found.is_finite()) {
                    (true, true) => {
                        error.is_nan()
                            || (found - value).abs() <= 4.0 * f64::EPSILON * error + 1e-280
                    }
                    (true, false) => error.is_nan(),
                    (false, defined) => !defined,
                };
                assert!(
                    agrees,
                    "{source}root {at} at {numbers:?}: {found}, not {value} ± {error}ε"
                );
            }
        }
    }
    assert!(factorised > 100, "only {factorised} models were factorised");
}
