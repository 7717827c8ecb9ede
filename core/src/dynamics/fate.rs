//! What the user must know of the fate of one orbit.

use super::Status;
use super::classify::Verdict;
use super::plan::Plan;
use super::status::UNLABELLED;
use super::tolerance::POSITIVE_EXPONENT;
use crate::System;

impl System {
    /// `asked` is the run that is reported, and `decided` the one that gave the verdict.
    pub(super) fn fate_warnings(
        &self,
        verdict: Verdict,
        asked: &Plan,
        decided: &Plan,
    ) -> Vec<String> {
        let drifting = verdict.drifting.map(|i| self.state_names()[i]);
        let (step, length) = (verdict.escape.unwrap_or_default(), decided.length());
        let fate = match (verdict.status, drifting) {
            (Status::Diverged, None) => Some(format!("the orbit diverged: step {step} overflows")),
            (Status::Diverged, Some(name)) => Some(format!(
                "the orbit diverged: by step {step}, `{name}` had passed 1e30 and was still growing"
            )),
            (Status::Undefined, _) => Some(format!(
                "step {step} is not defined: the orbit met a pole, 0/0 or the edge of a function's \
                 domain"
            )),
            _ if verdict.stranded.is_some() => verdict.stranded.map(|stranded| {
                format!(
                    "`{}` became too small for the arithmetic and was rounded to zero. It would grow \
                     there, with a transverse exponent of {:.3}, so the true orbit comes back and \
                     its fate is unknown; rewrite the model in the logarithm of that variable",
                    self.state_names()[stranded.variable],
                    stranded.exponent
                )
            }),
            (Status::Undecided, Some(name)) => Some(format!(
                "after {length} steps `{name}` was still moving one way: the orbit drifts off, or \
                 settles very slowly (wrap an angle or a clock with `mod`)"
            )),
            (Status::Undecided, None) if self.is_forced() => Some(format!("the orbit {UNLABELLED}")),
            (Status::Undecided, None) => Some(format!(
                "the orbit had not settled after {length} steps, as is usual near a bifurcation; \
                 a longer `transient` and more `steps` may decide it"
            )),
            _ if verdict.unstable => Some(format!(
                "the orbit sits exactly on an unstable {}, by its start, a symmetry or rounding; \
                 nearby orbits leave it, so try another start",
                if verdict.status == Status::Fixed { "fixed point" } else { "cycle" },
            )),
            _ => None,
        };
        let extended = (length > asked.length() && verdict.status != Status::Undecided).then(|| {
            format!(
                "the status comes from following the orbit for up to {length} steps; the states \
                 and exponents are those of the first {}",
                asked.length()
            )
        });
        fate.into_iter().chain(extended).collect()
    }
}

pub(super) fn exponent_warning(verdict: Verdict, lyapunov: &[f64]) -> Option<String> {
    let attracted = verdict.period.is_some() && !verdict.unstable;
    let text = if verdict.status.has_escaped() || verdict.stranded.is_some() {
        return None;
    } else if lyapunov.iter().any(|x| x.is_nan() || *x == f64::INFINITY) {
        "a derivative is unbounded or not defined on the orbit, so an exponent is too"
    } else if attracted && *lyapunov.first()? > POSITIVE_EXPONENT {
        "the largest exponent is positive only because it includes steps before the orbit settled; \
         take a longer `transient`"
    } else {
        return None;
    };
    Some(text.into())
}
