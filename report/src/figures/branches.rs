//! Branches of fixed points and cycles against a parameter.

use std::collections::BTreeSet;

use dmap::System;
use dmap::continuation::{BranchPoint, Diagram};
use dmap::fixed_points::Stability;

use super::palette::LINES;
use super::{marks, omitted, seam, stacked, varied};
use crate::analysis::repels;
use crate::plot::{Column, Figure, GREY, Layer, Legend, Pen, Point, Swatch};

/// The most lines, and the most points on them, in one panel. More would only fill it with ink,
/// and take gigabytes to do so.
const MOST_STRANDS: usize = 10_000;
const MOST_POINTS: usize = 1_000_000;

pub fn branches(diagram: &Diagram, system: &System) -> Figure {
    let (name, mut legend) = (diagram.vary.name(), Legend::default());
    let mut periods: Vec<_> = diagram.branches.iter().map(|branch| branch.period).collect();
    periods.dedup();
    let rank = |period| periods.partition_point(|other| *other < period);
    let pen = |period| {
        Pen::new(LINES[rank(period) % LINES.len()]).width(if period > 4 { 11 } else { 16 })
    };
    let cycles = periods.iter().any(|period| *period > 1);
    let parts = diagram.branches.iter().rev().flat_map(|branch| {
        let parts = stretches(&branch.points, |ends| Stroke::of(ends, system)).into_iter();
        parts.map(|(stroke, points)| Stretch { period: branch.period, stroke, points })
    });
    let parts: Vec<_> = parts.collect();
    let detail = Detail::of(&parts);
    for stroke in parts.iter().map(|part| part.stroke).collect::<BTreeSet<_>>() {
        let (pen, meaning) = stroke.look(Pen::new(if cycles { GREY } else { LINES[0] }));
        legend.add(pen, meaning);
    }
    for &period in periods.iter().filter(|_| cycles) {
        legend.add(
            pen(period),
            if period == 1 { "fixed point".into() } else { format!("period {period}") },
        );
    }
    if periods.iter().any(|period| *period > detail.phases) {
        legend.add(Swatch::Nothing, format!("{} points of each cycle are drawn", detail.phases));
    }
    let located: Vec<_> = diagram.bifurcations.iter().collect();
    let panels = stacked(system, |variable| {
        let circle = system.circle(variable);
        let lines = parts.iter().flat_map(|part| {
            let pen = part.stroke.look(pen(part.period)).0;
            let strands = part.strands(variable, detail);
            strands.map(move |line| Layer::Line(seam::broken(line, circle), pen))
        });
        let mut layers: Vec<_> = lines.collect();
        layers.extend(layers.is_empty().then(|| Layer::Notice("No branch found".into())));
        layers.extend(marks::along(&located, name, variable, &mut legend));
        layers
    });
    let caption = format!(
        "Branches along ${name}$, solid where stable and dashed where unstable.{}",
        omitted(system)
    );
    Figure { columns: vec![Column::new(varied(&diagram.vary), panels)], legend, caption }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stroke {
    Stable,
    Unstable,
    Neutral,
}

impl Stroke {
    /// Of the segment between two points, one of which may be a bifurcation.
    fn of(ends: &[BranchPoint], system: &System) -> Self {
        if !system.has_memory() && ends.iter().any(|end| repels(&end.multipliers)) {
            return Self::Unstable;
        }
        match [ends[0].stability, ends[1].stability] {
            [Stability::Saddle | Stability::Source, _]
            | [_, Stability::Saddle | Stability::Source] => Self::Unstable,
            [Stability::Sink, _] | [_, Stability::Sink] => Self::Stable,
            _ => Self::Neutral,
        }
    }

    fn look(self, pen: Pen) -> (Pen, &'static str) {
        match self {
            Self::Stable => (pen, "stable"),
            Self::Unstable => (pen.width(10).dashed(), "unstable"),
            Self::Neutral => (pen.dotted(), "non-hyperbolic"),
        }
    }
}

/// A part of a branch that has one stability.
struct Stretch<'a> {
    period: usize,
    stroke: Stroke,
    points: &'a [BranchPoint],
}

impl Stretch<'_> {
    /// A line for each point of the cycle.
    fn strands(&self, variable: usize, detail: Detail) -> impl Iterator<Item = Vec<Point>> {
        let last = self.points.len() - 1;
        (0..self.period.min(detail.phases)).map(move |phase| {
            let points = (0..last).step_by(detail.stride).chain([last]).map(|at| &self.points[at]);
            points.map(|point| (point.value, point.states[phase][variable])).collect()
        })
    }
}

/// How many points of each cycle are drawn, and at every how many points of its branch.
#[derive(Clone, Copy)]
struct Detail {
    phases: usize,
    stride: usize,
}

impl Detail {
    fn of(parts: &[Stretch<'_>]) -> Self {
        let strands = |phases: usize| parts.iter().map(move |part| part.period.min(phases));
        let longest = strands(usize::MAX).max().unwrap_or(1);
        let mut fewer = std::iter::successors(Some(longest), |n| (*n > 1).then_some(n / 2));
        let phases = fewer.find(|n| strands(*n).sum::<usize>() <= MOST_STRANDS).unwrap_or(1);
        let points = strands(phases).zip(parts).map(|(strands, part)| strands * part.points.len());
        Self { phases, stride: points.sum::<usize>().div_ceil(MOST_POINTS).max(1) }
    }
}

/// Splits a line where the `class` of its segments changes. Neighbours share their end point.
pub(super) fn stretches<P, C: PartialEq + Copy>(
    points: &[P],
    class: impl Fn(&[P]) -> C,
) -> Vec<(C, &[P])> {
    let (classes, mut first): (Vec<_>, _) = (points.windows(2).map(class).collect(), 0);
    let runs = classes.chunk_by(|a, b| a == b).map(|run| {
        first += run.len();
        (run[0], &points[first - run.len()..=first])
    });
    runs.collect()
}
