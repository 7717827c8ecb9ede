//! Real linear systems that may be singular. Unlike [`Lu`](super::Lu), whose solutions then run off
//! along the kernel, this finds the rank and stays off the kernel, as Newton's method must on a
//! curve of roots. Matrices are stored by rows.

use crate::numeric::tolerance::CANCELLED;

/// Solves A X = B for the n rows [A B] by Gaussian elimination, and writes X by rows. If A is
/// singular the free unknowns are zero and the result is false.
pub(crate) fn eliminate(n: usize, rows: &mut [f64], solution: &mut [f64]) -> bool {
    let width = rows.len() / n;
    let mut rank = 0;
    for column in 0..n {
        let size = |row: usize| rows[row * width + column].abs();
        let best =
            (rank..n).fold(rank, |best, row| if size(row) > size(best) { row } else { best });
        if size(best) == 0.0 {
            continue;
        }
        (column..width).for_each(|at| rows.swap(rank * width + at, best * width + at));
        let (pivot, below) = rows[rank * width..].split_at_mut(width);
        for row in below.chunks_exact_mut(width).filter(|row| row[column] != 0.0) {
            let factor = row[column] / pivot[column];
            for (a, u) in row[column..].iter_mut().zip(&pivot[column..]) {
                let difference = *a - factor * u;
                *a = if difference.abs() <= CANCELLED * a.abs() { 0.0 } else { difference };
            }
            row[column] = 0.0;
        }
        rank += 1;
    }
    back_substitute(n, rows.chunks_exact(width).take(rank), solution);
    rank == n
}

fn back_substitute<'a>(
    n: usize,
    echelon: impl DoubleEndedIterator<Item = &'a [f64]>,
    solution: &mut [f64],
) {
    let sides = solution.len() / n;
    solution.fill(0.0);
    for row in echelon.rev() {
        let Some(column) = row[..n].iter().position(|&a| a != 0.0) else { continue };
        let (unknown, known) = solution[column * sides..].split_at_mut(sides);
        unknown.copy_from_slice(&row[n..]);
        for (&a, known) in row[column + 1..n].iter().zip(known.chunks_exact(sides)) {
            if a != 0.0 {
                unknown.iter_mut().zip(known).for_each(|(x, known)| *x -= a * known);
            }
        }
        unknown.iter_mut().for_each(|x| *x /= row[column]);
    }
}
