//! Orbits, sweeps and charts of a model with `memory`.

mod classify;
mod runner;

use std::ops::Range;

use runner::{Fate, Runner};

use super::fate::exponent_warning;
use super::outcome::Outcome;
use super::plan::Plan;
use super::runner::Setup;
use super::starts::start_warning;
use super::{Orbit, States};
use crate::kernel::MemoryBlock;
use crate::memory::Orders;
use crate::numeric::Progress;
use crate::{Result, System};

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
    let Fate { verdict, limit, exponents: all, states } =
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

/// What becomes of `orbits`, among many.
pub(super) fn outcomes(
    system: &System,
    plan: &Plan,
    orbits: Range<usize>,
    done: &(dyn Fn(usize) + Sync),
    set: &Setup,
) -> Result<Vec<Outcome>> {
    let (orders, lanes) = (Orders::new(system), orbits.len().min(MemoryBlock::LANES));
    Runner::new(system, &orders, plan, lanes, plan.length())?.run_all(orbits, done, set)
}
