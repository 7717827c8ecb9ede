//! Whether a point lies on a corner or a jump of the map.

use dmap_symbolic::{Definition, Tape, TooLarge};

use super::System;

/// A computed point is this close, relative to its size, to the true one.
const RELATIVE: f64 = 1e-10;
/// A coordinate that should be zero may come out as large as this.
const ABSOLUTE: f64 = 1e-14;

/// The functions whose zeros are the kinks, then their derivatives by each state in turn.
pub(super) struct Kinks {
    count: usize,
    tape: Tape,
}

impl Kinks {
    pub fn new(definition: &Definition) -> Result<Self, TooLarge> {
        let mut graph = definition.graph.clone();
        let kinks = graph.kinks(&definition.next);
        let mut outputs = kinks.clone();
        for index in 0..definition.dimension() {
            let state = graph.state(index);
            outputs.extend(graph.derivatives(&kinks, state)?);
        }
        Ok(Self { count: kinks.len(), tape: Tape::new(&graph, &outputs) })
    }
}

impl System {
    /// Whether the map uses `abs`, `min`, `max`, `sign`, `floor` or a comparison on the state.
    pub(crate) fn is_piecewise(&self) -> bool {
        self.model.kinks.count > 0
    }

    /// Whether `state` is on a kink, to within the rounding of a computed point. No derivative
    /// may be claimed there.
    pub(crate) fn on_kink(&self, state: &[f64], parameters: &[f64]) -> bool {
        if !self.is_piecewise() {
            return false;
        }
        let Kinks { count, tape } = &self.model.kinks;
        let values = tape.eval(state, parameters);
        (0..*count).any(|kink| {
            let slopes = values[count + kink..].iter().step_by(*count);
            let reach = slopes.zip(state).map(|(s, x)| s.abs() * (RELATIVE * x.abs() + ABSOLUTE));
            values[kink].abs() <= reach.filter(|reach| reach.is_finite()).sum()
        })
    }
}
