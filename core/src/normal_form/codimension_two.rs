//! The coefficients of the points of codimension 2, read off their normal forms in the
//! conventions of Kuznetsov and of MatContM. `docs/mathematics.md` has the table.

use num_complex::Complex64;

use super::homological::Reduction;
use super::linearization::{Linearization, Obstacle};
use super::spectrum::Mode;
use super::tolerance::CRITICAL;
use super::{Coefficient, Kind, NormalForm, wording};

/// The names of a kind's coefficients, and then of the terms that they divide by.
fn names(kind: Kind) -> (&'static [&'static str], &'static [&'static str]) {
    match kind {
        Kind::Cusp | Kind::DegenerateTranscritical => (&["c3"], &[]),
        Kind::GeneralizedFlip | Kind::DegeneratePitchfork => (&["c5"], &[]),
        Kind::Chenciner => (&["Re d2 + (Im d1)^2/2"], &[]),
        Kind::Resonance1To1 => (&["a(b - 2a)"], &[]),
        Kind::Resonance1To2 => (&["C", "D + 3C"], &[]),
        Kind::Resonance1To3 => (&["the cubic coefficient"], &["B"]),
        Kind::Resonance1To4 => (&["Im C", "Re C"], &["D"]),
        Kind::FoldFlip => (&["a", "b"], &["e"]),
        Kind::FoldNeimarkSacker => (&["f200 f011", "g110", "", ""], &["f200", "f011"]),
        Kind::FlipNeimarkSacker => (&["f300", "f111", "Re(g210/λ)", "Re(g021/λ)"], &[]),
        _ => (&["Re(f2100/λ1)", "Re(f1011/λ1)", "Re(g1110/λ2)", "Re(g0021/λ2)"], &[]),
    }
}

fn order(kind: Kind) -> usize {
    match kind {
        Kind::Resonance1To1 | Kind::FoldFlip => 2,
        Kind::GeneralizedFlip | Kind::Chenciner | Kind::DegeneratePitchfork => 5,
        _ => 3,
    }
}

/// The numbers that [`names`] lists. A sign is still the number whose sign it is.
fn read(kind: Kind, form: &Reduction<'_>) -> Vec<Complex64> {
    let real = |numbers: &[f64]| numbers.iter().map(Complex64::from).collect();
    let g = |axis, exponents: &[usize]| form.g(axis, exponents).re;
    let radial = |axis, exponents: &[usize]| form.relative(axis, exponents).re;
    match kind {
        Kind::Cusp | Kind::DegenerateTranscritical => real(&[g(0, &[3])]),
        Kind::GeneralizedFlip | Kind::DegeneratePitchfork => real(&[g(0, &[5])]),
        Kind::Chenciner => {
            let (d1, d2) = (form.relative(0, &[2, 1]), form.relative(0, &[3, 2]));
            real(&[d2.re + d1.im.powi(2) / 2.0])
        }
        Kind::Resonance1To1 => {
            let (a, b) = (g(1, &[2, 0]), g(1, &[1, 1]));
            real(&[a * (b - 2.0 * a)])
        }
        Kind::Resonance1To2 => {
            let (c, d) = (g(1, &[3, 0]), g(1, &[2, 1]));
            real(&[4.0 * c, -2.0 * d - 6.0 * c])
        }
        Kind::Resonance1To3 => {
            let (b, c) = (form.g(0, &[0, 2]).norm(), form.g(0, &[2, 1]));
            real(&[((form.lambda(0).powi(2) * c).re / (b * b) - 1.0) / 3.0, b])
        }
        Kind::Resonance1To4 => {
            let (c, d) = (form.g(0, &[2, 1]), form.g(0, &[0, 3]).norm());
            let a = -Complex64::I * c / d;
            real(&[a.re, a.im, d])
        }
        Kind::FoldFlip => {
            let (a, b, e) = (2.0 * g(0, &[2, 0]), 2.0 * g(0, &[0, 2]), g(1, &[1, 1]));
            real(&[a / (2.0 * e), b * e / 2.0, e])
        }
        Kind::FoldNeimarkSacker => fold_neimark_sacker(form),
        Kind::FlipNeimarkSacker => real(&[
            -g(0, &[3, 0, 0]),
            -g(0, &[1, 1, 1]),
            radial(1, &[2, 1, 0]),
            radial(1, &[0, 2, 1]),
        ]),
        _ => real(&[
            radial(0, &[2, 1, 0, 0]),
            radial(0, &[1, 0, 1, 1]) / 2.0,
            radial(2, &[1, 1, 1, 0]) / 2.0,
            radial(2, &[0, 0, 2, 1]),
        ]),
    }
}

fn fold_neimark_sacker(form: &Reduction<'_>) -> Vec<Complex64> {
    let [f200, f011, f300, f111] =
        [[2, 0, 0], [0, 1, 1], [3, 0, 0], [1, 1, 1]].map(|term| form.g(0, &term).re);
    let [g110, g210, g021] = [[1, 1, 0], [2, 1, 0], [0, 2, 1]].map(|term| form.g(1, &term));
    let mixed = f011 * g210 + g110 * (f111 / 2.0 + (g021 / form.lambda(1)).re) - f200 * g021;
    vec![
        (f200 * f011).into(),
        g110 / f200,
        mixed / (f011 * f200 * f200),
        (f300 / (f200 * f200)).into(),
        f200.into(),
        f011.into(),
    ]
}

impl Linearization<'_> {
    /// The point of this `kind`, whose critical multipliers are `modes`. A kind that the
    /// multipliers alone define keeps its name when its coefficients fail.
    pub fn codimension_two(&self, kind: Kind, modes: &[Mode]) -> NormalForm {
        let is_linear = !matches!(modes, [Mode::Real(_) | Mode::Pair(_)]);
        let name = wording::name(kind);
        let failed =
            |note| NormalForm::named(if is_linear { kind } else { Kind::Degenerate }, note);
        let numbers = self.significant(None, |site| {
            let form = site.reduce(modes, order(kind), None)?;
            let resonates = form.least_divisor < CRITICAL;
            if resonates { Err(Obstacle::Resonant) } else { Ok(read(kind, &form)) }
        });
        let (coefficient_names, divisor_names) = names(kind);
        let numbers = match numbers {
            Ok(numbers) => numbers,
            Err(cause @ Obstacle::Semisimple(_)) => return cause.into(),
            Err(cause) => return failed(format!("this {name} point has no coefficient: {cause}")),
        };
        let (values, divisors) = numbers.split_at(coefficient_names.len());
        if let Some(zero) = first_zero(divisor_names, divisors) {
            return failed(format!(
                "the coefficients of this {name} point are singular: {zero} vanishes, as in a \
                 symmetric, linear or uncoupled model"
            ));
        }
        let note = match first_zero(coefficient_names, values) {
            None => wording::implication(kind, values, modes, self.period()),
            Some(zero) => format!(
                "{zero} vanishes at this {name} point, as in a symmetric, linear or area-preserving \
                 model, so the generic picture need not hold"
            ),
        };
        if !is_linear && values[0] == Complex64::ZERO {
            return failed(note);
        }
        let coefficient = |(i, &value): (usize, &Complex64)| match (kind, i) {
            (Kind::Resonance1To1 | Kind::FoldNeimarkSacker, 0) if value.re != 0.0 => {
                Coefficient::Real(value.re.signum())
            }
            (Kind::FoldNeimarkSacker, 1 | 2) => Coefficient::Complex(value),
            _ => Coefficient::Real(value.re),
        };
        let coefficients = values.iter().enumerate().map(coefficient).collect();
        NormalForm { coefficients, ..NormalForm::named(kind, note) }
    }
}

/// The name of the first number that is 0. One without a name may be.
fn first_zero(names: &[&'static str], numbers: &[Complex64]) -> Option<&'static str> {
    let mut named = names.iter().zip(numbers).filter(|(name, _)| !name.is_empty());
    named.find(|(_, number)| **number == Complex64::ZERO).map(|(name, _)| *name)
}
