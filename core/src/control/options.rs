//! Which control to apply, and with what settings.

use num_complex::Complex64;

use crate::dynamics::check_output;
use crate::{Error, Result, System};

/// The steps without control, unless the caller gives them.
const SWITCH_ON: usize = 1000;

/// A way to control a map x ↦ F(x) at its fixed point x*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// S = −p₁(x₁ − x₁*) − … − pₙ(xₙ − xₙ*) is added to one equation.
    #[default]
    Feedback,
    /// The map becomes x ↦ ρF(x) + (1 − ρ)x.
    Hybrid,
    /// The same S is added to one parameter, in the steps where it is small.
    Ogy,
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}

/// The method, its settings, and the orbit to try it on. The default is state feedback.
#[derive(Clone, Debug)]
pub struct ControlOptions {
    pub(super) method: Method,
    pub(super) input: Option<String>,
    pub(super) target: Option<Vec<f64>>,
    pub(super) gains: Option<Vec<f64>>,
    pub(super) poles: Option<Vec<Complex64>>,
    pub(super) limit: Option<f64>,
    pub(super) rho: Option<f64>,
    pub(super) switch_on: Option<usize>,
    pub(super) steps: usize,
}

impl Default for ControlOptions {
    fn default() -> Self {
        Self {
            method: Method::Feedback,
            input: None,
            target: None,
            gains: None,
            poles: None,
            limit: None,
            rho: None,
            switch_on: None,
            steps: 3000,
        }
    }
}

impl ControlOptions {
    /// State feedback on the first equation. Unless gains or poles are given, the unstable
    /// multipliers are moved to 0 and the stable ones stay.
    pub fn feedback() -> Self {
        Self::default()
    }

    /// Hybrid control. Unless ρ is given, it is the one in (0, 1] that converges fastest.
    pub fn hybrid() -> Self {
        Self { method: Method::Hybrid, ..Self::default() }
    }

    /// OGY through `parameter`, with gains as for [`ControlOptions::feedback`].
    pub fn ogy(parameter: &str) -> Self {
        Self { method: Method::Ogy, ..Self::default() }.input(parameter)
    }

    /// The state variable whose equation gets the feedback, or the parameter that OGY moves.
    pub fn input(self, name: &str) -> Self {
        Self { input: Some(name.to_owned()), ..self }
    }

    /// Holds the fixed point nearest to `state`, instead of the one nearest the start. Without
    /// either from the caller, a point whose coordinates are all positive is preferred to extinction.
    pub fn target(self, state: &[f64]) -> Self {
        Self { target: Some(state.to_vec()), ..self }
    }

    /// Checks these gains, one for each state variable.
    pub fn gains(self, gains: &[f64]) -> Self {
        Self { gains: Some(gains.to_vec()), ..self }
    }

    /// Finds the gains that give these multipliers, one for each state variable. Complex ones come
    /// in conjugate pairs.
    pub fn poles(self, poles: &[Complex64]) -> Self {
        Self { poles: Some(poles.to_vec()), ..self }
    }

    /// Applies no feedback in a step where |S| would exceed `limit`. State feedback has no limit by
    /// default, and OGY has 5% of the parameter, or 0.05 if that is zero.
    pub fn limit(self, limit: f64) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Checks this ρ.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho: Some(rho), ..self }
    }

    /// The steps that the orbit takes without control. By default that is 1000, and a controller
    /// that was designed, not given, then waits for a state from which it captures the orbit.
    pub fn switch_on(self, step: usize) -> Self {
        Self { switch_on: Some(step), ..self }
    }

    /// The steps that it then takes under control; 3000 by default.
    pub fn steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    pub(super) fn free_steps(&self) -> usize {
        self.switch_on.unwrap_or(SWITCH_ON)
    }

    /// Whether the trial may choose when to switch on.
    pub(super) fn may_wait(&self) -> bool {
        self.switch_on.is_none() && self.gains.is_none() && self.rho.is_none()
    }

    pub(super) fn check(&self, system: &System) -> Result<()> {
        if let Some(fault) = self.misuse() {
            return Err(Error::input(fault));
        }
        let free = system.free_states();
        let n = free.len();
        let gains_fit = |gains: &Vec<f64>| gains.len() == n && gains.iter().all(|x| x.is_finite());
        let poles_fit = |z: &Vec<Complex64>| z.len() == n && z.iter().all(|z| z.is_finite());
        if !(self.gains.iter().all(gains_fit) && self.poles.iter().all(poles_fit)) {
            let what = if self.gains.is_some() { "gain" } else { "pole" };
            let names: Vec<_> = free.iter().map(|&i| system.state_names()[i]).collect();
            let names = names.join(", ");
            return Err(Error::input(format!("give one finite {what} for each of {names}")));
        }
        check_output(
            self.free_steps().saturating_add(self.steps),
            system.dimension() + 2,
            "take fewer `steps`",
        )
    }

    /// What is wrong with these settings for any model.
    fn misuse(&self) -> Option<&'static str> {
        let hybrid = self.method == Method::Hybrid;
        let (gains, poles) = (self.gains.is_some(), self.poles.as_deref());
        let unpaired = poles.is_some_and(|poles| {
            let count = |z: Complex64| poles.iter().filter(|pole| **pole == z).count();
            poles.iter().any(|pole| count(*pole) != count(pole.conj()))
        });
        let feedback = gains || poles.is_some() || self.limit.is_some() || self.input.is_some();
        let faults = [
            (hybrid && feedback, "hybrid control takes `rho`, and no gains, poles, limit or input"),
            (!hybrid && self.rho.is_some(), "`rho` belongs to hybrid control"),
            (gains && poles.is_some(), "give `gains` or `poles`, not both"),
            (unpaired, "complex poles must come in conjugate pairs, or the gains are not real"),
            (self.rho.is_some_and(|rho| !rho.is_finite()), "`rho` must be finite"),
            (
                self.limit.is_some_and(|x| !x.is_finite() || x <= 0.0),
                "`limit` must be positive and finite",
            ),
            (self.steps == 0, "`steps` must be at least 1"),
        ];
        faults.into_iter().find(|fault| fault.0).map(|fault| fault.1)
    }
}
