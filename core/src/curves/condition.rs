//! The one equation g = 0 that makes a cycle a fold, a flip or a Neimark-Sacker point.
//!
//! With M the product of the cycle's Jacobians, and borders V and W near the critical right and
//! left eigenvectors, both kinds solve [K W; Vᵀ 0] [Q; G] = [0; I] and its transpose for L.
//!
//! - Fold and flip: K = M ∓ I and g = G (Govaerts's minimally extended system).
//! - Neimark-Sacker: K = M² − τM + δI, so that Q spans the critical plane once τ and δ are the
//!   trace and determinant of T = (LᵀQ)⁻¹LᵀMQ, and g = det T − 1. The plane, unlike the
//!   eigenvectors, is smooth through the 1:1 and 1:2 resonances.

use nalgebra::{DMatrix, DMatrixView};
use num_complex::Complex64;

use super::curvature::Curvature;
use crate::continuation::crossings::without;
use crate::continuation::tolerance::{CLUSTER, RELATIVE_ROUNDING};
use crate::continuation::{Sample, Shooting};
use crate::normal_form::Kind;
use crate::numeric::linear::{Lu, generic};
use crate::path::Free;
use crate::{Result, System};

/// Rayleigh steps allowed to find the critical plane; from a neighbouring point two are usual.
const ITERATIONS: usize = 10;

/// A cycle with that condition. A point's `frame` holds Q and L by columns, then τ and δ
/// or the normal to a curve of branch points;
/// on a border it holds the place of that border's function.
pub(super) struct Critical<'a> {
    pub cycle: Shooting<'a>,
    pub kind: Kind,
    /// Whether it is a curve of branch points off every invariant face.
    pub unfolded: bool,
    curvature: Curvature,
}

/// The value of g, and right and left bases such that dg = trace(leftᵀ dM right).
type Linearized = (f64, DMatrix<f64>, DMatrix<f64>);

impl<'a> Critical<'a> {
    pub fn new(model: &'a System, free: Free) -> Result<Self> {
        let curvature = Curvature::new(model, &free.indices)?;
        Ok(Self {
            cycle: Shooting::new(model, free)?,
            kind: Kind::Fold,
            unfolded: false,
            curvature,
        })
    }

    /// The kind of curve on which `multiplier` is critical.
    pub fn kind_of(multiplier: Complex64) -> Kind {
        match multiplier {
            Complex64::ZERO => Kind::BorderCollision,
            _ if multiplier.im != 0.0 => Kind::NeimarkSacker,
            _ if multiplier.re > 0.0 => Kind::Fold,
            _ => Kind::Flip,
        }
    }

    /// The number of critical multipliers.
    pub fn rank(&self) -> usize {
        if self.kind == Kind::NeimarkSacker { 2 } else { 1 }
    }

    /// A frame for `at`, where `multiplier` is already critical, so that any borders serve.
    pub fn first_frame(&self, at: &Sample, multiplier: Complex64) -> Vec<f64> {
        if self.kind == Kind::BorderCollision {
            let values = self.cycle.border_values(at, &at.z);
            let nearest =
                (0..values.len()).min_by(|&i, &j| values[i].abs().total_cmp(&values[j].abs()));
            return vec![nearest.unwrap_or(0) as f64, 0.0];
        }
        let (n, half) = (at.dimension, at.dimension * self.rank());
        let right = (0..half).map(|i| generic(i + 3) / at.weights[i % n]);
        let left = (0..half).map(|i| generic(2 * i + 7) * at.weights[i % n]);
        right.chain(left).chain([2.0 * multiplier.re, 1.0]).collect()
    }

    /// Half the sum of the critical pair: the cosine of its angle while it is complex.
    pub fn cosine(at: &Sample) -> f64 {
        at.frame[at.frame.len() - 2] / 2.0
    }

    /// The critical multiplier: 1, −1 or the upper one of the pair.
    pub fn multiplier(&self, at: &Sample) -> Complex64 {
        match (self.kind, Self::cosine(at)) {
            (Kind::NeimarkSacker, cos) => cos + Complex64::from(cos * cos - 1.0).sqrt(),
            (Kind::Flip, _) => -Complex64::ONE,
            (Kind::BorderCollision, _) => Complex64::ZERO,
            _ => Complex64::ONE,
        }
    }

    /// The multipliers that are not critical, by descending modulus.
    pub fn others(&self, at: &Sample) -> Vec<Complex64> {
        let critical = self.multiplier(at);
        let rest = without(at.multipliers(), 1, |m| (m - critical).norm_sqr());
        if self.rank() == 2 {
            return without(&rest, 1, |m| (m - critical.inv()).norm_sqr()).into_owned();
        }
        // Two multipliers that nearly meet have half their digits, but their sum has all.
        let close = |m: &&Complex64| (*m - critical).l1_norm() < CLUSTER;
        let mut rest = rest.into_owned();
        if let [a, b] = at.multipliers().iter().filter(close).collect::<Vec<_>>()[..] {
            rest.iter_mut().filter(|m| close(&&**m)).for_each(|m| *m = a + b - critical);
        }
        rest
    }

    /// g at `at`, where the cycle has just been linearized. Adds to its `gradient`, and renews the
    /// frame.
    pub fn linearize(&mut self, at: &mut Sample, mut gradient: Option<&mut [f64]>) -> Option<f64> {
        let cycle = &self.cycle;
        let (n, rank, weights) = (at.dimension, self.rank(), &at.weights);
        let factors =
            cycle.jacobians.chunks(n * n).map(|a| DMatrixView::from_slice(a, n, n).into_owned());
        let product = factors.reduce(|product, a| a * product)?;
        // The work is done in the scaled variables, where lengths and angles mean something.
        let m = DMatrix::from_fn(n, n, |i, j| product[(i, j)] * (weights[i] / weights[j]));
        let scaled =
            |side: usize, x: f64, i: usize| if side == 0 { x * weights[i] } else { x / weights[i] };
        let (bases, polynomial) = at.frame.split_at_mut(2 * n * rank);
        let mut borders = [0, 1].map(|side| {
            DMatrix::from_fn(n, rank, |i, j| scaled(side, bases[(side * rank + j) * n + i], i))
        });
        let (g, right, left) = match rank {
            1 => {
                let critical = if self.kind == Kind::Flip { -1.0 } else { 1.0 };
                let g =
                    null_spaces(m - DMatrix::from_diagonal_element(n, n, critical), &mut borders);
                (g, borders[0].clone(), -&borders[1])
            }
            _ => complex(&m, &mut borders, polynomial)?,
        };
        let unscaled = |side: usize, basis: &DMatrix<f64>| {
            basis.map_with_location(|i, _, x| scaled(1 - side, x, i))
        };
        for (side, kept) in bases.chunks_mut(n * rank).enumerate() {
            kept.copy_from_slice(unscaled(side, &borders[side]).as_slice());
        }
        let (right, left) = (unscaled(0, &right), unscaled(1, &left));
        for (w, v) in left.column_iter().zip(right.column_iter()) {
            let Some(gradient) = &mut gradient else { break };
            self.curvature.add_gradient(cycle, at, [w.into_owned(), v.into_owned()], gradient);
        }
        Some(g)
    }

    /// Positive as long as the critical pair is complex.
    pub fn margin(&self, at: &Sample) -> f64 {
        if self.rank() == 2 { 1.0 - Self::cosine(at).abs() } else { 1.0 }
    }
}

/// Finds the invariant plane nearest the roots of λ² − τλ + δ, and renews `[τ, δ]`.
fn complex(
    m: &DMatrix<f64>,
    borders: &mut [DMatrix<f64>; 2],
    polynomial: &mut [f64],
) -> Option<Linearized> {
    let (n, square) = (m.nrows(), m * m);
    for _ in 0..ITERATIONS {
        let (tau, delta) = (polynomial[0], polynomial[1]);
        if n == 2 {
            borders.iter_mut().for_each(DMatrix::fill_with_identity);
        } else {
            null_spaces(&square - m * tau + DMatrix::from_diagonal_element(n, n, delta), borders);
        }
        let [right, left] = &*borders;
        let pairing = left.tr_mul(right);
        let dual = adjugate(&pairing) * left.transpose() / determinant(&pairing);
        let t = &dual * m * right;
        polynomial.copy_from_slice(&[t.trace(), determinant(&t)]);
        if n == 2 || (polynomial[0] - tau).abs() + (polynomial[1] - delta).abs() < RELATIVE_ROUNDING
        {
            // Jacobi's formula: d det T = trace(adj T · dT).
            return Some((polynomial[1] - 1.0, right.clone(), (adjugate(&t) * dual).transpose()));
        }
    }
    None
}

/// Replaces the borders [V, W] of `k` by Q and L, and gives the first entry of G.
fn null_spaces(k: DMatrix<f64>, borders: &mut [DMatrix<f64>; 2]) -> f64 {
    borders.iter_mut().for_each(orthonormalize);
    let ((n, rank), [v, w]) = (borders[0].shape(), &*borders);
    let mut bordered = k.resize(n + rank, n + rank, 0.0);
    bordered.view_mut((0, n), (n, rank)).copy_from(w);
    bordered.view_mut((n, 0), (rank, n)).tr_copy_from(v);
    let lu = Lu::new(n + rank, |i, j| bordered[(i, j)]);
    let mut right = DMatrix::from_fn(n + rank, rank, |i, j| f64::from(i == n + j));
    let mut left = right.clone();
    right.as_mut_slice().chunks_mut(n + rank).for_each(|column| lu.solve(column));
    left.as_mut_slice().chunks_mut(n + rank).for_each(|column| lu.solve_adjoint(column));
    *borders = [&right, &left].map(|solution| solution.rows(0, n).into_owned());
    right[(n, 0)]
}

/// Gram-Schmidt on one or two columns.
fn orthonormalize(basis: &mut DMatrix<f64>) {
    basis.column_mut(0).normalize_mut();
    if basis.ncols() == 2 {
        let (first, mut second) = basis.columns_range_pair_mut(0, 1);
        second.axpy(-first.dot(&second), &first, 1.0);
        second.normalize_mut();
    }
}

fn determinant(a: &DMatrix<f64>) -> f64 {
    a[(0, 0)] * a[(1, 1)] - a[(0, 1)] * a[(1, 0)]
}

fn adjugate(a: &DMatrix<f64>) -> DMatrix<f64> {
    DMatrix::from_row_slice(2, 2, &[a[(1, 1)], -a[(0, 1)], -a[(1, 0)], a[(0, 0)]])
}
