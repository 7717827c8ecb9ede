//! Checks the numbers and formulas that a paper prints. `docs/claims.md` describes the file.
//!
//! In a test of your own, one call checks a file against the model that it names:
//!
//! ```no_run
//! dmap::verify::assert_file("tests/paper.toml");
//! ```

mod case;
mod file;
mod forms;
mod judge;
mod locate;
mod multipliers;
mod nearby;
mod numeral;
mod quantities;
mod report;
mod scope;
mod sides;
mod symbols;
mod tolerance;
mod typography;
mod values;

use std::io::Read;
use std::path::{Path, PathBuf};

use dmap_symbolic::{Diagnostic, Span};

pub use report::{Case, Claim, Report, Verdict};

use crate::model::{Guess, Text, open, read_text};
use crate::numeric::Progress;
use crate::{Error, ErrorKind, Result, System};

/// A claims file, read but not yet checked.
#[derive(Clone, Debug)]
pub struct Claims {
    name: String,
    source: String,
    /// What the model's path is relative to.
    folder: PathBuf,
    file: file::File,
    /// Doubts about how the file was read.
    warnings: Vec<String>,
    progress: Progress,
}

impl Claims {
    /// Reads claims from text. A model's path is then relative to the working directory.
    pub fn parse(source: &str) -> Result<Self> {
        Self::read("claims", source.as_bytes())
    }

    /// Reads a claims file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Ok(Self { folder, ..Self::read(&path.display().to_string(), open(path)?)? })
    }

    /// As [`Claims::parse`], from any reader. Errors call it `name`.
    pub fn read(name: &str, reader: impl Read) -> Result<Self> {
        let Text { text, guess } = read_text(name, reader)?;
        let source = typography::mended(&text);
        let file = file::parse(&source).map_err(|fault| match &guess {
            Some(guess) => guess.error(&fault, name, &source),
            None => Error::located(&fault, name, &source),
        })?;
        let warnings = guess.iter().map(Guess::message).collect();
        let (folder, progress) = (PathBuf::new(), Progress::default());
        Ok(Self { name: name.to_owned(), source, folder, file, warnings, progress })
    }

    /// Has [`System::verify`] call `report(done, total)`, from any thread, as it goes through the
    /// cases and their claims.
    #[must_use]
    pub fn progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(report), ..self }
    }

    /// The model that the file names: what `built_in` gives for that name, or else a model file.
    /// With `dmap-models`, pass `|name| Some(dmap_models::find(name)?.system())`.
    pub fn model(&self, built_in: impl FnOnce(&str) -> Option<System>) -> Result<System> {
        const FORM: &str = "`model` is a built-in name, or a path relative to the claims file";
        let Some(name) = &self.file.model else {
            return Err(self.error(Diagnostic::new(0..0, "no model is named").help(FORM).into()));
        };
        match (built_in(&name.text), self.folder.join(&name.text)) {
            (Some(system), _) => Ok(system),
            (None, path) if path.is_file() => System::load(path),
            (None, path) => {
                let cause = format!("`{}` is neither a file nor built in", path.display());
                Err(self.error(name.fault(cause).help(FORM).into()))
            }
        }
    }

    fn error(&self, Fault { kind, diagnostic }: Fault) -> Error {
        match kind {
            ErrorKind::Input => Error::located(&diagnostic, &self.name, &self.source),
            ErrorKind::Computation => {
                Error::computation(diagnostic.render(&self.name, &self.source))
            }
        }
    }
}

impl System {
    /// Checks `claims` against this model, whichever one the file names. A claim that differs is
    /// a verdict; a malformed claim, or a case whose point does not exist, is an error.
    ///
    /// ```
    /// use dmap::verify::{Claims, Verdict};
    ///
    /// let claims = Claims::parse(
    ///     r#"[[case]]
    ///        set = { r = 2.5 }
    ///        near = { x = 0.6 }
    ///        claims = { x = "0.600", lambda1 = "1 - r" }"#,
    /// )?;
    /// let report = dmap::System::parse("x' = r*x*(1 - x)")?.verify(&claims)?;
    /// assert_eq!(report.claims[0].verdict, Verdict::Agrees);
    /// assert_eq!(report.claims[1].verdict, Verdict::Differs);
    /// assert!(report.claims[1].proved && !report.passed);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn verify(&self, claims: &Claims) -> Result<Report> {
        let system = &self.autonomous("claims")?;
        let line_ends: Vec<usize> = claims.source.match_indices('\n').map(|end| end.0).collect();
        let line = |span: &Span| 1 + line_ends.partition_point(|&end| end < span.start);
        let total = claims.file.cases.iter().map(|case| 1 + case.claims.len()).sum();
        let done = claims.progress.counter(total);
        let check = |case: &file::Case| case::check(system, case, &claims.file.lets, &line, &done);
        let warnings = claims.warnings.clone();
        let mut report = Report { passed: true, cases: vec![], claims: vec![], warnings };
        for checked in case::in_order(&claims.file.cases, check) {
            let checked = checked.map_err(|fault| claims.error(fault))?;
            report.passed &= checked.passed;
            report.cases.extend(checked.cases);
            report.claims.extend(checked.claims);
            report.warnings.extend(checked.warnings);
        }
        Ok(report)
    }
}

/// Checks the claims file at `path`, whose `model` is the path of a model file.
///
/// # Panics
/// If the file cannot be checked, or a verdict is not the expected one.
#[track_caller]
pub fn assert_file(path: impl AsRef<Path>) {
    match Claims::load(path).and_then(|claims| claims.model(|_| None)?.verify(&claims)) {
        Ok(report) => report.assert_passed(),
        Err(error) => panic!("{error}"),
    }
}

/// An error at a place in the claims file.
struct Fault {
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

impl Fault {
    /// `error`, blamed on `text`.
    fn at(text: &file::Text, error: &Error) -> Self {
        Self { kind: error.kind(), diagnostic: text.fault(error.to_string()) }
    }

    fn unfinished(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Computation, diagnostic }
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Input, diagnostic }
    }
}
