//! Ways to shrink a box without losing a root. Each gives false if nothing is left.

use super::krawczyk::{Krawczyk, offsets};
use super::tolerance::NEGLIGIBLE;
use crate::numeric::interval::{Interval, Matrix};

/// Passes of constraint propagation over one box.
const PASSES: usize = 8;

/// Whether some side has shrunk below `fraction` of its width.
pub(super) fn has_shrunk(before: &[Interval], after: &[Interval], fraction: f64) -> bool {
    before
        .iter()
        .zip(after)
        .any(|(before, after)| after.width() + NEGLIGIBLE < fraction * before.width())
}

/// Constraint propagation, forwards and backwards round the cycle, while the box shrinks.
pub(super) fn propagate(krawczyk: &mut Krawczyk, x: &mut [Interval]) -> bool {
    let (n, period) = (krawczyk.equations.n, krawczyk.equations.period);
    let (mut before, mut image) = (x.to_vec(), vec![Interval::ZERO; n]);
    for pass in 0..PASSES {
        for step in 0..period {
            let j = if pass % 2 == 0 { step } else { period - 1 - step };
            let later = (period > 1).then(|| (j + 1) % period * n);
            later.inspect(|&at| image.copy_from_slice(&x[at..at + n]));
            if !krawczyk.narrow(&mut x[j * n..][..n], &mut image) {
                return false;
            }
            later.inspect(|&at| x[at..at + n].copy_from_slice(&image));
        }
        if !begin_at_least(x, n) {
            return false;
        }
        if !has_shrunk(&before, x, 0.8) {
            break;
        }
        before.copy_from_slice(x);
    }
    true
}

/// A cycle need only be found from a point where its first variable is least.
fn begin_at_least(x: &mut [Interval], n: usize) -> bool {
    (n..x.len()).step_by(n).all(|at| {
        x[0] = x[0].meet(x[at] - Interval::POSITIVE);
        x[at] = x[at].meet(x[0] + Interval::POSITIVE);
        !x[at].is_empty()
    })
}

/// Solves each row of the mean value form 0 = G(c) + J·(x − c) for each of its unknowns. Unlike
/// Krawczyk's operator this needs no inverse, and so works on wide boxes.
pub(super) fn by_rows(
    jacobian: &Matrix,
    c: &[f64],
    residual: &[Interval],
    x: &mut [Interval],
) -> bool {
    let mut offsets: Vec<Interval> = offsets(x, c).collect();
    let mut entries = jacobian.entries.clone();
    entries.sort_unstable_by_key(|&(row, column, _)| (row, column));
    let mut earlier = Vec::new();
    for row in entries.chunk_by(|a, b| a.0 == b.0) {
        earlier.clear();
        let total = row.iter().fold(residual[row[0].0], |sum, &(_, column, slope)| {
            earlier.push(sum);
            sum + slope * offsets[column]
        });
        if !total.contains(0.0) {
            return false;
        }
        let mut later = Interval::ZERO;
        for (&(_, column, slope), &earlier) in row.iter().zip(&earlier).rev() {
            offsets[column] = offsets[column].solving(slope, -(earlier + later));
            later = later + slope * offsets[column];
        }
    }
    x.iter_mut().zip(c).zip(offsets).all(|((x, &c), offset)| {
        *x = x.meet(Interval::point(c) + offset);
        !x.is_empty()
    })
}
