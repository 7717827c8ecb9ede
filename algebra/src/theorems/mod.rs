//! The theorems that open a paper: which fixed points there are, when they exist, when they are
//! stable, and where they bifurcate.
//!
//! The map is read piece by piece (`piece`). On each face of the region, elimination gives cases
//! (`eliminate`), and each case one point or two (`site`). Then come the Jacobian (`linearize`),
//! Jury's conditions (`stability`) and their boundaries (`thresholds`). `publish` prints it all.

mod coefficient;
mod crossing;
mod eliminate;
mod faces;
mod linearize;
mod piece;
mod publish;
mod reproduction;
mod results;
mod setting;
mod site;
mod solve;
mod stability;
mod thresholds;

use dmap_symbolic::{Definition, Id};

use self::crossing::Crossing;
use self::linearize::Linearization;
pub use self::results::{
    Case, Characteristic, Condition, Expression, Named, NextGeneration, Point, Relation, Theorems,
    Threshold, ThresholdKind, Type,
};
use self::setting::Setting;
use self::site::{Site, Test};
use self::stability::Stability;
use crate::ratio::Ratio;
use crate::ring::Ring;
use crate::work::{self, LARGE, attempt};

/// Beyond this many variables nothing is eliminated: there are 2ⁿ faces.
const VARIABLES: usize = 10;

/// The values that a state variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// Any.
    Real,
    /// Zero or positive, as a population.
    NonNegative,
    /// Positive.
    Positive,
}

/// What to derive theorems about.
pub struct Problem<'a> {
    /// The map.
    pub model: &'a Definition,
    /// The present value of each parameter, or NaN. One that is positive is assumed to be.
    pub values: Vec<f64>,
    /// The range of each variable.
    pub ranges: Vec<Range>,
    /// The parameter, or `let` of parameters, to solve the thresholds for.
    pub wrt: Option<Id>,
    /// The invading variables, each with its next value as it was typed.
    pub invaders: Vec<(usize, Id)>,
}

/// A point and what was found out about it.
struct Finding<'a> {
    site: Site<'a>,
    local: Result<Local, &'static str>,
}

/// What follows from the Jacobian.
struct Local {
    linear: Linearization,
    stability: Stability,
    crossings: Vec<Crossing>,
}

/// The theorems, or why there are none.
pub fn derive(problem: &Problem<'_>) -> Result<Theorems, String> {
    let ring = Ring::default();
    let setting = match work::run(|| attempt(LARGE, || Setting::new(&ring, problem))) {
        Some(Err(why)) => return Err(why),
        Some(Ok(setting)) if problem.model.dimension() <= VARIABLES => setting,
        _ => return publish::as_written(problem),
    };
    let mut found = work::run(|| faces::search(&setting));
    let mut findings: Vec<_> = work::run(|| {
        // The last points matter most, so they go first while there is work left.
        let sites = std::mem::take(&mut found.sites).into_iter().rev();
        sites.map(|site| examine(site, &found.generic)).collect()
    });
    findings.reverse();
    let invasion = work::run(|| reproduction::next_generation(problem, &setting, &findings));
    work::run(|| publish::theorems(problem, &setting, &found, &findings, &invasion))
}

fn examine<'a>(mut site: Site<'a>, generic: &[Ratio]) -> Finding<'a> {
    const TOO_LONG: &str = "the formulas for its stability pass the limit on work";
    let mut copy = site.clone();
    let local = attempt(LARGE, || {
        Some(Linearization::new(&mut copy).map(|linear| {
            let stability = Stability::new(&mut copy, &linear);
            let crossings = thresholds::crossings(&copy, &linear, generic);
            Local { linear, stability, crossings }
        }))
    });
    if local.is_some() {
        site = copy;
    }
    Finding { site, local: local.unwrap_or(Err(TOO_LONG)) }
}

impl Finding<'_> {
    /// The formulas in which a part that recurs is worth a name.
    fn ratios(&self) -> Vec<&Ratio> {
        let mut all: Vec<&Ratio> = self.site.state.iter().collect();
        let mut tests: Vec<&Test> = self.site.exists.iter().collect();
        all.extend(self.site.shown_equations.iter().flatten());
        if let Ok(Local { linear, crossings, .. }) = &self.local {
            all.extend(linear.factors.iter().flat_map(|factor| &factor.coefficients));
            all.extend(linear.entries.iter().flatten().filter(|_| !linear.is_solved()));
            for crossing in crossings {
                all.extend(crossing.value.iter().chain(&crossing.coefficient));
                tests.extend(&crossing.when);
            }
        }
        all.extend(tests.into_iter().map(|test| &test.left));
        all
    }
}
