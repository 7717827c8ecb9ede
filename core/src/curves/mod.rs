//! Curves of bifurcations in two parameters, and their codimension-2 points.
//!
//! `docs/continuation.md` has the method, its defaults and its limits.

mod atlas;
mod branch_point;
mod condition;
mod curvature;
mod detection;
mod doubling;
mod results;
mod search;
mod start;
mod system;
mod tongues;

use atlas::Atlas;
pub use results::{Curve, CurvePoint, Curves, Tongue};

use crate::continuation::{ContinuationOptions, Survey};
use crate::normal_form::Kind;
use crate::path::abridged;
use crate::{Error, Result, System, Vary};

impl System {
    /// Finds the bifurcations along `first` as [`System::bifurcations`] does, at the set value of
    /// `second`, and unless the options name a state, along the sides of the rectangle and lines
    /// through it. Then follows each through the rectangle, and locates the codimension-2 points.
    ///
    /// ```
    /// use dmap::continuation::ContinuationOptions;
    /// use dmap::normal_form::Kind;
    ///
    /// let model = dmap::System::parse("params a = 0, b = 1.2; x' = a + b*x - x^3")?;
    /// let (a, b) = ("a = -0.2..0.2".parse()?, "b = 0.5..1.5".parse()?);
    /// let found = model.curves(&a, &b, &ContinuationOptions::new())?;
    /// let kinds: Vec<Kind> = found.bifurcations.iter().map(|point| point.kind).collect();
    /// assert_eq!(kinds, [Kind::Fold, Kind::Fold, Kind::Cusp]);
    /// assert_eq!(found.curves.len(), 1);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn curves(
        &self,
        first: &Vary,
        second: &Vary,
        options: &ContinuationOptions,
    ) -> Result<Curves> {
        let system = self.for_continuation(&[first, second], options)?;
        if system.parameter_index(first.name())? == system.parameter_index(second.name())? {
            let name = first.name();
            return Err(Error::input(format!("curves need two parameters, not `{name}` twice")));
        }
        let Survey { follower: along, found, .. } = Survey::run(&system, first, options)?;
        let varies = [first, second];
        let met = options.near.is_none().then(|| search::across(&system, varies, options));
        let met = met.unwrap_or_default();
        let Atlas { mut follower, curves, found, pieces, .. } =
            Atlas::run(&system, varies, options, [found, met.found])?;
        let mut tongues = vec![];
        if let Some(longest) = options.tongues {
            let mut roots = tongues::rigid_rotations(&system, &follower.window, varies, longest);
            (follower.system.kind, follower.system.unfolded) = (Kind::NeimarkSacker, false);
            for (_, curve) in pieces
                .iter()
                .filter(|piece| piece.0 == Kind::NeimarkSacker && piece.1.samples[0].period() == 1)
            {
                roots.extend(follower.roots_on(curve, longest));
            }
            if roots.is_empty() {
                follower.warn(format!(
                    "no tongue up to period {longest} has its root in the rectangle, on a \
                     Neimark-Sacker curve of fixed points or at a rigid rotation of the circle"
                ));
            }
            tongues = follower.tongues(roots, options)?;
        }
        if met.cut_short {
            follower.warn_of_budget("the rectangle is not searched for every curve");
        }
        if curves.is_empty() && tongues.is_empty() && options.near.is_none() {
            follower.warn("no curve was found in the rectangle".to_owned());
        } else if curves.is_empty() && tongues.is_empty() {
            follower.warn(format!(
                "no curve in the rectangle passes through a bifurcation along `{}` at the set value \
                 of `{}`; another value may meet one, and without a start all of it is searched",
                first.name(),
                second.name()
            ));
        }
        Ok(Curves {
            vary: [first.clone(), second.clone()],
            bifurcations: found.into_iter().map(|found| found.bifurcation).collect(),
            curves,
            tongues,
            work: along.work + met.work + follower.work,
            warnings: abridged([along.warnings, follower.warnings].concat()),
        })
    }
}
