//! Gaussian elimination with partial pivoting, real or complex.

use num_complex::Complex64;

use super::{Scalar, inner, length};
use crate::numeric::tolerance::{NULL_VECTOR_RESIDUE, TINY_PIVOT};

#[derive(Default)]
pub(crate) struct Lu<T = Complex64> {
    n: usize,
    /// L below the diagonal, U above it and the reciprocal pivots on it, by columns.
    factors: Vec<T>,
    swaps: Vec<usize>,
}

impl<T: Scalar> Lu<T> {
    /// Factors the n × n matrix of `entry(row, column)`. A pivot that vanishes is replaced by a
    /// tiny one, so the solutions of a singular system are huge and point along its kernel.
    pub fn new(n: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        let mut lu = Self { n, factors: Vec::with_capacity(n * n), swaps: Vec::with_capacity(n) };
        lu.factor(n, entry);
        lu
    }

    /// [`Lu::new`] in the memory of an old one.
    pub fn factor(&mut self, n: usize, entry: impl Fn(usize, usize) -> T) {
        self.n = n;
        let Self { factors: a, swaps, .. } = self;
        a.clear();
        swaps.clear();
        (0..n).for_each(|j| a.extend((0..n).map(|i| entry(i, j))));
        for j in 0..n {
            let size = |i: usize| a[i + j * n].norm1();
            let row = (j..n).fold(j, |best, i| if size(i) > size(best) { i } else { best });
            swaps.push(row);
            a.chunks_exact_mut(n).for_each(|column| column.swap(j, row));
            let (column, rest) = a[j * n..].split_at_mut(n);
            let vanishes = column[j].norm1() < TINY_PIVOT;
            let pivot = if vanishes { T::from_real(TINY_PIVOT) } else { column[j] }.recip();
            column[j] = pivot;
            column[j + 1..].iter_mut().for_each(|l| *l *= pivot);
            for later in rest.chunks_exact_mut(n).filter(|later| !later[j].is_zero()) {
                let u = later[j];
                later[j + 1..].iter_mut().zip(&column[j + 1..]).for_each(|(a, l)| *a -= *l * u);
            }
        }
    }

    /// Replaces b by A⁻¹b.
    pub fn solve(&self, b: &mut [T]) {
        self.swaps.iter().enumerate().for_each(|(j, &row)| b.swap(j, row));
        for (j, column) in self.factors.chunks(self.n).enumerate() {
            let known = b[j];
            b[j + 1..].iter_mut().zip(&column[j + 1..]).for_each(|(b, l)| *b -= *l * known);
        }
        for (j, column) in self.factors.chunks(self.n).enumerate().rev() {
            b[j] *= column[j];
            let known = b[j];
            b[..j].iter_mut().zip(column).for_each(|(b, u)| *b -= *u * known);
        }
    }

    /// Replaces b by (Āᵀ)⁻¹b.
    pub fn solve_adjoint(&self, b: &mut [T]) {
        for (j, column) in self.factors.chunks(self.n).enumerate() {
            b[j] = (b[j] - inner(&column[..j], b)) * column[j].conjugate();
        }
        for (j, column) in self.factors.chunks(self.n).enumerate().rev() {
            let (open, known) = b.split_at_mut(j + 1);
            open[j] -= inner(&column[j + 1..], known);
        }
        self.swaps.iter().enumerate().rev().for_each(|(j, &row)| b.swap(j, row));
    }
}

impl Lu<f64> {
    /// The logarithm of the determinant's modulus, unless a pivot has vanished.
    pub fn log_determinant(&self) -> Option<f64> {
        let reciprocals = self.factors.iter().step_by(self.n + 1).map(|r| r.abs());
        reciprocals.map(|r| (r < TINY_PIVOT.recip()).then(|| -r.ln())).sum()
    }

    /// The smallest pivot, with the sign of the determinant.
    pub fn signed_pivot(&self) -> f64 {
        let reciprocals = || self.factors.iter().step_by(self.n + 1);
        let turns = reciprocals().zip(&self.swaps).enumerate();
        let odd = turns.filter(|(j, (r, row))| (**r < 0.0) != (*row != j)).count() % 2 == 1;
        (if odd { -1.0 } else { 1.0 }) / super::maximum_norm(reciprocals())
    }
}

impl Lu {
    /// The unit vectors that a nearly singular matrix shrinks most, on the right and on the left,
    /// by inverse iteration. For a real matrix they are real.
    pub fn null_vectors(&self) -> [Vec<Complex64>; 2] {
        let normalize = |v: &mut [Complex64]| {
            let scale = v.iter().fold(0.0, |largest, &z| z.l1_norm().max(largest));
            // What is left of the other directions would hide an invariant subspace.
            v.iter_mut()
                .for_each(|z| *z *= f64::from(z.l1_norm() > NULL_VECTOR_RESIDUE * scale) / scale);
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
