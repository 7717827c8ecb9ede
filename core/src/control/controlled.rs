//! The controlled map as a model of its own.

use dmap_symbolic::{Binary, Definition, Graph, Id, Number, Unary};
use num_rational::BigRational;

use super::{Control, Feedback, Method};
use crate::model::space::{Circle, StateSpace};
use crate::{Error, Result, System};

impl System {
    /// This map under a controller from [`System::control`], for any analysis.
    ///
    /// The gains become the parameters `p1`, `p2`, …, or the weight the parameter `rho`; a name that
    /// the model already uses gets `control_` in front. The target of feedback stays where it is when
    /// other parameters change.
    ///
    /// ```
    /// use dmap::control::ControlOptions;
    /// use dmap::dynamics::SweepOptions;
    ///
    /// let logistic = dmap::System::parse("x' = 3.9*x*(1 - x); init x = 0.6")?;
    /// let controlled = logistic.controlled(&logistic.control(&ControlOptions::hybrid())?)?;
    /// let sweep = controlled.sweep(&"rho = 0.6..0.8".parse()?, &SweepOptions::new().points(2))?;
    /// assert_eq!((sweep.points[0].period, sweep.points[1].period), (Some(1), Some(2)));
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn controlled(&self, control: &Control) -> Result<Self> {
        self.check_state(&control.target)?;
        let system = &self.autonomous("controllers")?;
        let (mut model, space) = (system.definition().clone(), system.space());
        let rho = control.hybrid.as_ref().and_then(|hybrid| hybrid.rho);
        match (rho, &control.feedback) {
            (Some(rho), _) => blend(&mut model, space, rho)?,
            (_, Some(feedback @ Feedback { gains: Some(gains), input, .. })) => {
                let force = force(&mut model, feedback, gains, &control.target)?;
                if control.method == Method::Ogy {
                    let parameter = model.graph.parameter(self.parameter_index(input)?);
                    let moved = model.graph.add(parameter, force);
                    model.next = model.graph.substitute(&model.next, &[(parameter, moved)]);
                } else {
                    let i = self.state_index(input)?;
                    let forced = model.graph.add(model.next[i], force);
                    model.next[i] = wrapped(&mut model.graph, space.circle(i), forced)?;
                }
            }
            _ => return Err(Error::input("there is no controller for this point")),
        }
        // The totals stay what they are, and the seasons are all within one controlled step.
        let states = (0..model.dimension()).map(|i| (model.graph.state(i), model.next[i]));
        let images: Vec<_> = states.collect();
        for total in &model.totals {
            model.next[total.eliminated] = model.graph.substitute(&[total.solution], &images)[0];
        }
        model.forcing = None;
        system.derived(model)
    }
}

/// x ↦ ρF(x) + (1 − ρ)x.
fn blend(model: &mut Definition, space: &StateSpace, rho: f64) -> Result<()> {
    let rho = new_parameter(model, "rho", rho);
    let graph = &mut model.graph;
    let rest = graph.sub(Graph::ONE, rho);
    for (i, next) in model.next.iter_mut().enumerate() {
        let x = graph.state(i);
        let (moved, kept) = match space.circle(i) {
            Some(circle) => {
                let step = offset(graph, Some(circle.length), x, *next)?;
                (graph.mul(rho, step), x)
            }
            None => (graph.mul(rho, *next), graph.mul(rest, x)),
        };
        let blended = graph.add(moved, kept);
        *next = wrapped(graph, space.circle(i), blended)?;
    }
    Ok(())
}

/// `to` − `from`, the short way round a circle of this `length`.
fn offset(graph: &mut Graph, length: Option<f64>, from: Id, to: Id) -> Result<Id> {
    let offset = graph.sub(to, from);
    length.map_or(Ok(offset), |length| modulo(graph, offset, -length / 2.0, length))
}

fn wrapped(graph: &mut Graph, circle: Option<Circle>, x: Id) -> Result<Id> {
    circle.map_or(Ok(x), |circle| modulo(graph, x, circle.low, circle.length))
}

/// low + mod(x − low, length).
fn modulo(graph: &mut Graph, x: Id, low: f64, length: f64) -> Result<Id> {
    let (low, length) = (constant(graph, low)?, constant(graph, length)?);
    let shifted = graph.sub(x, low);
    let turns = graph.div(shifted, length);
    let whole = graph.unary(Unary::Floor, turns);
    let multiple = graph.mul(length, whole);
    let remainder = graph.sub(shifted, multiple);
    Ok(graph.add(remainder, low))
}

/// S = −Σ pᵢ(xᵢ − xᵢ*), or 0 where that exceeds the limit.
fn force(model: &mut Definition, feedback: &Feedback, gains: &[f64], target: &[f64]) -> Result<Id> {
    let mut force = Graph::ZERO;
    for (at, (&gain, &(i, length))) in gains.iter().zip(&feedback.states).enumerate() {
        let gain = new_parameter(model, &format!("p{}", at + 1), gain);
        let graph = &mut model.graph;
        let (x, centre) = (graph.state(i), constant(graph, target[i])?);
        let offset = offset(graph, length, centre, x)?;
        let term = graph.mul(gain, offset);
        force = graph.sub(force, term);
    }
    let Some(limit) = feedback.limit else { return Ok(force) };
    // Two comparisons, since |S| would put a kink on the target.
    let graph = &mut model.graph;
    let limit = constant(graph, limit)?;
    Ok([force, graph.unary(Unary::Neg, force)].into_iter().fold(force, |limited, side| {
        let allowed = graph.binary(Binary::LessEqual, side, limit);
        graph.select(allowed, limited, Graph::ZERO)
    }))
}

fn new_parameter(model: &mut Definition, name: &str, value: f64) -> Id {
    let mut name = name.to_owned();
    while model.lookup(&name).is_some() {
        name.insert_str(0, "control_");
    }
    model.add_parameter(&name, Number::from_f64(value))
}

fn constant(graph: &mut Graph, value: f64) -> Result<Id> {
    let exact = BigRational::from_float(value);
    Ok(graph
        .constant(exact.ok_or_else(|| Error::input(format!("a controller cannot use {value}")))?))
}
