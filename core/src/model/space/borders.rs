//! The borders between the smooth pieces of a map, where it has a corner or a jump.

use dmap_symbolic::{Graph, Id, Tape, TooLarge};

use super::{Circle, StateSpace};
use crate::model::tolerance::{POINT_ABSOLUTE, POINT_RELATIVE};

/// The functions whose zeros are the kinks, then their derivatives by each state in turn.
/// They are those of the lift, so the seam of a circle is none.
pub(super) struct Borders {
    pub count: usize,
    pub tape: Tape,
}

impl Borders {
    pub fn new(graph: &mut Graph, next: &[Id]) -> Result<Self, TooLarge> {
        let kinks = graph.kinks(next);
        let mut outputs = kinks.clone();
        for index in 0..next.len() {
            let state = graph.state(index);
            outputs.extend(graph.derivatives(&kinks, state)?);
        }
        Ok(Self { count: kinks.len(), tape: Tape::new(graph, &outputs) })
    }
}

impl StateSpace {
    /// Whether the map uses `abs`, `min`, `max`, `sign`, `floor` or a comparison on the state.
    pub fn is_piecewise(&self) -> bool {
        self.borders.count > 0
    }

    /// Whether `state` is on a kink, to within the rounding of a computed point. No derivative
    /// may be claimed there.
    pub fn on_kink(&self, state: &[f64], parameters: &[f64]) -> bool {
        self.borders.hold(state, parameters)
    }

    /// The same for a state from outside. One that lies well off its circle's range is a real
    /// number, and as a function of that the map jumps at the seam.
    pub fn on_typed_kink(&self, state: &[f64], parameters: &[f64]) -> bool {
        let is_off = |(&x, circle): (&f64, &Option<Circle>)| {
            circle
                .is_some_and(|circle| (x - circle.low - circle.length / 2.0).abs() > circle.length)
        };
        let as_typed = self.lift.as_ref().filter(|_| state.iter().zip(&self.circles).any(is_off));
        as_typed.map_or(&self.borders, |lift| &lift.typed_borders).hold(state, parameters)
    }
}

impl Borders {
    fn hold(&self, state: &[f64], parameters: &[f64]) -> bool {
        let Self { count, tape } = self;
        if *count == 0 {
            return false;
        }
        let values = tape.eval(state, parameters);
        (0..*count).any(|kink| {
            let slopes = values[count + kink..].iter().step_by(*count);
            let reach = slopes
                .zip(state)
                .map(|(s, x)| s.abs() * (POINT_RELATIVE * x.abs() + POINT_ABSOLUTE));
            values[kink].abs() <= reach.filter(|reach| reach.is_finite()).sum()
        })
    }
}
