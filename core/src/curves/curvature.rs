//! How the Jacobian of a cycle changes with its points and the free parameters.

use dmap_symbolic::{Graph, Id, Tape};
use nalgebra::{DMatrixView, DVector};

use crate::continuation::{Sample, Shooting};
use crate::{Result, System};

/// The gradient of wᵀA(x, p)v, which needs no table of second derivatives.
pub(super) struct Curvature {
    /// Reads w and v as parameters after the model's own.
    tape: Tape,
    slots: Vec<f64>,
}

impl Curvature {
    pub fn new(system: &System, free: &[usize]) -> Result<Self> {
        let model = system.definition();
        let (mut graph, n, own) = (model.graph.clone(), model.dimension(), model.parameters.len());
        let states: Vec<Id> = (0..n).map(|i| graph.state(i)).collect();
        let seeds: Vec<_> = (0..n).map(|i| (states[i], graph.parameter(own + n + i))).collect();
        let mut form = Graph::ZERO;
        for (i, av) in graph.directional(&model.next, &seeds)?.into_iter().enumerate() {
            let w = graph.parameter(own + i);
            let term = graph.mul(w, av);
            form = graph.add(form, term);
        }
        let parameters: Vec<Id> = free.iter().map(|&index| graph.parameter(index)).collect();
        let mut gradient = vec![];
        for variable in states.into_iter().chain(parameters) {
            gradient.extend(graph.derivatives(&[form], variable)?);
        }
        let tape = Tape::new(&graph, &gradient);
        Ok(Self { slots: vec![0.0; tape.ops().len()], tape })
    }

    /// Adds the gradient of wᵀMv, where M = Aₖ₋₁ ⋯ A₀, by the product rule.
    pub fn add_gradient(
        &mut self,
        cycle: &Shooting,
        at: &Sample,
        [mut w, v]: [DVector<f64>; 2],
        gradient: &mut [f64],
    ) {
        let (n, slots) = (at.dimension, &mut self.slots);
        let jacobian = |i: usize| DMatrixView::from_slice(&cycle.jacobians[i * n * n..], n, n);
        let mut carried = vec![v];
        (1..at.period()).for_each(|i| carried.push(jacobian(i - 1) * &carried[i - 1]));
        let (by_states, by_parameters) = gradient.split_at_mut(at.orbit().len());
        let mut slopes = vec![0.0; n + at.free];
        for (i, v) in carried.iter().enumerate().rev() {
            self.tape.prepare(&[&cycle.parameters, w.as_slice(), v.as_slice()].concat(), slots);
            self.tape.run(&at.z[i * n..][..n], slots, &mut slopes);
            for j in (0..n).filter(|&j| !cycle.extinct[j]) {
                by_states[i * n + j] += slopes[j];
            }
            by_parameters.iter_mut().zip(&slopes[n..]).for_each(|(sum, slope)| *sum += slope);
            w = jacobian(i).tr_mul(&w);
        }
    }
}
