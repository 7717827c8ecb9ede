//! A plane of two parameters, coloured by what the orbit does.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dmap::dynamics::{Chart, ChartCell, Status};

use super::palette::{AREAS, REST, aperiodic, diverging};
use super::{PLANE_HEIGHT, grid_axis};
use crate::plot::{Axis, Colour, Column, Figure, Layer, Legend, Panel, Raster, colour};

/// Shades on each side of a zero exponent.
const SHADES: u8 = 60;

/// What the colours of a chart show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colouring {
    /// What the orbit does, and its period.
    Period,
    /// The largest Lyapunov exponent.
    Exponent,
}

pub fn chart(chart: &Chart, colouring: Colouring) -> Figure {
    let mut legend = Legend::default();
    let (raster, bar, by) = match colouring {
        Colouring::Period => (by_period(chart, &mut legend), None, "what the orbit does"),
        Colouring::Exponent => {
            let shading = Shading::new(&chart.cells);
            (
                shading.raster(chart, &mut legend),
                Some(shading.bar()),
                "the largest Lyapunov exponent",
            )
        }
    };
    let panel =
        Panel { y: grid_axis(&chart.y), height: PLANE_HEIGHT, layers: vec![Layer::Cells(raster)] };
    let caption = format!(
        "The plane of ${}$ and ${}$, coloured by {by} after {} + {} steps.",
        chart.x.name, chart.y.name, chart.transient, chart.steps
    );
    let columns = [Column::new(grid_axis(&chart.x), vec![panel])].into_iter().chain(bar).collect();
    Figure { columns, legend, caption }
}

/// Gives each class of cells a colour and an entry in the legend, in the order of the classes.
pub(super) fn classified<C: Ord + Copy>(
    classes: impl Iterator<Item = C> + Clone,
    columns: usize,
    mut look: impl FnMut(C) -> (Colour, String),
    legend: &mut Legend,
) -> Raster {
    let (mut indices, mut palette) = (BTreeMap::new(), Vec::new());
    classes.clone().for_each(|class| *indices.entry(class).or_default() = 0);
    for (class, index) in &mut indices {
        let (colour, name) = look(*class);
        legend.add(colour, name);
        *index = palette.len() as u8;
        palette.push(colour);
    }
    Raster { columns, cells: classes.map(|class| indices[&class]).collect(), palette }
}

/// The look of cells whose orbit has landed exactly on a cycle that repels.
pub(super) fn unstable() -> (Colour, String) {
    (colour(0x000000), "caught on an unstable cycle".into())
}

/// The commonest periods have colours of their own.
fn by_period(chart: &Chart, legend: &mut Legend) -> Raster {
    let mut counts = BTreeMap::<usize, usize>::new();
    chart
        .cells
        .iter()
        .filter(|cell| !cell.unstable)
        .filter_map(|cell| cell.period)
        .for_each(|period| *counts.entry(period).or_default() += 1);
    let mut named: Vec<_> = counts.keys().copied().collect();
    named.sort_by_key(|period| Reverse(counts[period]));
    named.truncate(AREAS.len());
    named.sort_unstable();
    let class = |cell: &ChartCell| {
        let rank = cell.period.and_then(|period| named.binary_search(&period).ok());
        (!cell.unstable).then_some((cell.status, rank.unwrap_or(AREAS.len())))
    };
    let look = |class: Option<(Status, usize)>| {
        let Some((status, rank)) = class else { return unstable() };
        match (status, named.get(rank)) {
            (_, Some(1)) => (AREAS[rank], "fixed point".into()),
            (_, Some(period)) => (AREAS[rank], format!("period {period}")),
            (Status::Fixed | Status::Periodic, None) => (REST, "other periods".into()),
            _ => (aperiodic(status), status.to_string()),
        }
    };
    classified(chart.cells.iter().map(class), chart.x.values.len(), look, legend)
}

/// The exponents that get the darkest blue and the darkest red.
struct Shading {
    low: f64,
    high: f64,
}

impl Shading {
    fn new(cells: &[ChartCell]) -> Self {
        let kept = cells.iter().filter(|cell| {
            !cell.status.has_escaped() && !cell.unstable && cell.lyapunov.is_finite()
        });
        let mut exponents: Vec<_> = kept.map(|cell| cell.lyapunov).collect();
        exponents.sort_by(f64::total_cmp);
        // There is no least exponent near a superstable cycle.
        let low = exponents.get(exponents.len() / 50).map_or(0.0, |low| low.min(0.0));
        let high = exponents.last().map_or(0.0, |high| high.max(0.0));
        // Without a floor, the noise about a zero exponent could be drawn in full colour.
        let floor = (0.1 * (high - low)).max(0.01);
        Self { low: low.min(-floor), high: high.max(floor) }
    }

    fn shade(&self, exponent: f64) -> u8 {
        let share = if exponent < 0.0 { exponent / -self.low } else { exponent / self.high };
        ((share.clamp(-1.0, 1.0) + 1.0) * f64::from(SHADES)).round() as u8
    }

    fn palette() -> Vec<Colour> {
        (0..=2 * SHADES)
            .map(|shade| diverging(f64::from(shade) / f64::from(SHADES) - 1.0))
            .collect()
    }

    fn raster(&self, chart: &Chart, legend: &mut Legend) -> Raster {
        const LOST: Colour = colour(0xa0a0a0);
        let is_lost =
            |cell: &ChartCell| cell.status.has_escaped() || cell.unstable || cell.lyapunov.is_nan();
        if chart.cells.iter().any(is_lost) {
            legend.add(LOST, "diverged, undefined or unstable");
        }
        let shade = |cell| if is_lost(cell) { 2 * SHADES + 1 } else { self.shade(cell.lyapunov) };
        let palette = [Self::palette(), vec![LOST]].concat();
        Raster {
            columns: chart.x.values.len(),
            cells: chart.cells.iter().map(shade).collect(),
            palette,
        }
    }

    fn bar(&self) -> Column {
        const ROWS: u32 = 1000;
        let exponent =
            |row| self.low + (self.high - self.low) * (f64::from(row) + 0.5) / f64::from(ROWS);
        let cells = (0..ROWS).map(|row| self.shade(exponent(row))).collect();
        let layers = vec![Layer::Cells(Raster { columns: 1, cells, palette: Self::palette() })];
        let y = Axis::exponent("Largest Lyapunov exponent").over((self.low, self.high));
        Column {
            x: Axis::default(),
            panels: vec![Panel { y, height: PLANE_HEIGHT, layers }],
            width: Some(150),
        }
    }
}
