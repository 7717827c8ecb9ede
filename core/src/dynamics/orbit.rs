//! One orbit: its states, its fate and its Lyapunov spectrum.

use super::classify::History;
use super::fate::exponent_warning;
use super::plan::{Plan, Run, check_output, run_options};
use super::rotation::rotation;
use super::runner::Runner;
use super::starts::start_warning;
use super::winding::winding;
use super::{States, Status};
use crate::model::backend::cost;
use crate::numeric::Progress;
use crate::{Parameters, Result, System};

const TRANSIENT: usize = 1000;
const STEPS: usize = 10_000;
/// The batches whose means give the error of an exponent.
const BATCHES: usize = 32;
/// An undecided orbit is run again with a transient and a run of each of these lengths in turn.
const LONGER_RUNS: [usize; 3] = [STEPS, 5 * STEPS, 40 * STEPS];
/// Each such run after the first may be this many times as long as the one asked for.
const LONGER_BY: usize = 100;
/// The work allowed for one such run, in additions.
const LONGER_RUN_WORK: usize = 400_000_000;

/// How long to follow an orbit, and what to keep.
#[derive(Clone, Debug)]
pub struct OrbitOptions {
    run: Run,
    keep: Option<usize>,
    exponents: Option<usize>,
}

impl Default for OrbitOptions {
    fn default() -> Self {
        Self { run: Run::new(TRANSIENT, STEPS), keep: None, exponents: None }
    }
}

impl OrbitOptions {
    run_options!();

    /// 1000 steps of transient and 10000 more, with every state and every exponent.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only the first `count` states, so that a long run takes little memory.
    pub fn keep(self, count: usize) -> Self {
        Self { keep: Some(count), ..self }
    }

    /// Computes only the largest `count` exponents.
    pub fn exponents(self, count: usize) -> Self {
        Self { exponents: Some(count), ..self }
    }
}

/// One orbit and what it does in the long run.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Orbit {
    /// The parameter values.
    pub parameters: Parameters,
    /// The names of the state variables.
    pub variables: Vec<String>,
    /// The state at step 0.
    pub start: Vec<f64>,
    /// The steps discarded; `states[i]` is the state at step `transient + i`.
    pub transient: usize,
    /// The steps after the transient.
    pub steps: usize,
    /// What the orbit does.
    pub status: Status,
    /// The least period in steps, if it is fixed or periodic.
    pub period: Option<usize>,
    /// Whether it sits exactly on a fixed point or cycle that nearby orbits leave, or, if it is
    /// undecided, on a face where only underflow or rounding holds it.
    pub unstable: bool,
    /// The Lyapunov exponents in descending order, per step, with natural logarithms. They are NaN
    /// if the orbit was lost during the run, or spoilt by underflow.
    pub lyapunov: Vec<f64>,
    /// The standard error of each exponent.
    pub lyapunov_errors: Vec<f64>,
    /// The Kaplan-Yorke dimension, if the orbit is decided and the exponents computed determine it.
    pub kaplan_yorke: Option<f64>,
    /// Turns per step on an invariant curve: at most ½, or below 1 along a variable that wraps by
    /// `mod`. If there are several `curves`, it is the turns between visits to one of them. On a
    /// cycle it is the turns of such a variable in a step, a fraction from 0 to 1.
    pub rotation_number: Option<f64>,
    /// How many closed curves the orbit visits in turn; given with the rotation number of a curve.
    pub curves: Option<usize>,
    /// The step, counted from the start, at which a diverged or undefined orbit was lost.
    pub escape_step: Option<usize>,
    /// With `memory`, the fixed point or cycle that the orbit approaches but never reaches. Its last
    /// point is that of the last step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<States>,
    /// The state after the transient and after each further step, as long as they are finite.
    pub states: States,
    /// What the user must know.
    pub warnings: Vec<String>,
}

impl System {
    /// Follows the orbit from [`System::start`].
    ///
    /// ```
    /// use dmap::dynamics::{OrbitOptions, Status};
    ///
    /// let henon = dmap::System::parse("x' = 1 - 1.4*x^2 + y; y' = 0.3*x")?;
    /// let orbit = henon.orbit(&OrbitOptions::new())?;
    /// assert_eq!(orbit.status, Status::Chaotic);
    /// assert!((orbit.lyapunov[0] + orbit.lyapunov[1] - 0.3f64.ln()).abs() < 1e-12);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn orbit(&self, options: &OrbitOptions) -> Result<Orbit> {
        let (n, start, parameters) = (self.dimension(), self.start()?, self.parameters()?);
        let system = &self.stepwise()?;
        let freedom = system.degrees_of_freedom();
        let exponents = options.exponents.unwrap_or(freedom);
        let plan = options.run.plan()?.with_exponents(exponents, system)?;
        let kept = options.keep.unwrap_or(usize::MAX).min(plan.steps + 1);
        check_output(kept, n + 1, "take fewer `steps`, or `keep` only some of the states")?;
        let plan = Plan { batches: BATCHES, recorded: 0..kept, ..plan };

        let (from, progress) = (system.start()?, &options.run.progress);
        if self.has_memory() {
            return super::memory::orbit(self, &plan, exponents, progress);
        }
        let mut runner = Runner::scalar(system, plan.clone())?;
        let report = |steps| progress.report(steps, plan.length());
        runner.run(1, |_, _, state| state.copy_from_slice(&from), &report);
        let (lyapunov, lyapunov_errors) = spectrum(runner.history(), exponents);
        let states = runner.take_states(0);
        if options.run.early_stop {
            runner = system.decide(runner, &from, progress)?;
        }
        let (verdict, decided) = (runner.verdict(0), &runner.history().plan);

        let rotation = (verdict.status == Status::Quasiperiodic).then(|| {
            let (mut map, steps) = (system.evaluator(parameters.values()), decided.steps);
            rotation(&mut map, system.space(), runner.limit(0), steps.clamp(STEPS, 5 * STEPS))
        });
        let mut warnings = self.fate_warnings(verdict, &plan, decided);
        warnings.extend(start_warning(self, [verdict.status].into_iter()));
        warnings.extend(exponent_warning(verdict, &lyapunov));
        if rotation == Some(None) {
            warnings.push(
                "no rotation number was found: the orbit may have two or more frequencies".into(),
            );
        }
        Ok(Orbit {
            parameters,
            variables: self.variables(),
            start,
            transient: plan.transient,
            steps: plan.steps,
            status: verdict.status,
            period: verdict.least_period(),
            unstable: verdict.unstable,
            kaplan_yorke: kaplan_yorke(
                verdict.status,
                rotation.flatten().is_some(),
                &lyapunov,
                freedom,
            ),
            lyapunov,
            lyapunov_errors,
            rotation_number: match rotation {
                Some(rotation) => rotation.map(|rotation| rotation.number),
                None => winding(
                    system,
                    runner.parameters(0),
                    verdict,
                    runner.limit(0),
                    decided.length(),
                ),
            },
            curves: rotation.flatten().map(|rotation| rotation.curves),
            escape_step: verdict.escape,
            limit: None,
            states,
            warnings,
        })
    }

    /// Follows the orbit for longer while it is undecided, or looks chaotic or quasiperiodic in a
    /// run too short to trust.
    fn decide<'a>(
        &'a self,
        mut runner: Runner<'a>,
        start: &[f64],
        progress: &Progress,
    ) -> Result<Runner<'a>> {
        let each = cost(self.tape()) + self.dimension().pow(2);
        let asked = runner.history().plan.clone();
        let longest = asked.length().saturating_mul(LONGER_BY).max(asked.transient + 2 * STEPS);
        let longest = longest.min(LONGER_RUN_WORK / each);
        let mut taken = asked.length();
        for steps in LONGER_RUNS {
            let (done, verdict) = (runner.history().plan.steps, runner.verdict(0));
            let doubtful = match verdict.status {
                Status::Chaotic | Status::Quasiperiodic => done < STEPS,
                _ => verdict.may_be_decided(self),
            };
            let plan = Plan { transient: asked.transient + steps, ..Plan::new(0, steps)? };
            if doubtful && done <= steps && plan.length() <= longest {
                let total = taken + plan.length();
                runner = Runner::scalar(self, plan)?;
                let report = |steps| progress.report(taken + steps, total);
                runner.run(1, |_, _, state| state.copy_from_slice(start), &report);
                taken = total;
            }
        }
        Ok(runner)
    }
}

/// The largest `count` exponents in descending order, and their standard errors by batch means.
fn spectrum(history: &History, count: usize) -> (Vec<f64>, Vec<f64>) {
    let plan = &history.plan;
    let lengths = || (0..plan.batches).map(|b| (plan.boundary(b + 1) - plan.boundary(b)) as f64);
    let batches = lengths().filter(|&length| length > 0.0).count() as f64;
    let estimate = |vector| {
        let exponent = history.exponent(0, vector);
        let excess = history.growth(0, vector).zip(lengths()).map(|(sum, n)| sum - exponent * n);
        let variance = excess.map(|x| x * x).sum::<f64>() * batches / (batches - 1.0);
        (exponent, variance.sqrt() / plan.measured() as f64)
    };
    let mut pairs: Vec<_> = (0..count).map(estimate).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.into_iter().unzip()
}

/// Kaplan and Yorke's j + (λ₁ + … + λⱼ)/|λⱼ₊₁|, where j is the last index with a sum of at least 0.
fn kaplan_yorke(status: Status, on_curve: bool, lyapunov: &[f64], dimension: usize) -> Option<f64> {
    match status {
        // The formula jumps at λ₁ = 0, so a measured exponent would give these at random.
        Status::Fixed | Status::Periodic => return Some(0.0),
        Status::Quasiperiodic => return on_curve.then_some(1.0),
        Status::Chaotic if *lyapunov.first()? > 0.0 => {}
        _ => return None,
    }
    let mut sum = 0.0;
    for (j, exponent) in lyapunov.iter().enumerate() {
        if sum + exponent < 0.0 {
            return Some(j as f64 + sum / exponent.abs());
        }
        sum += exponent;
    }
    (lyapunov.len() == dimension && sum.is_finite()).then_some(dimension as f64)
}
