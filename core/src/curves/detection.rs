//! The test functions of the codimension-2 points on one curve.
//!
//! | Curve | Another multiplier at 1 | at −1 | another pair | coefficient 0 |
//! | --- | --- | --- | --- | --- |
//! | fold | 1:1 | fold-flip | fold-NS | cusp |
//! | flip | fold-flip | 1:2 | flip-NS | generalized flip |
//! | Neimark-Sacker | fold-NS | flip-NS | double NS | Chenciner |
//!
//! A Neimark-Sacker curve also passes the 1:3 and 1:4 resonances, and ends at 1:1 and 1:2.

use num_complex::Complex64;

use super::condition::Critical;
use crate::continuation::Sample;
use crate::continuation::crossings::{Test, passing};
use crate::normal_form::{Kind, Point};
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

    /// The fold's a, the flip's c or Re d₁.
    pub fn coefficient(&self, at: &Sample) -> Option<f64> {
        *at.data.coefficient.get_or_init(|| {
            let parameters = self.cycle.free.at(at.values());
            let point =
                Point { system: self.cycle.model, parameters: &parameters, orbit: at.orbit() };
            point.test_value(self.multiplier(at), &mut at.frame[..at.dimension].to_vec())
        })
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
        match (self.kind, other.map(Self::kind_of)) {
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
