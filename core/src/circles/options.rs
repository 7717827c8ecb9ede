//! What to seek, and for how long.

use crate::numeric::Progress;
use crate::{Error, Result, Vary};

/// The range of [`CircleOptions::points`].
const POINTS: std::ops::RangeInclusive<usize> = 10..=2000;
/// The largest multiple of the default work budget.
const LARGEST_BUDGET: f64 = 1000.0;

/// Options of [`System::circles`](crate::System::circles).
#[derive(Clone, Debug, PartialEq)]
pub struct CircleOptions {
    pub(super) vary: Option<Vary>,
    pub(super) points: usize,
    pub(super) rotation: Option<f64>,
    pub(super) period: usize,
    pub(super) budget: f64,
    pub(super) progress: Progress,
}

impl Default for CircleOptions {
    fn default() -> Self {
        let progress = Progress::default();
        Self { vary: None, points: 40, rotation: None, period: 1, budget: 1.0, progress }
    }
}

impl CircleOptions {
    /// The circles at the set parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Follows the circles from each Neimark-Sacker point in a range or, if it has none, from its
    /// ends.
    #[must_use]
    pub fn vary(self, vary: &Vary) -> Self {
        Self { vary: Some(vary.clone()), ..self }
    }

    /// The least number of steps in which a family may cross the range; 40 by default.
    #[must_use]
    pub fn points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// Also locates the circles in the range that have this irrational rotation number.
    #[must_use]
    pub fn rotation(self, rotation: f64) -> Self {
        Self { rotation: Some(rotation), ..self }
    }

    /// Seeks the circles of this iterate of the map. Every result is then that of the iterate.
    #[must_use]
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// The work allowed, as a multiple of the default, up to 1000. Work is counted in operations,
    /// so the result does not depend on the machine's speed.
    #[must_use]
    pub fn budget(self, budget: f64) -> Self {
        Self { budget, ..self }
    }

    /// Calls `callback` now and then with the work done and its limit, which a run seldom reaches.
    #[must_use]
    pub fn progress(self, callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self { points, budget, .. } = *self;
        let fault = match self.rotation {
            _ if !POINTS.contains(&points) => {
                let (least, most) = (POINTS.start(), POINTS.end());
                format!("circles are followed with from {least} to {most} points, not {points}")
            }
            _ if !(0.0..=LARGEST_BUDGET).contains(&budget) => {
                format!("the budget must be from 0 to {LARGEST_BUDGET}, not {budget}")
            }
            Some(rotation) if !(0.0..1.0).contains(&rotation) => {
                format!("a rotation number is between 0 and 1, in turns per step, not {rotation}")
            }
            Some(_) if self.vary.is_none() => {
                "a rotation number is sought along a parameter: give one to vary".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::input(fault))
    }
}
