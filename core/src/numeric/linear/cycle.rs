//! The linear equations along a cycle, Jᵢxᵢ − xᵢ₊₁ = bᵢ for i = 0 to k − 1, condensed to
//! Ex₀ + Fxₖ = s. The product of the Jacobians is −F⁻¹E, but Givens rotations never form it, so a
//! huge multiplier costs no digits. Gaussian elimination can grow without bound on such matrices.

use num_complex::Complex64;

use super::Scalar;

#[derive(Default)]
pub(crate) struct Cycle {
    n: usize,
    /// Rows of 3n numbers. The first (k − 1)n give x₁ to xₖ₋₁ back, each from the coefficients of
    /// xᵢ (upper triangular, with a positive diagonal), x₀ and xᵢ₊₁. The last n are [F E 0].
    rows: Vec<f64>,
    /// Two rows, with the cosine and sine of their rotation.
    rotations: Vec<(u32, u32, f64, f64)>,
}

impl Cycle {
    /// `jacobians` holds J₀ to Jₖ₋₁, each n × n by columns.
    pub fn new(n: usize, jacobians: &[f64]) -> Self {
        let mut cycle = Self::default();
        cycle.reduce(n, jacobians);
        cycle
    }

    /// [`Cycle::new`] in the memory of an old one.
    pub fn reduce(&mut self, n: usize, jacobians: &[f64]) {
        self.n = n;
        self.rotations.clear();
        self.rows.clear();
        self.rows.resize(3 * jacobians.len(), 0.0);
        for (at, row) in self.rows.chunks_exact_mut(3 * n).enumerate() {
            let (i, (own, next)) = (at % n, if at < n { (n, 0) } else { (0, 2 * n) });
            (0..n).for_each(|j| row[own + j] = jacobians[(at - i + j) * n + i]);
            row[next + i] = -1.0;
        }
        (0..jacobians.len() / n - n).step_by(n).for_each(|first| self.eliminate(first));
    }

    /// Removes one inner state from the n equations after the n that begin at row `first`.
    fn eliminate(&mut self, first: usize) {
        let (n, width) = (self.n, 3 * self.n);
        let rows = &mut self.rows[first * width..][..2 * n * width];
        for j in 0..n {
            let (pivot, below) = rows[j * width..].split_at_mut(width);
            for (i, row) in (j + 1..).zip(below.chunks_exact_mut(width)) {
                // A negative pivot is turned too, so that the determinant keeps its sign.
                if row[j] == 0.0 && pivot[j] >= 0.0 {
                    continue;
                }
                let scale = pivot[j].abs().max(row[j].abs());
                let (a, b) = (pivot[j] / scale, row[j] / scale);
                let length = (a * a + b * b).sqrt();
                let (cos, sin) = (a / length, b / length);
                for (a, b) in pivot[j..].iter_mut().zip(&mut row[j..]) {
                    (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
                }
                self.rotations.push(((first + j) as u32, (first + i) as u32, cos, sin));
            }
        }
        for row in rows[n * width..].chunks_exact_mut(width) {
            row.copy_within(2 * n.., 0);
            row[2 * n..].fill(0.0);
        }
    }

    /// The rows that give the inner states, and the rows [F E 0].
    fn parts(&self) -> (&[f64], &[f64]) {
        self.rows.split_at(self.rows.len() - 3 * self.n * self.n)
    }

    /// An entry of E + μF, which is singular where μ is a multiplier.
    pub fn pencil<T: Scalar>(&self, mu: T, row: usize, column: usize) -> T {
        let row = &self.parts().1[row * 3 * self.n..];
        T::from_real(row[self.n + column]) + mu.scale(row[column])
    }

    /// Fx.
    pub fn end(&self, x: &[Complex64]) -> Vec<Complex64> {
        self.parts().1.chunks(3 * self.n).map(|row| dot(&row[..self.n], x)).collect()
    }

    /// −Fᵀy: the left eigenvector of the product that belongs to one of the pencil.
    pub fn covector(&self, y: &[Complex64]) -> Vec<Complex64> {
        let rows = || y.iter().zip(self.parts().1.chunks(3 * self.n));
        (0..self.n).map(|j| rows().map(|(y, row)| -y * row[j]).sum()).collect()
    }

    /// Rotates the right-hand sides b₀ to bₖ₋₁ in place; the last of them becomes s.
    pub fn condense<T: Scalar>(&self, b: &mut [T]) {
        for &(j, i, cos, sin) in &self.rotations {
            let (j, i) = (j as usize, i as usize);
            (b[j], b[i]) = (b[j].scale(cos) + b[i].scale(sin), b[i].scale(cos) - b[j].scale(sin));
        }
    }

    /// Rewrites a linear form in x₀ to xₖ₋₁, where xₖ = x₀, as one in x₀ and in all but the last
    /// of the condensed right-hand sides.
    pub fn condense_form(&self, form: &mut [f64]) {
        let n = self.n;
        for (at, row) in (n..).zip(self.parts().0.chunks_exact(3 * n)) {
            let (j, here) = (at % n, at - at % n);
            let (factor, next) = (form[at] / row[j], (here + n) % form.len());
            form[at] = factor;
            for (start, part) in [(at + 1, j + 1..n), (0, n..2 * n), (next, 2 * n..3 * n)] {
                form[start..].iter_mut().zip(&row[part]).for_each(|(c, a)| *c -= factor * a);
            }
        }
    }

    /// x₀ to xₖ₋₁, from the two ends and the `condensed` right-hand sides.
    pub fn expand<T: Scalar>(&self, condensed: &[T], first: &[T], last: &[T]) -> Vec<T> {
        let (n, inner) = (self.n, self.parts().0);
        let mut x = [first, &condensed[..inner.len() / (3 * n)], last].concat();
        for (at, row) in inner.chunks_exact(3 * n).enumerate().rev() {
            let known = dot(&row[at % n + 1..n], &x[n + at + 1..])
                + dot(&row[n..], first)
                + dot(&row[2 * n..], &x[at - at % n + 2 * n..]);
            x[n + at] = (x[n + at] - known).unscale(row[at % n]);
        }
        x.truncate(x.len() - n);
        x
    }
}

fn dot<T: Scalar>(row: &[f64], x: &[T]) -> T {
    row.iter().zip(x).fold(T::zero(), |sum, (a, x)| sum + x.scale(*a))
}
