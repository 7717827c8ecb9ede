//! Similarities without rounding that make eigenvalues independent of the states' units and order.

use nalgebra::DMatrix;

const SWEEPS: usize = 100;

/// Powers of two d such that in D⁻¹AD each row is about as large as its column (Parlett and
/// Reinsch's balancing).
pub(crate) fn balancing(a: &DMatrix<f64>) -> Vec<f64> {
    let (n, a) = (a.nrows(), a.as_slice());
    let mut d = vec![1.0; n];
    for _ in 0..SWEEPS {
        let mut settled = true;
        for i in 0..n {
            let (mut row, mut column) = (0.0, 0.0);
            for j in (0..n).filter(|&j| j != i) {
                row += a[i + j * n].abs() * d[j] / d[i];
                column += a[j + i * n].abs() * d[i] / d[j];
            }
            // Couplings below the diagonal entry are harmless, and may be mere rounding.
            let floor = a[i + i * n].abs() / 16.0;
            let (row, column) = (row.max(floor), column.max(floor));
            if (row / column).is_normal() && !(0.4..2.5).contains(&(row / column)) {
                d[i] *= ((row / column).log2() / 2.0).round().exp2();
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    d
}

/// The rows and columns `indices` of D⁻¹AD.
pub(super) fn scaled(a: &DMatrix<f64>, indices: &[usize], d: &[f64]) -> DMatrix<f64> {
    let m = indices.len();
    DMatrix::from_fn(m, m, |i, j| a[(indices[i], indices[j])] * d[j] / d[i])
}

/// The groups of coordinates that all influence each other. A permutation makes `a` block
/// triangular with these on the diagonal, so each group has its own eigenvalues.
pub(super) fn irreducible_blocks(a: &DMatrix<f64>) -> Vec<Vec<usize>> {
    let (n, a) = (a.nrows(), a.as_slice());
    let reached = |start: usize, (from, to): (usize, usize)| {
        let (mut seen, mut stack) = (vec![false; n], vec![start]);
        seen[start] = true;
        while let Some(i) = stack.pop() {
            for j in 0..n {
                if !seen[j] && a[i * from + j * to] != 0.0 {
                    seen[j] = true;
                    stack.push(j);
                }
            }
        }
        seen
    };
    let (mut blocks, mut placed) = (Vec::new(), vec![false; n]);
    while let Some(start) = placed.iter().position(|placed| !placed) {
        let (forward, backward) = (reached(start, (1, n)), reached(start, (n, 1)));
        let block: Vec<usize> = (0..n).filter(|&i| forward[i] && backward[i]).collect();
        block.iter().for_each(|&i| placed[i] = true);
        blocks.push(block);
    }
    blocks
}
