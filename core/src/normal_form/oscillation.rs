//! Flips and Neimark-Sacker points, where an oscillation is born.

use num_complex::Complex64;

use super::homological::Reduction;
use super::linearization::{Linearization, Obstacle};
use super::spectrum::Mode;
use super::{Coefficient, Criticality, Kind, NormalForm, wording};

/// c in −w + cw³, or d₁ in λw(1 + d₁|w|²).
pub(super) fn cubic(form: &Reduction<'_>, mode: Mode) -> Complex64 {
    match mode {
        Mode::Real(_) => form.g(0, &[3]),
        _ => form.relative(0, &[2, 1]),
    }
}

impl Linearization<'_> {
    /// c or Re d₁, and 0 if it is lost in rounding.
    pub fn cubic_coefficient(&self, mode: Mode, varied: Option<usize>) -> Result<f64, Obstacle> {
        let compute =
            |site: &Linearization<'_>| Ok(vec![cubic(&site.reduce(&[mode], 3, None)?, mode)]);
        let coefficient = self.significant(varied, compute)?[0].re;
        if Reduction::linear(self, &[mode], 1, false)?.leaves_domain() {
            return Err(Obstacle::OneSided);
        }
        Ok(coefficient)
    }

    /// dλ/dp at a flip and d|λ|/dp for a pair, from the term wε of the normal form. Since H has a
    /// term in ε, this is along the branch.
    pub fn crossing_speed(&self, mode: Mode, varied: usize) -> Option<f64> {
        let compute = |site: &Linearization<'_>| {
            let form = site.reduce(&[mode], 2, Some(varied))?;
            Ok(vec![match mode {
                Mode::Real(_) => form.g(0, &[1, 1]),
                _ => form.relative(0, &[1, 0, 1]),
            }])
        };
        Some(self.significant(Some(varied), compute).ok()?[0].re)
    }

    /// The flip or Neimark-Sacker point of the only critical `mode`.
    pub fn oscillation(&self, mode: Mode, varied: Option<usize>) -> NormalForm {
        let crossing_speed = varied.and_then(|varied| self.crossing_speed(mode, varied));
        let (kind, born, attracting_sign) = match mode {
            Mode::Real(_) => (Kind::Flip, format!("cycle of period {}", 2 * self.period()), 1.0),
            _ => (Kind::NeimarkSacker, wording::circle(self.period()), -1.0),
        };
        let coefficient = match self.cubic_coefficient(mode, varied) {
            Ok(0.0) => Err(format!(
                "the cubic coefficient of this {} point vanishes, as in a linear, symmetric or \
                 area-preserving map, so it decides no criticality",
                wording::name(kind)
            )),
            Ok(coefficient) => Ok(coefficient),
            Err(cause) => {
                Err(format!("this {} point has no coefficient: {cause}", wording::name(kind)))
            }
        };
        let coefficient = match coefficient {
            Ok(coefficient) => coefficient,
            Err(note) => return NormalForm { crossing_speed, ..NormalForm::degenerate(note) },
        };
        let attracts = coefficient * attracting_sign > 0.0;
        // Its amplitude has |w|² = −speed · ε / coefficient.
        let side = match varied.zip(crossing_speed) {
            Some((_, 0.0)) => ", but the multiplier moves at zero speed".to_owned(),
            Some((varied, speed)) => format!(" {}", self.side(varied, -speed * coefficient)),
            None => String::new(),
        };
        NormalForm {
            kind,
            coefficients: vec![Coefficient::Real(coefficient)],
            criticality: Some(match attracts {
                true => Criticality::Supercritical,
                false => Criticality::Subcritical,
            }),
            crossing_speed,
            direction: None,
            note: format!(
                "{} {born} branches off{side}",
                if attracts { "a stable" } else { "an unstable" }
            ),
        }
    }
}
