//! The test functions of the codimension-2 points on one curve.
//!
//! | Curve | Another multiplier at 1 | at −1 | another pair | coefficient 0 |
//! | --- | --- | --- | --- | --- |
//! | fold | 1:1 | fold-flip | fold-NS | cusp |
//! | flip | fold-flip | 1:2 | flip-NS | generalized flip |
//! | Neimark-Sacker | fold-NS | flip-NS | double NS | Chenciner |
//!
//! A Neimark-Sacker curve also passes the 1:3 and 1:4 resonances, and ends at 1:1 and 1:2. A curve of
//! branch points meets what a fold curve does, but for the cusp.

use num_complex::Complex64;

use super::CurvePoint;
use super::condition::Critical;
use crate::continuation::Sample;
use crate::continuation::crossings::{Test, passing};
use crate::normal_form::{Criticality, Direction, Kind, Point};
use crate::numeric::tolerance::UNIT_CIRCLE;

impl Critical<'_> {
    pub fn value(&self, test: Test, at: &Sample) -> f64 {
        if let Test::Cosine(cosine) = test {
            return Self::cosine(at) - cosine;
        }
        let others = self.others(at);
        if let Some((value, _)) = test.on(&others) {
            return value;
        }
        // The coefficient has a simple pole where another multiplier is 1, and the flip's also
        // where one is −1. Cancelled, they cannot hide a zero in the same step.
        let poles: &[f64] = if self.kind == Kind::Flip { &[1.0, -1.0] } else { &[1.0] };
        let on_pole =
            poles.iter().any(|pole| others.iter().any(|m| (m - pole).l1_norm() < UNIT_CIRCLE));
        let factor: f64 = poles.iter().map(|&pole| passing(&others, pole)).product();
        self.coefficient(at).filter(|_| !on_pole).map_or(f64::NAN, |c| c * factor)
    }

    /// The leading coefficient of the normal form. On a boundary a takes its sign from the invader.
    fn coefficient(&self, at: &Sample) -> Option<f64> {
        *at.data.coefficient.get_or_init(|| {
            let parameters = self.cycle.free.at(at.values());
            let point =
                Point { system: self.cycle.model, parameters: &parameters, orbit: at.orbit() };
            let (critical, invader) = (self.multiplier(at), self.invader(at));
            match (self.kind, invader) {
                (Kind::BorderCollision, _) => None,
                (Kind::Pitchfork, _) => point.pitchfork_value(),
                (_, Some(sign)) => Some(sign * point.test_value(critical, &mut vec![])?),
                _ => point.test_value(critical, &mut at.frame[..at.dimension].to_vec()),
            }
        })
    }

    /// The sign that makes the critical eigenvector point from a boundary to positive values.
    fn invader(&self, at: &Sample) -> Option<f64> {
        if self.unfolded || !matches!(self.kind, Kind::Transcritical | Kind::Pitchfork) {
            return None;
        }
        let parameters = self.cycle.free.at(at.values());
        let point = Point { system: self.cycle.model, parameters: &parameters, orbit: at.orbit() };
        point.invasion(&self.cycle.free.indices).filter(|sign| *sign != 0.0)
    }

    /// What is reported of an ordinary or a special point.
    pub fn curve_point(&self, at: &Sample) -> CurvePoint {
        let coefficient = if at.event.is_some() { None } else { self.coefficient(at) };
        let signed = coefficient.filter(|c| *c != 0.0);
        let criticality = signed.and_then(|c| match self.kind {
            Kind::Fold | Kind::Transcritical => None,
            kind if (c > 0.0) == (kind == Kind::Flip) => Some(Criticality::Supercritical),
            _ => Some(Criticality::Subcritical),
        });
        let direction = signed.filter(|_| self.invader(at).is_some()).map(Direction::of);
        let (mut state, mut multipliers) = (at.state().to_vec(), at.multipliers().to_vec());
        self.cycle.model.space().wrap(&mut state);
        self.cycle.model.drop_trivial(&mut multipliers);
        let values = [at.values()[0], at.values()[1]];
        CurvePoint { values, state, multipliers, coefficient, criticality, direction }
    }

    /// The kind of point at which `test` vanishes, and the other critical multiplier if there is one.
    pub fn point_kind(&self, test: Test, at: &Sample) -> (Kind, Option<Complex64>) {
        use Kind::{Flip, Fold, NeimarkSacker};
        let other = match test {
            Test::Cosine(0.0) => return (Kind::Resonance1To4, None),
            Test::Cosine(-0.5) => return (Kind::Resonance1To3, None),
            Test::Cosine(1.0) => return (Kind::Resonance1To1, Some(1.0.into())),
            Test::Cosine(_) => return (Kind::Resonance1To2, Some((-1.0).into())),
            _ => test.on(&self.others(at)).map(|on| on.1),
        };
        // The pair of the Neimark-Sacker curve that starts at a double multiplier.
        let pair = other.map(|double| double + Complex64::new(0.0, f64::EPSILON));
        let followed = if self.multiplier(at) == Complex64::ONE { Fold } else { self.kind };
        match (followed, other.map(Self::kind_of)) {
            (_, None) if self.kind == Kind::Transcritical => (Kind::DegenerateTranscritical, None),
            (_, None) if self.kind == Kind::Pitchfork => (Kind::DegeneratePitchfork, None),
            (Fold, None) => (Kind::Cusp, None),
            (Flip, None) => (Kind::GeneralizedFlip, None),
            (_, None) => (Kind::Chenciner, None),
            (Fold, Some(Fold)) => (Kind::Resonance1To1, pair),
            (Flip, Some(Flip)) => (Kind::Resonance1To2, pair),
            (Fold, Some(Flip)) | (Flip, Some(Fold)) => (Kind::FoldFlip, other),
            (Fold, _) | (NeimarkSacker, Some(Fold)) => (Kind::FoldNeimarkSacker, other),
            (Flip, _) | (NeimarkSacker, Some(Flip)) => (Kind::FlipNeimarkSacker, other),
            _ => (Kind::DoubleNeimarkSacker, other),
        }
    }
}
