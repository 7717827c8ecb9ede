//! The state at which formulas are evaluated, and whether derivatives exist there.

use dmap_symbolic::{Graph, Id, Tape};

use super::results::Value;
use super::rounding::Estimate;
use super::tolerance::SAME_VALUE;
use crate::fixed_points::Finder;
use crate::numeric::interval::Interval;
use crate::proof::Site;
use crate::{Error, Result, System};

pub(super) struct Point {
    pub state: Vec<f64>,
    pub parameters: Vec<f64>,
    /// Why no derivative may be claimed here.
    fault: Option<&'static str>,
    /// Whether the map has a corner or a jump as a function of the chosen parameter.
    on_parameter_kink: bool,
}

pub(super) fn fixed_point_near(system: &System, guess: &[f64]) -> Result<Vec<f64>> {
    system.check_state(guess)?;
    let root = Finder::new(system, 1)?.refine(&system.values()?, guess);
    let failure = || format!("Newton's method did not converge to a fixed point from {guess:?}");
    let state = root.ok_or_else(|| Error::computation(failure()))?.cycle;
    // A proof brings it to its last digits.
    Ok(Site::fixed_point(system, &state).map_or(state, |site| site.centre))
}

/// The `compiled` value, if there is one and the `printed` formula confirms it.
pub(super) fn confirmed(compiled: Option<f64>, printed: f64) -> f64 {
    compiled.filter(|value| (value / printed - 1.0).abs() <= SAME_VALUE).unwrap_or(printed)
}

impl Point {
    pub fn new(system: &System, state: &[f64], variable: Option<Id>) -> Result<Self> {
        let (next, parameters) = (system.step(state)?, system.values()?);
        let fault = if !next.iter().all(|x| x.is_finite()) {
            Some("the map is not defined at this state")
        } else {
            system
                .space()
                .on_kink(state, &parameters)
                .then_some("the map has a corner or a jump at this state")
        };
        let mut point = Self { state: state.to_vec(), parameters, fault, on_parameter_kink: false };
        point.on_parameter_kink = variable.is_some_and(|by| point.is_kink(system, by));
        Ok(point)
    }

    /// What each parameter may have been before it was rounded.
    pub fn ranges(&self) -> Vec<Interval> {
        self.parameters.iter().copied().map(Interval::of_rounded).collect()
    }

    pub fn evaluate(&self, graph: &Graph, nodes: &[Id]) -> Vec<Estimate> {
        Estimate::all(&Tape::new(graph, nodes), &self.state, &self.parameters, &self.ranges())
    }

    /// `value` as that of a derivative, which may also be one `by_parameter`.
    pub fn judge(&self, value: f64, by_parameter: bool) -> Value {
        match self.fault {
            Some(fault) => Err(fault),
            None if by_parameter && self.on_parameter_kink => {
                Err("the map has a corner or a jump at this value of the parameter")
            }
            None if value.is_finite() => Ok(value),
            None => Err("it is unbounded or not defined at this state"),
        }
    }

    /// The graph finds kinks in states only, so `variable` becomes one more state.
    fn is_kink(&self, system: &System, variable: Id) -> bool {
        let (mut graph, next) = system.lifted_next();
        let state =
            [self.state.clone(), vec![self.evaluate(&graph, &[variable])[0].value]].concat();
        let extra = graph.state(system.dimension());
        let next = graph.substitute(&next, &[(variable, extra)]);
        let kinks = graph.kinks(&next);
        Tape::new(&graph, &kinks).eval(&state, &self.parameters).contains(&0.0)
    }
}
