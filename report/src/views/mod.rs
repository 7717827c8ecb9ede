//! How each result reads, as a document and as CSV, and which figures it has. Nothing here computes.

mod analysis;
mod bifurcations;
mod circles;
mod control;
mod curves;
mod fixed;
mod grids;
mod manifolds;
mod orbit;
mod sweep;
mod tangencies;

use std::io;

use dmap::System;
use dmap::dynamics::{Extension, Status};
use dmap::num_complex::Complex64;
use serde::Serialize;

pub use self::grids::ColouredChart;
pub use self::orbit::Excerpt;
pub use self::sweep::MarkedSweep;
use crate::article::Article;
use crate::figures::Scene;
use crate::format::{Csv, Document, Field, THROUGH};
use crate::number::{self, short};
use crate::page::Page;
use crate::plot::Figure;

/// Numbers kept for a picture.
const DRAWN_NUMBERS: usize = 6_000_000;

/// The result of an analysis of a model. Its JSON is what it serialises to.
pub trait View: Serialize {
    /// Whether the result depends on the box, and on the start.
    const USES: Uses;

    /// Adds this result's sections to a summary.
    fn describe(&self, system: &System, document: &mut Document);

    /// The data in full precision, as one table under a header row.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()>;

    /// What the reader must know.
    fn warnings(&self) -> Vec<&String>;

    /// Its picture, from the top down.
    fn figures(&self, scene: &Scene) -> Vec<Figure>;

    /// Adds this result's sections to a page.
    fn page(&self, page: &mut Page<'_>) -> io::Result<()> {
        page.section("Results");
        illustrate(self, page)
    }

    /// Adds this result's sections to an article.
    fn article(&self, article: &mut Article<'_>) {
        article.section("Results");
        article.figures(0);
        article.document(summary(self, article.system));
    }
}

/// Which of a system's settings a result depends on, so that defaults among them are announced.
pub struct Uses {
    pub bounds: bool,
    pub start: bool,
}

impl Uses {
    const BOX: Self = Self { bounds: true, start: false };
    const START: Self = Self { bounds: false, start: true };
    const BOTH: Self = Self { bounds: true, start: true };
}

/// Adds the figures and the summary of `result` to `page`.
fn illustrate(result: &(impl View + ?Sized), page: &mut Page<'_>) -> io::Result<()> {
    result.figures(page.scene).into_iter().try_for_each(|figure| page.figure(figure))?;
    page.document(summary(result, page.system));
    Ok(())
}

fn summary(result: &(impl View + ?Sized), system: &System) -> Document {
    let mut document = Document::default();
    result.describe(system, &mut document);
    document
}

/// Says how long the orbits ran that the default lengths left undecided.
fn extensions(extensions: &[Extension], document: &mut Document) {
    let each = extensions.iter().map(|Extension { orbits, transient, steps, .. }| {
        format!("{orbits} for {transient} + {steps} steps")
    });
    if !extensions.is_empty() {
        let each = each.collect::<Vec<_>>().join(", and ");
        document.paragraph(format!("Orbits that this left undecided ran for longer: {each}."));
    }
}

fn range(low: f64, high: f64) -> String {
    format!("{}{THROUGH}{}", short(low), short(high))
}

fn varied(vary: &dmap::Vary) -> String {
    format!("{} = {}", vary.name(), range(vary.low(), vary.high()))
}

/// A conjugate pair is one entry.
fn multipliers(values: &[Complex64]) -> String {
    let paired = |z: &Complex64| number::complex(*z).ends_with('i') && values.contains(&z.conj());
    let entries = values.iter().filter(|value| !(paired(value) && value.im < 0.0)).map(|value| {
        let text = number::complex(*value);
        if paired(value) { text.replace(" + ", " ± ") } else { text }
    });
    number::list(entries.collect())
}

/// `fixed`, `period 4`, `period 2, unstable`, `chaotic`.
fn behaviour(status: Status, period: Option<usize>, unstable: bool) -> String {
    let caught = if unstable { ", unstable" } else { "" };
    match (status, period) {
        (Status::Periodic, Some(period)) => format!("period {period}{caught}"),
        _ => format!("{status}{caught}"),
    }
}

/// A rotation number; that of a cycle is a fraction.
fn turns(rotation: f64, period: Option<usize>) -> String {
    let times = |q: usize| rotation * q as f64;
    match (1..=period.unwrap_or(0)).find(|q| (times(*q) - times(*q).round()).abs() < 1e-9) {
        Some(q @ 2..) => format!("{}/{q}", times(q).round()),
        _ => short(rotation),
    }
}

fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

/// `1 branch`, `2 branches`.
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The model's names in a CSV header: the varied `parameters`, and the user's variables.
fn columns<'a>(parameters: &[&'a str], system: &'a System) -> Vec<&'a str> {
    [parameters, &system.typed_names()].concat()
}

fn numbers(values: &[f64]) -> impl Iterator<Item = Field<'_>> {
    values.iter().copied().map(Field::Number)
}
