//! Results on a grid: charts and basins.

use std::collections::BTreeMap;
use std::io;

use dmap::System;
use dmap::curves::Curves;
use dmap::dynamics::{Axis, Basins, Chart, Status};

use super::{Uses, View, behaviour, extensions, range};
use crate::figures::{self, Colouring, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, rounded};
use crate::plot::Figure;
use crate::states;

/// Rarer behaviours than these are lumped together in a summary.
const LISTED: usize = 12;

/// A chart, and how to draw it.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub struct ColouredChart<'a> {
    /// The result.
    pub chart: &'a Chart,
    /// What the colours show.
    #[serde(skip)]
    pub colouring: Colouring,
    /// Curves over the same two parameters, to lay over it.
    #[serde(skip)]
    pub curves: Option<&'a Curves>,
}

impl View for ColouredChart<'_> {
    const USES: Uses = Uses::START;

    fn describe(&self, _: &System, document: &mut Document) {
        let chart = self.chart;
        document.heading(heading("Chart", &chart.x, Some(&chart.y), chart.transient, chart.steps));
        let labels = chart.cells.iter().map(|cell| (cell.status, cell.period, cell.unstable));
        document.table(["behaviour", "share"], shares(labels, chart.cells.len()));
        extensions(&chart.extensions, document);
        document.warnings(&chart.warnings);
        self.curves.iter().for_each(|curves| document.warnings(&curves.warnings));
    }

    fn csv(&self, _: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let chart = self.chart;
        let after = ["status", "period", "lyapunov", "unstable"];
        csv.header_around(&[], &[&chart.x.name, &chart.y.name], &after)?;
        chart.cells.iter().enumerate().try_for_each(|(at, cell)| {
            let status = cell.status.to_string();
            let verdict = [Field::Text(&status), cell.period.into(), Field::Number(cell.lyapunov)];
            csv.row(
                place(&chart.x, Some(&chart.y), at).chain(verdict).chain([cell.unstable.into()]),
            )
        })
    }

    fn warnings(&self) -> Vec<&String> {
        self.chart
            .warnings
            .iter()
            .chain(self.curves.iter().flat_map(|curves| &curves.warnings))
            .collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![match self.curves {
            Some(curves) => figures::curves_over_chart(curves, self.chart, self.colouring, scene),
            None => figures::chart(self.chart, self.colouring),
        }]
    }
}

impl View for Basins {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        document.heading(heading("Basins", &self.x, self.y.as_ref(), self.transient, self.steps));
        let attractors = self.attractors.iter().map(|attractor| {
            let shown = attractor.states.iter().take(attractor.period.unwrap_or(1));
            vec![
                behaviour(attractor.status, attractor.period, false),
                percent(attractor.share),
                rounded(attractor.lyapunov, 3),
                number::list(shown.map(|state| states::values(system, state)).collect()),
            ]
        });
        let rest = self.cells.iter().filter(|cell| cell.attractor.is_none());
        let rest = shares(rest.map(|cell| (cell.status, None, cell.unstable)), self.cells.len());
        let through = format!("through {}", states::names(system));
        document.table(["fate", "share", "largest exponent", &through], attractors.chain(rest));
        extensions(&self.extensions, document);
        document.warnings(&self.warnings);
    }

    fn csv(&self, _: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let axes = [&self.x].into_iter().chain(&self.y).map(|axis| axis.name.as_str());
        let after = ["status", "period", "attractor", "unstable"];
        csv.header_around(&[], &axes.collect::<Vec<_>>(), &after)?;
        self.cells.iter().enumerate().try_for_each(|(at, cell)| {
            let status = cell.status.to_string();
            let period = cell.attractor.and_then(|index| self.attractors[index].period);
            let fate =
                [Field::Text(&status), period.into(), cell.attractor.into(), cell.unstable.into()];
            csv.row(place(&self.x, self.y.as_ref(), at).chain(fate))
        })
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::basins(self, scene)]
    }
}

fn heading(what: &str, x: &Axis, y: Option<&Axis>, transient: usize, steps: usize) -> String {
    let each = |part: fn(&Axis) -> String, between| {
        [x].into_iter().chain(y).map(part).collect::<Vec<_>>().join(between)
    };
    let ranges = each(|axis| format!("{} = {}", axis.name, range(axis.low, axis.high)), ", ");
    let size = each(|axis| axis.values.len().to_string(), " × ");
    format!("{what} over {ranges}: {size} orbits of {transient} + {steps} steps")
}

/// The coordinates of cell `at`.
fn place<'a>(x: &Axis, y: Option<&Axis>, at: usize) -> impl Iterator<Item = Field<'a>> {
    let (row, column) = (at / x.values.len(), at % x.values.len());
    [x.values[column]].into_iter().chain(y.map(|y| y.values[row])).map(Field::Number)
}

/// A row for each behaviour, the commonest first.
fn shares(
    labels: impl Iterator<Item = (Status, Option<usize>, bool)>,
    cells: usize,
) -> Vec<Vec<String>> {
    let mut counts = BTreeMap::<_, usize>::new();
    labels.for_each(|label| *counts.entry(label).or_default() += 1);
    let named = counts
        .into_iter()
        .map(|((status, period, unstable), n)| (behaviour(status, period, unstable), n));
    let mut counts: Vec<_> = named.collect();
    counts.sort_by_key(|entry| std::cmp::Reverse(entry.1));
    if counts.len() > LISTED {
        let rest = counts.drain(LISTED - 1..).map(|entry| entry.1).sum();
        counts.push(("other".into(), rest));
    }
    counts.into_iter().map(|(name, n)| vec![name, percent(n as f64 / cells as f64)]).collect()
}

fn percent(share: f64) -> String {
    format!("{}%", rounded(100.0 * share, 3))
}
