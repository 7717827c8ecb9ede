//! A command's answer: its data as Python objects, and its files as bytes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};

use dmap::verify::Claims;
use dmap_commands::{Context, Failure, Finding, Picture, Wants};
use dmap_report::{Caller, Format, Medium, Style};
use pyo3::prelude::*;

use crate::wording::{advice, exception, worded};
use crate::work::{POLL, Supervisor};
use crate::{arrays, fields};

/// The lock is for `complete`, which adds to the answer on another thread.
#[pyclass(frozen, module = "dmap._dmap")]
pub struct Answer(Arc<Mutex<dmap_commands::Answer>>);

/// A file, and the figures that go beside it, each with its name.
type Files = (Vec<u8>, Vec<(String, Vec<u8>)>);

impl Answer {
    pub fn new(answer: dmap_commands::Answer) -> Self {
        Self(Arc::new(Mutex::new(answer)))
    }

    /// Waits without the GIL, and open to Ctrl-C, while another thread draws.
    fn lock(&self, py: Python<'_>) -> PyResult<MutexGuard<'_, dmap_commands::Answer>> {
        loop {
            match self.0.try_lock() {
                Ok(answer) => return Ok(answer),
                // An interrupted `complete` has added nothing.
                Err(TryLockError::Poisoned(answer)) => return Ok(answer.into_inner()),
                Err(TryLockError::WouldBlock) => py.detach(|| std::thread::sleep(POLL / 10)),
            }
            py.check_signals()?;
        }
    }
}

#[pymethods]
impl Answer {
    fn keys(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(fields::read(py, &*self.lock(py)?, None)?.keys)
    }

    fn field<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(fields::read(py, &*self.lock(py)?, Some(key))?.value)
    }

    fn array<'py>(&self, py: Python<'py>, name: &str) -> PyResult<arrays::Array<'py>> {
        arrays::named(py, &self.lock(py)?.finding, name)
    }

    fn notes(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.lock(py)?.notes().iter().map(|note| worded(note)).collect())
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.lock(py)?.warnings().iter().map(|warning| worded(warning)).collect())
    }

    /// In the format or medium named `kind`. A `stem` asks for the figures of an analysis's LaTeX.
    fn render<'py>(
        &self,
        py: Python<'py>,
        kind: String,
        picture: Vec<String>,
        stem: Option<String>,
        watch: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Files> {
        let answer = self.0.clone();
        let render = move |context| {
            let mut answer = answer.lock().unwrap_or_else(PoisonError::into_inner);
            render(&mut answer, &kind, &Picture::parse(&picture)?, stem.as_deref(), context)
        };
        Supervisor { watch, ..Supervisor::default() }.run(py, render)
    }
}

fn render(
    answer: &mut dmap_commands::Answer,
    kind: &str,
    style: &Style,
    stem: Option<&str>,
    context: Context,
) -> Result<Files, Failure> {
    let (medium, format) = (Medium::named(kind), Format::named(kind));
    let is_analysis = matches!(answer.finding, Finding::Analysis(_));
    let article = stem.filter(|_| is_analysis && format == Some(Format::Latex));
    let wants = Wants {
        data: false,
        picture: medium.is_some() || article.is_some(),
        formulas: medium == Some(Medium::Html)
            || matches!(format, Some(Format::Latex | Format::Markdown)),
    };
    if wants.picture {
        style.check(&answer.system)?;
    } else if *style != Style::default() {
        return Err(Failure::input("the options of a picture need one, such as `figure.pdf`"));
    }
    answer.complete(&Context { wants, ..context })?;
    let plates = article.map(|stem| answer.plates(stem, style)).transpose()?.unwrap_or_default();
    let caller = Caller { advice: Some(advice), plates, ..Caller::default() };
    let mut bytes = Vec::new();
    match (medium, format) {
        (Some(medium), _) => bytes = answer.draw(medium, style, &caller)?.0,
        (_, Some(format)) => answer.write(format, &caller, &mut bytes)?,
        _ => return Err(Failure::input(format!("`{kind}` is no format"))),
    }
    Ok((bytes, caller.plates.into_iter().map(|plate| (plate.file, plate.pdf)).collect()))
}

/// Whether `kind` is a picture or a page. None if it is no format either.
#[pyfunction]
pub fn is_medium(kind: &str) -> Option<bool> {
    Medium::named(kind).map(|_| true).or(Format::named(kind).map(|_| false))
}

/// The verdicts on a built-in paper or a claims file, with the model's warnings and its file.
#[pyfunction]
pub fn verify<'py>(
    py: Python<'py>,
    path: PathBuf,
    threads: Option<usize>,
    watch: Option<Bound<'py, PyAny>>,
) -> PyResult<(Answer, Vec<String>, Option<PathBuf>)> {
    let name = path.display().to_string();
    let paper = dmap_models::find(&name).and_then(|model| model.claims);
    let claims =
        paper.map_or_else(|| Claims::load(&path), |text| Claims::read(&name, text.as_bytes()));
    let claims = claims.map_err(exception)?;
    let verify = move |context| {
        let mut model_file = None;
        let system = claims.model(|name| {
            let built_in = dmap_models::find(name);
            let folder = path.parent().unwrap_or(Path::new(""));
            model_file = built_in.is_none().then(|| folder.join(name));
            Some(built_in?.system())
        })?;
        let warnings = system.warnings().iter().map(|warning| worded(warning)).collect();
        let answer = dmap_commands::Answer::verify(&name, system, claims, &context)?;
        Ok((Answer::new(answer), warnings, model_file))
    };
    Supervisor { threads, watch, gather: None }.run(py, verify)
}
