//! The linear systems of Newton's method, for a point and for a cycle. Matrices are stored by rows.

use crate::numeric::linear::eliminate;

/// Room for the linear system of one Newton step.
#[derive(Default)]
pub(super) struct Shooting {
    chain: Vec<f64>,
    last: Vec<f64>,
}

impl Shooting {
    /// Solves A d = r; false if it is singular.
    pub fn point(&mut self, a: &[f64], r: &[f64], d: &mut [f64]) -> bool {
        self.last.clear();
        for (row, &r) in a.chunks_exact(r.len()).zip(r) {
            self.last.extend_from_slice(row);
            self.last.push(r);
        }
        eliminate(r.len(), &mut self.last, d)
    }

    /// Solves Aⱼ dⱼ − dⱼ₊₁ = rⱼ round a cycle; false if it is singular. Rotations mix the rows, so
    /// each unknown is measured in its entry of `scales`, lest a large one drown a small one.
    pub fn cycle(&mut self, blocks: &[f64], r: &[f64], scales: &[f64], d: &mut [f64]) -> bool {
        let n = blocks.len() / r.len();
        self.fill(n, blocks, r, scales);
        self.condense(n);
        self.last.clear();
        let (width, end) = (3 * n + 1, r.len() - n);
        for row in self.chain[end * width..].chunks_exact(width) {
            self.last.extend((0..n).map(|i| row[i] + row[2 * n + i]).chain([row[3 * n]]));
        }
        let regular = eliminate(n, &mut self.last, &mut d[end..]);
        for (at, row) in self.chain.chunks_exact(width).enumerate().take(end).rev() {
            let (i, start) = (at % n, at - at % n);
            let near = (i + 1..2 * n).map(|c| row[c] * d[start + c]);
            let far = (0..n).map(|c| row[2 * n + c] * d[end + c]);
            d[at] = (row[3 * n] - near.chain(far).sum::<f64>()) / row[i];
        }
        d.iter_mut().zip(scales).for_each(|(d, scale)| *d *= scale);
        regular
    }

    /// A row of block j holds the coefficients of dⱼ, of dⱼ₊₁ and of the last d, then the
    /// right-hand side. The equation that closes the cycle comes first.
    fn fill(&mut self, n: usize, blocks: &[f64], r: &[f64], scales: &[f64]) {
        let (width, end) = (3 * n + 1, r.len() - n);
        self.chain.clear();
        self.chain.resize(r.len() * width, 0.0);
        for (at, row) in self.chain.chunks_exact_mut(width).enumerate() {
            let (from, a, identity) = if at < n { (end + at, 2 * n, 0) } else { (at - n, 0, n) };
            let (i, per_unit) = (at % n, 1.0 / scales[at]);
            (0..n)
                .for_each(|j| row[a + j] = blocks[from * n + j] * scales[from - i + j] * per_unit);
            row[identity + i] = -1.0;
            row[3 * n] = r[from] * per_unit;
        }
    }

    /// Removes d₀, d₁, … in turn by Givens rotations, which never form the product of the Aⱼ and
    /// so stay accurate on a very unstable cycle.
    fn condense(&mut self, n: usize) {
        let width = 3 * n + 1;
        for start in (0..self.chain.len() / width - n).step_by(n) {
            let pair = &mut self.chain[start * width..][..2 * n * width];
            for column in 0..n {
                let (pivot, below) = pair[column * width..].split_at_mut(width);
                for row in below.chunks_exact_mut(width).filter(|row| row[column] != 0.0) {
                    rotate(&mut pivot[column..], &mut row[column..]);
                }
            }
            for row in pair[n * width..].chunks_exact_mut(width) {
                row.copy_within(n..2 * n, 0);
                row[n..2 * n].fill(0.0);
            }
        }
    }
}

/// Turns two rows so that the second begins with zero.
fn rotate(upper: &mut [f64], lower: &mut [f64]) {
    let scale = upper[0].abs().max(lower[0].abs());
    let (a, b) = (upper[0] / scale, lower[0] / scale);
    let length = (a * a + b * b).sqrt();
    let (cos, sin) = (a / length, b / length);
    for (u, l) in upper.iter_mut().zip(lower) {
        (*u, *l) = (cos * *u + sin * *l, cos * *l - sin * *u);
    }
}
