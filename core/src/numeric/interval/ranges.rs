//! Each enclosure over the whole range of `f64`, and on both sides of every argument at which
//! libm changes its method.

use astro_float::{BigFloat, Consts};
use dmap_symbolic::{Arithmetic, Unary};
use fastrand::Rng;

use super::tests::{BITS, NEAREST, big, exact_unary, holds};
use super::*;

/// Where the functions of libm branch, other than at powers of two.
const BRANCHES: [f64; 24] = [
    0.255_412_8,
    0.292_893_2,
    0.346_573_6,
    0.414_213_6,
    0.4375,
    0.549_306_2,
    0.6744,
    0.6875,
    std::f64::consts::LN_2,
    std::f64::consts::FRAC_1_SQRT_2,
    0.975,
    1.039_720_8,
    1.1875,
    1.224_744_9,
    std::f64::consts::SQRT_2,
    1.732_050_8,
    2.4375,
    20.0,
    38.816_242,
    708.396_418_5,
    709.782_712_9,
    710.475_860_1,
    745.133_219_1,
    1_647_099.3,
];

/// Every binade near 1 and a sample of the others, the branches, and the multiples of π/4 that
/// the reduction of an angle treats one by one; each with neighbours, and with either sign.
fn arguments(random: &mut Rng) -> Vec<f64> {
    let exponents = (-60..70).chain((-1074..1024).step_by(97)).chain([1023]);
    let quarters = (1..=10).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_4);
    let centres = exponents.map(|k| libm::scalbn(1.0, k)).chain(BRANCHES).chain(quarters);
    let mut all = Vec::new();
    for x in centres {
        let (near, far) = (1e-5 * random.f64(), random.f64());
        for x in [x, x.next_down(), x * (1.0 - near), x * (1.0 + near), x * (1.0 + far)] {
            all.push(if random.bool() { x } else { -x });
        }
    }
    all
}

#[test]
fn every_function_is_enclosed_over_its_whole_range() {
    let (mut random, mut constants) = (Rng::with_seed(5), Consts::new().unwrap());
    for op in Unary::NAMED {
        let saturates = matches!(op, Unary::Exp | Unary::Sinh | Unary::Cosh | Unary::Tanh);
        // Beyond 2¹¹ these have long since left the range of `f64`, or reached 1.
        for x in arguments(&mut random).into_iter().filter(|x| !saturates || x.abs() < 2048.0) {
            let Some(exact) = exact_unary(op, &big(x), &mut constants) else { continue };
            let plain = Intervals.unary(op, &Tracked::variable(Interval::point(x)));
            assert!(holds(plain.range, &exact), "{op:?} at {x:e}");
            if plain.defined().is_some() {
                let precise = Precisely.unary(op, &Precise::point(x)).rounded();
                assert!(holds(precise, &exact), "precise {op:?} at {x:e}");
            }
        }
    }
}

/// The exponent is chosen for each base so that the power is anywhere from underflow to overflow.
/// Bases within 2⁻²⁰ of 1 then meet exponents above 2³¹, where `pow` has a branch of its own.
#[test]
fn powers_are_enclosed_tightly_for_every_base_and_exponent() {
    let (mut random, mut constants) = (Rng::with_seed(6), Consts::new().unwrap());
    let mut bases = arguments(&mut random);
    bases.extend((0..600).map(|k| 1.0 + (random.f64() - 0.5) * libm::scalbn(1.0, -10 - k % 42)));
    for x in bases.into_iter().map(f64::abs).filter(|&x| x != 1.0 && x != 0.0) {
        let y = 760.0 * (2.0 * random.f64() - 1.0) / x.ln();
        let logarithm = big(x).ln(BITS, NEAREST, &mut constants).mul(&big(y), BITS, NEAREST);
        let exact: BigFloat = logarithm.exp(BITS, NEAREST, &mut constants);
        let power = Interval::point(x).pow(Interval::point(y));
        assert!(holds(power, &exact), "{x:e} ^ {y:e}");
        if (1e-240..1e290).contains(&power.lo) && y.abs() < 1e12 && y.fract() != 0.0 {
            assert!(power.width() < 2e-15 * power.lo, "{x:e} ^ {y:e}: {power:?}");
        }
    }
}
