//! Starting on the curves of doubled period that leave a codimension-2 point with a multiplier −1.
//!
//! Folds of the doubled cycle leave a generalized flip. Its Neimark-Sacker points leave a 1:2
//! resonance or a fold-flip point, for some signs of the normal form; for the others the curve is
//! one of neutral saddles. Either way the cycle opens along the flip's eigenvector, and the
//! parameters move with the square of its amplitude, which is therefore held at first.

use num_complex::Complex64;

use super::condition::Critical;
use super::start::Start;
use crate::continuation::Sample;
use crate::normal_form::Kind;
use crate::path::Follower;

/// The amplitudes that are tried, in the metric. A smaller cycle is lost in rounding, since its
/// equations are singular to third order.
const AMPLITUDES: [f64; 5] = [0.02, 0.008, 0.05, 0.003, 0.12];

impl<'a> Follower<'a, Critical<'a>> {
    /// A start on the curve of doubled period from the `point` of this `kind`, if it has one.
    pub(super) fn doubled_start(&mut self, kind: Kind, point: &Sample) -> Option<Start> {
        let (curve, critical) = match kind {
            Kind::GeneralizedFlip => (Kind::Fold, Complex64::ONE),
            _ => (Kind::NeimarkSacker, Complex64::new(1.0, f64::EPSILON)),
        };
        (self.system.kind, self.system.unfolded) = (curve, false);
        let found = self.doubled_origin(point).and_then(|mut origin| {
            origin.frame = self.system.first_frame(&origin, critical);
            let mut tried =
                AMPLITUDES.into_iter().filter_map(|h| self.correct(origin.ahead(h)).ok());
            tried.find(|at| !at.repeats())
        });
        let Some(at) = found else {
            let place = self.place(point);
            self.warn(format!(
                "no curve of doubled period could be started from the {kind} point at {place}"
            ));
            return None;
        };
        let (critical, expected) = (self.system.multiplier(&at), Some(curve));
        (self.system.margin(&at) > 0.0).then_some(Start { at, critical, found: None, expected })
    }
}

/// Whether a curve of doubled period may leave a point of this kind.
pub(super) fn may_double(kind: Kind) -> bool {
    matches!(kind, Kind::GeneralizedFlip | Kind::Resonance1To2 | Kind::FoldFlip)
}
