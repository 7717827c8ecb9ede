//! Several diagrams along one parameter, joined so that each bifurcation is there once.

use dmap::continuation::{Bifurcation, Diagram};
use dmap::{System, Vary};

/// Two searches place one bifurcation within this share of the range, and of the box.
const SHARE_OF_RANGE: f64 = 1e-6;
/// At a branch point the state is ill conditioned, so it may differ by this share of its size too.
const SHARE_OF_STATE: f64 = 1e-3;

/// Tells whether two searches have found the same bifurcation.
pub struct Identity {
    vary: Vary,
    bounds: Vec<(f64, f64)>,
    /// The circumference of each angle; infinite for other variables.
    turns: Vec<f64>,
}

impl Identity {
    pub fn new(system: &System, vary: &Vary) -> dmap::Result<Self> {
        let turn = |at| system.circle(at).map_or(f64::INFINITY, |(low, high)| high - low);
        let turns = (0..system.dimension()).map(turn).collect();
        Ok(Self { vary: vary.clone(), bounds: system.bounds()?, turns })
    }

    pub fn is_among(&self, located: &Bifurcation, known: &[Bifurcation]) -> bool {
        let close = SHARE_OF_RANGE * (self.vary.high() - self.vary.low());
        known.iter().any(|known| {
            (self.value(known) - self.value(located)).abs() < close
                && known.cycle.iter().any(|state| self.coincide(state, &located.state))
        })
    }

    /// Adds to `diagram` each new bifurcation of `other` that is `wanted`, with its branch and the
    /// other new points on that.
    pub fn merge(
        &self,
        diagram: &mut Diagram,
        other: &Diagram,
        wanted: impl Fn(&Bifurcation) -> bool,
    ) {
        let mut new: Vec<_> = other.bifurcations.iter().collect();
        new.retain(|located| !self.is_among(located, &diagram.bifurcations));
        let mut sources: Vec<_> = new.iter().filter(|b| wanted(b)).map(|b| b.branch).collect();
        sources.sort_unstable();
        sources.dedup();
        for source in sources {
            let branch = source.map(|source| {
                let branch = other.branches[source].clone();
                let at = diagram.branches.partition_point(|known| known.period <= branch.period);
                diagram.branches.insert(at, branch);
                let indices = diagram.bifurcations.iter_mut().filter_map(|b| b.branch.as_mut());
                indices.filter(|index| **index >= at).for_each(|index| *index += 1);
                at
            });
            for located in new.iter().filter(|located| located.branch == source) {
                let mut located = (*located).clone();
                located.branch = branch;
                diagram.bifurcations.push(located);
            }
        }
        diagram.bifurcations.sort_by(|a, b| self.value(a).total_cmp(&self.value(b)));
    }

    fn value(&self, located: &Bifurcation) -> f64 {
        located.parameters.get(self.vary.name()).unwrap_or(f64::NAN)
    }

    fn coincide(&self, a: &[f64], b: &[f64]) -> bool {
        let size = a.iter().map(|x| x.abs()).fold(0.0, f64::max);
        self.bounds.iter().enumerate().all(|(at, (low, high))| {
            let apart = (a[at] - b[at]).abs();
            apart.min((self.turns[at] - apart).abs())
                <= SHARE_OF_STATE * size + SHARE_OF_RANGE * (high - low)
        })
    }
}
