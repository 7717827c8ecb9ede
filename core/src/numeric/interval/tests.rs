//! Containment of every operator, against 256-bit arithmetic.

use astro_float::{BigFloat, Consts, RoundingMode};
use dmap_symbolic::{Arithmetic, Binary, Graph, Tape, Unary, language};
use fastrand::Rng;

use super::*;

pub(super) const BITS: usize = 256;
/// Enough for the exact sum of any two `f64`.
const EVERY_BIT: usize = 2176;
pub(super) const NEAREST: RoundingMode = RoundingMode::ToEven;

pub(super) fn big(x: f64) -> BigFloat {
    // Scaling in two steps keeps subnormal numbers exact.
    let (fraction, exponent) = libm::frexp(x);
    let mut big = BigFloat::from_f64(fraction, BITS);
    if x != 0.0 && x.is_finite() {
        big.set_exponent(big.exponent().unwrap() + exponent);
    }
    big
}

/// Whether `exact` is in `range`, or is no real number.
pub(super) fn holds(range: Interval, exact: &BigFloat) -> bool {
    let above = range.lo == f64::NEG_INFINITY || big(range.lo) <= *exact;
    let below = range.hi == f64::INFINITY || *exact <= big(range.hi);
    exact.is_nan() || exact.is_inf() || (!range.is_empty() && above && below)
}

/// A number of ordinary size, a special one, or one up to 10^±`decades`.
fn number(random: &mut Rng, decades: f64) -> f64 {
    let size = match random.u8(..6) {
        0 => [0.0, 1.0, 2.0, 0.5, 3.0, std::f64::consts::FRAC_PI_2][random.usize(..6)],
        1 | 2 => 10f64.powf(decades * (2.0 * random.f64() - 1.0)).min(f64::MAX),
        _ => 4.0 * random.f64(),
    };
    if random.bool() { size } else { -size }
}

/// An interval and one of its members, most often an end.
fn sample(random: &mut Rng, decades: f64) -> (Interval, f64) {
    let x = number(random, decades);
    let mut other = || if random.bool() { x } else { number(random, decades) };
    (Interval::point(x).hull(Interval::point(other())).hull(Interval::point(other())), x)
}

pub(super) fn exact_unary(op: Unary, x: &BigFloat, constants: &mut Consts) -> Option<BigFloat> {
    let function = match op {
        Unary::Exp => BigFloat::exp,
        Unary::Ln => BigFloat::ln,
        Unary::Sin => BigFloat::sin,
        Unary::Cos => BigFloat::cos,
        Unary::Tan => BigFloat::tan,
        Unary::Sinh => BigFloat::sinh,
        Unary::Cosh => BigFloat::cosh,
        Unary::Tanh => BigFloat::tanh,
        Unary::Asin => BigFloat::asin,
        Unary::Acos => BigFloat::acos,
        Unary::Atan => BigFloat::atan,
        Unary::Sqrt => return Some(x.sqrt(BITS, NEAREST)),
        Unary::Abs => return Some(x.abs()),
        Unary::Floor => return Some(x.floor()),
        _ => return None,
    };
    Some(function(x, BITS, NEAREST, constants))
}

#[test]
fn the_four_operations_hold_through_overflow_and_underflow() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20_000 {
        let [(a, x), (b, y)] = [(); 2].map(|()| sample(&mut random, 322.0));
        let (x, y) = (big(x), big(y));
        assert!(holds(a + b, &x.add(&y, EVERY_BIT, NEAREST)), "{a:?} + {b:?}");
        assert!(holds(a - b, &x.sub(&y, EVERY_BIT, NEAREST)), "{a:?} - {b:?}");
        assert!(holds(a * b, &x.mul(&y, BITS, NEAREST)), "{a:?} * {b:?}");
        assert!(holds(a / b, &x.div(&y, BITS, NEAREST)), "{a:?} / {b:?}");
        assert!(holds(a.sqrt(), &x.sqrt(BITS, NEAREST)), "sqrt {a:?}");
        let n = random.usize(1..5);
        let power = x.powi(n, BITS, NEAREST);
        assert!(holds(a.powi(n as i32), &power), "{a:?} ^ {n}");
        assert!(holds(a.powi(-(n as i32)), &power.reciprocal(BITS, NEAREST)), "{a:?} ^ -{n}");
    }
}

#[test]
fn exact_results_stay_exact_and_others_span_one_step() {
    let point = Interval::point;
    assert_eq!(point(0.5) * point(3.0) - point(6.0) / point(4.0), Interval::ZERO);
    assert_eq!(Interval::ZERO * Interval::ENTIRE, Interval::ZERO);
    for rounded in [point(1.0) / point(3.0), point(0.1) * point(0.1), point(2.0).sqrt()] {
        assert_eq!(rounded.lo.next_up(), rounded.hi);
    }
    assert!((Interval::ONE / Interval::ZERO).is_empty());
    assert_eq!(Interval::ZERO / Interval::ZERO, Interval::ENTIRE);
}

#[test]
fn elementary_functions_hold_their_exact_values() {
    let (mut random, mut constants) = (Rng::with_seed(2), Consts::new().unwrap());
    for _ in 0..600 {
        for op in Unary::NAMED {
            let periodic = matches!(op, Unary::Sin | Unary::Cos | Unary::Tan | Unary::Ln);
            let (a, x) = sample(&mut random, if periodic { 18.0 } else { 3.0 });
            let Some(exact) = exact_unary(op, &big(x), &mut constants) else { continue };
            let value = Intervals.unary(op, &Tracked::variable(a));
            assert!(holds(value.range, &exact), "{op:?} {a:?} at {x}");
            assert!(!exact.is_nan() || value.regularity == Regularity::Undefined, "{op:?} {a:?}");
        }
        let [(a, x), (b, y)] = [(); 2].map(|()| sample(&mut random, 2.0));
        let exact = big(x.abs()).ln(BITS, NEAREST, &mut constants).mul(&big(y), BITS, NEAREST);
        // The reference is inexact where the power is exact.
        if x.abs() != 1.0 && y.fract() != 0.0 {
            assert!(
                holds(a.abs().pow(b), &exact.exp(BITS, NEAREST, &mut constants)),
                "{a:?} {b:?}"
            );
        }
    }
    assert!(holds(Interval::PI, &constants.pi(BITS, NEAREST)));
}

#[test]
fn precise_numbers_hold_the_error_of_the_nearest_float() {
    let (mut random, mut constants) = (Rng::with_seed(3), Consts::new().unwrap());
    let check = |value: Precise, exact: BigFloat| {
        let nearest = value.rounded().mid();
        let error = (value - Precise::point(nearest)).rounded();
        assert!(holds(error, &exact.sub(&big(nearest), BITS, NEAREST)), "{value:?}");
        assert!(error.width() < 1e-25 * nearest.abs().max(1.0), "{value:?}");
    };
    check(Precisely.pi(), constants.pi(BITS, NEAREST));
    for _ in 0..300 {
        let (p, q) = (0.01 + 40.0 * random.f64(), 0.1 + 7.0 * random.f64());
        let (x, exact) =
            (Precise::point(p) / Precise::point(q), big(p).div(&big(q), BITS, NEAREST));
        check(x * x - x, exact.mul(&exact, BITS, NEAREST).sub(&exact, BITS, NEAREST));
        check(Precisely.powi(&x, -3), exact.powi(3, BITS, NEAREST).reciprocal(BITS, NEAREST));
        for op in [Unary::Exp, Unary::Ln, Unary::Sqrt] {
            check(Precisely.unary(op, &x), exact_unary(op, &exact, &mut constants).unwrap());
        }
    }
}

/// A random expression in two variables that may use any operator.
fn expression(random: &mut Rng) -> Tape {
    use Binary::{Add, Div, Less, LessEqual, Max, Min, Mul, Pow, Scale, Sub};
    let mut graph = Graph::default();
    let mut nodes = vec![graph.state(0), graph.state(1), graph.integer(2), graph.integer(-3)];
    for _ in 0..random.usize(1..8) {
        let (a, [b, c]) =
            (nodes[nodes.len() - 1], [(); 2].map(|()| nodes[random.usize(..nodes.len())]));
        let (a, b) = if random.bool() { (a, b) } else { (b, a) };
        nodes.push(match random.u8(..10) {
            0..3 => graph.unary(random.choice(Unary::NAMED).unwrap(), a),
            3 => graph.powi(a, random.i32(-3..5)),
            4 => {
                let condition = graph.binary(random.choice([Less, LessEqual]).unwrap(), c, a);
                graph.select(condition, a, b)
            }
            _ => graph.binary(
                random.choice([Add, Sub, Mul, Div, Pow, Scale, Min, Max]).unwrap(),
                a,
                b,
            ),
        });
    }
    Tape::new(&graph, &nodes[nodes.len() - 1..])
}

#[test]
fn narrowing_never_loses_a_solution() {
    let (mut random, mut narrowed) = (Rng::with_seed(4), 0);
    for _ in 0..30_000 {
        let tape = expression(&mut random);
        let [(a, x), (b, y)] = [(); 2].map(|()| sample(&mut random, 2.0));
        let mut evaluation = Evaluation::new(&tape, &[]);
        let Some(value) = evaluation.run(&[x, y].map(Interval::point))[0].defined() else {
            continue;
        };
        let float = tape.eval(&[x, y], &[])[0];
        let overflowed = evaluation.slots.iter().any(|slot| slot.range.magnitude() > 1e300);
        assert!(
            overflowed || value.widened(1e-12 * float.abs()).contains(float),
            "{float} {value:?} {tape:?}"
        );
        let (mut states, mut outputs) = ([a, b], [value]);
        assert!(evaluation.narrow(&mut states, &mut outputs), "{x} {y} {a:?} {b:?} {tape:?}");
        assert!(states[0].contains(x) && states[1].contains(y), "{x} {y} {states:?} {tape:?}");
        narrowed += usize::from(states != [a, b]);
    }
    assert!(narrowed > 3000, "{narrowed}");
}

#[test]
fn a_blow_up_never_excludes_a_value_that_is_taken() {
    let (mut random, mut excluded) = (Rng::with_seed(7), 0);
    for _ in 0..30_000 {
        let tape = expression(&mut random);
        let t = [(); 2].map(|()| libm::scalbn(1.0, -random.i32(0..30)));
        let mut sides = [Interval::SHARE; LEVELS];
        for (side, t) in sides.iter_mut().zip(t).filter(|_| random.bool()) {
            *side = Interval::new(t / 2.0, t);
        }
        let ends = [(); 2].map(|()| number(&mut random, 2.0));
        let small = [1, 2].map(|level| Asymptotic::small(Interval::point(ends[level - 1]), level));
        let state = points(&[ends[0] * t[0], ends[1] * t[0] * t[1]]);
        let Some(value) = Evaluation::new(&tape, &[]).run(&state)[0].defined() else { continue };
        let mut arithmetic = Asymptotically(sides);
        let found = tape.eval_in(&mut arithmetic, &small, &[])[0];
        let gap = arithmetic.binary(Binary::Sub, &found, &value.into());
        assert!(!arithmetic.excludes_zero(&gap), "{value:?} at {state:?}: {tape:?}");
        if arithmetic.excludes_zero(&found) {
            assert!(value != Interval::ZERO, "{state:?}: {tape:?}");
            excluded += 1;
        }
    }
    assert!(excluded > 5000, "{excluded}");
}

#[test]
fn regularity_follows_the_branch_that_is_taken() {
    use Regularity::{Kinked, Smooth, Undefined};
    for (right_side, low, high, expected) in [
        ("abs(x)", 0.0, 1.0, Kinked),
        ("abs(x)", 0.1, 1.0, Smooth),
        ("x*abs(p - 0.1)", -1.0, 1.0, Smooth),
        ("max(x, abs(x - 3)/10)", 2.0, 4.0, Smooth),
        ("mod(x, 1)", 0.5, 1.0, Kinked),
        ("x + abs(floor(x))", 0.2, 0.8, Smooth),
        ("x^1.5", 0.0, 1.0, Smooth),
        ("x^1.5", -0.1, 1.0, Undefined),
        ("x/x", 0.0, 1.0, Undefined),
        ("tan(x)", 1.0, 2.0, Undefined),
    ] {
        let model = language::parse(&format!("params p = 0.1; x' = {right_side}")).unwrap();
        let (tape, p) = (Tape::new(&model.graph, &model.next), Interval::around(0.1));
        let value = Evaluation::new(&tape, &[p]).run(&[Interval::new(low, high)])[0];
        assert_eq!(value.regularity, expected, "{right_side}");
    }
}
