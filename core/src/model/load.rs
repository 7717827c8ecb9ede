//! Systems from text, from files and from generated code.

use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use dmap_symbolic::{Diagnostic, Number, language, limits};

use super::{Code, System, encoding};
use crate::model::backend::Backend;
use crate::{Error, Result};

impl System {
    /// Reads a model from text in the model language.
    pub fn parse(source: &str) -> Result<Self> {
        // This is UTF-8, so a program that reads no files need not link the tables of encodings.
        Self::from_text("model", Text { text: decoded("model", source.as_bytes())?, guess: None })
    }

    /// Reads a model file: the model language, or XPPAUT's if the name ends in `.ode`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(&path.as_ref().display().to_string(), open(path.as_ref())?)
    }

    /// As [`System::load`], from any reader. Errors call it `name`.
    pub fn read(name: &str, reader: impl Read) -> Result<Self> {
        Self::from_text(name, read_text(name, reader)?)
    }

    fn from_text(name: &str, Text { text, guess }: Text) -> Result<Self> {
        let parse =
            if language::is_xppaut_file(name) { language::parse_xppaut } else { language::parse };
        let (source, definition) = match (parse(&text), guess) {
            (Ok(mut definition), Some(guess)) => {
                let in_code = text.lines().any(|line| !line.split('#').take(1).all(str::is_ascii));
                let at = text.find(|c: char| !c.is_ascii()).unwrap_or(0);
                definition
                    .warnings
                    .extend(in_code.then(|| Diagnostic::new(at..at, guess.message())));
                (text, definition)
            }
            (Ok(definition), None) => (text, definition),
            (Err(fault), None) => return Err(Error::located(&fault, name, &text)),
            (Err(fault), Some(guess)) => match parse(&guess.western) {
                Ok(definition) => (guess.western, definition),
                Err(_) => return Err(guess.error(&fault, name, &text)),
            },
        };
        let backend = Code::interpreted(&definition)?;
        Self::new(name, &source, definition, backend)
    }
}

pub(crate) fn open(path: &Path) -> Result<std::fs::File> {
    std::fs::File::open(path).map_err(|cause| unreadable(&path.display().to_string(), &cause))
}

pub(crate) struct Text {
    pub text: String,
    /// Present if the encoding is only a likely one.
    pub guess: Option<Guess>,
}

pub(crate) struct Guess {
    encoding: &'static str,
    /// The file as Windows-1252.
    western: String,
}

impl Guess {
    pub fn message(&self) -> String {
        format!(
            "the file is not UTF-8, and was read in the encoding {}: if its text is garbled, save it \
             as UTF-8",
            self.encoding
        )
    }

    /// `fault`, of which the guess may be the cause.
    pub fn error(&self, fault: &Diagnostic, name: &str, text: &str) -> Error {
        Error::input(format!("{}\nnote: {}", fault.render(name, text), self.message()))
    }
}

/// The text of a model or claims file, whatever its encoding and line ends. Reading stops at the
/// size limit, so an endless stream is refused too.
pub(crate) fn read_text(name: &str, reader: impl Read) -> Result<Text> {
    let mut bytes = Vec::new();
    let mut reader = reader.take(limits::FILE_BYTES as u64 + 1);
    reader.read_to_end(&mut bytes).map_err(|cause| unreadable(name, &cause))?;
    let western = decoded(name, &bytes)?;
    let recoded = encoding::recoded(&bytes).map(|(name, bytes)| (name, language::decode(&bytes)));
    Ok(match recoded {
        Some((encoding, Ok(text))) => Text { text, guess: Some(Guess { encoding, western }) },
        _ => Text { text: western, guess: None },
    })
}

fn decoded(name: &str, bytes: &[u8]) -> Result<String> {
    language::decode(bytes).map_err(|fault| {
        let help = fault.help.map_or(String::new(), |help| format!("; {help}"));
        unreadable(name, &format!("{}{help}", fault.message))
    })
}

fn unreadable(name: &str, cause: &dyn std::fmt::Display) -> Error {
    Error::input(format!("cannot read `{name}`: {cause}"))
}

/// A generated model's text and kernels. The text is parsed again on first use, which gives
/// series, intervals and formulas the same graph as the macro had, at no cost to the user's build.
pub struct Embedded {
    name: &'static str,
    source: &'static str,
    backend: &'static Backend,
    system: OnceLock<System>,
}

impl Embedded {
    /// Parses nothing yet.
    pub const fn new(name: &'static str, source: &'static str, backend: &'static Backend) -> Self {
        Self { name, source, backend, system: OnceLock::new() }
    }

    /// The system at the struct's field values. One that is not finite counts as not set.
    pub fn with_values(&self, values: &[f64]) -> System {
        let parsed = || {
            let definition = language::parse(self.source).ok()?;
            System::new(self.name, self.source, definition, Code::Compiled(self.backend)).ok()
        };
        let mut system =
            self.system.get_or_init(|| parsed().expect("the macro accepted this text")).clone();
        for (number, &value) in system.numbers.iter_mut().zip(values) {
            // An unchanged default such as 1/3 stays exact.
            if number.as_ref().is_none_or(|number| number.value() != value) {
                *number = Number::from_f64(value);
            }
        }
        system
    }
}
