//! The unit of length of each variable: its own size or, near zero, a share of its typical size.

use crate::model::tolerance::ZERO_IN_BOX;
use crate::numeric::linear::maximum_norm;

/// The typical size of each variable. Unlike the rest of the state space it is not in the graph: it
/// depends on the box and on the states that an analysis has met.
#[derive(Clone, Debug)]
pub(crate) struct Scales(Vec<f64>);

impl Scales {
    pub fn new(typical: Vec<f64>) -> Self {
        Self(typical)
    }

    /// Before any state is known: 1, or a shorter side of the box. A wide box says little, since a
    /// default one is far larger than what it holds.
    pub fn of_box(bounds: &[(f64, f64)]) -> Self {
        Self(bounds.iter().map(|(low, high)| (high - low).min(1.0)).collect())
    }

    /// The median size of each variable over the `orbits` on which it is not zero. If there are
    /// none, it is a tenth of its side of the box, and at most 1.
    pub fn of_orbits(bounds: &[(f64, f64)], orbits: &[&[f64]]) -> Self {
        let typical = bounds.iter().enumerate().map(|(i, (low, high))| {
            let sizes = orbits.iter().map(|x| maximum_norm(x[i..].iter().step_by(bounds.len())));
            let mut sizes: Vec<f64> = sizes.filter(|x| *x > ZERO_IN_BOX * (high - low)).collect();
            sizes.sort_by(f64::total_cmp);
            sizes.get(sizes.len() / 2).copied().unwrap_or((0.1 * (high - low)).min(1.0))
        });
        Self(typical.collect())
    }

    /// The typical size of coordinate `i` of a state or of a list of states.
    pub fn typical(&self, i: usize) -> f64 {
        self.0[i % self.0.len()]
    }

    /// The unit of coordinate `i` where it is `x`: |x|, but at least `share` of its typical size.
    pub fn unit(&self, i: usize, x: f64, share: f64) -> f64 {
        x.abs().max(share * self.typical(i))
    }
}
