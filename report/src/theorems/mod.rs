//! Theorems as a paper states them, in every format.

mod prose;
mod statements;
mod typeset;

use std::io::{self, Write};

use dmap::derive::Equations;
use dmap::theorems::{Condition, Expression, Theorems};

use self::prose::{Part, Prose};
use self::statements::statements;
use crate::format::{self, Caller, Csv, Document, Field, Format, Render};

/// Theorems about a model, to be written.
pub struct Stated<'a> {
    /// What the user calls the model.
    pub name: &'a str,
    /// The model.
    pub equations: &'a Equations,
    /// What holds for it.
    pub theorems: &'a Theorems,
}

impl Stated<'_> {
    fn title(&self) -> String {
        format!("Fixed points of {} and their stability", self.name)
    }

    fn parts(&self) -> Vec<Part> {
        let mut prose = Prose::new(&self.theorems.definitions);
        prose.model(self.equations);
        statements(self.theorems, prose)
    }
}

/// The theorems as a part of a page that has the model already, and the same in LaTeX.
pub(crate) fn for_page(theorems: &Theorems) -> [String; 2] {
    let parts = statements(theorems, Prose::new(&theorems.definitions));
    [typeset::html(&parts), typeset::latex(&parts)]
}

/// The theorems as a part of an article that has the model already.
pub(crate) fn for_article(theorems: &Theorems) -> String {
    typeset::latex(&statements(theorems, Prose::new(&theorems.definitions)))
}

impl Render for Stated<'_> {
    fn document(&self) -> Document {
        typeset::document(self.title(), &self.parts())
    }

    /// One formula a row, under the names of the JSON.
    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()> {
        csv.header(["point", "field", "name", "formula", "latex"])?;
        let mut row = |point: &str, field: &str, name: &str, formula: &Expression| {
            let [point, field, name] = [point, field, name].map(Field::Text);
            csv.row([
                point,
                field,
                name,
                Field::Formula(&formula.text),
                Field::Formula(&formula.latex),
            ])
        };
        let positive =
            |all: &[Condition]| all.iter().map(|c| c.positive.clone()).collect::<Vec<_>>();
        let Theorems { variables, assumptions, nonzero, definitions, points, .. } = self.theorems;
        for (field, all) in [("assumptions", assumptions), ("nonzero", nonzero)] {
            positive(all).iter().try_for_each(|formula| row("", field, "", formula))?;
        }
        definitions.iter().try_for_each(|d| row("", "definitions", &d.name.text, &d.formula))?;
        if let Some(number) = &self.theorems.reproduction_number {
            row("", "reproduction_number", "", number)?;
        }
        for point in points {
            for (variable, formula) in variables.iter().zip(&point.state) {
                row(&point.name, "state", variable, formula)?;
            }
            let mut lists = vec![
                ("equations", String::new(), point.equations.clone()),
                ("exists", String::new(), positive(&point.exists)),
                ("multipliers", String::new(), point.multipliers.clone().unwrap_or_default()),
                ("stable", String::new(), positive(point.stable.as_deref().unwrap_or_default())),
            ];
            for (threshold, number) in point.thresholds.iter().zip(1..) {
                let fields = [
                    ("equation", vec![threshold.equation.clone()]),
                    ("formula", Vec::from_iter(threshold.formula.clone())),
                    ("when", positive(&threshold.when)),
                    ("coefficient", Vec::from_iter(threshold.coefficient.clone())),
                ];
                lists.extend(
                    fields.map(|(field, all)| (field, format!("{number} {}", threshold.kind), all)),
                );
            }
            for (field, name, all) in lists {
                all.iter().try_for_each(|formula| row(&point.name, field, &name, formula))?;
            }
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        format::json(out, self.theorems)
    }

    fn typeset(&self, format: Format) -> Option<String> {
        (format == Format::Markdown).then(|| typeset::markdown(&self.title(), &self.parts()))
    }

    fn latex(&self, _: &Caller) -> String {
        typeset::article(&self.title(), &self.parts())
    }
}
