//! What a command has found, with the model that it is about.

use std::io::{self, Write};

use dmap::System;
use dmap::circles::Circles;
use dmap::continuation::{Bifurcation, Diagram};
use dmap::control::Control;
use dmap::curves::Curves;
use dmap::derive::Derivation;
use dmap::dynamics::{Basins, Chart, ChartOptions, Orbit, Sweep};
use dmap::fixed_points::FixedPoints;
use dmap::manifolds::Manifolds;
use dmap::tangencies::Tangencies;
use dmap::theorems::Theorems;
use dmap::verify::{self, Claims};
use dmap_report::{
    Analysis, BoundedBasins, Caller, ColouredChart, Colouring, Excerpt, Format, Formulas,
    MarkedSweep, Medium, PanelPlace, Plate, Render, Report, Stated, Style, Verified, View,
    sweep_marks,
};
use serde::{Serialize, Serializer};

use crate::options::given;
use crate::{Context, Failure, IN_BROWSER, Outcome};

/// The result of a command. It serialises as the command's JSON.
pub struct Answer {
    /// What the user calls the model, or the claims.
    pub name: String,
    /// The model, with the command's values.
    pub system: System,
    /// The library's result.
    pub finding: Finding,
}

/// The library's result, with what a summary or a picture needs beside it.
#[expect(missing_docs, reason = "each holds the result of that name")]
pub enum Finding {
    Analysis(Box<Analysis>),
    FixedPoints(FixedPoints),
    Diagram(Diagram),
    Curves(Curves),
    Circles(Circles),
    Manifolds(Manifolds),
    Tangencies(Tangencies),
    Control(Box<Control>),
    /// With how many states a summary lists.
    Orbit(Orbit, usize),
    /// With the bifurcations to mark, once a picture has needed them.
    Sweep(Sweep, Option<Vec<Bifurcation>>),
    Chart(Chart, Colouring, Option<Curves>),
    Basins(Basins),
    BoundedBasins(BoundedBasins),
    Theorems(Box<Theorems>),
    Derivation(Box<Derivation>),
    Claims(verify::Report),
}

/// The first expression for a result that has a picture, and the second for one that has none. That
/// gets what renders it, what its JSON is, and its warnings.
macro_rules! each {
    ($answer:expr, |$view:ident| $drawn:expr, |$render:pat, $data:pat, $warnings:pat_param| $written:expr) => {{
        let Answer { name, system, finding } = $answer;
        macro_rules! drawn {
            ($value:expr) => {{
                let $view = $value;
                $drawn
            }};
        }
        macro_rules! written {
            ($values:expr) => {{
                let ($render, $data, $warnings) = $values;
                $written
            }};
        }
        match finding {
            Finding::Analysis(analysis) => drawn!(&**analysis),
            Finding::FixedPoints(found) => drawn!(found),
            Finding::Orbit(orbit, listed) => drawn!(&Excerpt { orbit, listed: *listed }),
            Finding::Sweep(sweep, marks) => {
                drawn!(&MarkedSweep { sweep, marks: marks.as_deref().unwrap_or_default() })
            }
            Finding::Chart(chart, colouring, curves) => {
                drawn!(&ColouredChart { chart, colouring: *colouring, curves: curves.as_ref() })
            }
            _ if IN_BROWSER => unreachable!("no command in the browser finds the rest"),
            Finding::Diagram(diagram) => drawn!(diagram),
            Finding::Curves(curves) => drawn!(curves),
            Finding::Circles(circles) => drawn!(circles),
            Finding::Manifolds(manifolds) => drawn!(manifolds),
            Finding::Tangencies(tangencies) => drawn!(tangencies),
            Finding::Control(control) => drawn!(&**control),
            Finding::Basins(basins) => drawn!(basins),
            Finding::BoundedBasins(basins) => drawn!(basins),
            Finding::Theorems(theorems) => written!((
                &Stated { name, equations: &system.equations(), theorems },
                theorems,
                &theorems.warnings
            )),
            Finding::Derivation(derivation) => {
                written!((&Formulas { name, derivation }, derivation, &derivation.warnings))
            }
            Finding::Claims(report) => {
                let (variables, own) = (system.state_names(), system.typed_names().len());
                let verified = &Verified { name, variables, own, report };
                written!((verified, verified, &report.warnings))
            }
        }
    }};
}

impl Answer {
    /// The verdicts on `claims`, which the user calls `name`.
    pub fn verify(name: &str, system: System, claims: Claims, context: &Context) -> Outcome<Self> {
        let report = system.verify(&given!(claims, progress: context.bar("checks")))?;
        Ok(Self { name: name.to_owned(), system, finding: Finding::Claims(report) })
    }

    /// Computes what only a picture or typeset formulas need, if the `context` wants those and that
    /// has not been done. Call it before they are drawn or written.
    pub fn complete(&mut self, context: &Context) -> Outcome<()> {
        let (system, wants) = (&self.system, context.wants);
        match &mut self.finding {
            Finding::Sweep(sweep, marks @ None) if wants.picture => {
                *marks = Some(sweep_marks(system, sweep)?);
            }
            Finding::Analysis(analysis) => {
                if wants.picture {
                    let options = given!(ChartOptions::new(), progress: context.bar("orbits"));
                    analysis.add_chart(system, options)?;
                }
                if wants.formulas {
                    analysis.add_formulas(system);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes it as text or data.
    pub fn write(&self, format: Format, caller: &Caller, out: &mut dyn Write) -> io::Result<()> {
        each!(self, |view| self.report(view)?.write(format, caller, out), |render, _, _| render
            .write(format, caller, out))
    }

    /// Its picture or its page, and where the panels of a picture are.
    pub fn draw(
        &self,
        medium: Medium,
        style: &Style,
        caller: &Caller,
    ) -> Outcome<(Vec<u8>, Vec<PanelPlace>)> {
        let mut bytes = Vec::new();
        let panels = each!(
            self,
            |view| self.report(view)?.draw(medium, style, caller, &mut bytes)?,
            |_, _, _| {
                return Err(Failure::input("this result has no picture or page"));
            }
        );
        Ok((bytes, panels))
    }

    /// The PDF files that its LaTeX includes, if it is a whole analysis. They go
    /// beside the LaTeX file, whose name without its extension is `stem`.
    pub fn plates(&self, stem: &str, style: &Style) -> Outcome<Vec<Plate>> {
        let Finding::Analysis(analysis) = &self.finding else { return Ok(Vec::new()) };
        Ok(self.report(&**analysis)?.plates(stem, style)?)
    }

    /// Which defaults it depends on. A summary says so itself; data does not.
    pub fn notes(&self) -> Vec<String> {
        each!(
            self,
            |view| self.report(view).map(|report| report.notes()).unwrap_or_default(),
            |_, _, _| Vec::new()
        )
    }

    /// What the reader must know.
    pub fn warnings(&self) -> Vec<String> {
        each!(self, |view| view.warnings().into_iter().cloned().collect(), |_, _, all| all.clone())
    }

    fn report<'a, T: View>(&'a self, view: &'a T) -> io::Result<Report<'a, T>> {
        Report::new(&self.name, &self.system, view)
            .map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        each!(
            self,
            |view| self.report(view).map_err(serde::ser::Error::custom)?.serialize(to),
            |_, data, _| data.serialize(to)
        )
    }
}
