//! Complex linear systems, singular ones included.

use num_complex::Complex64;

use super::length;

/// Gaussian elimination with partial pivoting.
pub(crate) struct Lu {
    n: usize,
    /// L below the diagonal, U above it and the reciprocal pivots on it, by columns.
    factors: Vec<Complex64>,
    swaps: Vec<usize>,
}

impl Lu {
    /// Factors the n × n matrix of `entry(row, column)`. A pivot that vanishes is replaced by a
    /// tiny one, so the solutions of a singular system are huge and point along its kernel.
    pub fn new(n: usize, entry: impl Fn(usize, usize) -> Complex64) -> Self {
        Self::factor(n, (0..n * n).map(|at| entry(at % n, at / n)).collect())
    }

    fn factor(n: usize, mut a: Vec<Complex64>) -> Self {
        const TINY: f64 = 1e-30;
        let mut swaps = Vec::with_capacity(n);
        for j in 0..n {
            let larger = |best: usize, i: usize| {
                if a[i + j * n].l1_norm() > a[best + j * n].l1_norm() { i } else { best }
            };
            let row = (j..n).fold(j, larger);
            swaps.push(row);
            a.chunks_mut(n).for_each(|column| column.swap(j, row));
            let (column, rest) = a[j * n..].split_at_mut(n);
            let pivot = if column[j].l1_norm() < TINY { TINY.into() } else { column[j] }.inv();
            column[j] = pivot;
            column[j + 1..].iter_mut().for_each(|l| *l *= pivot);
            for later in rest.chunks_mut(n) {
                let u = later[j];
                later[j + 1..].iter_mut().zip(&column[j + 1..]).for_each(|(a, l)| *a -= l * u);
            }
        }
        Self { n, factors: a, swaps }
    }

    /// Replaces b by A⁻¹b.
    pub fn solve(&self, b: &mut [Complex64]) {
        self.swaps.iter().enumerate().for_each(|(j, &row)| b.swap(j, row));
        for (j, column) in self.factors.chunks(self.n).enumerate() {
            let known = b[j];
            b[j + 1..].iter_mut().zip(&column[j + 1..]).for_each(|(b, l)| *b -= l * known);
        }
        for (j, column) in self.factors.chunks(self.n).enumerate().rev() {
            b[j] *= column[j];
            let known = b[j];
            b[..j].iter_mut().zip(column).for_each(|(b, u)| *b -= u * known);
        }
    }

    /// Replaces b by (Āᵀ)⁻¹b.
    pub fn solve_adjoint(&self, b: &mut [Complex64]) {
        for (j, column) in self.factors.chunks(self.n).enumerate() {
            b[j] = (b[j] - super::inner(&column[..j], b)) * column[j].conj();
        }
        for (j, column) in self.factors.chunks(self.n).enumerate().rev() {
            let (open, known) = b.split_at_mut(j + 1);
            open[j] -= super::inner(&column[j + 1..], known);
        }
        self.swaps.iter().enumerate().rev().for_each(|(j, &row)| b.swap(j, row));
    }

    /// The unit vectors that a nearly singular matrix shrinks most, on the right and on the left,
    /// by inverse iteration. For a real matrix they are real.
    pub fn null_vectors(&self) -> [Vec<Complex64>; 2] {
        let normalize = |v: &mut [Complex64]| {
            let scale = v.iter().fold(0.0, |largest, &z| z.l1_norm().max(largest));
            // What is left of the other directions would hide an invariant subspace.
            v.iter_mut().for_each(|z| *z *= f64::from(z.l1_norm() > 1e-25 * scale) / scale);
            let scale = length(v);
            v.iter_mut().for_each(|z| *z /= scale);
        };
        let mut right: Vec<Complex64> = (0..self.n).map(|i| (2.0 + i as f64).ln().into()).collect();
        let mut left = right.clone();
        for _ in 0..2 {
            left.copy_from_slice(&right);
            self.solve_adjoint(&mut left);
            normalize(&mut left);
            right.copy_from_slice(&left);
            self.solve(&mut right);
            normalize(&mut right);
        }
        [right, left]
    }
}
