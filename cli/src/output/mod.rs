//! Where a result goes, and in which format.

mod atomic;
mod descriptor;
mod identity;
mod place;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use dmap_report::{Caller, Format, Medium, Render, Report, View};

use self::identity::Identity;
use self::place::Place;
use crate::failure::{Failure, Outcome, tell};
use crate::loaded::Model;
use crate::options::choice;
use crate::{hints, invocation, progress};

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
    /// None if a picture takes standard output.
    text: Option<Sink>,
    /// A picture or a page, which is made in addition to what is printed.
    illustration: Option<(Medium, Sink)>,
}

/// A place, and what messages call it.
struct Sink {
    name: String,
    place: Place,
}

/// What a command can write besides text and data.
#[derive(Clone, Copy)]
enum Extra<'a> {
    Nothing,
    Picture,
    /// A model file with this text.
    Model(&'a str),
}

impl OutputArguments {
    /// Call this before computing, so that a bad path does not cost the user a long run.
    pub fn destination(&self) -> Outcome<Destination> {
        self.choose(Extra::Nothing)
    }

    /// The same for a command that has a picture.
    pub fn illustrated(&self) -> Outcome<Destination> {
        self.choose(Extra::Picture)
    }

    /// The same for a command whose text is the model file `source`.
    pub fn for_model(&self, source: &str) -> Outcome<Destination> {
        let is_text = self.format.is_none_or(|format| format == Format::Text);
        self.choose(if is_text { Extra::Model(source) } else { Extra::Nothing })
    }

    fn choose(&self, extra: Extra<'_>) -> Outcome<Destination> {
        let written = |sink, implied| {
            let format = self.format.unwrap_or(implied);
            Ok(Destination { format, text: Some(sink), illustration: None })
        };
        let Some(path) = self.output.as_deref().filter(|path| *path != Path::new("-")) else {
            return written(Sink::standard(), Format::Text);
        };
        let name = format!("`{}`", path.display());
        let refusal = |why: &str| Failure::input(format!("cannot write {name}: {why}"));
        let place = Place::of(path).map_err(|cause| refusal(&cause.to_string()))?;
        if let Place::File(file) = &place {
            spare_by_name(file, extra).map_err(refusal)?;
        }
        let is_stream = !matches!(place, Place::File(_));
        let is_printed = matches!(place, Place::StandardOutput);
        let sink = Sink { name: name.clone(), place };
        let drawn = matches!(extra, Extra::Picture);
        let pictures = if drawn { ".svg, .png, .html, " } else { "" };
        let advice = format!("end the name in {pictures}.txt, .json, .csv, .md or .tex");
        let medium = match &extension(path)[..] {
            "svg" => Medium::Svg,
            "png" => Medium::Png,
            "html" | "htm" => Medium::Html,
            "txt" => return written(sink, Format::Text),
            "json" => return written(sink, Format::Json),
            "csv" => return written(sink, Format::Csv),
            "md" | "markdown" => return written(sink, Format::Markdown),
            "tex" => return written(sink, Format::Latex),
            "dmap" if matches!(extra, Extra::Model(_)) => return written(sink, Format::Text),
            _ if self.format.is_some() || is_stream => return written(sink, Format::Text),
            _ => return Err(refusal(&format!("{advice}, or give --format"))),
        };
        if !drawn {
            return Err(refusal(&format!("this command has no picture or page; {advice}")));
        }
        if is_printed && self.format.is_some() {
            return Err(refusal("it is standard output, where --format prints too"));
        }
        Ok(Destination {
            format: self.format.unwrap_or(Format::Text),
            text: (!is_printed).then(Sink::standard),
            illustration: Some((medium, sink)),
        })
    }
}

/// Keeps results out of the user's models and claims, even those that this run does not read.
fn spare_by_name(file: &Path, extra: Extra<'_>) -> Result<(), &'static str> {
    match (&extension(file)[..], extra) {
        ("dmap", Extra::Model(source)) => {
            let is_spare =
                |size| size == 0 || fs::read(file).is_ok_and(|old| old == source.as_bytes());
            let is_free = fs::metadata(file).map_or(true, |old| is_spare(old.len()));
            is_free.then_some(()).ok_or("it holds another model; remove it or choose another name")
        }
        ("dmap" | "ode" | "toml", _) => Err("that is the name of an input file"),
        _ => Ok(()),
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Destination {
    /// Refuses to go on if the result would change the file at `input`, by whatever name or link.
    /// `-` is standard input.
    pub fn spare(&self, input: &Path) -> Outcome<()> {
        let (file, input) = match input == Path::new("-") {
            true => (Identity::of_stream(&io::stdin()), "standard input".to_owned()),
            false => (Identity::of(input), format!("the input `{}`", input.display())),
        };
        let mut sinks = self.text.iter().chain(self.illustration.iter().map(|drawn| &drawn.1));
        match sinks.find(|sink| file.is_some() && sink.place.identity() == file) {
            Some(Sink { name, .. }) => {
                Err(Failure::input(format!("cannot write {name}: it is the same file as {input}")))
            }
            None => Ok(()),
        }
    }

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
        let Some(sink) = &self.text else { return Ok(()) };
        sink.deliver(&|out| result.write(self.format, &caller(), out))
    }

    /// Sends the `result` of an analysis, and draws it if a picture or a page is wanted.
    pub fn show(&self, model: &Model, result: &impl View) -> Outcome<()> {
        let report = Report::new(&model.name, &model.system, result)?;
        if let Some((medium, sink)) = &self.illustration {
            sink.deliver(&|out| report.draw(*medium, &caller(), out))?;
        }
        if self.takes_data() || self.text.is_none() {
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

/// Writes to standard output.
pub fn print(content: Content<'_>) -> Outcome<()> {
    Sink::standard().deliver(content)
}

impl Sink {
    fn standard() -> Self {
        Self { name: "to standard output".into(), place: Place::StandardOutput }
    }

    fn deliver(&self, content: Content<'_>) -> Outcome<()> {
        if !matches!(self.place, Place::File(_)) {
            progress::end();
        }
        match self.place.write(content) {
            // A reader such as `head` has all it wants.
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::unfinished(format!("cannot write {}: {cause}", self.name)))
            }
            _ => Ok(()),
        }
    }
}

fn buffered(sink: impl Write, content: Content<'_>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}
