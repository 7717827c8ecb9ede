//! The orbit diagram, with any rotation numbers and the Lyapunov exponents beneath.

use dmap::continuation::Bifurcation;
use dmap::dynamics::{Start, Status, Sweep, SweepPoint};

use super::palette::{LINES, ORANGE};
use super::{Scene, Shown, marks, omitted, panelled, stacked, tiled};
use crate::plot::{
    Axis, Column, Figure, GREY, Layer, Legend, Marker, Panel, Pen, WHITE, blend, extent,
};

/// The share of its height that the first panel keeps free for labels.
const HEADROOM: f64 = 0.1;

/// Of `located`, those are marked that the orbits meet.
pub fn sweep(sweep: &Sweep, located: &[Bifurcation], scene: &Scene) -> Figure {
    let (name, mut legend) = (sweep.vary.name(), Legend::default());
    let values: Vec<_> = sweep.points.iter().map(|point| point.value).collect();
    let ranges: Vec<_> = panelled(scene).iter().map(|shown| range(sweep, shown)).collect();
    let is_marked =
        |located: &&Bifurcation| scene.has_marks() && is_met(located, panelled(scene), &ranges);
    let met: Vec<_> = located.iter().filter(is_marked).collect();
    let guides = || {
        let values = met.iter().filter_map(|located| located.parameters.get(name));
        values.map(|value| Layer::vertical(value, Pen::GUIDE.dotted()))
    };
    let mut panels = stacked(scene, |at, shown| {
        let states = sweep
            .points
            .iter()
            .flat_map(|point| point.states.iter().map(move |state| (point.value, shown.of(state))));
        let mut layers = vec![Layer::Strips(states.collect(), values.len())];
        layers.extend(guides());
        layers.extend(marks::along(&met, name, (at, shown), &mut legend));
        layers.extend(ranges[at].is_none().then(|| Layer::Notice("No states to show".into())));
        layers
    });
    for (panel, range) in panels.iter_mut().zip(&ranges) {
        panel.y.range = *range;
    }
    if let (Some((low, high)), false) = (&mut panels[0].y.range, met.is_empty()) {
        *high += HEADROOM * (*high - *low);
    }
    panels.extend(staircase(sweep, guides()));
    panels.extend(exponents(sweep, guides().collect(), &mut legend));
    for panel in &mut panels {
        // Over the cloud or the zero line, which come first, and under the rest.
        panel.layers.splice(1..1, lost(sweep, panel.y.range, &mut legend));
    }
    let x = tiled(name, (sweep.vary.low(), sweep.vary.high()), &values);
    Figure { columns: vec![Column::new(x, panels)], legend, caption: caption(sweep, scene) }
}

fn caption(sweep: &Sweep, scene: &Scene) -> String {
    let start = match sweep.start {
        Start::Upward => "where the one to its left ended",
        Start::Downward => "where the one to its right ended",
        _ => "from the same state",
    };
    format!(
        "Orbit diagram along ${}$. Each of {} orbits starts {start} and runs for {} + {} steps, of \
         which the last are shown.{}",
        sweep.vary.name(),
        sweep.points.len(),
        sweep.transient,
        sweep.steps,
        omitted(scene)
    )
}

/// All the states, unless orbits that are still running away would flatten the rest.
fn range(sweep: &Sweep, shown: &Shown) -> Option<(f64, f64)> {
    let of = |wanted: fn(&&SweepPoint) -> bool| {
        extent(
            sweep
                .points
                .iter()
                .filter(wanted)
                .flat_map(|point| &point.states)
                .map(|state| shown.of(state)),
        )
    };
    let size = |(low, high): (f64, f64)| low.abs().max(high.abs());
    let all = of(|_| true)?;
    let settled = of(|point| point.status != Status::Undecided);
    settled.filter(|settled| size(all) > 100.0 * size(*settled).max(1.0)).or(Some(all))
}

/// Whether it lies within the part of the state space that is shown.
fn is_met(located: &Bifurcation, shown: &[Shown], ranges: &[Option<(f64, f64)>]) -> bool {
    let inside = |state: &Vec<f64>| {
        let mut values = shown.iter().map(|shown| shown.of(state)).zip(ranges);
        values.all(|(x, range)| range.is_some_and(|(low, high)| (low..=high).contains(&x)))
    };
    located.cycle.iter().all(inside)
}

/// The rotation number, which for a circle map is the devil's staircase.
fn staircase(sweep: &Sweep, guides: impl Iterator<Item = Layer>) -> Option<Panel> {
    let steps = sweep.points.iter().filter_map(|point| Some((point.value, point.rotation_number?)));
    let y = Axis::rotation().over(extent(steps.clone().map(|step| step.1))?);
    let layers = [Layer::Cloud(steps.collect())].into_iter().chain(guides).collect();
    Some(Panel { y, height: 2200, layers })
}

fn exponents(sweep: &Sweep, mut layers: Vec<Layer>, legend: &mut Legend) -> Option<Panel> {
    let count = sweep.points.first()?.lyapunov.len().min(LINES.len() - 1);
    let series = |at: usize| {
        sweep.points.iter().map(move |point| {
            (point.value, if point.unstable { f64::NAN } else { point.lyapunov[at] })
        })
    };
    let mut all: Vec<_> =
        (0..count).flat_map(series).map(|point| point.1).filter(|y| y.is_finite()).collect();
    all.sort_by(f64::total_cmp);
    // The exponent falls to −∞ at every superstable cycle, so the deepest dips are cut off.
    let (&highest, &low) = (all.last()?, all.get(all.len() / 50)?);
    let lowest = all[0].max(low - 0.3 * (highest.max(0.0) - low));
    layers.insert(0, Layer::horizontal(0.0, Pen::GUIDE));
    for (at, colour) in LINES[1..=count].iter().enumerate() {
        let pen = Pen::new(*colour).width(10);
        layers.push(Layer::Line(series(at).collect(), pen));
        if sweep.points.len() <= 50 {
            layers.push(Layer::Marks(series(at).collect(), Marker::dot(*colour, 16)));
        }
        if count > 1 {
            legend.add(pen, format!("$lambda{}$", at + 1));
        }
    }
    let label = if count > 1 { "Lyapunov exponents" } else { "Largest exponent" };
    Some(Panel {
        y: Axis::exponent(label).over(extent([lowest, 0.0, highest])),
        height: 1400,
        layers,
    })
}

/// Shades the values at which the orbit shows no attractor.
fn lost(sweep: &Sweep, range: Option<(f64, f64)>, legend: &mut Legend) -> Vec<Layer> {
    let Some((low, high)) = range else { return Vec::new() };
    let look = |point: &SweepPoint| match point.unstable {
        true => Some((blend(WHITE, ORANGE, 0.2), "orbit caught on an unstable cycle")),
        false => point
            .status
            .has_escaped()
            .then(|| (blend(WHITE, GREY, 0.15), "orbit diverged or undefined")),
    };
    let runs = sweep.points.chunk_by(|a, b| look(a) == look(b)).filter(|run| run.len() > 1);
    let areas = runs.filter_map(|run| {
        let (shade, meaning) = look(&run[0])?;
        legend.add(shade, meaning);
        let (from, to) = (run[0].value, run[run.len() - 1].value);
        Some(Layer::Area(vec![(from, low), (to, low), (to, high), (from, high)], shade))
    });
    areas.collect()
}
