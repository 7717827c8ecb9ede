//! An orbit for each cell of a plane of two parameters.

use super::classify::Verdict;
use super::ensemble::{Ensemble, Extension};
use super::plan::{Run, check_output, run_options};
use super::starts::{Starts, start_warning};
use super::{Axis, Status};
use crate::{Error, Parameters, Result, System, Vary};

/// What a cell costs in memory and in JSON, counted in numbers.
pub(super) const CELL_SIZE: usize = 4;

/// The size of a chart, and how long each orbit runs.
#[derive(Clone, Debug)]
pub struct ChartOptions {
    columns: usize,
    rows: usize,
    run: Run,
}

impl Default for ChartOptions {
    fn default() -> Self {
        Self { columns: 400, rows: 400, run: Run::new(1000, 1000) }
    }
}

impl ChartOptions {
    run_options!();

    /// 400 × 400 orbits of 1000 + 1000 steps.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many values of the first parameter and of the second, both ends included.
    pub fn points(self, columns: usize, rows: usize) -> Self {
        Self { columns, rows, ..self }
    }
}

/// What the orbits do over a rectangle of two parameters.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Chart {
    /// The parameter that varies along a row.
    pub x: Axis,
    /// The parameter that varies from row to row.
    pub y: Axis,
    /// Every parameter. A varied one has its set value, or else the low end of its range.
    pub parameters: Parameters,
    /// The steps discarded in each cell.
    pub transient: usize,
    /// The steps after the transient.
    pub steps: usize,
    /// The longer runs that undecided orbits were given.
    pub extensions: Vec<Extension>,
    /// Row after row: column i of row j is at `j * x.values.len() + i`.
    pub cells: Vec<ChartCell>,
    /// What the user must know.
    pub warnings: Vec<String>,
}

/// The orbit at one pair of values.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ChartCell {
    /// What the orbit does.
    pub status: Status,
    /// The least period, if it is fixed or periodic.
    pub period: Option<usize>,
    /// Whether it sits exactly on a fixed point or cycle that nearby orbits leave.
    pub unstable: bool,
    /// The largest exponent; NaN if the orbit was lost during the run, or spoilt by underflow.
    pub lyapunov: f64,
    /// The steps, transient included, of the longer run that all this is from, if it had one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extended_steps: Option<usize>,
}

impl System {
    /// Runs an orbit from [`System::start`] at each point of a grid of two parameters.
    ///
    /// ```
    /// use dmap::dynamics::{ChartOptions, Status};
    ///
    /// let henon = dmap::System::parse("x' = 1 - a*x^2 + y; y' = b*x")?;
    /// let (a, b) = ("a = 0.2..1.4".parse()?, "b = 0.1..0.3".parse()?);
    /// let chart = henon.chart(&a, &b, &ChartOptions::new().points(4, 3))?;
    /// assert_eq!((chart.cells[0].status, chart.cells[11].status), (Status::Fixed, Status::Chaotic));
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn chart(&self, x: &Vary, y: &Vary, options: &ChartOptions) -> Result<Chart> {
        let system = self.clone().with_range(x)?.with_range(y)?.stepwise()?;
        let (across, up) = (system.parameter_index(x.name())?, system.parameter_index(y.name())?);
        if across == up {
            return Err(Error::input(format!(
                "a chart needs two parameters, not `{}` twice",
                x.name()
            )));
        }
        let &ChartOptions { columns, rows, run: Run { transient, steps, .. } } = options;
        let (plan, count) = (options.run.plan()?, columns.max(1).saturating_mul(rows.max(1)));
        check_output(count, CELL_SIZE, "take fewer `points`")?;
        plan.check_parallel(count)?;
        let (x, y) = (Axis::inclusive(x, columns)?, Axis::inclusive(y, rows)?);
        let starts = Starts::new(&system)?;

        let set = |at: usize, parameters: &mut [f64], start: &mut [f64]| {
            (parameters[across], parameters[up]) = (x.values[at % columns], y.values[at / columns]);
            starts.fill(parameters, start);
        };
        let (ensemble, mut cells) =
            (Ensemble::new(&system, &options.run, plan, &set), Vec::with_capacity(count));
        let extensions = ensemble.run(count, &mut |outcome| {
            let verdict @ Verdict { status, unstable, .. } = outcome.verdict;
            let (period, lyapunov) = (verdict.least_period(), outcome.exponents()[0]);
            let extended_steps = ensemble.extended_steps(&outcome);
            cells.push(ChartCell { status, period, unstable, lyapunov, extended_steps });
            Ok(())
        })?;
        let mut warnings =
            super::status::warnings(&system, cells.iter().map(|cell| (cell.status, cell.unstable)));
        warnings.extend(start_warning(&system, cells.iter().map(|cell| cell.status)));
        let parameters = system.parameters()?;
        Ok(Chart { x, y, parameters, transient, steps, extensions, cells, warnings })
    }
}
