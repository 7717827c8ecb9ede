//! An orbit for each value of one parameter: the orbit diagram and its exponents.

use super::classify::Verdict;
use super::ensemble::{Ensemble, Extension};
use super::outcome::Outcome;
use super::plan::{Plan, Run, check_output, run_options};
use super::regimes::{Regime, regimes};
use super::runner::{Runner, Setup};
use super::starts::{Starts, start_warning};
use super::tolerance::CARRY_OFFSET;
use super::{Axis, States, Status};
use crate::{Error, Parameters, Result, System, Vary};

/// What a point costs in memory and in JSON beside its states and exponents, counted in numbers.
const POINT_OVERHEAD: usize = 8;

/// Where each orbit of a sweep starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Start {
    /// At the system's start.
    #[default]
    Fresh,
    /// Where the orbit of the next lower value ended.
    Upward,
    /// Where the orbit of the next higher value ended.
    Downward,
}

impl std::fmt::Display for Start {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}

/// The values of a sweep, how long each orbit runs, and what to keep.
#[derive(Clone, Debug)]
pub struct SweepOptions {
    points: usize,
    run: Run,
    keep: usize,
    exponents: usize,
    start: Start,
}

impl Default for SweepOptions {
    fn default() -> Self {
        Self {
            points: 1001,
            run: Run::new(1000, 10_000),
            keep: 64,
            exponents: 1,
            start: Start::Fresh,
        }
    }
}

impl SweepOptions {
    run_options!();

    /// 1001 fresh orbits of 1000 + 10000 steps, each with 64 states and its largest exponent.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many evenly spaced values, both ends included.
    pub fn points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// How many of the last states of each orbit to keep.
    pub fn keep(self, keep: usize) -> Self {
        Self { keep, ..self }
    }

    /// How many of the largest exponents to compute.
    pub fn exponents(self, exponents: usize) -> Self {
        Self { exponents, ..self }
    }

    /// Where each orbit starts. Carrying the state shows hysteresis, but runs one orbit at a time.
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }
}

/// What the orbits do as one parameter varies.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Sweep {
    /// The parameter and its range.
    pub vary: Vary,
    /// Every parameter. The varied one has its set value, or else the low end of its range.
    pub parameters: Parameters,
    /// The names of the state variables.
    pub variables: Vec<String>,
    /// Where each orbit started.
    pub start: Start,
    /// The steps discarded at each value.
    pub transient: usize,
    /// The steps after the transient.
    pub steps: usize,
    /// The longer runs that undecided orbits were given.
    pub extensions: Vec<Extension>,
    /// The points in summary, in ascending order.
    pub regimes: Vec<Regime>,
    /// One entry for each value, in ascending order whichever way the state was carried.
    pub points: Vec<SweepPoint>,
    /// What the user must know.
    pub warnings: Vec<String>,
}

/// The orbit at one value of the parameter.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SweepPoint {
    /// The value.
    pub value: f64,
    /// What the orbit does.
    pub status: Status,
    /// The least period, if it is fixed or periodic.
    pub period: Option<usize>,
    /// Whether it sits exactly on a fixed point or cycle that nearby orbits leave.
    pub unstable: bool,
    /// The largest exponents in descending order; NaN if the orbit was lost during the run, or
    /// spoilt by underflow.
    pub lyapunov: Vec<f64>,
    /// The mean turns in a step, from 0 to 1, of a variable that wraps by `mod`. None without such a
    /// variable, or if the orbit is chaotic or the mean does not converge.
    pub rotation_number: Option<f64>,
    /// The step, counted from the start, at which a diverged or undefined orbit was lost.
    pub escape_step: Option<usize>,
    /// The steps, transient included, of the longer run that all this is from, if it had one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extended_steps: Option<usize>,
    /// The last states of the run; none if the orbit is diverged, undefined or spoilt by underflow.
    pub states: States,
}

impl System {
    /// Runs an orbit at each of many values of one parameter.
    ///
    /// ```
    /// use dmap::dynamics::SweepOptions;
    ///
    /// let logistic = dmap::System::parse("x' = r*x*(1 - x)")?;
    /// let sweep = logistic.sweep(&"r = 2.9..3.5".parse()?, &SweepOptions::new().points(3))?;
    /// let periods: Vec<_> = sweep.points.iter().map(|point| point.period).collect();
    /// assert_eq!(periods, [Some(1), Some(2), Some(4)]);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn sweep(&self, vary: &Vary, options: &SweepOptions) -> Result<Sweep> {
        let system = self.clone().with_range(vary)?.stepwise()?;
        let (index, n) = (system.parameter_index(vary.name())?, system.dimension());
        let &SweepOptions { points: count, exponents, .. } = options;
        let plan = options.run.plan()?.with_exponents(exponents, &system)?;
        let keep = options.keep.min(plan.steps + 1);
        let numbers = keep.saturating_mul(n + 1).saturating_add(exponents + POINT_OVERHEAD);
        check_output(count, numbers, "take fewer `points`, or `keep` fewer states")?;
        match options.start {
            Start::Fresh => plan.check_parallel(count)?,
            _ => plan.check_serial(count)?,
        }
        let values = Axis::inclusive(vary, count)?.values;
        let starts = Starts::new(&system)?;
        let recorded = plan.steps + 1 - keep..plan.steps + 1;
        let plan = Plan { recorded, ..plan };

        let set = |at: usize, parameters: &mut [f64], start: &mut [f64]| {
            parameters[index] = values[at];
            starts.fill(parameters, start);
        };
        let ensemble = Ensemble::new(&system, &options.run, plan.clone(), &set).winding();
        let mut points = Vec::with_capacity(count);
        let mut take = |outcome: Outcome| {
            let Verdict { status, unstable, escape, .. } = outcome.verdict;
            points.push(SweepPoint {
                value: values[points.len()],
                status,
                period: outcome.verdict.least_period(),
                unstable,
                lyapunov: outcome.exponents()[..exponents].to_vec(),
                rotation_number: outcome.rotation_number,
                escape_step: escape,
                extended_steps: ensemble.extended_steps(&outcome),
                states: outcome.states,
            });
            Ok(())
        };
        let extensions = if options.start == Start::Fresh {
            ensemble.run(count, &mut take)?
        } else {
            let done = options.run.progress.counter(count);
            let carried = carry(&system, &ensemble, plan, (options.start, count), &done, &set)?;
            carried.into_iter().try_for_each(take)?;
            Vec::new()
        };
        let mut warnings = super::status::warnings(
            &system,
            points.iter().map(|point| (point.status, point.unstable)),
        );
        warnings.extend(start_warning(&system, points.iter().map(|point| point.status)));
        Ok(Sweep {
            vary: vary.clone(),
            parameters: system.parameters()?,
            variables: self.variables(),
            start: options.start,
            transient: options.run.transient,
            steps: options.run.steps,
            extensions,
            regimes: regimes(&points),
            points,
            warnings,
        })
    }
}

/// The outcomes of `count` orbits in ascending order. Each goes on from the last, or starts afresh
/// if that one was lost. None is cut short, since a rounding would pass to all that follow.
fn carry(
    system: &System,
    ensemble: &Ensemble,
    plan: Plan,
    (way, count): (Start, usize),
    done: &dyn Fn(usize),
    set: &Setup,
) -> Result<Vec<Outcome>> {
    if system.has_memory() {
        return Err(Error::input(
            "with `memory` a state does not determine what follows it, so it cannot be carried from \
             one value to the next: each orbit must start afresh",
        ));
    }
    let (mut runner, mut last) = (Runner::new(system, plan)?, Vec::new());
    let run = |turn: usize| {
        let at = if way == Start::Downward { count - 1 - turn } else { turn };
        let carried = |_, parameters: &mut [f64], start: &mut [f64]| {
            set(at, parameters, start);
            start
                .iter_mut()
                .zip(&last)
                .for_each(|(x, last)| *x = last + CARRY_OFFSET * (*x - last));
        };
        runner.run(1, carried, &|_| done(0));
        last.clear();
        if !runner.verdict(0).status.has_escaped() {
            last.extend_from_slice(runner.limit(0));
            // The seasons go on, but forcing that never repeats begins again.
            last.truncate(system.clock().filter(|_| system.is_forced()).unwrap_or(usize::MAX));
        }
        done(1);
        ensemble.completed(runner.outcome(0), runner.parameters(0), 0)
    };
    let mut outcomes: Vec<_> = (0..count).map(run).collect();
    if way == Start::Downward {
        outcomes.reverse();
    }
    Ok(outcomes)
}
