//! Householder reflections (Golub and Van Loan, *Matrix Computations*).

use std::ops::Range;

use nalgebra::DMatrix;

use super::{dot, long_dot, maximum_norm};

/// From this length on, the order of a sum is chosen for speed.
const LONG: usize = 12;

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
        let along = 2.0 * if self.v.len() < LONG { dot(&self.v, x) } else { long_dot(&self.v, x) };
        x.iter_mut().zip(&self.v).for_each(|(x, v)| *x -= along * v);
    }

    /// Multiplies `columns` of `a` from the left.
    pub fn left(&self, a: &mut DMatrix<f64>, columns: Range<usize>) {
        let rows = a.nrows();
        let entries = &mut a.as_mut_slice()[columns.start * rows..columns.end * rows];
        let [u, v, w] = self.v[..] else {
            return entries.chunks_exact_mut(rows).for_each(|column| self.reflect(column));
        };
        for column in entries.chunks_exact_mut(rows) {
            if let [x, y, z, ..] = &mut column[self.first..] {
                reflect_three([u, v, w], [x, y, z]);
            }
        }
    }

    /// Multiplies `rows` of `a` from the right.
    pub fn right(&self, a: &mut DMatrix<f64>, rows: Range<usize>) {
        let stride = a.nrows();
        let a = &mut a.as_mut_slice()[self.first * stride..];
        if let [u, v, w] = self.v[..] {
            let (x, rest) = a.split_at_mut(stride);
            let (y, z) = rest.split_at_mut(stride);
            let [x, y, z] = [x, y, z].map(|column| &mut column[rows.clone()]);
            let entries = x.iter_mut().zip(y).zip(z);
            return entries.for_each(|((x, y), z)| reflect_three([u, v, w], [x, y, z]));
        }
        let mut along = vec![0.0; rows.len()];
        for (column, v) in a.chunks_exact(stride).zip(&self.v) {
            along.iter_mut().zip(&column[rows.clone()]).for_each(|(sum, a)| *sum += v * a);
        }
        for (column, v) in a.chunks_exact_mut(stride).zip(&self.v) {
            column[rows.clone()].iter_mut().zip(&along).for_each(|(a, sum)| *a -= 2.0 * sum * v);
        }
    }
}

/// Nearly all the work of Francis's iteration is here.
#[inline(always)]
fn reflect_three([u, v, w]: [f64; 3], [x, y, z]: [&mut f64; 3]) {
    let along = 2.0 * (u * *x + v * *y + w * *z);
    (*x, *y, *z) = (*x - along * u, *y - along * v, *z - along * w);
}
