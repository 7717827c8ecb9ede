//! Stable and unstable manifolds, alone or over basins; and their tangencies.

use dmap::System;
use dmap::dynamics::Basins;
use dmap::manifolds::{Branch, Connection, Kind, Manifolds, Saddle};
use dmap::tangencies::{Tangencies, Tangency};

use super::palette::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::{PLANE_HEIGHT, varied};
use crate::number::typeset;
use crate::plot::{
    Axis, Colour, Column, Figure, INK, Layer, Legend, Marker, Panel, Pen, Point, Shape, extent,
};

const SADDLE: Marker = Marker::new(Shape::Diamond, ORANGE);

/// Two of the variables.
#[derive(Clone, Copy)]
struct Plane<'a> {
    system: &'a System,
    axes: [usize; 2],
}

impl Plane<'_> {
    fn point(self, state: &[f64]) -> Point {
        self.axes.map(|i| state[i]).into()
    }

    fn marks<'s>(self, states: impl Iterator<Item = &'s Vec<f64>>, marker: Marker) -> Layer {
        Layer::Marks(states.map(|state| self.point(state)).collect(), marker)
    }

    /// It is broken where it crosses the seam of an angle.
    fn line(self, states: &[Vec<f64>], pen: Pen) -> Layer {
        let halves =
            self.axes.map(|i| self.system.circle(i).map(|(low, high)| (i, (high - low) / 2.0)));
        let runs = states
            .chunk_by(|a, b| halves.iter().flatten().all(|&(i, half)| (a[i] - b[i]).abs() < half));
        let points = runs
            .flat_map(|run| run.iter().map(move |x| self.point(x)).chain([(f64::NAN, f64::NAN)]));
        Layer::Line(points.collect(), pen)
    }
}

pub fn manifolds(found: &Manifolds, system: &System) -> Figure {
    let (mut legend, names) = (Legend::default(), system.state_names());
    let in_box =
        |x: &&Vec<f64>| x.iter().zip(&found.bounds).all(|(x, side)| (side.0..=side.1).contains(x));
    let axis = |i: usize| {
        let points = branches(found).flat_map(|branch| &branch.points).filter(in_box);
        let (low, high) = found.bounds[i];
        let range = extent(points.map(|x| x[i])).map(|(from, to)| (from.max(low), to.min(high)));
        Axis::of(names[i]).over(range.unwrap_or((low, high)))
    };
    let ups = 1..names.len().min(3);
    let height = PLANE_HEIGHT / ups.len() as i32 + 600 * (ups.len() as i32 - 1);
    let panel = |up: usize| Panel {
        y: axis(up),
        height,
        layers: layers(found, Plane { system, axes: [0, up] }, &mut legend),
    };
    let columns = vec![Column::new(axis(0), ups.map(panel).collect())];
    let caption =
        format!("Manifolds of the saddles, each branch to length {}.", typeset(found.length, 4));
    Figure { columns, legend, caption }
}

fn branches(found: &Manifolds) -> impl Iterator<Item = &Branch> {
    found.saddles.iter().flat_map(|saddle| &saddle.branches)
}

fn layers(found: &Manifolds, plane: Plane<'_>, legend: &mut Legend) -> Vec<Layer> {
    let mut layers = vec![];
    let mut line = |states: &[Vec<f64>], pen: Pen, name: &str| {
        legend.add(pen, name);
        layers.push(plane.line(states, pen));
    };
    for curve in &found.critical_curves {
        line(&curve.points, Pen::GUIDE.dotted(), "where the map folds");
        line(&curve.image, Pen::GUIDE.dashed(), "critical curve");
    }
    let mut ordered: Vec<&Branch> = branches(found).collect();
    ordered.sort_by_key(|branch| (branch.kind == Kind::Unstable, branch.preimage == 0));
    for branch in ordered {
        let (colour, name) = match (branch.kind, branch.preimage) {
            (Kind::Unstable, _) => (VERMILION, "unstable"),
            (_, 0) => (BLUE, "stable"),
            _ => (SKY, "further preimages"),
        };
        line(&branch.points, Pen::new(colour).width(10), name);
    }
    let mut marks = |states: Vec<&Vec<f64>>, marker: Marker, name: &str| {
        if !states.is_empty() {
            legend.add(marker, name);
            layers.push(plane.marks(states.into_iter(), marker));
        }
    };
    for kind in [Connection::Homoclinic, Connection::Heteroclinic] {
        let points = found.intersections.iter().filter(|point| point.kind == kind);
        marks(
            points.map(|point| &point.state).collect(),
            Marker::dot(colour(kind), 16),
            &kind.to_string(),
        );
    }
    let crossings = branches(found).flat_map(|branch| &branch.crossings);
    marks(crossings.collect(), Marker::dot(PURPLE, 22), "on the section");
    marks(found.saddles.iter().flat_map(|saddle| &saddle.cycle).collect(), SADDLE, "saddle");
    layers.extend(found.saddles.is_empty().then(|| Layer::Notice("No saddle found".into())));
    layers
}

fn colour(kind: Connection) -> Colour {
    if kind == Connection::Homoclinic { INK } else { GREEN }
}

/// Lays the stable sets of these `saddles` over the `figure` of a planar map's basins.
pub fn add_stable_sets(figure: &mut Figure, basins: &Basins, saddles: &[Saddle], system: &System) {
    let across = usize::from(basins.x.name != basins.variables[0]);
    let (plane, pen) = (Plane { system, axes: [across, 1 - across] }, Pen::new(INK).width(10));
    let lines = saddles
        .iter()
        .flat_map(|saddle| &saddle.branches)
        .map(|branch| plane.line(&branch.points, pen));
    let layers = &mut figure.columns[0].panels[0].layers;
    layers.splice(1..1, lines);
    layers.push(plane.marks(saddles.iter().flat_map(|saddle| &saddle.cycle), SADDLE));
    if !saddles.is_empty() {
        figure.legend.add(pen, "stable set");
        figure.legend.add(SADDLE, "saddle");
    }
}

/// With one parameter, where in the plane each tangency lies; with two, their curves.
pub fn tangencies(found: &Tangencies, system: &System) -> Figure {
    let (mut legend, first, mut layers) = (Legend::default(), &found.vary[0], vec![]);
    let value = |tangency: &Tangency, name: &str| tangency.parameters.get(name).unwrap_or(f64::NAN);
    for curve in &found.curves {
        let pen = Pen::new(colour(curve.kind)).width(8);
        layers
            .push(Layer::Line(curve.points.iter().map(|point| point.values.into()).collect(), pen));
    }
    for tangency in &found.tangencies {
        let marker = Marker::dot(colour(tangency.kind), 24);
        let up =
            found.vary.get(1).map_or(tangency.state[0], |second| value(tangency, second.name()));
        legend.add(marker, format!("{} tangency", tangency.kind));
        layers.push(Layer::Marks(vec![(value(tangency, first.name()), up)], marker));
    }
    layers.extend(layers.is_empty().then(|| Layer::Notice("No tangency found".into())));
    let y = found.vary.get(1).map_or_else(|| Axis::of(system.state_names()[0]), varied);
    let columns = vec![Column::new(varied(first), vec![Panel { y, height: PLANE_HEIGHT, layers }])];
    let caption = format!("Tangencies between manifolds of length {}.", typeset(found.length, 4));
    Figure { columns, legend, caption }
}
