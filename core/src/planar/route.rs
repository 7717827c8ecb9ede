//! Runs the engine's chain of steps at a point, after checking that its premises hold there.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use dmap_symbolic::planar::{Route, Table, chain_program};
use dmap_symbolic::{Id, Tape};
use nalgebra::DMatrix;

use super::sealed::Sealed;
use super::tolerance::{CRITICAL, EIGENVECTOR, NEGLIGIBLE, SECOND_CRITICAL};
use super::{Basis, PlanarOptions};
use crate::model::backend::Tables;
use crate::numeric::linear::balancing;
use crate::{Error, Result, System};

/// The image of `state` and the table there: compiled if that gives one, and otherwise derived.
pub(super) fn table(
    map: &(impl Sealed + ?Sized),
    state: [f64; 2],
    wrt: Option<&str>,
) -> Result<([f64; 2], Table<f64>)> {
    let compiled = map.__compiled().and_then(|tables| tables.table(state, wrt));
    let derived = || map.__system().autonomous("these formulas")?.planar_table(state, wrt);
    compiled.map_or_else(derived, Ok)
}

/// The value of every step, by name.
pub(super) fn follow(
    map: &(impl Sealed + ?Sized),
    route: Route,
    state: [f64; 2],
    options: &PlanarOptions,
) -> Result<BTreeMap<String, f64>> {
    let (image, table) = table(map, state, Some(&options.wrt))?;
    if !is_fixed(&state, &image) {
        return Err(Error::input(format!("{state:?} is not fixed: it is taken to {image:?}")));
    }
    let jacobian = table.sigma.map(|row| [row[0], row[1]]);
    check_multipliers(route, jacobian)?;
    options.basis.map(|basis| check_basis(route, jacobian, basis)).transpose()?;
    Ok(steps(route, map.__compiled(), &table, options.basis.unwrap_or_default()))
}

/// The same from the compiled formulas, if the model has them, and whether or not the premises hold.
pub(crate) fn compiled_steps(
    system: &System,
    route: Route,
    state: &[f64],
    wrt: Option<Id>,
    basis: Basis,
) -> Option<BTreeMap<String, f64>> {
    let (tables, wrt) = (system.tables()?, wrt.and_then(|p| system.definition().constant_name(p)));
    let (_, table) = tables.table(state.try_into().ok()?, wrt)?;
    Some(steps(route, Some(tables), &table, basis))
}

fn steps(
    route: Route,
    tables: Option<Tables>,
    table: &Table<f64>,
    basis: Basis,
) -> BTreeMap<String, f64> {
    let (inputs, (names, general)) =
        ([&table.flattened(), basis.as_flattened()].concat(), program(route));
    let mut values = vec![0.0; general.outputs().len()];
    match tables.and_then(|tables| tables.chain(route)) {
        Some(specialised) => specialised(&[], &inputs, &mut values),
        None => values = general.eval(&inputs, &[]),
    }
    names.iter().cloned().zip(table.flattened().into_iter().chain(values)).collect()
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
    state.iter().zip(image).all(|(x, y)| (y - x).abs() <= CRITICAL * x.abs() + NEGLIGIBLE)
}

/// Refuses a Jacobian that is not at the route's bifurcation.
pub(crate) fn check_multipliers(route: Route, jacobian: Basis) -> Result<()> {
    let (trace, determinant) = trace_and_determinant(jacobian);
    let fault = match route {
        Route::Flip if (1.0 + trace + determinant).abs() > CRITICAL * (1.0 + trace.abs()) => {
            "no multiplier is -1"
        }
        Route::Flip if (determinant.abs() - 1.0).abs() < SECOND_CRITICAL => {
            "both multipliers are on the unit circle, so this is no generic flip"
        }
        Route::NeimarkSacker if trace * trace >= 4.0 * determinant => "the multipliers are real",
        Route::NeimarkSacker if (determinant - 1.0).abs() > CRITICAL => {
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
    if !(volume.abs() > NEGLIGIBLE * (basis[0][0] * basis[1][1]).abs() && volume.is_finite()) {
        return Err(Error::input(format!("the basis {basis:?} is singular here")));
    }
    // Less half the trace, and in balanced units, the misfit of each column has a natural scale.
    let d = balancing(&a);
    let a =
        DMatrix::from_fn(2, 2, |i, j| a[(i, j)] * d[j] / d[i] - f64::from(i == j) * trace / 2.0);
    let t = DMatrix::from_fn(2, 2, |i, j| t[(i, j)] / d[i]);
    let fits = |target: &[f64; 4]| {
        let misfit = &a * &t - &t * DMatrix::from_row_slice(2, 2, target);
        (0..2).all(|j| misfit.column(j).amax() <= EIGENVECTOR * a.amax() * t.column(j).amax())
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
