//! The linear model that a controller is designed on: ξ' = Aξ + bS, where ξ = x − x*. It leaves out
//! the variables that conserved totals determine.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::tolerance::{SHARED_ROUNDING, TARGET_ERROR};
use super::{ControlOptions, Method};
use crate::numeric::linear::{eigenvalues, maximum_norm};
use crate::{Error, Result, System};

pub(super) struct Plant {
    pub a: DMatrix<f64>,
    pub b: DVector<f64>,
    pub multipliers: Vec<Complex64>,
    /// The variable or parameter that S acts on.
    pub input: String,
    /// The states that are in ξ, each with its circumference if it lives on a circle.
    pub states: Vec<(usize, Option<f64>)>,
}

impl Plant {
    pub fn new(system: &System, options: &ControlOptions, target: &[f64]) -> Result<Self> {
        let (n, mut map) = (system.dimension(), system.evaluator(&system.values()?));
        let free = system.free_states();
        let first = free
            .first()
            .ok_or_else(|| Error::input("the conserved totals leave nothing to control"))?;
        let name = options.input.as_deref().unwrap_or(&system.definition().states[*first].name);
        let is_ogy = options.method == Method::Ogy;
        let index =
            if is_ogy { system.parameter_index(name)? } else { system.state_index(name)? };
        let input = if is_ogy { system.parameter_names() } else { system.state_names() }[index];
        if !is_ogy {
            system.check_free(index, "the input")?;
            if system.past_value(index).is_some() {
                return Err(Error::input(format!(
                    "`{input}` is in the past, so it cannot be the input"
                )));
            }
        }
        // This refuses a point on a kink, with the reason.
        system.jacobian(target)?;
        let entries = significant(target, |state| {
            let mut entries = vec![0.0; n * (n + 1)];
            let (a, b) = entries.split_at_mut(n * n);
            map.linearize(state, &mut vec![0.0; n], a);
            match is_ogy {
                true => map.parameter_derivatives(state, &[index], b),
                false => b[index] = 1.0,
            }
            entries
        });
        let (a, b) = entries.split_at(n * n);
        if !b.iter().all(|x| x.is_finite()) {
            let text = format!("the map has no derivative by `{input}` at {target:?}");
            return Err(Error::computation(text));
        }
        let (a, b) = (DMatrix::from_column_slice(n, n, a), DVector::from_column_slice(b));
        let (a, b) = (a.select_rows(&free).select_columns(&free), b.select_rows(&free));
        let states =
            free.iter().map(|&i| (i, system.space().circle(i).map(|circle| circle.length)));
        Ok(Self {
            multipliers: spectrum(&a)?,
            a,
            b,
            input: input.to_owned(),
            states: states.collect(),
        })
    }

    /// The multipliers of A − bK.
    pub fn closed_loop(&self, gains: &[f64]) -> Result<Vec<Complex64>> {
        let n = gains.len();
        spectrum(&DMatrix::from_fn(n, n, |i, j| self.a[(i, j)] - self.b[i] * gains[j]))
    }
}

pub(super) fn spectrum(matrix: &DMatrix<f64>) -> Result<Vec<Complex64>> {
    eigenvalues(matrix).ok_or_else(|| Error::computation("the multipliers could not be computed"))
}

/// The values of `f` at a computed point, with zero for any that the point's own error could
/// explain. The step size of an Euler map, for one, has no effect at a fixed point, and a remainder
/// of 1e-16 must not pass for a way to control it.
fn significant(point: &[f64], mut f: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<f64> {
    let values = f(point);
    let largest = maximum_norm(point);
    let mut errors = vec![0.0; values.len()];
    for i in 0..point.len() {
        let mut moved = point.to_vec();
        moved[i] += TARGET_ERROR * point[i].abs() + SHARED_ROUNDING * largest;
        let changes = f(&moved).into_iter().zip(&values).map(|(a, b)| a - b);
        errors.iter_mut().zip(changes).for_each(|(error, change)| *error += change.abs());
    }
    values
        .into_iter()
        .zip(errors)
        .map(|(x, error)| if x.abs() <= error { 0.0 } else { x })
        .collect()
}
