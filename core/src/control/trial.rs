//! A controller tried on an orbit. Stable multipliers promise only that nearby orbits converge.

use super::tolerance::{ARRIVED, AT_TARGET};
use super::{Control, ControlOptions};
use crate::dynamics::States;
use crate::model::backend::{Evaluator, cost};
use crate::model::space::StateSpace;
use crate::numeric::Budget;
use crate::{Result, System};

/// Later steps that are tried for the switch, if the one asked for fails,
const RETRIES: usize = 5000;
/// and the work allowed for them.
const RETRY_WORK: f64 = 1e8;

/// An orbit that runs free at first, and then under control.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ControlledOrbit {
    /// The step of the first state that the controller acts on.
    pub switch_on: usize,
    /// The step from which the orbit stays at the target, to within a thousandth of its largest
    /// distance from it.
    pub settled_step: Option<usize>,
    /// The step at which it left the finite numbers, if it did.
    pub escape_step: Option<usize>,
    /// If stable control fails to capture it: the next step, if one is near, from which it succeeds.
    pub working_switch_on: Option<usize>,
    /// The state at each step from 0.
    pub states: States,
    /// The feedback S at each of those states; empty for hybrid control.
    pub forces: Vec<f64>,
}

impl ControlledOrbit {
    pub(super) fn new(
        system: &System,
        control: &Control,
        options: &ControlOptions,
    ) -> Result<Self> {
        let controlled = system.controlled(control)?;
        let mut trial = Trial {
            control,
            space: system.space(),
            free: system.evaluator(&system.values()?),
            held: controlled.evaluator(&controlled.values()?),
            start: system.start()?,
            steps: options.steps,
        };
        let switch_on = options.free_steps();
        let orbit = trial.run(switch_on);
        if !control.stable || orbit.settled_step.is_some() {
            return Ok(orbit);
        }
        // An orbit that never comes back may have been in reach at first.
        let earlier = 0..if options.may_wait() { switch_on } else { 0 };
        let tried = (switch_on + 1..=switch_on + RETRIES).chain(earlier);
        Ok(match trial.first_captured(tried, cost(controlled.tape())) {
            Some(step) if options.may_wait() => trial.run(step),
            working_switch_on => Self { working_switch_on, ..orbit },
        })
    }

    pub(super) fn warning(&self, control: &Control) -> Option<String> {
        let outcome = match self.escape_step {
            Some(step) if step <= self.switch_on => {
                return Some(format!(
                    "the orbit was lost at step {step}: switch control on sooner"
                ));
            }
            Some(step) => format!("the orbit was lost at step {step}, under control"),
            None if self.settled_step.is_some() || !control.stable => return None,
            None => "the orbit has not reached the target under control".to_owned(),
        };
        let advice = match (self.working_switch_on, &control.feedback) {
            _ if !control.stable => return Some(outcome),
            (Some(step), _) => format!("switched on at step {step}, it captures this one"),
            (None, Some(_)) => "try more `steps`, a `limit` that suits, or other poles".to_owned(),
            (None, None) => "try more `steps` or a smaller `rho`".to_owned(),
        };
        Some(format!("{outcome}. Control holds only orbits that come near enough; {advice}"))
    }
}

/// The map without and with control, and the orbit to try them on.
struct Trial<'a> {
    control: &'a Control,
    space: &'a StateSpace,
    free: Evaluator<'a>,
    held: Evaluator<'a>,
    start: Vec<f64>,
    /// The steps under control.
    steps: usize,
}

impl Trial<'_> {
    fn run(&mut self, switch_on: usize) -> ControlledOrbit {
        let Control { target, feedback, .. } = self.control;
        let mut states = starting_at(&self.start);
        let kept = extend(&mut states, &mut self.free, switch_on)
            && extend(&mut states, &mut self.held, self.steps);
        let forces = feedback.iter().flat_map(|feedback| {
            let force =
                |(step, state)| if step < switch_on { 0.0 } else { feedback.force(state, target) };
            states.iter().enumerate().map(force)
        });
        ControlledOrbit {
            switch_on,
            settled_step: settled_step(self.space, &states, target).filter(|_| kept),
            escape_step: (!kept).then_some(states.len()),
            working_switch_on: None,
            forces: forces.collect(),
            states,
        }
    }

    /// The first of the steps `tried` from which control settles the orbit, as far as the work allows.
    fn first_captured(
        &mut self,
        tried: impl Iterator<Item = usize> + Clone,
        step_cost: usize,
    ) -> Option<usize> {
        let mut budget = Budget::new(RETRY_WORK);
        let mut free = starting_at(&self.start);
        extend(&mut free, &mut self.free, tried.clone().max()?);
        for step in tried.filter(|&step| step < free.len()) {
            let mut states = starting_at(&free[step]);
            if extend(&mut states, &mut self.held, self.steps)
                && settled_step(self.space, &states, &self.control.target).is_some()
            {
                return Some(step);
            }
            budget.spend(states.len() as f64 * step_cost as f64);
            if budget.is_spent() {
                break;
            }
        }
        None
    }
}

fn starting_at(state: &[f64]) -> States {
    let mut states = States::with_capacity(state.len(), 1);
    states.push(state.iter().copied());
    states
}

/// Takes `steps` steps from the last of `states`, and says whether they were all finite.
fn extend(states: &mut States, map: &mut Evaluator, steps: usize) -> bool {
    let mut next = states[0].to_vec();
    (0..steps).all(|_| {
        map.step(&states[states.len() - 1], &mut next);
        let finite = next.iter().all(|x| x.is_finite());
        if finite {
            states.push(next.iter().copied());
        }
        finite
    })
}

fn settled_step(space: &StateSpace, states: &States, target: &[f64]) -> Option<usize> {
    let offset = |state: &[f64], i: usize| space.difference(i, target[i], state[i]).abs();
    let mut reach: Vec<f64> = target.iter().map(|x| AT_TARGET * x.abs()).collect();
    for state in states {
        let offsets = (0..state.len()).map(|i| offset(state, i));
        reach.iter_mut().zip(offsets).for_each(|(reach, x)| *reach = reach.max(ARRIVED * x));
    }
    let is_away = |state: &[f64]| (0..state.len()).any(|i| offset(state, i) > reach[i]);
    let step = states.iter().rposition(is_away).map_or(0, |step| step + 1);
    // A chaotic orbit passes the target now and then, but does not stay.
    (step + (states.len() / 2).min(20) < states.len()).then_some(step)
}
