//! The verdict on a claim: at the case's point, and for a formula also nearby.

use std::cell::OnceCell;

use num_complex::Complex64;

use super::file::Claim;
use super::locate::Located;
use super::sides::{Comparison, Printed, Sides};
use super::tolerance::RELATIVE;
use super::values::{Setting, Values};
use super::{Fault, Verdict, nearby, report};
use crate::normal_form::Coefficient;
use crate::proof::Enclosure;

pub(super) struct Judge<'a> {
    case: &'a str,
    setting: &'a Setting<'a>,
    here: Values<'a>,
    /// Found when a formula first needs them.
    nearby: OnceCell<Option<Vec<Values<'a>>>>,
}

impl<'a> Judge<'a> {
    pub fn new(case: &'a str, setting: &'a Setting<'a>, point: &Located) -> Self {
        Self { case, setting, here: Values::new(setting, point.clone()), nearby: OnceCell::new() }
    }

    /// All there is to say of the claim on `line`, but for its right formula.
    pub fn verdict(
        &self,
        claim: &Claim,
        sides: &Sides,
        line: usize,
    ) -> Result<report::Claim, Fault> {
        let Comparison { computed, printed, agrees, proved, enclosure } = sides.compare(&self.here);
        if !computed.is_finite() {
            return Err(self.undefined(claim));
        }
        let is_formula = sides.printed == Printed::Formula;
        let witness = if agrees && is_formula { self.counterexample(claim, sides)? } else { None };
        // What is left of an exact claim that holds is rounding, with no size or sign to speak of.
        let is_exact = agrees && !matches!(sides.printed, Printed::Numeral(_));
        let relative = (printed - computed).norm() / computed.norm();
        let is_zero = printed == computed || (is_exact && relative > RELATIVE);
        let same_sign =
            |a: f64, b: f64| a.partial_cmp(&0.0) == b.partial_cmp(&0.0) || (agrees && a == 0.0);
        let same_signs = same_sign(printed.re, computed.re) && same_sign(printed.im, computed.im);
        Ok(report::Claim {
            case: self.case.to_owned(),
            quantity: claim.quantity.text.clone(),
            line,
            verdict: if agrees && witness.is_none() { Verdict::Agrees } else { Verdict::Differs },
            printed: claim.printed.text.split_whitespace().collect::<Vec<_>>().join(" "),
            read_as: None,
            is_formula,
            printed_value: number(printed, sides.is_complex[1]),
            computed: number(computed, sides.is_complex[0]),
            relative_difference: if is_zero { 0.0 } else { relative },
            sign_agrees: is_exact || same_signs,
            formula: None,
            counterexample: witness.and_then(|values| values.point.system.parameters().ok()),
            known: claim.known.is_some(),
            note: claim.known.clone(),
            proved: witness.map_or(proved, |values| sides.compare(values).proved),
            enclosure: enclosure.map(Enclosure::of),
        })
    }

    /// A nearby point at which a formula fails.
    fn counterexample(&self, claim: &Claim, sides: &Sides) -> Result<Option<&Values<'a>>, Fault> {
        let sample = || {
            let points = nearby::points(self.setting.locator, &self.here.point)?.into_iter();
            Some(points.map(|point| Values::new(self.setting, point)).collect())
        };
        let unsampled = || {
            let fault =
                claim.printed.fault("this formula holds here, but cannot be checked nearby");
            Fault::unfinished(fault.help(
                "the point does not persist when the parameters change; claim a number instead",
            ))
        };
        let nearby = self.nearby.get_or_init(sample).as_ref().ok_or_else(unsampled)?;
        Ok(nearby.iter().find(|values| sides.fails(values)))
    }

    fn undefined(&self, claim: &Claim) -> Fault {
        let degenerate = self.here.point.bifurcation.as_ref().filter(|b| b.coefficients.is_empty());
        let cause = degenerate.map_or("a divisor is zero or a root is not real", |b| &b.note);
        let fault = claim.quantity.fault("this has no finite value at the case's point");
        Fault::unfinished(fault.help(cause))
    }
}

fn number(z: Complex64, is_complex: bool) -> Coefficient {
    if is_complex || z.im != 0.0 { Coefficient::Complex(z) } else { Coefficient::Real(z.re) }
}
