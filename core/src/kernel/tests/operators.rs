//! Each operator on each lane type against its scalar definition.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use dmap_symbolic::kernel::{Call, Op};
use dmap_symbolic::{Binary, Unary, select};

use super::{levels, uniform};
use crate::kernel::interpreter::Calls;
use crate::kernel::lanes::{Portable, Routine};
use crate::kernel::row::{LANES, Row, set_column};

/// Both signs of the numbers where functions change their ways, and of their neighbours.
fn edges() -> Vec<f64> {
    let small =
        [0.0, 1e-310, f64::MIN_POSITIVE, 1e-200, 1e-17, 0.5, 1.0, SQRT_2, FRAC_PI_2, 2.0, 3.0];
    let large = [708.4, 709.782712893384, 745.1332191019412, 1e9, 1e16, 1e300, f64::MAX, f64::NAN];
    let near = small.into_iter().chain(large).flat_map(|x| [x.next_down(), x, x.next_up()]);
    near.flat_map(|x| [x, -x]).collect()
}

/// Asserts that `op` is within `ulps` of `exact` on every lane type, and that the types with fused
/// multiply-add agree to the bit. Zeros must have the right sign.
fn check(op: Op, arguments: &[[f64; 3]], ulps: u64, exact: impl Fn([f64; 3]) -> f64) {
    let calls = &[Call::new(op, &[0, 1, 2], 3)];
    let same = |a: f64, b: f64, ulps| {
        a.to_bits().abs_diff(b.to_bits()) <= ulps || a.is_nan() && b.is_nan()
    };
    for chunk in arguments.chunks(LANES) {
        let mut rows = [Row::ZERO; 4];
        chunk.iter().enumerate().for_each(|(lane, &x)| set_column(&mut rows, lane, x));
        Calls { calls, live: u64::MAX, times: 1 }.run::<Portable<true>>(&mut rows);
        let fused = rows[3];
        for (at, level) in levels().into_iter().enumerate() {
            rows[3] = Row::ZERO;
            level.run(&mut rows, Calls { calls, live: u64::MAX, times: 1 });
            for ((&x, found), fused) in chunk.iter().zip(rows[3].0).zip(fused.0) {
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
        arguments.extend([next(-745.0, 709.0).exp(), -next(-30.0, 30.0).exp()]);
    }
    let arguments: Vec<_> = arguments.into_iter().map(|x| [x; 3]).collect();
    use Unary::{Cos, Exp, Expm1, IsFinite, Ln, Ln1p, Neg, Polygamma, Sin};
    for op in Unary::NAMED.into_iter().chain([Neg, Polygamma(1), Expm1, Ln1p, IsFinite]) {
        let approximate = matches!(op, Exp | Ln | Sin | Cos | Expm1 | Ln1p);
        let (count, ulps) = if approximate { (arguments.len(), APPROXIMATE) } else { (500, 0) };
        check(Op::Unary(op), &arguments[..count], ulps, |[x, ..]| op.apply(x));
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
        pairs.push([next(0.99, 1.01), next(-1e3, 1e3), 0.0]);
    }
    check(Op::Binary(Binary::Pow), &pairs, APPROXIMATE, |[x, y, _]| Binary::Pow.apply(x, y));
}
