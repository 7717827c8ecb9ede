//! What tapes read at a located point: numbers, their likely errors, and proved bounds.

use std::cell::OnceCell;

use dmap_symbolic::Tape;
use num_complex::Complex64;

use super::locate::{Located, Locator};
use super::multipliers;
use super::symbols::{Input, Symbols};
use super::tolerance::{LOCATION_ERROR, VANISHING};
use crate::normal_form::{NormalForm, Point};
use crate::numeric::interval::{Interval, Precise, Precisely, enclose};
use crate::planar::compiled_steps;
use crate::proof::{Enclosure, Site, certify};

/// What is the same at a case's point and at those nearby.
pub(super) struct Setting<'a> {
    pub locator: &'a Locator,
    pub symbols: &'a Symbols,
    /// The multipliers at the case's point.
    pub multipliers: &'a [Complex64],
    /// What the crossing speed is taken against, unless that is the varied parameter.
    pub other_wrt: Option<&'a str>,
}

pub(super) struct Values<'a> {
    setting: &'a Setting<'a>,
    pub point: Located,
    /// The model's parameters and then the symbols, of which only the inputs have values.
    parameters: Vec<f64>,
    proof: OnceCell<Option<Site>>,
}

impl<'a> Values<'a> {
    pub fn new(setting: &'a Setting<'a>, point: Located) -> Self {
        let Symbols { model, inputs, chain, .. } = setting.symbols;
        let mut parameters = point.system.values().unwrap_or_default();
        parameters.resize(model.parameters.len(), f64::NAN);
        let (lambdas, form) = (OnceCell::new(), OnceCell::new());
        let lambdas =
            || lambdas.get_or_init(|| multipliers::continuing(setting.multipliers, &point));
        let form =
            || form.get_or_init(|| normal_form(setting, &point, *lambdas().first()?)).as_ref();
        let steps = OnceCell::new();
        let follow = |known: &[f64]| {
            let (route, wrt, basis) = chain.as_ref()?;
            let t = basis.eval(&point.state, known);
            compiled_steps(&point.system, *route, &point.state, *wrt, [[t[0], t[1]], [t[2], t[3]]])
        };
        for &(place, ref input) in inputs {
            let value = match *input {
                Input::Entry(ref entry) => point.system.compiled_entry(&point.state, entry),
                // Every input that the basis reads comes before the first step.
                Input::Step(ref name) => {
                    steps.get_or_init(|| follow(&parameters)).as_ref().map(|steps| steps[name])
                }
                Input::Multiplier(number, part) => {
                    lambdas().get(number).map(|z| [z.re, z.im][part])
                }
                Input::Determinant => point.system.jacobian(&point.state).ok().map(|mut a| {
                    model
                        .totals
                        .iter()
                        .for_each(|total| a[(total.eliminated, total.eliminated)] = 1.0);
                    a.determinant()
                }),
                Input::Coefficient => form().and_then(|form| Some(form.coefficients.first()?.re())),
                Input::CrossingSpeed => form().and_then(|form| form.crossing_speed),
            };
            parameters[place] = value.unwrap_or(f64::NAN);
        }
        Self { setting, point, parameters, proof: OnceCell::new() }
    }

    pub fn numbers(&self, tape: &Tape) -> Vec<f64> {
        tape.eval(&self.point.state, &self.parameters)
    }

    /// What the errors of rounding and of locating the point can make of each output. Not a proof.
    pub fn error_ranges(&self, tape: &Tape) -> Vec<Option<Interval>> {
        let widened = |x: &f64| Interval::point(*x).widened(LOCATION_ERROR * x.abs());
        let located = |x: &f64| widened(x).widened(if x.abs() < VANISHING { x.abs() } else { 0.0 });
        let mut parameters: Vec<_> =
            self.parameters.iter().copied().map(Interval::around).collect();
        if let Some(varied) = self.setting.locator.varied {
            parameters[varied] = located(&self.parameters[varied]);
        }
        for &(place, ref input) in &self.setting.symbols.inputs {
            let floor = if matches!(input, Input::Multiplier(..)) { LOCATION_ERROR } else { 0.0 };
            parameters[place] = located(&self.parameters[place]).widened(floor);
        }
        enclose(tape, &self.point.state.iter().map(located).collect::<Vec<_>>(), &parameters)
    }

    /// Proved bounds on each output, where there are any.
    pub fn enclosed(&self, tape: &Tape) -> Vec<Option<Interval>> {
        match self.proof.get_or_init(|| self.prove()) {
            Some(site) => enclose(tape, &site.state, &site.parameters),
            None => vec![None; tape.outputs().len()],
        }
    }

    /// Narrows the `bounds` of [`Values::enclosed`], by carrying the parameters to about 30 digits.
    pub fn sharpen(&self, tape: &Tape, bounds: &mut [Option<Interval>]) {
        let Some(site) = self.proof.get_or_init(|| self.prove()) else { return };
        let precise = |x: &[Interval]| x.iter().map(|&x| Precise::from(x)).collect::<Vec<_>>();
        let mut parameters = precise(&site.parameters);
        let typed = Precise::of_numbers(self.point.system.numbers()).into_iter().enumerate();
        typed
            .filter(|(at, _)| Some(*at) != self.setting.locator.varied)
            .for_each(|(at, exact)| parameters[at] = exact);
        let outputs = tape.eval_in(&mut Precisely, &precise(&site.state), &parameters);
        for (bounds, output) in bounds.iter_mut().zip(outputs) {
            *bounds = bounds.map(|bounds| bounds.meet(output.rounded()));
        }
    }

    fn prove(&self) -> Option<Site> {
        let (Setting { locator, symbols, other_wrt, .. }, point) = (self.setting, &self.point);
        let mut site = locator.site(point)?;
        site.parameters.resize(self.parameters.len(), Interval::ENTIRE);
        let certificate = OnceCell::new();
        let prove = || {
            let (varied, critical) = locator.varied.zip(locator.critical())?;
            certify(&point.system, varied, critical, &point.state, self.parameters[varied]).ok()
        };
        let certificate = || certificate.get_or_init(prove).as_ref();
        for &(place, ref input) in &symbols.inputs {
            let bounds = match input {
                Input::Coefficient => certificate().map(|proved| proved.coefficient),
                Input::CrossingSpeed if other_wrt.is_none() => {
                    certificate().and_then(|proved| proved.crossing_speed)
                }
                _ => None,
            };
            // A fold's coefficient takes its sign from an eigenvector, which the proof chooses anew.
            let value = self.parameters[place];
            if let Some(Enclosure { low, high }) = bounds.filter(|bounds| bounds.low * value > 0.0)
            {
                site.parameters[place] = Interval::new(low, high);
            }
        }
        Some(site)
    }
}

fn normal_form(setting: &Setting<'_>, point: &Located, critical: Complex64) -> Option<NormalForm> {
    let (system, varied) = match setting.other_wrt {
        Some(name) => point.system.with_respect_to(name).ok()?,
        None => (point.system.clone(), setting.locator.varied?),
    };
    let point = Point { system: &system, parameters: &system.values().ok()?, orbit: &point.state };
    Some(point.codimension_one(critical, varied))
}
