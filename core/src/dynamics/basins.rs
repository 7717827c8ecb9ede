//! Coexisting attractors, and which starts lead to each.

use super::attractors::{Attractor, Attractors};
use super::chart::CELL_SIZE;
use super::ensemble::{Ensemble, Extension};
use super::frame::{around_attractors, cropped};
use super::outcome::Outcome;
use super::plan::{Run, check_output, run_options};
use super::{Axis, Status};
use crate::{Error, Parameters, Result, System, Vary};

/// The most steps in the transient, and after it, of the coarse grids that choose the ranges.
const SURVEY_STEPS: usize = 10_000;

/// The grid of starts, and how long each orbit runs.
#[derive(Clone, Debug)]
pub struct BasinOptions {
    over: Vec<Vary>,
    crop: bool,
    columns: usize,
    rows: usize,
    run: Run,
}

impl Default for BasinOptions {
    fn default() -> Self {
        Self { over: Vec::new(), crop: false, columns: 300, rows: 300, run: Run::new(1000, 1000) }
    }
}

impl BasinOptions {
    run_options!();

    /// 300 × 300 orbits of 1000 + 1000 steps, over the box of the first two variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// The one or two state variables to vary, with their ranges. The others keep their start.
    pub fn over(self, ranges: &[Vary]) -> Self {
        Self { over: ranges.to_vec(), ..self }
    }

    /// Whether to shrink the ranges first to the part from which orbits stay bounded. A side
    /// that is only the default box is fitted around the attractors before that.
    pub fn crop(self, crop: bool) -> Self {
        Self { crop, ..self }
    }

    /// How many cells across and up. With one variable there is one row.
    pub fn points(self, columns: usize, rows: usize) -> Self {
        Self { columns, rows, ..self }
    }
}

/// The attractors reached from a grid of starts.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Basins {
    /// The variable that varies along a row. Its values are the centres of the cells.
    pub x: Axis,
    /// The variable that varies from row to row, if there are two.
    pub y: Option<Axis>,
    /// The parameter values.
    pub parameters: Parameters,
    /// The names of the state variables.
    pub variables: Vec<String>,
    /// Where the variables that do not vary start.
    pub start: Vec<f64>,
    /// The steps discarded from each start.
    pub transient: usize,
    /// The steps after the transient.
    pub steps: usize,
    /// The longer runs that undecided orbits were given.
    pub extensions: Vec<Extension>,
    /// The attractors, the largest basin first.
    pub attractors: Vec<Attractor>,
    /// Row after row: column i of row j is at `j * x.values.len() + i`.
    pub cells: Vec<BasinCell>,
    /// What the user must know.
    pub warnings: Vec<String>,
}

/// The fate of one start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct BasinCell {
    /// What the orbit does.
    pub status: Status,
    /// Whether it sits exactly on a fixed point or cycle that nearby orbits leave.
    pub unstable: bool,
    /// The index of its attractor, if it has one that is listed.
    pub attractor: Option<usize>,
}

/// A line or a plane of starts.
pub(super) struct Grid {
    /// Each axis, with the index of its variable.
    pub axes: Vec<(usize, Axis)>,
    start: Vec<f64>,
    /// For each state, the axis that gives its start: its own, or that of the variable whose past it is.
    moved_by: Vec<Option<usize>>,
}

impl System {
    /// Finds the attractors that a grid of starts leads to, and the basin of each.
    ///
    /// ```
    /// use dmap::dynamics::BasinOptions;
    ///
    /// let bistable = dmap::System::parse("x' = tanh(2*x); box x = -1..1")?;
    /// let basins = bistable.basins(&BasinOptions::new())?;
    /// assert_eq!(basins.attractors.len(), 2);
    /// assert_eq!(basins.attractors[0].share, 0.5);
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn basins(&self, options: &BasinOptions) -> Result<Basins> {
        let system = &self.autonomous("basins")?.clocked()?;
        let mut ranges = system.basin_ranges(&options.over)?;
        let counts = &[options.columns, options.rows][..ranges.len()];
        let count = counts.iter().fold(1usize, |count, &side| count.saturating_mul(side.max(1)));
        let plan = options.run.plan()?;
        check_output(count, CELL_SIZE, "take fewer `points`")?;
        plan.check_parallel(count)?;
        if options.crop {
            let [transient, steps] =
                [plan.transient, plan.steps].map(|steps| steps.min(SURVEY_STEPS));
            let run = Run { has_lengths: true, ..Run::new(transient, steps) };
            if options.over.is_empty() {
                ranges = around_attractors(system, &run, ranges)?;
            }
            ranges = cropped(system, &run, ranges)?;
        }

        let grid = Grid::new(system, &ranges, counts)?;
        let mut attractors = Attractors::new(system, &grid.axes)?;
        let mut cells = Vec::with_capacity(count);
        let extensions = grid.run(system, &options.run, &mut |outcome| {
            cells.push(attractors.identify(outcome.verdict, outcome.limit())?);
            Ok(())
        })?;
        let mut warnings =
            super::status::warnings(system, cells.iter().map(|cell| (cell.status, cell.unstable)));
        warnings.extend(attractors.warning());
        let attractors = attractors.ranked(&mut cells);
        let mut axes = grid.axes;
        Ok(Basins {
            x: axes.remove(0).1,
            y: axes.pop().map(|axis| axis.1),
            parameters: self.parameters()?,
            variables: self.variables(),
            start: self.start()?,
            transient: options.run.transient,
            steps: options.run.steps,
            extensions,
            attractors,
            cells,
            warnings,
        })
    }

    fn basin_ranges(&self, given: &[Vary]) -> Result<Vec<Vary>> {
        for vary in given {
            self.check_free(self.state_index(vary.name())?, "an axis of basins")?;
        }
        match given {
            [] => {
                let (names, sides) = (self.state_names(), self.space().domain(&self.bounds()?));
                let free =
                    self.free_states().into_iter().filter(|&i| i < self.definition().typed());
                Ok(free.take(2).map(|i| Vary::new(names[i], sides[i].0, sides[i].1)).collect())
            }
            [_] => Ok(given.to_vec()),
            [x, y] if self.state_index(x.name())? != self.state_index(y.name())? => {
                Ok(given.to_vec())
            }
            _ => {
                Err(Error::input("basins are drawn over one state variable, or two different ones"))
            }
        }
    }
}

impl Grid {
    pub fn new(system: &System, ranges: &[Vary], counts: &[usize]) -> Result<Self> {
        let axis = |(vary, &count): (&Vary, _)| {
            Ok((system.state_index(vary.name())?, Axis::centred(vary, count)?))
        };
        let axes: Vec<_> = ranges.iter().zip(counts).map(axis).collect::<Result<_>>()?;
        let axis_of = |i: usize| axes.iter().position(|axis| axis.0 == i);
        let moved_by =
            (0..system.dimension()).map(|i| axis_of(i).or(axis_of(system.start_owner(i))));
        Ok(Self { moved_by: moved_by.collect(), axes, start: system.start()? })
    }

    /// The column and the row of a cell.
    pub fn position(&self, cell: usize) -> [usize; 2] {
        let columns = self.axes[0].1.values.len();
        [cell % columns, cell / columns]
    }

    fn fill(&self, cell: usize, start: &mut [f64]) {
        let position = self.position(cell);
        for ((x, fixed), axis) in start.iter_mut().zip(&self.start).zip(&self.moved_by) {
            *x = axis.map_or(*fixed, |axis| self.axes[axis].1.values[position[axis]]);
        }
    }

    /// Gives `take` the outcome of each cell in order.
    pub fn run(
        &self,
        system: &System,
        run: &Run,
        take: &mut dyn FnMut(Outcome) -> Result<()>,
    ) -> Result<Vec<Extension>> {
        let count = self.axes.iter().map(|(_, axis)| axis.values.len()).product();
        let set = |cell, _: &mut [f64], start: &mut [f64]| self.fill(cell, start);
        Ensemble::new(system, run, run.plan()?, &set).run(count, take)
    }
}
