//! Bifurcation curves in a plane of two parameters.

use std::convert::identity;

use dmap::curves::{Curve, CurvePoint, Curves, Tongue};
use dmap::dynamics::Chart;
use dmap::normal_form::{Criticality, Direction, Kind};

use super::branches::stretches;
use super::palette::{BLUE, GREEN, ORANGE, PURPLE, VERMILION};
use super::{Colouring, PLANE_HEIGHT, Scene, marks, varied};
use crate::analysis::repels;
use crate::plot::{Column, Figure, GREY, INK, Layer, Legend, Panel, Pen};

const STRETCHES: &str =
    "dashed where subcritical or backward, and thin and grey where they change no stability";
/// For the bifurcations of what is unstable on both sides.
const SIDE: Pen = Pen::GUIDE.width(6);

pub fn curves(curves: &Curves, scene: &Scene) -> Figure {
    let ([p, q], mut legend) = (&curves.vary, Legend::default());
    let mut layers = layers(curves, scene, &mut legend);
    layers.extend(layers.is_empty().then(|| Layer::Notice("No curve found".into())));
    let panel = Panel { y: varied(q), height: PLANE_HEIGHT, layers };
    let caption = format!("Bifurcation curves in (${}$, ${}$), {STRETCHES}.", p.name(), q.name());
    Figure { columns: vec![Column::new(varied(p), vec![panel])], legend, caption }
}

/// Both must be over the same two parameters.
pub fn curves_over_chart(
    curves: &Curves,
    chart: &Chart,
    colouring: Colouring,
    scene: &Scene,
) -> Figure {
    let mut figure = super::chart(chart, colouring);
    figure.columns[0].panels[0].layers.extend(layers(curves, scene, &mut figure.legend));
    figure.caption += &format!(" Bifurcation curves are {STRETCHES}.");
    figure
}

fn layers(curves: &Curves, scene: &Scene, legend: &mut Legend) -> Vec<Layer> {
    for curve in curves.curves.iter().filter(|curve| !curve.points.windows(2).all(is_aside)) {
        let of = if curve.period > 1 { " of a cycle" } else { "" };
        legend.add(pen(curve), format!("{}{of}", marks::name(curve.kind)));
    }
    let mut layers: Vec<_> = curves.curves.iter().flat_map(|curve| lines(curve, legend)).collect();
    layers.sort_by_key(|layer| !matches!(layer, Layer::Line(_, SIDE)));
    for located in curves.bifurcations.iter().filter(|_| scene.has_marks()) {
        let place = curves.vary.each_ref().map(|vary| located.parameters.get(vary.name()));
        // The point from which a curve was started is like any other of its points.
        let ordinary = located.curve.is_some_and(|curve| curves.curves[curve].kind == located.kind);
        if let ([Some(p), Some(q)], false) = (place, ordinary) {
            layers.extend(marks::mark(located.kind, (p, q), "", legend));
        }
    }
    for Tongue { rotation: (p, q), edges, .. } in &curves.tongues {
        let pen = Pen::new(INK).width(8);
        legend.add(pen, "edge of a tongue");
        let line = |edge: &Curve| edge.points.iter().map(|point| point.values.into()).collect();
        layers.extend(edges.iter().map(|edge| Layer::Line(line(edge), pen)));
        let root = edges.first().and_then(|edge| edge.points.first());
        layers.extend(root.map(|point| Layer::Label(point.values.into(), format!("{p}:{q}"))));
    }
    layers
}

fn pen(curve: &Curve) -> Pen {
    let colour = match curve.kind {
        Kind::Flip => BLUE,
        Kind::NeimarkSacker => VERMILION,
        Kind::Transcritical => GREEN,
        Kind::Pitchfork => PURPLE,
        Kind::BorderCollision => ORANGE,
        _ => INK,
    };
    Pen::new(colour).width(if curve.period == 1 { 21 } else { 10 })
}

fn is_aside(ends: &[CurvePoint]) -> bool {
    ends.iter().any(|end| repels(&end.multipliers))
}

fn lines(curve: &Curve, legend: &mut Legend) -> Vec<Layer> {
    let class = |ends: &[CurvePoint]| {
        let criticality = ends[0].criticality.or(ends[1].criticality);
        (!is_aside(ends)).then_some((criticality, ends[0].direction.or(ends[1].direction)))
    };
    let lines = stretches(&curve.points, class).into_iter().map(|(class, points)| {
        let line = points.iter().map(|point| point.values.into()).collect();
        let Some(class) = class else {
            legend.add(SIDE, "bifurcation of an unstable point");
            return Layer::Line(line, SIDE);
        };
        let (style, meaning): (fn(Pen) -> Pen, _) = match (class, curve.kind) {
            ((Some(Criticality::Subcritical), _), _) => (Pen::dashed, Some("subcritical")),
            ((Some(Criticality::Supercritical), _), _) => (identity, Some("supercritical")),
            ((_, Some(Direction::Backward)), _) => (Pen::dashed, Some("backward")),
            ((_, Some(Direction::Forward)), _) => (identity, Some("forward")),
            (_, Kind::Flip | Kind::NeimarkSacker) => (Pen::dotted, Some("degenerate")),
            _ => (identity, None),
        };
        meaning.into_iter().for_each(|meaning| legend.add(style(Pen::new(GREY)), meaning));
        Layer::Line(line, style(pen(curve)))
    });
    lines.collect()
}
