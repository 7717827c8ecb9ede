//! Homoclinic and heteroclinic tangencies, and their curves.

use std::io;

use dmap::System;
use dmap::tangencies::{Tangencies, Tangency, TangencyCurve};

use super::{Uses, View, counted, numbers, optional, varied};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, point, rounded, short};
use crate::plot::Figure;
use crate::states::{names, values};

impl View for Tangencies {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        let name = self.vary[0].name();
        document.heading(format!("Tangencies for {}", varied(&self.vary[0])));
        let at = format!("at {}", names(system));
        let header = ["kind", name, "error", "orbits exist", &at, "from", "to"];
        document.table(header, self.tangencies.iter().map(|tangency| row(tangency, name, system)));
        if self.length > 0.0 {
            document.paragraph(format!(
                "Found {} on {}, from branches of length {} at {name} = {}. Longer branches may have more.",
                counted(self.tangencies.len(), "tangency", "tangencies"),
                counted(self.orbits, "connecting orbit", "connecting orbits"),
                short(self.length),
                number::list(self.searched.iter().copied().map(short).collect()),
            ));
        }
        if let (Some(second), false) = (self.vary.get(1), self.curves.is_empty()) {
            document.heading(format!("Curves in ({name}, {})", second.name()));
            document.table(["kind", "from", "to", "error"], self.curves.iter().filter_map(summary));
        }
        document.warnings(&self.warnings);
    }

    /// A row for each tangency, then for each point of each curve.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let names: Vec<&str> = self.vary.iter().map(|vary| vary.name()).collect();
        csv.header_around(
            &["record", "kind", "curve"],
            &[&names[..], &system.state_names()].concat(),
            &["error"],
        )?;
        for entry in &self.tangencies {
            let kind = entry.kind.to_string();
            let before = [Field::Text("tangency"), Field::Text(&kind), entry.curve.into()];
            let values = names.iter().map(|name| Field::from(entry.parameters.get(name)));
            csv.row(
                before
                    .into_iter()
                    .chain(values)
                    .chain(numbers(&entry.state))
                    .chain([entry.error.into()]),
            )?;
        }
        for (index, curve) in self.curves.iter().enumerate() {
            let kind = curve.kind.to_string();
            for entry in &curve.points {
                let before = [Field::Text("point"), Field::Text(&kind), Field::Count(index)];
                let place = numbers(&entry.values).chain(numbers(&entry.state));
                csv.row(before.into_iter().chain(place).chain([curve.error.into()]))?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::tangencies(self, scene)]
    }
}

fn row(tangency: &Tangency, name: &str, system: &System) -> Vec<String> {
    vec![
        tangency.kind.to_string(),
        optional(tangency.parameters.get(name).map(|value| rounded(value, 12))),
        tangency.error.map_or("degenerate".to_owned(), |error| rounded(error, 1)),
        tangency
            .exist_above
            .map_or("on both sides", |above| if above { "above" } else { "below" })
            .to_owned(),
        values(system, &tangency.state),
        values(system, &tangency.saddles[0]),
        values(system, &tangency.saddles[1]),
    ]
}

fn summary(curve: &TangencyCurve) -> Option<Vec<String>> {
    Some(vec![
        curve.kind.to_string(),
        format!("{} {}", point(&curve.points.first()?.values), curve.ends[0]),
        format!("{} {}", point(&curve.points.last()?.values), curve.ends[1]),
        optional(curve.error.map(|error| rounded(error, 1))),
    ])
}
