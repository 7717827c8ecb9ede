//! The classifier: from the checkpoints of a run, and a few steps more, to a [`Status`].
//!
//! The run's [`Trend`] says what to look for. The orbits then go on one step at a time, and each is
//! watched for a return to where the run ended (a cycle) or to where it was half way (a curve). A
//! tight return while tangent vectors contract settles most orbits within one period; only doubtful
//! returns need Newton's method. A model with seasons is watched once a year.

mod curve;
mod cycle;
mod escape;
mod faces;
mod forced;
mod history;
mod metric;
mod verdict;
mod watch;

use cycle::Approach;
pub(super) use history::History;
use history::Trend;
use metric::Metric;
pub(super) use verdict::Verdict;
use watch::Watch;

use super::Status;
use super::plan::WATCHED;
use super::tolerance::{DISTINCT, FAR, NEAR, RESOLUTION, ROUNDING, SHARE_OF_PEAK, UNDERFLOW};
use crate::System;
use crate::kernel::{Block, lanes_of};
use crate::model::backend::Evaluator;

/// Steps in which an orbit that looks chaotic can show that it sits on an unstable cycle.
const UNSTABLE_CYCLE_STEPS: usize = 16;
/// Steps before a curve is believed. Until a cycle has come round twice, it looks like a curve.
const CURVE_STEPS: usize = WATCHED;
/// A population below this share of its later size is too rare for the passes to show its drift.
const SHARE_AT_TROUGH: f64 = 0.01;

pub(super) struct Classifier<'a> {
    system: &'a System,
    map: Evaluator<'a>,
    /// Whether the map can have an invariant curve; one that is continuous on a line cannot.
    has_curves: bool,
    from_end: Metric,
    from_middle: Metric,
    watches: Vec<Watch>,
    /// The lanes that are still watched, in order.
    open: Vec<usize>,
}

impl<'a> Classifier<'a> {
    pub fn new(system: &'a System, parameters: &[f64]) -> Self {
        let n = system.dimension();
        Self {
            system,
            map: system.evaluator(parameters),
            has_curves: system.degrees_of_freedom() > 1
                || system.space().is_piecewise()
                || system.space().has_circles(),
            from_end: Metric::new(n),
            from_middle: Metric::new(n),
            watches: vec![Watch::new(n); Block::LANES],
            open: Vec::new(),
        }
    }

    pub fn verdict(&self, lane: usize) -> Verdict {
        self.watches[lane].verdict
    }

    pub fn limit(&self, lane: usize) -> &[f64] {
        &self.watches[lane].limit
    }

    /// Classifies the orbits of a block that has just finished its run, one for each set of
    /// `parameters`. The block moves on.
    pub fn classify(&mut self, block: &mut Block, history: &History, parameters: &[Vec<f64>]) {
        let (space, mut open) = (self.system.space(), std::mem::take(&mut self.open));
        open.extend((0..parameters.len()).filter(|&lane| block.escape(lane).is_none()));
        open.iter().for_each(|&lane| self.begin(history, lane));
        let curves = open.iter().any(|&lane| self.watches[lane].trend == Trend::Level);
        self.set_metrics(history, parameters.len(), curves);
        if self.system.is_forced() {
            self.watch_forced(block, history, &mut open, parameters.len());
        }
        let (mut step, mut passes) = (0, [0.0; Block::LANES]);
        while let (Some(&first), Some(&last)) = (open.first(), open.last()) {
            step += 1;
            block.advance(history.plan.season);
            let returns = self.from_end.squares(block, space, first..last + 1);
            if curves {
                passes = self.from_middle.squares(block, space, first..last + 1);
            }
            let mut closed = 0u64;
            for &lane in &open {
                let watch = &mut self.watches[lane];
                let near = watch.trend == Trend::Level && watch.passes.sees(passes[lane]);
                if near || !(returns[lane] >= watch.record && step < watch.due) {
                    let squares = (returns[lane], near.then_some(passes[lane]));
                    let done = self.is_done(block, history, lane, step, squares, &parameters[lane]);
                    closed |= u64::from(done) << lane;
                }
            }
            if closed != 0 {
                lanes_of(closed).for_each(|lane| block.unload(lane));
                open.retain(|lane| closed >> lane & 1 == 0);
            }
        }
        self.open = open;
        for (lane, values) in parameters.iter().enumerate() {
            self.conclude(block, history, lane, values);
        }
        self.check_faces(block, history, parameters);
    }

    /// Looks at a lane that is due, or has come near the end of its run or its state half way. Few
    /// steps get here, so it is kept out of their loop.
    #[inline(never)]
    fn is_done(
        &mut self,
        block: &Block,
        history: &History,
        lane: usize,
        step: usize,
        (from_end, pass): (f64, Option<f64>),
        values: &[f64],
    ) -> bool {
        if let Some(square) = pass {
            let since_end = block.growth(lane).take(1);
            let growth = history.late_growth(lane).into_iter().skip(1).chain(since_end).sum();
            let offset = self.from_middle.offset(block, self.system.space(), lane);
            self.watches[lane].passes.keep(step, square, growth, offset);
        }
        block.escape(lane).is_some()
            || self.sees_return(block, history, lane, step, from_end)
            || self.finds_cycle(history, lane, step, values)
            || self.finds_curve(history, lane, step)
            || !self.watches[lane].waits(step)
    }

    /// Completes the verdict on an orbit that is no longer watched.
    fn conclude(&mut self, block: &Block, history: &History, lane: usize, values: &[f64]) {
        let (Watch { verdict, limit, .. }, season) = (&mut self.watches[lane], history.plan.season);
        if let Some(lost) = block.escape(lane) {
            let status = escape::status(self.system, values, lost);
            *verdict = Verdict { escape: Some(lost.step as usize), ..Verdict::new(status) };
        } else if verdict.status == Status::Undecided {
            verdict.may_be_chaotic |= history.clear_exponent(lane) > Some(0.0);
        } else if season > 1 && verdict.period == Some(season) {
            self.map.set_parameters(values);
            let stays = |state: &[f64]| {
                let moved = |i| self.system.space().difference(i, limit[i], state[i]).abs();
                (0..limit.len() - 1).all(|i| moved(i) <= RESOLUTION * self.from_end.unit(i, lane))
            };
            if self.map.orbit(limit, season).chunks_exact(limit.len()).all(stays) {
                verdict.status = Status::Fixed;
            }
        }
    }

    /// Gives `lane` the verdict that stands if nothing more is seen.
    fn begin(&mut self, history: &History, lane: usize) {
        let watch = &mut self.watches[lane];
        watch.limit.iter_mut().zip(history.after(8)).for_each(|(x, row)| *x = row[lane]);
        watch.trend = match history.trend(lane) {
            Trend::Level if !self.has_curves => Trend::Unclear,
            Trend::Level | Trend::Stretching if history.crashes_deepen(lane) => Trend::Unclear,
            trend => trend,
        };
        let clock = self.system.clock();
        let is_line = |&i: &usize| self.system.space().modulus(i).is_none() && Some(i) != clock;
        let drifting =
            (0..watch.limit.len()).filter(is_line).find(|&i| history.drifts(lane, i, watch.trend));
        (watch.ambiguous, watch.candidate) = (false, None);
        let contracts = watch.trend == Trend::Contracting && drifting.is_none();
        watch.rate = history.final_rate(lane).filter(|_| contracts);
        watch.passes.clear();
        watch.record = if watch.trend == Trend::Contracting { NEAR } else { DISTINCT }.powi(2);
        let (status, last_step) = match (drifting, watch.trend) {
            (Some(i), _) if history.magnification(lane, i) > FAR => {
                (Status::Diverged, UNSTABLE_CYCLE_STEPS)
            }
            (Some(_), Trend::Stretching) => (Status::Undecided, UNSTABLE_CYCLE_STEPS),
            (None, Trend::Stretching) => (Status::Chaotic, UNSTABLE_CYCLE_STEPS),
            _ => (Status::Undecided, history.plan.watched()),
        };
        let escape = (status == Status::Diverged).then_some(history.plan.length());
        (watch.verdict, watch.last_step) =
            (Verdict { drifting, escape, ..Verdict::new(status) }, last_step);
        watch.waits(0);
    }

    /// Returns are measured against the size of each variable, and curves against their extent.
    fn set_metrics(&mut self, history: &History, lanes: usize, curves: bool) {
        let (end, middle, sizes) = (history.after(8), history.after(4), history.sizes());
        let (space, clock) = (self.system.space(), self.system.clock());
        let or_modulus = |i: usize, unit| match space.modulus(i) {
            _ if Some(i) == clock && self.system.is_forced() => f64::INFINITY,
            _ if Some(i) == clock => 1.0,
            modulus => modulus.unwrap_or(unit),
        };
        self.from_end.set(end, lanes, |i, lane| {
            or_modulus(i, end[i][lane].abs().max(SHARE_OF_PEAK * sizes[i][lane]))
        });
        if curves {
            self.from_middle.set(middle, lanes, |i, lane| {
                let swings = (0..=8).map(|e| (history.after(e)[i][lane] - middle[i][lane]).abs());
                or_modulus(i, swings.fold(DISTINCT * sizes[i][lane], f64::max))
            });
        }
    }

    /// Notes a return to within √`square` of the end of the run, and says whether it leaves no doubt.
    fn sees_return(
        &mut self,
        block: &Block,
        history: &History,
        lane: usize,
        step: usize,
        square: f64,
    ) -> bool {
        let watch = &mut self.watches[lane];
        if square >= watch.record || square.is_nan() {
            return false;
        }
        let was_ambiguous = watch.ambiguous;
        watch.ambiguous |= square < DISTINCT.powi(2);
        // A population on its way back from 1e-50 only seems to stand still.
        let recovers = |(i, now): (usize, f64)| {
            let before = self.from_end.centre(i, lane).abs();
            now.abs() > UNDERFLOW.max(before * (1.0 + RESOLUTION))
                && now.abs() < DISTINCT * self.from_end.unit(i, lane)
                && self.system.space().modulus(i).is_none()
        };
        if block.state(lane).enumerate().any(recovers) {
            return false;
        }
        (watch.record, watch.candidate) = (square / 4.0, Some(step));
        let period = step * history.plan.season;
        // The cycle is within gap/(1 − ρ) of the orbit, where ρ is the contraction in one period.
        // Rounding builds up by the same factor. A gap beyond that may be the whole width of the
        // attractor, so it needs a closer look.
        let is_tight = |rate: f64| {
            let loss = (-rate * period as f64 / 2.0).min(0.5);
            square.sqrt() <= (RESOLUTION * loss).min(ROUNDING / loss.max(0.01))
        };
        let settled = !was_ambiguous && watch.rate.is_some_and(is_tight);
        if settled {
            watch.verdict = Verdict::cycle(period, false);
        }
        settled
    }

    /// Looks into the best return, once twice its period has passed without a better one.
    fn finds_cycle(&mut self, history: &History, lane: usize, step: usize, values: &[f64]) -> bool {
        let watch = &mut self.watches[lane];
        let is_due = step >= watch.deadline();
        let Some(period) = watch.candidate.take_if(|_| is_due) else { return false };
        let approach = Approach {
            system: self.system,
            parameters: values,
            middle: history.after(4).iter().map(|row| row[lane]).collect(),
            end: watch.limit.clone(),
            steps: history.late_steps(),
            rate: watch.rate,
            scale: (0..watch.limit.len()).map(|i| self.from_end.unit(i, lane)).collect(),
        };
        self.map.set_parameters(values);
        let Some(cycle) = approach.cycle(&mut self.map, period * history.plan.season) else {
            return false;
        };
        (watch.verdict, watch.limit) = (Verdict::cycle(cycle.period, cycle.unstable), cycle.point);
        true
    }

    /// Looks at the passes by the state half way, and says whether they leave no doubt.
    fn finds_curve(&mut self, history: &History, lane: usize, step: usize) -> bool {
        let watch = &mut self.watches[lane];
        let is_due = watch.trend == Trend::Level && step >= CURVE_STEPS;
        let years = (history.plan.steps / history.plan.season).max(1);
        if !is_due || !watch.passes.recur(years, step == watch.last_step) {
            return false;
        }
        if !watch.passes.keep_length() || history.clear_exponent(lane).is_some() {
            watch.verdict.may_be_chaotic = watch.verdict.status == Status::Undecided;
            return false;
        }
        // On the way to a heteroclinic cycle every round looks like the last, but for a population
        // that is rarer each time.
        let deepens = |i: usize| {
            let (old, unit) = (history.after(4)[i][lane], self.from_middle.unit(i, lane));
            (5..=8).any(|eighth| SHARE_AT_TROUGH * history.after(eighth)[i][lane].abs() > old.abs())
                && watch.passes.offsets(i).iter().all(|d| (old + d * unit).abs() < old.abs() / 2.0)
        };
        if (0..watch.limit.len()).any(deepens) {
            return false;
        }
        watch.verdict = Verdict::new(Status::Quasiperiodic);
        // A long cycle traces a curve too, until it closes. That is worth waiting for in
        // a rigid rotation, whose angle is likely to be a fraction as typed.
        !history.plan.seeks_long_periods
            && history.late_growth(lane).iter().any(|growth| growth.abs() > RESOLUTION)
    }
}
