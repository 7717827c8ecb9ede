//! Orbits, sweeps and charts of a model with `memory`.

mod classify;
mod runner;

use runner::{Outcome, Runner};

use super::classify::Verdict;
use super::fate::exponent_warning;
use super::plan::Plan;
use super::runner::Setup;
use super::starts::start_warning;
use super::{ChartCell, Orbit, Start, States, SweepPoint};
use crate::kernel::MemoryBlock;
use crate::memory::Orders;
use crate::numeric::Progress;
use crate::{Error, Result, System};

/// Orbits of up to this many steps share their weights, so that a shorter one has the very states
/// that begin a longer one, even in chaos.
const COMMON_HORIZON: usize = 1 << 20;

impl System {
    /// The system whose orbits are run: [`System::clocked`], unless it has memory.
    pub(super) fn stepwise(&self) -> Result<Self> {
        if self.has_memory() { Ok(self.clone()) } else { self.clocked() }
    }
}

/// The orbit from the start, with its largest `exponents`.
pub(super) fn orbit(
    system: &System,
    plan: &Plan,
    exponents: usize,
    progress: &Progress,
) -> Result<Orbit> {
    let (start, orders, n) = (system.start()?, Orders::new(system), system.dimension());
    let mut runner = Runner::new(system, &orders, plan, 1, plan.length().max(COMMON_HORIZON))?;
    let set = |_, _: &mut [f64], state: &mut [f64]| state.copy_from_slice(&start);
    let Outcome { verdict, limit, exponents: all, states } =
        runner.run(0..1, &set, &|step| progress.report(step, plan.length()))?.swap_remove(0);
    let (lyapunov, lyapunov_errors): (Vec<_>, _) = all.into_iter().take(exponents).unzip();
    let mut warnings = system.fate_warnings(verdict, plan, plan);
    warnings.extend(start_warning(system, [verdict.status].into_iter()));
    warnings.extend(exponent_warning(verdict, &lyapunov));
    Ok(Orbit {
        parameters: system.parameters()?,
        variables: system.variables(),
        start,
        transient: plan.transient,
        steps: plan.steps,
        status: verdict.status,
        period: verdict.period,
        unstable: verdict.unstable,
        lyapunov,
        lyapunov_errors,
        kaplan_yorke: None,
        rotation_number: None,
        curves: None,
        escape_step: verdict.escape,
        limit: limit.map(|limit| {
            let mut states = States::with_capacity(n, limit.len() / n);
            states.push(limit);
            states
        }),
        states,
        warnings,
    })
}

/// The points of a sweep over `values`.
pub(super) fn sweep(
    system: &System,
    plan: &Plan,
    (values, exponents, start): (&[f64], usize, Start),
    done: &(dyn Fn(usize) + Sync),
    set: &Setup,
) -> Result<Vec<SweepPoint>> {
    if start != Start::Fresh {
        return Err(Error::input(
            "with `memory` a state does not determine what follows it, so it cannot be carried from \
             one value to the next: each orbit must start afresh",
        ));
    }
    run_all(system, plan, values.len(), done, set, |at, mut outcome| {
        let Verdict { status, period, unstable, escape, .. } = outcome.verdict;
        if status.has_escaped() {
            outcome.states.clear();
        }
        SweepPoint {
            value: values[at],
            status,
            period,
            unstable,
            lyapunov: outcome.exponents.iter().take(exponents).map(|pair| pair.0).collect(),
            rotation_number: None,
            escape_step: escape,
            states: outcome.states,
        }
    })
}

/// The `count` cells of a chart, none of which asks for a longer run.
pub(super) fn chart(
    system: &System,
    plan: &Plan,
    count: usize,
    done: &(dyn Fn(usize) + Sync),
    set: &Setup,
) -> Result<Vec<(ChartCell, bool)>> {
    run_all(system, plan, count, done, set, |_, Outcome { verdict, exponents, .. }| {
        let Verdict { status, period, unstable, .. } = verdict;
        (ChartCell { status, period, unstable, lyapunov: exponents[0].0 }, false)
    })
}

fn run_all<T: Send>(
    system: &System,
    plan: &Plan,
    count: usize,
    done: &(dyn Fn(usize) + Sync),
    set: &Setup,
    take: impl Fn(usize, Outcome) -> T + Sync,
) -> Result<Vec<T>> {
    let (orders, lanes) = (Orders::new(system), count.min(MemoryBlock::LANES));
    Runner::new(system, &orders, plan, lanes, plan.length())?.run_all(count, done, set, take)
}
