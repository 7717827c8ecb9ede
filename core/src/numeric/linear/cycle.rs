//! The linear equations along a cycle, Jᵢxᵢ − xᵢ₊₁ = bᵢ for i = 0 to k − 1, condensed to
//! Ex₀ + Fxₖ = s. The product of the Jacobians is −F⁻¹E, but rotations never form it, so a huge
//! multiplier costs no digits.

use num_complex::Complex64;

pub(crate) struct Cycle {
    n: usize,
    /// E and F, by rows.
    e: Vec<f64>,
    f: Vec<f64>,
    stages: Vec<Stage>,
}

/// The elimination of one inner state xᵢ.
struct Stage {
    /// Two of the 2n rows, with the cosine and sine of their Givens rotation.
    rotations: Vec<(usize, usize, f64, f64)>,
    /// The n equations that give xᵢ back, on xᵢ (upper triangular), x₀ and xᵢ₊₁.
    rows: Vec<f64>,
}

impl Cycle {
    /// `jacobians` holds J₀ to Jₖ₋₁, each n × n by columns.
    pub fn new(n: usize, jacobians: &[f64]) -> Self {
        let e = (0..n * n).map(|at| jacobians[at / n + at % n * n]).collect();
        let f = (0..n * n).map(|at| -f64::from(at / n == at % n)).collect();
        let mut cycle = Self { n, e, f, stages: Vec::new() };
        jacobians.chunks(n * n).skip(1).for_each(|jacobian| cycle.append(jacobian));
        cycle
    }

    fn append(&mut self, jacobian: &[f64]) {
        let (n, width) = (self.n, 3 * self.n);
        let mut rows = vec![0.0; 2 * n * width];
        for (i, j) in (0..n * n).map(|at| (at / n, at % n)) {
            rows[i * width + j] = self.f[i * n + j];
            rows[i * width + n + j] = self.e[i * n + j];
            rows[(n + i) * width + j] = jacobian[i + j * n];
            rows[(n + i) * width + 2 * n + j] = -f64::from(i == j);
        }
        let mut rotations = Vec::new();
        for (j, i) in (0..n).flat_map(|j| (j + 1..2 * n).map(move |i| (j, i))) {
            let (a, b) = (rows[j * width + j], rows[i * width + j]);
            if b != 0.0 {
                let (cos, sin) = (a / a.hypot(b), b / a.hypot(b));
                let (upper, lower) = rows.split_at_mut(i * width);
                for (a, b) in upper[j * width..][j..width].iter_mut().zip(&mut lower[j..]) {
                    (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
                }
                rotations.push((j, i, cos, sin));
            }
        }
        for (i, row) in rows.split_off(n * width).chunks(width).enumerate() {
            self.e[i * n..][..n].copy_from_slice(&row[n..2 * n]);
            self.f[i * n..][..n].copy_from_slice(&row[2 * n..]);
        }
        self.stages.push(Stage { rotations, rows });
    }

    /// An entry of E + μF, which is singular where μ is a multiplier.
    pub fn pencil(&self, mu: Complex64, row: usize, column: usize) -> Complex64 {
        self.e[row * self.n + column] + mu * self.f[row * self.n + column]
    }

    /// Fx.
    pub fn end(&self, x: &[Complex64]) -> Vec<Complex64> {
        self.f.chunks(self.n).map(|row| dot(row, x)).collect()
    }

    /// −Fᵀy: the left eigenvector of the product that belongs to one of the pencil.
    pub fn covector(&self, y: &[Complex64]) -> Vec<Complex64> {
        let entry = |j| y.iter().zip(self.f.chunks(self.n)).map(|(y, row)| -y * row[j]).sum();
        (0..self.n).map(entry).collect()
    }

    /// Rotates the right-hand sides b₀ to bₖ₋₁ in place; the last of them becomes s.
    pub fn condense(&self, b: &mut [Complex64]) {
        for (index, stage) in self.stages.iter().enumerate() {
            let b = &mut b[index * self.n..];
            for &(j, i, cos, sin) in &stage.rotations {
                (b[j], b[i]) = (cos * b[j] + sin * b[i], cos * b[i] - sin * b[j]);
            }
        }
    }

    /// x₀ to xₖ₋₁, from the two ends and the `condensed` right-hand sides.
    pub fn expand(
        &self,
        condensed: &[Complex64],
        first: &[Complex64],
        last: &[Complex64],
    ) -> Vec<Complex64> {
        let n = self.n;
        let mut x = [first, &condensed[..self.stages.len() * n], last].concat();
        for (index, stage) in self.stages.iter().enumerate().rev() {
            let (here, next) = x[(index + 1) * n..].split_at_mut(n);
            for (i, row) in stage.rows.chunks(3 * n).enumerate().rev() {
                let inner = dot(&row[i + 1..n], &here[i + 1..]);
                let known = inner + dot(&row[n..], first) + dot(&row[2 * n..], next);
                here[i] = (here[i] - known) / row[i];
            }
        }
        x.truncate(x.len() - n);
        x
    }
}

fn dot(row: &[f64], x: &[Complex64]) -> Complex64 {
    row.iter().zip(x).map(|(a, x)| a * x).sum()
}
