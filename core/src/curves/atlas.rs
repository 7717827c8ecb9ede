//! Following every curve once, and listing every codimension-2 point once.

use std::collections::VecDeque;

use super::condition::Critical;
use super::doubling::may_double;
use super::results::Curve;
use super::start::{Start, multipliers_to_follow};
use crate::continuation::crossings::Test;
use crate::continuation::{ContinuationOptions, Found, Path, Sample};
use crate::normal_form::{Kind, NormalForm, Point};
use crate::path::tolerance::SAME_SINGULAR;
use crate::path::{End, Follower, MOST_PATHS, Task, Window};
use crate::{Result, System, Vary};

/// Starts of more numbers than this in all may outlast the budget, so their order matters.
const CROWD: usize = 50;

/// The curves in a rectangle.
pub(super) struct Atlas<'a> {
    pub follower: Follower<'a, Critical<'a>>,
    pub curves: Vec<Curve>,
    /// The codimension-1 points, then the codimension-2 points.
    pub found: Vec<Found>,
    switch: bool,
    starts: VecDeque<Start>,
    /// The codimension-2 points where another curve may start that was not asked for.
    junctions: Vec<(Kind, Start)>,
    /// A degenerate point that is on no curve that can be followed.
    stranded: Option<Sample>,
    /// Each curve's kind and points, in the order of `curves`.
    pub pieces: Vec<(Kind, Path)>,
    /// The same before they were cut to the rectangle.
    paths: Vec<(Kind, Path)>,
}

impl<'a> Atlas<'a> {
    /// Follows the bifurcations `found` along the first of `varies`, and those `met` elsewhere.
    pub fn run(
        system: &'a System,
        varies: [&Vary; 2],
        options: &ContinuationOptions,
        [found, met]: [Vec<Found>; 2],
    ) -> Result<Self> {
        let window = Window::new(system, &varies, options.points, false)?;
        let critical = Critical::new(system, window.free.clone())?;
        let mut atlas = Self {
            follower: options.follower(system, critical, window),
            curves: vec![],
            found,
            switch: options.switch_curves || options.near.is_none(),
            starts: VecDeque::new(),
            junctions: vec![],
            stranded: None,
            pieces: vec![],
            paths: vec![],
        };
        atlas.queue(met);
        let longest = options.max_period.unwrap_or(options.period);
        let (doubles, mut tried) = (if options.switch_curves { longest } else { 0 }, 0);
        while let Some(start) =
            atlas.starts.pop_front().or_else(|| atlas.doubled(&mut tried, doubles))
        {
            if atlas.paths.len() == MOST_PATHS {
                atlas.follower.warn(format!("only the first {MOST_PATHS} curves are followed"));
                break;
            }
            if !atlas.follower.allows(Task::Path) {
                atlas.follower.warn_of_budget(
                    "not every curve is followed (those that bound stability come first)",
                );
                break;
            }
            atlas.follow(start);
        }
        atlas.warn_of_junctions();
        atlas.warn_of_stranded();
        Ok(atlas)
    }

    /// Restates the points found along one parameter in both, and queues their curves.
    fn queue(&mut self, mut met: Vec<Found>) {
        let (window, listed) = (&mut self.follower.window, self.found.len());
        let all = || self.found.iter().chain(&met);
        let rounded: Vec<_> = all().map(|found| found.at.rounded_to_zero(SAME_SINGULAR)).collect();
        window.take_sizes(&rounded.iter().map(Sample::orbit).collect::<Vec<_>>());
        for (index, (found, at)) in self.found.iter_mut().chain(&mut met).zip(rounded).enumerate() {
            found.bifurcation.branch = None;
            let set = found.bifurcation.parameters.values();
            let values: Vec<f64> = window.free.indices.iter().map(|&i| set[i]).collect();
            let mut first: Sample = window.sample(at.orbit(), &values);
            first.spans = at.spans;
            window.rescale(&mut first, 0.0);
            let data = std::mem::take(&mut found.at.data);
            found.at = Sample { z: [found.at.orbit(), &values].concat(), data, ..first };
            window.admit(&found.at);
            let expected = Some(found.bifurcation.kind).filter(|kind| *kind != Kind::Degenerate);
            let (multipliers, index) =
                (multipliers_to_follow(found), (index < listed).then_some(index));
            if multipliers.is_empty() {
                self.stranded.get_or_insert_with(|| found.at.clone());
            }
            let start = |critical| Start { at: found.at.clone(), critical, found: index, expected };
            self.starts.extend(multipliers.into_iter().map(start));
        }
        if self.starts.len() * self.follower.model.dimension() > CROWD {
            self.starts.make_contiguous().sort_by_key(|start| !start.at.may_be_stable());
        }
    }

    /// The next start on a curve of doubled period, from a point of a period up to `longest` that
    /// is not among the first `tried`.
    fn doubled(&mut self, tried: &mut usize, longest: usize) -> Option<Start> {
        self.found[*tried..].iter().find_map(|Found { bifurcation, at, .. }| {
            *tried += 1;
            let is_wanted = may_double(bifurcation.kind) && at.period() <= longest;
            is_wanted.then(|| self.follower.doubled_start(bifurcation.kind, at))?
        })
    }

    fn is_followed(&mut self, seed: &Sample) -> bool {
        let kind = self.follower.system.kind;
        self.paths.iter().any(|(of, path)| *of == kind && self.follower.covers(path, seed))
    }

    fn follow(&mut self, start: Start) {
        let Some(seed) = self.follower.aim_at(&start) else {
            if let Some(kind) = start.expected {
                let place = self.follower.place(&start.at);
                self.follower.warn(format!(
                    "no curve could be started from the {kind} point at {place}: its equations are \
                     singular there"
                ));
            }
            return;
        };
        let kind = self.follower.system.kind;
        if !self.is_followed(&seed) {
            let mut path = self.follower.trace(seed.clone());
            for at in self.follower.beyond_kinks(&path) {
                let critical = self.follower.system.multiplier(&at);
                self.starts.push_back(Start { at, critical, found: None, expected: None });
            }
            self.add_path(kind, &mut path);
            self.paths.push((kind, path));
        }
        if let Some(index) = start.found {
            let through =
                |(of, piece): &(Kind, Path)| *of == kind && self.follower.covers(piece, &seed);
            self.found[index].bifurcation.curve = self.pieces.iter().position(through);
        }
    }

    /// Names the first codimension-2 point with a curve that was not followed.
    fn warn_of_junctions(&mut self) {
        for (point, start) in std::mem::take(&mut self.junctions) {
            if self.follower.aim_at(&start).is_some_and(|seed| !self.is_followed(&seed)) {
                let (kind, place) = (self.follower.system.kind, self.follower.place(&start.at));
                return self.follower.warn(format!(
                    "a {kind} curve that meets the {point} point at {place} is not followed: \
                     switching at codimension-2 points follows every such curve"
                ));
            }
        }
    }

    fn warn_of_stranded(&mut self) {
        let mut points = self.found.iter().map(|found| (&found.bifurcation, &found.at));
        let listed =
            points.find(|(point, _)| point.kind == Kind::Degenerate && point.curve.is_none());
        if let Some(at) = listed.map(|point| point.1).or(self.stranded.as_ref()) {
            let place = self.follower.place(at);
            self.follower.warn(format!(
                "degenerate points are not followed, such as the one at {place}: no single \
                 multiplier is critical along a curve there"
            ));
        }
    }

    fn add_path(&mut self, kind: Kind, path: &mut Path) {
        for (end, tip) in path.ends.into_iter().zip([0, path.samples.len() - 1]) {
            if end == End::Resonance {
                let tip = &mut path.samples[tip];
                tip.event = Some(Test::Cosine(Critical::cosine(tip).signum()));
                self.follower.window.tidy(tip);
            }
        }
        let each = self.follower.system.cycle.cost.reduction(path.samples[0].period());
        self.follower.budget.spend(path.samples.len() as f64 * each);
        for piece in self.follower.pieces(path) {
            piece.samples.iter().for_each(|at| self.add_point(at));
            self.follower.warn_of_ends(&format!("{kind} curve"), &piece);
            let points = piece.samples.iter().map(|at| self.follower.system.curve_point(at));
            let (period, points) = (piece.samples[0].period(), points.collect());
            self.curves.push(Curve { kind, period, points, ends: piece.ends });
            self.pieces.push((kind, piece));
        }
    }

    fn add_point(&mut self, at: &Sample) {
        let Some(test) = at.event else { return };
        let curve = &self.follower.system;
        let ((kind, other), followed) = (curve.point_kind(test, at), curve.multiplier(at));
        if !self.follower.is_bifurcation(at) {
            return;
        }
        match other.map(|critical| Start { at: at.clone(), critical, found: None, expected: None })
        {
            Some(start) if self.switch => self.starts.push_back(start),
            start => self.junctions.extend(start.map(|start| (kind, start))),
        }
        let (at, form) = self.classify(at, kind, followed);
        let mut new = self.follower.found(&at, followed, form);
        new.bifurcation.curve = Some(self.curves.len());
        // The line along the first parameter, or another curve, may have passed through this point.
        let rank = |found: &Found| match found.bifurcation.kind {
            Kind::Degenerate => 0,
            Kind::Cusp => 1,
            Kind::DegenerateTranscritical | Kind::DegeneratePitchfork => 3,
            _ => 2,
        };
        let same = |old: &&mut Found| {
            let ranks = [rank(old), rank(&new)];
            let related = ranks.contains(&0) || (ranks.contains(&1) && ranks.contains(&3));
            (old.bifurcation.kind == new.bifurcation.kind || related) && old.is_at(&at)
        };
        match self.found.iter_mut().find(same) {
            Some(old) if rank(old) < rank(&new) || rank(old) == 0 => *old = new,
            Some(_) => {}
            None => self.found.push(new),
        }
    }

    /// A fold's coefficient also vanishes where its curve touches one of branch points.
    fn classify(
        &mut self,
        at: &Sample,
        kind: Kind,
        followed: num_complex::Complex64,
    ) -> (Sample, NormalForm) {
        if kind == Kind::Cusp {
            let (on_face, free) =
                (at.states_rounded_to_zero(SAME_SINGULAR), &self.follower.window.free.indices);
            let branching = |point: Point<'_>| {
                point.invasion(free)?;
                let kinds = [Kind::DegenerateTranscritical, Kind::DegeneratePitchfork];
                let mut forms = kinds.into_iter().map(|kind| point.codimension_two(kind, followed));
                forms.find(|form| form.kind != Kind::Degenerate)
            };
            if let Some(form) = self.follower.normal_form(&on_face, branching) {
                return (on_face, form);
            }
        }
        (at.clone(), self.follower.normal_form(at, |point| point.codimension_two(kind, followed)))
    }
}
