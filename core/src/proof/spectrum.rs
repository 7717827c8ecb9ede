//! Counting the eigenvalues inside the unit circle, for every matrix in an interval matrix.
//!
//! Let Q be an approximate Schur basis, and write QᴴAQ = D + N with D diagonal, and QᴴQ = I + E.
//! On the circle |z| = 1, |dᵢ − z| ≥ gᵢ = ||dᵢ| − 1|. If the spectral radius of g⁻¹(|N| + |E|) is
//! below 1, then det(D − z + t(N − zE)) has no zero on the circle for any t from 0 to 1, so A has
//! as many eigenvalues inside as D, and none on it. Repeated eigenvalues are no obstacle.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::tolerance::LARGEST_ENTRY;
use crate::numeric::interval::{Bound, Interval, rounded_up, rounding};
use crate::numeric::linear::{balancing, schur_basis};

/// A complex matrix by rows, and a bound on the error of each entry.
struct Ball {
    n: usize,
    centre: Vec<Complex64>,
    radius: Vec<f64>,
}

impl Ball {
    fn exact(n: usize, centre: Vec<Complex64>) -> Self {
        Self { n, radius: vec![0.0; centre.len()], centre }
    }

    fn adjoint(&self) -> Self {
        let across = (0..self.centre.len()).map(|at| at % self.n * self.n + at / self.n);
        let (centre, radius) = across.map(|at| (self.centre[at].conj(), self.radius[at])).unzip();
        Self { n: self.n, centre, radius }
    }

    /// The product with an exact matrix. A complex product rounds less than four real ones.
    fn times(&self, q: &[Complex64]) -> Self {
        let (n, gamma) = (self.n, 4.0 * rounding(self.n));
        let mut product = Self::exact(n, vec![Complex64::ZERO; n * n]);
        for (at, (a, radius)) in self.centre.iter().zip(&self.radius).enumerate() {
            let (row, radius) = (at - at % n, radius + gamma * a.l1_norm());
            let sums = product.centre[row..].iter_mut().zip(&mut product.radius[row..]);
            for ((centre, error), q) in sums.zip(&q[at % n * n..][..n]) {
                *centre += a * q;
                *error += radius * q.l1_norm();
            }
        }
        product.radius.iter_mut().for_each(|radius| *radius = rounded_up(*radius, n));
        product
    }
}

fn modulus(z: Complex64) -> Interval {
    (Interval::point(z.re).powi(2) + Interval::point(z.im).powi(2)).sqrt()
}

/// How many eigenvalues of the n × n matrix `a`, by rows, lie inside the unit circle, if it is
/// proved that none lies on it.
pub(super) fn count_inside(n: usize, a: &[Interval]) -> Option<usize> {
    if !a.iter().all(|entry| entry.is_bounded() && entry.magnitude() < LARGEST_ENTRY) {
        return None;
    }
    let d = balancing(&DMatrix::from_fn(n, n, |i, j| a[i * n + j].magnitude()));
    let balanced =
        (0..n * n).map(|at| a[at] * Interval::point(d[at % n]) / Interval::point(d[at / n]));
    let (centre, radius) = balanced.map(|a| (Complex64::from(a.mid()), a.radius())).unzip();
    let a = Ball { n, centre, radius };
    let q = Ball::exact(n, schur_basis(DMatrix::from_fn(n, n, |i, j| a.centre[i * n + j].re)));
    let t = a.times(&q.centre).adjoint().times(&q.centre).adjoint();
    let gram = q.adjoint().times(&q.centre);
    let moduli: Vec<Interval> = t.centre.iter().step_by(n + 1).copied().map(modulus).collect();
    let bound = (0..n * n).map(|at| {
        let diagonal = at / n == at % n;
        let off = if diagonal { 0.0 } else { modulus(t.centre[at]).hi() };
        let skew = (gram.centre[at] - f64::from(diagonal)).l1_norm();
        let gap = (moduli[at / n] - Interval::ONE).abs().lo().abs();
        rounded_up((off + t.radius[at] + skew + gram.radius[at]) / gap, 6)
    });
    Bound(bound.collect()).dominant(&vec![1.0; n])?;
    Some(moduli.iter().filter(|modulus| modulus.hi() < 1.0).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(a: &DMatrix<f64>, radius: f64) -> Option<usize> {
        let entries: Vec<_> = a.iter().map(|&a| Interval::point(a).widened(radius)).collect();
        count_inside(a.nrows(), &entries)
    }

    #[test]
    fn counts_agree_with_the_eigenvalues() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (1..13).cycle().take(120) {
            let a = DMatrix::from_fn(n, n, |_, _| 4.0 * (random.f64() - 0.5) / (n as f64).sqrt());
            let values = crate::numeric::linear::eigenvalues(&a).unwrap();
            assert_eq!(count(&a, 1e-12), Some(values.iter().filter(|z| z.norm() < 1.0).count()));
        }
    }

    #[test]
    fn a_jordan_block_is_decided_unless_its_members_reach_the_circle() {
        let jordan = |value| {
            DMatrix::from_fn(3, 3, |i, j| [value, 1.0, 0.0][(j + 3 - i) % 3] * f64::from(i <= j))
        };
        assert_eq!(count(&jordan(0.9), 1e-12), Some(3));
        assert_eq!(count(&jordan(-1.1), 1e-12), Some(0));
        // A change of 10⁻³ in the corner moves the eigenvalues by 0.1.
        assert_eq!(count(&jordan(0.9), 1.1e-3), None);
    }

    #[test]
    fn an_eigenvalue_on_the_circle_is_never_counted() {
        for n in 1..9 {
            let shift = DMatrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
            assert_eq!(count(&shift, 0.0), None);
            assert_eq!(count(&(shift * (1.0 - 1e-10)), 0.0), Some(n));
        }
    }
}
