//! Following every curve once, and listing every codimension-2 point once.

use std::collections::VecDeque;

use super::condition::Critical;
use super::results::{Curve, CurvePoint};
use super::start::{Start, multipliers_to_follow};
use crate::continuation::crossings::Test;
use crate::continuation::{ContinuationOptions, Found, Path, Sample};
use crate::normal_form::{Criticality, Kind};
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
    /// Each curve's kind and points, in the order of `curves`.
    pieces: Vec<(Kind, Path)>,
    /// The same before they were cut to the rectangle.
    paths: Vec<(Kind, Path)>,
}

impl<'a> Atlas<'a> {
    /// Follows the bifurcations `found` along the first of `varies`.
    pub fn run(
        system: &'a System,
        varies: [&Vary; 2],
        options: &ContinuationOptions,
        found: Vec<Found>,
    ) -> Result<Self> {
        let window = Window::new(system, &varies, options.points, false)?;
        let mut atlas = Self {
            follower: Follower::new(system, Critical::new(system, window.free.clone())?, window),
            curves: vec![],
            found,
            switch: options.switch_curves,
            starts: VecDeque::new(),
            junctions: vec![],
            pieces: vec![],
            paths: vec![],
        };
        atlas.queue_found();
        while let Some(start) = atlas.starts.pop_front() {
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
        atlas.warn_of_unfollowed();
        Ok(atlas)
    }

    /// Restates the points found along the first parameter in both, and queues their curves.
    fn queue_found(&mut self) {
        let window = &mut self.follower.window;
        let rounded: Vec<_> =
            self.found.iter().map(|found| found.at.rounded_to_zero(SAME_SINGULAR)).collect();
        window.take_sizes(&rounded.iter().map(Sample::orbit).collect::<Vec<_>>());
        let second = window.free.set[window.free.indices[1]];
        for (index, (found, at)) in self.found.iter_mut().zip(rounded).enumerate() {
            found.bifurcation.branch = None;
            let mut first: Sample = window.sample(at.orbit(), &[found.at.values()[0], second]);
            first.spans = at.spans;
            window.rescale(&mut first, 0.0);
            found.at = first.moved([&found.at.z[..], &[second]].concat(), first.tangent.clone());
            found.at.data.multipliers.clone_from(&found.bifurcation.multipliers);
            window.admit(&found.at);
            let certain = found.bifurcation.kind != Kind::Degenerate;
            let start =
                |critical| Start { at: found.at.clone(), critical, found: Some(index), certain };
            self.starts.extend(multipliers_to_follow(found).into_iter().map(start));
        }
        if self.starts.len() * self.follower.model.dimension() > CROWD {
            self.starts.make_contiguous().sort_by_key(|start| !start.at.may_be_stable());
        }
    }

    /// Sets the follower to the curve through `start`, and gives its kind.
    fn aim_at(&mut self, start: &Start) -> Kind {
        self.follower.system.kind = Critical::kind_of(start.critical);
        self.follower.system.kind
    }

    fn is_followed(&mut self, kind: Kind, seed: &Sample) -> bool {
        self.paths.iter().any(|(of, path)| *of == kind && self.follower.covers(path, seed))
    }

    fn follow(&mut self, start: Start) {
        let kind = self.aim_at(&start);
        let Some(seed) = start.seed(&mut self.follower) else {
            if start.certain {
                let place = self.follower.place(&start.at);
                self.follower.warn(format!(
                    "no {kind} curve could be started at {place}: its equations are singular there"
                ));
            }
            return;
        };
        if !self.is_followed(kind, &seed) {
            let mut path = self.follower.trace(seed.clone());
            for at in self.follower.beyond_kinks(&path) {
                self.starts.push_back(Start::possible(self.follower.system.multiplier(&at), at));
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
            let kind = self.aim_at(&start);
            let seed = start.seed(&mut self.follower);
            if seed.is_some_and(|seed| !self.is_followed(kind, &seed)) {
                let place = self.follower.place(&start.at);
                return self.follower.warn(format!(
                    "a {kind} curve that meets the {point} point at {place} is not followed: \
                     switching at codimension-2 points follows every such curve"
                ));
            }
        }
    }

    fn warn_of_unfollowed(&mut self) {
        let unfollowed =
            [Kind::Transcritical, Kind::Pitchfork, Kind::Degenerate].into_iter().filter(|kind| {
                self.found.iter().any(|found| {
                    found.bifurcation.kind == *kind && found.bifurcation.curve.is_none()
                })
            });
        let names = unfollowed.map(|kind| kind.to_string()).collect::<Vec<_>>().join(" and ");
        if !names.is_empty() {
            self.follower.warn(format!(
                "{names} points are not followed: only folds, flips and Neimark-Sacker points are"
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
            self.curves.push(Curve {
                kind,
                period: piece.samples[0].period(),
                points: piece
                    .samples
                    .iter()
                    .map(|at| curve_point(&self.follower.system, at))
                    .collect(),
                ends: piece.ends,
            });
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
        match other.map(|critical| Start::possible(critical, at.clone())) {
            Some(start) if self.switch => self.starts.push_back(start),
            start => self.junctions.extend(start.map(|start| (kind, start))),
        }
        let form = self.follower.normal_form(at, |point| point.codimension_two(kind, followed));
        let mut new = self.follower.found(at, followed, form);
        new.bifurcation.curve = Some(self.curves.len());
        // The line along the first parameter may have passed through this very point.
        let same = |old: &&mut Found| {
            let kinds = [old.bifurcation.kind, new.bifurcation.kind];
            (kinds[0] == kinds[1] || kinds.contains(&Kind::Degenerate)) && old.is_at(at)
        };
        match self.found.iter_mut().find(same) {
            Some(old) if old.bifurcation.kind == Kind::Degenerate => *old = new,
            Some(_) => {}
            None => self.found.push(new),
        }
    }
}

fn curve_point(curve: &Critical<'_>, at: &Sample) -> CurvePoint {
    let coefficient = if at.event.is_some() { None } else { curve.coefficient(at) };
    let criticality = coefficient.filter(|c| *c != 0.0).and_then(|c| match curve.kind {
        Kind::Fold => None,
        kind if (c > 0.0) == (kind == Kind::Flip) => Some(Criticality::Supercritical),
        _ => Some(Criticality::Subcritical),
    });
    CurvePoint {
        values: [at.values()[0], at.values()[1]],
        state: at.state().to_vec(),
        multipliers: at.multipliers().to_vec(),
        coefficient,
        criticality,
    }
}
