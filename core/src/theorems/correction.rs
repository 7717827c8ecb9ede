//! The formula for a coordinate of a given fixed point, or for the threshold at which it lies.

use dmap_symbolic::formula::Formula;
use dmap_symbolic::{Definition, Id, Node, Tape};

use super::tolerance::SAME_VALUE;
use super::{Expression, Point, TheoremOptions};
use crate::System;

impl System {
    /// The formula, in the model's own names, for `quantity` at the fixed point `state`: a state
    /// variable, or a parameter or `let` whose present value is a threshold of that point.
    pub(crate) fn closed_form(&self, quantity: Id, state: &[f64]) -> Option<String> {
        let mut model = self.definition().clone();
        let wrt = model.constant_name(quantity).map(|name| TheoremOptions::new().wrt(name));
        let coordinate = match model.graph.node(quantity) {
            Node::State(index) => Some(index as usize),
            _ => wrt.as_ref().map(|_| None)?,
        };
        let (theorems, values) = (self.theorems(&wrt.unwrap_or_default()).ok()?, self.values().ok()?);
        for definition in &theorems.definitions {
            let node = model.expression(&definition.formula.text).ok()?;
            model.bind(&definition.name.text, node);
        }
        let value = |model: &Definition, id| Tape::new(&model.graph, &[id]).eval(state, &values)[0];
        let size = state.iter().fold(0.0, |size, x| x.abs().max(size));
        let gives = |model: &mut Definition, formula: &Expression, target: f64, size: f64| {
            let node = model.expression(&formula.text).ok()?;
            ((value(model, node) - target).abs() <= SAME_VALUE * size).then_some(node)
        };
        let target = value(&model, quantity);
        let node = theorems.points.iter().find_map(|Point { state: formulas, thresholds, .. }| {
            let nodes = formulas.iter().zip(state).map(|(x, &at)| gives(&mut model, x, at, size));
            let nodes = nodes.collect::<Option<Vec<_>>>()?;
            match coordinate {
                Some(index) => Some(nodes[index]).filter(|&node| node != quantity),
                None => (thresholds.iter().filter_map(|threshold| threshold.formula.as_ref()))
                    .find_map(|formula| gives(&mut model, formula, target, target.abs())),
            }
        })?;
        Some(Formula::as_written(&model, &[node]).pop()??.text())
    }
}
