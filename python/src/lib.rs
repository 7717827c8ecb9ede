//! `dmap._dmap`: the crate `dmap-commands` for the Python package, which has the keywords, the
//! result classes and the files. `dmap/_dmap.pyi` describes this module.

mod answer;
mod arrays;
mod fields;
mod system;
mod wording;
mod work;

use pyo3::pymodule;

#[pymodule]
mod _dmap {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::{Answer, is_medium, verify};
    #[pymodule_export]
    use crate::system::{System, built_in_names, catalogue};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `dmap` command, and gives its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| dmap_cli::run(arguments))
    }
}
