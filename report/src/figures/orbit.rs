//! Time series and phase portraits.

use dmap::System;
use dmap::dynamics::{Orbit, States, Status};

use super::palette::{BLUE, VERMILION};
use super::{omitted, seam, stacked, successive};
use crate::number::typeset;
use crate::plot::{
    Axis, Column, Figure, Layer, Legend, Marker, Panel, Pen, Point, Shape, Swatch, WHITE, blend,
    extent,
};

/// A longer time series is a cloud, since lines would fill its panel.
const MOST_JOINED: usize = 500;
/// Of a longer orbit that has left its transient behind, at least this many steps are shown, and
/// this many peaks and troughs.
const EXCERPT_STEPS: usize = 60;
const EXCERPT_TURNS: usize = 12;

pub fn orbit(orbit: &Orbit, system: &System) -> Figure {
    let (states, mut legend) = (&orbit.states, Legend::default());
    let lost = orbit.escape_step.is_some();
    let is_settled = orbit.transient > 0 && !lost && states.len() > MOST_JOINED;
    let shown = if is_settled { excerpt(states) } else { states.len() };
    let mut panels = stacked(system, |variable| {
        let values = states.iter().take(shown).map(|state| state[variable]);
        series((orbit.transient..).zip(values), system.circle(variable))
    });
    for (variable, panel) in panels.iter_mut().enumerate() {
        panel.y.range = range(states, variable, lost);
        panel.height = panel.height.min(2900 / system.typed_names().len().min(2) as i32);
    }
    let behaviour = match (orbit.escape_step, orbit.period) {
        (Some(step), _) => format!("{} at step {step}", orbit.status),
        (_, Some(1)) => "fixed point".to_owned(),
        (_, Some(period)) => format!("period {period}"),
        _ => match orbit.lyapunov.first().filter(|_| orbit.status == Status::Chaotic) {
            Some(exponent) => format!("chaotic, largest exponent {}", typeset(*exponent, 3)),
            None => orbit.status.to_string(),
        },
    };
    let behaviour = if orbit.unstable { format!("{behaviour}, unstable") } else { behaviour };
    let caption =
        format!("Time series and phase portrait of an orbit: {behaviour}.{}", omitted(system));
    if states.is_empty() {
        let notice = match orbit.escape_step {
            Some(_) => format!("No states: {behaviour}, within the transient"),
            None => "No states were kept".to_owned(),
        };
        panels[0].layers.push(Layer::Notice(notice));
        return Figure { columns: vec![Column::new(steps(), panels)], legend, caption };
    }
    let complete = states.len() > orbit.steps || orbit.transient > 0;
    let period = orbit.period.filter(|period| complete && *period <= states.len().min(MOST_JOINED));
    let cycle = period.map(|period| {
        (
            period,
            if period > 32 {
                Marker::dot(VERMILION, 16)
            } else {
                Marker::new(Shape::Circle, VERMILION)
            },
        )
    });
    legend.add(cycle.map_or(Swatch::Nothing, |cycle| cycle.1.into()), behaviour);
    Figure {
        columns: vec![Column::new(steps(), panels), portrait(orbit, system, cycle)],
        legend,
        caption,
    }
}

/// How many states show a few swings of the first variable, however slow they are.
fn excerpt(states: &States) -> usize {
    let rises = |step: usize| states[step + 1][0] > states[step][0];
    let mut turns = (1..states.len() - 1).filter(|step| rises(step - 1) != rises(*step));
    turns.nth(EXCERPT_TURNS).map_or(states.len(), |step| step.max(EXCERPT_STEPS + 1))
}

pub(super) fn steps() -> Axis {
    Axis { whole: true, ..Axis::new("Step $n$") }
}

/// Values against their steps. They may be angles on a `circle`.
pub(super) fn series(
    values: impl Iterator<Item = (usize, f64)>,
    circle: Option<(f64, f64)>,
) -> Vec<Layer> {
    let points: Vec<_> = values.map(|(step, value)| (step as f64, value)).collect();
    if points.len() > MOST_JOINED {
        return vec![Layer::Cloud(points)];
    }
    let dots = Marker::dot(BLUE, if points.len() > 120 { 10 } else { 17 });
    vec![
        Layer::Line(
            seam::broken(points.clone(), circle),
            Pen::new(blend(BLUE, WHITE, 0.5)).width(7),
        ),
        Layer::Marks(points, dots),
    ]
}

/// All values of a variable, less the last few of an orbit that is `lost`, which dwarf the rest.
pub(super) fn range(states: &States, variable: usize, lost: bool) -> Option<(f64, f64)> {
    let values = || states.iter().map(|state| state[variable]);
    if !lost {
        return extent(values());
    }
    let mut sizes: Vec<_> = values().map(f64::abs).filter(|size| *size > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    let limit = sizes.get(sizes.len() / 3).map_or(0.0, |usual| 30.0 * usual);
    extent(values().filter(|value| value.abs() <= limit))
}

/// The second and the third variable against the first; one variable against its last value. The last
/// points are marked if they are a `cycle`.
fn portrait(orbit: &Orbit, system: &System, cycle: Option<(usize, Marker)>) -> Column {
    let (states, names) = (&orbit.states, system.typed_names());
    let range = |variable| range(states, variable, orbit.escape_step.is_some());
    let panel = |y: Axis, points: Vec<Point>| {
        let last = cycle.map(|(period, marker)| {
            Layer::Marks(points[points.len().saturating_sub(period)..].to_vec(), marker)
        });
        Panel { y, height: 1000, layers: [Layer::Cloud(points)].into_iter().chain(last).collect() }
    };
    if names.len() == 1 {
        let (last, next) = successive(system);
        let pairs = states.iter().zip(states.iter().skip(1)).map(|(now, next)| (now[0], next[0]));
        let mut panel = panel(next.over(range(0)), pairs.collect());
        let diagonal = range(0).map(|(low, high)| vec![(low, low), (high, high)]);
        panel.layers.insert(1, Layer::Line(diagonal.unwrap_or_default(), Pen::GUIDE.dashed()));
        return Column::new(last.over(range(0)), vec![panel]);
    }
    let panels = (1..names.len().min(3)).map(|up| {
        panel(
            Axis::of(names[up]).over(range(up)),
            states.iter().map(|state| (state[0], state[up])).collect(),
        )
    });
    Column::new(Axis::of(names[0]).over(range(0)), panels.collect())
}
