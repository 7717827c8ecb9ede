//! The triangle of stabilising gains, and the controlled orbit.

use dmap::control::{Control, ControlledOrbit, Feedback, MarginalLine};

use super::orbit::{range, series, steps};
use super::palette::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::{Scene, omitted, panelled, point, stacked};
use crate::plot::{
    Axis, Column, Figure, INK, Layer, Legend, Marker, Panel, Pen, Point, Shape, Swatch, WHITE,
    blend, extent,
};

/// The first steps with feedback are drawn as stems.
const MOST_KICKS: usize = 50;

pub fn control(control: &Control, scene: &Scene) -> Figure {
    let mut legend = Legend::default();
    let triangle = control.feedback.as_ref().and_then(|feedback| triangle(feedback, &mut legend));
    let gains = if triangle.is_some() {
        "Gains inside the triangle make the fixed point stable. "
    } else {
        ""
    };
    let caption =
        format!("{gains}The orbit runs freely until control is switched on.{}", omitted(scene));
    let mut panels = match &control.orbit {
        Some(orbit) => trial(control, orbit, scene, &mut legend),
        None => {
            let layers = vec![Layer::Notice("No controller was found".into())];
            vec![Panel { y: Axis::default(), height: 2900, layers }]
        }
    };
    if triangle.is_some() {
        panels.iter_mut().for_each(|panel| panel.height = 900);
    }
    let x = if control.orbit.is_some() { steps() } else { Axis::default() };
    Figure {
        columns: triangle.into_iter().chain([Column::new(x, panels)]).collect(),
        legend,
        caption,
    }
}

fn triangle(feedback: &Feedback, legend: &mut Legend) -> Option<Column> {
    let corners = feedback.triangle?.map(Point::from);
    let gains = feedback.gains.as_ref().map(|gains| (gains[0], gains[1]));
    let side = |part: fn(&Point) -> f64| {
        let (low, high) = extent(corners.iter().chain(&gains).map(part))?;
        extent([low, high])
    };
    let (across, up) = (side(|point| point.0)?, side(|point| point.1)?);
    let inside = blend(WHITE, SKY, 0.25);
    legend.add(inside, "stable");
    let mut layers = vec![Layer::Area(corners.into(), inside)];
    let pens = [Pen::new(BLUE), Pen::new(VERMILION).dashed(), Pen::new(GREEN).dotted()];
    for (line, pen) in feedback.lines.iter().zip(pens) {
        legend.add(pen, format!("${}$: {}", line.name, line.condition.replace('-', "−")));
        layers.push(Layer::Line(crossing(line, across, up), pen));
    }
    if let Some(gains) = gains {
        let marker = Marker::new(Shape::Star, ORANGE);
        legend.add(marker, format!("gains {}", point(&[gains.0, gains.1])));
        layers.push(Layer::Marks(vec![gains], marker));
    }
    let panel = Panel { y: Axis::of("p2").over(up), height: 2900, layers };
    Some(Column::new(Axis::of("p1").over(across), vec![panel]))
}

/// Two points of a p₁ + b p₂ = c, on opposite sides of the rectangle.
fn crossing(line: &MarginalLine, across: (f64, f64), up: (f64, f64)) -> Vec<Point> {
    let ([a, b], c) = (line.coefficients, line.constant);
    if (b * (up.1 - up.0)).abs() > (a * (across.1 - across.0)).abs() {
        [across.0, across.1].map(|p1| (p1, (c - a * p1) / b)).into()
    } else {
        [up.0, up.1].map(|p2| ((c - b * p2) / a, p2)).into()
    }
}

fn trial(
    control: &Control,
    orbit: &ControlledOrbit,
    scene: &Scene,
    legend: &mut Legend,
) -> Vec<Panel> {
    let switch = Pen::new(PURPLE).width(14).dashed();
    let law = control
        .hybrid
        .as_ref()
        .and_then(|hybrid| hybrid.rho)
        .map(|rho| format!(", $rho$ = {}", point(&[rho])));
    legend.add(switch, format!("control switched on{}", law.unwrap_or_default()));
    let layers = |values: &mut dyn Iterator<Item = f64>, circle| {
        let mut layers = series(values.enumerate(), circle);
        layers.push(Layer::vertical(orbit.switch_on as f64, switch));
        layers
    };
    let mut panels = stacked(scene, |_, shown| {
        layers(&mut orbit.states.iter().map(|state| shown.of(state)), shown.circle)
    });
    let lost = orbit.escape_step.is_some();
    if let Some(step) = orbit.escape_step {
        legend.add(Swatch::Nothing, format!("the orbit is lost at step {step}"));
    }
    for (panel, shown) in panels.iter_mut().zip(panelled(scene)) {
        panel.y.range = range(&orbit.states, shown, lost);
    }
    if !orbit.forces.is_empty() && !lost {
        let mut layers = layers(&mut orbit.forces.iter().copied(), None);
        // A few brief kicks would be overlooked as dots.
        let kicks =
            orbit.forces.iter().enumerate().filter(|(_, force)| **force != 0.0).take(MOST_KICKS);
        let stem = |(step, force): (usize, &f64)| {
            Layer::Line(vec![(step as f64, 0.0), (step as f64, *force)], Pen::new(INK).width(7))
        };
        layers.extend(kicks.map(stem));
        panels.push(Panel { y: Axis::new("Feedback").named("feedback"), height: 1100, layers });
    }
    panels
}
