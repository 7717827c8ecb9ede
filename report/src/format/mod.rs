//! The formats of text and data. What can [`Render`] itself has all of them.

mod csv;
mod document;
mod fit;
mod html;
mod json;
pub mod latex;
mod markdown;
mod neutral;
mod text;

use std::io::{self, Write};

pub use self::csv::{Csv, Field};
pub use document::{Block, Document, THROUGH, Table};
pub use html::{escaped as html_escaped, render as html};
pub use json::write as json;
pub use markdown::escaped as markdown_escaped;
pub use neutral::printable;

/// How a result is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A summary in lines of up to 100 columns, or the [`Caller`]'s width.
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
    /// The figures that it has saved for LaTeX to include.
    pub plates: Vec<Plate>,
}

/// A figure of an article.
#[derive(Clone, Debug)]
pub struct Plate {
    /// The name by which the article includes it.
    pub file: String,
    pub(crate) caption: String,
    /// What that file must hold.
    pub pdf: Vec<u8>,
}

/// Something that can be written in each [`Format`].
pub trait Render {
    /// For people: the source of text, Markdown and LaTeX.
    fn document(&self) -> Document;

    /// The data in full precision, as one table under a header row.
    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()>;

    /// All the data.
    fn json(&self, out: &mut dyn Write) -> io::Result<()>;

    /// What a document cannot hold: mathematics in Markdown, or text that must not wrap.
    fn typeset(&self, _: Format) -> Option<String> {
        None
    }

    /// As a file for pdflatex.
    fn latex(&self, caller: &Caller) -> String {
        let document = self.document().worded(caller, "..");
        latex::file(&latex::blocks(&document, &latex::Names::default()))
    }

    /// Writes it in `format`. Only `out` can fail.
    fn write(&self, format: Format, caller: &Caller, out: &mut dyn Write) -> io::Result<()> {
        let document = || self.document().worded(caller, "..");
        match (format, self.typeset(format)) {
            (Format::Json, _) => self.json(out),
            (Format::Csv, _) => Csv::write(out, |csv| self.csv(csv)),
            (Format::Latex, _) => out.write_all(self.latex(caller).as_bytes()),
            (_, Some(text)) => out.write_all(text.as_bytes()),
            (Format::Text, None) => text::render(&document(), caller.width, out),
            (Format::Markdown, None) => markdown::render(&document(), out),
        }
    }
}
