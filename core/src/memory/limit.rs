//! The cycle that an orbit with memory approaches.
//!
//! Once the start is forgotten, the part of x that turns by ω at each step gives the same part of
//! g = F − x, multiplied by the point of the region's boundary at ω. So a limit of period p solves
//! g(xₘ) = Σ cₘ₋ₗ xₗ, with a circulant c for each order. For p = 1 that is g = 0.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Region;
use super::tolerance::{CONVERGED, REPELLING, SHIFT, STALLED};
use crate::model::backend::Evaluator;
use crate::numeric::linear::{Lu, dot, generic, maximum_norm};
use crate::numeric::{Convergence, Failure, newton};

/// The least steps, and the least periods, for which a deviation from a limit is followed.
const TRIAL: [usize; 2] = [256, 8];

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

/// Whether a small deviation from the limit `cycle` is seen to grow. An orbit can follow such a
/// limit for long, since its start shifts the dynamics by n^−ν.
pub(crate) fn is_repelling(
    map: &mut Evaluator,
    orders: &[f64],
    sizes: &[f64],
    cycle: &[f64],
) -> bool {
    let (n, p) = (orders.len(), cycle.len() / orders.len());
    let (mut image, mut jacobians) = (vec![0.0; n], vec![0.0; cycle.len() * n]);
    for (state, jacobian) in cycle.chunks(n).zip(jacobians.chunks_mut(n * n)) {
        map.linearize(state, &mut image, jacobian);
    }
    let steps = TRIAL[0].max(TRIAL[1] * p).next_multiple_of(4 * p);
    // The weights are stored backwards, so that each sum runs forwards in both factors.
    let backwards = |&order: &f64| {
        let mut weights = vec![1.0; steps];
        for k in 1..steps {
            weights[steps - 1 - k] = weights[steps - k] * ((k - 1) as f64 + order) / k as f64;
        }
        weights
    };
    let weights: Vec<_> = orders.iter().map(backwards).collect();
    let start: Vec<f64> = (0..n).map(|i| generic(i) * sizes[i]).collect();
    let (mut deviation, mut terms, mut swings) = (start.clone(), vec![Vec::new(); n], [0.0f64; 4]);
    for (step, jacobian) in jacobians.chunks(n * n).cycle().take(steps).enumerate() {
        for (i, terms) in terms.iter_mut().enumerate() {
            let row = jacobian[i..].iter().step_by(n).zip(&deviation);
            terms.push(row.map(|(entry, x)| entry * x).sum::<f64>() - deviation[i]);
        }
        for (i, x) in deviation.iter_mut().enumerate() {
            *x = start[i] + dot(&terms[i], &weights[i][steps - 1 - step..]);
            let swing = &mut swings[4 * step / steps];
            *swing = swing.max((*x / sizes[i]).abs());
        }
    }
    // A deviation that has died out leaves the rounding of the start.
    swings.iter().any(|swing| swing.is_infinite()) || swings[3] > REPELLING * swings[1].max(STALLED)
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
