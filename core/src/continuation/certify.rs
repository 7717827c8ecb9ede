//! Proving a located point, and holding what is reported to what is proved.

use super::tolerance::{RELATIVE_ROUNDING, SHARP};
use super::{Bifurcation, Branches, Sample};
use crate::normal_form::{Kind, NormalForm};
use crate::path::Task;
use crate::proof::{self, Certificate, Critical, Enclosure};

/// A certificate, or why there is none.
pub(super) type Verdict = Result<Certificate, String>;

impl Branches<'_> {
    /// Tries to prove the fixed point `at`, if its kind has a proof. The proof solves the defining
    /// system in extended precision, so `at` is moved to that root.
    pub(super) fn prove(&mut self, at: &mut Sample, found: &NormalForm) -> Option<Verdict> {
        let critical = match found.kind {
            Kind::Fold => Critical::Fold,
            Kind::Flip => Critical::Flip,
            Kind::NeimarkSacker => Critical::NeimarkSacker,
            Kind::Transcritical if found.crossing_speed.is_some() => Critical::Transcritical,
            Kind::Pitchfork => Critical::Pitchfork,
            _ => return None,
        };
        if !at.may_be_stable() && !self.allows(Task::SideProof) {
            return Some(Err("the limit on work was reached".to_owned()));
        }
        let mut proved = self.attempt(at, critical);
        if let Ok(Certificate { root, .. }) = &proved
            && at.distance(root) > SHARP
        {
            let mut polished = Sample { z: root.clone(), ..at.clone() };
            self.window.tidy(&mut polished);
            if let Ok(polished) = self.probe(polished) {
                *at = polished;
                proved = self.attempt(at, critical);
            }
        }
        Some(proved)
    }

    fn attempt(&mut self, at: &Sample, critical: Critical) -> Verdict {
        self.budget.spend(self.system.cost.proof());
        proof::certify(
            self.model,
            self.window.free.indices[0],
            critical,
            at.state(),
            at.values()[0],
        )
    }
}

impl Bifurcation {
    /// Takes the verdict on this point, where the varied parameter has `value`.
    pub(super) fn record(&mut self, verdict: Verdict, value: f64) {
        match verdict {
            Ok(certificate) if self.agrees_with(&certificate, value) => {
                (self.certified, self.certificate) = (true, Some(certificate));
            }
            Ok(_) => {
                let reason = "the computed numbers lie outside the enclosures that were proved";
                self.uncertified_because = Some(reason.to_owned());
            }
            Err(reason) => self.uncertified_because = Some(reason),
        }
    }

    fn agrees_with(&self, proved: &Certificate, value: f64) -> bool {
        let holds = |bounds: &Enclosure, x: f64, slack: f64| {
            (bounds.low - slack * x.abs()..=bounds.high + slack * x.abs()).contains(&x)
        };
        let mut speeds = proved.crossing_speed.iter().zip(self.crossing_speed);
        holds(&proved.parameter, value, 0.0)
            && proved.state.iter().zip(&self.state).all(|(bounds, x)| holds(bounds, *x, 0.0))
            && self
                .coefficients
                .first()
                .is_some_and(|c| holds(&proved.coefficient, c.re(), RELATIVE_ROUNDING))
            && speeds.all(|(bounds, speed)| holds(bounds, speed, RELATIVE_ROUNDING))
    }
}
