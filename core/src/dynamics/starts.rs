//! The start of an orbit as the parameters vary.

use dmap_symbolic::Tape;

use super::Status;
use crate::{Error, Result, System};

/// [`System::start`] at any parameter values, since `init` may be written in terms of them.
pub(super) struct Starts {
    fixed: Vec<f64>,
    /// The variables whose start follows the parameters, and the tape that gives those starts.
    moving: Vec<usize>,
    tape: Tape,
}

impl Starts {
    pub fn new(system: &System) -> Result<Self> {
        let model = system.definition();
        let formulas = (0..model.dimension()).filter_map(|i| Some((i, system.start_formula(i)?)));
        let (moving, nodes): (Vec<_>, Vec<_>) =
            formulas.filter(|&(_, node)| model.graph.value(node).is_none()).unzip();
        Ok(Self { fixed: system.start()?, moving, tape: Tape::new(&model.graph, &nodes) })
    }

    pub fn fill(&self, parameters: &[f64], start: &mut [f64]) {
        start.copy_from_slice(&self.fixed);
        if !self.moving.is_empty() {
            self.moving
                .iter()
                .zip(self.tape.eval(&[], parameters))
                .for_each(|(&i, x)| start[i] = x);
        }
    }
}

/// That the default start may be to blame, if more than a tenth of the orbits from it were lost.
pub(super) fn start_warning(
    system: &System,
    orbits: impl ExactSizeIterator<Item = Status>,
) -> Option<String> {
    let total = orbits.len();
    let lost = orbits.filter(|status| status.has_escaped()).count();
    (10 * lost > total && !system.default_start_names().is_empty()).then(|| {
        "the start is only the default, and may lie outside the basin of an attractor: give one \
         with `init`, or set it"
            .to_owned()
    })
}

impl System {
    /// The states that can be chosen freely: those that no conserved total determines.
    pub(crate) fn free_states(&self) -> Vec<usize> {
        let totals = &self.definition().totals;
        (0..self.dimension())
            .filter(|&i| totals.iter().all(|total| total.eliminated != i))
            .collect()
    }

    /// Refuses state `i` as `what` if a total or the calendar determines it.
    pub(crate) fn check_free(&self, i: usize, what: &str) -> Result<()> {
        let total = self.definition().totals.iter().find(|total| total.eliminated == i);
        let cause = match total {
            Some(total) => format!("follows from the others, since `{}` is conserved", total.text),
            None if self.clock() == Some(i) => "is the time".to_owned(),
            None => return Ok(()),
        };
        let name = self.state_names()[i];
        Err(Error::input(format!(
            "`{name}` {cause}, so it cannot be {what}: take another variable"
        )))
    }
}
