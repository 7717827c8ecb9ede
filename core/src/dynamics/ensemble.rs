//! The orbits of a sweep, a chart or a picture of basins, with steps spent where they decide something.
//!
//! A [`Sieve`] takes out the orbits whose fate is soon known, and a [`Runner`] takes the rest from
//! their start to the end. Those that are then undecided go through both again, for longer. What
//! happens to an orbit depends on that orbit alone, so any share of them can run anywhere.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Status;
use super::outcome::Outcome;
use super::plan::{Plan, Run};
use super::runner::{Runner, Setup};
use super::sieve::Sieve;
use super::tolerance::CURVE_EXPONENT;
use super::winding::winding;
use crate::kernel::Block;
use crate::{Error, Result, System};

/// Orbits whose outcomes are held at one time.
const BATCH: usize = 1 << 16;
/// The transient of each longer run, and the least number of steps after it.
const EXTENSIONS: [usize; 2] = [8000, 64_000];
/// The work allowed for one orbit in such a run, in additions.
const EXTENSION_WORK: usize = 100_000_000;
/// A run of fewer steps cannot tell uneven speed along a curve from weak chaos.
const SHORT_RUN: usize = 10_000;

/// Orbits that the default lengths left undecided, and that are reported from a longer run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Extension {
    /// How many.
    pub orbits: usize,
    /// The steps that were discarded from their start.
    pub transient: usize,
    /// The steps after those.
    pub steps: usize,
}

pub(super) struct Ensemble<'a> {
    system: &'a System,
    run: &'a Run,
    set: &'a Setup<'a>,
    /// The run that was asked for, and then the longer ones.
    plans: Vec<Plan>,
    /// Whether outcomes get their rotation number.
    winds: bool,
}

type Done<'a> = &'a (dyn Fn(usize) + Sync);

impl<'a> Ensemble<'a> {
    pub fn new(system: &'a System, run: &'a Run, plan: Plan, set: &'a Setup<'a>) -> Self {
        let plan = Plan { season: system.forcing_period().unwrap_or(1), ..plan };
        let each = system.linearization_cost() * plan.vectors;
        let longer = EXTENSIONS.iter().map(|&transient| {
            let steps = transient.max(plan.steps);
            let recorded = steps + 1 - plan.recorded.len()..steps + 1;
            Plan { transient, steps, recorded, ..plan.clone() }
        });
        let extends = run.early_stop && !run.has_lengths && !system.has_memory();
        let longer = longer.filter(|plan| extends && plan.length() <= EXTENSION_WORK / each.max(1));
        Self {
            system,
            run,
            set,
            plans: [plan.clone()].into_iter().chain(longer).collect(),
            winds: false,
        }
    }

    pub fn winding(self) -> Self {
        Self { winds: true, ..self }
    }

    /// The length of the longer run that gave `outcome`, transient included.
    pub fn extended_steps(&self, outcome: &Outcome) -> Option<usize> {
        Some(self.plans.get(1 + outcome.extension?)?.length())
    }

    /// Runs `count` orbits, and gives `take` the outcome of each in order.
    pub fn run(
        &self,
        count: usize,
        take: &mut dyn FnMut(Outcome) -> Result<()>,
    ) -> Result<Vec<Extension>> {
        let extension =
            |plan: &Plan| Extension { orbits: 0, transient: plan.transient, steps: plan.steps };
        let mut extensions: Vec<_> = self.plans[1..].iter().map(extension).collect();
        let mut take = |outcome: Outcome| {
            if let Some(extension) = outcome.extension.and_then(|at| extensions.get_mut(at)) {
                extension.orbits += 1;
            }
            take(outcome)
        };
        let done = self.run.progress.counter(count);
        if let Some(cluster) = &self.run.cluster.0 {
            let encoded = |orbits: Range<usize>| {
                let mut numbers = Vec::new();
                self.run_here(orbits.start..orbits.end.min(count), &done, &mut |outcome| {
                    outcome.encode(&mut numbers);
                    Ok(())
                })?;
                Ok(numbers)
            };
            let missing = || Error::computation("the workers did not return every orbit");
            let numbers = cluster(count, &encoded)?;
            let mut rest = &numbers[..];
            (0..count).try_for_each(|_| take(Outcome::decode(&mut rest).ok_or_else(missing)?))?;
        } else {
            self.run_here(0..count, &done, &mut take)?;
        }
        extensions.retain(|extension| extension.orbits > 0);
        Ok(extensions)
    }

    fn run_here(
        &self,
        orbits: Range<usize>,
        done: Done,
        take: &mut dyn FnMut(Outcome) -> Result<()>,
    ) -> Result<()> {
        for first in orbits.clone().step_by(BATCH) {
            let batch = first..orbits.end.min(first + BATCH);
            let outcomes = match self.system.has_memory() {
                true => {
                    super::memory::outcomes(self.system, &self.plans[0], batch, done, self.set)?
                }
                false => self.decide(batch, done)?,
            };
            outcomes.into_iter().try_for_each(&mut *take)?;
        }
        Ok(())
    }

    fn decide(&self, batch: Range<usize>, done: Done) -> Result<Vec<Outcome>> {
        let mut outcomes: Vec<Option<Outcome>> = batch.clone().map(|_| None).collect();
        let mut open: Vec<usize> = batch.clone().collect();
        for (round, plan) in self.plans.iter().enumerate() {
            let mut keep = |open: &mut Vec<usize>, found: Vec<Vec<(usize, Outcome)>>| {
                open.iter().for_each(|orbit| outcomes[orbit - batch.start] = None);
                for (orbit, outcome) in found.into_iter().flatten() {
                    outcomes[orbit - batch.start] = Some(outcome);
                }
                let goes_on = |outcome: &Outcome| self.goes_on(outcome, round);
                open.retain(|orbit| outcomes[orbit - batch.start].as_ref().is_none_or(goes_on));
            };
            if self.run.early_stop && Sieve::is_worthwhile(self.system, plan) {
                let captured = self.sift(round, &open, done)?;
                keep(&mut open, captured);
            }
            let finished = self.finish(round, &open, done)?;
            keep(&mut open, finished);
            if open.is_empty() {
                break;
            }
        }
        Ok(outcomes.into_iter().flatten().collect())
    }

    /// The outcomes that are known early. Each thread fills its lanes from one queue.
    fn sift(
        &self,
        round: usize,
        orbits: &[usize],
        done: Done,
    ) -> Result<Vec<Vec<(usize, Outcome)>>> {
        let taken = AtomicUsize::new(0);
        let next = || orbits.get(taken.fetch_add(1, Ordering::Relaxed)).copied();
        let sift = |_| {
            let mut found = Vec::new();
            let mut sieve = Sieve::new(self.system, &self.plans[round])?;
            sieve.run(&next, self.set, done, &mut |orbit, parameters, outcome| {
                found.push((orbit, self.completed(outcome, parameters, round)));
            });
            Ok(found)
        };
        let threads = rayon::current_num_threads().min(orbits.len().div_ceil(Block::LANES));
        (0..threads).into_par_iter().map(sift).collect()
    }

    /// The outcome of each orbit after all its steps.
    fn finish(
        &self,
        round: usize,
        orbits: &[usize],
        done: Done,
    ) -> Result<Vec<Vec<(usize, Outcome)>>> {
        let runner = Runner::new(self.system, self.plans[round].clone())?;
        let run_block = |runner: &mut Runner, orbits: &[usize]| {
            let set = |lane: usize, parameters: &mut [f64], start: &mut [f64]| {
                (self.set)(orbits[lane], parameters, start);
            };
            runner.run(orbits.len(), set, &|_| done(0));
            let outcome = |(lane, &orbit): (usize, &usize)| {
                (orbit, self.completed(runner.outcome(lane), runner.parameters(lane), round))
            };
            let outcomes: Vec<_> = orbits.iter().enumerate().map(outcome).collect();
            done(outcomes.iter().filter(|(_, outcome)| !self.goes_on(outcome, round)).count());
            outcomes
        };
        // Narrower blocks keep every thread busy, and small pieces do so through a slow stretch.
        let lanes = orbits.len().div_ceil(rayon::current_num_threads()).next_multiple_of(16);
        let blocks = orbits.par_chunks(lanes.clamp(16, Block::LANES)).with_max_len(2);
        Ok(blocks.map_init(|| runner.clone(), run_block).collect())
    }

    pub fn completed(&self, mut outcome: Outcome, parameters: &[f64], round: usize) -> Outcome {
        let (plan, exponent) = (&self.plans[round], outcome.exponents()[0]);
        let Outcome { verdict, .. } = &mut outcome;
        let is_uneven = plan.steps < SHORT_RUN && exponent.abs() > CURVE_EXPONENT;
        if verdict.status == Status::Quasiperiodic && is_uneven {
            (verdict.status, verdict.may_be_chaotic) = (Status::Undecided, true);
        }
        if self.winds {
            let (verdict, limit) = (outcome.verdict, outcome.limit());
            outcome.rotation_number =
                winding(self.system, parameters, verdict, limit, plan.length());
        }
        outcome.extension = round.checked_sub(1);
        outcome
    }

    /// Whether the next run is tried. A variable that still drifts after one is taken not to stop.
    fn goes_on(&self, outcome: &Outcome, round: usize) -> bool {
        round + 1 < self.plans.len()
            && outcome.verdict.may_be_decided(self.system)
            && (round == 0 || outcome.verdict.drifting.is_none())
    }
}
