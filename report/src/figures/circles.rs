//! Invariant circles in the state space, or their extent on the branch diagram.

use dmap::circles::{Circle, Circles, NormalStability};
use dmap::continuation::Diagram;

use super::branches::stretches;
use super::palette::{BLUE, GREEN, ORANGE, VERMILION};
use super::{PLANE_HEIGHT, Scene, Shown, branches, panelled, projected};
use crate::plot::{Axis, Column, Figure, Layer, Legend, Marker, Panel, Pen, Point, Shape};

const ROTATION_HEIGHT: i32 = 1300;

pub fn circles(found: &Circles, scene: &Scene) -> Figure {
    match &found.diagram {
        Some(diagram) => families(found, diagram, scene),
        None => portrait(&found.circles, scene),
    }
}

fn pen(stability: NormalStability, legend: &mut Legend) -> Pen {
    let pen = match stability {
        NormalStability::Attracting => Pen::new(BLUE),
        NormalStability::Repelling => Pen::new(VERMILION).dashed(),
        NormalStability::Saddle => Pen::new(ORANGE).dashed(),
        _ => Pen::new(GREEN),
    };
    legend.add(pen, format!("{stability} circle"));
    pen
}

/// The plane of the first two variables. A lone angle is drawn at the height of its rotation number.
fn portrait(circles: &[Circle], scene: &Scene) -> Figure {
    let (shown, mut legend, mut layers) = (scene.plane(), Legend::default(), Vec::new());
    let (across, up) = (&shown[0], shown.get(1));
    for circle in circles {
        let height = |y: f64| if up.is_some() || y.is_nan() { y } else { circle.rotation_number };
        let place = |state: &Vec<f64>| (across.of(state), height(up.unwrap_or(across).of(state)));
        let closed: Vec<_> = circle.points.iter().chain(circle.points.first()).cloned().collect();
        let line = projected(&closed, [across, up.unwrap_or(across)]).into_iter();
        let line = line.map(|(x, y)| (x, height(y))).collect();
        layers.push(Layer::Line(line, pen(circle.stability, &mut legend)));
        if let Some([p, q]) = circle.locked.filter(|_| scene.has_marks()) {
            let marker = Marker::new(Shape::Circle, GREEN);
            legend.add(marker, format!("cycle, locked at {p}/{q}"));
            layers.push(Layer::Marks(circle.cycle.iter().map(place).collect(), marker));
        }
    }
    layers.extend(layers.is_empty().then(|| Layer::Notice("No circle found".into())));
    let y = up.map_or_else(Axis::rotation, |up| up.axis.clone());
    let panels = vec![Panel { y, height: PLANE_HEIGHT, layers }];
    let seen = if scene.system.dimension() > 2 { ", projected on the plane" } else { "" };
    let caption = format!("Invariant circles{seen}.");
    Figure { columns: vec![Column::new(across.axis.clone(), panels)], legend, caption }
}

/// That of a sum is taken over the circle's points.
fn extent(circle: &Circle, shown: &Shown) -> (f64, f64) {
    let values = circle.points.iter().map(|state| shown.of(state)).map(|x| (x, x));
    let sampled = values.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).filter(|_| !shown.is_plain());
    sampled.unwrap_or_else(|| shown.over(&circle.extent))
}

fn families(found: &Circles, diagram: &Diagram, scene: &Scene) -> Figure {
    let mut figure = branches(diagram, scene);
    let (panels, legend) = (&mut figure.columns[0].panels, &mut figure.legend);
    let variables = panels.len();
    panels.push(Panel { y: Axis::rotation(), height: ROTATION_HEIGHT, layers: vec![] });
    let value = |circle: &Circle| circle.parameters.get(diagram.vary.name()).unwrap_or(f64::NAN);
    for members in found.circles.chunk_by(|a, b| a.family == b.family) {
        let birth = members[0].family.and_then(|family| found.families[family].birth);
        let mut birth = birth.map(|birth| &diagram.bifurcations[birth]);
        for (stability, run) in stretches(members, |ends| ends[1].stability) {
            let (pen, birth) = (pen(stability, legend), birth.take());
            for (panel, shown) in panels.iter_mut().zip(panelled(scene)) {
                panel.y.range = None;
                let born = birth.and_then(|at| {
                    Some((at.parameters.get(diagram.vary.name())?, shown.of(&at.state)))
                });
                let lows = run.iter().map(|circle| (value(circle), extent(circle, shown).0));
                let highs = run.iter().map(|circle| (value(circle), extent(circle, shown).1));
                panel.layers.insert(0, Layer::Line(born.into_iter().chain(lows).collect(), pen));
                panel.layers.insert(0, Layer::Line(born.into_iter().chain(highs).collect(), pen));
            }
            let rotations = run.iter().map(|circle| (value(circle), circle.rotation_number));
            panels[variables].layers.push(Layer::Line(rotations.collect(), pen));
        }
        for run in members.chunk_by(|a, b| a.locked == b.locked) {
            let Some([p, q]) = run[0].locked.filter(|_| scene.has_marks()) else { continue };
            let marker = Marker::dot(GREEN, 22);
            legend.add(marker, "locked");
            let steps: Vec<Point> = run.iter().map(|at| (value(at), at.rotation_number)).collect();
            let label = Layer::Label(steps[steps.len() / 2], format!("{p}/{q}"));
            panels[variables].layers.extend([Layer::Marks(steps, marker), label]);
        }
    }
    if found.circles.is_empty() {
        panels[variables].layers.push(Layer::Notice("No circle found".into()));
    }
    figure.caption += " Each circle is drawn by its least and greatest value.";
    figure
}
