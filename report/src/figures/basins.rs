//! Basins of attraction, with their attractors.

use dmap::System;
use dmap::dynamics::{Attractor, BasinCell, Basins, Status};

use super::chart::{classified, unstable};
use super::palette::{AREAS, DARK, REST, aperiodic};
use super::{PLANE_HEIGHT, Scene, grid_axis, point};
use crate::plot::{Axis, Column, Figure, Layer, Legend, Marker, Panel, Shape, Swatch};
use crate::states::own;

const SHAPES: [Shape; 5] =
    [Shape::Circle, Shape::Triangle, Shape::Square, Shape::Diamond, Shape::Nabla];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Named(usize),
    Other,
    Unstable,
    None(Status),
}

pub fn basins(basins: &Basins, scene: &Scene) -> Figure {
    let mut legend = Legend::default();
    let named = &basins.attractors[..basins.attractors.len().min(AREAS.len())];
    let fate = |cell: &BasinCell| match (cell.attractor, cell.status) {
        (Some(index), _) if index < named.len() => Fate::Named(index),
        _ if cell.unstable => Fate::Unstable,
        (_, Status::Diverged | Status::Undefined | Status::Undecided) => Fate::None(cell.status),
        _ => Fate::Other,
    };
    let look = |fate| match fate {
        Fate::Named(index) => (AREAS[index], format!("basin of $A{}$", index + 1)),
        Fate::Other => (REST, "other basins".into()),
        Fate::Unstable => unstable(),
        Fate::None(status) => (aperiodic(status), status.to_string()),
    };
    let raster =
        classified(basins.cells.iter().map(fate), basins.x.values.len(), look, &mut legend);
    let mut layers = vec![Layer::Cells(raster)];
    for (index, attractor) in named.iter().enumerate().filter(|_| scene.has_marks()) {
        layers.push(marks(basins, attractor, index, scene.system, &mut legend));
    }
    let panel = match &basins.y {
        Some(y) => Panel { y: grid_axis(y), height: PLANE_HEIGHT, layers },
        None => Panel { y: Axis::default().over((-1.0, 1.0)), height: 700, layers },
    };
    let caption = format!(
        "The fate of each start after {} + {} steps. The attractors are projected on the picture.",
        basins.transient, basins.steps
    );
    Figure { columns: vec![Column::new(grid_axis(&basins.x), vec![panel])], legend, caption }
}

fn marks(
    basins: &Basins,
    attractor: &Attractor,
    index: usize,
    system: &System,
    legend: &mut Legend,
) -> Layer {
    let coordinate = |axis: Option<&dmap::dynamics::Axis>, state: &[f64]| {
        let at = axis.and_then(|axis| basins.variables.iter().position(|name| *name == axis.name));
        at.map_or(0.0, |at| state[at])
    };
    let points = attractor
        .states
        .iter()
        .map(|state| (coordinate(Some(&basins.x), state), coordinate(basins.y.as_ref(), state)));
    let dark = DARK[index];
    let (marker, swatch) = match attractor.period {
        Some(..=32) => [Marker::new(SHAPES[index % SHAPES.len()], dark); 2].into(),
        _ => (Marker::dot(dark, 11), Marker::dot(dark, 24)),
    };
    let what = match attractor.period {
        Some(1) if system.typed_names().len() <= 3 => {
            format!("fixed point {}", point(own(system, &attractor.states[0])))
        }
        Some(1) => "fixed point".to_owned(),
        Some(period) => format!("period {period}"),
        None => attractor.status.to_string(),
    };
    legend.add(Swatch::Marker(swatch), format!("$A{}$: {what}", index + 1));
    Layer::Marks(points.collect(), marker)
}
