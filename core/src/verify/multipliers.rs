//! The multipliers λ₁, λ₂, … in the order in which claims number them.

use num_complex::Complex64;

use super::file::At;
use super::locate::Located;
use crate::numeric::linear::eigenvalues;

/// The critical one first (of a pair, the upper one, whose conjugate comes last), then the others
/// by descending modulus. Empty where there is no Jacobian.
pub(super) fn numbered(at: At, point: &Located) -> Vec<Complex64> {
    let mut all = of(point);
    let misfit = |z: Complex64| match at {
        At::FixedPoint => 0.0,
        At::Fold | At::Transcritical | At::Pitchfork => (z - 1.0).norm(),
        At::Flip => (z + 1.0).norm(),
        At::NeimarkSacker if z.im > 0.0 => (z.norm() - 1.0).abs(),
        At::NeimarkSacker => f64::INFINITY,
    };
    let Some(critical) = take_least(&mut all, misfit) else { return all };
    if at == At::NeimarkSacker {
        let conjugate = take_least(&mut all, |z| (z - critical.conj()).norm());
        all.extend(conjugate);
    }
    all.insert(0, critical);
    all
}

/// The multipliers at `point`, each in the place of the nearest of `reference`.
pub(super) fn continuing(reference: &[Complex64], point: &Located) -> Vec<Complex64> {
    let mut all = of(point);
    reference.iter().filter_map(|known| take_least(&mut all, |z| (z - known).norm())).collect()
}

fn of(point: &Located) -> Vec<Complex64> {
    let jacobian = point.system.jacobian(&point.state).ok();
    let mut all = jacobian.and_then(|a| eigenvalues(&a)).unwrap_or_default();
    point.system.drop_trivial(&mut all);
    all
}

fn take_least(all: &mut Vec<Complex64>, key: impl Fn(Complex64) -> f64) -> Option<Complex64> {
    let index = (0..all.len()).min_by(|&a, &b| key(all[a]).total_cmp(&key(all[b])))?;
    Some(all.remove(index))
}
