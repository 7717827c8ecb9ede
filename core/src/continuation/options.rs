//! What to follow, and how finely.

use crate::numeric::Progress;
use crate::path::{DefiningSystem, Follower, Window};
use crate::{Error, Result, System};

/// The longest cycle that is followed.
const LONGEST: usize = 4096;
/// The longest period of a tongue.
const LONGEST_TONGUE: usize = 64;
/// The most that points, period and variables may multiply to, which bounds a path's memory.
const NUMBERS: usize = 20_000_000;
/// The range of [`ContinuationOptions::points`].
const POINTS: std::ops::RangeInclusive<usize> = 10..=100_000;

/// Options of [`System::bifurcations`] and [`System::curves`].
#[derive(Clone, Debug, PartialEq)]
pub struct ContinuationOptions {
    pub(crate) period: usize,
    pub(crate) max_period: Option<usize>,
    pub(crate) near: Option<Vec<f64>>,
    pub(crate) points: usize,
    pub(crate) certify: bool,
    pub(crate) switch_curves: bool,
    pub(crate) tongues: Option<usize>,
    progress: Progress,
    /// The share of the usual work and memory.
    effort: f64,
}

impl Default for ContinuationOptions {
    fn default() -> Self {
        Self {
            period: 1,
            max_period: None,
            near: None,
            points: 100,
            certify: true,
            switch_curves: false,
            tongues: None,
            progress: Progress::default(),
            effort: 1.0,
        }
    }
}

impl ContinuationOptions {
    /// Every branch of fixed points in the box, with proofs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Follows cycles of this least period.
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// Also follows what is born at each bifurcation, up to this period.
    pub fn max_period(self, period: usize) -> Self {
        Self { max_period: Some(period), ..self }
    }

    /// Follows only the branch nearest `state` at the set parameters, which may lie outside the
    /// range. A cycle is reported by the point that continues `state`.
    pub fn near(self, state: &[f64]) -> Self {
        Self { near: Some(state.to_vec()), ..self }
    }

    /// The least number of steps in which a branch or a curve may cross a range; 100 by default.
    /// Steps are shorter where the state or the multipliers change quickly.
    pub fn points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// Whether to prove the generic bifurcations of fixed points; on by default.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// Whether [`System::curves`] also follows the other curves through each codimension-2 point.
    /// Without [`near`](Self::near) it always follows those of the same period. This adds those of
    /// twice the period, from generalized flips, 1:2 resonances and fold-flip points.
    pub fn switch_curves(self, switch_curves: bool) -> Self {
        Self { switch_curves, ..self }
    }

    /// Makes [`System::curves`] follow both edges of every Arnold tongue up to this period.
    pub fn tongues(self, period: usize) -> Self {
        Self { tongues: Some(period), ..self }
    }

    /// Calls `callback` now and then with the work done and its limit, which a run seldom reaches.
    pub fn progress(self, callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    /// For a survey that only looks for starts.
    pub(crate) fn coarse(&self, points: usize, effort: f64) -> Self {
        Self { points, effort, certify: false, progress: Progress::default(), ..self.clone() }
    }

    pub(crate) fn follower<'a, S: DefiningSystem>(
        &self,
        model: &'a System,
        system: S,
        window: Window,
    ) -> Follower<'a, S> {
        let mut follower = Follower::new(model, system, window, self.effort);
        follower.progress = self.progress.clone();
        follower
    }

    pub(crate) fn check(&self, system: &System) -> Result<()> {
        let (period, longest) = (self.period, self.max_period.unwrap_or(self.period));
        if let Some(wrong) = [period, longest].into_iter().find(|k| !(1..=LONGEST).contains(k)) {
            return Err(Error::input(format!("a period is from 1 to {LONGEST}, not {wrong}")));
        }
        if let Some(wrong) = self.tongues.filter(|q| !(1..=LONGEST_TONGUE).contains(q)) {
            return Err(Error::input(format!(
                "a tongue's period is from 1 to {LONGEST_TONGUE}, not {wrong}"
            )));
        }
        if longest < period {
            return Err(Error::input(format!(
                "the largest period, {longest}, is below the period to start from, {period}"
            )));
        }
        if !POINTS.contains(&self.points) {
            let (least, most, points) = (POINTS.start(), POINTS.end(), self.points);
            return Err(Error::input(format!(
                "continuation takes from {least} to {most} points, not {points}"
            )));
        }
        if self.points * longest * system.dimension() > NUMBERS {
            return Err(Error::input(format!(
                "points × period × variables is over the limit of {NUMBERS}: ask for fewer points or \
                 a shorter period"
            )));
        }
        self.near.as_ref().map_or(Ok(()), |state| system.check_state(state))
    }
}
