//! Invariant coordinate faces: the variables that stay at zero, as an extinct population does.

use dmap_symbolic::{Graph, Id, Tape};

use super::StateSpace;

/// The sizes of the generic states at which a face is tried. There are two because a threshold, as
/// in max(0, y − 1), can make a function vanish at all small states or at all large ones.
const PROBES: [f64; 2] = [0.3, 30.0];

/// Each Fᵢ with 0 for xᵢ. The graph drops what multiplies a zero, so most invariant faces give the
/// constant 0, wherever the rest of the equation is defined.
pub(super) fn restrictions(graph: &mut Graph, next: &[Id]) -> Tape {
    let restricted = next.iter().enumerate().flat_map(|(i, &next)| {
        let x = graph.state(i);
        graph.substitute(&[next], &[(x, Graph::ZERO)])
    });
    let restricted: Vec<Id> = restricted.collect();
    Tape::new(graph, &restricted)
}

impl StateSpace {
    /// For each variable, whether its face xᵢ = 0 is invariant. That can depend on a parameter, such
    /// as a rate of immigration. It is a guide for searches, not a proof.
    pub fn populations(&self, parameters: &[f64]) -> Vec<bool> {
        let [small, large] = PROBES.map(|size| {
            let state = (0..self.moduli.len()).map(|i| size + 0.01 * (i as f64).sin());
            self.on_faces.eval(&state.collect::<Vec<_>>(), parameters)
        });
        small.iter().zip(large).map(|(&a, b)| a == 0.0 && (b == 0.0 || b.is_nan())).collect()
    }

    /// Marks the variables that are zero all along `orbit`, that `stays_zero` accepts, and that no
    /// other variable feeds. They may be invariant only together, as the exposed and the infected
    /// are. `jacobians` has one matrix for each state, by columns.
    pub fn mark_extinct(
        &self,
        orbit: &[f64],
        jacobians: &[f64],
        stays_zero: impl Fn(usize) -> bool,
        extinct: &mut [bool],
    ) {
        let n = self.moduli.len();
        for (i, extinct) in extinct.iter_mut().enumerate() {
            *extinct = orbit[i..].iter().step_by(n).all(|&x| x == 0.0) && stays_zero(i);
        }
        let is_fed = |i: usize, extinct: &[bool]| {
            let row = jacobians[i..].iter().step_by(n);
            row.zip(extinct.iter().cycle()).any(|(&slope, &extinct)| slope != 0.0 && !extinct)
        };
        while let Some(fed) = (0..n).find(|&i| extinct[i] && is_fed(i, extinct)) {
            extinct[fed] = false;
        }
    }
}
