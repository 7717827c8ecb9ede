//! Hybrid control, x ↦ ρF(x) + (1 − ρ)x, which turns each multiplier μ into 1 + ρ(μ − 1).

use num_complex::Complex64;

use super::Control;
use crate::numeric::tolerance::UNIT_CIRCLE;

/// The weight of hybrid control, and the weights that work.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Hybrid {
    /// The ends of the open interval of positive ρ for which the point is stable, if there is one.
    /// It reaches past 1 if the point is stable without control.
    pub range: Option<[f64; 2]>,
    /// ρ as given or chosen; none if no ρ would do.
    pub rho: Option<f64>,
}

pub(super) fn design(control: &mut Control, given: Option<f64>) {
    let multipliers = &control.multipliers;
    let blocking = multipliers.iter().find(|mu| mu.re >= 1.0 - UNIT_CIRCLE);
    // |1 + ρ(μ − 1)| < 1 exactly when 0 < ρ < 2(1 − Re μ)/|1 − μ|².
    let bounds = multipliers.iter().map(|mu| 2.0 * (1.0 - mu.re) / (1.0 - mu).norm_sqr());
    let bound = blocking.is_none().then(|| bounds.fold(f64::INFINITY, f64::min));
    if let Some(mu) = blocking {
        control.warnings.push(format!(
            "the point is uncontrollable by hybrid control: a multiplier has real part {:.6}, and \
             no positive rho stabilises one of 1 or more; try state feedback",
            mu.re
        ));
    }
    let rho = given.or_else(|| Some(fastest(multipliers, bound?.min(1.0))));
    if let Some(rho) = rho {
        control.controlled_multipliers = multipliers.iter().map(|mu| blend(mu, rho)).collect();
        control.controlled_multipliers.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    }
    (control.controllable, control.stabilizable) = (bound.is_some(), bound.is_some());
    control.hybrid = Some(Hybrid { range: bound.map(|bound| [0.0, bound]), rho });
}

fn blend(mu: &Complex64, rho: f64) -> Complex64 {
    1.0 + rho * (mu - 1.0)
}

/// The ρ up to `high` with the least spectral radius. That is convex in ρ, so bisect on its slope.
fn fastest(multipliers: &[Complex64], mut high: f64) -> f64 {
    let mut low = 0.0;
    for _ in 0..f64::MANTISSA_DIGITS {
        let rho = (low + high) / 2.0;
        let largest =
            multipliers.iter().max_by(|a, b| blend(a, rho).norm().total_cmp(&blend(b, rho).norm()));
        if largest.is_some_and(|mu| (blend(mu, rho).conj() * (mu - 1.0)).re < 0.0) {
            low = rho;
        } else {
            high = rho;
        }
    }
    high
}
