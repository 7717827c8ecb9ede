//! Circles along one parameter.
//!
//! A family is a path of smooth circles for as long as the follower can resolve it. Where it cannot,
//! the parameter takes plain steps, and at each an orbit from the last circle finds the next, locked
//! or smooth. The follower takes over again when it can.

use super::CircleOptions;
use super::curve::Curve;
use super::invariance::{Held, Invariance, Solution, Unfolding};
use super::results::{Circle, Family, FamilyEnd, Lock};
use super::search::{Found, Search};
use super::tolerance::{FINE, RESOLVED, SAME_CURVE};
use super::tracer::{Focus, Tracer, between};
use crate::continuation::{Bifurcation, ContinuationOptions, Diagram};
use crate::model::space::Scales;
use crate::model::wording::rounded;
use crate::normal_form::Kind;
use crate::path::{End, Window};
use crate::{Result, Vary};

/// The most nodes on a path. Beyond them an orbit is the cheaper way to a circle.
const MOST_NODES: usize = 79;
/// The plain steps in a row that may find no circle.
const MISSES: usize = 4;
/// A plain step is at most this share of the way that the family has come.
const STRIDE: f64 = 0.05;
/// A circle further than this from the last, in its units, is of another family.
const CONTINUOUS: f64 = 0.5;
/// In that comparison no unit is less than this share of its variable's size.
const DRIFT: f64 = 0.1;
/// The most circles of one family, for each point asked for.
const LONGEST: usize = 50;

pub(super) fn follow(
    search: &mut Search,
    vary: &Vary,
    options: &CircleOptions,
) -> Result<(Vec<Circle>, Vec<Family>, Diagram)> {
    let model = search.map.model;
    let index = model.parameter_index(vary.name())?;
    let diagram = model.bifurcations(vary, &ContinuationOptions::new().certify(false))?;
    let states: Vec<&[f64]> = diagram.bifurcations.iter().map(|at| &at.state[..]).collect();
    let window = Window::new(model, &[vary], options.points, false)?;
    search.map.bounds = model.space().domain(&window.bounds);
    search.map.scales = Scales::of_orbits(&window.bounds, &states);
    let equations = || Invariance::new(&search.map, Unfolding::Parameter(index), RESOLVED);
    let (tracer, equations) = (Tracer::new(equations(), window, MOST_NODES), equations());
    let (circles, families, last, heading) = Default::default();
    let mut walk =
        Walk { search, vary, options, index, tracer, equations, circles, families, last, heading };

    let births = diagram.bifurcations.iter().enumerate();
    let mut births: Vec<_> =
        births.filter(|(_, at)| at.kind == Kind::NeimarkSacker).rev().collect();
    if births.is_empty() {
        walk.enter_at_ends()?;
    } else if !walk.search.fits_in_memory("no circle is followed from a Neimark-Sacker point") {
        births.clear();
    }
    while let Some((number, birth)) = births.pop() {
        walk.leave(number, birth);
        walk.join(&mut births);
    }
    let Walk { circles, families, search, .. } = walk;
    if let Some(wanted) = options.rotation
        && circles.iter().all(|circle| circle.rotation_number != wanted)
    {
        search.warnings.push(format!("no circle with the rotation number {wanted} was located"));
    }
    search.warnings.extend(diagram.warnings.iter().cloned());
    Ok((circles, families, diagram))
}

struct Walk<'a, 'b> {
    search: &'a mut Search<'b>,
    vary: &'a Vary,
    options: &'a CircleOptions,
    index: usize,
    tracer: Tracer<'b>,
    equations: Invariance<'b>,
    circles: Vec<Circle>,
    /// The last is the one being followed.
    families: Vec<Family>,
    /// Its last circle, with the parameter.
    last: Option<(Found, f64)>,
    /// The sign with which the parameter moves there.
    heading: f64,
}

impl Walk<'_, '_> {
    fn width(&self) -> f64 {
        self.vary.high() - self.vary.low()
    }

    fn family(&mut self) -> &mut Family {
        let last = self.families.len() - 1;
        &mut self.families[last]
    }

    fn begin(&mut self, birth: Option<usize>, from: f64) {
        self.families.push(Family { birth, from, to: from, end: FamilyEnd::Range, locks: vec![] });
        self.last = None;
    }

    /// Follows the family that is born at a Neimark-Sacker point.
    fn leave(&mut self, number: usize, birth: &Bifurcation) {
        let value = birth.parameters.values()[self.index];
        let off = |z: &&num_complex::Complex64| (z.norm() - 1.0).abs();
        let upper = birth.multipliers.iter().filter(|z| z.im > 0.0);
        let Some(&multiplier) = upper.min_by(|a, b| off(a).total_cmp(&off(b))) else { return };
        self.begin(Some(number), value);
        self.search.move_to(self.index, value);
        let focus = Focus::new(&mut self.search.map, &birth.state, multiplier);
        let reach = self.width() / self.options.points as f64;
        let (path, end) = self.tracer.leave(&focus, (value, reach), &mut self.search.budget);
        self.heading = path.first().map_or(1.0, |first| (first.value - value).signum());
        let end = self.record(focus.as_circle(value), path, end);
        self.finish(end);
    }

    /// If the family has shrunk to one of the `births`, ends it there and strikes that one out.
    fn join(&mut self, births: &mut Vec<(usize, &Bifurcation)>) {
        let shrunk = self.families.last().is_some_and(|family| family.end == FamilyEnd::FixedPoint);
        let Some((last, value)) = self.last.as_ref().filter(|_| shrunk) else { return };
        let reach = 2.0 * self.width() / self.options.points as f64;
        let place = |birth: &Bifurcation| birth.parameters.values()[self.index];
        let surrounds = |(_, birth): &(usize, &Bifurcation)| {
            let (map, point) = (&self.search.map, &last.circle.points[0]);
            (place(birth) - value).abs() < reach
                && map.space().distance(point, &birth.state, &map.sizes(point)) < CONTINUOUS
        };
        if let Some(at) = births.iter().position(surrounds) {
            let to = place(births.remove(at).1);
            self.family().to = to;
        }
    }

    /// Follows the circles at each end of the range, except those at which a family has arrived.
    fn enter_at_ends(&mut self) -> Result<()> {
        for (value, heading) in [(self.vary.low(), 1.0), (self.vary.high(), -1.0)] {
            self.search.move_to(self.index, value);
            for found in self.search.run()? {
                let is_this = |old: &Circle| {
                    old.parameters == found.circle.parameters
                        && found.is_near(&self.search.map, &old.points, SAME_CURVE)
                };
                if !self.circles.iter().any(is_this) {
                    self.begin(None, value);
                    self.heading = heading;
                    self.push(found, value);
                    let end = self.resume();
                    self.finish(end);
                }
            }
        }
        Ok(())
    }

    /// Goes on by plain steps and by paths until the family has an end.
    fn finish(&mut self, mut end: Option<FamilyEnd>) {
        let most = self.circles.len() + LONGEST * self.options.points;
        let loss = "a family of circles stops short";
        while end.is_none() && self.circles.len() < most && self.search.has_work(loss) {
            end = self.step().or_else(|| self.resume());
        }
        let end = end.filter(|end| *end != FamilyEnd::Unresolved || !self.search.budget.is_spent());
        let end = end.unwrap_or(FamilyEnd::WorkLimit);
        self.family().end = end;
        let (to, name) = (rounded(self.family().to), self.vary.name());
        match end {
            FamilyEnd::WorkLimit => self.search.warn_of_budget(&format!("{loss} at {name} = {to}")),
            FamilyEnd::Unresolved => self.search.warnings.push(format!(
                "a circle cannot be resolved beyond {name} = {to}: it may break up there, or lose \
                 its smoothness"
            )),
            _ => {}
        }
    }

    /// Follows the path from the last circle, if that is smooth.
    fn resume(&mut self) -> Option<FamilyEnd> {
        let (last, value) = self.last.as_ref()?;
        let start = Solution { curve: last.curve.clone()?, value: *value, residual: 0.0 };
        if start.value == self.edge() {
            return Some(FamilyEnd::Range);
        }
        let (path, end) = self.tracer.resume(&start, self.heading, &mut self.search.budget);
        self.record(start, path, end)
    }

    /// The end of the range that lies ahead.
    fn edge(&self) -> f64 {
        if self.heading > 0.0 { self.vary.high() } else { self.vary.low() }
    }

    /// Adds the circles of a `path` that follows `before`. Gives the family's end, if this is it.
    fn record(&mut self, mut before: Solution, path: Vec<Solution>, end: End) -> Option<FamilyEnd> {
        for next in path {
            let edge = next.value.clamp(self.vary.low(), self.vary.high());
            if edge != next.value {
                let guess = between(&before, &next, edge);
                let solved = self.solve(guess, edge, (Held::Parameter, FINE));
                let Some((found, _)) = solved.filter(|_| before.value != edge) else {
                    return (before.value == edge).then_some(FamilyEnd::Range);
                };
                self.push(found, edge);
                return Some(FamilyEnd::Range);
            }
            if let Some(found) = self.describe(next.clone(), RESOLVED) {
                self.push(found, next.value);
            }
            before = next;
        }
        match end {
            End::Box | End::Unbounded => Some(FamilyEnd::Box),
            End::Resonance => Some(FamilyEnd::FixedPoint),
            End::Closed => Some(FamilyEnd::Closed),
            End::PointLimit => Some(FamilyEnd::WorkLimit),
            _ => None,
        }
    }

    fn describe(&mut self, solution: Solution, goal: f64) -> Option<Found> {
        self.quietly(solution.value, |search| search.smooth(solution, goal))
    }

    /// Runs `work` at `value`. What it cannot resolve is only a gap in the family, and needs no
    /// warning.
    fn quietly<T>(&mut self, value: f64, work: impl FnOnce(&mut Search) -> T) -> T {
        self.search.move_to(self.index, value);
        let warnings = self.search.warnings.len();
        let result = work(self.search);
        self.search.warnings.truncate(warnings);
        result
    }

    /// The circle that Newton's method reaches from a guess, with its parameter.
    fn solve(&mut self, guess: Curve, value: f64, rule: (Held, f64)) -> Option<(Found, f64)> {
        let solution = self.equations.refine(guess, value, rule, &mut self.search.budget)?;
        let value = solution.value;
        Some((self.describe(solution, rule.1)?, value))
    }

    /// One plain step, or several if they find nothing. Gives the family's end, if this is it.
    fn step(&mut self) -> Option<FamilyEnd> {
        let Some((last, from)) = self.last.clone() else { return Some(FamilyEnd::Unresolved) };
        let (edge, longest) = (self.edge(), self.width() / self.options.points as f64);
        let stride = match *self.family() {
            Family { birth: Some(_), from: born, .. } => STRIDE * (from - born).abs(),
            _ => longest,
        };
        let stride = stride.clamp(STRIDE * longest, longest);
        let mut value = from;
        for _ in 0..MISSES {
            if value == edge {
                break;
            }
            let is_last = (edge - value).abs() < 1.01 * stride;
            value = if is_last { edge } else { value + self.heading * stride };
            let goal = if is_last { FINE } else { RESOLVED };
            let by_orbit = last.time().and_then(|time| {
                self.quietly(value, |search| search.settle(&last.circle.points[0], time, goal))
            });
            let found = by_orbit.or_else(|| {
                let guess = last.curve.clone().filter(|curve| curve.nodes() <= 2 * MOST_NODES)?;
                Some(self.solve(guess, value, (Held::Parameter, goal))?.0)
            });
            if let Some(found) = found.filter(|found| self.continues(&last, found)) {
                self.push(found, value);
                return is_last.then_some(FamilyEnd::Range);
            }
        }
        Some(if from == edge { FamilyEnd::Range } else { FamilyEnd::Unresolved })
    }

    /// Whether `next` is near enough to `last` to be of its family. A variable that is constant on
    /// a circle may still move with the parameter.
    fn continues(&self, last: &Found, next: &Found) -> bool {
        let sizes = self.search.map.sizes(&next.circle.points[0]);
        let units = next.units.iter().zip(sizes).map(|(unit, size)| unit.max(DRIFT * size));
        let next = Found { units: units.collect(), ..next.clone() };
        next.is_near(&self.search.map, &last.circle.points, CONTINUOUS)
    }

    /// Adds the next circle of the family, after the one with the wanted rotation number if that
    /// lies between.
    fn push(&mut self, found: Found, value: f64) {
        let family = Some(self.families.len() - 1);
        if let Some((last, from)) = self.last.take() {
            let located = self.locate([(&last, from), (&found, value)]);
            self.circles.extend(located.map(|circle| Circle { family, ..circle }));
            // The parameter turns back at a fold, where an exponent changes its sign.
            let unstable =
                |at: &Found| at.circle.normal_exponents.iter().filter(|e| **e > 0.0).count();
            if unstable(&last) != unstable(&found) && value != from {
                let odd = (unstable(&last) + unstable(&found)) % 2 == 1;
                self.heading *= if odd { -1.0 } else { 1.0 };
            }
        }
        if let Some(rotation) = found.circle.locked
            && self.family().locks.last().is_none_or(|lock| lock.rotation != rotation)
        {
            let edges = self.edges(&found.circle, value).unwrap_or_default();
            self.family().locks.push(Lock { rotation, value, edges });
        }
        self.family().to = value;
        self.circles.push(Circle { family, ..found.circle.clone() });
        self.last = Some((found, value));
    }

    /// The circle with the wanted rotation number, if that is between those of two neighbours.
    fn locate(&mut self, mut ends: [(&Found, f64); 2]) -> Option<Circle> {
        let wanted = self.options.rotation?;
        let miss = |end: &(&Found, f64)| end.0.circle.rotation_number - wanted;
        (miss(&ends[0]) * miss(&ends[1]) < 0.0).then_some(())?;
        ends.sort_by(|a, b| miss(a).abs().total_cmp(&miss(b).abs()));
        ends.into_iter().find_map(|(found, value)| {
            let mut guess = found.curve.clone()?;
            guess.rotation = wanted;
            let (found, value) = self.solve(guess, value, (Held::Rotation, FINE))?;
            (self.vary.low()..=self.vary.high()).contains(&value).then_some(found.circle)
        })
    }

    /// The nearest folds of a locked circle's cycle, below `value` and above it.
    fn edges(&self, circle: &Circle, value: f64) -> Option<[Option<f64>; 2]> {
        let system = self.search.map.model.clone().with_parameters(&circle.parameters).ok()?;
        let options = ContinuationOptions::new().period(circle.cycle.len()).near(&circle.cycle[0]);
        let diagram = system.bifurcations(self.vary, &options.coarse(20, 0.05)).ok()?;
        let folds = diagram.bifurcations.iter().filter(|at| at.kind == Kind::Fold);
        let values = folds.map(|fold| fold.parameters.values()[self.index]);
        let below = values.clone().filter(|fold| *fold <= value).reduce(f64::max);
        Some([below, values.filter(|fold| *fold > value).reduce(f64::min)])
    }
}
