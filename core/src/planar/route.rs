//! Runs the engine's chain of steps at a point, after checking that its premises hold there.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use dmap_symbolic::Tape;
use dmap_symbolic::planar::{Route, Table, chain_program};
use nalgebra::DMatrix;

use super::{Basis, PlanarOptions};
use crate::model::backend::Tables;
use crate::numeric::linear::balancing;
use crate::{Error, Result, System};

/// How well the point has to be fixed, and its multiplier critical.
pub(super) const TOLERANCE: f64 = 1e-6;

/// A planar map: its compiled tables, if any, and its run-time form.
pub(super) struct Source<'a> {
    pub tables: Option<Tables>,
    pub system: &'a dyn Fn() -> System,
}

impl Source<'_> {
    pub fn table(&self, state: [f64; 2], wrt: Option<&str>) -> Result<([f64; 2], Table<f64>)> {
        match self.tables.as_ref().and_then(|tables| tables.table(state, wrt)) {
            Some(found) => Ok(found),
            None => (self.system)().planar_table(state, wrt),
        }
    }

    /// The value of every step, by name.
    pub fn follow(
        &self,
        route: Route,
        state: [f64; 2],
        options: &PlanarOptions,
    ) -> Result<BTreeMap<String, f64>> {
        let (image, table) = self.table(state, Some(&options.wrt))?;
        if !is_fixed(&state, &image) {
            return Err(Error::input(format!("{state:?} is not fixed: it is taken to {image:?}")));
        }
        let jacobian = table.sigma.map(|row| [row[0], row[1]]);
        check_multipliers(route, jacobian)?;
        options.basis.map(|basis| check_basis(route, jacobian, basis)).transpose()?;
        let inputs =
            [&table.flattened(), options.basis.unwrap_or_default().as_flattened()].concat();
        let ((names, general), size) = (program(route), <Table>::SIZE);
        let mut values = vec![0.0; general.outputs().len()];
        match self.tables.as_ref().and_then(|tables| tables.chain(route)) {
            Some(specialised) => specialised(&[], &inputs, &mut values),
            None => values = general.eval(&inputs, &[]),
        }
        Ok(names.iter().cloned().zip(inputs[..size].iter().copied().chain(values)).collect())
    }
}

/// The name of every step of a route.
pub(crate) fn step_names(route: Route) -> &'static [String] {
    &program(route).0
}

fn program(route: Route) -> &'static (Vec<String>, Tape) {
    static PROGRAMS: [OnceLock<(Vec<String>, Tape)>; 2] = [const { OnceLock::new() }; 2];
    PROGRAMS[route as usize].get_or_init(|| chain_program(route, None))
}

fn trace_and_determinant([[a, b], [c, d]]: Basis) -> (f64, f64) {
    (a + d, a * d - b * c)
}

/// Whether `state` is close enough to its `image` for a route's steps to apply.
pub(crate) fn is_fixed(state: &[f64], image: &[f64]) -> bool {
    state.iter().zip(image).all(|(x, y)| (y - x).abs() <= TOLERANCE * x.abs() + 1e-10)
}

/// Refuses a Jacobian that is not at the route's bifurcation.
pub(crate) fn check_multipliers(route: Route, jacobian: Basis) -> Result<()> {
    let (trace, determinant) = trace_and_determinant(jacobian);
    let fault = match route {
        Route::Flip if (1.0 + trace + determinant).abs() > TOLERANCE * (1.0 + trace.abs()) => {
            "no multiplier is -1"
        }
        Route::Flip if (determinant.abs() - 1.0).abs() < TOLERANCE / 10.0 => {
            "both multipliers are on the unit circle, so this is no generic flip"
        }
        Route::NeimarkSacker if trace * trace >= 4.0 * determinant => "the multipliers are real",
        Route::NeimarkSacker if (determinant - 1.0).abs() > TOLERANCE => {
            "the multipliers are not on the unit circle"
        }
        _ => return Ok(()),
    };
    Err(Error::input(format!("{fault}: the trace is {trace} and the determinant {determinant}")))
}

/// Refuses a T for which T⁻¹AT is not diag(−1, λ₂) at a flip, or not a rotation either way.
pub(crate) fn check_basis(route: Route, jacobian: Basis, basis: Basis) -> Result<()> {
    let (trace, determinant) = trace_and_determinant(jacobian);
    let [a, t] = [jacobian, basis].map(|rows| DMatrix::from_row_slice(2, 2, rows.as_flattened()));
    let volume = trace_and_determinant(basis).1;
    if !(volume.abs() > 1e-10 * (basis[0][0] * basis[1][1]).abs() && volume.is_finite()) {
        return Err(Error::input(format!("the basis {basis:?} is singular here")));
    }
    // Less half the trace, and in balanced units, the misfit of each column has a natural scale.
    let d = balancing(&a);
    let a =
        DMatrix::from_fn(2, 2, |i, j| a[(i, j)] * d[j] / d[i] - f64::from(i == j) * trace / 2.0);
    let t = DMatrix::from_fn(2, 2, |i, j| t[(i, j)] / d[i]);
    let fits = |target: &[f64; 4]| {
        let misfit = &a * &t - &t * DMatrix::from_row_slice(2, 2, target);
        (0..2).all(|j| misfit.column(j).amax() <= 10.0 * TOLERANCE * a.amax() * t.column(j).amax())
    };
    let (gap, im) = (1.0 + trace / 2.0, (determinant - trace * trace / 4.0).sqrt());
    let (targets, wanted) = match route {
        Route::Flip => {
            (vec![[-gap, 0.0, 0.0, gap]], "eigenvectors of -1 and of lambda2, in that order")
        }
        Route::NeimarkSacker => (
            vec![[0.0, -im, im, 0.0], [0.0, im, -im, 0.0]],
            "the real and imaginary parts of an eigenvector",
        ),
    };
    if targets.iter().any(fits) {
        return Ok(());
    }
    Err(Error::input(format!("the columns of the basis {basis:?} must be {wanted}")))
}
