//! Householder reflections (Golub and Van Loan, *Matrix Computations*).

use std::ops::Range;

use nalgebra::DMatrix;

use super::maximum_norm;

/// I − 2vvᵀ, acting on the coordinates from `first` on.
#[derive(Clone, Default)]
pub(super) struct Reflector {
    first: usize,
    v: Vec<f64>,
}

impl Reflector {
    /// The reflection that takes `x` onto its first axis; the identity if it is there already.
    pub fn onto_axis(first: usize, x: &[f64]) -> Self {
        if x[1..].iter().all(|&x| x == 0.0) {
            return Self::default();
        }
        let largest = maximum_norm(x.iter());
        let mut v: Vec<f64> = x.iter().map(|x| x / largest).collect();
        let length = v.iter().map(|v| v * v).sum::<f64>().sqrt();
        let scale = (2.0 * length * (length + v[0].abs())).sqrt();
        v[0] += length.copysign(v[0]);
        v.iter_mut().for_each(|v| *v /= scale);
        Self { first, v }
    }

    /// The reflection that clears `column` of `a` below `row`, applied to `a` from the left.
    pub fn clear(a: &mut DMatrix<f64>, row: usize, column: usize) -> Self {
        let rows = a.nrows();
        let below = column * rows + row..(column + 1) * rows;
        let reflector = Self::onto_axis(row, &a.as_slice()[below.clone()]);
        reflector.left(a, column..a.ncols());
        a.as_mut_slice()[below][1..].fill(0.0);
        reflector
    }

    pub fn reflect(&self, x: &mut [f64]) {
        let x = &mut x[self.first..];
        let along = 2.0 * self.v.iter().zip(&*x).map(|(v, x)| v * x).sum::<f64>();
        x.iter_mut().zip(&self.v).for_each(|(x, v)| *x -= along * v);
    }

    /// Multiplies `columns` of `a` from the left.
    pub fn left(&self, a: &mut DMatrix<f64>, columns: Range<usize>) {
        let rows = a.nrows();
        let entries = &mut a.as_mut_slice()[columns.start * rows..columns.end * rows];
        entries.chunks_mut(rows).for_each(|column| self.reflect(column));
    }

    /// Multiplies `rows` of `a` from the right.
    pub fn right(&self, a: &mut DMatrix<f64>, rows: Range<usize>) {
        let stride = a.nrows();
        let a = &mut a.as_mut_slice()[self.first * stride..];
        for row in rows {
            let entries = self.v.iter().enumerate();
            let along = 2.0 * entries.clone().map(|(j, v)| v * a[row + j * stride]).sum::<f64>();
            entries.for_each(|(j, v)| a[row + j * stride] -= along * v);
        }
    }
}
