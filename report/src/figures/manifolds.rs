//! Stable and unstable manifolds, alone or over basins; and their tangencies.

use dmap::dynamics::Basins;
use dmap::manifolds::{Branch, Connection, Kind, Manifolds, Saddle};
use dmap::tangencies::{Tangencies, Tangency};

use super::palette::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::{PLANE_HEIGHT, Scene, Shown, projected, varied};
use crate::number::typeset;
use crate::plot::{Colour, Column, Figure, INK, Layer, Legend, Marker, Panel, Pen, Shape, extent};

const SADDLE: Marker = Marker::new(Shape::Diamond, ORANGE);

#[derive(Clone, Copy)]
struct Plane<'a>([&'a Shown; 2]);

impl Plane<'_> {
    fn marks<'s>(self, states: impl Iterator<Item = &'s Vec<f64>>, marker: Marker) -> Layer {
        Layer::Marks(states.map(|state| self.0.map(|axis| axis.of(state)).into()).collect(), marker)
    }

    fn line(self, states: &[Vec<f64>], pen: Pen) -> Layer {
        Layer::Line(projected(states, self.0), pen)
    }
}

pub fn manifolds(found: &Manifolds, scene: &Scene) -> Figure {
    let (mut legend, mut shown) = (Legend::default(), scene.plane());
    if let [only] = &shown[..] {
        // A plane needs a second axis.
        let others = (0..scene.system.dimension()).map(|at| Shown::variable(scene.system, at));
        let other = others.into_iter().find(|other| other.axis.name != only.axis.name);
        shown.push(other.unwrap_or_else(|| only.clone()));
    }
    let in_box =
        |x: &&Vec<f64>| x.iter().zip(&found.bounds).all(|(x, side)| (side.0..=side.1).contains(x));
    let axis = |shown: &Shown| {
        let points = branches(found).flat_map(|branch| &branch.points).filter(in_box);
        let (low, high) = shown.over(&found.bounds);
        let range =
            extent(points.map(|x| shown.of(x))).map(|(from, to)| (from.max(low), to.min(high)));
        shown.axis.clone().over(range.unwrap_or((low, high)))
    };
    let ups = &shown[1..shown.len().min(3)];
    let height = PLANE_HEIGHT / ups.len() as i32 + 600 * (ups.len() as i32 - 1);
    let panel = |up: &Shown| Panel {
        y: axis(up),
        height,
        layers: layers(found, Plane([&shown[0], up]), scene, &mut legend),
    };
    let columns = vec![Column::new(axis(&shown[0]), ups.iter().map(panel).collect())];
    let caption =
        format!("Manifolds of the saddles, each branch to length {}.", typeset(found.length, 4));
    Figure { columns, legend, caption }
}

fn branches(found: &Manifolds) -> impl Iterator<Item = &Branch> {
    found.saddles.iter().flat_map(|saddle| &saddle.branches)
}

fn layers(found: &Manifolds, plane: Plane<'_>, scene: &Scene, legend: &mut Legend) -> Vec<Layer> {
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
        if !states.is_empty() && scene.has_marks() {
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
pub fn add_stable_sets(figure: &mut Figure, basins: &Basins, saddles: &[Saddle], scene: &Scene) {
    let across = usize::from(basins.x.name != basins.variables[0]);
    let axes = [across, 1 - across]
        .map(|at| Shown::variable(scene.system, at.min(scene.system.dimension() - 1)));
    let (plane, pen) = (Plane(axes.each_ref()), Pen::new(INK).width(10));
    let lines = saddles
        .iter()
        .flat_map(|saddle| &saddle.branches)
        .map(|branch| plane.line(&branch.points, pen));
    let layers = &mut figure.columns[0].panels[0].layers;
    layers.splice(1..1, lines);
    if !saddles.is_empty() {
        figure.legend.add(pen, "stable set");
    }
    if !saddles.is_empty() && scene.has_marks() {
        layers.push(plane.marks(saddles.iter().flat_map(|saddle| &saddle.cycle), SADDLE));
        figure.legend.add(SADDLE, "saddle");
    }
}

/// With one parameter, where in the plane each tangency lies; with two, their curves.
pub fn tangencies(found: &Tangencies, scene: &Scene) -> Figure {
    let (mut legend, first, mut layers) = (Legend::default(), &found.vary[0], vec![]);
    let value = |tangency: &Tangency, name: &str| tangency.parameters.get(name).unwrap_or(f64::NAN);
    for curve in &found.curves {
        let pen = Pen::new(colour(curve.kind)).width(8);
        layers
            .push(Layer::Line(curve.points.iter().map(|point| point.values.into()).collect(), pen));
    }
    for tangency in &found.tangencies {
        let marker = Marker::dot(colour(tangency.kind), 24);
        let up = found.vary.get(1).map_or_else(
            || scene.shown()[0].of(&tangency.state),
            |second| value(tangency, second.name()),
        );
        legend.add(marker, format!("{} tangency", tangency.kind));
        layers.push(Layer::Marks(vec![(value(tangency, first.name()), up)], marker));
    }
    layers.extend(layers.is_empty().then(|| Layer::Notice("No tangency found".into())));
    let y = found.vary.get(1).map_or_else(|| scene.shown()[0].axis.clone(), varied);
    let columns = vec![Column::new(varied(first), vec![Panel { y, height: PLANE_HEIGHT, layers }])];
    let caption = format!("Tangencies between manifolds of length {}.", typeset(found.length, 4));
    Figure { columns, legend, caption }
}
