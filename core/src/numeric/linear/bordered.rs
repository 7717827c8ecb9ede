//! The linear systems of multiple shooting, in time proportional to the period.
//!
//! The unknowns are u₀ … uₖ₋₁, each of n numbers, and r more, e. The equations are
//! Aᵢuᵢ − uᵢ₊₁ + Pᵢe = bᵢ with uₖ = u₀, and r full rows. Rotations eliminate u₁ to uₖ₋₁ in turn,
//! since Gaussian elimination can grow without bound on such matrices, and a dense system of
//! order n + r remains. Two right-hand sides are solved at once.

use super::dot;

/// Stands in for a pivot that vanishes.
const TINY: f64 = 1e-30;

/// A system and its workspace.
#[derive(Default)]
pub(crate) struct Bordered {
    /// The k·n rows [Aᵢ | Pᵢ | two right-hand sides], then the r rows [u | e | the same].
    pub rows: Vec<f64>,
    pub solutions: [Vec<f64>; 2],
    /// n pivot rows, n rows carried on and the r full rows, each in the columns
    /// [uᵢ | uᵢ₊₁ | u₀ | e | right-hand sides].
    front: Vec<f64>,
    /// The pivot rows of each eliminated block.
    eliminated: Vec<f64>,
}

impl Bordered {
    /// Fills `solutions`. Gives the smallest pivot of the dense system, with the sign of the
    /// determinant up to a factor that depends on n and k alone.
    pub fn solve(&mut self, n: usize, k: usize, r: usize) -> f64 {
        let width = 3 * n + r + 2;
        self.condense(n, k, r);
        let dense = &mut self.front[n * width..];
        for row in dense.chunks_mut(width) {
            (0..n).for_each(|j| row[2 * n + j] += row[j]);
        }
        let pivot = triangulate(dense, width, 2 * n);
        for (side, u) in self.solutions.iter_mut().enumerate() {
            u.resize(n * k + r, 0.0);
            let place = |j: usize| if j < n { j } else { n * k + j - n };
            for (j, row) in dense.chunks(width).map(|row| &row[2 * n..]).enumerate().rev() {
                let known: f64 = (j + 1..n + r).map(|l| row[l] * u[place(l)]).sum();
                u[place(j)] = (row[n + r + side] - known) / row[j];
            }
            for (at, row) in self.eliminated.chunks(width).enumerate().rev() {
                let (i, j) = (1 + at / n, at % n);
                let known = dot(&row[j + 1..n], &u[i * n + j + 1..])
                    + dot(&row[n..2 * n], &u[(i + 1) % k * n..])
                    + dot(&row[2 * n..3 * n], u)
                    + dot(&row[3 * n..], &u[n * k..]);
                u[i * n + j] = (row[3 * n + r + side] - known) / row[j];
            }
        }
        pivot
    }

    /// Leaves in the lower rows of `front` the equations in uₖ, u₀ and e alone.
    fn condense(&mut self, n: usize, k: usize, r: usize) {
        let (width, short, long) = (3 * n + r + 2, n + r + 2, n * k + r + 2);
        let (blocks, borders) = self.rows.split_at(n * k * short);
        self.eliminated.clear();
        self.front.clear();
        self.front.resize((2 * n + r) * width, 0.0);
        let (carried, full) = self.front[n * width..].split_at_mut(n * width);
        for (j, (row, given)) in carried.chunks_mut(width).zip(blocks.chunks(short)).enumerate() {
            row[j] = -1.0;
            row[2 * n..].copy_from_slice(given);
        }
        for (row, given) in full.chunks_mut(width).zip(borders.chunks(long)) {
            row[2 * n..3 * n].copy_from_slice(&given[..n]);
            row[3 * n..].copy_from_slice(&given[n * k..]);
        }
        for (i, block) in blocks.chunks(n * short).enumerate().skip(1) {
            for (j, (row, given)) in
                self.front.chunks_mut(width).zip(block.chunks(short)).enumerate()
            {
                row.fill(0.0);
                row[..n].copy_from_slice(&given[..n]);
                row[n + j] = -1.0;
                row[3 * n..].copy_from_slice(&given[n..]);
            }
            for (row, given) in
                self.front[2 * n * width..].chunks_mut(width).zip(borders.chunks(long))
            {
                (0..n).for_each(|j| row[j] += given[i * n + j]);
            }
            clear_block(&mut self.front, n, width);
            self.eliminated.extend_from_slice(&self.front[..n * width]);
            for row in self.front[n * width..].chunks_mut(width) {
                row.copy_within(n..2 * n, 0);
                row[n..2 * n].fill(0.0);
            }
        }
    }
}

/// Clears the first n columns below the diagonal: by Givens rotations in the first 2n rows, which
/// have full rank there, and by subtraction in the rest.
fn clear_block(front: &mut [f64], n: usize, width: usize) {
    for j in 0..n {
        let (pivot, below) = front[j * width..].split_at_mut(width);
        let (rotated, full) = below.split_at_mut((2 * n - j - 1) * width);
        for row in rotated.chunks_mut(width) {
            // A negative pivot is turned too, so that the determinant keeps its sign.
            if row[j] == 0.0 && pivot[j] >= 0.0 {
                continue;
            }
            let radius = pivot[j].hypot(row[j]);
            let (cos, sin) = (pivot[j] / radius, row[j] / radius);
            for (a, b) in pivot[j..].iter_mut().zip(&mut row[j..]) {
                (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
            }
        }
        full.chunks_mut(width).for_each(|row| subtract(&mut row[j..], &pivot[j..]));
    }
}

/// Subtracts the multiple of `pivot` that clears the first entry of `row`.
fn subtract(row: &mut [f64], pivot: &[f64]) {
    if row[0] != 0.0 {
        let factor = row[0] / pivot[0];
        row.iter_mut().zip(pivot).for_each(|(a, b)| *a -= factor * b);
    }
}

/// Gaussian elimination with partial pivoting from column `first` on. Gives the smallest pivot
/// with the sign of the determinant.
fn triangulate(rows: &mut [f64], width: usize, first: usize) -> f64 {
    let (mut smallest, mut sign) = (f64::INFINITY, 1.0);
    for j in 0..rows.len() / width {
        let (pivot, below) = rows[j * width..].split_at_mut(width);
        let j = first + j;
        let largest = below.chunks_mut(width).max_by(|a, b| a[j].abs().total_cmp(&b[j].abs()));
        if let Some(row) = largest.filter(|row| row[j].abs() > pivot[j].abs()) {
            row[j..].swap_with_slice(&mut pivot[j..]);
            sign = -sign;
        }
        if pivot[j].abs() < TINY {
            pivot[j] = TINY;
        }
        smallest = smallest.min(pivot[j].abs());
        sign *= pivot[j].signum();
        below.chunks_mut(width).for_each(|row| subtract(&mut row[j..], &pivot[j..]));
    }
    sign * smallest
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    /// The same equations written out, with the right-hand sides as the last two columns.
    fn written_out(rows: &[f64], n: usize, k: usize, r: usize) -> DMatrix<f64> {
        let (short, long) = (n + r + 2, n * k + r + 2);
        DMatrix::from_fn(n * k + r, long, |i, j| {
            if i >= n * k {
                rows[n * k * short + (i - n * k) * long + j]
            } else if j >= n * k {
                rows[i * short + n + j - n * k]
            } else {
                let own = if i / n == j / n { rows[i * short + j % n] } else { 0.0 };
                own - f64::from(j == (i + n) % (n * k))
            }
        })
    }

    #[test]
    fn solutions_and_signs_agree_with_the_dense_system() {
        let mut random = fastrand::Rng::with_seed(1);
        for (n, k, r) in [(1, 1, 1), (3, 1, 2), (1, 2, 1), (2, 2, 2), (3, 5, 1), (2, 16, 2)] {
            let (mut system, mut signs) = (Bordered::default(), vec![]);
            for _ in 0..20 {
                let count = n * k * (n + r + 2) + r * (n * k + r + 2);
                system.rows = (0..count).map(|_| 6.0 * random.f64() - 3.0).collect();
                let all = written_out(&system.rows, n, k, r);
                let matrix = all.columns(0, n * k + r).into_owned();
                signs.push((system.solve(n, k, r) * matrix.determinant()).signum());
                for (side, u) in system.solutions.iter().enumerate() {
                    let u = nalgebra::DVector::from_column_slice(u);
                    let error = &matrix * &u - all.column(n * k + r + side);
                    assert!(error.amax() < 1e-12 * u.amax(), "{n} {k} {r}");
                }
            }
            assert!(signs.iter().all(|sign| *sign == signs[0]), "{n} {k} {r}");
        }
    }
}
