//! A model: reading it, giving it values, and running commands on it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;

use dmap::dynamics::Cluster;
use dmap_commands::{Command, Context, Failure};
use dmap_report::{Catalogue, CatalogueEntry};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::answer::Answer;
use crate::wording::{exception, worded};
use crate::work::Supervisor;

#[pyclass(frozen, module = "dmap._dmap")]
pub struct System(pub dmap::System);

#[pymethods]
impl System {
    #[staticmethod]
    fn read(py: Python<'_>, name: String, source: String) -> PyResult<Self> {
        let read = move |_| Ok(Self(dmap::System::read(&name, source.as_bytes())?));
        Supervisor::default().run(py, read)
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Supervisor::default().run(py, move |_| Ok(Self(dmap::System::load(path)?)))
    }

    #[staticmethod]
    fn built_in(name: &str) -> PyResult<Self> {
        let missing = || exception(Failure::input(format!("`{name}` is not built in")));
        Ok(Self(dmap_models::find(name).ok_or_else(missing)?.system()))
    }

    /// With the values of one `--set`, `--from` or `--box`.
    fn given(&self, flag: &str, list: &str) -> PyResult<Self> {
        let with = match flag {
            "set" => dmap::System::with_parameters_text,
            "from" => dmap::System::with_start_text,
            _ => dmap::System::with_bounds_text,
        };
        with(self.0.clone(), list).map(Self).map_err(exception)
    }

    fn source(&self) -> &str {
        self.0.source()
    }

    fn variables(&self) -> Vec<&str> {
        self.0.state_names()
    }

    fn own_variables(&self) -> Vec<&str> {
        self.0.typed_names()
    }

    fn parameters(&self) -> Vec<(&str, Option<f64>)> {
        self.0.parameter_names().into_iter().map(|name| (name, self.0.parameter(name))).collect()
    }

    fn read_as(&self) -> Vec<String> {
        self.0.read_as().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(|warning| worded(warning)).collect()
    }

    fn equations<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let system = self.0.clone();
        let equations = Supervisor::default().run(py, move |_| Ok(system.equations()))?;
        Ok(pythonize::pythonize(py, &equations)?)
    }

    fn run<'py>(
        &self,
        py: Python<'py>,
        name: String,
        words: Vec<String>,
        threads: Option<usize>,
        watch: Option<Bound<'py, PyAny>>,
        gather: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Answer> {
        let system = self.0.clone();
        let run = move |context| Command::parse(&words)?.run(&name, system, &context);
        Supervisor { threads, watch, gather }.run(py, run).map(Answer::new)
    }

    /// The outcomes of the command's `orbits`, a range, for another process's `gather`.
    fn share<'py>(
        &self,
        py: Python<'py>,
        words: Vec<String>,
        orbits: (usize, usize),
        threads: Option<usize>,
        watch: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        struct Share(Vec<f64>);
        // The rest of the command needs every orbit, so the numbers leave by unwinding.
        let cluster =
            Cluster::new(move |_, run| resume_unwind(Box::new(Share(run(orbits.0..orbits.1)?))));
        let system = self.0.clone();
        let run = move |context| {
            let context = Context { cluster: Some(cluster), ..context };
            let command = Command::parse(&words)?;
            match catch_unwind(AssertUnwindSafe(|| command.run("", system, &context))) {
                Ok(answer) => answer.and(Err(Failure::input("this command has no shares"))),
                Err(payload) => match payload.downcast::<Share>() {
                    Ok(share) => Ok(share.0.into_iter().flat_map(f64::to_le_bytes).collect()),
                    Err(other) => resume_unwind(other),
                },
            }
        };
        let bytes: Vec<u8> = Supervisor { threads, watch, gather: None }.run(py, run)?;
        Ok(PyBytes::new(py, &bytes))
    }
}

/// Each with whether it has claims.
#[pyfunction]
pub fn built_in_names() -> Vec<(&'static str, bool)> {
    dmap_models::all().iter().map(|model| (model.name, model.claims.is_some())).collect()
}

/// The data of `dmap models`.
#[pyfunction]
pub fn catalogue(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    let entries = dmap_models::all().iter().map(|model| {
        CatalogueEntry::new(model.name, model.title, model.authors, model.doi, &model.system())
    });
    let models = entries.collect::<dmap::Result<_>>().map_err(exception)?;
    Ok(pythonize::pythonize(py, &Catalogue { models })?)
}
