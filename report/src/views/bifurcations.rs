//! Branches and the bifurcations on them.

use std::io;

use dmap::continuation::{Bifurcation, Branch, Diagram};
use dmap::fixed_points::Stability;
use dmap::normal_form::Coefficient;
use dmap::{System, Vary};

use super::{Uses, View, columns, multipliers, numbers, optional, range, varied};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, rounded, short};
use crate::plot::Figure;
use crate::states::{self, own};

/// A branch that changes its stability more often than this loses the middle of its list.
const MOST_STRETCHES: usize = 40;

impl View for Diagram {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        let name = self.vary.name();
        document.heading(format!("Bifurcations for {}", varied(&self.vary)));
        table(&self.bifurcations, std::slice::from_ref(&self.vary), system, document);
        for cascade in &self.cascades {
            document.heading("Period-doubling cascade");
            let rows = cascade.periods.iter().zip(&cascade.values).enumerate().map(|(at, flip)| {
                let ratio = at.checked_sub(2).map(|at| short(cascade.ratios[at]));
                vec![flip.0.to_string(), rounded(*flip.1, 12), optional(ratio)]
            });
            document.table(["period", &format!("flips at {name}"), "Feigenbaum ratio"], rows);
        }
        if !self.branches.is_empty() {
            document.heading("Branches");
            let header = ["period", "from", "to", &format!("stability along {name}")];
            let periodic = self.branches.iter().any(|branch| branch.period > 1);
            document
                .table(header, self.branches.iter().filter_map(|b| summary(b, periodic, system)));
        }
        document.warnings(&self.warnings);
    }

    /// A row for each point of each cycle on each branch; bifurcations are named in theirs.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let name = self.vary.name();
        let after = [
            "stability",
            "bifurcation",
            "coefficient",
            "criticality",
            "crossing_speed",
            "direction",
            "collision",
            "doubling",
        ];
        csv.header_around(&["branch", "period"], &columns(&[name], system), &after)?;
        for (index, branch) in self.branches.iter().enumerate() {
            for entry in &branch.points {
                let located = self.bifurcations.iter().find(|located| {
                    located.parameters.get(name) == Some(entry.value)
                        && entry.states.contains(&located.state)
                });
                let (stability, kind) =
                    (entry.stability.to_string(), optional(located.map(|b| b.kind)));
                let criticality = optional(located.and_then(|b| b.criticality));
                let direction = optional(located.and_then(|b| b.direction));
                let collision = optional(located.and_then(|b| b.collision));
                for state in &entry.states {
                    let place = [
                        Field::Count(index),
                        Field::Count(branch.period),
                        Field::Number(entry.value),
                    ];
                    csv.row(place.into_iter().chain(numbers(own(system, state))).chain([
                        Field::Text(&stability),
                        Field::Text(&kind),
                        located.and_then(|b| b.coefficients.first()).map(|c| c.re()).into(),
                        Field::Text(&criticality),
                        located.and_then(|b| b.crossing_speed).into(),
                        Field::Text(&direction),
                        Field::Text(&collision),
                        located.and_then(|b| b.doubling).map_or(Field::Empty, Field::from),
                    ]))?;
                }
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::branches(self, scene)]
    }
}

/// One row a point, then what each implies.
pub(super) fn table(
    points: &[Bifurcation],
    varied: &[Vary],
    system: &System,
    document: &mut Document,
) {
    if points.is_empty() {
        return document.paragraph("None found.");
    }
    let periodic = points.iter().any(|located| located.period > 1);
    let place = |located: &Bifurcation| -> Vec<String> {
        varied.iter().map(|vary| optional(located.parameters.get(vary.name()).map(short))).collect()
    };
    let state = states::names(system);
    let header = ["kind"].into_iter().chain(varied.iter().map(Vary::name)).chain([
        "period",
        &state,
        "coefficient",
        "criticality",
        "direction",
        "collision",
        "angle",
        "crossing speed",
        "certified",
    ]);
    let rows = points.iter().map(|located| {
        let mut row = [vec![located.kind.to_string()], place(located)].concat();
        row.extend([
            optional(periodic.then_some(located.period)),
            states::values(system, &located.state),
            located.coefficients.iter().map(coefficient).collect::<Vec<_>>().join(", "),
            optional(located.criticality),
            optional(located.direction),
            optional(located.collision.map(|collision| match located.doubling {
                Some(true) => format!("{collision}, doubling"),
                _ => collision.to_string(),
            })),
            optional(located.angle.map(short)),
            optional(located.crossing_speed.map(short)),
            if located.certified { "yes" } else { "no" }.into(),
        ]);
        row
    });
    document.table(header, rows);
    for located in points {
        let places =
            varied.iter().zip(place(located)).map(|(vary, at)| format!("{} = {at}", vary.name()));
        let (places, spectrum) =
            (places.collect::<Vec<_>>().join(", "), multipliers(&located.multipliers));
        document.paragraph(format!("- {places}, multipliers {spectrum}: {}", located.note));
    }
}

fn coefficient(coefficient: &Coefficient) -> String {
    match coefficient {
        Coefficient::Complex(value) => number::complex(*value),
        real => short(real.re()),
    }
}

fn summary(branch: &Branch, periodic: bool, system: &System) -> Option<Vec<String>> {
    let ends = [branch.points.first()?, branch.points.last()?]
        .map(|end| states::values(system, &end.states[0]));
    // A bifurcation is non-hyperbolic, which says nothing about the steps to either side of it.
    let steps = branch.points.windows(2).map(|ends| {
        let decided = ends.iter().find(|end| end.stability != Stability::NonHyperbolic);
        (decided.unwrap_or(&ends[0]).stability, ends[0].value, ends[1].value)
    });
    let steps: Vec<_> = steps.collect();
    let runs = steps.chunk_by(|a, b| a.0 == b.0);
    let stretches = runs
        .filter(|run| run.len() > 1 || run[0].0 != Stability::NonHyperbolic)
        .map(|run| format!("{} {}", run[0].0, reach(run)));
    let [from, to] = ends;
    Some(vec![
        optional(periodic.then_some(branch.period)),
        from,
        to,
        number::list_of(MOST_STRETCHES, stretches.collect()),
    ])
}

/// From the start of a `run` of steps to its end, or all that it covers if it turns on the way.
fn reach(run: &[(Stability, f64, f64)]) -> String {
    let (first, last) = (run[0].1, run[run.len() - 1].2);
    let (low, high) =
        run.iter().fold((first, first), |(low, high), step| (low.min(step.2), high.max(step.2)));
    if (first, last) == (high, low) { range(high, low) } else { range(low, high) }
}
