//! Invariant circles in the state space, or their extent on the branch diagram.

use dmap::System;
use dmap::circles::{Circle, Circles, NormalStability};
use dmap::continuation::Diagram;

use super::branches::stretches;
use super::palette::{BLUE, GREEN, ORANGE, VERMILION};
use super::{PLANE_HEIGHT, branches};
use crate::plot::{Axis, Column, Figure, Layer, Legend, Marker, Panel, Pen, Point, Shape};

const ROTATION_HEIGHT: i32 = 1300;

pub fn circles(found: &Circles, system: &System) -> Figure {
    match &found.diagram {
        Some(diagram) => families(found, diagram, system),
        None => portrait(&found.circles, system),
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
fn portrait(circles: &[Circle], system: &System) -> Figure {
    let (names, mut legend, mut layers) = (system.state_names(), Legend::default(), Vec::new());
    let half = |i: usize| system.circle(i).map_or(f64::INFINITY, |(low, high)| (high - low) / 2.0);
    for circle in circles {
        let place = |state: &Vec<f64>| (state[0], *state.get(1).unwrap_or(&circle.rotation_number));
        let mut line: Vec<Point> = Vec::new();
        for (x, y) in circle.points.iter().chain(circle.points.first()).map(place) {
            if line.last().is_some_and(|(u, v)| (x - u).abs() > half(0) || (y - v).abs() > half(1))
            {
                line.push((f64::NAN, f64::NAN));
            }
            line.push((x, y));
        }
        layers.push(Layer::Line(line, pen(circle.stability, &mut legend)));
        if let Some([p, q]) = circle.locked {
            let marker = Marker::new(Shape::Circle, GREEN);
            legend.add(marker, format!("cycle, locked at {p}/{q}"));
            layers.push(Layer::Marks(circle.cycle.iter().map(place).collect(), marker));
        }
    }
    layers.extend(layers.is_empty().then(|| Layer::Notice("No circle found".into())));
    let y = names.get(1).map_or_else(|| Axis::new("rotation number"), |name| Axis::of(name));
    let panels = vec![Panel { y, height: PLANE_HEIGHT, layers }];
    let seen = if names.len() > 2 { ", projected on the first two variables" } else { "" };
    let caption = format!("Invariant circles{seen}.");
    Figure { columns: vec![Column::new(Axis::of(names[0]), panels)], legend, caption }
}

fn families(found: &Circles, diagram: &Diagram, system: &System) -> Figure {
    let mut figure = branches(diagram, system);
    let (panels, legend) = (&mut figure.columns[0].panels, &mut figure.legend);
    let variables = panels.len();
    panels.push(Panel { y: Axis::new("rotation number"), height: ROTATION_HEIGHT, layers: vec![] });
    let value = |circle: &Circle| circle.parameters.get(diagram.vary.name()).unwrap_or(f64::NAN);
    for members in found.circles.chunk_by(|a, b| a.family == b.family) {
        let birth = members[0].family.and_then(|family| found.families[family].birth);
        let mut birth = birth.map(|birth| &diagram.bifurcations[birth]);
        for (stability, run) in stretches(members, |ends| ends[1].stability) {
            let (pen, birth) = (pen(stability, legend), birth.take());
            for (i, panel) in panels[..variables].iter_mut().enumerate() {
                let born = birth
                    .and_then(|at| Some((at.parameters.get(diagram.vary.name())?, at.state[i])));
                let lows = run.iter().map(|circle| (value(circle), circle.extent[i].0));
                let highs = run.iter().map(|circle| (value(circle), circle.extent[i].1));
                panel.layers.insert(0, Layer::Line(born.into_iter().chain(lows).collect(), pen));
                panel.layers.insert(0, Layer::Line(born.into_iter().chain(highs).collect(), pen));
            }
            let rotations = run.iter().map(|circle| (value(circle), circle.rotation_number));
            panels[variables].layers.push(Layer::Line(rotations.collect(), pen));
        }
        for run in members.chunk_by(|a, b| a.locked == b.locked) {
            let Some([p, q]) = run[0].locked else { continue };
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
