//! All fixed points, or all cycles of one period, in a box.

mod continuum;
mod describe;
mod memory;
mod newton;
mod results;
mod root;
mod search;
mod seeds;
mod shooting;
mod stability;
mod survey;
mod tolerance;
mod warnings;

pub use results::{FixedPoint, FixedPoints};
pub(crate) use root::Root;
pub(crate) use search::Finder;
pub use stability::{Jury, Stability};

pub use crate::proof::{Obstacle, Unresolved};
use crate::{Error, Result, System};

/// The largest multiple of the default work budget.
const LARGEST_BUDGET: f64 = 1000.0;

/// Options of [`System::fixed_points`].
#[derive(Clone, Debug, PartialEq)]
pub struct FixedPointOptions {
    period: usize,
    budget: f64,
}

impl Default for FixedPointOptions {
    fn default() -> Self {
        Self { period: 1, budget: 1.0 }
    }
}

impl FixedPointOptions {
    /// Fixed points, with proofs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeks the cycles of this least period that lie wholly in the box.
    #[must_use]
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// The work allowed for proofs, as a multiple of the default, up to 1000; 0 turns them off.
    /// Work is counted in operations, so the result does not depend on the machine's speed.
    #[must_use]
    pub fn budget(self, budget: f64) -> Self {
        Self { budget, ..self }
    }
}

impl System {
    /// The fixed points or cycles in the box, with their multipliers and stability.
    ///
    /// Each is proved in interval arithmetic where the budget allows, and so is the absence of any
    /// other. What cannot be proved is still listed, with `certified` false.
    ///
    /// ```
    /// use dmap::fixed_points::{FixedPointOptions, Stability};
    ///
    /// let logistic = dmap::System::parse("params r = 3.2; x' = r*x*(1 - x); box x = 0..1")?;
    /// let cycles = logistic.fixed_points(&FixedPointOptions::new().period(2))?;
    /// assert!(cycles.complete && cycles.points.len() == 1);
    /// assert_eq!(cycles.points[0].stability, Some(Stability::Sink));
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn fixed_points(&self, options: &FixedPointOptions) -> Result<FixedPoints> {
        let FixedPointOptions { period, budget } = *options;
        if !(0.0..=LARGEST_BUDGET).contains(&budget) {
            return Err(Error::input(format!(
                "the proof budget must be from 0 to {LARGEST_BUDGET}, not {budget}"
            )));
        }
        if self.has_memory() {
            return memory::fixed_points(self, options);
        }
        survey::survey(&self.autonomous("fixed points")?, period, budget)
    }
}
