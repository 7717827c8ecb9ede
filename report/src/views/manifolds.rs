//! Manifolds and their intersections, and basins under the stable sets that bound them.

use std::io;

use dmap::System;
use dmap::manifolds::{Branch, BranchEnd, Connection, Kind, Manifolds};

use super::{Uses, View, counted, multipliers, numbers, optional};
use crate::analysis::boundaries::BoundedBasins;
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, rounded, short};
use crate::plot::Figure;
use crate::states::{names, own, values};

/// The most rows of a summary's table of points, and the most crossings of one branch.
const LISTED: usize = 12;

impl View for Manifolds {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        for (saddle, number) in self.saddles.iter().zip(1..) {
            let (at, spectrum) = (values(system, &saddle.state), multipliers(&saddle.multipliers));
            let of =
                if self.period > 1 { format!(" of period {}", self.period) } else { String::new() };
            document.heading(format!("Saddle {number}{of} at {at}, with multipliers {spectrum}"));
            let (grown, further): (Vec<_>, Vec<_>) =
                saddle.branches.iter().zip(1..).partition(|(branch, _)| branch.preimage == 0);
            let header = ["branch", "kind", "length", "points", "ends at", "end", "error"];
            document.table(header, grown.iter().map(|branch| row(branch, system)));
            if !further.is_empty() {
                let pieces = counted(further.len(), "further piece", "further pieces");
                let deepest = further[further.len() - 1].0.preimage;
                document.paragraph(format!(
                    "The stable set has {pieces} in the box, to preimage {deepest}."
                ));
            }
            if grown.iter().any(|(branch, _)| branch.end == BranchEnd::Saddle) {
                document.paragraph(
                    "A branch that ends at a saddle coincides with one of that saddle's. They do not \
                     cross, so this implies no chaos.",
                );
            }
            let crossings =
                saddle.branches.iter().zip(1..).flat_map(|branch| crossings(branch, system));
            let on = format!("crosses {} at {}", optional(self.section.as_ref()), names(system));
            document.table(["branch", "kind", &on, "error"], crossings);
        }
        if system.dimension() == 2 && !self.saddles.is_empty() {
            intersections(self, system, document);
        }
        if !self.critical_curves.is_empty() {
            let curves = counted(self.critical_curves.len(), "curve", "curves");
            document.paragraph(format!(
                "The map is not invertible: it folds along {curves} in the box."
            ));
        }
        document.warnings(&self.warnings);
    }

    /// A row for each point of each branch, then for each crossing, intersection and critical point.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let before = ["record", "kind", "saddle", "curve", "preimage"];
        csv.header_around(&before, &system.state_names(), &["angle", "error"])?;
        let mut row = |words: [&str; 2],
                       counts: [Option<usize>; 3],
                       state: &[f64],
                       after: [Option<f64>; 2]| {
            let before = words.into_iter().map(Field::Text).chain(counts.map(Field::from));
            csv.row(before.chain(numbers(state)).chain(after.map(Field::from)))
        };
        for (saddle, entry) in self.saddles.iter().enumerate() {
            for (index, branch) in entry.branches.iter().enumerate() {
                let (kind, counts) =
                    (branch.kind.to_string(), [saddle, index, branch.preimage].map(Some));
                for state in &branch.points {
                    row(["point", &kind], counts, state, [None, branch.error])?;
                }
                for (state, &error) in branch.crossings.iter().zip(&branch.crossing_errors) {
                    row(["crossing", &kind], counts, state, [None, Some(error)])?;
                }
            }
        }
        for entry in &self.intersections {
            let (kind, after) = (entry.kind.to_string(), [Some(entry.angle), Some(entry.error)]);
            row(
                ["intersection", &kind],
                [Some(entry.saddles[0]), None, None],
                &entry.state,
                after,
            )?;
        }
        for (index, curve) in self.critical_curves.iter().enumerate() {
            for (kind, states) in [("fold", &curve.points), ("image", &curve.image)] {
                for state in states {
                    row(["critical", kind], [None, Some(index), None], state, [None; 2])?;
                }
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::manifolds(self, scene)]
    }
}

fn row(&(branch, number): &(&Branch, usize), system: &System) -> Vec<String> {
    vec![
        number.to_string(),
        branch.kind.to_string(),
        short(branch.length),
        branch.points.len().to_string(),
        optional(branch.points.last().map(|state| values(system, state))),
        branch.end.to_string(),
        optional(branch.error.map(|error| rounded(error, 1))),
    ]
}

fn crossings(
    (branch, number): (&Branch, usize),
    system: &System,
) -> impl Iterator<Item = Vec<String>> {
    let listed = branch.crossings.iter().zip(&branch.crossing_errors).take(LISTED);
    let listed = listed.map(|(state, error)| [precise(own(system, state)), rounded(*error, 1)]);
    let more = branch.crossings.len().checked_sub(LISTED + 1);
    let rest = more.map(|more| [format!("and {} more", more + 1), String::new()]);
    listed
        .chain(rest)
        .map(move |[at, error]| vec![number.to_string(), branch.kind.to_string(), at, error])
}

fn precise(state: &[f64]) -> String {
    number::tuple(state.iter().map(|x| rounded(*x, 10)).collect())
}

fn intersections(found: &Manifolds, system: &System, document: &mut Document) {
    let has =
        |kind| found.saddles.iter().flat_map(|saddle| &saddle.branches).any(|b| b.kind == kind);
    if !(has(Kind::Stable) && has(Kind::Unstable)) {
        return;
    }
    let (all, length) = (&found.intersections, short(found.length));
    let homoclinic = all.iter().filter(|entry| entry.kind == Connection::Homoclinic).count();
    let heteroclinic = all.len() - homoclinic;
    document.heading(format!(
        "Intersections of branches up to length {length}: {homoclinic} homoclinic, {heteroclinic} heteroclinic"
    ));
    let rows = all.iter().take(LISTED).map(|entry| {
        let [from, to] = entry.saddles.map(|index| (index + 1).to_string());
        vec![
            entry.kind.to_string(),
            from,
            to,
            precise(own(system, &entry.state)),
            short(entry.angle),
            rounded(entry.error, 1),
        ]
    });
    document.table(["kind", "from", "to", &names(system), "angle", "error"], rows);
    if all.len() > LISTED {
        document
            .paragraph(format!("These are the {LISTED} nearest the saddles along the manifolds."));
    }
    for (_, number) in found.saddles.iter().zip(1..).filter(|(saddle, _)| saddle.horseshoe) {
        document.paragraph(format!(
            "Saddle {number} has a transversal homoclinic orbit, so the map has a horseshoe: a chaotic \
             invariant set, with cycles of arbitrarily long period. It need not attract."
        ));
    }
}

impl View for BoundedBasins {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        self.basins.describe(system, document);
        document.heading("Saddles on the boundaries of the basins");
        let rows = self.saddles.iter().map(|saddle| {
            let (period, pieces) =
                (saddle.cycle.len().to_string(), saddle.branches.len().to_string());
            vec![values(system, &saddle.state), period, multipliers(&saddle.multipliers), pieces]
        });
        document.table([&names(system)[..], "period", "multipliers", "stable curves"], rows);
        document.warnings(&self.boundary_warnings);
    }

    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        self.basins.csv(system, csv)
    }

    fn warnings(&self) -> Vec<&String> {
        self.basins.warnings.iter().chain(&self.boundary_warnings).collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        let mut drawn = self.basins.figures(scene);
        figures::add_stable_sets(&mut drawn[0], &self.basins, &self.saddles, scene);
        drawn
    }
}
