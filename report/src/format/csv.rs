//! CSV that a spreadsheet reads as data and never as a formula.

use std::io::{self, Write};

use super::printable;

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

    /// A header with the model's `names` between columns of dmap's own. Those keep their names, on
    /// which scripts rely; a name of the model that is taken gets underscores until it is free.
    pub fn header_around(
        &mut self,
        before: &[&str],
        names: &[&str],
        after: &[impl AsRef<str>],
    ) -> io::Result<()> {
        let after: Vec<&str> = after.iter().map(AsRef::as_ref).collect();
        let mut header: Vec<String> = before.iter().map(|&name| name.to_owned()).collect();
        for &name in names {
            let mut free = name.to_owned();
            let is_another = |free: &str| free != name && names.contains(&free);
            while header.contains(&free) || after.contains(&&free[..]) || is_another(&free) {
                free.push('_');
            }
            header.push(free);
        }
        self.header(header.iter().map(String::as_str).chain(after))
    }

    pub fn row<'f>(&mut self, fields: impl IntoIterator<Item = Field<'f>>) -> io::Result<()> {
        let live = |text: &str| text.starts_with(['=', '+', '-', '@', '\t', '\n']);
        let cells = fields.into_iter().map(|field| match field {
            Field::Number(value) => crate::number::exact(value),
            Field::Count(count) => count.to_string(),
            Field::Text(text) if live(text) && text.parse::<f64>().is_err() => {
                format!("'{}", printable(text))
            }
            Field::Formula(text) if live(text) => format!(" {}", printable(text)),
            Field::Text(text) | Field::Formula(text) => printable(text),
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
