//! The lengths over which the map bends.
//!
//! A variable's size says nothing of these if its origin is arbitrary, as that of a temperature or
//! a phase is, or if the map is very steep. Eigenvalues do not depend on origins or units, so a
//! length is read off the displacement that moves those of the Jacobian.

use num_complex::Complex64;

use super::{Sample, Shooting};
use crate::numeric::{Budget, linear};

/// The map has bent when an eigenvalue has moved by this share of 1 + the spectral radius.
const BENT: f64 = 0.125;
/// A variable's scale is at most this many times the displacement that bends the map.
const SPAN: f64 = 16.0;
/// Displacements are tried in this many steps of a factor 8, up to one whose span is half the
/// variable's size. A finer scale would drown in rounding.
const RUNGS: i32 = 8;
/// The most points of a cycle at which the map is probed.
const SITES: usize = 8;

/// The linear part of the map at one state.
struct Site<'a> {
    state: &'a [f64],
    jacobian: Vec<f64>,
    eigenvalues: Vec<Complex64>,
    radius: f64,
}

/// The map's Jacobian and eigenvalues at displaced states.
struct Probe<'a, 'b> {
    cycle: &'b mut Shooting<'a>,
    budget: &'b mut Budget,
}

impl Shooting<'_> {
    /// For each variable, the length over which the map bends near `at`.
    pub fn spans(&mut self, at: &Sample, budget: &mut Budget) -> Vec<f64> {
        let (n, root) = (at.dimension, (at.period() as f64).sqrt());
        let sizes: Vec<f64> =
            (0..n).map(|i| at.size(i).max(1.0 / (root * at.weights[i]))).collect();
        let mut spans = vec![f64::INFINITY; n];
        self.move_to(at.values());
        let mut probe = Probe { cycle: self, budget };
        for state in at.orbit().chunks(n).step_by(at.period().div_ceil(SITES)) {
            let Some(site) = probe.site(state) else { continue };
            for (j, span) in spans.iter_mut().enumerate() {
                *span = span.min(SPAN * probe.bending_length(&site, j, &sizes));
            }
            site.pass_on(&mut spans, &sizes);
        }
        spans
    }
}

impl Probe<'_, '_> {
    fn site<'a>(&mut self, state: &'a [f64]) -> Option<Site<'a>> {
        let jacobian = self.jacobian(state)?;
        let eigenvalues = self.eigenvalues(&jacobian)?;
        Some(Site { state, radius: eigenvalues[0].norm(), jacobian, eigenvalues })
    }

    /// The least displacement of variable `j` that bends the map, to a factor of 2. It is sought
    /// from below, since a periodic map looks the same again further away. It has to bend the map
    /// on both sides, which a corner does not.
    fn bending_length(&mut self, site: &Site<'_>, j: usize, sizes: &[f64]) -> f64 {
        let mut bends = |d: &f64| [*d, -d].into_iter().all(|d| self.bends(site, j, d, sizes));
        let longest = sizes[j] / (2.0 * SPAN);
        let coarse = (0..RUNGS).rev().map(|rung| longest / 8f64.powi(rung)).find(&mut bends);
        coarse.map_or(f64::INFINITY, |d| [d / 4.0, d / 2.0].into_iter().find(bends).unwrap_or(d))
    }

    fn bends(&mut self, site: &Site<'_>, j: usize, displacement: f64, sizes: &[f64]) -> bool {
        let (n, mut state) = (sizes.len(), site.state.to_vec());
        state[j] += displacement;
        let Some(jacobian) = self.jacobian(&state) else { return false };
        let limit = BENT * (1.0 + site.radius);
        // Mostly no entry changes so much, and the eigenvalues can be spared.
        let mut entries = jacobian.iter().zip(&site.jacobian).enumerate();
        let large = |(at, (a, b)): (usize, (&f64, &f64))| {
            a != b && (a - b).abs() * sizes[at / n] > limit * sizes[at % n]
        };
        let strays = |these: &[Complex64], those: &[Complex64]| {
            these.iter().any(|a| those.iter().all(|b| (a - b).norm_sqr() > limit * limit))
        };
        entries.any(large)
            && self.eigenvalues(&jacobian).is_some_and(|moved| {
                strays(&moved, &site.eigenvalues) || strays(&site.eigenvalues, &moved)
            })
    }

    fn jacobian(&mut self, state: &[f64]) -> Option<Vec<f64>> {
        self.budget.spend(self.cycle.cost.jacobian());
        let (mut image, mut jacobian) = (state.to_vec(), vec![0.0; state.len().pow(2)]);
        self.cycle.map.linearize(state, &mut image, &mut jacobian);
        jacobian.iter().all(|x| x.is_finite()).then_some(jacobian)
    }

    fn eigenvalues(&mut self, jacobian: &[f64]) -> Option<Vec<Complex64>> {
        self.budget.spend(self.cycle.cost.multipliers(1));
        linear::multipliers(self.cycle.model.dimension(), jacobian)
    }
}

impl Site<'_> {
    /// A variable that enters linearly, as a delayed one does, bends the map a step later: it takes
    /// its span from the variable that it feeds.
    fn pass_on(&self, spans: &mut [f64], sizes: &[f64]) {
        let n = spans.len();
        let mut limited: Vec<usize> = (0..n).filter(|&i| spans[i].is_finite()).collect();
        while let Some(i) = limited.pop() {
            for j in 0..n {
                let span = spans[i] * self.radius.max(1.0) / self.jacobian[i + j * n].abs();
                if spans[j].is_infinite() && span < sizes[j] / 8.0 {
                    spans[j] = span.max(sizes[j] / 8f64.powi(RUNGS));
                    limited.push(j);
                }
            }
        }
    }
}
