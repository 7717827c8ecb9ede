//! The main job, and what else a picture needs computed. No other part of this crate computes.

mod attracting;
mod leading;
mod merge;

use dmap::continuation::{Bifurcation, ContinuationOptions, Diagram};
use dmap::curves::Curves;
use dmap::derive::Derivation;
use dmap::dynamics::{Chart, ChartOptions, Sweep, SweepOptions};
use dmap::fixed_points::{FixedPointOptions, FixedPoints};
use dmap::{System, Vary};

pub use self::attracting::sweep_marks;
use self::attracting::unasked_period;
pub use self::leading::{changes_stability, leading, repels};
use self::merge::Identity;

/// The options of [`analyze`].
#[derive(Clone, Debug)]
pub struct AnalysisOptions {
    /// The least period of the points to find and follow.
    pub period: usize,
    /// Follows what is born at flips and branch points up to this period, and nothing longer.
    pub max_period: Option<usize>,
    /// Follows only the branch nearest this state.
    pub near: Option<Vec<f64>>,
    /// Whether to try interval proofs.
    pub certify: bool,
    /// Whether [`Analysis::curves`] too has the other curves through each codimension-2 point.
    pub switch_curves: bool,
    /// The cycles that its orbits settle on are followed, if it keeps a state of each.
    pub sweep: SweepOptions,
    /// The chart to lay under the curves in a picture. The analysis chooses its number of cells.
    pub chart: Option<ChartOptions>,
    /// Whether to derive the Taylor tables for a page.
    pub taylor_tables: bool,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self {
            period: 1,
            max_period: None,
            near: None,
            certify: true,
            switch_curves: false,
            sweep: SweepOptions::new(),
            chart: None,
            taylor_tables: false,
        }
    }
}

/// The result of [`analyze`]. The first four parts are what each analysis gives alone.
#[derive(serde::Serialize)]
pub struct Analysis {
    /// At the set parameters.
    pub fixed: FixedPoints,
    /// Along the first parameter.
    pub bifurcations: Diagram,
    /// Along the first parameter.
    pub sweep: Sweep,
    /// With a second parameter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curves: Option<Curves>,
    /// What the summary, the figures and the page show.
    pub extended: Extended,
    /// The bifurcations that only `extended` has.
    #[serde(skip)]
    pub(crate) further: Vec<Bifurcation>,
    #[serde(skip)]
    pub(crate) chart: Option<Chart>,
    #[serde(skip)]
    pub(crate) derivation: Option<dmap::Result<Derivation>>,
}

/// The bifurcations and curves that were asked for, together with those that they lead to.
#[derive(serde::Serialize)]
pub struct Extended {
    /// Also of the cycles that branch off, and of those that the sweep's orbits settle on.
    pub bifurcations: Diagram,
    /// Also the other curves through each codimension-2 point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curves: Option<Curves>,
}

/// Fixed points, bifurcations and a sweep along `first`; with a `second` parameter, curves too.
pub fn analyze(
    system: &System,
    first: &Vary,
    second: Option<&Vary>,
    options: AnalysisOptions,
) -> dmap::Result<Analysis> {
    let AnalysisOptions { period, max_period, certify, switch_curves, .. } = options;
    let mut asked = ContinuationOptions::new().period(period).certify(certify);
    asked = max_period.into_iter().fold(asked, ContinuationOptions::max_period);
    asked = options.near.as_deref().into_iter().fold(asked, ContinuationOptions::near);

    // The options are dropped at once, which tells their progress callback that the sweep is over.
    let sweep = system.sweep(first, &{ options.sweep })?;
    let bifurcations = system.bifurcations(first, &asked)?;
    let curves = |switch| {
        let options = asked.clone().switch_curves(switch);
        second.map(|second| system.curves(first, second, &options)).transpose()
    };
    let asked_curves = curves(switch_curves)?;
    let all_curves = if switch_curves { asked_curves.clone() } else { curves(true)? };
    let budget = if certify { 1.0 } else { 0.0 };
    let fixed = system.fixed_points(&FixedPointOptions::new().period(period).budget(budget))?;

    let (identity, longest) = (Identity::new(system, first)?, unasked_period(system));
    let mut diagram = match max_period {
        None if longest > period => system.bifurcations(first, &asked.max_period(longest))?,
        _ => bifurcations.clone(),
    };
    // The longer search may run out of work before it has all that the shorter one has.
    identity.merge(&mut diagram, &bifurcations, |_| true);
    for warning in &bifurcations.warnings {
        if !diagram.warnings.contains(warning) {
            diagram.warnings.push(warning.clone());
        }
    }
    for other in attracting::diagrams(system, &sweep, longest.min(max_period.unwrap_or(longest))) {
        identity.merge(&mut diagram, &other, changes_stability);
    }
    let is_further = |b: &&Bifurcation| !identity.is_among(b, &bifurcations.bifurcations);
    let further = diagram.bifurcations.iter().filter(is_further).cloned().collect();

    let chart = second.zip(options.chart).map(|(second, options)| {
        // An orbit's cost grows with the dimension; that of the whole chart should not.
        let side = (600.0 / (system.dimension().max(2) as f64).sqrt()) as usize;
        system.chart(first, second, &options.points(side, 3 * side / 4))
    });
    Ok(Analysis {
        fixed,
        bifurcations,
        sweep,
        curves: asked_curves,
        further,
        chart: chart.transpose()?,
        derivation: options.taylor_tables.then(|| leading::taylor_table(system, &diagram)),
        extended: Extended { bifurcations: diagram, curves: all_curves },
    })
}

/// The bifurcation curves of fixed points and 2-cycles, to lay over a chart of the same ranges.
pub fn chart_curves(system: &System, first: &Vary, second: &Vary) -> dmap::Result<Curves> {
    let options = ContinuationOptions::new().certify(false).switch_curves(true);
    system.curves(first, second, &options.max_period(unasked_period(system).min(2)))
}
