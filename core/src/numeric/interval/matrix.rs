//! Interval matrices: regularity and linear systems, by an approximate inverse.
//!
//! Products are formed in floating point, and their rounding is bounded beforehand: a sum of n
//! products errs by less than γₙ times the sum of their sizes (Higham, *Accuracy and Stability of
//! Numerical Algorithms*).

use super::Interval;
use crate::numeric::linear::{dot, eliminate};

/// Added to every bound to cover underflow, and the reciprocal of the largest entry of an inverse.
const TINY: f64 = 1e-150;

/// More than γₙ, with room for the few operations that apply it.
pub(crate) fn rounding(n: usize) -> f64 {
    (n + 4) as f64 * f64::EPSILON
}

/// An upper bound of a sum of `n` non-negative products that came out as `sum`.
pub(crate) fn rounded_up(sum: f64, n: usize) -> f64 {
    sum * (1.0 + rounding(n)) + TINY
}

/// A square matrix, as its non-zero entries: row, column and value, each place at most once.
pub(crate) struct Matrix {
    pub n: usize,
    pub entries: Vec<(usize, usize, Interval)>,
}

impl Matrix {
    pub fn from_fn(n: usize, entry: impl Fn(usize, usize) -> Interval) -> Self {
        let all = (0..n * n).map(|at| (at / n, at % n, entry(at / n, at % n)));
        Self { n, entries: all.filter(|entry| entry.2 != Interval::ZERO).collect() }
    }

    /// `None` if an entry is unbounded or the midpoint is singular.
    pub fn inverse(&self) -> Option<Inverse> {
        let n = self.n;
        // C is kept by columns, which are the rows of the inverse of the transpose.
        let (mut rows, mut c) = (vec![0.0; 2 * n * n], vec![0.0; n * n]);
        self.entries.iter().for_each(|&(i, j, a)| rows[2 * n * j + i] = a.mid());
        (0..n).for_each(|i| rows[2 * n * i + n + i] = 1.0);
        let bounded = self.entries.iter().all(|entry| entry.2.is_bounded());
        if !(bounded && eliminate(n, &mut rows, &mut c) && c.iter().all(|c| c.abs() < 1.0 / TINY)) {
            return None;
        }
        rows.fill(0.0);
        let (product, error) = rows.split_at_mut(n * n);
        for &(k, j, a) in &self.entries {
            accumulate(&c[k * n..][..n], a, &mut product[j * n..][..n], &mut error[j * n..][..n]);
        }
        let defect = (0..n * n).map(|at| {
            let (i, j) = (at / n, at % n);
            rounded_up((f64::from(i == j) - product[i + j * n]).abs() + error[i + j * n], n)
        });
        Some(Inverse { defect: Bound(defect.collect()), n, c })
    }
}

/// Adds `column` times the middle of `a` to `sum`, and a bound of the rest to `error`.
fn accumulate(column: &[f64], a: Interval, sum: &mut [f64], error: &mut [f64]) {
    let middle = a.mid();
    let radius = a.radius() + rounding(column.len()) * middle.abs();
    for ((c, sum), error) in column.iter().zip(sum).zip(error) {
        *sum += c * middle;
        *error += c.abs() * radius;
    }
}

/// A square matrix M of non-negative numbers, by rows.
pub(crate) struct Bound(pub Vec<f64>);

impl Bound {
    /// An upper bound of M r, for r ≥ 0.
    pub fn times(&self, r: &[f64]) -> Vec<f64> {
        self.0.chunks(r.len()).map(|row| rounded_up(dot(row, r), r.len())).collect()
    }

    /// A vector r with z + M r < r. There is one only if the spectral radius of M is below 1, and
    /// then |x| ≤ z + M|x| implies |x| ≤ r.
    pub fn dominant(&self, z: &[f64]) -> Option<Vec<f64>> {
        let n = z.len();
        if self.0.iter().step_by(n + 1).any(|&diagonal| diagonal >= 1.0) {
            return None;
        }
        let mut r = z.to_vec();
        for _ in 0..n + 12 {
            let sums = self.times(&r).into_iter().zip(z);
            let image: Vec<f64> = sums.map(|(a, z)| rounded_up(a + z, 1)).collect();
            if image.iter().zip(&r).all(|(image, r)| image < r && r.is_finite()) {
                return Some(r);
            }
            r = image.iter().map(|image| 1.1 * image).collect();
        }
        None
    }
}

/// An approximate inverse C of every A in an interval matrix.
pub(crate) struct Inverse {
    n: usize,
    c: Vec<f64>,
    /// |I − CA| is at most this.
    pub defect: Bound,
}

impl Inverse {
    /// C b.
    pub fn times(&self, b: &[Interval]) -> Vec<Interval> {
        let n = self.n;
        let (mut sum, mut error) = (vec![0.0; n], vec![0.0; n]);
        if !b.iter().all(|b| b.is_bounded()) {
            return vec![Interval::ENTIRE; n];
        }
        self.c
            .chunks(n)
            .zip(b)
            .for_each(|(column, &b)| accumulate(column, b, &mut sum, &mut error));
        let enclosed = |(&sum, &error): (&f64, &f64)| match sum.is_finite() {
            true => Interval::point(sum).widened(rounded_up(error, n)),
            false => Interval::ENTIRE,
        };
        sum.iter().zip(&error).map(enclosed).collect()
    }

    /// Whether every A is proved invertible.
    pub fn is_regular(&self) -> bool {
        self.defect.dominant(&vec![1.0; self.n]).is_some()
    }

    /// Every solution of A x = b, from x = Cb + (I − CA)x. Success proves each A invertible.
    pub fn solve(&self, b: &[Interval]) -> Option<Vec<Interval>> {
        let z = self.times(b);
        let size = self.defect.dominant(&z.iter().map(|z| z.magnitude()).collect::<Vec<_>>())?;
        Some(z.iter().zip(self.defect.times(&size)).map(|(z, rest)| z.widened(rest)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solutions_are_enclosed_in_any_units() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (1..12).cycle().take(200) {
            let mut whole = |count| {
                (0..count).map(|_| f64::from(random.i32(-99..99)) + 0.5).collect::<Vec<_>>()
            };
            let (a, x, exponents) = (whole(n * n), whole(n), whole(n));
            let unit = |j: usize| (exponents[j] / 3.0).round().exp2();
            let matrix = Matrix::from_fn(n, |i, j| Interval::point(a[i * n + j] / unit(j)));
            let b: Vec<_> = a.chunks(n).map(|row| Interval::point(dot(row, &x))).collect();
            let found = matrix.inverse().unwrap().solve(&b).unwrap();
            for (j, found) in found.into_iter().enumerate() {
                assert!(found.contains(x[j] * unit(j)) && found.width() < 1e-6 * unit(j));
            }
        }
    }

    #[test]
    fn a_matrix_with_a_singular_member_is_not_regular() {
        let with_corner = |low| {
            let entry = |i, j| if i + j == 2 { Interval::new(low, 3.0) } else { Interval::ONE };
            Matrix::from_fn(2, entry).inverse().unwrap().is_regular()
        };
        assert!(with_corner(1.5) && !with_corner(1.0));
    }
}
