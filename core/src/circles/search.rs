//! The search for circles at one set of parameters.
//!
//! Orbits find those that attract and, run backwards, those that repel. They miss a saddle, a circle
//! that draws too slowly, and one whose preimages are ambiguous. So each focus is also given a gain
//! p, with which it passes through a Neimark-Sacker point. The circle born there is followed, and
//! wherever p = 0 it is a circle of the model.

use super::CircleOptions;
use super::curve::{Curve, FEWEST_NODES};
use super::invariance::{Held, Invariance, MOST_UNKNOWNS, Unfolding};
use super::map::{Dynamics, Time};
use super::results::{Circle, NormalStability};
use super::tolerance::{FINE, ROUGH, SAME_CURVE};
use super::tracer::{Focus, Tracer, between};
use crate::fixed_points::Finder;
use crate::model::space::Scales;
use crate::model::wording::place;
use crate::numeric::linear::{generic, multipliers};
use crate::numeric::{Budget, Progress};
use crate::path::{End, Window};
use crate::{Result, System};

/// The default limit on work, in additions.
const WORK: f64 = 2e10;
/// The orbits that start at random in the box, in each direction of time.
const SEEDS: usize = 12;
/// How far from a fixed point or a circle an orbit starts, beside its size.
const OFFSET: f64 = 0.02;
/// The most circles that are listed at one set of parameters.
const MOST_CIRCLES: usize = 50;
/// A focus whose multiplier is further from the unit circle, as a factor, is given no gain.
const STRONGEST_FOCUS: f64 = 2.0;
/// How far the gain may go beyond that of the Neimark-Sacker point, on either side of 0.
const GAIN_MARGIN: f64 = 0.3;
/// The most nodes of a circle with a gain, which is only a guess.
const GUIDE_NODES: usize = 53;

/// A circle, with its series unless it is locked.
#[derive(Clone)]
pub(super) struct Found {
    pub circle: Circle,
    pub curve: Option<Curve>,
    pub units: Vec<f64>,
}

impl Found {
    pub fn new(map: &Dynamics, circle: Circle, curve: Option<Curve>) -> Self {
        let (lows, highs): (Vec<f64>, Vec<f64>) = circle.extent.iter().copied().unzip();
        Self { units: map.units(&[lows, highs].concat()), circle, curve }
    }

    /// The direction of time in which it draws orbits.
    pub fn time(&self) -> Option<Time> {
        match self.circle.stability {
            NormalStability::Attracting | NormalStability::Neutral => Some(Time::Forward),
            NormalStability::Repelling => Some(Time::Backward),
            NormalStability::Saddle => None,
        }
    }

    pub fn distance(&self, map: &Dynamics, state: &[f64]) -> f64 {
        map.distance_to(&self.circle.points, &self.units, state)
    }

    /// Whether some evenly chosen `points` of another curve are all `within` this one.
    pub fn is_near(&self, map: &Dynamics, points: &[Vec<f64>], within: f64) -> bool {
        let mut chosen = points.iter().step_by(points.len().div_ceil(8));
        chosen.all(|point| self.distance(map, point) < within)
    }
}

pub(super) struct Search<'a> {
    pub map: Dynamics<'a>,
    pub budget: Budget,
    pub warnings: Vec<String>,
    pub found: Vec<Found>,
    /// The states of the cycles at which orbits have ended.
    pub rests: Vec<(Time, Vec<f64>)>,
    progress: Progress,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, options: &CircleOptions) -> Result<Self> {
        let (warnings, found, rests) = Default::default();
        let (budget, progress) = (Budget::new(WORK * options.budget), options.progress.clone());
        Ok(Self { map: Dynamics::new(system)?, budget, warnings, found, rests, progress })
    }

    /// Sets a parameter, and forgets what was found before.
    pub fn move_to(&mut self, index: usize, value: f64) {
        self.map.set(index, value);
        self.found.clear();
        self.rests.clear();
    }

    /// Gives a warning, unless there is one with these `words`.
    pub fn warn_once(&mut self, words: &str, warning: impl FnOnce(&Dynamics) -> String) {
        if !self.warnings.iter().any(|old| old.contains(words)) {
            self.warnings.push(warning(&self.map));
        }
    }

    /// Reports progress. If the work is spent, says that the `loss` follows.
    pub fn has_work(&mut self, loss: &str) -> bool {
        self.progress.report((1000.0 * self.budget.share().min(1.0)) as usize, 1000);
        if self.budget.is_spent() {
            self.warn_of_budget(loss);
        }
        !self.budget.is_spent()
    }

    pub fn warn_of_budget(&mut self, loss: &str) {
        self.warn_once(loss, |_| format!("the work allowed for circles is spent, so {loss}"));
    }

    /// Whether Newton's method can hold a circle of this model. If not, says that the `loss` follows.
    pub fn fits_in_memory(&mut self, loss: &str) -> bool {
        let most = MOST_UNKNOWNS / FEWEST_NODES;
        if self.map.dimension() > most {
            self.warn_once(loss, |_| format!("with more than {most} variables, {loss}"));
        }
        self.map.dimension() <= most
    }

    /// Every circle that is found, from the smallest.
    pub fn run(&mut self) -> Result<Vec<Found>> {
        let model = self.map.model;
        if model.degrees_of_freedom() < 2 && !model.space().has_circles() {
            return Ok(vec![]);
        }
        let roots = Finder::new(model, 1)?.search(&self.map.parameters, &self.map.bounds);
        let points: Vec<&[f64]> = roots.iter().map(|root| &root.cycle[..]).collect();
        self.map.scales = Scales::of_orbits(&self.map.bounds, &points);
        let mut seeds = self.seeds(&points)?;
        let mut foci = self.foci(&points);
        let mut surrounded = 0;
        loop {
            if let Some(found) = self.found.get(surrounded) {
                seeds.extend(self.beside(found));
                surrounded += 1;
            } else if surrounded >= MOST_CIRCLES {
                self.warnings.push(format!("only the first {MOST_CIRCLES} circles are listed"));
                break;
            } else if let Some((state, time)) = seeds.pop() {
                let found = self.settle(&state, time, FINE);
                self.add(found);
                if !self
                    .has_work("not every orbit and no focus is tried, and circles may be missing")
                {
                    break;
                }
            } else if let Some(focus) = foci.pop() {
                self.unfold(&focus)?;
                if !self.has_work("not every focus is tried, and circles may be missing") {
                    break;
                }
            } else {
                break;
            }
        }
        let mut found = std::mem::take(&mut self.found);
        found.retain(|found| self.meets_box(&found.circle));
        found.sort_by(|a, b| a.units[0].total_cmp(&b.units[0]));
        Ok(found)
    }

    fn meets_box(&self, circle: &Circle) -> bool {
        let holds = |(i, x): (usize, &f64)| {
            let (low, high) = self.map.bounds[i];
            let slack = FINE * (high - low);
            let x = self.map.space().circle(i).map_or(*x, |c| c.nearest(*x, low.midpoint(high)));
            (low - slack..=high + slack).contains(&x)
        };
        circle.points.iter().any(|point| point.iter().enumerate().all(holds))
    }

    fn add(&mut self, found: Option<Found>) {
        let is_new = |new: &Found| {
            let mut alike = self.found.iter().filter(|old| old.time() == new.time());
            !alike.any(|old| old.is_near(&self.map, &new.circle.points, SAME_CURVE))
        };
        let found = found.filter(is_new);
        self.found.extend(found);
    }

    /// Where orbits start; the last is tried first.
    fn seeds(&self, fixed: &[&[f64]]) -> Result<Vec<(Vec<f64>, Time)>> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = |&(low, high): &(f64, f64)| low + random.f64() * (high - low);
        let mut states: Vec<Vec<f64>> =
            (0..SEEDS).map(|_| self.map.bounds.iter().map(&mut draw).collect()).collect();
        for (point, sign) in fixed.iter().flat_map(|point| [(point, -OFFSET), (point, OFFSET)]) {
            let offsets = self.map.sizes(point).into_iter().enumerate();
            states
                .push(offsets.map(|(i, size)| point[i] + sign * generic(i).abs() * size).collect());
        }
        states.push(self.map.model.start()?);
        let timed = |time| states.iter().map(move |state| (state.clone(), time));
        Ok(timed(Time::Backward).chain(timed(Time::Forward)).collect())
    }

    /// Starts on both sides of a circle. Nested circles attract and repel in turn.
    fn beside(&self, found: &Found) -> Vec<(Vec<f64>, Time)> {
        let Circle { points, extent, .. } = &found.circle;
        let time = if found.time() == Some(Time::Forward) { Time::Backward } else { Time::Forward };
        let last = extent.len() - 1;
        let top = points.iter().max_by(|a, b| a[last].total_cmp(&b[last])).unwrap_or(&points[0]);
        let moved = |offset: f64| {
            let mut state = top.clone();
            state[last] += offset * found.units[last];
            (state, time)
        };
        [OFFSET, -OFFSET].map(moved).into()
    }

    /// The complex pairs of the fixed points; the last is nearest the unit circle.
    fn foci(&mut self, fixed: &[&[f64]]) -> Vec<Focus> {
        let (mut foci, damping) = (vec![], |focus: &Focus| focus.multiplier.norm().ln().abs());
        if !self.fits_in_memory("only circles that orbits reach are found") {
            return foci;
        }
        for point in fixed {
            let all = multipliers(point.len(), &self.map.jacobians(point)).unwrap_or_default();
            let upper = all.into_iter().filter(|z| z.im > 0.0);
            foci.extend(upper.map(|z| Focus::new(&mut self.map, point, z)));
        }
        foci.retain(|focus| damping(focus) < STRONGEST_FOCUS.ln());
        foci.sort_by(|a, b| damping(b).total_cmp(&damping(a)));
        foci
    }

    /// Adds the circles that the gain of `focus` leads to.
    fn unfold(&mut self, focus: &Focus) -> Result<()> {
        let birth = focus.multiplier.norm().recip() - 1.0;
        let reach = birth.abs() + GAIN_MARGIN;
        let window = Window::new(self.map.model, &[], 10, false)?.with_unfolding(-reach, reach);
        let mut tracer =
            Tracer::new(Invariance::new(&self.map, focus.gain(), ROUGH), window, GUIDE_NODES);
        let (mut path, end) = tracer.leave(focus, (birth, reach / 100.0), &mut self.budget);
        if end == End::PointLimit {
            self.warn_of_budget("not every focus is tried, and circles may be missing");
        }
        path.insert(0, focus.as_circle(birth));
        let crossings = path.windows(2).filter(|ends| ends[0].value * ends[1].value < 0.0);
        let mut guesses: Vec<Curve> = crossings.map(|at| between(&at[0], &at[1], 0.0)).collect();
        // A path that a resonance has stopped on its way to 0 may be near enough.
        if let ([.., before, last], End::Stalled) = (&path[..], end)
            && last.value.abs() < before.value.abs().min(birth.abs() / 2.0)
        {
            guesses.push(last.curve.clone());
        }
        let mut equations = Invariance::new(&self.map, Unfolding::None, FINE);
        for guess in guesses {
            let rough = equations.refine(guess, 0.0, (Held::Parameter, ROUGH), &mut self.budget);
            let Some(curve) = rough.map(|rough| rough.curve) else { continue };
            let points: Vec<_> = curve.states(8).chunks(curve.dimension()).map(Vec::from).collect();
            if self.found.iter().any(|old| old.is_near(&self.map, &points, SAME_CURVE)) {
                continue;
            }
            let fine = equations.refine(curve, 0.0, (Held::Parameter, FINE), &mut self.budget);
            let found = (fine.and_then(|fine| self.smooth(fine, FINE)))
                .or_else(|| self.settle(&points[0], Time::Forward, FINE))
                .or_else(|| self.settle(&points[0], Time::Backward, FINE));
            if found.is_none() {
                let (words, place) =
                    ("could be resolved only roughly", place(self.map.model, &points[0]));
                self.warn_once(words, |_| {
                    format!("a circle through {place} {words}, and is not listed: it may be a locked saddle")
                });
            }
            self.add(found);
        }
        Ok(())
    }
}
