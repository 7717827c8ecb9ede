//! dmap's whole analysis, [`analyze`], and every result as text, JSON, CSV, LaTeX, Markdown, figure
//! and page. All of it is written as bytes: there is no terminal, argument or file here.
//!
//! This crate serves dmap's front ends, which pin its exact version. **It has no stable
//! interface**; depend on `dmap-core` instead.
//!
//! ```
//! use dmap::fixed_points::FixedPointOptions;
//! use dmap_report::{Caller, Format, Medium, Render, Report, Style};
//!
//! let system = dmap::System::parse("params r = 2.5; x' = r*x*(1 - x); box x = 0..1")?;
//! let points = system.fixed_points(&FixedPointOptions::new())?;
//! let report = Report::new("logistic", &system, &points)?;
//! let (mut text, mut picture) = (Vec::new(), Vec::new());
//! report.write(Format::Text, &Caller::default(), &mut text)?;
//! report.draw(Medium::Svg, &Style::default(), &Caller::default(), &mut picture)?;
//! assert!(String::from_utf8(text)?.contains("sink") && picture.ends_with(b"</svg>\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A new kind of result needs a file in `figures` that draws it, and one in `views` that implements
//! [`View`] for it. [`Report`] then gives it every format and medium.

mod analysis;
mod article;
mod catalogue;
mod claims;
mod figures;
mod format;
mod formulas;
mod number;
mod page;
mod plot;
mod report;
mod states;
mod theorems;
mod views;

pub use analysis::boundaries::{BoundedBasins, bounded_basins};
pub use analysis::{
    Analysis, AnalysisOptions, Extended, LeftOut, analyze, chart_curves, sweep_marks,
};
pub use catalogue::{Catalogue, CatalogueEntry};
pub use claims::Verified;
pub use figures::{Colouring, Style};
pub use format::{Caller, Format, Plate, Render, printable};
pub use formulas::Formulas;
pub use plot::{PanelPlace, Paper};
pub use report::{Medium, Report};
pub use theorems::Stated;
pub use views::{ColouredChart, Excerpt, MarkedSweep, View};
