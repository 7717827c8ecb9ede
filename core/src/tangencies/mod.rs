//! Homoclinic and heteroclinic tangencies of planar maps, in one parameter and in two.
//!
//! Each intersection that [`manifolds`](crate::manifolds) finds is a connecting orbit. It is followed
//! in the parameter, and where it turns back the manifolds touch. `docs/tangencies.md` shows its
//! use and its limits.

mod connecting;
mod results;
mod seeds;
mod survey;
mod tolerance;

pub use results::{Tangencies, Tangency, TangencyCurve, TangencyPoint};
use seeds::Seeds;
use survey::Survey;

use crate::numeric::Progress;
use crate::path::{Work, abridged};
use crate::{Error, Result, System, Vary};

/// The range of [`TangencyOptions::points`].
const POINTS: std::ops::RangeInclusive<usize> = 10..=10_000;

/// Options of [`System::tangencies`].
#[derive(Clone, Debug, PartialEq)]
pub struct TangencyOptions {
    period: usize,
    length: Option<f64>,
    second: Option<Vary>,
    near: Option<Vec<f64>>,
    points: usize,
    progress: Progress,
}

impl Default for TangencyOptions {
    fn default() -> Self {
        let (length, second, near, progress) = Default::default();
        Self { period: 1, length, second, near, points: 50, progress }
    }
}

impl TangencyOptions {
    /// The tangencies between all saddle points in the box.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the saddle cycles of this least period.
    #[must_use]
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// The arclength of the branches whose intersections are followed; by default four times the
    /// diagonal of the box.
    #[must_use]
    pub fn length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Also follows each tangency through the range of a second parameter, from its set value.
    #[must_use]
    pub fn second(self, vary: &Vary) -> Self {
        Self { second: Some(vary.clone()), ..self }
    }

    /// Takes only the unstable manifold of the saddle nearest `state`.
    #[must_use]
    pub fn near(self, state: &[f64]) -> Self {
        Self { near: Some(state.to_vec()), ..self }
    }

    /// The least number of steps in which a curve may cross a range; 50 by default.
    #[must_use]
    pub fn points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// Calls `callback` now and then with an estimate of the work done, and the whole.
    #[must_use]
    pub fn progress(self, callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    fn report(&self, share: f64) {
        self.progress.report((100.0 * share) as usize, 100);
    }

    fn check(&self, system: &System, first: &Vary) -> Result<()> {
        let (n, index) = (system.dimension(), system.parameter_index(first.name())?);
        let second = self.second.as_ref().map(|vary| system.parameter_index(vary.name()));
        let fault = if n != 2 {
            format!("tangencies are sought only for maps of two variables, and this has {n}")
        } else if second.transpose()? == Some(index) {
            format!("curves need two parameters, not `{}` twice", first.name())
        } else if !POINTS.contains(&self.points) {
            let (least, most) = (POINTS.start(), POINTS.end());
            format!("a curve takes from {least} to {most} points, not {}", self.points)
        } else {
            return self.near.as_ref().map_or(Ok(()), |state| system.check_state(state));
        };
        Err(Error::input(fault))
    }
}

impl System {
    /// The values in a range at which an unstable manifold touches a stable set, among manifolds of
    /// a given length.
    ///
    /// ```
    /// use dmap::tangencies::TangencyOptions;
    ///
    /// let henon = dmap::System::parse("x' = 1 - a*x^2 + y; y' = 0.3*x; box x = -2..2, y = -2..2")?;
    /// let found = henon.tangencies(&"a = 1..1.2".parse()?, &TangencyOptions::new().length(5.0))?;
    /// let first = found.tangencies[0].parameters.get("a").unwrap();
    /// assert!((first - 1.15356981117715).abs() < 1e-12);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn tangencies(&self, vary: &Vary, options: &TangencyOptions) -> Result<Tangencies> {
        let varies: Vec<Vary> = [vary].into_iter().chain(&options.second).cloned().collect();
        let system = varies.iter().try_fold(self.autonomous("tangencies")?, Self::with_range)?;
        options.check(&system, vary)?;
        let wider = widened(&system)?;
        let Seeds { map, list, searched, length, warnings } = Seeds::find(&system, vary, options)?;
        let mut result = Tangencies {
            vary: varies,
            period: options.period,
            length: length.unwrap_or(0.0),
            searched,
            orbits: 0,
            tangencies: vec![],
            curves: vec![],
            work: Work::default(),
            warnings: vec!["no saddle was found in the box at any value searched".to_owned()],
        };
        if let Some(map) = map {
            let (found, curves, orbits, work, faults) = Default::default();
            let system = &wider;
            let mut survey =
                Survey { system, map, options, found, curves, orbits, work, warnings, faults };
            survey.along(vary, &list, &result.searched)?;
            if let Some(second) = &options.second {
                survey.across([vary, second])?;
            }
            let faults = survey.faults.into_iter().map(|(what, place, count)| match count {
                1 => format!("{what} at {place}"),
                _ => format!("{what} at {place} and {} more", count - 1),
            });
            survey.warnings.extend(faults);
            result.tangencies = survey.found.into_iter().map(|found| found.tangency).collect();
            (result.curves, result.orbits) = (survey.curves, survey.orbits);
            (result.work, result.warnings) = (survey.work, abridged(survey.warnings));
        }
        let value = |tangency: &Tangency| tangency.parameters.get(vary.name()).unwrap_or(f64::NAN);
        result.tangencies.sort_by(|a, b| value(a).total_cmp(&value(b)));
        options.report(1.0);
        Ok(result)
    }
}

/// `system` with a box three times as wide.
fn widened(system: &System) -> Result<System> {
    let mut sides = system.typed_names().into_iter().zip(system.bounds()?);
    sides.try_fold(system.clone(), |wider, (name, (low, high))| {
        wider.with_bounds(name, low - (high - low), high + (high - low))
    })
}
