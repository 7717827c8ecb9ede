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
mod scene;
mod seam;
mod shown;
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
pub use scene::{Scene, Style};
pub use sweep::sweep;

use shown::Shown;

use crate::number::typeset;
use crate::plot::{Axis, Figure, Layer, Panel, Point};

/// Of a larger model, the first this many variables get a panel.
const PANELS: usize = 4;
/// The height of a figure of one plane.
const PLANE_HEIGHT: i32 = 4400;

/// What gets a panel of its own.
fn panelled<'a>(scene: &'a Scene) -> &'a [Shown] {
    let shown = scene.shown();
    if scene.style.show.is_empty() { &shown[..shown.len().min(PANELS)] } else { shown }
}

/// A panel for each of those, with the layers of its place among them.
fn stacked(scene: &Scene, mut layers: impl FnMut(usize, &Shown) -> Vec<Layer>) -> Vec<Panel> {
    let shown = panelled(scene);
    let height = [2800, 1900, 1500, 1300][shown.len().min(PANELS) - 1];
    let panel = |(at, shown): (usize, &Shown)| Panel {
        y: shown.axis.clone(),
        height,
        layers: layers(at, shown),
    };
    shown.iter().enumerate().map(panel).collect()
}

/// A sentence for the caption, if some variables have no panel.
fn omitted(scene: &Scene) -> String {
    match scene.shown().len() {
        all if all > panelled(scene).len() => {
            format!(" The first {PANELS} of {all} variables are shown.")
        }
        _ => String::new(),
    }
}

/// The axes of what is shown against its own last value. With delays that is a part of the state;
/// without, it is the return map.
fn successive(scene: &Scene) -> (Axis, Axis) {
    let Shown { axis, .. } = &scene.shown()[0];
    let at = |step: &str| Axis { label: format!("{}($n${step})", axis.label), ..axis.clone() };
    if crate::states::has_delays(scene.system) {
        (at(" − 1"), at(""))
    } else {
        (at(""), at(" + 1"))
    }
}

/// A line through `states` in the plane of two `axes`, broken where it crosses the seam of an angle.
fn projected(states: &[Vec<f64>], axes: [&Shown; 2]) -> Vec<Point> {
    let runs = states.chunk_by(|a, b| !axes.iter().any(|axis| axis.wraps(a, b)));
    let point = move |state: &Vec<f64>| axes.map(|axis| axis.of(state)).into();
    runs.flat_map(|run| run.iter().map(point).chain([(f64::NAN, f64::NAN)])).collect()
}

/// Two figures of stacked panels, side by side if one above the other they would fill a page.
pub fn paired(mut first: Figure, second: Option<Figure>, scene: &Scene) -> Vec<Figure> {
    match second {
        Some(second) if panelled(scene).len() > 2 && scene.style.paper.share() > 0.8 => {
            first.columns.extend(second.columns);
            first.legend.append(second.legend);
            first.caption = format!("Left: {} Right: {}", first.caption, second.caption);
            vec![first]
        }
        second => [first].into_iter().chain(second).collect(),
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
