//! The linear systems of multiple shooting, in time proportional to the period.
//!
//! The unknowns are u₀ … uₖ₋₁, each of n numbers, and r more, e. The equations are
//! Aᵢuᵢ − uᵢ₊₁ + Pᵢe = bᵢ with uₖ = u₀, and r full rows. A [`Cycle`] eliminates u₁ to uₖ₋₁, and a
//! dense system of order n + r remains.

use super::{Cycle, Lu, dot};

/// A system, which [`Bordered::factor`] overwrites, and its factors.
#[derive(Default)]
pub(crate) struct Bordered {
    /// A₀ to Aₖ₋₁, each by columns.
    pub blocks: Vec<f64>,
    /// The r columns of P, each of k·n numbers.
    pub columns: Vec<f64>,
    /// The r full rows, each of k·n + r numbers.
    pub rows: Vec<f64>,
    n: usize,
    cycle: Cycle,
    dense: Lu<f64>,
}

impl Bordered {
    /// Gives the smallest pivot of the dense system, with the sign of the determinant up to a
    /// factor that depends on n and k alone.
    pub fn factor(&mut self, n: usize) -> f64 {
        self.n = n;
        let Self { blocks, columns, rows, cycle, dense, .. } = self;
        let size = blocks.len() / n;
        let (inner, r) = (size - n, columns.len() / size);
        cycle.reduce(n, blocks);
        columns.chunks_mut(size).for_each(|column| cycle.condense(column));
        rows.chunks_mut(size + r).for_each(|row| cycle.condense_form(&mut row[..size]));
        let (row, column) =
            (|i: usize| &rows[(i - n) * (size + r)..], |j: usize| &columns[(j - n) * size..]);
        dense.factor(n + r, |i, j| match (i < n, j < n) {
            (true, true) => cycle.pencil(1.0, i, j),
            (true, false) => column(j)[inner + i],
            (false, true) => row(i)[j],
            (false, false) => row(i)[inner + j] - dot(&row(i)[n..size], column(j)),
        });
        dense.signed_pivot()
    }

    /// Replaces the right-hand side `b` by the solution.
    pub fn solve(&self, b: &mut [f64]) {
        let (n, size, width) = (self.n, self.blocks.len() / self.n, b.len());
        self.cycle.condense(&mut b[..size]);
        let (inner, ends) = b.split_at_mut(size - n);
        for (end, row) in ends[n..].iter_mut().zip(self.rows.chunks(width)) {
            *end -= dot(&row[n..], inner);
        }
        self.dense.solve(ends);
        if size > n {
            for (e, column) in ends[n..].iter().zip(self.columns.chunks(size)) {
                inner.iter_mut().zip(column).for_each(|(b, p)| *b -= e * p);
            }
            let states = self.cycle.expand(inner, &ends[..n], &ends[..n]);
            b[..size].copy_from_slice(&states);
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    fn written_out(system: &Bordered, n: usize, k: usize, r: usize) -> DMatrix<f64> {
        DMatrix::from_fn(n * k + r, n * k + r, |i, j| {
            if i >= n * k {
                system.rows[(i - n * k) * (n * k + r) + j]
            } else if j >= n * k {
                system.columns[(j - n * k) * n * k + i]
            } else {
                let own = if i / n == j / n { system.blocks[j * n + i % n] } else { 0.0 };
                own - f64::from(j == (i + n) % (n * k))
            }
        })
    }

    #[test]
    fn solutions_and_signs_agree_with_the_dense_system() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = |count| (0..count).map(|_| 6.0 * random.f64() - 3.0).collect::<Vec<_>>();
        for (n, k, r) in [(1, 1, 1), (3, 1, 2), (1, 2, 1), (2, 2, 2), (3, 5, 1), (2, 16, 2)] {
            let (mut system, mut signs) = (Bordered::default(), vec![]);
            for _ in 0..20 {
                [system.blocks, system.columns, system.rows] =
                    [n * n * k, n * k * r, r * (n * k + r)].map(&mut draw);
                let (matrix, b) = (written_out(&system, n, k, r), DVector::from(draw(n * k + r)));
                signs.push((system.factor(n) * matrix.determinant()).signum());
                let mut u = b.clone();
                system.solve(u.as_mut_slice());
                assert!((&matrix * &u - b).amax() < 1e-12 * u.amax(), "{n} {k} {r}");
            }
            assert!(signs.iter().all(|sign| *sign == signs[0]), "{n} {k} {r}");
        }
    }
}
