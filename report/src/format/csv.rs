//! CSV that a spreadsheet reads as data and never as a formula.

use std::io::{self, Write};

pub enum Field<'a> {
    Number(f64),
    Count(usize),
    /// Words, perhaps from the user's file.
    Text(&'a str),
    /// An expression, which must still parse after it is made harmless.
    Formula(&'a str),
    Empty,
}

pub struct Csv<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
}

impl<'a> Csv<'a> {
    pub(super) fn write(
        out: &'a mut dyn Write,
        rows: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut csv = Self { writer: csv::Writer::from_writer(out) };
        rows(&mut csv)?;
        csv.writer.flush()
    }

    pub fn header(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        let names: Vec<_> = names.into_iter().collect();
        self.row(names.iter().map(|name| Field::Text(name.as_ref())))
    }

    pub fn row<'f>(&mut self, fields: impl IntoIterator<Item = Field<'f>>) -> io::Result<()> {
        let live = |text: &str| text.starts_with(['=', '+', '-', '@', '\t', '\r']);
        let cells = fields.into_iter().map(|field| match field {
            Field::Number(value) => crate::number::exact(value),
            Field::Count(count) => count.to_string(),
            Field::Text(text) if live(text) && text.parse::<f64>().is_err() => format!("'{text}"),
            Field::Formula(text) if live(text) => format!(" {text}"),
            Field::Text(text) | Field::Formula(text) => text.to_owned(),
            Field::Empty => String::new(),
        });
        self.writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(cause) => cause,
            other => io::Error::other(format!("{other:?}")),
        })
    }
}

impl From<Option<f64>> for Field<'_> {
    fn from(value: Option<f64>) -> Self {
        value.map_or(Self::Empty, Self::Number)
    }
}

impl From<Option<usize>> for Field<'_> {
    fn from(count: Option<usize>) -> Self {
        count.map_or(Self::Empty, Self::Count)
    }
}

impl From<bool> for Field<'_> {
    fn from(truth: bool) -> Self {
        Self::Text(if truth { "true" } else { "false" })
    }
}
