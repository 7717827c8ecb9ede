//! The normal form at a point that the caller gives.

use super::linearization::{Linearization, Obstacle};
use super::spectrum::{Mode, Spectrum};
use super::tolerance::{CRITICAL, NEAR_ZERO};
use super::{Kind, NormalForm, Point};
use crate::{Error, Result, System};

/// The longest cycle. The orbit is iterated from one state, which longer ones do not survive.
const PERIOD: usize = 4096;
/// The solver stores the Jacobians of the whole cycle, with this many entries at most.
const ENTRIES: usize = 1 << 22;

/// How [`System::normal_form`] reads its point.
#[derive(Clone, Debug, PartialEq)]
pub struct NormalFormOptions {
    period: usize,
    vary: Option<String>,
}

impl Default for NormalFormOptions {
    fn default() -> Self {
        Self { period: 1, vary: None }
    }
}

impl NormalFormOptions {
    /// A fixed point, and no parameter singled out.
    pub fn new() -> Self {
        Self::default()
    }

    /// The point belongs to a cycle of this period.
    #[must_use]
    pub fn period(self, period: usize) -> Self {
        Self { period, ..self }
    }

    /// The one parameter, or `let` of parameters, that moves. It gives the crossing speed and
    /// tells a fold from a crossing of branches. Points of codimension 2 other than the strong
    /// resonances are then degenerate, as they are along a branch.
    #[must_use]
    pub fn vary(self, name: &str) -> Self {
        Self { vary: Some(name.to_owned()), ..self }
    }
}

impl System {
    /// The normal form at this system's start, which must be a fixed point or on a cycle, with a
    /// multiplier on the unit circle, both to 10⁻⁷. Of two critical pairs, the one of smaller angle
    /// is the first.
    ///
    /// ```
    /// use dmap::normal_form::{Criticality, Kind, NormalFormOptions};
    ///
    /// let delayed = dmap::System::parse("params r = 2; x' = r*x*(1 - y); y' = x")?;
    /// let form = delayed.with_start(&[0.5, 0.5])?.normal_form(&NormalFormOptions::new())?;
    /// assert_eq!(form.kind, Kind::NeimarkSacker);
    /// assert_eq!(form.criticality, Some(Criticality::Supercritical));
    /// assert!((form.coefficients[0].re() + 1.0).abs() < 1e-12);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn normal_form(&self, options: &NormalFormOptions) -> Result<NormalForm> {
        let system = self.autonomous("normal forms")?;
        let (system, varied) = system.with_optional_variable(options.vary.as_deref())?;
        let (parameters, orbit) = (system.values()?, system.closed_orbit(options.period)?);
        let point = Point { system: &system, parameters: &parameters, orbit: &orbit };
        let site = match point.linearize_snapped(varied) {
            Ok(site) => site,
            Err(cause) => return Ok(cause.into()),
        };
        let mut spectrum = Spectrum::new(&site, &[]);
        if spectrum.modes.is_empty() {
            let moduli: Vec<f64> = site.multipliers.iter().map(|z| z.norm()).collect();
            return Err(Error::input(format!(
                "no multiplier is on the unit circle here; their moduli are {moduli:?}"
            )));
        }
        if let [Mode::Pair(first), Mode::Pair(second)] = spectrum.modes[..]
            && first.re < second.re
        {
            spectrum.modes.reverse();
        }
        let classified = match varied {
            Some(varied) => site.along_branch(&spectrum, varied),
            None => site.least_degenerate(&spectrum),
        };
        Ok(classified.unwrap_or_else(NormalForm::from))
    }

    /// The first `period` states from the start, if the next one is the start again.
    fn closed_orbit(&self, period: usize) -> Result<Vec<f64>> {
        let (n, start) = (self.dimension(), self.start()?);
        let longest = PERIOD.min(ENTRIES / (n * n));
        if !(1..=longest).contains(&period) {
            return Err(Error::input(format!("the period must be 1 to {longest}, not {period}")));
        }
        let mut orbit = self.evaluator(&self.values()?).orbit(&start, period + 1);
        let end = orbit.split_off(period * n);
        if !self.space().is_same(&start, &end, |i| CRITICAL * start[i].abs() + NEAR_ZERO) {
            return Err(Error::input(format!(
                "{start:?} does not have period {period}: it is taken to {end:?}"
            )));
        }
        Ok(orbit)
    }
}

impl Linearization<'_> {
    /// The kind that the multipliers and the first coefficient that does not vanish imply.
    fn least_degenerate(&self, spectrum: &Spectrum) -> std::result::Result<NormalForm, Obstacle> {
        let (kind, modes) = (spectrum.kind()?, &spectrum.modes);
        let is_flat = || self.cubic_coefficient(modes[0], None) == Ok(0.0);
        let form = match kind {
            Kind::Fold if self.unit_coefficients(None)?[0] == 0.0 => {
                self.codimension_two(Kind::Cusp, modes)
            }
            Kind::Fold => self.branching(None)?,
            Kind::Flip if is_flat() => self.codimension_two(Kind::GeneralizedFlip, modes),
            Kind::NeimarkSacker if is_flat() => self.codimension_two(Kind::Chenciner, modes),
            Kind::Flip | Kind::NeimarkSacker => self.oscillation(modes[0], None),
            _ => self.codimension_two(kind, modes),
        };
        Ok(form.beside(spectrum))
    }
}
