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
/// The width of a block is a multiple of this.
const NARROWEST: usize = 16;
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
/// Orbits with their outcomes, in the pieces that the threads made.
type Found = Vec<Vec<(usize, Outcome)>>;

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
            if self.system.has_memory() {
                let outcomes =
                    super::memory::outcomes(self.system, &self.plans[0], batch, done, self.set)?;
                outcomes.into_iter().try_for_each(&mut *take)?;
                continue;
            }
            let mut outcomes: Vec<_> = batch.clone().map(|_| None).collect();
            let found = self.decide(0, &Vec::from_iter(batch), done)?;
            found
                .into_iter()
                .flatten()
                .for_each(|(at, outcome)| outcomes[at - first] = Some(outcome));
            outcomes.into_iter().flatten().try_for_each(&mut *take)?;
        }
        Ok(())
    }

    /// The last outcome of each of `orbits`, from this `round` on.
    fn decide(&self, round: usize, orbits: &[usize], done: Done) -> Result<Found> {
        if !self.run.early_stop || !Sieve::is_worthwhile(self.system, &self.plans[round]) {
            return self.finish(round, orbits, done);
        }
        let (mut found, [slow, wandering]) = self.sift(round, orbits, done)?;
        // The few orbits beside a bifurcation will run again and again, so they go first, while
        // the other threads have work.
        let (first, second) = rayon::join(
            || self.finish(round, &slow, done),
            || self.finish(round, &wandering, done),
        );
        found.extend(first?.into_iter().chain(second?));
        Ok(found)
    }

    /// The outcomes that are known early, and the orbits left: those that nearly repeat, and the
    /// others. Each thread fills its lanes from one queue.
    fn sift(&self, round: usize, orbits: &[usize], done: Done) -> Result<(Found, [Vec<usize>; 2])> {
        let taken = AtomicUsize::new(0);
        let next = || orbits.get(taken.fetch_add(1, Ordering::Relaxed)).copied();
        let sift = |_| {
            let mut found = Vec::new();
            let mut sieve = Sieve::new(self.system, &self.plans[round])?;
            let left = sieve.run(&next, self.set, done, &mut |orbit, parameters, outcome| {
                found.push((orbit, self.completed(outcome, parameters, round)));
            });
            Ok((found, left))
        };
        let threads = rayon::current_num_threads().min(orbits.len().div_ceil(Block::LANES));
        let shares: Vec<_> = (0..threads).into_par_iter().map(sift).collect::<Result<_>>()?;
        let (found, left): (Vec<_>, Vec<_>) = shares.into_iter().unzip();
        let mut left =
            [0, 1].map(|kind| Vec::from_iter(left.iter().flat_map(|of| &of[kind]).copied()));
        // Neighbours are alike, so in one block they are done at about the same time.
        left.iter_mut().for_each(|orbits| orbits.sort_unstable());
        Ok((found, left))
    }

    /// The same as [`Ensemble::decide`], with every step of this round taken.
    fn finish(&self, round: usize, orbits: &[usize], done: Done) -> Result<Found> {
        let threads = rayon::current_num_threads().min(orbits.len().div_ceil(NARROWEST));
        // Blocks get narrower towards the end, so that the threads finish together.
        let end = |from: usize| {
            let share = (orbits.len() - from).div_ceil(threads).next_multiple_of(NARROWEST);
            (from < orbits.len()).then_some(orbits.len().min(from + share.min(Block::LANES)))
        };
        let taken = AtomicUsize::new(0);
        let next = || {
            let from = taken.fetch_update(Ordering::Relaxed, Ordering::Relaxed, end).ok()?;
            Some(&orbits[from..end(from)?])
        };
        let run_blocks = |_| {
            let mut runner = Runner::new(self.system, self.plans[round].clone())?;
            let (mut found, mut open) = (Vec::new(), Vec::new());
            while let Some(orbits) = next() {
                // A caller that has been interrupted stops the work here.
                done(0);
                let set = |lane: usize, parameters: &mut [f64], start: &mut [f64]| {
                    (self.set)(orbits[lane], parameters, start);
                };
                runner.run(orbits.len(), set, &|_| done(0));
                let before = found.len();
                for (lane, &orbit) in orbits.iter().enumerate() {
                    match self.completed(runner.outcome(lane), runner.parameters(lane), round) {
                        outcome if self.goes_on(&outcome, round) => open.push(orbit),
                        outcome => found.push((orbit, outcome)),
                    }
                }
                done(found.len() - before);
            }
            Ok((found, open))
        };
        let shares: Vec<_> = (0..threads).into_par_iter().map(run_blocks).collect::<Result<_>>()?;
        let (mut found, open): (Vec<_>, Vec<_>) = shares.into_iter().unzip();
        let mut open = open.concat();
        if !open.is_empty() {
            open.sort_unstable();
            found.extend(self.decide(round + 1, &open, done)?);
        }
        Ok(found)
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
