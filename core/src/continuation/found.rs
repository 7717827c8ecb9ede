//! From a zero of a test function to a reported bifurcation.

use num_complex::Complex64;

use super::crossings::height;
use super::tolerance::{RELATIVE_ROUNDING, SINGULAR_MULTIPLIER, VISIBLE};
use super::{Bifurcation, CycleData, Sample, Shooting};
use crate::normal_form::{Kind, NormalForm, Point};
use crate::numeric::linear::generic;
use crate::path::tolerance::{DEPARTURE, PERTURBATION, SAME, SAME_SINGULAR};
use crate::path::{DefiningSystem, Follower};

/// A bifurcation, with what is needed to continue from it.
pub(crate) struct Found {
    pub bifurcation: Bifurcation,
    pub at: Sample,
    /// The multiplier whose crossing was located.
    pub critical: Complex64,
    /// Whether another multiplier stays at 1 or −1 all along the branch.
    pub beside_resting: bool,
}

impl Found {
    /// Whether `point` is this bifurcation, met again. The others are less sharply located than
    /// the three generic kinds. A long cycle may fold and flip at all but the same place.
    pub fn is_at(&self, point: &Sample) -> bool {
        if !matches!(self.bifurcation.kind, Kind::Fold | Kind::Flip | Kind::NeimarkSacker) {
            return self.at.coincides(point, SAME_SINGULAR);
        }
        point.multipliers().iter().any(|m| (m - self.critical).norm() < 0.1)
            && self.at.coincides(point, SAME)
    }
}

impl<'a, S: DefiningSystem<Data = CycleData> + AsMut<Shooting<'a>>> Follower<'a, S> {
    /// Whether the zero `at` is a smooth bifurcation of a cycle of its own period. Warns if it is
    /// not smooth.
    pub fn is_bifurcation(&mut self, at: &Sample) -> bool {
        let parameters = self.window.free.at(at.values());
        if at.repeats() || self.is_switched_off(at, &parameters) {
            return false;
        }
        if at
            .orbit()
            .chunks(at.dimension)
            .any(|state| self.model.space().on_kink(state, &parameters))
        {
            self.warn_of_kink(at);
            return false;
        }
        // A branch through a point where the map is 0/0 is located less sharply there, and to
        // half the digits of that if a multiplier tends to 1.
        let singular = at.multipliers().iter().any(|m| (m - 1.0).l1_norm() < SINGULAR_MULTIPLIER);
        let mut near = at.rounded_to_zero(if singular { DEPARTURE } else { SAME_SINGULAR });
        near.z[at.orbit().len()..].copy_from_slice(at.values());
        let defined = self.system.as_mut().linearize(&near).is_ok();
        if !defined {
            self.warn(format!(
                "a multiplier crosses the unit circle at {}, where the map or a derivative is not \
                 defined: no bifurcation is reported",
                self.place(at)
            ));
        }
        defined
    }

    /// Whether a range ends at a value 0 that stops a variable from moving at all, as a step size
    /// or a rate does, everywhere or on the face that `at` lies on. A multiplier is then 1 for a
    /// trivial reason.
    fn is_switched_off(&self, at: &Sample, parameters: &[f64]) -> bool {
        if !self.window.at_zero_end(at) {
            return false;
        }
        let (at, mut map) = (at.rounded_to_zero(DEPARTURE), self.model.evaluator(parameters));
        (0..at.dimension).any(|frozen| {
            let displaced = at.state().iter().zip(&at.weights).enumerate().map(|(i, (&x, w))| {
                if x == 0.0 && i != frozen { x } else { x + generic(i).abs() / w }
            });
            let orbit = map.orbit(&displaced.collect::<Vec<_>>(), 2);
            let (x, image) = (orbit[frozen], orbit[at.dimension + frozen]);
            (image - x).abs() <= RELATIVE_ROUNDING * x.abs()
        })
    }

    /// Whether the multiplier `critical` crosses at a `speed` that is only the error in locating
    /// `at`. A little further on it has then moved far more than that speed accounts for.
    pub fn crosses_flatly(&mut self, at: &Sample, critical: Complex64, speed: f64) -> bool {
        let rate = (speed * at.tangent[at.orbit().len()]).abs();
        let h = (10.0 * VISIBLE / rate).min(0.2);
        let has_left = |there: Sample| {
            let gap = |m: &&Complex64| (*m - critical).norm_sqr();
            let nearest = there.multipliers().iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
            nearest.is_some_and(|m| height(m).abs() > 100.0 * rate * h + VISIBLE)
        };
        speed == 0.0 || (h > PERTURBATION && self.correct(at.ahead(h)).is_ok_and(has_left))
    }

    /// What `ask` learns of the normal form at `at`.
    pub fn normal_form<T>(&self, at: &Sample, ask: impl FnOnce(Point<'_>) -> T) -> T {
        let parameters = self.window.free.at(at.values());
        ask(Point { system: self.model, parameters: &parameters, orbit: at.orbit() })
    }

    /// The record of the bifurcation at `at`, as yet unproved.
    pub fn found(&mut self, at: &Sample, critical: Complex64, form: NormalForm) -> Found {
        // A normal form is reduced several times, to see which of its digits are real.
        let reductions = if form.coefficients.is_empty() { 2.0 } else { 10.0 };
        self.budget.spend(reductions * self.system.as_mut().cost.reduction(at.period()));
        let (at, mut multipliers) = (self.wrapped(at), at.multipliers().to_vec());
        self.model.drop_trivial(&mut multipliers);
        let bifurcation = Bifurcation {
            kind: form.kind,
            parameters: self.model.named(&self.window.free.at(at.values())),
            state: at.state().to_vec(),
            period: at.period(),
            cycle: at.states(),
            multipliers,
            coefficients: form.coefficients,
            criticality: form.criticality,
            crossing_speed: form.crossing_speed,
            angle: None,
            direction: form.direction,
            collision: None,
            doubling: None,
            note: form.note,
            certified: false,
            certificate: None,
            uncertified_because: None,
            branch: None,
            curve: None,
        };
        Found { bifurcation, at, critical, beside_resting: false }
    }
}
