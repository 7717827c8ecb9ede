//! The start of an orbit as the parameters vary.

use dmap_symbolic::Tape;

use super::Status;
use crate::{Result, System};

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
