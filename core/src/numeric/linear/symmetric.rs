//! The eigenvalues of a matrix that a change of units makes symmetric, as diffusion between patches
//! does. Tridiagonal form and the implicit QL iteration (Golub and Van Loan, *Matrix Computations*)
//! take a tenth of the general method's time, and keep double eigenvalues real.

use super::{long_dot, maximum_norm};

/// Smaller matrices gain nothing.
const SMALLEST: usize = 12;
/// How far from symmetric the scaled matrix may be, in roundings of its largest entry for each row.
/// The general method's backward error is as large.
const ASYMMETRY: f64 = 4.0 * f64::EPSILON;
/// Steps allowed for one eigenvalue; two are usual.
const STEPS: usize = 60;

/// The eigenvalues, in no order, of the n × n matrix `a`, if it is of that kind.
pub(super) fn eigenvalues(n: usize, a: &[f64]) -> Option<Vec<f64>> {
    let mut a = (n >= SMALLEST).then(|| symmetrized(n, a))??;
    let size = Some(maximum_norm(&a)).filter(|size| size.is_normal())?;
    let unit = libm::scalbn(1.0, libm::ilogb(size));
    a.iter_mut().for_each(|entry| *entry /= unit);
    let (mut diagonal, beside) = tridiagonal(n, a);
    iterate(&mut diagonal, beside)?;
    Some(diagonal.into_iter().map(|value| value * unit).collect())
}

/// D⁻¹AD. Each unit follows from one coupling, and all the others must agree.
fn symmetrized(n: usize, a: &[f64]) -> Option<Vec<f64>> {
    let mut units = vec![1.0; n];
    for j in 1..n {
        if let Some(i) = (0..j).rev().find(|&i| a[i + j * n] != 0.0) {
            let unit = units[i] * (a[j + i * n] / a[i + j * n]).sqrt();
            units[j] = Some(unit).filter(|unit| unit.is_normal())?;
        }
    }
    let (mut scaled, mut asymmetry) = (a.to_vec(), 0.0f64);
    for (j, i) in (0..n).flat_map(|j| (j + 1..n).map(move |i| (j, i))) {
        if a[i + j * n] != 0.0 || a[j + i * n] != 0.0 {
            let ratio = units[j] / units[i];
            let (below, above) = (a[i + j * n] * ratio, a[j + i * n] / ratio);
            asymmetry = asymmetry.max(Some((below - above).abs()).filter(|gap| gap.is_finite())?);
            [scaled[i + j * n], scaled[j + i * n]] = [below.midpoint(above); 2];
        }
    }
    (asymmetry <= ASYMMETRY * n as f64 * maximum_norm(&scaled)).then_some(scaled)
}

/// The diagonal, and the entry below each, after Householder's reflections of the lower triangle.
fn tridiagonal(n: usize, mut a: Vec<f64>) -> (Vec<f64>, Vec<f64>) {
    let (mut beside, mut w) = (vec![0.0; n], vec![0.0; n]);
    for k in 0..n - 1 {
        let (column, rest) = a[k * n..].split_at_mut(n);
        let (v, w) = (&mut column[k + 1..], &mut w[k + 1..]);
        let length = long_dot(v, v).sqrt();
        if length < f64::EPSILON.powi(2) {
            continue;
        }
        beside[k] = -length.copysign(v[0]);
        let scale = (length * (length + v[0].abs())).sqrt().recip();
        v[0] -= beside[k];
        v.iter_mut().for_each(|v| *v *= scale);
        // With the reflection I − vvᵀ, A becomes A − vwᵀ − wvᵀ.
        w.fill(0.0);
        for (j, column) in rest.chunks_exact(n).enumerate() {
            let (column, weight) = (&column[k + 1 + j..], v[j]);
            w[j] += long_dot(column, &v[j..]);
            w[j + 1..].iter_mut().zip(&column[1..]).for_each(|(w, a)| *w += weight * a);
        }
        let half = long_dot(v, w) / 2.0;
        w.iter_mut().zip(&*v).for_each(|(w, v)| *w -= half * v);
        for (j, column) in rest.chunks_exact_mut(n).enumerate() {
            let (vj, wj) = (v[j], w[j]);
            let entries = column[k + 1 + j..].iter_mut().zip(v[j..].iter().zip(&w[j..]));
            entries.for_each(|(a, (v, w))| *a -= v * wj + w * vj);
        }
    }
    (a.into_iter().step_by(n + 1).collect(), beside)
}

/// Makes the diagonal `d` the eigenvalues. The matrix is of size about 1.
fn iterate(d: &mut [f64], mut e: Vec<f64>) -> Option<()> {
    for first in 0..d.len() {
        (0..STEPS).find(|_| {
            let length = e[first..].iter().take_while(|e| e.abs() > f64::EPSILON / 2.0).count();
            if length > 0 {
                sweep(&mut d[first..=first + length], &mut e[first..=first + length]);
            }
            length == 0
        })?;
    }
    Some(())
}

/// One step with Wilkinson's shift on a block that does not split.
fn sweep(d: &mut [f64], e: &mut [f64]) {
    let (last, slope) = (d.len() - 1, (d[1] - d[0]) / (2.0 * e[0]));
    let mut g = d[last] - d[0] + e[0] / (slope + (slope * slope + 1.0).sqrt().copysign(slope));
    let (mut sine, mut cosine, mut change) = (1.0, 1.0, 0.0);
    for i in (0..last).rev() {
        let (f, b) = (sine * e[i], cosine * e[i]);
        e[i + 1] = (f * f + g * g).sqrt();
        (sine, cosine) = if e[i + 1] > 0.0 { (f / e[i + 1], g / e[i + 1]) } else { (0.0, 1.0) };
        g = d[i + 1] - change;
        let r = (d[i] - g) * sine + 2.0 * cosine * b;
        change = sine * r;
        d[i + 1] = g + change;
        g = cosine * r - b;
    }
    d[0] -= change;
    (e[0], e[last]) = (g, 0.0);
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    fn sorted(a: &DMatrix<f64>) -> Option<Vec<f64>> {
        let mut values = eigenvalues(a.nrows(), a.as_slice())?;
        values.sort_by(f64::total_cmp);
        Some(values)
    }

    #[test]
    fn a_ring_in_any_units_has_the_eigenvalues_of_its_modes() {
        for n in [12, 13, 100] {
            let unit = |i: usize| 10f64.powi(i as i32 % 7 - 3);
            let coupling = |i, j| f64::from((i + 1) % n == j || (j + 1) % n == i);
            let mut ring = DMatrix::from_fn(n, n, |i, j| coupling(i, j) * unit(i) / unit(j));
            let mode = |k: usize| 2.0 * (std::f64::consts::TAU * k as f64 / n as f64).cos();
            let mut modes: Vec<f64> = (0..n).map(mode).collect();
            modes.sort_by(f64::total_cmp);
            let found = sorted(&ring).unwrap();
            assert!(found.iter().zip(modes).all(|(a, b)| (a - b).abs() < 1e-13), "{found:?}");
            // A drift round the ring makes them complex.
            ring[(0, 1)] *= 1.0 + 1e-9;
            assert_eq!(sorted(&ring), None);
        }
    }

    #[test]
    fn sparse_matrices_with_ties_keep_their_traces() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (12..20).cycle().take(400) {
            let half = DMatrix::from_fn(n, n, |_, _| f64::from(random.u8(..20) == 0));
            let a = &half + half.transpose() - DMatrix::identity(n, n);
            let values = sorted(&a).unwrap();
            for (power, trace) in [(1, a.trace()), (3, (&a * &a * &a).trace())] {
                assert!((values.iter().map(|x| x.powi(power)).sum::<f64>() - trace).abs() < 1e-11);
            }
        }
    }
}
