//! Formulas for all parameters, against what the numerical analyses find at some.

mod families;
mod kinds;
mod papers;
mod uses;

use dmap::System;
use dmap::theorems::{Condition, Expression, Point, TheoremOptions, Theorems};
use dmap_symbolic::{Definition, Tape, language};

/// Theorems, with their formulas read back in the model language.
struct Read {
    theorems: Theorems,
    model: Definition,
}

impl Read {
    fn new(system: &System, options: &TheoremOptions) -> Self {
        let theorems = system.theorems(options).unwrap();
        let mut model = language::parse(system.source()).unwrap();
        for definition in &theorems.definitions {
            assert!(model.lookup(&definition.name.text).is_none(), "{}", definition.name);
            let node = model.expression(&definition.formula.text).unwrap();
            model.bind(&definition.name.text, node);
        }
        Self { theorems, model }
    }

    fn value(&self, formula: &Expression, at: &At) -> f64 {
        let mut model = self.model.clone();
        let node = model.expression(&formula.text).unwrap_or_else(|_| panic!("{formula}"));
        Tape::new(&model.graph, &[node]).eval(&at.state, &at.parameters)[0]
    }

    /// Whether all of `conditions` exceed `floor`.
    fn hold(&self, conditions: &[Condition], at: &At, floor: f64) -> bool {
        conditions.iter().all(|condition| self.value(&condition.positive, at) > floor)
    }

    /// An explicit point. A coordinate may be given in terms of another.
    fn explicit(&self, point: &Point, parameters: &[f64]) -> At {
        let mut at =
            At { state: vec![f64::NAN; point.state.len()], parameters: parameters.to_vec() };
        for _ in 0..2 {
            at.state = point.state.iter().map(|x| self.value(x, &at)).collect();
        }
        at
    }

    /// Whether `at` is among the solutions that `point` stands for. At a fold, rounding may leave
    /// a discriminant negative, so a coordinate that has no value can be let pass.
    fn describes(&self, point: &Point, at: &At, may_lack_value: bool) -> bool {
        let mut coordinates = point.state.iter().map(|x| self.value(x, at)).zip(&at.state);
        coordinates.all(|(x, &y)| is_near(x, y) || (may_lack_value && x.is_nan()))
            && point.equations.iter().all(|equation| is_near(self.value(equation, at), 0.0))
    }
}

/// A state and the values of the parameters.
#[derive(Debug)]
struct At {
    state: Vec<f64>,
    parameters: Vec<f64>,
}

/// A fold's state has half the digits of its parameter.
fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * (1.0 + b.abs())
}

fn texts<T: ToString>(all: &[T]) -> Vec<String> {
    all.iter().map(T::to_string).collect()
}
