//! Controllability and pole placement for one input.
//!
//! Arnoldi's process gives an orthonormal basis Q of the span of b, Ab, A²b, …, which is all that
//! the input can reach. There A is a Hessenberg matrix H and b is βe₁, and Ackermann's formula
//! becomes K = eᵣᵀ p(H) / (β h₂₁ h₃₂ …) for the wanted characteristic polynomial p. No
//! ill-conditioned controllability matrix is formed.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::plant::{Plant, spectrum};
use super::tolerance::DEPENDENT;
use crate::Result;
use crate::numeric::linear::balancing;

/// A plant in the basis that separates what the input reaches from what it does not.
pub(super) struct Staircase {
    /// The unit of each variable, chosen to balance A.
    units: Vec<f64>,
    /// The first `rank` columns span what the input reaches.
    q: DMatrix<f64>,
    h: DMatrix<f64>,
    beta: f64,
    rank: usize,
}

impl Staircase {
    pub fn new(plant: &Plant) -> Self {
        let (n, units) = (plant.b.len(), balancing(&plant.a));
        let a = DMatrix::from_fn(n, n, |i, j| plant.a[(i, j)] * units[j] / units[i]);
        let b = DVector::from_fn(n, |i, _| plant.b[i] / units[i]);
        let (beta, mut basis) = (b.norm(), Vec::new());
        let mut next = b;
        while basis.len() < n {
            let fresh = remainder(&next, &basis);
            if fresh.norm() <= DEPENDENT * next.norm() {
                break;
            }
            basis.push(fresh.normalize());
            next = &a * &basis[basis.len() - 1];
        }
        let rank = basis.len();
        // Complete the basis, each time from the axis that is furthest from it.
        while basis.len() < n {
            let covered = |i: usize| basis.iter().map(|q| q[i] * q[i]).sum::<f64>();
            let axis = (0..n).fold(0, |best, i| if covered(i) < covered(best) { i } else { best });
            basis.push(
                remainder(&DVector::from_fn(n, |i, _| f64::from(i == axis)), &basis).normalize(),
            );
        }
        let q = DMatrix::from_columns(&basis);
        Self { units, h: q.transpose() * a * &q, q, beta, rank }
    }

    /// The multipliers that feedback can move.
    pub fn movable(&self) -> Result<Vec<Complex64>> {
        self.block(0, self.rank)
    }

    /// The multipliers that no gains change.
    pub fn immovable(&self) -> Result<Vec<Complex64>> {
        self.block(self.rank, self.units.len() - self.rank)
    }

    /// The gains that put the movable multipliers at `poles`.
    pub fn gains(&self, poles: &[Complex64]) -> Vec<f64> {
        let (r, h) = (self.rank, &self.h);
        let mut row: Vec<Complex64> = (0..r).map(|j| f64::from(j + 1 == r).into()).collect();
        // Each factor of p reaches one column further left, and one divisor keeps that entry at 1.
        for (pole, reached) in poles.iter().zip((0..r).rev()) {
            let divisor = if reached == 0 { self.beta } else { h[(reached, reached - 1)] };
            let times_h =
                |j: usize| (0..r.min(j + 2)).map(|i| row[i] * h[(i, j)]).sum::<Complex64>();
            row = (0..r).map(|j| (times_h(j) - row[j] * pole) / divisor).collect();
        }
        let gain = |i: usize| (0..r).fold(0.0, |sum, j| sum + self.q[(i, j)] * row[j].re);
        self.units.iter().enumerate().map(|(i, unit)| gain(i) / unit).collect()
    }

    fn block(&self, first: usize, size: usize) -> Result<Vec<Complex64>> {
        if size == 0 {
            return Ok(Vec::new());
        }
        spectrum(&DMatrix::from_fn(size, size, |i, j| self.h[(first + i, first + j)]))
    }
}

/// What is left of `vector` without its parts along the orthonormal `basis`. The second pass removes
/// the rounding of the first.
fn remainder(vector: &DVector<f64>, basis: &[DVector<f64>]) -> DVector<f64> {
    basis.iter().chain(basis).fold(vector.clone(), |rest, q| &rest - q * q.dot(&rest))
}
