//! Branches of fixed points and cycles against a parameter.

use std::collections::BTreeSet;

use dmap::System;
use dmap::continuation::{Branch, BranchPoint, Diagram};
use dmap::fixed_points::Stability;

use super::palette::LINES;
use super::{Scene, Shown, marks, omitted, panelled, seam, stacked, varied};
use crate::analysis::repels;
use crate::plot::{Column, Figure, GREY, Layer, Legend, Pen, Point, Swatch, extent};

/// The most lines, and the most points on them, in one panel. More would only fill it with ink,
/// and take gigabytes to do so.
const MOST_STRANDS: usize = 10_000;
const MOST_POINTS: usize = 1_000_000;

pub fn branches(diagram: &Diagram, scene: &Scene) -> Figure {
    let (system, name, mut legend) = (scene.system, diagram.vary.name(), Legend::default());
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
    let located: Vec<_> = diagram.bifurcations.iter().filter(|_| scene.has_marks()).collect();
    let mut panels = stacked(scene, |at, shown| {
        let lines = parts.iter().flat_map(|part| {
            let pen = part.stroke.look(pen(part.period)).0;
            let strands = part.strands(shown, detail);
            strands.map(move |line| Layer::Line(seam::broken(line, shown.circle), pen))
        });
        let mut layers: Vec<_> = lines.collect();
        layers.extend(layers.is_empty().then(|| Layer::Notice("No branch found".into())));
        layers.extend(marks::along(&located, name, (at, shown), &mut legend));
        layers
    });
    for (panel, shown) in panels.iter_mut().zip(panelled(scene)) {
        panel.y.range = range(diagram, shown);
        if panel.y.range.is_some() {
            legend.add(Swatch::Nothing, "an unstable boundary branch is out of view");
        }
    }
    let caption = format!(
        "Branches along ${name}$, solid where stable and dashed where unstable.{}",
        omitted(scene)
    );
    Figure { columns: vec![Column::new(varied(&diagram.vary), panels)], legend, caption }
}

/// The range of the other branches, if those on a face that are never stable would take most of the
/// panel from them.
fn range(diagram: &Diagram, shown: &Shown) -> Option<(f64, f64)> {
    fn states(branch: &Branch) -> impl Iterator<Item = &Vec<f64>> {
        branch.points.iter().flat_map(|point| &point.states)
    }
    let is_aside = |branch: &Branch| {
        let is_zero = |i: usize| states(branch).all(|state| state[i] == 0.0);
        branch.points.iter().all(|point| point.stability != Stability::Sink)
            && states(branch).next().is_some_and(|first| (0..first.len()).any(is_zero))
    };
    let of = |all: bool| {
        let kept = diagram.branches.iter().filter(|branch| all || !is_aside(branch));
        extent(kept.flat_map(states).map(|state| shown.of(state)))
    };
    let (all, kept) = (of(true)?, of(false)?);
    let is_squeezed = (0.01..0.55).contains(&((kept.1 - kept.0) / (all.1 - all.0)));
    (is_squeezed && diagram.branches.iter().any(|branch| branch.period > 1)).then_some(kept)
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
    fn strands(&self, shown: &Shown, detail: Detail) -> impl Iterator<Item = Vec<Point>> {
        let last = self.points.len() - 1;
        (0..self.period.min(detail.phases)).map(move |phase| {
            let points = (0..last).step_by(detail.stride).chain([last]).map(|at| &self.points[at]);
            points.map(|point| (point.value, shown.of(&point.states[phase]))).collect()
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
