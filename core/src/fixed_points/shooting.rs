//! The linear systems of Newton's method, for a point and for a cycle. Where one is singular the
//! free unknowns are zero, and the result is false.

use crate::numeric::linear::{Cycle, eliminate};

/// The workspace of one Newton step.
#[derive(Default)]
pub(super) struct Shooting {
    cycle: Cycle,
    work: Vec<f64>,
}

impl Shooting {
    /// Replaces r by the solution of A d = r, with A by columns.
    pub fn point(&mut self, a: &[f64], r: &mut [f64]) -> bool {
        let n = r.len();
        solve(&mut self.work, |i, j| a[i + j * n], r)
    }

    /// The same for Aⱼ dⱼ − dⱼ₊₁ = rⱼ round a cycle. Rotations mix the rows, so each unknown is
    /// measured in its entry of `scales`, lest a large one drown a small one.
    pub fn cycle(&mut self, blocks: &[f64], scales: &[f64], r: &mut [f64]) -> bool {
        let (n, size) = (blocks.len() / r.len(), r.len());
        let of_rows = |start: usize| &scales[(start + n) % size..][..n];
        self.work.clear();
        for (at, (column, scale)) in blocks.chunks(n).zip(scales).enumerate() {
            self.work
                .extend(column.iter().zip(of_rows(at - at % n)).map(|(a, row)| a * scale / row));
        }
        r.iter_mut().zip(scales[n..].iter().chain(scales)).for_each(|(r, row)| *r /= row);
        self.cycle.reduce(n, &self.work);
        self.cycle.condense(r);
        let regular =
            solve(&mut self.work, |i, j| self.cycle.pencil(1.0, i, j), &mut r[size - n..]);
        let d = self.cycle.expand(r, &r[size - n..], &r[size - n..]);
        r.iter_mut().zip(d).zip(scales).for_each(|((r, d), scale)| *r = d * scale);
        regular
    }
}

fn solve(rows: &mut Vec<f64>, entry: impl Fn(usize, usize) -> f64, r: &mut [f64]) -> bool {
    rows.clear();
    (0..r.len()).for_each(|i| rows.extend((0..r.len()).map(|j| entry(i, j)).chain([r[i]])));
    eliminate(r.len(), rows, r)
}
