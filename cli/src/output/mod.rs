//! Where a result goes, and in which format.

mod atomic;
mod descriptor;
mod identity;
mod place;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use dmap_commands::{Answer, Wants};
use dmap_report::{Caller, Format, Medium, Render, Style};

use self::identity::Identity;
use self::place::Place;
use crate::failure::{Failure, Outcome, tell};
use crate::{hints, invocation, progress};

const FORMATS: [&str; 5] = ["text", "json", "csv", "markdown", "latex"];

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// [default: text, or what the extension of FILE implies]
    #[arg(long, value_parser = PossibleValuesParser::new(FORMATS).try_map(|name| Format::named(&name).ok_or("unknown")))]
    format: Option<Format>,

    /// Write to a file, whole or not at all: .txt, .json, .csv, .md or .tex. An analysis can also
    /// be drawn as .svg, .pdf, .png or .html, and is then still printed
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
    /// The LaTeX file of a whole analysis, beside which its figures go.
    article: Option<PathBuf>,
    style: Style,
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

    /// The same for a command that has a picture, and perhaps figures in its LaTeX.
    pub fn illustrated(&self, style: Style, has_article: bool) -> Outcome<Destination> {
        let destination = self.choose(Extra::Picture)?;
        let article = match (&destination.text, destination.format) {
            (Some(Sink { place: Place::File(file), .. }), Format::Latex) if has_article => {
                Some(file.clone())
            }
            _ => None,
        };
        if style != Style::default() && destination.illustration.is_none() && article.is_none() {
            return Err(Failure::input("the options of a picture need one: add `-o figure.pdf`"));
        }
        Ok(Destination { style, article, ..destination })
    }

    /// The same for a command whose text is the model file `source`.
    pub fn for_model(&self, source: &str) -> Outcome<Destination> {
        let is_text = self.format.is_none_or(|format| format == Format::Text);
        self.choose(if is_text { Extra::Model(source) } else { Extra::Nothing })
    }

    fn choose(&self, extra: Extra<'_>) -> Outcome<Destination> {
        let written = |sink, implied| {
            let format = self.format.unwrap_or(implied);
            let (illustration, article, style) = Default::default();
            Ok(Destination { format, text: Some(sink), illustration, article, style })
        };
        let Some(path) = self.output.as_deref().filter(|path| *path != Path::new("-")) else {
            return written(Sink::standard(), Format::Text);
        };
        let (sink, refusal) = (Sink::file(path)?, |why: &str| refusal(path, why));
        if let Place::File(file) = &sink.place {
            spare_by_name(file, extra).map_err(refusal)?;
        }
        let is_stream = !matches!(sink.place, Place::File(_));
        let is_printed = matches!(sink.place, Place::StandardOutput);
        let drawn = matches!(extra, Extra::Picture);
        let pictures = if drawn { ".svg, .pdf, .png, .html, " } else { "" };
        let advice = format!("end the name in {pictures}.txt, .json, .csv, .md or .tex");
        let extension = extension(path);
        let Some(medium) = Medium::named(&extension) else {
            let is_model = extension == "dmap" && matches!(extra, Extra::Model(_));
            return match Format::named(&extension) {
                Some(format) => written(sink, format),
                None if is_model || self.format.is_some() || is_stream => {
                    written(sink, Format::Text)
                }
                None => Err(refusal(&format!("{advice}, or give --format"))),
            };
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
            article: None,
            style: Style::default(),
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

fn refusal(path: &Path, why: &str) -> Failure {
    Failure::input(format!("cannot write `{}`: {why}", path.display()))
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

    pub fn wants(&self) -> Wants {
        let is_page = matches!(self.illustration, Some((Medium::Html, _)));
        Wants {
            data: matches!(self.format, Format::Json | Format::Csv),
            picture: self.illustration.is_some() || self.article.is_some(),
            formulas: is_page || matches!(self.format, Format::Latex | Format::Markdown),
        }
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Sends `result` as text or data.
    pub fn emit(&self, result: &dyn Render) -> Outcome<()> {
        let caller = self.caller();
        self.text
            .iter()
            .try_for_each(|sink| sink.deliver(&|out| result.write(self.format, &caller, out)))
    }

    /// Sends `answer`, and draws it if a picture, a page or an article is wanted.
    pub fn show(&self, answer: &Answer) -> Outcome<()> {
        let mut caller = self.caller();
        if let Some((medium, sink)) = &self.illustration {
            let (bytes, _) = answer.draw(*medium, &self.style, &caller)?;
            sink.deliver(&|out| out.write_all(&bytes))?;
        }
        if let Some(article) = &self.article {
            let stem = article.file_stem().unwrap_or_default().to_string_lossy();
            caller.plates = answer.plates(&stem, &self.style)?;
            for plate in &caller.plates {
                Sink::file(&article.with_file_name(&plate.file))?
                    .deliver(&|out| out.write_all(&plate.pdf))?;
            }
        }
        if self.wants().data || self.text.is_none() {
            answer.notes().iter().for_each(|note| tell("note", note));
            answer.warnings().iter().for_each(|warning| tell("warning", warning));
        }
        self.text
            .iter()
            .try_for_each(|sink| sink.deliver(&|out| answer.write(self.format, &caller, out)))
    }

    fn caller(&self) -> Caller {
        let is_printed = matches!(self.text, Some(Sink { place: Place::StandardOutput, .. }));
        Caller {
            invocation: Some(invocation::command().to_owned()),
            advice: Some(hints::with_flags),
            width: is_printed.then(columns).flatten(),
            plates: Vec::new(),
        }
    }
}

/// The width that `COLUMNS` gives, or else that of the terminal, if standard output is one.
fn columns() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.trim().parse().ok());
    let terminal = || Some(terminal_size::terminal_size_of(io::stdout())?.0.0.into());
    given.filter(|columns| *columns > 0).or_else(terminal)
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

    fn file(path: &Path) -> Outcome<Self> {
        let place = Place::of(path).map_err(|cause| refusal(path, &cause.to_string()))?;
        Ok(Self { name: format!("`{}`", path.display()), place })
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
