//! The cycle that an orbit with memory approaches.
//!
//! Once the start is forgotten, the part of x that turns by ω at each step gives the same part of
//! g = F − x, multiplied by the point of the region's boundary at ω. So a limit of period p solves
//! g(xₘ) = Σ cₘ₋ₗ xₗ, with a circulant c for each order. For p = 1 that is g = 0.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Region;
use super::tolerance::{CONVERGED, SHIFT, STALLED};
use crate::model::backend::Evaluator;
use crate::numeric::linear::{Lu, maximum_norm};
use crate::numeric::{Convergence, Failure, newton};

const RULE: Convergence = Convergence {
    rounding: STALLED,
    stall: 0.9,
    setbacks: 2,
    ..Convergence::monotone(40, CONVERGED)
};

/// The limit near the states in `cycle`. Each variable has one of `orders` and of `sizes`.
pub(crate) fn limit_cycle(
    map: &mut Evaluator,
    orders: &[f64],
    sizes: &[f64],
    mut cycle: Vec<f64>,
) -> Option<Vec<f64>> {
    let (n, unknowns) = (orders.len(), cycle.len());
    let p = unknowns / n;
    let circulants: Vec<_> = orders.iter().map(|&order| circulant(Region { order }, p)).collect();
    let coupling = |i: usize, m: usize, l: usize| circulants[i][(m + p - l) % p];
    let (mut step, mut jacobians) = (vec![0.0; unknowns], vec![0.0; unknowns * n]);
    let converged = newton(RULE, |_| {
        let points = cycle.chunks(n).zip(step.chunks_mut(n)).zip(jacobians.chunks_mut(n * n));
        points.for_each(|((state, image), jacobian)| map.linearize(state, image, jacobian));
        for (row, residual) in step.iter_mut().enumerate() {
            let (m, i) = (row / n, row % n);
            *residual -= cycle[row];
            *residual -= (0..p).map(|l| coupling(i, m, l) * cycle[l * n + i]).sum::<f64>();
        }
        if !step.iter().chain(&jacobians).all(|x| x.is_finite()) {
            return Err(Failure::Undefined);
        }
        let entry = |row: usize, column: usize| {
            let (m, i, l, j) = (row / n, row % n, column / n, column % n);
            let local = if m == l { jacobians[(m * n + j) * n + i] } else { 0.0 };
            let memory = if i == j { coupling(i, m, l) } else { 0.0 };
            local - memory - if row == column { 1.0 + SHIFT } else { 0.0 }
        };
        Lu::<f64>::new(unknowns, entry).solve(&mut step);
        cycle.iter_mut().zip(&step).for_each(|(x, step)| *x -= step);
        Ok(maximum_norm(step.iter().zip(sizes.iter().cycle()).map(|(step, size)| step / size))
            .into())
    });
    (converged.is_ok() && cycle.iter().all(|x| x.is_finite())).then_some(cycle)
}

fn circulant(region: Region, p: usize) -> Vec<f64> {
    let angles = (1..p).map(|k| TAU * k as f64 / p as f64);
    let symbol: Vec<_> = angles.map(|omega| (omega, region.boundary(omega))).collect();
    let entry = |lag: usize| {
        let terms = symbol.iter().map(|(omega, z)| (z * Complex64::cis(omega * lag as f64)).re);
        terms.sum::<f64>() / p as f64
    };
    (0..p).map(entry).collect()
}
