//! The formats of text and data. What can [`Render`] itself has all of them.

mod csv;
mod document;
mod html;
mod json;
mod latex;
mod markdown;
mod neutral;
mod text;

use std::io::{self, Write};

pub use self::csv::{Csv, Field};
pub use document::{Block, Document, THROUGH, Table};
pub use html::{escaped as html_escaped, render as html};
pub use json::write as json;
pub use latex::escaped as latex_escaped;
pub use markdown::escaped as markdown_escaped;
pub use neutral::printable;

/// How a result is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A summary in lines of up to 100 columns.
    Text,
    /// All the data.
    Json,
    /// The data as one table.
    Csv,
    /// The summary.
    Markdown,
    /// The summary, as a document that compiles as it is.
    Latex,
}

impl Format {
    /// The one of this name, or that a file's extension implies, in lower case.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "text" | "txt" => Some(Self::Text),
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "markdown" | "md" => Some(Self::Markdown),
            "latex" | "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// What only the front end knows: how its users ask for things.
#[derive(Clone, Debug, Default)]
pub struct Caller {
    /// The command that makes a page again, which the page then shows.
    pub invocation: Option<String>,
    /// Puts a paragraph of advice in the front end's own terms, or leaves it with `None`.
    pub advice: Option<fn(&str) -> Option<String>>,
    /// The columns of the terminal, which text then stays within.
    pub width: Option<usize>,
    /// The files of an article's figures.
    pub figures: Vec<String>,
}

/// Something that can be written in each [`Format`].
pub trait Render {
    /// For people: the source of text, Markdown and LaTeX.
    fn document(&self) -> Document;

    /// The data in full precision, as one table under a header row.
    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()>;

    /// All the data.
    fn json(&self, out: &mut dyn Write) -> io::Result<()>;

    /// What a document cannot hold: mathematics in Markdown or LaTeX, or text that must not wrap.
    fn typeset(&self, _: Format) -> Option<String> {
        None
    }

    /// Writes it in `format`. Only `out` can fail.
    fn write(&self, format: Format, caller: &Caller, out: &mut dyn Write) -> io::Result<()> {
        let render = match format {
            Format::Json => return self.json(out),
            Format::Csv => return Csv::write(out, |csv| self.csv(csv)),
            Format::Text => text::render,
            Format::Markdown => markdown::render,
            Format::Latex => latex::render,
        };
        match self.typeset(format) {
            Some(text) => out.write_all(text.as_bytes()),
            None => render(&self.document().worded(caller, ".."), out),
        }
    }
}
