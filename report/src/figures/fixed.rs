//! Fixed points or cycles in the state space, and their multipliers about the unit circle.

use std::f64::consts::TAU;

use dmap::System;
use dmap::fixed_points::{FixedPoint, FixedPoints, Stability};

use super::palette::{BLUE, ORANGE, VERMILION};
use super::{Scene, successive};
use crate::plot::{
    Axis, Column, Figure, Layer, Legend, Marker, Panel, Pen, Point, Shape, Swatch, WHITE,
};

const SIDE: i32 = 2650;
/// The unit circle would be lost in a plane that reached further.
const LARGEST_MULTIPLIER: f64 = 10.0;
const MOST_LABELS: usize = 30;

pub fn fixed(found: &FixedPoints, scene: &Scene) -> Figure {
    let (system, shown) = (scene.system, scene.shown());
    let (across, up) = (&shown[0], &shown[shown.len().min(2) - 1]);
    let (mut legend, entries) = (Legend::default(), &found.points);
    let places = |entry: &FixedPoint| {
        let steps = entry.cycle.iter().zip(entry.cycle.iter().cycle().skip(1));
        steps
            .map(|(now, next)| (across.of(now), up.of(if shown.len() == 1 { next } else { now })))
            .collect()
    };
    let mut layers = marks(entries, places, &mut legend);
    let (mut x, mut y) = match shown {
        [_] => successive(scene),
        _ => (across.axis.clone(), up.axis.clone()),
    };
    if entries.is_empty() {
        layers.push(Layer::Notice("None found".into()));
        (x.range, y.range) = (Some(across.over(&found.bounds)), Some(up.over(&found.bounds)));
    }
    let states = Column::new(x, vec![Panel { y, height: SIDE, layers }]);
    let what = if found.period == 1 {
        "Fixed points".into()
    } else {
        format!("Cycles of period {}", found.period)
    };
    let caption = format!("{what}, numbered in the order of the table, and their multipliers.");
    Figure { columns: vec![states, multipliers(entries, system, &mut legend)], legend, caption }
}

fn multipliers(entries: &[FixedPoint], system: &System, legend: &mut Legend) -> Column {
    let places = |entry: &FixedPoint| {
        entry.multipliers.iter().flatten().map(|z| (z.re, z.im)).collect::<Vec<_>>()
    };
    let circle = (0..=180).map(|at| (TAU * f64::from(at) / 180.0).sin_cos()).collect();
    let mut layers = marks(entries, places, legend);
    // With memory the stable region is another, which depends on the order.
    if !system.has_memory() {
        layers.insert(0, Layer::Line(circle, Pen::GUIDE));
        legend.add(Pen::GUIDE, "unit circle");
    }
    let sizes = || entries.iter().flat_map(places).map(|(re, im)| re.abs().max(im.abs()));
    if sizes().any(|size| size > LARGEST_MULTIPLIER) {
        legend
            .add(Swatch::Nothing, format!("multipliers beyond {LARGEST_MULTIPLIER} are not shown"));
    }
    let reach = 1.2 * sizes().filter(|size| *size <= LARGEST_MULTIPLIER).fold(1.0, f64::max);
    let axis = |label| Axis::new(label).over((-reach, reach));
    let panels = vec![Panel { y: axis("Im $lambda$"), height: SIDE, layers }];
    Column { x: axis("Re $lambda$"), panels, width: Some(SIDE) }
}

/// Marks the `places` of each entry by its stability and its number.
fn marks(
    entries: &[FixedPoint],
    places: impl Fn(&FixedPoint) -> Vec<Point>,
    legend: &mut Legend,
) -> Vec<Layer> {
    let (mut layers, mut labels) = (Vec::new(), Vec::new());
    for (entry, number) in entries.iter().zip(1..) {
        let marker = match entry.stability {
            Some(Stability::Sink) => Marker::new(Shape::Circle, BLUE),
            Some(Stability::Saddle) => Marker::new(Shape::Diamond, ORANGE),
            Some(Stability::Source) => Marker::new(Shape::Triangle, VERMILION),
            Some(_) => Marker::new(Shape::Square, WHITE),
            None => Marker::new(Shape::Nabla, WHITE),
        };
        legend.add(marker, entry.stability.map_or("no Jacobian".into(), |which| which.to_string()));
        let places = places(entry);
        labels.extend(places.iter().map(|at| Layer::Label(*at, format!("$E{number}$"))));
        layers.push(Layer::Marks(places, marker));
    }
    if entries.iter().map(|entry| entry.period).sum::<usize>() <= MOST_LABELS {
        layers.extend(labels);
    }
    layers
}
