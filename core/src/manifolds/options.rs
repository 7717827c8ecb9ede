//! Which manifolds to grow, and how far.

use super::Kind;
use crate::numeric::Progress;
use crate::{Error, Result, System};

/// The longest cycle whose manifolds are grown.
const LONGEST: usize = 64;
/// The most generations of preimages.
const GENERATIONS: usize = 64;
/// The range of [`ManifoldOptions::tolerance`].
const TOLERANCES: std::ops::RangeInclusive<f64> = 1e-10..=1e-3;

/// Options of [`System::manifolds`].
#[derive(Clone, Debug, PartialEq)]
pub struct ManifoldOptions {
    pub(super) period: usize,
    pub(super) length: Option<f64>,
    pub(super) section: Option<String>,
    pub(super) only: Option<Kind>,
    pub(super) near: Option<Vec<f64>>,
    pub(super) preimages: Option<usize>,
    /// The generations if none are asked for and the map folds.
    pub(super) usual_preimages: usize,
    pub(super) tolerance: f64,
    pub(super) progress: Progress,
}

impl Default for ManifoldOptions {
    fn default() -> Self {
        let (length, section, only, near, preimages, progress) = Default::default();
        Self {
            period: 1,
            length,
            section,
            only,
            near,
            preimages,
            usual_preimages: 6,
            tolerance: 1e-5,
            progress,
        }
    }
}

impl ManifoldOptions {
    /// Both manifolds of every saddle point in the box.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the saddle cycles of this least period.
    #[must_use]
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// The Euclidean arclength of each branch; by default four times the diagonal of the box.
    #[must_use]
    pub fn length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Locates where each branch crosses a curve or surface such as `x = 0` or `y = x`.
    #[must_use]
    pub fn section(self, equation: &str) -> Self {
        Self { section: Some(equation.to_owned()), ..self }
    }

    /// Grows the manifolds of this kind alone.
    #[must_use]
    pub fn only(self, kind: Kind) -> Self {
        Self { only: Some(kind), ..self }
    }

    /// Takes only the saddle nearest `state`.
    #[must_use]
    pub fn near(self, state: &[f64]) -> Self {
        Self { near: Some(state.to_vec()), ..self }
    }

    /// How many generations of further preimages of a planar map's stable branches to seek in the
    /// box. By default 6 if the box holds a critical curve, and otherwise none.
    #[must_use]
    pub fn preimages(self, generations: usize) -> Self {
        Self { preimages: Some(generations), ..self }
    }

    /// How far the chord between two points may stray from the manifold, as a share of the box;
    /// 1e-5 by default. The points themselves are much closer.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Calls `callback` with the manifolds that are done, and their number.
    #[must_use]
    pub fn progress(self, callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    pub(crate) fn most_preimages(self, usual_preimages: usize) -> Self {
        Self { usual_preimages, ..self }
    }

    pub(super) fn check(&self, system: &System) -> Result<()> {
        let Self { period, tolerance, .. } = *self;
        let fault = if system.dimension() < 2 {
            "a map of one variable has no saddles, and so no manifolds".to_owned()
        } else if !(1..=LONGEST).contains(&period) {
            format!("manifolds take a period from 1 to {LONGEST}, not {period}")
        } else if let Some(length) = self.length.filter(|l| !(l.is_finite() && *l > 0.0)) {
            format!("the length of a manifold must be positive and finite, not {length}")
        } else if !TOLERANCES.contains(&tolerance) {
            let (least, most) = (TOLERANCES.start(), TOLERANCES.end());
            format!("the tolerance must be from {least:e} to {most:e}, not {tolerance:e}")
        } else if let Some(count) = self.preimages.filter(|count| *count > GENERATIONS) {
            format!("at most {GENERATIONS} generations of preimages are sought, not {count}")
        } else if self.preimages.is_some_and(|count| count > 0) && system.dimension() > 2 {
            "further preimages are sought only for maps of two variables".to_owned()
        } else {
            return self.near.as_ref().map_or(Ok(()), |state| system.check_state(state));
        };
        Err(Error::input(fault))
    }
}
