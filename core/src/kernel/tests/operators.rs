//! Each operator on each lane type against its scalar definition.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

use astro_float::{BigFloat, Consts, RoundingMode};
use dmap_symbolic::kernel::{Call, Instruction, Op, Operand};
use dmap_symbolic::{Binary, Unary, select};

use super::{levels, uniform};
use crate::kernel::calls::{Calls, TWINS, twinned};
use crate::kernel::interpreter::{Interpret, steps};
use crate::kernel::lanes::{Lanes, Portable, Routine};
use crate::kernel::row::{LANES, Row, set_column};

/// Both signs of the numbers where functions change their ways, and of their neighbours.
fn edges() -> Vec<f64> {
    let small =
        [0.0, 1e-310, f64::MIN_POSITIVE, 1e-200, 1e-17, 0.5, 1.0, SQRT_2, FRAC_PI_2, 2.0, 3.0];
    let large = [708.4, 709.782712893384, 745.1332191019412, 1e9, 1e16, 1e300, f64::MAX, f64::NAN];
    let near = small.into_iter().chain(large).flat_map(|x| [x.next_down(), x, x.next_up()]);
    near.flat_map(|x| [x, -x]).collect()
}

/// An operation from rows 0, 1 and 2 to row 3, as an interpreted kernel does it.
struct Apply(Op);

impl Routine for Apply {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        let arity = match self.0 {
            op if op.is_call() => {
                let calls = &twinned(&[Call::new(op, &[0, 1, 2], 3)]);
                return Calls { calls, live: u64::MAX }.run::<L>(rows);
            }
            Op::Unary(_) => 1,
            Op::Binary(_) | Op::Lesser | Op::Greater => 2,
            _ => 3,
        };
        let compute = Instruction::Compute(self.0, (0..arity).map(Operand::Row).collect());
        let (steps, _) = steps(&[compute, Instruction::Store(3, Operand::Value(0))], 4);
        Interpret { steps: &steps, width: LANES, times: 1 }.run::<L>(rows);
    }
}

/// `op` on portable lanes that fuse, whose bits every processor's own must have.
fn fused(op: Op, arguments: &[[f64; 3]]) -> Vec<f64> {
    let of_chunk = |chunk: &[[f64; 3]]| {
        let mut rows = loaded(chunk);
        Apply(op).run::<Portable<true>>(&mut rows);
        rows[3].0[..chunk.len()].to_vec()
    };
    arguments.chunks(LANES).flat_map(of_chunk).collect()
}

fn loaded(arguments: &[[f64; 3]]) -> [Row; 7] {
    let mut rows = [Row::ZERO; 7];
    arguments.iter().enumerate().for_each(|(lane, &x)| set_column(&mut rows, lane, x));
    rows
}

/// Asserts that `op` is within `ulps` of `exact` on every lane type, and that the types with fused
/// multiply-add agree to the bit. Zeros must have the right sign.
fn check(op: Op, arguments: &[[f64; 3]], ulps: u64, exact: impl Fn([f64; 3]) -> f64) {
    let same = |a: f64, b: f64, ulps| {
        a.to_bits().abs_diff(b.to_bits()) <= ulps || a.is_nan() && b.is_nan()
    };
    for chunk in arguments.chunks(LANES) {
        let (mut rows, fused) = (loaded(chunk), fused(op, chunk));
        for (at, level) in levels().into_iter().enumerate() {
            rows[3] = Row::ZERO;
            level.run(&mut rows, Apply(op));
            for ((&x, found), &fused) in chunk.iter().zip(rows[3].0).zip(&fused) {
                let exact = exact(x);
                let ulps = if exact.is_finite() { ulps } else { 0 };
                assert!(
                    same(found, exact, ulps),
                    "{level:?} {op:?} {x:?}: {found:e}, not {exact:e}"
                );
                assert!(same(fused, exact, ulps), "{op:?} {x:?}: {fused:e}, not {exact:e}");
                assert!(at == 0 || same(found, fused, 0), "{level:?} {op:?} {x:?} differs");
            }
        }
    }
}

/// The library rounds to within about half an ulp, so one more keeps us within two.
const APPROXIMATE: u64 = 1;

#[test]
fn functions_of_one_argument() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut arguments = edges();
    for _ in 0..3000 {
        let mut next = |low, high| uniform(&mut random, low, high);
        let multiple = next(0.0, 20.0).exp().round() * FRAC_PI_2;
        arguments.extend([next(-4.0, 4.0), next(0.7, 1.5), next(-750.0, 750.0), multiple]);
        arguments.extend([next(-745.0, 709.0).exp(), -next(-30.0, 30.0).exp(), next(-1.0, 1.0)]);
    }
    let arguments: Vec<_> = arguments.into_iter().map(|x| [x; 3]).collect();
    use Unary::{Abs, Expm1, Floor, Gamma, IsFinite, Ln1p, Neg, Polygamma, Sign, Sqrt};
    let others = [Neg, Polygamma(1), Expm1, Ln1p, IsFinite];
    for op in Unary::NAMED.into_iter().chain(others).filter(|op| *op != Gamma) {
        let (count, ulps) = match op {
            Abs | Floor | IsFinite | Neg | Polygamma(_) | Sign | Sqrt => (500, 0),
            // The library's own error is up to 2 ulp; the next test is sharper.
            Unary::Sinh | Unary::Cosh | Unary::Tanh => (arguments.len(), 2),
            _ => (arguments.len(), APPROXIMATE),
        };
        check(Op::Unary(op), &arguments[..count], ulps, |[x, ..]| op.apply(x));
    }
}

#[test]
fn hyperbolic_functions_against_exact_values() {
    let mut random = fastrand::Rng::with_seed(3);
    let draw = |_| [uniform(&mut random, -3.0, 3.0).powi(3); 3];
    let arguments: Vec<_> = (0..LANES * 4).map(draw).collect();
    let constants = std::cell::RefCell::new(Consts::new().unwrap());
    let exact = [BigFloat::sinh, BigFloat::cosh, BigFloat::tanh];
    for (op, exact) in [Unary::Sinh, Unary::Cosh, Unary::Tanh].into_iter().zip(exact) {
        let rounded = |x: f64| {
            let (x, mode) = (BigFloat::from_f64(x, 128), RoundingMode::ToEven);
            exact(&x, 128, mode, &mut constants.borrow_mut()).to_string().parse().unwrap()
        };
        for (&[x, ..], found) in arguments.iter().zip(fused(Op::Unary(op), &arguments)) {
            let exact: f64 = rounded(x);
            assert!(found.to_bits().abs_diff(exact.to_bits()) <= APPROXIMATE, "{op:?} {x}");
        }
    }
}

#[test]
fn gamma_and_its_logarithmic_derivative() {
    let mut random = fastrand::Rng::with_seed(4);
    let drawn = (0..3000).map(|_| uniform(&mut random, -4.2, 4.2).powi(3));
    let arguments: Vec<_> = drawn.chain(edges()).chain([5.0, -7.0]).map(|x| [x; 3]).collect();
    // Here the library is the less accurate of the two.
    check(Op::Unary(Unary::Gamma), &arguments, 16, |[x, ..]| Unary::Gamma.apply(x));
    let known = [(0.5, PI.sqrt()), (-1.5, 4.0 * PI.sqrt() / 3.0), (19.0, 6_402_373_705_728_000.0)];
    for (x, exact) in known {
        let found = fused(Op::Unary(Unary::Gamma), &[[x; 3]])[0];
        assert!(found.to_bits().abs_diff(exact.to_bits()) <= 2, "{x}: {found}");
    }
    let digamma = Unary::Polygamma(0);
    for (&[x, ..], found) in arguments.iter().zip(fused(Op::Unary(digamma), &arguments)) {
        let exact = digamma.apply(x);
        let is_close = (found - exact).abs() <= 1e-14 * exact.abs().max(1.0);
        assert!(is_close || found.to_bits() == exact.to_bits(), "{x}: {found}, not {exact}");
    }
}

/// A derivative brings the twin, and the state must not depend on whether one is taken.
#[test]
fn twins_give_the_bits_of_each_alone() {
    let mut random = fastrand::Rng::with_seed(5);
    let drawn = (0..10 * LANES).map(|_| uniform(&mut random, -8.0, 8.0).powi(3));
    let arguments: Vec<_> = drawn.chain(edges()).map(|x| [x; 3]).collect();
    for (ops, level) in TWINS.into_iter().flat_map(|t| levels().into_iter().map(move |l| (t, l))) {
        let call = |side: usize, target| Call::new(Op::Unary(ops[side]), &[0], target);
        let together = twinned(&[call(1, 4), call(0, 3)]);
        assert_eq!(together, [(call(0, 3), Some(call(1, 4)))]);
        let calls = &[together[0], (call(0, 5), None), (call(1, 6), None)];
        for chunk in arguments.chunks(LANES) {
            let mut rows = loaded(chunk);
            level.run(&mut rows, Calls { calls, live: u64::MAX });
            let bits = |row: usize| rows[row].0.map(|x| if x.is_nan() { 0 } else { x.to_bits() });
            assert_eq!([3, 4].map(bits), [5, 6].map(bits), "{level:?} {ops:?} {chunk:?}");
        }
    }
}

fn edge_pairs() -> Vec<[f64; 3]> {
    edges().into_iter().flat_map(|x| edges().into_iter().map(move |y| [x, y, 7.0])).collect()
}

#[test]
fn functions_of_several_arguments() {
    use Binary::{Add, Div, Equal, Less, LessEqual, Max, Min, Mul, Scale, Sub};
    let mut pairs = edge_pairs();
    for op in [Add, Sub, Mul, Div, Scale, Less, LessEqual, Equal] {
        check(Op::Binary(op), &pairs, 0, |[x, y, _]| op.apply(x, y));
    }
    check(Op::Select, &pairs, 0, |[x, y, z]| select(x, y, z));
    check(Op::Lesser, &pairs, 0, |[x, y, _]| if x < y { x } else { y });
    check(Op::Greater, &pairs, 0, |[x, y, _]| if x > y { x } else { y });
    // `f64::min` leaves the order of the two zeros open.
    pairs.retain(|&[x, y, _]| x != 0.0 || y != 0.0);
    for op in [Min, Max] {
        check(Op::Binary(op), &pairs, 0, |[x, y, _]| op.apply(x, y));
    }
    for (op, exact) in [(Op::MulAdd, 11.0), (Op::MulSub, 1.0), (Op::NegMulAdd, -1.0)] {
        check(op, &[[2.0, 3.0, 5.0]], 0, |_| exact);
    }
}

#[test]
fn powers() {
    let (mut random, mut pairs) = (fastrand::Rng::with_seed(2), edge_pairs());
    for _ in 0..10_000 {
        let mut next = |low, high| uniform(&mut random, low, high);
        pairs.push([next(0.0, 4.0), next(-25.0, 25.0), 0.0]);
        pairs.push([next(-700.0, 700.0).exp(), next(-1.1, 1.1), 0.0]);
        pairs.push([next(-30.0, 30.0).exp(), next(-30.0, 30.0), 0.0]);
        pairs.push([next(-4.0, 4.0), next(-12.0, 12.0).round() / 2.0, 0.0]);
        pairs.push([next(0.99, 1.01), next(-1e3, 1e3), 0.0]);
    }
    check(Op::Binary(Binary::Pow), &pairs, APPROXIMATE, |[x, y, _]| Binary::Pow.apply(x, y));
}
