//! What continuation asks about a point that it has located.

use num_complex::Complex64;

use super::homological::Reduction;
use super::linearization::{Linearization, Obstacle};
use super::oscillation::cubic;
use super::spectrum::{Mode, Spectrum};
use super::tolerance::OPERATION_ERROR;
use super::{Kind, NormalForm};
use crate::System;

/// A located fixed point or cycle.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
    /// The cycle's states one after another. Coefficients refer to the first.
    pub orbit: &'a [f64],
}

impl Point<'_> {
    /// The bifurcation where the multiplier `critical` (1, −1, or near the upper one of a pair)
    /// is on the unit circle and parameter number `varied` moves.
    pub fn codimension_one(self, critical: Complex64, varied: usize) -> NormalForm {
        let classified = self.linearize_snapped(Some(varied)).and_then(|site| {
            site.along_branch(&Spectrum::new(&site, &[Mode::of(critical)]), varied)
        });
        classified.unwrap_or_else(NormalForm::from)
    }

    /// The point of the given `kind`, met on a curve whose own critical multiplier is `followed`.
    /// It comes back as `Degenerate`, with the reason, if it is not of that kind.
    pub fn codimension_two(self, kind: Kind, followed: Complex64) -> NormalForm {
        let classified = self.linearize_snapped(None).and_then(|site| {
            let expected = expected_modes(kind, followed, &site.multipliers)?;
            let spectrum = Spectrum::new(&site, &expected);
            if spectrum.modes != expected {
                return Err(match spectrum.modes[..] {
                    [Mode::Resonant(_)] => Obstacle::Resonant,
                    _ => spectrum.crowded(),
                });
            }
            Ok(site.codimension_two(kind, &spectrum.modes).beside(&spectrum))
        });
        classified.unwrap_or_else(NormalForm::from)
    }

    /// The fold's a, the flip's c or Re d₁, as `critical` is 1, −1 or complex; exactly 0 where it
    /// is lost in rounding and `None` where it is not defined. At a fold the eigenvector is taken on
    /// the side of `orientation`, which it then replaces; start with an empty one.
    pub fn test_value(self, critical: Complex64, orientation: &mut Vec<f64>) -> Option<f64> {
        let (site, mode) = (self.linearize().ok()?, Mode::of(critical));
        let is_fold = mode == Mode::Real(1.0);
        let form = site.reduce(&[mode], if is_fold { 2 } else { 3 }, None).ok()?;
        let mut value = if is_fold { form.g(0, &[2]).re } else { cubic(&form, mode).re };
        if is_fold {
            let q = form.tangent(0);
            let weighted = q.iter().zip(&*orientation).zip(&site.units);
            let side = weighted.map(|((q, last), unit)| q * last / (unit * unit)).sum::<f64>();
            let sign = if side < 0.0 { -1.0 } else { 1.0 };
            *orientation = q[..site.dimension()].iter().map(|q| sign * q).collect();
            value *= sign;
        }
        Some(if value.abs() > OPERATION_ERROR * form.magnitude { value } else { 0.0 })
    }

    /// The same for the c₃ of a pitchfork.
    pub fn pitchfork_value(self) -> Option<f64> {
        let site = self.linearize().ok()?;
        let form = site.reduce(&[Mode::Real(1.0)], 3, None).ok()?;
        let value = form.g(0, &[3]).re;
        Some(if value.abs() > OPERATION_ERROR * form.magnitude { value } else { 0.0 })
    }

    /// See [`Linearization::invasion`].
    pub fn invasion(self, varied: &[usize]) -> Option<f64> {
        self.linearize().ok()?.invasion(varied)
    }

    /// The tangents of the two branches through a transcritical or pitchfork point, each as the
    /// change of `orbit` and then of the parameter.
    pub fn branch_tangents(self, varied: usize) -> Option<[Vec<f64>; 2]> {
        self.linearize_snapped(Some(varied)).ok()?.branch_tangents(varied)
    }

    /// The critical eigenvector at each state of `orbit`, for the real multiplier `critical`.
    pub fn eigenvectors(self, critical: f64) -> Option<Vec<f64>> {
        let site = self.linearize().ok()?;
        let along = Reduction::linear(&site, &[Mode::Real(critical)], 1, false).ok()?.tangent(0);
        along.iter().all(|x| x.is_finite()).then_some(along)
    }
}

impl Linearization<'_> {
    /// With one parameter, strong resonances keep their names and other coincidences have none.
    pub fn along_branch(&self, spectrum: &Spectrum, varied: usize) -> Result<NormalForm, Obstacle> {
        let form = match spectrum.modes[..] {
            [Mode::Real(1.0)] => self.branching(Some(varied))?,
            [mode @ (Mode::Real(_) | Mode::Pair(_))] => self.oscillation(mode, Some(varied)),
            [mode @ Mode::Resonant(order)] => {
                let mut form = self.codimension_two(spectrum.kind()?, &[mode]);
                // Other programs report this point as a Neimark-Sacker point, with this number.
                if let (4, Ok(cubic)) = (order, self.cubic_coefficient(mode, Some(varied))) {
                    form.note += &format!("; Re d1 = {cubic:.6e} alone decides nothing here");
                }
                NormalForm { crossing_speed: self.crossing_speed(mode, varied), ..form }
            }
            [mode] => self.codimension_two(spectrum.kind()?, &[mode]),
            _ => return Err(spectrum.crowded()),
        };
        Ok(form.beside(spectrum))
    }
}

/// The modes of a point of this `kind`, in the order of [`Spectrum`].
fn expected_modes(
    kind: Kind,
    followed: Complex64,
    multipliers: &[Complex64],
) -> Result<Vec<Mode>, Obstacle> {
    let (fold, flip) = (Mode::Real(1.0), Mode::Real(-1.0));
    let mut pairs: Vec<_> = multipliers.iter().copied().filter(|z| z.im > 0.0).collect();
    pairs.sort_by(|a, b| (a.norm() - 1.0).abs().total_cmp(&(b.norm() - 1.0).abs()));
    if let Some(at) = super::spectrum::nearest(&pairs, followed).filter(|_| followed.im > 0.0) {
        pairs[..=at].rotate_right(1);
    }
    let pair = |i: usize| pairs.get(i).copied().map(Mode::Pair).ok_or(Obstacle::Absent);
    Ok(match kind {
        Kind::Cusp | Kind::DegenerateTranscritical | Kind::DegeneratePitchfork => vec![fold],
        Kind::GeneralizedFlip => vec![flip],
        Kind::Chenciner => vec![pair(0)?],
        Kind::Resonance1To1 => vec![Mode::Double(1.0)],
        Kind::Resonance1To2 => vec![Mode::Double(-1.0)],
        Kind::Resonance1To3 => vec![Mode::Resonant(3)],
        Kind::Resonance1To4 => vec![Mode::Resonant(4)],
        Kind::FoldFlip => vec![fold, flip],
        Kind::FoldNeimarkSacker => vec![fold, pair(0)?],
        Kind::FlipNeimarkSacker => vec![flip, pair(0)?],
        Kind::DoubleNeimarkSacker => vec![pair(0)?, pair(1)?],
        _ => return Err(Obstacle::Absent),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A flip with c = 2 along (1, 1)/√2, beside a multiplier 3, in coordinates that are curved.
    const SADDLE: &str = "params p = 0
        let u = (x + y)/sqrt(2); let v = (x - y)/sqrt(2) - u^2
        let U = (p - 1)*u + 2*u^3 + u*v; let V = 3*v + u*v + U^2
        x' = (U + V)/sqrt(2); y' = (U - V)/sqrt(2)";

    #[test]
    fn a_very_unstable_cycle_loses_no_digits() {
        let system = System::parse(SADDLE).unwrap();
        for k in [1, 3, 41, 301] {
            let point = Point { system: &system, parameters: &[0.0], orbit: &vec![0.0; 2 * k] };
            let form = point.codimension_one(-Complex64::ONE, 0);
            assert!((form.coefficients[0].re() / k as f64 - 2.0).abs() < 1e-11, "{form:?}");
            assert!((form.crossing_speed.unwrap() / k as f64 - 1.0).abs() < 1e-11, "{form:?}");
            let along = point.eigenvectors(-1.0).unwrap();
            assert!(along.iter().all(|x| (x * x - 0.5).abs() < 1e-12));
        }
    }

    #[test]
    fn the_test_value_of_a_fold_follows_its_orientation() {
        let system = System::parse("x' = x + 3*x^2; y' = y/2 + x^2").unwrap();
        let point = Point { system: &system, parameters: &[], orbit: &[0.0; 2] };
        assert_eq!(point.test_value(Complex64::ONE, &mut vec![]), Some(3.0));
        let mut orientation = vec![-0.8, 0.6];
        assert_eq!(point.test_value(Complex64::ONE, &mut orientation), Some(-3.0));
        assert_eq!(orientation, [-1.0, 0.0]);
    }

    #[test]
    fn the_test_value_of_an_area_preserving_map_is_zero() {
        let system = System::parse("x' = y; y' = -x + p*y + 0.3*y^2 + sin(y)^3").unwrap();
        for p in (0..100).map(|i| 0.039 * f64::from(i) - 1.93) {
            let point = Point { system: &system, parameters: &[p], orbit: &[0.0; 2] };
            assert_eq!(point.test_value(Complex64::cis((p / 2.0).acos()), &mut vec![]), Some(0.0));
        }
    }

    #[test]
    fn both_branches_leave_a_crossing() {
        let system = System::parse("x' = x + (x - 2*p)*(x + 3*p); y' = y/2 + x + p").unwrap();
        let point = Point { system: &system, parameters: &[0.0], orbit: &[0.0; 2] };
        let slopes = point.branch_tangents(0).unwrap().map(|t| [t[0] / t[2], t[1] / t[2]]);
        for [x, y] in [[2.0, 6.0], [-3.0, -4.0]] {
            assert!(slopes.iter().any(|s| (s[0] - x).hypot(s[1] - y) < 1e-13), "{slopes:?}");
        }
    }
}
