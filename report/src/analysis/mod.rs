//! The main job, and what else a picture needs computed. No other part of this crate computes.

mod attracting;
pub mod boundaries;
mod leading;
mod merge;

use dmap::continuation::{Bifurcation, ContinuationOptions, Diagram};
use dmap::curves::Curves;
use dmap::derive::Derivation;
use dmap::dynamics::{Chart, ChartOptions, Sweep, SweepOptions};
use dmap::fixed_points::{FixedPointOptions, FixedPoints};
use dmap::theorems::{TheoremOptions, Theorems};
use dmap::{ErrorKind, System, Vary};

pub use self::attracting::sweep_marks;
use self::attracting::unasked_period;
use self::leading::changes_stability;
pub use self::leading::{leading, repels, stability_changes};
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
        }
    }
}

/// The result of [`analyze`]. The first four parts are what each analysis gives alone. A model
/// with forcing or memory lacks some.
#[derive(serde::Serialize)]
pub struct Analysis {
    /// At the set parameters.
    pub fixed: Option<FixedPoints>,
    /// Along the first parameter.
    pub bifurcations: Option<Diagram>,
    /// Along the first parameter.
    pub sweep: Sweep,
    /// With a second parameter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curves: Option<Curves>,
    /// What the summary, the figures and the page show.
    pub extended: Extended,
    /// The parts that this kind of model does not have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// The bifurcations that only `extended` has.
    #[serde(skip)]
    pub(crate) further: Vec<Bifurcation>,
    /// Those of `extended` at which stability changes.
    #[serde(skip)]
    pub(crate) marks: Vec<Bifurcation>,
    #[serde(skip)]
    second: Option<Vary>,
    #[serde(skip)]
    pub(crate) chart: Option<Chart>,
    #[serde(skip)]
    pub(crate) derivation: Option<dmap::Result<Derivation>>,
    #[serde(skip)]
    pub(crate) theorems: Option<dmap::Result<Theorems>>,
}

/// A part of an [`Analysis`] that could not be asked for.
#[derive(serde::Serialize)]
pub struct LeftOut {
    /// Its key.
    pub part: &'static str,
    /// What that analysis says when it is asked alone.
    pub reason: String,
}

/// The bifurcations and curves that were asked for, together with those that they lead to.
#[derive(serde::Serialize)]
pub struct Extended {
    /// Also of the cycles that branch off, and of those that the sweep's orbits settle on.
    pub bifurcations: Option<Diagram>,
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
    let mut left_out = Vec::new();
    let budget = if certify { 1.0 } else { 0.0 };
    let bifurcations = system.bifurcations(first, &asked);
    let bifurcations = if_defined("bifurcations", bifurcations, system, &mut left_out)?;
    let curves =
        |second, switch| system.curves(first, second, &asked.clone().switch_curves(switch));
    let asked_curves = match second {
        Some(second) => if_defined("curves", curves(second, switch_curves), system, &mut left_out)?,
        None => None,
    };
    // Without a chosen branch, every curve through a point is followed anyway.
    let all_curves = match second.filter(|_| asked_curves.is_some()) {
        Some(second) if !switch_curves && options.near.is_some() => Some(curves(second, true)?),
        _ => asked_curves.clone(),
    };
    let fixed = system.fixed_points(&FixedPointOptions::new().period(period).budget(budget));
    let fixed = if_defined("fixed", fixed, system, &mut left_out)?;

    let (identity, longest) = (Identity::new(system, first)?, unasked_period(system));
    let extend = |bifurcations: &Diagram| -> dmap::Result<Diagram> {
        let mut diagram = match max_period {
            None if longest > period => {
                system.bifurcations(first, &asked.clone().max_period(longest))?
            }
            _ => bifurcations.clone(),
        };
        // The longer search may run out of work before it has all that the shorter one has.
        identity.merge(&mut diagram, bifurcations, |_| true);
        for warning in &bifurcations.warnings {
            if !diagram.warnings.contains(warning) {
                diagram.warnings.push(warning.clone());
            }
        }
        for other in
            attracting::diagrams(system, &sweep, longest.min(max_period.unwrap_or(longest)))
        {
            identity
                .merge(&mut diagram, &other, |located| changes_stability(located, &other, system));
        }
        Ok(diagram)
    };
    let diagram = bifurcations.as_ref().map(extend).transpose()?;
    let further = diagram.iter().zip(&bifurcations).flat_map(|(all, asked)| {
        all.bifurcations.iter().filter(|b| !identity.is_among(b, &asked.bifurcations))
    });
    let further = further.cloned().collect();
    Ok(Analysis {
        fixed,
        bifurcations,
        sweep,
        curves: asked_curves,
        left_out,
        further,
        marks: diagram.iter().flat_map(|all| stability_changes(all, system)).cloned().collect(),
        second: second.cloned(),
        chart: None,
        derivation: None,
        theorems: None,
        extended: Extended { bifurcations: diagram, curves: all_curves },
    })
}

impl Analysis {
    /// With two parameters, adds the chart that a picture lays under the curves. The analysis
    /// chooses its number of cells.
    pub fn add_chart(&mut self, system: &System, options: ChartOptions) -> dmap::Result<()> {
        if let (Some(second), None) = (&self.second, &self.chart) {
            // An orbit's cost grows with the dimension; that of the whole chart should not.
            let side = (600.0 / (system.dimension().max(2) as f64).sqrt()) as usize;
            let options = options.points(side, 3 * side / 4);
            self.chart = Some(system.chart(&self.sweep.vary, second, &options)?);
        }
        Ok(())
    }

    /// Adds the theorems and the Taylor tables, for a page or an article.
    pub fn add_formulas(&mut self, system: &System) {
        if let Some(diagram) = &self.extended.bifurcations {
            self.derivation.get_or_insert_with(|| leading::taylor_table(system, diagram));
        }
        if !system.is_forced() && !system.has_memory() {
            let options = TheoremOptions::new().wrt(self.sweep.vary.name());
            self.theorems.get_or_insert_with(|| system.theorems(&options));
        }
    }
}

/// None, with the reason in `left_out`, if the analysis refuses this kind of model.
fn if_defined<T>(
    part: &'static str,
    result: dmap::Result<T>,
    system: &System,
    left_out: &mut Vec<LeftOut>,
) -> dmap::Result<Option<T>> {
    match result {
        Err(why)
            if why.kind() == ErrorKind::Input && (system.is_forced() || system.has_memory()) =>
        {
            left_out.push(LeftOut { part, reason: why.to_string() });
            Ok(None)
        }
        result => result.map(Some),
    }
}

/// The bifurcation curves of fixed points and 2-cycles, and perhaps the tongues up to a period, to
/// lay over a chart of the same ranges. With `switch`, those of doubled period too.
pub fn chart_curves(
    system: &System,
    first: &Vary,
    second: &Vary,
    tongues: Option<usize>,
    switch: bool,
) -> dmap::Result<Curves> {
    let options = ContinuationOptions::new().certify(false).switch_curves(switch);
    let options = tongues.into_iter().fold(options, ContinuationOptions::tongues);
    system.curves(first, second, &options.max_period(unasked_period(system).min(2)))
}
