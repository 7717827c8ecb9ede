//! Finds the orbits that are soon lost or captured by a stable cycle, and gives their lanes to the
//! next. It carries no tangent vector, and watches for a return to the state of one stretch ago, or
//! to an anchor that is renewed ever less often (Brent's way of finding a period).

use super::States;
use super::capture::{Capture, Return};
use super::classify::Verdict;
use super::outcome::Outcome;
use super::plan::Plan;
use super::runner::Setup;
use super::tolerance::{NEAR, RETURN, SHARE_OF_PEAK, UNDERFLOW};
use crate::kernel::{Block, lanes_of};
use crate::{Result, System};

const STRIDE: usize = Block::STRETCH;
/// The fewest steps for which an anchor is kept.
const EPOCH: usize = 4 * STRIDE;
/// An orbit that shows no sign of settling is given up after this share of its run.
const PATIENCE: usize = 16;
/// How much faster than so far an orbit may yet close in.
const OPTIMISM: f64 = 1.25;
/// A slow orbit returns closely while it is still far from its cycle. One that is refused is tried
/// again when it returns this many times more closely, unless it was within the second already.
const CLOSER: f64 = 16.0;
const LAST_RETRY: f64 = RETURN / CLOSER / CLOSER;

type Lanes = [f64; Block::LANES];

pub(super) struct Sieve<'a> {
    system: &'a System,
    plan: &'a Plan,
    block: Block<'a>,
    capture: Capture<'a>,
    lanes: Vec<Lane>,
    variables: Vec<Variable>,
}

#[derive(Clone, Default)]
struct Lane {
    orbit: usize,
    parameters: Vec<f64>,
    /// The steps taken, and that count when the anchor was set.
    age: usize,
    anchored: usize,
    /// The closest return since then, and in the epoch before.
    closest: [f64; 2],
    /// A return this close is looked into.
    tolerance: f64,
}

#[derive(Clone)]
struct Variable {
    /// Infinite unless it is an angle.
    modulus: f64,
    previous: Lanes,
    anchor: Lanes,
    /// The least unit of length: a share of the largest size so far, or a whole turn.
    floor: Lanes,
}

impl<'a> Sieve<'a> {
    /// Whether any cycle could be shown in time, and for less than the run would cost.
    pub fn is_worthwhile(system: &System, plan: &Plan) -> bool {
        !system.is_forced() && deadline(plan) >= 2 * STRIDE && Capture::longest(system, plan) > 0
    }

    pub fn new(system: &'a System, plan: &'a Plan) -> Result<Self> {
        let variable = |i: usize| {
            let [previous, anchor, floor] = [[0.0; Block::LANES]; 3];
            let modulus = system.space().modulus(i).unwrap_or(f64::INFINITY);
            Variable { modulus, previous, anchor, floor }
        };
        Ok(Self {
            system,
            plan,
            block: Block::new(system, 0)?,
            capture: Capture::new(system, plan)?,
            lanes: vec![Lane { parameters: system.values()?, ..Lane::default() }; Block::LANES],
            variables: (0..system.dimension()).map(variable).collect(),
        })
    }

    /// Tries each orbit that `next` gives. Those whose fate is known go to `found` with their
    /// parameters, and are counted in `done`. Gives the rest: those that nearly repeat, and the others.
    pub fn run(
        &mut self,
        next: &dyn Fn() -> Option<usize>,
        set: &Setup,
        done: &dyn Fn(usize),
        found: &mut dyn FnMut(usize, &[f64], Outcome),
    ) -> [Vec<usize>; 2] {
        let mut left = [Vec::new(), Vec::new()];
        let (mut busy, mut state) = (0u64, vec![0.0; self.variables.len()]);
        let (mut units, mut unreported) = (state.clone(), 0);
        for stride in 1u64.. {
            for (lane, orbit) in lanes_of(!busy).map_while(|lane| Some((lane, next()?))) {
                self.load(lane, orbit, set, &mut state);
                busy |= 1 << lane;
            }
            if busy == 0 || stride % 64 == 0 {
                done(std::mem::take(&mut unreported));
            }
            if busy == 0 {
                break;
            }
            self.block.advance(STRIDE);
            let [near, far] = self.returns();
            for lane in lanes_of(busy) {
                let Lane { age, anchored, closest, tolerance, .. } = &mut self.lanes[lane];
                *age += STRIDE;
                let (lag, gap) = if near[lane] <= far[lane].max(RETURN) {
                    (STRIDE, near[lane])
                } else {
                    (*age - *anchored, far[lane])
                };
                closest[0] = closest[0].min(gap);
                let (age, is_lost) = (*age, self.block.live() >> lane & 1 == 0);
                let returns = gap <= *tolerance;
                if !is_lost && !returns && self.waits(lane) {
                    continue;
                }
                let Lane { orbit, parameters, .. } = &self.lanes[lane];
                let outcome = if let Some(escape) = self.block.escape(lane) {
                    let unknown = std::iter::repeat_n(f64::NAN, self.plan.vectors);
                    let states = States::with_capacity(self.system.listed_states(), 0);
                    let verdict = Verdict::lost(self.system, parameters, escape);
                    Some(Outcome::new(verdict, unknown, &escape.from, states))
                } else if returns {
                    for (i, variable) in self.variables.iter().enumerate() {
                        (state[i], units[i]) = (variable.previous[lane], variable.floor[lane]);
                    }
                    self.capture.outcome(
                        parameters,
                        &Return { state: &state, age, lag },
                        &mut units,
                    )
                } else {
                    None
                };
                if let Some(outcome) = outcome {
                    found(*orbit, parameters, outcome);
                    unreported += 1;
                } else if returns && gap > LAST_RETRY && age + STRIDE <= deadline(self.plan) {
                    self.lanes[lane].tolerance = gap / CLOSER;
                    continue;
                } else {
                    left[usize::from(gap > NEAR)].push(*orbit);
                }
                self.block.unload(lane);
                busy &= !(1 << lane);
            }
        }
        left
    }

    fn load(&mut self, lane: usize, orbit: usize, set: &Setup, start: &mut [f64]) {
        let entry = &mut self.lanes[lane];
        set(orbit, &mut entry.parameters, start);
        self.block.load(lane, &entry.parameters, start);
        (entry.orbit, entry.age, entry.anchored, entry.closest) = (orbit, 0, 0, [f64::INFINITY; 2]);
        entry.tolerance = RETURN;
        for (Variable { modulus, previous, anchor, floor }, &x) in
            self.variables.iter_mut().zip(&*start)
        {
            let least = if modulus.is_finite() { *modulus } else { SHARE_OF_PEAK * x.abs() };
            (previous[lane], anchor[lane], floor[lane]) = (x, x, least.max(UNDERFLOW));
        }
    }

    /// How far each lane is from its last state and from its anchor, in the variable that is furthest.
    fn returns(&mut self) -> [Lanes; 2] {
        // Unlike `f64::max` and `min`, these vectorise.
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let Self { block, variables, .. } = self;
        block.vectorised(
            #[inline(always)]
            || {
                let [mut near, mut far] = [[0.0; Block::LANES]; 2];
                for (i, Variable { modulus, previous, anchor, floor }) in
                    variables.iter_mut().enumerate()
                {
                    let (now, modulus) = (*block.variable(i), *modulus);
                    let apart = |d: f64| -greater(d.abs() - modulus, -d.abs());
                    for (lane, x) in now.into_iter().enumerate() {
                        floor[lane] = greater(SHARE_OF_PEAK * x.abs(), floor[lane]);
                        let weight = 1.0 / greater(x.abs(), floor[lane]);
                        near[lane] = greater(apart(x - previous[lane]) * weight, near[lane]);
                        far[lane] = greater(apart(x - anchor[lane]) * weight, far[lane]);
                    }
                    *previous = now;
                }
                [near, far]
            },
        )
    }

    /// Whether `lane` may yet return in time. At the end of an epoch that is judged, and its anchor moves.
    fn waits(&mut self, lane: usize) -> bool {
        let Lane { age, anchored, closest: [now, before], tolerance, .. } = &mut self.lanes[lane];
        let (epoch, left) = (*age - *anchored, deadline(self.plan) - *age);
        if left < STRIDE || epoch < EPOCH.max(*anchored / 2) {
            return left >= STRIDE;
        }
        let hope = *now * (*now / *before).powf(OPTIMISM * left as f64 / epoch as f64);
        (*anchored, *before, *now) = (*age, *now, f64::INFINITY);
        self.variables
            .iter_mut()
            .for_each(|variable| variable.anchor[lane] = variable.previous[lane]);
        hope <= *tolerance || *age < self.plan.length() / PATIENCE
    }
}

/// The last step at which an orbit is stopped. The classifier reads the second half of a run, and
/// must have seen only the cycle there.
fn deadline(plan: &Plan) -> usize {
    let recorded = if plan.recorded.is_empty() { plan.steps } else { plan.recorded.start };
    plan.transient + recorded.min(plan.steps / 2)
}
