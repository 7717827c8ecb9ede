//! A list of models.

use std::io::{self, Write};

use dmap::{Parameters, System};

use crate::format::{self, Csv, Document, Field, Format, Render};

/// Models, to be written as a table, or as a model file if there is just one.
#[derive(serde::Serialize)]
pub struct Catalogue {
    /// In the order of the table.
    pub models: Vec<CatalogueEntry>,
}

/// One model of a [`Catalogue`].
#[derive(serde::Serialize)]
pub struct CatalogueEntry {
    name: &'static str,
    title: &'static str,
    authors: Option<&'static str>,
    doi: Option<&'static str>,
    variables: Vec<String>,
    parameters: Parameters,
    source: String,
}

impl CatalogueEntry {
    /// Fails if a parameter has no value.
    pub fn new(
        name: &'static str,
        title: &'static str,
        authors: Option<&'static str>,
        doi: Option<&'static str>,
        system: &System,
    ) -> dmap::Result<Self> {
        let variables = system.state_names().into_iter().map(str::to_owned).collect();
        let source = format!("{}\n", system.source().trim_end());
        Ok(Self { name, title, authors, doi, variables, parameters: system.parameters()?, source })
    }

    /// The model as a file.
    pub fn source(&self) -> &str {
        &self.source
    }

    const HEADER: [&str; 5] = ["name", "variables", "model", "paper", "doi"];

    fn cells(&self) -> Vec<String> {
        let variables = self.variables.join(", ");
        [self.name, &variables, self.title, self.authors.unwrap_or(""), self.doi.unwrap_or("")]
            .map(str::to_owned)
            .into()
    }
}

impl Render for Catalogue {
    fn document(&self) -> Document {
        let mut document = Document::default();
        match &self.models[..] {
            [only] => only.source.lines().for_each(|line| document.paragraph(line)),
            models => {
                document.table(CatalogueEntry::HEADER, models.iter().map(CatalogueEntry::cells))
            }
        }
        document
    }

    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()> {
        csv.header(CatalogueEntry::HEADER)?;
        let row =
            |entry: &CatalogueEntry| csv.row(entry.cells().iter().map(|cell| Field::Text(cell)));
        self.models.iter().try_for_each(row)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        format::json(out, self)
    }

    fn typeset(&self, format: Format) -> Option<String> {
        let [only] = &self.models[..] else { return None };
        (format == Format::Text).then(|| only.source.clone())
    }
}
