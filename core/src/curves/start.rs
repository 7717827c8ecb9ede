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
    /// The curve's critical multiplier there.
    pub critical: Complex64,
    /// The index of the point found along the first parameter, if it is one.
    pub found: Option<usize>,
    /// Whether the point is known to lie on such a curve. At a degenerate or a codimension-2 point
    /// there may be none, or one of branch points.
    pub certain: bool,
}

/// The critical multipliers of the curves that may pass through a point.
pub(super) fn multipliers_to_follow(found: &Found) -> Vec<Complex64> {
    let all = &found.bifurcation.multipliers;
    let simple = |m: &Complex64| {
        all.iter().filter(|other| (*other - m).norm() < 10.0 * SINGULAR_MULTIPLIER).count() == 1
    };
    match found.bifurcation.kind {
        Kind::Transcritical | Kind::Pitchfork => vec![],
        Kind::Degenerate if found.beside_resting => vec![],
        Kind::Degenerate => {
            let critical = all
                .iter()
                .filter(|m| height(m).abs() < SINGULAR_MULTIPLIER && m.im >= 0.0 && simple(m));
            critical.map(|m| representative(*m)).collect()
        }
        _ => vec![found.critical],
    }
}

impl Start {
    /// A point through which a curve with this `critical` multiplier may pass.
    pub fn possible(critical: Complex64, at: Sample) -> Self {
        Self { at, critical, found: None, certain: false }
    }

    /// A regular point of the curve here, or just beside if this is a resonance at its end.
    pub fn seed<'a>(&self, follower: &mut Follower<'a, Critical<'a>>) -> Option<Sample> {
        let mut guess = follower.window.sample(self.at.orbit(), self.at.values());
        follower.adapt(&mut guess);
        guess.frame = follower.system.first_frame(&guess, self.critical);
        let seed = follower
            .project(guess)
            .ok()
            .filter(|seed| seed.distance(&self.at.z) < 10.0 * DEPARTURE)?;
        let sides = [DEPARTURE, -DEPARTURE];
        if follower.system.margin(&seed) < UNIT_CIRCLE {
            return sides.into_iter().find_map(|h| {
                follower.correct(seed.ahead(h)).ok().filter(|at| follower.system.margin(at) > 0.0)
            });
        }
        if self.certain || follower.system.kind != Kind::Fold {
            return Some(seed);
        }
        let beside = sides.into_iter().find_map(|h| follower.correct(seed.ahead(h)).ok())?;
        let is_fold = |&varied: &usize| {
            follower.normal_form(&beside, |point| point.codimension_one(1.0.into(), varied)).kind
                == Kind::Fold
        };
        follower.window.free.indices.iter().any(is_fold).then_some(seed)
    }
}
