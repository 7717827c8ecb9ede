//! Branches of fixed points and cycles along one parameter, and their bifurcations.
//!
//! A branch is a path of the multiple-shooting equations. It is followed by pseudo-arclength
//! continuation from seeds that a search of the box finds; then test functions of the multipliers
//! are read along it, and each change of sign is located and given its normal form.
//! [`curves`](crate::curves) runs the same machinery with one more equation.
//! `docs/continuation.md` shows its use and its limits.

mod bending;
mod border;
mod cascade;
mod certify;
mod cost;
pub(crate) mod crossings;
mod cycle;
mod found;
mod memory;
mod options;
mod results;
mod seeds;
mod shooting;
mod survey;
mod switching;
pub(crate) mod tolerance;
mod warnings;

pub(crate) use cycle::CycleData;
pub(crate) use found::Found;
pub use options::ContinuationOptions;
pub use results::{Bifurcation, Branch, BranchPoint, Cascade, Diagram};
pub(crate) use shooting::Shooting;
pub(crate) use survey::Survey;

use crate::fixed_points::Stability;
use crate::path::{self, Follower, abridged};
pub use crate::path::{End, Work};
use crate::{Result, System, Vary};

pub(crate) type Sample = path::Sample<CycleData>;
pub(crate) type Path = path::Path<CycleData>;
type Branches<'a> = Follower<'a, Shooting<'a>>;

impl System {
    /// Follows fixed points or cycles across a range, through folds, and locates every point where
    /// a multiplier crosses the unit circle.
    ///
    /// ```
    /// use dmap::continuation::ContinuationOptions;
    ///
    /// let logistic = dmap::System::parse("x' = r*x*(1 - x); box x = 0..1")?;
    /// let options = ContinuationOptions::new().max_period(16);
    /// let diagram = logistic.bifurcations(&"r = 2..3.6".parse()?, &options)?;
    /// let cascade = &diagram.cascades[0];
    /// assert!((cascade.values[1] - (1.0 + 6f64.sqrt())).abs() < 1e-12);
    /// assert!((cascade.ratios[2] - 4.6682).abs() < 1e-4);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn bifurcations(&self, vary: &Vary, options: &ContinuationOptions) -> Result<Diagram> {
        if self.has_memory() {
            return memory::thresholds(self, vary, options);
        }
        let system = self.for_continuation(&[vary], options)?;
        let Survey { follower, branches, found, .. } = Survey::run(&system, vary, options)?;
        Ok(Diagram {
            vary: vary.clone(),
            cascades: cascade::cascades(&found, &branches),
            bifurcations: found.into_iter().map(|found| found.bifurcation).collect(),
            branches: branches.into_iter().map(|path| branch(&system, path)).collect(),
            work: follower.work,
            warnings: abridged(follower.warnings),
        })
    }

    /// This system with every parameter set, and with a default box that holds the options' state.
    pub(crate) fn for_continuation(
        &self,
        varies: &[&Vary],
        options: &ContinuationOptions,
    ) -> Result<Self> {
        options.check(self)?;
        let what = if varies.len() == 1 { "bifurcations" } else { "curves" };
        let system = varies
            .iter()
            .try_fold(self.autonomous(what)?, |system, vary| system.with_range(vary))?;
        options.near.iter().try_fold(system, |system, near| system.with_start(near))
    }
}

fn branch(system: &System, path: Path) -> Branch {
    let period = path.samples[0].period();
    let points = path.samples.into_iter().map(|mut at| {
        system.drop_trivial(&mut at.data.multipliers);
        let stability = match at.event {
            None | Some(crossings::Test::Border) => Stability::of(at.multipliers()),
            Some(_) => Stability::NonHyperbolic,
        };
        let (value, states) = (at.values()[0], at.states());
        BranchPoint { value, states, multipliers: at.data.multipliers, stability }
    });
    Branch { period, points: points.collect(), ends: path.ends }
}
