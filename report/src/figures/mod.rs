//! How each result looks. Nothing here computes.

mod basins;
mod branches;
mod chart;
mod circles;
mod control;
mod curves;
mod fixed;
mod manifolds;
mod marks;
mod orbit;
mod palette;
mod seam;
mod sweep;

pub use basins::basins;
pub use branches::branches;
pub use chart::{Colouring, chart};
pub use circles::circles;
pub use control::control;
pub use curves::{curves, curves_over_chart};
pub use fixed::fixed;
pub use manifolds::{add_stable_sets, manifolds, tangencies};
pub use marks::name as kind_name;
pub use orbit::orbit;
pub use sweep::sweep;

use dmap::System;

use crate::number::typeset;
use crate::plot::{Axis, Layer, Panel};

/// Of a larger model, the first this many variables get a panel.
const PANELS: usize = 4;
/// The height of a figure of one plane.
const PLANE_HEIGHT: i32 = 4400;

/// A panel for each of the user's first variables, with the layers of its index.
fn stacked(system: &System, mut layers: impl FnMut(usize) -> Vec<Layer>) -> Vec<Panel> {
    let variables = system.typed_names();
    let shown = &variables[..variables.len().min(PANELS)];
    let height = [2800, 1900, 1500, 1300][shown.len() - 1];
    let panel = |(at, name)| Panel { y: Axis::of(name), height, layers: layers(at) };
    shown.iter().copied().enumerate().map(panel).collect()
}

/// A sentence for the caption, if some variables have no panel.
fn omitted(system: &System) -> String {
    match system.typed_names().len() {
        ..=PANELS => String::new(),
        variables => format!(" The first {PANELS} of {variables} variables are shown."),
    }
}

/// The axes of a single variable against its own last value. With delays that is a part of the
/// state; without, it is the return map.
fn successive(system: &System) -> (Axis, Axis) {
    let at = |step: &str| Axis::new(format!("${}$($n${step})", system.state_names()[0]));
    if crate::states::has_delays(system) { (at(" − 1"), at("")) } else { (at(""), at(" + 1")) }
}

/// The axis of a varied parameter.
fn varied(vary: &dmap::Vary) -> Axis {
    Axis::of(vary.name()).over((vary.low(), vary.high()))
}

/// The axis of a grid, which ends half a cell beyond its first and last values.
fn tiled(name: &str, (low, high): (f64, f64), values: &[f64]) -> Axis {
    Axis::of(name).over(match *values {
        [first, second, ..] => {
            let half = (second - first) / 2.0;
            (first - half, values[values.len() - 1] + half)
        }
        _ => (low, high),
    })
}

fn grid_axis(axis: &dmap::dynamics::Axis) -> Axis {
    tiled(&axis.name, (axis.low, axis.high), &axis.values)
}

/// `(1.5, −2)`.
fn point(state: &[f64]) -> String {
    crate::number::tuple(state.iter().map(|value| typeset(*value, 4)).collect())
}
