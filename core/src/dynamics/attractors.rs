//! Telling attractors apart: cycles by their points, and the others by the cells they occupy.

use super::basins::BasinCell;
use super::classify::Verdict;
use super::cover::BoxCover;
use super::linearity::Linearity;
use super::plan::Plan;
use super::runner::Runner;
use super::segment::Segment;
use super::tolerance::{DISTINCT, NONLINEAR, ROUNDING, SHARE_OF_PICTURE, SYMMETRY_BREAKING};
use super::{Axis, States, Status};
use crate::model::backend::Evaluator;
use crate::model::space::Scales;
use crate::numeric::linear::maximum_norm;
use crate::{Result, System};

/// Attractors listed. More than this suggests a continuum of neutral states.
const MOST: usize = 32;
/// The most numbers in the states of a listed cycle, so that all together stay a moderate result.
const CYCLE_NUMBERS: usize = 300_000;
/// Long runs allowed, each to learn what an unfamiliar aperiodic orbit is.
const LONG_RUNS: usize = 200;
/// The transient of such a run, and the steps after it.
const LONG_STEPS: usize = 20_000;
/// States reported of an aperiodic attractor.
const SAMPLE: usize = 2000;
/// Steps for which a doubtful orbit is compared with the known aperiodic attractors.
const TRIAL: usize = 64;

/// One attractor.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Attractor {
    /// Fixed, periodic, quasiperiodic or chaotic.
    pub status: Status,
    /// The least period, if it is fixed or periodic.
    pub period: Option<usize>,
    /// Its largest Lyapunov exponent.
    pub lyapunov: f64,
    /// The share of all cells that lead to it.
    pub share: f64,
    /// The points of a cycle in order, or 2000 successive states of any other attractor.
    pub states: States,
}

/// The attractors met so far.
pub(super) struct Attractors<'a> {
    system: &'a System,
    parameters: Vec<f64>,
    map: Evaluator<'a>,
    /// The variables of the picture.
    shown: Vec<usize>,
    /// The sides of the picture, and the start of each other variable.
    scales: Scales,
    found: Vec<(Attractor, Shape<'a>)>,
    long_runs: usize,
    unlisted: usize,
}

enum Shape<'a> {
    /// The unit of length for each variable.
    Cycle(Vec<f64>),
    Aperiodic(BoxCover<'a>),
}

impl<'a> Attractors<'a> {
    pub fn new(system: &'a System, axes: &[(usize, Axis)]) -> Result<Self> {
        let mut sizes: Vec<f64> = system.start()?.iter().map(|x| x.abs()).collect();
        axes.iter().for_each(|(i, axis)| sizes[*i] = axis.high - axis.low);
        (0..sizes.len()).for_each(|i| sizes[i] = system.space().modulus(i).unwrap_or(sizes[i]));
        let widest = axes.iter().fold(0.0, |widest, (i, _)| sizes[*i].max(widest));
        sizes.iter_mut().filter(|size| **size == 0.0).for_each(|size| *size = widest);
        let parameters = system.values()?;
        Ok(Self {
            system,
            map: system.evaluator(&parameters),
            parameters,
            shown: axes.iter().map(|axis| axis.0).collect(),
            scales: Scales::new(sizes),
            found: Vec::new(),
            long_runs: 0,
            unlisted: 0,
        })
    }

    /// The fate of an orbit that ended at `limit`.
    pub fn identify(&mut self, verdict: Verdict, limit: &[f64]) -> Result<BasinCell> {
        let attractor = match verdict.status {
            _ if verdict.unstable => None,
            Status::Fixed | Status::Periodic => self.cycle(verdict, limit),
            Status::Quasiperiodic | Status::Chaotic => {
                match self.known_aperiodic(verdict.status, limit) {
                    None => return self.explore(verdict.status, limit),
                    known => known,
                }
            }
            _ => None,
        };
        Ok(BasinCell { status: verdict.status, unstable: verdict.unstable, attractor })
    }

    pub fn warning(&self) -> Option<String> {
        (self.unlisted > 0).then(|| {
            format!(
                "{} bounded orbits match no listed attractor: there may be more than {MOST}, a \
                 continuum of neutral states, a cycle too long to list, or transients that \
                 outlast the run",
                self.unlisted
            )
        })
    }

    /// The attractors by descending share, with `cells` renumbered to match.
    pub fn ranked(self, cells: &mut [BasinCell]) -> Vec<Attractor> {
        let mut counts = vec![0usize; self.found.len()];
        cells.iter().filter_map(|cell| cell.attractor).for_each(|index| counts[index] += 1);
        let mut ranked: Vec<_> = self.found.into_iter().map(|entry| entry.0).enumerate().collect();
        ranked.sort_by_key(|entry| std::cmp::Reverse(counts[entry.0]));
        for cell in cells.iter_mut() {
            cell.attractor = ranked.iter().position(|entry| Some(entry.0) == cell.attractor);
        }
        let share = |index: usize| counts[index] as f64 / cells.len() as f64;
        let listed = |(index, found): (usize, Attractor)| {
            let (n, count) = (self.system.listed_states(), found.period.unwrap_or(SAMPLE));
            let mut states = States::with_capacity(n, count);
            found
                .states
                .iter()
                .take(count)
                .for_each(|state| states.push(state[..n].iter().copied()));
            Attractor { share: share(index), states, ..found }
        };
        ranked.into_iter().map(listed).collect()
    }

    /// The index of the cycle through `point`, which is listed if it is new.
    fn cycle(&mut self, verdict: Verdict, point: &[f64]) -> Option<usize> {
        let Self { system, parameters, map, found, .. } = self;
        let known = found.iter().position(|(found, shape)| {
            let Shape::Cycle(scale) = shape else { return false };
            let linearity = Linearity { system, parameters, scale };
            let period = found.states.len();
            verdict.period == Some(period)
                && found.states.iter().any(|state| is_same(&linearity, map, [state, point], period))
        });
        let (n, period) = (point.len(), verdict.period?);
        if known.is_some() || self.found.len() == MOST || period * n > CYCLE_NUMBERS {
            self.unlisted += usize::from(known.is_none());
            return known;
        }
        let segment = Segment::new(&mut self.map, point, period);
        let (radius, states) =
            (segment.radius(&mut self.map, period).unwrap_or(f64::NAN), segment.states);
        let largest = |i: usize| maximum_norm(states.iter().map(|x| x[i]));
        let size = |i: usize| {
            let on_line = self.scales.unit(i, largest(i), SHARE_OF_PICTURE);
            self.system.space().modulus(i).unwrap_or(on_line)
        };
        let shape = Shape::Cycle((0..n).map(size).collect());
        Some(self.list(verdict, radius.ln() / period as f64, states, shape))
    }

    /// The known aperiodic attractor that holds `state`, or most of the orbit from it.
    fn known_aperiodic(&mut self, status: Status, state: &[f64]) -> Option<usize> {
        let holds = |entry: &(Attractor, Shape), state: &[f64]| {
            entry.0.status == status
                && matches!(&entry.1, Shape::Aperiodic(cells) if cells.holds(state))
        };
        let mut holders = (0..self.found.len()).filter(|&index| holds(&self.found[index], state));
        if let (Some(only), None) = (holders.next(), holders.next()) {
            return Some(only);
        }
        let trial = self.follow(state, TRIAL);
        let hits = self.found.iter().map(|entry| trial.iter().filter(|x| holds(entry, x)).count());
        let (index, hits) = hits.enumerate().rev().max_by_key(|entry| entry.1)?;
        (2 * hits > TRIAL).then_some(index)
    }

    /// Follows an unfamiliar aperiodic orbit for much longer. It may be a new attractor, or a
    /// transient on its way to anything.
    fn explore(&mut self, status: Status, state: &[f64]) -> Result<BasinCell> {
        if self.long_runs == LONG_RUNS || self.found.len() == MOST {
            self.unlisted += 1;
            let status = if self.found.len() == MOST { status } else { Status::Undecided };
            return Ok(BasinCell { status, unstable: false, attractor: None });
        }
        self.long_runs += 1;
        let steps = LONG_STEPS.next_multiple_of(self.system.forcing_period().unwrap_or(1));
        let mut runner = Runner::new(self.system, Plan::new(steps, steps)?)?;
        // The diagonal of a symmetric model is invariant, but need not attract.
        let perturbed = |(i, x): (usize, &f64)| x * (1.0 + SYMMETRY_BREAKING * (i + 1) as f64);
        let state: Vec<f64> = state.iter().enumerate().map(perturbed).collect();
        runner.run(1, |_, _, start| start.copy_from_slice(&state), &|_| ());
        let (verdict, limit) = (runner.verdict(0), runner.limit(0));
        if !matches!(verdict.status, Status::Quasiperiodic | Status::Chaotic) {
            return self.identify(verdict, limit);
        }
        let index = self.known_aperiodic(verdict.status, limit).unwrap_or_else(|| {
            let states = self.follow(limit, LONG_STEPS);
            let cover = BoxCover::new(self.system.space(), &states, &self.shown, &self.scales);
            let sample = self.follow(limit, SAMPLE);
            self.list(verdict, runner.history().exponent(0, 0), sample, Shape::Aperiodic(cover))
        });
        Ok(BasinCell { status: verdict.status, unstable: false, attractor: Some(index) })
    }

    fn list(&mut self, verdict: Verdict, lyapunov: f64, states: States, shape: Shape<'a>) -> usize {
        let (status, period) = (verdict.status, verdict.least_period());
        self.found.push((Attractor { status, period, lyapunov, share: 0.0, states }, shape));
        self.found.len() - 1
    }

    /// `count` states, of which `start` is the first.
    fn follow(&mut self, start: &[f64], count: usize) -> States {
        Segment::new(&mut self.map, start, count).states
    }
}

/// Whether two states stand for one point of a cycle. Close ones do, unless both have converged and
/// the map is not linear between them, as it can far from the origin.
fn is_same(linearity: &Linearity, map: &mut Evaluator, [a, b]: [&[f64]; 2], period: usize) -> bool {
    let distance = |a: &[f64], b: &[f64]| linearity.system.space().distance(a, b, linearity.scale);
    let apart = distance(a, b);
    if apart > DISTINCT || apart <= 100.0 * ROUNDING {
        return apart <= DISTINCT;
    }
    let gap = |i: usize| linearity.system.space().difference(i, a[i], b[i]).abs();
    let gaps: Vec<f64> = (0..a.len()).map(gap).collect();
    !linearity.fails(map, [a, b], NONLINEAR, &gaps)
        || [a, b].iter().any(|x| distance(x, &Segment::new(map, x, period).image) > ROUNDING)
}
