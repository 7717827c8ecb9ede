//! Blocks on every kernel, against exact answers and against careful arithmetic.

use std::f64::consts::LN_2;

use dmap_symbolic::kernel::Program;

use super::{levels, uniform};
use crate::kernel::engine::Target;
use crate::kernel::jit::assemble;
use crate::kernel::lanes::Set;
use crate::kernel::{Block, Escape};
use crate::{Map, System};

fn targets() -> impl Iterator<Item = Target> {
    levels()
        .into_iter()
        .flat_map(|level| [false, true].map(|translate| Target { level, translate }))
}

fn block(system: &System, exponents: usize, target: Target) -> Block<'_> {
    let (model, backend) = (system.definition(), system.backend());
    let kernel = |vectors| match backend.kernels.make(model, vectors, target) {
        Some(kernel) if kernel.is_as_asked(target) => Ok(Some(kernel)),
        _ => Err(target),
    };
    Block::with_kernel(model, &backend.map, exponents, kernel).unwrap()
}

/// A block for each target, and last one with no kernel.
fn blocks(system: &System, vectors: usize) -> impl Iterator<Item = Block<'_>> {
    let blocks = targets().map(move |target| block(system, vectors, target));
    blocks.chain([Block::scalar(system, vectors)])
}

fn outcome(block: &Block<'_>, lane: usize) -> Vec<f64> {
    block.state(lane).chain(block.growth(lane)).collect()
}

fn bits(numbers: &[f64]) -> Vec<u64> {
    numbers.iter().map(|x| if x.is_nan() { 0 } else { x.to_bits() }).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, case: &str) {
    let close =
        |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= tolerance * b.abs().clamp(1.0, 1e300);
    assert!(found.iter().zip(expected).all(close), "{case}: {found:?} is not {expected:?}");
}

#[track_caller]
fn assert_exponents(source: &str, start: &[f64], expected: &[f64]) {
    let system = System::parse(source).unwrap();
    for mut block in blocks(&system, expected.len()) {
        block.load(0, &[], start);
        block.warm_up(200, Block::advance);
        block.advance(120);
        let found: Vec<_> = block.growth(0).map(|growth| growth / 120.0).collect();
        assert_close(&found, expected, 1e-12, source);
    }
}

#[test]
fn exponents_at_any_rate() {
    for rate in [1e-300, 1e-200, 1e-10, 1e-5, 0.99, 1.0, 1e5, 1e10, 1e200, 1e308, 0.0] {
        assert_exponents(&format!("x' = {rate:e}*x"), &[0.0], &[f64::ln(rate)]);
    }
    let spectrum = [1e100, 0.5, 1e-100].map(f64::ln);
    assert_exponents("x' = x/2; y' = 1e-100*y; z' = 1e100*z", &[0.0; 3], &spectrum);
}

#[test]
fn a_tangent_that_dips_to_a_subnormal_size_and_recovers_loses_nothing() {
    let source = "x' = x*10^(161*sign(n - 1.5)); n' = floor(mod(n + 1, 4))";
    let system = System::parse(source).unwrap();
    for mut block in blocks(&system, 1) {
        block.load(0, &[], &[0.0; 2]);
        block.warm_up(8, Block::advance);
        block.advance(64);
        assert_close(&[block.growth(0).sum()], &[0.0], 1e-11, source);
    }
}

#[test]
fn tangents_escape_invariant_subspaces() {
    assert_exponents("x' = 0.5*x; y' = 0.9*y", &[1.0, 1.0], &[0.9f64.ln()]);
    // The start is a critical point, which wipes out the tangent or one of its components.
    assert_exponents("x' = 4*x*(1 - x)", &[0.5], &[2.0 * LN_2]);
    assert_exponents("x' = 4*x*(1 - x); y' = y/2", &[0.5, 1.0], &[2.0 * LN_2]);
    assert_exponents("x' = 4*x*(1 - x); y' = y/2", &[0.5, 1.0], &[2.0 * LN_2, -LN_2]);
    assert_exponents("x' = 2*x*(1 - x)", &[0.5], &[f64::NEG_INFINITY]);
    assert_exponents("x' = x/2; y' = 3", &[1.0, 1.0], &[-LN_2, f64::NEG_INFINITY]);
}

#[test]
fn a_singular_jacobian_loses_the_last_exponents_and_keeps_the_rest() {
    let (half, third, lost) = (-LN_2, -f64::ln(3.0), f64::NEG_INFINITY);
    assert_exponents("x' = x/2; y' = x", &[1.0; 2], &[half, lost]);
    assert_exponents("x' = x/2; y' = x*y^2", &[1.0, 0.5], &[half, lost]);
    assert_exponents("x' = x/2; y' = x; z' = 3*x", &[1.0; 3], &[half, lost, lost]);
    assert_exponents("x' = x/2; y' = y/3; z' = x + y", &[1.0; 3], &[half, third, lost]);
    let chain = "x' = x/2; y' = 0.7*x; z' = 0.3*y + x; w' = 1.1*z";
    assert_exponents(chain, &[1.0; 4], &[half, lost, lost, lost]);
    let star = "x' = 0.3*y + 0.7*z; y' = x/4; z' = x/4; w' = w/3";
    assert_exponents(star, &[1.0; 4], &[half, half, third, lost]);
    // A plateau leaves the vectors exactly parallel, which rounding can hide at every projection.
    for share in (1..20).map(|i| f64::from(i) / 21.0) {
        let plateau = format!("x' = min(0.9, 3*x); y' = {share}*y + x");
        assert_exponents(&plateau, &[1.0; 2], &[share.ln(), lost]);
    }
    // Here it is singular only in the first steps.
    let early = "x' = x/2; y' = y/3 + x; z' = if(x > 0.001, 1, z/5)";
    assert_exponents(early, &[1.0; 3], &[half, third, -f64::ln(5.0)]);
}

#[test]
fn the_spectrum_of_henons_map_sums_to_its_contraction() {
    let system = System::parse("x' = 1 - a*x^2 + y; y' = b*x").unwrap();
    for (a, b, largest) in [(1.4, 0.3, 0.419), (2.0, -1e-200, LN_2)] {
        for mut block in blocks(&system, 2) {
            block.load(0, &[a, b], &[0.1, 0.0]);
            block.warm_up(100, Block::advance);
            block.advance(5000);
            let found: Vec<_> = block.growth(0).map(|growth| growth / 5000.0).collect();
            assert_close(&[found[0] + found[1]], &[f64::abs(b).ln()], 1e-12, "sum");
            assert_close(&found[..1], &[largest], 0.02, "largest");
        }
    }
}

#[test]
fn a_spectrum_that_spans_forty_orders_in_a_step_keeps_its_last_exponent() {
    let lpa = "L' = 6.6*A*exp(-0.012*(L + A)); P' = 0.8*L; A' = P*exp(-A) + 0.04*A";
    let (system, start) = (System::parse(lpa).unwrap(), [250.0, 5.0, 100.0]);
    let (mut state, mut volume) = (start.to_vec(), 0.0);
    for _ in 0..40 {
        let (l, a): (f64, f64) = (state[0], state[2]);
        volume += (0.8 * 6.6 * (1.0 - 0.012 * a)).abs().ln() - 0.012 * (l + a) - a;
        state = system.step(&state).unwrap();
    }
    for target in targets() {
        let mut block = block(&system, 3, target);
        block.load(0, &[], &start);
        block.advance(40);
        assert_close(&[block.growth(0).sum()], &[volume], 1e-8, "the determinant");
    }
}

/// The orbit is chaotic, so one wrong bit would show. This is what holds AArch64 to x86-64.
#[test]
fn every_processor_that_fuses_gives_these_bits() {
    let source = "x' = 3.9*x*(1 - x)
        y' = (sin(x + y) - cos(x)*tanh(y) + exp(-y^2)*ln(1 + x) + x^1.5 + atan(y) + sqrt(x))/(2 + x)
        z' = (tan(x) + asin(x) - acos(x/2) + sinh(x) - cosh(y) + Gamma(1 + x))*y - min(z, x)/2";
    let system = System::parse(source).unwrap();
    let bits = [0.3361632004649082, 0.650252842571988, -2.4951866785758643];
    for target in targets().filter(|target| target.level.set() != Set::Portable) {
        let mut block = block(&system, 3, target);
        block.load(63, &[], &[0.3, 0.2, 0.1]);
        block.advance(500);
        assert_eq!(block.state(63).collect::<Vec<_>>(), bits, "{target:?}");
    }
}

#[test]
fn instructions_in_a_step_on_aarch64() {
    let lestari = "du/dt = r*u/(1 + theta0*v) - p*u - q*u^2 - m*u*v/(u + k*v)
        dv/dt = b*v*(v/(v + theta1) - v/(c*u + d))
        discretize caputo(h, alpha)";
    let system = System::parse(lestari).unwrap();
    let counts = [0, 1, 2].map(|exponents| {
        let program = Program::new(system.definition(), exponents).unwrap();
        let bytes = |stage| assemble(stage, program.rows, Set::Neon).unwrap().0.len();
        // Less the return, which is outside the loop.
        program.arithmetic().map(|stage| bytes(stage) / 4 - 1).sum::<usize>()
    });
    assert_eq!(counts, [55, 93, 128]);
}

#[test]
fn an_escape_is_found_at_its_step_even_if_the_orbit_would_return() {
    let system = System::parse("n' = n + 1; y' = 1/(n - 40)").unwrap();
    for mut block in (0..=2).flat_map(|vectors| blocks(&system, vectors)) {
        block.load(3, &[], &[0.0, 0.0]);
        block.advance(100);
        let expected = Escape { step: 41, from: vec![40.0, -1.0], to: vec![41.0, f64::INFINITY] };
        assert_eq!(block.escape(3), Some(&expected));
    }
}

#[test]
fn a_decay_reaches_zero_unless_the_map_is_undefined_there() {
    for (source, vanishes) in [("x' = 0.9*x", true), ("x' = 0.9*x*(x/x)", false)] {
        let system = System::parse(source).unwrap();
        for mut block in targets().map(|target| block(&system, 0, target)) {
            block.load(0, &[], &[1e-300]);
            block.advance(1000);
            assert_eq!((block.state(0).eq([0.0]), block.escape(0)), (vanishes, None), "{source}");
        }
    }
}

#[test]
fn coefficients_whose_product_is_out_of_range_still_count() {
    let system = System::parse("x' = x - a*(b*x*y*y); y' = y").unwrap();
    for (coefficient, y) in [(1e-200, 1e200), (1e200, 1e-200)] {
        for mut block in (0..=1).flat_map(|vectors| blocks(&system, vectors)) {
            block.load(0, &[coefficient / 2.0, coefficient], &[1.0, y]);
            block.advance(3);
            assert_close(&outcome(&block, 0)[..1], &[0.125], 1e-14, "x");
        }
    }
}

#[test]
fn rearranging_keeps_exact_subspaces() {
    type Subspace = fn(&[f64]) -> bool;
    let equal: Subspace = |x| x[0] == x[1];
    let opposite: Subspace = |x| x[0] == -x[1];
    let cases: [(_, _, Subspace); 6] = [
        ("x' = r*x - r*x^2 + e*x*(y - x); y' = r*y - r*y^2", [0.3, 0.3], equal),
        ("x' = r*x - r*x^2 - e*x*(y + x); y' = r*y + r*y^2", [0.3, -0.3], opposite),
        ("x' = r*x - r*x^2 - c*x*y; y' = r*y - r*y^2", [0.3, 0.3], equal),
        ("x' = x + r*(e*x - x*y - x^2*y); y' = y", [0.0, 1.0], |x| x[0].is_sign_positive()),
        // Unstable fixed points.
        ("x' = x + r*(3*x - x^2); y' = y/2", [3.0, 0.0], |x| x[0] == 3.0),
        ("x' = x + 99*(r*x*1.7 - r*x*x); y' = y/2", [1.7, 0.0], |x| x[0] == 1.7),
    ];
    for (equations, start, holds) in cases {
        let system = System::parse(&format!("params r, e, c\n{equations}")).unwrap();
        for mut block in (0..=1).flat_map(|vectors| blocks(&system, vectors)) {
            block.load(0, &[3.9, 0.01, 0.0], &start);
            block.advance(201);
            assert!(holds(&outcome(&block, 0)), "{equations}");
        }
    }
}

#[test]
fn a_kernel_resumes_from_a_state_that_careful_arithmetic_gave() {
    // 1/y overflows at the start, where the typed y/y does not.
    let system = System::parse("n' = n + y/y; y' = 1/(1 + n)").unwrap();
    for mut block in (0..=2).flat_map(|vectors| blocks(&system, vectors)) {
        block.load(0, &[], &[0.0, 1e-310]);
        block.advance(32);
        block.advance(1);
        assert_close(&outcome(&block, 0)[..2], &[33.0, 1.0 / 33.0], 1e-15, "state");
    }
}

#[test]
fn a_lane_depends_on_neither_its_neighbours_nor_its_position() {
    let system = System::parse("x' = x*exp(r*(1 - x) - y); y' = x*y/(1 + x^1.5) + 0.01").unwrap();
    let rates = [2.9, f64::NAN, 800.0, -3.0, 9.0, 1.0, 3.3, -40.0];
    for mut block in (0..=2).flat_map(|vectors| blocks(&system, vectors)) {
        let mut run = |lanes: &[f64]| {
            block.clear();
            lanes.iter().enumerate().for_each(|(lane, &r)| block.load(lane, &[r], &[0.1, 0.2]));
            block.advance(150);
            (0..lanes.len()).map(|lane| bits(&outcome(&block, lane))).collect::<Vec<_>>()
        };
        let alone = rates.map(|r| run(&[r]).remove(0));
        let together = run(&rates.repeat(10)[..Block::LANES]);
        assert!(together.iter().zip(alone.iter().cycle()).all(|(a, b)| a == b));
    }
}

fn random_expression(random: &mut fastrand::Rng, n: usize, depth: usize) -> String {
    const FORMS: [&str; 20] = [
        "A + B",
        "A - B",
        "A*B",
        "A*B + A",
        "B - A*B",
        "A*B - p",
        "-A",
        "A/(2 + B^2)",
        "A/p",
        "A^3",
        "(2 + A^2)^-2",
        "sin(A)",
        "cos(A)*B",
        "exp(-A^2)",
        "ln(1 + A^2)",
        "sqrt(1 + A^2)",
        "(1 + A^2)^(p/9)",
        "abs(A - 0.1)",
        "min(A, B + 0.1)",
        "tanh(A)",
    ];
    if depth == 0 {
        return format!("x{}", random.usize(..n));
    }
    // Large models keep to arithmetic, whose long stages run out of registers.
    let form = FORMS[random.usize(..if n > 10 { 11 } else { FORMS.len() })];
    let [a, b] = [(); 2].map(|()| {
        let depth = random.usize(depth.saturating_sub(2)..depth);
        random_expression(random, n, depth)
    });
    format!("({})", form.replace('A', &a).replace('B', &b))
}

/// Every kernel agrees with careful arithmetic, all that fuse give the same bits, and the state
/// does not depend on the number of tangent vectors. `others` are the same model.
fn assert_kernels_agree(system: &System, others: &[&System], random: &mut fastrand::Rng) {
    let start: Vec<_> = (0..system.dimension()).map(|_| uniform(random, 0.1, 0.6)).collect();
    let run = |mut block: Block<'_>| {
        block.load(9, &[1.3], &start);
        block.advance(3);
        outcome(&block, 9)
    };
    let (mut fused_state, n) = (None, system.dimension());
    for vectors in 0..=if n == 3 { 3 } else { n.min(2) } {
        let (careful, mut fused) = (run(Block::scalar(system, vectors)), None);
        // A singular Jacobian leaves only rounding errors to the vectors after the first.
        let compared = n + careful[n..].iter().take_while(|&&growth| growth > -12.0).count();
        for (system, target) in
            others.iter().chain([&system]).flat_map(|s| targets().map(move |t| (s, t)))
        {
            let (found, case) = (run(block(system, vectors, target)), system.source());
            assert_close(&found[..compared], &careful, 1e-9, case);
            if target.level.set() != Set::Portable {
                assert_eq!(*fused.get_or_insert(bits(&found)), bits(&found), "{target:?} {case}");
                if compared == careful.len() {
                    assert_eq!(
                        *fused_state.get_or_insert(bits(&found[..n])),
                        bits(&found[..n]),
                        "{case}"
                    );
                }
            }
        }
    }
}

#[test]
fn random_models_agree_on_every_kernel() {
    let mut random = fastrand::Rng::with_seed(3);
    for n in [1, 2, 3, 5].repeat(15).into_iter().chain([40, 60]) {
        let equations = (0..n).map(|i| match (i + n) % 4 {
            0 => format!("x{i}' = x{}\n", (i + 1) % n),
            _ => format!("x{i}' = {}/5 + x{i}/2\n", random_expression(&mut random, n, 4)),
        });
        let source = format!("params p = 1.3\n{}", equations.collect::<String>());
        assert_kernels_agree(&System::parse(&source).unwrap(), &[], &mut random);
    }
}

#[test]
fn compiled_kernels_agree_with_run_time_ones() {
    crate::dmap!("x' = x*exp(p*(1 - x) - y/(1 + x)); y' = sqrt(abs(x*y - p)) - x*y^2; z' = -(x*y)");
    let compiled = Model { p: 1.3 }.system();
    let loaded = System::parse(compiled.source()).unwrap();
    assert_kernels_agree(&loaded, &[&compiled], &mut fastrand::Rng::with_seed(4));
}
