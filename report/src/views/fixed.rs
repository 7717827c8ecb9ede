//! Fixed points and cycles.

use std::io;

use dmap::System;
use dmap::fixed_points::{FixedPoint, FixedPoints};

use super::{Uses, View, columns, counted, multipliers, numbers, optional, range};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, short};
use crate::plot::Figure;
use crate::states::{self, own};

impl View for FixedPoints {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        let what = match self.period {
            1 => "Fixed points".to_owned(),
            period => format!("Cycles of least period {period}"),
        };
        document.heading(format!("{what} in {}", region(system, &self.bounds)));
        let header = ["multipliers", "stability", "trace", "det", "F(1)", "F(-1)", "certified"];
        let header = [states::names(system)].into_iter().chain(header.map(String::from));
        document.table(header, self.points.iter().map(|entry| row(entry, system)));
        for entry in &self.points {
            if let Some(note) = &entry.note {
                document.paragraph(format!("{}: {note}", place(entry, system)));
            }
        }
        let found = counted(self.points.len(), "entry", "entries");
        document.paragraph(match (self.complete, self.points.len()) {
            (true, 0) => "Proved: the box holds none.".to_owned(),
            (true, _) => format!("Proved complete: {found}, and the box holds no other."),
            (false, 0) => "None found, which is not proved.".to_owned(),
            (false, _) if self.unresolved.is_empty() => "Not proved complete.".to_owned(),
            (false, _) => "Not proved complete. Undecided:".to_owned(),
        });
        for part in &self.unresolved {
            let place = speck(&part.bounds, &self.bounds).map_or_else(
                || region(system, &part.bounds),
                |at| format!("near {}", states::values(system, &at)),
            );
            document.paragraph(format!("- {place}: {}", part.reason.explanation()));
        }
        document.warnings(&self.warnings);
    }

    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let mut after = vec!["stability".to_owned(), "certified".into()];
        let parts = |i| [format!("multiplier{i}_re"), format!("multiplier{i}_im")];
        let multipliers = system.dimension() - system.conserved().len();
        after.extend((1..=multipliers).flat_map(parts));
        csv.header_around(&["entry", "period"], &columns(&[], system), &after)?;
        for (index, entry) in self.points.iter().enumerate() {
            let stability = optional(entry.stability);
            for state in &entry.cycle {
                let multiplier = |i: usize| entry.multipliers.as_ref()?.get(i);
                let parts = (0..multipliers).flat_map(|i| {
                    [multiplier(i).map(|z| z.re).into(), multiplier(i).map(|z| z.im).into()]
                });
                let fields = [Field::Count(index), Field::Count(entry.period)].into_iter();
                let words = [Field::Text(&stability), entry.certified.into()];
                csv.row(fields.chain(numbers(own(system, state))).chain(words).chain(parts))?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::fixed(self, scene)]
    }
}

/// Without its past values one point does not tell a cycle, so a delay model's is listed whole.
fn place(entry: &FixedPoint, system: &System) -> String {
    let listed = if states::has_delays(system) { entry.period } else { 1 };
    number::list(
        entry.cycle.iter().take(listed).map(|state| states::values(system, state)).collect(),
    )
}

fn row(entry: &FixedPoint, system: &System) -> Vec<String> {
    let jury = entry.jury.as_ref().map(|j| [j.trace, j.determinant, j.f_at_one, j.f_at_minus_one]);
    let certified = match (entry.certified, entry.stability_certified) {
        (true, true) => "yes",
        (true, false) => "point only",
        (false, _) => "no",
    };
    let mut row = vec![
        place(entry, system),
        entry.multipliers.as_deref().map_or("not defined".into(), multipliers),
        optional(entry.stability),
    ];
    row.extend((0..4).map(|at| optional(jury.map(|values| short(values[at])))));
    row.push(certified.into());
    row
}

/// The point that `part` amounts to, if it is too small a part of `whole` to print as a box.
fn speck(part: &[(f64, f64)], whole: &[(f64, f64)]) -> Option<Vec<f64>> {
    let sides = part.iter().zip(whole).map(|(&(low, high), whole)| {
        let middle = if low <= 0.0 && high >= 0.0 { 0.0 } else { low.midpoint(high) };
        (high - low <= 1e-6 * middle.abs().max(1e-4 * (whole.1 - whole.0))).then_some(middle)
    });
    sides.collect()
}

fn region(system: &System, bounds: &[(f64, f64)]) -> String {
    let sides = system.typed_names().into_iter().zip(bounds);
    number::list(sides.map(|(name, side)| format!("{name} = {}", range(side.0, side.1))).collect())
}
