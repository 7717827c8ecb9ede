//! Where a result goes, and in which format.

mod atomic;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use dmap_report::{Caller, Format, Medium, Render, Report, View};

use crate::failure::{Failure, Outcome, tell};
use crate::model::Model;
use crate::options::choice;
use crate::{hints, invocation};

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("markdown", Format::Markdown),
    ("latex", Format::Latex),
];

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// [default: text, or what the extension of FILE implies]
    #[arg(long, value_parser = choice(FORMATS))]
    format: Option<Format>,

    /// Write to a file, whole or not at all: .txt, .json, .csv, .md or .tex. An analysis can also
    /// be drawn as .svg, .png or .html, and is then still printed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Where a result is to go.
pub struct Destination {
    format: Format,
    file: Option<PathBuf>,
    /// A picture or a page, which is made in addition to what is printed.
    illustration: Option<(Medium, PathBuf)>,
}

impl OutputArguments {
    /// Call this before computing, so that a bad path does not cost the user a long run.
    pub fn destination(&self) -> Outcome<Destination> {
        self.choose(false)
    }

    /// The same for a command that has a picture.
    pub fn illustrated(&self) -> Outcome<Destination> {
        self.choose(true)
    }

    fn choose(&self, drawn: bool) -> Outcome<Destination> {
        let format = self.format.unwrap_or(Format::Text);
        let printed = Destination { format, file: None, illustration: None };
        let Some(path) = self.output.as_deref().filter(|path| *path != Path::new("-")) else {
            return Ok(printed);
        };
        let refusal =
            |why: &str| Failure::input(format!("cannot write `{}`: {why}", path.display()));
        let written = |implied| {
            let format = self.format.unwrap_or(implied);
            Destination { format, file: Some(path.to_owned()), illustration: None }
        };
        let illustrated = |medium| {
            let illustration = Some((medium, path.to_owned()));
            Destination { format, file: None, illustration }
        };
        let pictures = if drawn { ".svg, .png, .html, " } else { "" };
        let advice = format!("end the name in {pictures}.txt, .json, .csv, .md or .tex");
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let destination = match extension.to_str().unwrap_or_default() {
            "dmap" | "ode" | "toml" => return Err(refusal("that is the name of an input file")),
            "svg" if drawn => illustrated(Medium::Svg),
            "png" if drawn => illustrated(Medium::Png),
            "html" | "htm" if drawn => illustrated(Medium::Html),
            "svg" | "png" | "html" | "htm" => {
                return Err(refusal(&format!("this command has no picture or page; {advice}")));
            }
            "txt" => written(Format::Text),
            "json" => written(Format::Json),
            "csv" => written(Format::Csv),
            "md" | "markdown" => written(Format::Markdown),
            "tex" => written(Format::Latex),
            _ if self.format.is_some() || atomic::is_device(path) => written(Format::Text),
            _ => return Err(refusal(&format!("{advice}, or give --format"))),
        };
        atomic::check(path).map_err(|cause| refusal(&cause.to_string()))?;
        Ok(destination)
    }
}

impl Destination {
    /// Whether all the data is wanted, rather than a summary.
    pub fn takes_data(&self) -> bool {
        matches!(self.format, Format::Json | Format::Csv)
    }

    pub fn is_illustrated(&self) -> bool {
        self.illustration.is_some()
    }

    pub fn is_page(&self) -> bool {
        matches!(self.illustration, Some((Medium::Html, _)))
    }

    /// Sends `result` as text or data.
    pub fn emit(&self, result: &dyn Render) -> Outcome<()> {
        deliver(self.file.as_deref(), &|out| result.write(self.format, &caller(), out))
    }

    /// Sends the `result` of an analysis, and draws it if a picture or a page is wanted.
    pub fn show(&self, model: &Model, result: &impl View) -> Outcome<()> {
        let report = Report::new(&model.name, &model.system, result)?;
        if let Some((medium, file)) = &self.illustration {
            deliver(Some(file), &|out| report.draw(*medium, &caller(), out))?;
        }
        if self.takes_data() {
            report.notes().iter().for_each(|note| tell("note", note));
            result.warnings().into_iter().for_each(|warning| tell("warning", warning));
        }
        self.emit(&report)
    }
}

fn caller() -> Caller {
    Caller { invocation: Some(invocation::command()), advice: Some(hints::with_flags) }
}

type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Writes to `file`, or without one to standard output.
pub fn deliver(file: Option<&Path>, content: Content<'_>) -> Outcome<()> {
    let (written, name) = match file {
        Some(path) => (atomic::write(path, content), format!("`{}`", path.display())),
        None => (buffered(io::stdout().lock(), content), "to standard output".into()),
    };
    match written {
        // A reader such as `head` has all it wants.
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        _ => written.map_err(|cause| Failure::unfinished(format!("cannot write {name}: {cause}"))),
    }
}

fn buffered(sink: impl Write, content: Content<'_>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}
