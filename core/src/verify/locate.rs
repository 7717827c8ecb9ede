//! The point of a case: the fixed point near a state, or the nearest bifurcation of its branch.

use std::collections::BTreeSet;

use super::file::At;
use super::multipliers;
use super::tolerance::{FIRST_SECANT, LAST_SECANT};
use crate::continuation::{Bifurcation, Branch, ContinuationOptions, Diagram};
use crate::fixed_points::Finder;
use crate::normal_form::Kind;
use crate::numeric::linear::distance;
use crate::numeric::{Convergence, Failure, newton};
use crate::planar::tolerance::CRITICAL;
use crate::proof::{Critical, Site};
use crate::{Error, Result, System, Vary};

/// The search goes this far either way, in units of the set value or of 1, whichever is larger.
const FARTHEST: f64 = 1024.0;
/// It starts with this share of the set value, and widens in this many steps.
const NEAREST: f64 = 1.0 / 16.0;
const WIDENINGS: i32 = 6;
/// The secant method, whose steps need not shrink at first.
const SECANTS: Convergence =
    Convergence { growth: f64::INFINITY, ..Convergence::monotone(10, LAST_SECANT) };

/// A located point.
#[derive(Clone)]
pub(super) struct Located {
    /// The model with every parameter as typed, and the varied one at the bifurcation.
    pub system: System,
    pub state: Vec<f64>,
    /// Its normal form, if following a branch led to it.
    pub bifurcation: Option<Bifurcation>,
}

/// Finds one kind of point of one model, at any parameter values.
pub(super) struct Locator {
    pub at: At,
    /// The parameter that is moved onto a bifurcation.
    pub varied: Option<usize>,
    /// Its size: the set value, or 1 if that is zero.
    unit: f64,
    finder: Finder,
}

impl Locator {
    pub fn new(system: &System, at: At, varied: Option<usize>) -> Result<Self> {
        let varied = varied.filter(|_| at != At::FixedPoint);
        let values = system.values()?;
        let unit = varied.map(|index| values[index].abs()).filter(|set| *set != 0.0).unwrap_or(1.0);
        Ok(Self { at, varied, unit, finder: Finder::new(system, 1)? })
    }

    /// The point that `near` stands for, to its last digits if it can be proved.
    pub fn find(&self, system: &System, near: &[f64]) -> Result<Located> {
        let mut point = self.search(system, near)?;
        if let Some(Site { centre, .. }) = self.site(&point) {
            point.state.copy_from_slice(&centre[..near.len()]);
            if let Some(varied) = self.varied {
                let name = system.parameter_names()[varied];
                point.system = point.system.with_parameter(name, centre[near.len()])?;
            }
        }
        Ok(point)
    }

    fn search(&self, system: &System, near: &[f64]) -> Result<Located> {
        let system = with_box_around(system.clone().with_start(near)?, near)?;
        if let Some(varied) = self.varied {
            let (first, last) = (NEAREST * self.unit, FARTHEST * self.unit.max(1.0));
            let width = |k| first * (last / first).powf(f64::from(k) / f64::from(WIDENINGS));
            let mut widths = Vec::from_iter((0..=WIDENINGS).map(width));
            // A search that stops just past one such point need not locate the many beyond it.
            if let Some(point) = self.by_secants(&system, varied, near, self.unit) {
                let gap = (point.system.values()?[varied] - system.values()?[varied]).abs();
                widths.push((1.05 * gap).max(first / 16.0));
                widths.sort_by(f64::total_cmp);
            }
            return self.bifurcation(system, varied, near, &widths);
        }
        let values = system.values()?;
        let roots = self.finder.refine(&values, near).into_iter();
        let states = roots.chain(self.finder.search(&values, &system.bounds()?)).map(|r| r.cycle);
        let gap = |state: &[f64]| separation(&system, state, near);
        let state = states.min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let absent = || Error::computation(format!("no fixed point was found near {near:?}"));
        Ok(Located { state: state.ok_or_else(absent)?, system, bifurcation: None })
    }

    /// The point that continues `known` to the slightly different parameters of `system`.
    pub fn follow(&self, system: System, known: &Located) -> Option<Located> {
        if let Some(varied) = self.varied {
            let unit = self.unit.max(system.values().ok()?[varied].abs());
            let widths = [unit / 64.0, unit / 8.0];
            return (self.by_secants(&system, varied, &known.state, widths[1]))
                .or_else(|| self.bifurcation(system, varied, &known.state, &widths).ok());
        }
        let root = self.finder.refine(&system.values().ok()?, &known.state)?;
        Some(Located { system, state: root.cycle, bifurcation: None })
    }

    /// A bifurcation within `width` of the set value, by the secant method on the critical
    /// multiplier; not a fold, and a crossing of branches only along the one on a face. It takes a few Jacobians where following the branch takes hundreds.
    fn by_secants(
        &self,
        system: &System,
        varied: usize,
        near: &[f64],
        width: f64,
    ) -> Option<Located> {
        let (name, set) = (system.parameter_names()[varied], system.values().ok()?[varied]);
        let at = |value: f64| {
            let system = system.clone().with_parameter(name, value).ok()?;
            let state = self.finder.refine(&system.values().ok()?, near)?.cycle;
            let point = Located { system, state, bifurcation: None };
            let excess = match (self.at, *multipliers::numbered(self.at, &point).first()?) {
                (At::Flip, lambda) if lambda.im == 0.0 => lambda.re + 1.0,
                (At::NeimarkSacker, lambda) if lambda.im > CRITICAL => lambda.norm() - 1.0,
                (At::Transcritical | At::Pitchfork, lambda)
                    if lambda.im == 0.0 && point.state.contains(&0.0) =>
                {
                    lambda.re - 1.0
                }
                _ => return None,
            };
            Some((point, excess))
        };
        let (mut earlier, mut value) = ((set, at(set)?.1), set + FIRST_SECANT * width);
        let mut critical = None;
        let converged = newton(SECANTS, |_| {
            let inside = at(value).filter(|_| (value - set).abs() <= width);
            let (point, excess) = inside.ok_or(Failure::Undefined)?;
            let step = excess * (value - earlier.0) / (excess - earlier.1);
            critical = (excess.abs() < CRITICAL).then_some(point);
            (earlier, value) = ((value, excess), value - step);
            Ok((step.abs() / width).into())
        });
        converged.ok().and(critical)
    }

    /// Proved bounds on `point`.
    pub fn site(&self, point: &Located) -> Option<Site> {
        let Some((varied, critical)) = self.varied.zip(self.critical()) else {
            return Site::fixed_point(&point.system, &point.state).ok();
        };
        let value = point.system.values().ok()?[varied];
        Site::bifurcation(&point.system, varied, critical, &point.state, value).ok()
    }

    pub fn critical(&self) -> Option<Critical> {
        match self.at {
            At::FixedPoint => None,
            At::Fold => Some(Critical::Fold),
            At::Flip => Some(Critical::Flip),
            At::NeimarkSacker => Some(Critical::NeimarkSacker),
            At::Transcritical => Some(Critical::Transcritical),
            At::Pitchfork => Some(Critical::Pitchfork),
        }
    }

    /// The nearest one within the first of `widths` of the set value that has any.
    fn bifurcation(
        &self,
        system: System,
        varied: usize,
        near: &[f64],
        widths: &[f64],
    ) -> Result<Located> {
        let (name, set) = (system.parameter_names()[varied].to_owned(), system.values()?[varied]);
        let options = ContinuationOptions::new().near(near).points(10).certify(false);
        let mut others = BTreeSet::new();
        for width in widths {
            let range = Vary::new(&name, set - width, set + width);
            let diagram = system.bifurcations(&range, &options)?;
            let wanted = diagram.bifurcations.iter().filter(|point| self.is_wanted(point));
            let way = |point: &Bifurcation| travel(&diagram, point, varied, (set, near));
            if let Some(point) = wanted.min_by(|a, b| way(a).total_cmp(&way(b))) {
                return Ok(Located {
                    system: system.with_parameter(&name, point.parameters.values()[varied])?,
                    state: point.state.clone(),
                    bifurcation: Some(point.clone()),
                });
            }
            others.extend(diagram.bifurcations.iter().map(|point| point.kind.to_string()));
            // A wider search would only spend the same work again.
            if diagram.warnings.iter().any(|warning| warning.starts_with("the limit on")) {
                return Err(Error::computation(format!(
                    "the search for a {} point reached its limit on work, with {name} within \
                     {width:.3} of {set}: set a value nearer to it",
                    self.at
                )));
            }
        }
        let others = match Vec::from_iter(others).join(", ") {
            kinds if kinds.is_empty() => kinds,
            kinds => format!("; the kinds found are: {kinds}"),
        };
        let (at, width) = (self.at, widths.last().unwrap_or(&0.0));
        Err(Error::computation(format!(
            "no {at} point was found on the branch through {near:?} for {name} within {width:.0} of \
             {set}{others}"
        )))
    }

    /// A flip or Neimark-Sacker point is one even where its normal form is degenerate.
    fn is_wanted(&self, point: &Bifurcation) -> bool {
        let mut multipliers = point.multipliers.iter();
        match (self.at, point.kind) {
            (At::Fold, Kind::Fold) | (At::Flip, Kind::Flip) => true,
            (At::Transcritical, Kind::Transcritical) | (At::Pitchfork, Kind::Pitchfork) => true,
            (
                At::NeimarkSacker,
                Kind::NeimarkSacker | Kind::Resonance1To3 | Kind::Resonance1To4,
            ) => true,
            (At::Flip, Kind::Degenerate) => multipliers.any(|z| (z + 1.0).norm() < CRITICAL),
            (At::NeimarkSacker, Kind::Degenerate) => {
                multipliers.any(|z| z.im > CRITICAL && (z.norm() - 1.0).abs() < CRITICAL)
            }
            _ => false,
        }
    }
}

/// The distance between two states, with angles the short way round.
pub(super) fn separation(system: &System, a: &[f64], b: &[f64]) -> f64 {
    let nearest = |i: usize| system.space().circle(i).map_or(a[i], |c| c.nearest(a[i], b[i]));
    distance(&Vec::from_iter((0..a.len()).map(nearest)), b)
}

/// `system` with a box that holds `near` well inside, since a case names its own point.
fn with_box_around(mut system: System, near: &[f64]) -> Result<System> {
    for (index, ((low, high), x)) in system.bounds()?.into_iter().zip(near).enumerate() {
        let (name, margin) = (system.state_names()[index].to_owned(), 10.0 * x.abs());
        system = system.with_bounds(&name, low.min(x - margin), high.max(x + margin))?;
    }
    Ok(system)
}

/// How far the parameter moves along the branch, back and forth through folds, on the way from
/// its `set` value at `near` to `point`.
fn travel(
    diagram: &Diagram,
    point: &Bifurcation,
    varied: usize,
    (set, near): (f64, &[f64]),
) -> f64 {
    let value = point.parameters.values()[varied];
    let Some(branch) = point.branch.and_then(|index| diagram.branches.get(index)) else {
        return (value - set).abs();
    };
    let (from, to) = (place(branch, set, near), place(branch, value, &point.state));
    let way = &branch.points[from.min(to)..=from.max(to)];
    let mut values: Vec<f64> = way.iter().map(|point| point.value).collect();
    values[from.saturating_sub(to)] = set;
    values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum()
}

/// The index of the point of `branch` nearest `state` among those beside the parameter `value`.
fn place(branch: &Branch, value: f64, state: &[f64]) -> usize {
    let points = &branch.points;
    let offset = |index: usize| (points[index].value - value).abs();
    let is_beside = |&index: &usize| {
        let mut neighbours = index.saturating_sub(1)..points.len().min(index + 2);
        neighbours.all(|other| offset(index) <= offset(other))
    };
    let gap = |index: &usize| distance(&points[*index].states[0], state);
    (0..points.len()).filter(is_beside).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0)
}
