//! How each result looks. Nothing here computes.

mod basins;
mod branches;
mod chart;
mod control;
mod curves;
mod fixed;
mod marks;
mod orbit;
mod palette;
mod sweep;

pub use basins::basins;
pub use branches::branches;
pub use chart::{Colouring, chart};
pub use control::control;
pub use curves::{curves, curves_over_chart};
pub use fixed::fixed;
pub use marks::name as kind_name;
pub use orbit::orbit;
pub use sweep::sweep;

use crate::number::typeset;
use crate::plot::{Axis, Layer, Panel};

/// Of a larger model, the first this many variables get a panel.
const PANELS: usize = 4;
/// The height of a figure of one plane.
const PLANE_HEIGHT: i32 = 4400;

/// A panel for each of the first variables, with the layers of its index.
fn stacked(
    variables: &[impl AsRef<str>],
    mut layers: impl FnMut(usize) -> Vec<Layer>,
) -> Vec<Panel> {
    let shown = &variables[..variables.len().min(PANELS)];
    let height = [2800, 1900, 1500, 1300][shown.len() - 1];
    let panel = |(at, name)| Panel { y: Axis::of(AsRef::as_ref(name)), height, layers: layers(at) };
    shown.iter().enumerate().map(panel).collect()
}

/// A sentence for the caption, if some variables have no panel.
fn omitted(variables: usize) -> String {
    match variables {
        ..=PANELS => String::new(),
        _ => format!(" The first {PANELS} of {variables} variables are shown."),
    }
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
