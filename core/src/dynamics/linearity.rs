//! Whether the map is linear between two states.
//!
//! States that agree in eight digits may still be far apart, if the dynamics are far from the origin.
//! Where the map is linear and contracts they have one fate, whatever the origin and the units.

use super::tolerance::ROUNDING;
use crate::System;
use crate::model::backend::Evaluator;
use crate::numeric::interval::{Evaluation, points};

/// A map at given parameters, and the size of each of its variables.
pub(super) struct Linearity<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
    pub scale: &'a [f64],
}

impl Linearity<'_> {
    /// Whether F(b) − F(a) − F′(a)(b − a) exceeds, in some variable, both rounding and `share` of that
    /// variable's `gaps`.
    pub fn fails(
        &self,
        map: &mut Evaluator,
        [a, b]: [&[f64]; 2],
        share: f64,
        gaps: &[f64],
    ) -> bool {
        let space = self.system.space();
        if space.distance(a, b, self.scale) <= ROUNDING {
            return false;
        }
        let n = a.len();
        let mut work = vec![0.0; n * (n + 2)];
        let (images, jacobian) = work.split_at_mut(2 * n);
        let (from, to) = images.split_at_mut(n);
        map.linearize(a, from, jacobian);
        map.step(b, to);
        let excess = |i: usize| {
            let terms = (0..n).map(|j| jacobian[i + j * n] * space.difference(j, a[j], b[j]));
            let remainder = space.difference(i, from[i], to[i]) - terms.sum::<f64>();
            remainder.abs() - share * gaps[i] - ROUNDING * self.scale[i]
        };
        (0..n).any(|i| excess(i) > 0.0) && {
            let [at_a, at_b] = [a, b].map(|state| self.rounding(state));
            (0..n).any(|i| excess(i) > at_a[i] + at_b[i])
        }
    }

    /// A bound on the rounding error of the step from `state`, which cancellation can make large.
    fn rounding(&self, state: &[f64]) -> Vec<f64> {
        let mut intervals = Evaluation::new(self.system.tape(), &points(self.parameters));
        intervals.run(&points(state)).iter().map(|image| image.range.width()).collect()
    }
}
