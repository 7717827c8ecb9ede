//! Branches of fixed points and cycles against a parameter.

use std::collections::BTreeSet;

use dmap::continuation::{Branch, BranchPoint, Diagram};
use dmap::fixed_points::Stability;

use super::palette::LINES;
use super::{marks, omitted, stacked, varied};
use crate::analysis::repels;
use crate::plot::{Column, Figure, GREY, Layer, Legend, Pen};

pub fn branches(diagram: &Diagram, variables: &[&str]) -> Figure {
    let (name, mut legend) = (diagram.vary.name(), Legend::default());
    let mut periods: Vec<_> = diagram.branches.iter().map(|branch| branch.period).collect();
    periods.dedup();
    let rank = |period| periods.partition_point(|other| *other < period);
    let pen = |period| {
        Pen::new(LINES[rank(period) % LINES.len()]).width(if period > 4 { 11 } else { 16 })
    };
    let cycles = periods.iter().any(|period| *period > 1);
    let stretches =
        diagram.branches.iter().flat_map(|branch| stretches(&branch.points, Stroke::of));
    for stroke in stretches.map(|stretch| stretch.0).collect::<BTreeSet<_>>() {
        let (pen, meaning) = stroke.look(Pen::new(if cycles { GREY } else { LINES[0] }));
        legend.add(pen, meaning);
    }
    for &period in periods.iter().filter(|_| cycles) {
        legend.add(
            pen(period),
            if period == 1 { "fixed point".into() } else { format!("period {period}") },
        );
    }
    let located: Vec<_> = diagram.bifurcations.iter().collect();
    let panels = stacked(variables, |variable| {
        let branches = diagram.branches.iter().rev();
        let mut layers: Vec<_> =
            branches.flat_map(|branch| strands(branch, variable, pen(branch.period))).collect();
        layers.extend(layers.is_empty().then(|| Layer::Notice("No branch found".into())));
        layers.extend(marks::along(&located, name, variable, &mut legend));
        layers
    });
    let caption = format!(
        "Branches along ${name}$, solid where stable and dashed where unstable.{}",
        omitted(variables.len())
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
    fn of(ends: &[BranchPoint]) -> Self {
        if ends.iter().any(|end| repels(&end.multipliers)) {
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

/// A line for each point of the cycle and each stretch of one stability.
fn strands(branch: &Branch, variable: usize, pen: Pen) -> Vec<Layer> {
    let strands = stretches(&branch.points, Stroke::of).into_iter().flat_map(|(stroke, points)| {
        (0..branch.period).map(move |phase| {
            let line = points.iter().map(|point| (point.value, point.states[phase][variable]));
            Layer::Line(line.collect(), stroke.look(pen).0)
        })
    });
    strands.collect()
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
