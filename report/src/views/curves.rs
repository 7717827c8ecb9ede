//! Bifurcation curves in two parameters.

use std::io;

use dmap::System;
use dmap::curves::{Curve, Curves, Tongue};

use super::{Uses, View, bifurcations, columns, numbers, optional, varied};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, point};
use crate::plot::Figure;
use crate::states::own;

impl View for Curves {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        let [p, q] = &self.vary;
        document.heading(format!("Bifurcation points for {}, {}", varied(p), varied(q)));
        bifurcations::table(&self.bifurcations, &self.vary, system, document);
        if !self.curves.is_empty() {
            document.heading(format!("Curves in ({}, {})", p.name(), q.name()));
            let header =
                ["kind", "period", "from", "to", "criticality along it", "direction along it"];
            document.table(header, self.curves.iter().filter_map(summary));
        }
        if !self.tongues.is_empty() {
            document.heading(format!("Arnold tongues in ({}, {})", p.name(), q.name()));
            let row = |tongue: &Tongue| {
                let root = [p, q].map(|vary| tongue.root.get(vary.name()).unwrap_or(f64::NAN));
                let ends = tongue.edges.iter().filter_map(|edge| end(edge, 1));
                vec![rotation(tongue), point(&root), ends.collect::<Vec<_>>().join(" and ")]
            };
            document.table(["rotation", "root", "edges end at"], self.tongues.iter().map(row));
        }
        document.warnings(&self.warnings);
    }

    /// A row for each point of each curve; special points are named in theirs.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let [p, q] = self.vary.each_ref().map(|vary| vary.name());
        let after = ["coefficient", "criticality", "point", "direction"];
        csv.header_around(&["curve", "kind", "period"], &columns(&[p, q], system), &after)?;
        let edges = self.tongues.iter().flat_map(|tongue| {
            tongue.edges.iter().map(|edge| (edge, format!("tongue-{}", rotation(tongue))))
        });
        let curves = self.curves.iter().map(|curve| (curve, curve.kind.to_string()));
        for (index, (curve, kind)) in curves.chain(edges).enumerate() {
            for entry in &curve.points {
                let special = self.bifurcations.iter().find(|located| {
                    [p, q].map(|name| located.parameters.get(name)) == entry.values.map(Some)
                });
                let (criticality, special) =
                    (optional(entry.criticality), optional(special.map(|b| b.kind)));
                let place = [Field::Count(index), Field::Text(&kind), Field::Count(curve.period)];
                let place = place
                    .into_iter()
                    .chain(numbers(&entry.values))
                    .chain(numbers(own(system, &entry.state)));
                csv.row(place.chain([
                    entry.coefficient.into(),
                    Field::Text(&criticality),
                    Field::Text(&special),
                    Field::Text(&optional(entry.direction)),
                ]))?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::curves(self, scene)]
    }
}

fn rotation(tongue: &Tongue) -> String {
    format!("{}:{}", tongue.rotation.0, tongue.rotation.1)
}

/// Where and why `curve` stops, at its first point or at its last.
fn end(curve: &Curve, at: usize) -> Option<String> {
    let entry = if at == 0 { curve.points.first() } else { curve.points.last() }?;
    Some(format!("{} {}", point(&entry.values), curve.ends[at]))
}

fn summary(curve: &Curve) -> Option<Vec<String>> {
    Some(vec![
        curve.kind.to_string(),
        curve.period.to_string(),
        end(curve, 0)?,
        end(curve, 1)?,
        changes(curve.points.iter().filter_map(|entry| entry.criticality)),
        changes(curve.points.iter().filter_map(|entry| entry.direction)),
    ])
}

/// The values in order, each stretch of one value once.
fn changes<T: PartialEq + ToString>(values: impl Iterator<Item = T>) -> String {
    let mut stretches: Vec<_> = values.collect();
    stretches.dedup();
    number::list(stretches.iter().map(ToString::to_string).collect())
}
