//! Time series and phase portraits.

use dmap::dynamics::{Orbit, States, Status};

use super::palette::{BLUE, VERMILION};
use super::{Scene, Shown, omitted, panelled, seam, stacked, successive};
use crate::number::typeset;
use crate::plot::{
    Axis, Column, Figure, Layer, Legend, Marker, Panel, Pen, Point, Shape, Swatch, WHITE, blend,
    extent,
};

/// A longer time series is a cloud, since lines would fill its panel.
const MOST_JOINED: usize = 3000;
/// One of up to this many steps has a dot at each, and is shown whole.
const MOST_DOTTED: usize = 500;
/// Of a longer orbit that has left its transient behind, at least this many steps are shown, and
/// this many peaks and troughs; and of the slowest variable, this many swings across its range.
const EXCERPT_STEPS: usize = 60;
const EXCERPT_TURNS: usize = 12;
const EXCERPT_SWINGS: usize = 5;

pub fn orbit(orbit: &Orbit, scene: &Scene) -> Figure {
    let (states, mut legend) = (&orbit.states, Legend::default());
    let lost = orbit.escape_step.is_some();
    let is_settled = orbit.transient > 0 && !lost && states.len() > MOST_DOTTED;
    let has_range = scene.style.ranges.iter().any(|(name, _)| name == "step");
    let count = if is_settled && !has_range { excerpt(states) } else { states.len() };
    let mut panels = stacked(scene, |_, shown| {
        let values = states.iter().take(count).map(|state| shown.of(state));
        series((orbit.transient..).zip(values), shown.circle)
    });
    for (panel, shown) in panels.iter_mut().zip(panelled(scene)) {
        panel.y.range = range(states, shown, lost);
        panel.height = panel.height.min(2900 / scene.shown().len().min(2) as i32);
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
        format!("Time series and phase portrait of an orbit: {behaviour}.{}", omitted(scene));
    if states.is_empty() {
        let notice = match orbit.escape_step {
            Some(_) => format!("No states: {behaviour}, within the transient"),
            None => "No states were kept".to_owned(),
        };
        panels[0].layers.push(Layer::Notice(notice));
        return Figure { columns: vec![Column::new(steps(), panels)], legend, caption };
    }
    let complete = states.len() > orbit.steps || orbit.transient > 0;
    let period = orbit.period.filter(|period| complete && *period <= states.len().min(MOST_DOTTED));
    let cycle = period.filter(|_| scene.has_marks()).map(|period| {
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
        columns: vec![Column::new(steps(), panels), portrait(orbit, scene, cycle)],
        legend,
        caption,
    }
}

/// How many states show a few turns of the first variable, and a few whole swings of every one, so
/// that a burst is seen from its beginning to its end.
fn excerpt(states: &States) -> usize {
    let rises = |step: usize| states[step + 1][0] > states[step][0];
    let mut turns = (1..states.len() - 1).filter(|step| rises(step - 1) != rises(*step));
    let quick = turns.nth(EXCERPT_TURNS).map_or(states.len(), |step| step.max(EXCERPT_STEPS + 1));
    let swings = |i: usize| {
        let (low, high) = extent(states.iter().take(MOST_JOINED).map(|state| state[i]))?;
        let side = |state: &[f64]| match (state[i] - low) / (high - low) {
            ..0.35 => Some(false),
            0.65.. => Some(true),
            _ => None,
        };
        let mut last = None;
        let mut swings = states
            .iter()
            .map(side)
            .enumerate()
            .filter(|(_, side)| side.is_some_and(|side| last.replace(side) == Some(!side)));
        Some(swings.nth(EXCERPT_SWINGS)?.0)
    };
    (0..states[0].len())
        .filter_map(swings)
        .map(|step| step.min(MOST_JOINED))
        .fold(quick, usize::max)
}

pub(super) fn steps() -> Axis {
    Axis { whole: true, ..Axis::new("Step $n$").named("step") }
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
    if points.len() > MOST_DOTTED {
        return vec![Layer::Line(seam::broken(points, circle), Pen::new(BLUE).width(7))];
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
pub(super) fn range(states: &States, shown: &Shown, lost: bool) -> Option<(f64, f64)> {
    let values = || states.iter().map(|state| shown.of(state));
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
fn portrait(orbit: &Orbit, scene: &Scene, cycle: Option<(usize, Marker)>) -> Column {
    let (states, shown) = (&orbit.states, scene.shown());
    let (across, range) =
        (&shown[0], |at: usize| range(states, &shown[at], orbit.escape_step.is_some()));
    let panel = |y: Axis, points: Vec<Point>| {
        let last = cycle.map(|(period, marker)| {
            Layer::Marks(points[points.len().saturating_sub(period)..].to_vec(), marker)
        });
        Panel { y, height: 1000, layers: [Layer::Cloud(points)].into_iter().chain(last).collect() }
    };
    if shown.len() == 1 {
        let (last, next) = successive(scene);
        let pairs = states
            .iter()
            .zip(states.iter().skip(1))
            .map(|(now, next)| (across.of(now), across.of(next)));
        let mut panel = panel(next.over(range(0)), pairs.collect());
        let diagonal = range(0).map(|(low, high)| vec![(low, low), (high, high)]);
        panel.layers.insert(1, Layer::Line(diagonal.unwrap_or_default(), Pen::GUIDE.dashed()));
        return Column::new(last.over(range(0)), vec![panel]);
    }
    let panels = (1..shown.len().min(3)).map(|up| {
        panel(
            shown[up].axis.clone().over(range(up)),
            states.iter().map(|state| (across.of(state), shown[up].of(state))).collect(),
        )
    });
    Column::new(across.axis.clone().over(range(0)), panels.collect())
}
