//! The formula for a coordinate of a given fixed point, or for the threshold at which it lies.

use dmap_symbolic::formula::Formula;
use dmap_symbolic::{Definition, Id, Tape};

use super::tolerance::SAME_VALUE;
use super::{Expression, Point, TheoremOptions};
use crate::System;

impl System {
    /// The formula, in the model's own names, for `quantity` at the fixed point `state`. It is a
    /// state variable, or if the point `is_threshold`, a parameter or a `let` of parameters.
    pub(crate) fn closed_form(
        &self,
        quantity: Id,
        state: &[f64],
        is_threshold: bool,
    ) -> Option<String> {
        let mut model = self.definition().clone();
        let coordinate = model.state_names().position(|name| model.lookup(name) == Some(quantity));
        let wrt = model.constant_name(quantity).filter(|_| is_threshold);
        if coordinate.is_none() && wrt.is_none() {
            return None;
        }
        let options = wrt.into_iter().fold(TheoremOptions::new(), TheoremOptions::wrt);
        let (theorems, values) = (self.theorems(&options).ok()?, self.values().ok()?);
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
        let node =
            theorems.points.iter().find_map(|Point { state: formulas, thresholds, .. }| {
                let nodes =
                    formulas.iter().zip(state).map(|(x, &at)| gives(&mut model, x, at, size));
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
