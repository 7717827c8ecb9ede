//! A saddle cycle with its one-dimensional eigenspaces.

use num_complex::Complex64;

use super::tolerance::{EIGENVECTOR_ROUNDING, ORBIT_END, POLISH, WEAK};
use super::{Kind, ScaledMap};
use crate::numeric::linear::{Bordered, Lu, dot, maximum_norm, multipliers};
use crate::numeric::{Failure, newton};

/// The most periods that are added to one end of an orbit.
const LONGEST_TAIL: usize = 100_000;

/// A hyperbolic cycle p₀, …, pₖ₋₁, in scaled units.
#[derive(Clone)]
pub(crate) struct Hyperbolic {
    n: usize,
    pub cycle: Vec<f64>,
    /// The unstable and the stable eigenspace, each if its dimension is one.
    spaces: [Option<Eigenspace>; 2],
}

/// Unit vectors vᵢ and factors μᵢ with DF(pᵢ)vᵢ = μᵢvᵢ₊₁.
#[derive(Clone)]
pub(crate) struct Eigenspace {
    pub vectors: Vec<f64>,
    pub factors: Vec<f64>,
}

impl Hyperbolic {
    /// Fails as singular if a multiplier is too near the unit circle.
    pub fn new(map: &mut ScaledMap<'_>, cycle: Vec<f64>) -> Result<Self, Failure> {
        let (n, mut jacobians) = (map.n, vec![]);
        for point in cycle.chunks(n) {
            map.linearize(point)?;
            jacobians.extend_from_slice(&map.jacobian);
        }
        let values = multipliers(n, &jacobians).ok_or(Failure::Undefined)?;
        if values.iter().any(|z| (z.norm() - 1.0).abs() < WEAK || !z.is_finite()) {
            return Err(Failure::Singular);
        }
        let outside = values.iter().filter(|z| z.norm() > 1.0).count();
        let spaces = [(outside, values[0]), (n - outside, values[n - 1])]
            .map(|(count, z)| (count == 1).then(|| Eigenspace::new(n, &jacobians, z.re)));
        Ok(Self { n, cycle, spaces })
    }

    /// The cycle that Newton's method reaches from `cycle`, and ∂p₀/∂p for each `free` parameter.
    pub fn continued(
        map: &mut ScaledMap<'_>,
        mut cycle: Vec<f64>,
        free: &[usize],
    ) -> Result<(Self, Vec<Vec<f64>>), Failure> {
        let (n, size, mut matrix) = (map.n, cycle.len(), Bordered::default());
        newton(POLISH, |_| {
            let mut update = Vec::with_capacity(size);
            matrix.blocks.clear();
            for at in (0..size).step_by(n) {
                map.linearize(&cycle[at..at + n])?;
                matrix.blocks.extend_from_slice(&map.jacobian);
                let next = &cycle[(at + n) % size..];
                update.extend((0..n).map(|i| map.difference(i, map.image[i], next[i])));
            }
            matrix.factor(n);
            matrix.solve(&mut update);
            cycle.iter_mut().zip(&update).for_each(|(x, u)| *x += u);
            Ok(maximum_norm(&update).into())
        })?;
        let rates = free.iter().map(|&parameter| {
            let mut rates = vec![0.0; size];
            cycle.chunks(n).zip(rates.chunks_mut(n)).for_each(|(x, to)| map.rate(x, parameter, to));
            matrix.solve(&mut rates);
            rates[..n].iter().map(|rate| -rate).collect()
        });
        let rates = rates.collect();
        Ok((Self::new(map, cycle)?, rates))
    }

    pub fn period(&self) -> usize {
        self.cycle.len() / self.n
    }

    pub fn point(&self, i: usize) -> &[f64] {
        &self.cycle[i * self.n..][..self.n]
    }

    pub fn space(&self, kind: Kind) -> Option<&Eigenspace> {
        self.spaces[kind as usize].as_ref()
    }

    /// v₀.
    pub fn vector(&self, kind: Kind) -> Result<&[f64], Failure> {
        self.space(kind).map(|space| &space.vectors[..self.n]).ok_or(Failure::Singular)
    }

    /// The same cycle, listed from its point `first`.
    pub fn rotated(&self, first: usize) -> Self {
        let mut rotated = self.clone();
        rotated.cycle.rotate_left(first * self.n);
        for space in rotated.spaces.iter_mut().flatten() {
            space.vectors.rotate_left(first * self.n);
            space.factors.rotate_left(first);
        }
        rotated
    }

    /// Lengthens an orbit that leaves p₀, or approaches it, along the eigenspace: by `least` periods
    /// or as many more as bring it within [`ORBIT_END`]. Gives the number of states added.
    pub fn pad(
        &self,
        map: &ScaledMap<'_>,
        kind: Kind,
        orbit: &mut Vec<f64>,
        least: usize,
    ) -> usize {
        let Some(Eigenspace { vectors, factors }) = self.space(kind) else { return 0 };
        let (n, k, leaves) = (self.n, self.period(), kind == Kind::Unstable);
        let end = if leaves { &orbit[..n] } else { &orbit[orbit.len() - n..] };
        let mut along: f64 =
            (0..n).map(|i| map.difference(i, self.cycle[i], end[i]) * vectors[i]).sum();
        let mut tail = vec![];
        for periods in 0..LONGEST_TAIL {
            if periods >= least && along.abs() <= ORBIT_END {
                break;
            }
            for step in 0..k {
                let i = if leaves { k - 1 - step } else { (step + 1) % k };
                along = if leaves { along / factors[i] } else { along * factors[step] };
                tail.extend(
                    self.point(i).iter().zip(&vectors[i * n..]).map(|(p, v)| p + along * v),
                );
            }
        }
        if leaves {
            *orbit = tail.chunks(n).rev().flatten().chain(&*orbit).copied().collect();
        } else {
            orbit.extend_from_slice(&tail);
        }
        tail.len() / n
    }
}

impl Eigenspace {
    /// Each vector comes from the product that starts at its own point, since carrying a stable one
    /// round the cycle would lose it.
    fn new(n: usize, jacobians: &[f64], multiplier: f64) -> Self {
        let (k, blocks) = (jacobians.len() / (n * n), || jacobians.chunks(n * n).cycle());
        let mut vectors = Vec::with_capacity(k * n);
        for first in 0..k {
            let mut product: Vec<f64> = (0..n * n).map(|at| f64::from(at % n == at / n)).collect();
            for jacobian in blocks().skip(first).take(k) {
                product = product.chunks(n).flat_map(|column| times(jacobian, column)).collect();
            }
            let shifted = |i: usize, j: usize| {
                Complex64::from(product[j * n + i] - multiplier * f64::from(i == j))
            };
            let [right, _] = Lu::new(n, shifted).null_vectors();
            let kept = |z: &Complex64| z.re.abs() > EIGENVECTOR_ROUNDING;
            let sign = right.iter().find(|&z| kept(z)).map_or(1.0, |z| z.re.signum());
            vectors.extend(right.iter().map(|z| if kept(z) { sign * z.re } else { 0.0 }));
        }
        let vector = |i: usize| &vectors[i % k * n..][..n];
        let factor = |(i, jacobian): (usize, &[f64])| {
            dot(&times(jacobian, vector(i)).collect::<Vec<_>>(), vector(i + 1))
        };
        let factors = blocks().take(k).enumerate().map(factor).collect();
        Self { vectors, factors }
    }
}

/// A matrix, by columns, times `v`.
pub(super) fn times(matrix: &[f64], v: &[f64]) -> impl Iterator<Item = f64> {
    let n = v.len();
    (0..n).map(move |i| v.iter().enumerate().map(|(j, v)| matrix[j * n + i] * v).sum::<f64>())
}
