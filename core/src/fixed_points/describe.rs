//! From a root to its entry in the list: multipliers, stability and what must be said of it.

use num_complex::Complex64;

use super::root::Root;
use super::tolerance::SHIFT;
use super::{FixedPoint, Jury, Stability};
use crate::System;
use crate::numeric::linear;

/// A model at given parameters.
pub(super) struct Describer<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
}

impl Describer<'_> {
    /// The entry of `root`, with nothing certified.
    pub fn describe(&self, root: &Root) -> FixedPoint {
        let n = self.system.dimension();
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
            period: root.cycle.len() / n,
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
        let n = self.system.dimension();
        let (mut next, mut jacobians) = (vec![0.0; n], vec![0.0; cycle.len() * n]);
        let mut evaluator = self.system.evaluator(self.parameters);
        for (state, jacobian) in cycle.chunks(n).zip(jacobians.chunks_mut(n * n)) {
            if self.system.space().on_kink(state, self.parameters) {
                return Err("no multipliers: the map has a corner or a jump here");
            }
            evaluator.linearize(state, &mut next, jacobian);
            if !jacobian.iter().all(|entry| entry.is_finite()) {
                // The factored increment has a derivative at x = 0 for terms such as x·√x.
                evaluator.linearize_increment(state, &mut next, jacobian);
                jacobian.iter_mut().step_by(n + 1).for_each(|entry| *entry += 1.0);
            }
        }
        if !jacobians.iter().all(|entry| entry.is_finite()) {
            return Err("no multipliers: a derivative is unbounded or not defined here");
        }
        let mut multipliers = linear::multipliers(n, &jacobians)
            .ok_or("no multipliers: the eigenvalue iteration did not converge")?;
        self.system.drop_trivial(&mut multipliers);
        Ok(multipliers.into_iter().map(|z| Complex64::new(z.re + 0.0, z.im + 0.0)).collect())
    }

    /// A multiple root is known to half the digits or fewer, and so is its multiplier of 1. It
    /// shows in a count of stable directions that changes within the error of the root.
    fn stability(&self, root: &Root, multipliers: &[Complex64]) -> Stability {
        let near_one = multipliers.iter().any(|z| (z - 1.0).norm() < SHIFT);
        let inside =
            |multipliers: &[Complex64]| multipliers.iter().filter(|z| z.norm() < 1.0).count();
        let changes = |sign: f64| {
            let moved: Vec<f64> =
                root.cycle.iter().zip(&root.error).map(|(x, error)| x + sign * error).collect();
            self.multipliers(&moved).map_or(true, |moved| inside(&moved) != inside(multipliers))
        };
        if !root.isolated
            || (near_one && root.is_ill_conditioned() && (changes(1.0) || changes(-1.0)))
        {
            return Stability::NonHyperbolic;
        }
        Stability::of(multipliers)
    }
}
