//! The Taylor coefficients f⁽ᵏ⁾(x)/k! of the functions of the model language.

use std::array::from_fn;

use dmap_symbolic::Unary;

use super::ORDER;

/// The coefficients of t⁰ to t⁵ in f(x + t).
pub(super) type Taylor = [f64; ORDER + 1];

const FACTORIAL: Taylor = [1.0, 1.0, 2.0, 6.0, 24.0, 120.0];

/// The expansion of `op` about `x`. On a kink it is that of one side.
pub(super) fn expansion(op: Unary, x: f64) -> Taylor {
    let f = op.apply(x);
    let periodic = |derivatives: [f64; 4]| from_fn(|k| derivatives[k % 4] / FACTORIAL[k]);
    let linear = |slope: f64| [f, slope, 0.0, 0.0, 0.0, 0.0];
    match op {
        Unary::Neg => linear(-1.0),
        Unary::Abs => linear(x.signum()),
        Unary::Sign | Unary::Floor | Unary::IsFinite => linear(0.0),
        Unary::Exp => periodic([f; 4]),
        Unary::Expm1 => from_fn(|k| if k == 0 { f } else { x.exp() / FACTORIAL[k] }),
        Unary::Ln1p => integral(f, power(1.0 + x, -1.0, 1.0 / (1.0 + x))),
        Unary::Sin => periodic([f, x.cos(), -f, -x.cos()]),
        Unary::Cos => periodic([f, -x.sin(), -f, x.sin()]),
        Unary::Sinh => periodic([f, x.cosh(), f, x.cosh()]),
        Unary::Cosh => periodic([f, x.sinh(), f, x.sinh()]),
        Unary::Sqrt => power(x, 0.5, f),
        Unary::Ln => integral(f, power(x, -1.0, 1.0 / x)),
        Unary::Tan => riccati(f, 1.0 + f * f, 1.0),
        Unary::Tanh => riccati(f, x.cosh().powi(-2), -1.0),
        Unary::Atan => integral(f, quadratic_power([1.0 + x * x, 2.0 * x, 1.0], -1.0)),
        Unary::Asin | Unary::Acos => {
            let slope = quadratic_power([(1.0 - x) * (1.0 + x), -2.0 * x, -1.0], -0.5);
            integral(f, if op == Unary::Asin { slope } else { slope.map(|c| -c) })
        }
        Unary::Polygamma(n) => {
            from_fn(|k| Unary::Polygamma(n.saturating_add(k as u8)).apply(x) / FACTORIAL[k])
        }
        Unary::Gamma => {
            // Γ′ = ψΓ.
            let (psi, mut c) = (expansion(Unary::Polygamma(0), x), [f; ORDER + 1]);
            for k in 1..=ORDER {
                c[k] = (0..k).map(|j| psi[j] * c[k - 1 - j]).sum::<f64>() / k as f64;
            }
            c
        }
    }
}

/// The binomial series of (x + t)ᵖ, given `value` = xᵖ. At x = 0 it holds for whole p ≥ 0 only.
pub(super) fn power(x: f64, p: f64, value: f64) -> Taylor {
    if x == 0.0 && p >= 0.0 {
        return from_fn(|k| f64::from(k as f64 == p));
    }
    let mut c = [value; ORDER + 1];
    for k in 1..=ORDER {
        c[k] = c[k - 1] * (p - (k - 1) as f64) / (k as f64 * x);
    }
    // xᵖ may have underflowed where the lower powers of x have not.
    if value == 0.0 && p.fract() == 0.0 && (0.0..=ORDER as f64).contains(&p) {
        return power(0.0, p, 0.0);
    }
    c
}

/// (a₀ + a₁t + a₂t²)ᵖ, from a f′ = p a′f.
fn quadratic_power(a: [f64; 3], p: f64) -> Taylor {
    let mut c = [a[0].powf(p); ORDER + 1];
    for k in 1..=ORDER {
        let term = |j: usize| (p * j as f64 - (k - j) as f64) * a[j] * c[k - j];
        c[k] = (1..=k.min(2)).map(term).sum::<f64>() / (k as f64 * a[0]);
    }
    c
}

fn integral(value: f64, derivative: Taylor) -> Taylor {
    from_fn(|k| if k == 0 { value } else { derivative[k - 1] / k as f64 })
}

/// The solution of f′ = 1 + sign · f².
fn riccati(value: f64, slope: f64, sign: f64) -> Taylor {
    let mut c = [value, slope, 0.0, 0.0, 0.0, 0.0];
    for k in 2..=ORDER {
        c[k] = sign * (0..k).map(|j| c[j] * c[k - 1 - j]).sum::<f64>() / k as f64;
    }
    c
}
