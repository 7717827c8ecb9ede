//! Operations rounded towards −∞, without changing the processor's rounding mode: the exact error
//! of the nearest result says whether to step down. Exact results, zeros above all, stay exact.

/// Below this the error of a product or a quotient may itself underflow.
const TINY: f64 = 1e-290;

/// `nearest`, or the number before it unless `error`, the exact result less `nearest`, is ≥ 0.
#[inline]
fn corrected(nearest: f64, error: f64) -> f64 {
    if nearest.is_normal() {
        // The sign of the error is a coin toss, so it must not be a branch.
        let bits = nearest.to_bits() as i64;
        let step = ((bits >> 63) | 1) * (1 - i64::from(error >= 0.0));
        return f64::from_bits((bits - step) as u64);
    }
    if error >= 0.0 { nearest } else { nearest.next_down() }
}

/// A lower bound from `nearest` alone, which keeps a positive result from turning negative.
fn blind(nearest: f64) -> f64 {
    if nearest.is_sign_positive() { nearest.next_down().max(0.0) } else { nearest.next_down() }
}

/// The nearest sum and its exact error (Knuth's two-sum).
#[inline]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

#[inline]
pub(super) fn add_down(a: f64, b: f64) -> f64 {
    let (sum, error) = two_sum(a, b);
    corrected(sum, error)
}

/// Zero times a missing bound is zero.
#[inline]
pub(super) fn mul_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if product.abs() >= TINY {
        corrected(product, a.mul_add(b, -product))
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else {
        blind(product)
    }
}

/// For `b` ≥ 0, where 0 stands for the limit from above.
#[inline]
pub(super) fn div_down(a: f64, b: f64) -> f64 {
    let quotient = a / b.abs();
    if a == 0.0 || b == f64::INFINITY {
        0.0
    } else if quotient.abs() >= TINY && a.abs() >= TINY {
        corrected(quotient, (-quotient).mul_add(b, a))
    } else {
        blind(quotient)
    }
}

/// The square root of `x` ≥ 0, rounded down and up.
pub(super) fn sqrt_bounds(x: f64) -> (f64, f64) {
    let root = x.sqrt();
    if x == 0.0 {
        return (0.0, 0.0);
    }
    let error = if x < TINY { f64::NAN } else { (-root).mul_add(root, x) };
    (corrected(root, error), -corrected(-root, -error))
}
