//! The bulk data of orbits, sweeps, charts and basins, as buffers that NumPy takes without a copy.

use dmap::dynamics::{Basins, Chart, Orbit, Status, Sweep};
use dmap_commands::Finding;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// NumPy's name for the type, the shape, the bytes, and the words that the entries index, if any.
pub type Array<'py> = (&'static str, Vec<usize>, Bound<'py, PyByteArray>, Vec<String>);

pub fn named<'py>(py: Python<'py>, finding: &Finding, name: &str) -> PyResult<Array<'py>> {
    let array = match finding {
        Finding::Orbit(found, _) => orbit(py, found, name),
        Finding::Sweep(found, _) => sweep(py, found, name),
        Finding::Chart(found, ..) => chart(py, found, name),
        Finding::Basins(found) => basins(py, found, name),
        Finding::BoundedBasins(found) => basins(py, &found.basins, name),
        _ => None,
    };
    array.unwrap_or_else(|| Err(PyKeyError::new_err(name.to_owned())))
}

fn orbit<'py>(py: Python<'py>, orbit: &Orbit, name: &str) -> Option<PyResult<Array<'py>>> {
    let width = orbit.states.last().map_or(orbit.variables.len(), <[f64]>::len);
    let shape = Shape(py, vec![orbit.states.len(), width]);
    (name == "states").then(|| shape.floats(orbit.states.iter().flatten().copied()))
}

fn sweep<'py>(py: Python<'py>, sweep: &Sweep, name: &str) -> Option<PyResult<Array<'py>>> {
    let points = sweep.points.iter();
    let shape = |rest: &[usize]| Shape(py, [&[sweep.points.len()], rest].concat());
    Some(match name {
        "values" => shape(&[]).floats(points.map(|point| point.value)),
        "status" => shape(&[]).statuses(points.map(|point| point.status)),
        "period" => shape(&[]).counts(points.map(|point| point.period), 0),
        "unstable" => shape(&[]).truths(points.map(|point| point.unstable)),
        "rotation_number" => {
            shape(&[]).floats(points.map(|point| point.rotation_number.unwrap_or(f64::NAN)))
        }
        "lyapunov" => {
            let exponents = sweep.points.first().map_or(0, |point| point.lyapunov.len());
            shape(&[exponents]).floats(points.flat_map(|point| point.lyapunov.iter().copied()))
        }
        "states" => {
            let kept = points.clone().map(|point| point.states.len()).max().unwrap_or(0);
            let state = points.clone().find_map(|point| point.states.last());
            let width = state.map_or(sweep.variables.len(), <[f64]>::len);
            shape(&[kept, width]).floats(points.flat_map(|point| {
                let numbers = point.states.iter().flatten().copied();
                numbers.chain(std::iter::repeat(f64::NAN)).take(kept * width)
            }))
        }
        _ => return None,
    })
}

fn chart<'py>(py: Python<'py>, chart: &Chart, name: &str) -> Option<PyResult<Array<'py>>> {
    let shape = Shape(py, vec![chart.y.values.len(), chart.x.values.len()]);
    let cells = chart.cells.iter();
    Some(match name {
        "status" => shape.statuses(cells.map(|cell| cell.status)),
        "period" => shape.counts(cells.map(|cell| cell.period), 0),
        "unstable" => shape.truths(cells.map(|cell| cell.unstable)),
        "lyapunov" => shape.floats(cells.map(|cell| cell.lyapunov)),
        _ => return None,
    })
}

fn basins<'py>(py: Python<'py>, basins: &Basins, name: &str) -> Option<PyResult<Array<'py>>> {
    let axes = basins.y.iter().chain([&basins.x]);
    let shape = Shape(py, axes.map(|axis| axis.values.len()).collect());
    let cells = basins.cells.iter();
    Some(match name {
        "status" => shape.statuses(cells.map(|cell| cell.status)),
        "unstable" => shape.truths(cells.map(|cell| cell.unstable)),
        "attractor" => shape.counts(cells.map(|cell| cell.attractor), -1),
        _ => return None,
    })
}

struct Shape<'py>(Python<'py>, Vec<usize>);

impl<'py> Shape<'py> {
    fn floats(self, entries: impl Iterator<Item = f64>) -> PyResult<Array<'py>> {
        self.filled("float64", entries.map(f64::to_ne_bytes))
    }

    fn counts(
        self,
        entries: impl Iterator<Item = Option<usize>>,
        none: i64,
    ) -> PyResult<Array<'py>> {
        self.filled("int64", entries.map(|count| count.map_or(none, |n| n as i64).to_ne_bytes()))
    }

    fn truths(self, entries: impl Iterator<Item = bool>) -> PyResult<Array<'py>> {
        self.filled("bool", entries.map(|truth| [truth.into()]))
    }

    fn statuses(self, entries: impl Iterator<Item = Status>) -> PyResult<Array<'py>> {
        let mut seen = Vec::new();
        let code = |status| {
            let at = seen.iter().position(|known| *known == status).unwrap_or_else(|| {
                seen.push(status);
                seen.len() - 1
            });
            [at as u8]
        };
        let (kind, shape, bytes, _) = self.filled("uint8", entries.map(code))?;
        Ok((kind, shape, bytes, seen.iter().map(Status::to_string).collect()))
    }

    fn filled<const N: usize>(
        self,
        kind: &'static str,
        entries: impl Iterator<Item = [u8; N]>,
    ) -> PyResult<Array<'py>> {
        let Self(py, shape) = self;
        let bytes = PyByteArray::new_with(py, N * shape.iter().product::<usize>(), |bytes| {
            bytes.as_chunks_mut().0.iter_mut().zip(entries).for_each(|(to, entry)| *to = entry);
            Ok(())
        })?;
        Ok((kind, shape, bytes, Vec::new()))
    }
}
