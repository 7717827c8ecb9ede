//! Small matrices of ratios, by rows. Expansion by minors suits them: most entries are zero.

use crate::ratio::Ratio;
use crate::work::spend;

pub type Matrix = Vec<Vec<Ratio>>;

/// The determinant of some rows and as many columns.
pub fn minor(a: &Matrix, rows: &[usize], columns: &[usize]) -> Ratio {
    let Some((&row, below)) = rows.split_first().filter(|_| spend(1)) else {
        return Ratio::whole(1);
    };
    let entries = columns.iter().enumerate().filter(|entry| !a[row][*entry.1].is_zero());
    Ratio::sum(entries.map(|(at, &column)| {
        &a[row][column] * minor(a, below, &without(columns, column)) * alternating(at)
    }))
}

/// (−1)ᵏ.
pub fn alternating(k: usize) -> i32 {
    if k.is_multiple_of(2) { 1 } else { -1 }
}

fn without(all: &[usize], one: usize) -> Vec<usize> {
    all.iter().copied().filter(|&other| other != one).collect()
}

pub fn determinant(a: &Matrix) -> Ratio {
    let all: Vec<_> = (0..a.len()).collect();
    minor(a, &all, &all)
}

/// The inverse times the determinant. At a simple eigenvalue 0, its columns are right eigenvectors
/// and its rows left ones.
pub fn adjugate(a: &Matrix) -> Matrix {
    let all: Vec<_> = (0..a.len()).collect();
    let entry = |i, j| minor(a, &without(&all, j), &without(&all, i)) * alternating(i + j);
    all.iter().map(|&i| all.iter().map(|&j| entry(i, j)).collect()).collect()
}

/// c₁ to cₘ of the characteristic polynomial λᵐ + c₁λᵐ⁻¹ + … of the rows and columns `block`.
pub fn characteristic(a: &Matrix, block: &[usize]) -> Vec<Ratio> {
    let coefficient = |k: usize| {
        let subsets = (0..1u32 << block.len()).filter(|mask| mask.count_ones() as usize == k);
        let minors = subsets.map(|mask| {
            let kept = (0..block.len()).filter(|at| mask >> at & 1 == 1).map(|at| block[at]);
            let kept: Vec<_> = kept.collect();
            minor(a, &kept, &kept)
        });
        Ratio::sum(minors) * alternating(k)
    };
    (1..=block.len()).map(coefficient).collect()
}

/// The diagonal blocks of `a`, once it is permuted to be block triangular.
pub fn blocks(a: &Matrix) -> Vec<Vec<usize>> {
    let n = a.len();
    let row = |i: usize| (0..n).map(|j| i == j || !a[i][j].is_zero()).collect();
    let mut reaches: Vec<Vec<bool>> = (0..n).map(row).collect();
    for k in 0..n {
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            reaches[i][j] |= reaches[i][k] && reaches[k][j];
        }
    }
    let block = |i: usize| (0..n).filter(|&j| reaches[i][j] && reaches[j][i]).collect::<Vec<_>>();
    (0..n).map(|i| (i, block(i))).filter(|(i, block)| block[0] == *i).map(|pair| pair.1).collect()
}

/// `a` + `shift`·I.
pub fn shifted(a: &Matrix, shift: &Ratio) -> Matrix {
    let mut sum = a.clone();
    sum.iter_mut().enumerate().for_each(|(i, row)| row[i] = &row[i] + shift);
    sum
}

pub fn dot(a: &[Ratio], b: &[Ratio]) -> Ratio {
    Ratio::sum(a.iter().zip(b).map(|(a, b)| a * b))
}

/// The solution of ax = b, unless `a` is singular.
pub fn solve(a: &Matrix, b: &[Ratio]) -> Option<Vec<Ratio>> {
    let determinant = Some(determinant(a)).filter(|d| !d.is_zero())?;
    Some(adjugate(a).iter().map(|row| dot(row, b) / &determinant).collect())
}
