//! Getting onto a curve from a point that lies on it.

use num_complex::Complex64;

use super::condition::Critical;
use crate::continuation::crossings::{height, representative};
use crate::continuation::tolerance::SINGULAR_MULTIPLIER;
use crate::continuation::{Found, Sample};
use crate::normal_form::Kind;
use crate::numeric::tolerance::UNIT_CIRCLE;
use crate::path::Follower;
use crate::path::tolerance::DEPARTURE;

/// A point on a curve that may not have been followed yet.
pub(super) struct Start {
    pub at: Sample,
    /// The curve's critical multiplier there; 0 on a border.
    pub critical: Complex64,
    /// The index of the point found along the first parameter, if it is one.
    pub found: Option<usize>,
    /// The kind of the point, if a curve must pass through it. At a degenerate or a codimension-2
    /// point there may be none.
    pub expected: Option<Kind>,
}

/// The critical multipliers of the curves that may pass through a point.
pub(super) fn multipliers_to_follow(found: &Found) -> Vec<Complex64> {
    let all = &found.bifurcation.multipliers;
    let simple = |m: &Complex64| {
        all.iter().filter(|other| (*other - m).norm() < 10.0 * SINGULAR_MULTIPLIER).count() == 1
    };
    match found.bifurcation.kind {
        Kind::Degenerate if found.beside_resting => vec![],
        Kind::Degenerate => {
            let on_circle = all.iter().filter(|m| height(m).abs() < SINGULAR_MULTIPLIER);
            on_circle.filter(|m| m.im >= 0.0 && simple(m)).map(|m| representative(*m)).collect()
        }
        _ => vec![found.critical],
    }
}

impl<'a> Follower<'a, Critical<'a>> {
    /// Sets the defining system to that of the curve through `start`, and gives a regular point of
    /// it there, or just beside if `start` is a resonance at its end.
    pub(super) fn aim_at(&mut self, start: &Start) -> Option<Sample> {
        (self.system.kind, self.system.unfolded) = (Critical::kind_of(start.critical), false);
        if self.system.kind == Kind::Fold && start.expected != Some(Kind::Fold) {
            return [false, true].into_iter().find_map(|unfolded| self.identify(start, unfolded));
        }
        let seed = self.seed(start)?;
        if self.system.margin(&seed) >= UNIT_CIRCLE {
            return Some(seed);
        }
        [DEPARTURE, -DEPARTURE].into_iter().find_map(|h| {
            self.correct(seed.ahead(h)).ok().filter(|at| self.system.margin(at) > 0.0)
        })
    }

    fn seed(&mut self, start: &Start) -> Option<Sample> {
        let mut guess = self.window.sample(start.at.orbit(), start.at.values());
        self.adapt(&mut guess);
        guess.frame = self.system.first_frame(&guess, start.critical);
        self.project(guess).ok().filter(|seed| seed.distance(&start.at.z) < 10.0 * DEPARTURE)
    }

    /// A multiplier 1 belongs to a curve of folds or of branch points: its next point tells which.
    fn identify(&mut self, start: &Start, unfolded: bool) -> Option<Sample> {
        (self.system.kind, self.system.unfolded) = (Kind::Fold, unfolded);
        let seed = self.seed(start)?;
        // Far enough that another multiplier, critical at the start, has left the unit circle.
        let mut sides = [30.0, -30.0, 1.0, -1.0].into_iter();
        let beside = sides.find_map(|h| self.correct(seed.ahead(h * DEPARTURE)).ok())?;
        let free = &self.window.free.indices;
        let along =
            |&p: &usize| self.normal_form(&beside, |at| at.codimension_one(1.0.into(), p)).kind;
        let kinds: Vec<Kind> = free.iter().map(along).collect();
        let crossing =
            kinds.iter().find(|kind| matches!(kind, Kind::Transcritical | Kind::Pitchfork));
        if unfolded || self.normal_form(&beside, |point| point.invasion(free)).is_some() {
            self.system.kind = *crossing?;
        } else if crossing.is_some() && !kinds.contains(&Kind::Fold) {
            return None;
        }
        Some(seed)
    }
}
