//! Eigenvalues by Francis's double-shift QR iteration (Golub and Van Loan, *Matrix Computations*).
//! nalgebra's has no exceptional shifts, and stalls on permutations.

use std::ops::Range;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::reflector::Reflector;
use super::{length, multipliers};

/// Steps allowed for one eigenvalue or pair; two or three are usual.
const STEPS: usize = 300;

/// The eigenvalues by descending modulus, then real part, then imaginary part. Real ones have an
/// imaginary part of exactly 0 and pairs are exactly conjugate. `None` unless `a` is finite and the
/// iteration converges.
pub(crate) fn eigenvalues(a: &DMatrix<f64>) -> Option<Vec<Complex64>> {
    multipliers(a.nrows(), a.as_slice())
}

/// The eigenvalues of [a b; c d], whose determinant the caller may know better than ad − bc.
pub(super) fn planar([a, c, b, d]: [f64; 4], determinant: f64) -> [Complex64; 2] {
    if b == 0.0 || c == 0.0 {
        return [a.into(), d.into()];
    }
    let (mean, gap) = ((a + d) / 2.0, (a - d) / 2.0);
    // Two forms of the same number; the one with smaller terms cancels less.
    let discriminant = if gap * gap + (b * c).abs() <= mean * mean + determinant.abs() {
        gap * gap + b * c
    } else {
        mean * mean - determinant
    };
    let root = discriminant.abs().sqrt();
    if discriminant < 0.0 {
        return [Complex64::new(mean, root), Complex64::new(mean, -root)];
    }
    let large = mean + root.copysign(mean);
    [large.into(), if root == 0.0 { large } else { determinant / large }.into()]
}

/// The eigenvalues of a balanced matrix with entries of moderate size, in no order. `reflected`
/// sees each change of basis, and `h` is left with the diagonal blocks of the real Schur form.
pub(super) fn francis(
    h: &mut DMatrix<f64>,
    reflected: &mut dyn FnMut(&Reflector),
) -> Option<Vec<Complex64>> {
    let n = h.nrows();
    for column in 0..n.saturating_sub(2) {
        let reflector = Reflector::clear(h, column + 1, column);
        reflector.right(h, 0..n);
        reflected(&reflector);
    }
    let (mut values, mut end, mut steps) = (Vec::with_capacity(n), n, 0);
    let largest = h.amax();
    while end > 0 {
        // Next to a zero diagonal, or after a stall, negligible is relative to the whole matrix.
        let floor = largest * if steps < 30 { f64::EPSILON } else { 1.0 };
        let negligible = |&i: &usize| {
            let beside = h[(i - 1, i - 1)].abs() + h[(i, i)].abs();
            h[(i, i - 1)].abs() <= f64::EPSILON * beside.max(floor)
        };
        let start = (1..end).rev().find(negligible).unwrap_or(0);
        if start > 0 {
            h[(start, start - 1)] = 0.0;
        }
        match end - start {
            1 => values.push(h[(start, start)].into()),
            2 => values.extend(trailing_pair(h, end)),
            _ if steps == STEPS => return None,
            _ => {
                steps += 1;
                let shifts = shifts(h, end, steps);
                chase_bulge(h, start..end, shifts, reflected);
                continue;
            }
        }
        (end, steps) = (start, 0);
    }
    Some(values)
}

/// A unitary Q, by rows, for which QᴴAQ is upper triangular, as far as the iteration converges.
pub(crate) fn schur_basis(mut a: DMatrix<f64>) -> Vec<Complex64> {
    let n = a.nrows();
    let mut real = DMatrix::identity(n, n);
    francis(&mut a, &mut |reflector| reflector.right(&mut real, 0..n));
    let mut q: Vec<Complex64> = (0..n * n).map(|at| real[(at / n, at % n)].into()).collect();
    // Each 2 × 2 block is rotated onto an eigenvector, taken from the larger row of A − λ.
    for (i, j) in (0..n).zip(1..n).filter(|&(i, j)| a[(j, i)] != 0.0) {
        let [lambda, _] = trailing_pair(&a, j + 1);
        let [u, v] =
            [[a[(i, j)].into(), lambda - a[(i, i)]], [lambda - a[(j, j)], a[(j, i)].into()]];
        let vector = if length(&u) > length(&v) { u } else { v };
        if length(&vector).is_normal() {
            let [c, s] = vector.map(|x| x / length(&vector));
            for row in q.chunks_mut(n) {
                (row[i], row[j]) = (row[i] * c + row[j] * s, row[j] * c.conj() - row[i] * s.conj());
            }
        }
    }
    q
}

fn trailing_pair(h: &DMatrix<f64>, end: usize) -> [Complex64; 2] {
    let (i, j) = (end - 2, end - 1);
    let [a, c, b, d] = [h[(i, i)], h[(j, i)], h[(i, j)], h[(j, j)]];
    planar([a, c, b, d], a * d - b * c)
}

/// The trailing eigenvalues, and every tenth step a pair beside them that breaks any symmetry.
fn shifts(h: &DMatrix<f64>, end: usize, step: usize) -> [Complex64; 2] {
    let last = h[(end - 1, end - 1)];
    if step.is_multiple_of(10) {
        let radius = h[(end - 1, end - 2)].abs() + h[(end - 2, end - 3)].abs();
        let shift = last + Complex64::from_polar(radius, step as f64);
        return [shift, shift.conj()];
    }
    let [first, second] = trailing_pair(h, end);
    match first.im == 0.0 {
        true if (first.re - last).abs() < (second.re - last).abs() => [first; 2],
        true => [second; 2],
        false => [first, second],
    }
}

/// One implicit step on the Hessenberg block `start..end`.
fn chase_bulge(
    h: &mut DMatrix<f64>,
    Range { start, end }: Range<usize>,
    [s, t]: [Complex64; 2],
    reflected: &mut dyn FnMut(&Reflector),
) {
    let at = |i: usize, j: usize| h[(start + i, start + j)];
    // The first column of (H − s)(H − t).
    let mut bulge = [
        ((at(0, 0) - s) * (at(0, 0) - t)).re + at(0, 1) * at(1, 0),
        at(1, 0) * ((at(0, 0) - s.re) + (at(1, 1) - t.re)),
        at(1, 0) * at(2, 1),
    ];
    for row in start..end - 1 {
        let height = (end - row).min(3);
        let reflector = Reflector::onto_axis(row, &bulge[..height]);
        reflector.left(h, row.max(start + 1) - 1..end);
        reflector.right(h, start..end.min(row + 4));
        reflected(&reflector);
        if row > start {
            (row + 1..row + height).for_each(|i| h[(i, row - 1)] = 0.0);
        }
        (row + 1..end).zip(&mut bulge).for_each(|(i, entry)| *entry = h[(i, row)]);
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[track_caller]
    fn assert_spectrum(a: &DMatrix<f64>, expected: &[Complex64], tolerance: f64) {
        let found = eigenvalues(a).unwrap();
        assert_eq!(found.len(), expected.len());
        for value in expected {
            assert!(found.iter().any(|z| (z - value).norm() <= tolerance), "{value} in {found:?}");
        }
        assert!(found.iter().all(|z| found.contains(&z.conj())));
        assert!(found.is_sorted_by(|a, b| a.norm() >= b.norm()));
    }

    #[test]
    fn permutations_and_zero() {
        for n in [1, 2, 3, 4, 5, 8, 12, 100] {
            let shift = DMatrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
            let roots: Vec<_> = (0..n).map(|k| Complex64::cis(TAU * k as f64 / n as f64)).collect();
            assert_spectrum(&shift, &roots, 1e-13);
            assert_spectrum(&DMatrix::zeros(n, n), &vec![0.0.into(); n], 0.0);
        }
        assert_eq!(eigenvalues(&DMatrix::from_element(3, 3, f64::NAN)), None);
    }

    #[test]
    fn a_triangular_matrix_gives_its_diagonal_exactly() {
        let a = DMatrix::from_fn(6, 6, |i, j| f64::from(i >= j) * 0.7);
        assert_spectrum(&a, &[0.7.into(); 6], 0.0);
    }

    /// Such matrices are often defective or nilpotent, and full of ties.
    #[test]
    fn sparse_matrices_of_signs_converge_and_keep_their_traces() {
        let mut random = fastrand::Rng::with_seed(2);
        for n in (3..9).cycle().take(20_000) {
            let a = DMatrix::from_fn(n, n, |_, _| [1.0, -1.0, 0.0, 0.0, 0.0][random.usize(..5)]);
            let values = eigenvalues(&a).unwrap_or_else(|| panic!("{a}"));
            let sum = |power: i32| values.iter().map(|z| z.powi(power).re).sum::<f64>();
            assert!((sum(1) - a.trace()).abs() + (sum(2) - (&a * &a).trace()).abs() < 1e-11, "{a}");
        }
    }

    #[test]
    fn units_and_size_do_not_matter() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (2..12).cycle().take(200) {
            let diagonal = nalgebra::DVector::from_fn(n, |i, _| (i / 2) as f64 - 1.5);
            let q = DMatrix::from_fn(n, n, |_, _| random.f64() - 0.5).qr().q();
            let a = &q * DMatrix::from_diagonal(&diagonal) * q.transpose();
            let units: Vec<f64> = (0..n).map(|_| 10f64.powi(random.i32(-8..8))).collect();
            let size = 10f64.powi(random.i32(-200..200));
            let a = DMatrix::from_fn(n, n, |i, j| size * a[(i, j)] * units[i] / units[j]);
            let expected: Vec<_> = diagonal.iter().map(|x| (size * x).into()).collect();
            assert_spectrum(&a, &expected, 1e-12 * size);
        }
    }
}
