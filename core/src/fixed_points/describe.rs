//! From a root to its entry in the list: multipliers, stability and what must be said of it.

use num_complex::Complex64;

use super::equations::Equations;
use super::root::Root;
use super::{FixedPoint, Jury, Stability};
use crate::System;
use crate::numeric::linear;

/// A model at given parameters.
pub(super) struct Describer<'a> {
    pub system: &'a System,
    pub equations: &'a Equations,
    pub parameters: &'a [f64],
}

impl Describer<'_> {
    /// The entry of `root`, with nothing certified.
    pub fn describe(&self, root: &Root) -> FixedPoint {
        let Equations { n, period, .. } = *self.equations;
        let multipliers = self.multipliers(&root.cycle);
        let continuum = "one of a curve or surface of such points, which is listed once";
        let notes: Vec<&str> = (!root.isolated)
            .then_some(continuum)
            .into_iter()
            .chain(multipliers.clone().err())
            .collect();
        let multipliers = multipliers.ok();
        FixedPoint {
            state: root.cycle[..n].to_vec(),
            period,
            cycle: root.cycle.chunks(n).map(<[f64]>::to_vec).collect(),
            stability: multipliers.as_ref().map(|multipliers| self.stability(root, multipliers)),
            jury: multipliers.as_deref().and_then(Jury::of),
            multipliers,
            isolated: root.isolated,
            certified: false,
            stability_certified: false,
            enclosure: None,
            note: (!notes.is_empty()).then(|| notes.join("; ")),
        }
    }

    fn multipliers(&self, cycle: &[f64]) -> Result<Vec<Complex64>, &'static str> {
        let n = self.equations.n;
        let (mut next, mut jacobians) = (vec![0.0; n], vec![0.0; cycle.len() * n]);
        let mut evaluator = self.system.evaluator(self.parameters);
        for (state, jacobian) in cycle.chunks(n).zip(jacobians.chunks_mut(n * n)) {
            if self.system.on_kink(state, self.parameters) {
                return Err("no multipliers: the map has a corner or a jump here");
            }
            evaluator.linearize(state, &mut next, jacobian);
            if !jacobian.iter().all(|entry| entry.is_finite()) {
                self.factored_jacobian(state, jacobian);
            }
        }
        if !jacobians.iter().all(|entry| entry.is_finite()) {
            return Err("no multipliers: a derivative is unbounded or not defined here");
        }
        let multipliers = linear::multipliers(n, &jacobians)
            .ok_or("no multipliers: the eigenvalue iteration did not converge")?;
        Ok(multipliers.into_iter().map(|z| Complex64::new(z.re + 0.0, z.im + 0.0)).collect())
    }

    /// The Jacobian from the equations, which have one at x = 0 for terms such as x·√x.
    fn factored_jacobian(&self, state: &[f64], jacobian: &mut [f64]) {
        let Equations { n, period, ref linear, ref entries, .. } = *self.equations;
        jacobian.fill(0.0);
        jacobian.iter_mut().step_by(n + 1).for_each(|entry| *entry = f64::from(period == 1));
        for (&(row, column), slope) in entries.iter().zip(&linear.eval(state, self.parameters)[n..])
        {
            jacobian[row + column * n] += slope;
        }
    }

    /// A multiple root is known to half the digits or fewer, and so is its multiplier of 1. It
    /// shows in a count of stable directions that changes within the error of the root.
    fn stability(&self, root: &Root, multipliers: &[Complex64]) -> Stability {
        let near_one = multipliers.iter().any(|z| (z - 1.0).norm() < 1e-4);
        let inside =
            |multipliers: &[Complex64]| multipliers.iter().filter(|z| z.norm() < 1.0).count();
        let changes = |sign: f64| {
            let moved: Vec<f64> =
                root.cycle.iter().zip(&root.error).map(|(x, error)| x + sign * error).collect();
            self.multipliers(&moved).map_or(true, |moved| inside(&moved) != inside(multipliers))
        };
        if !root.isolated || (near_one && root.is_doubtful() && (changes(1.0) || changes(-1.0))) {
            return Stability::NonHyperbolic;
        }
        Stability::of(multipliers)
    }
}
