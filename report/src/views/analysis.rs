//! The main job: several results, one after another.

use std::io;

use dmap::System;
use dmap::continuation::Bifurcation;

use super::{MarkedSweep, Uses, View, bifurcations, illustrate, summary};
use crate::analysis::{Analysis, Extended};
use crate::figures::{self, Colouring};
use crate::format::{Block, Csv, Document};
use crate::number::short;
use crate::page::Page;
use crate::plot::Figure;

impl View for Analysis {
    const USES: Uses = Uses::BOTH;

    fn describe(&self, system: &System, document: &mut Document) {
        let (first, name) = (document.blocks.len(), self.sweep.vary.name());
        self.fixed.describe(system, document);
        // Everything else spans the range, so say which value this part is for.
        if let (Block::Heading(heading), Some(value)) =
            (&mut document.blocks[first], system.parameter(name))
        {
            *heading += &format!(", at {name} = {}", short(value));
        }
        self.bifurcations.describe(system, document);
        describe_further(self, system, document);
        marked_sweep(self).describe(system, document);
        self.extended.curves.iter().for_each(|curves| curves.describe(system, document));
    }

    /// One table cannot hold every part; this is the one that holds the bifurcations.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        self.bifurcations.csv(system, csv)
    }

    fn warnings(&self) -> Vec<&String> {
        let Extended { bifurcations, curves } = &self.extended;
        let parts = [&self.fixed.warnings, &bifurcations.warnings, &self.sweep.warnings];
        parts.into_iter().chain(curves.iter().map(|curves| &curves.warnings)).flatten().collect()
    }

    fn figures(&self, system: &System) -> Vec<Figure> {
        let parts =
            [marked_sweep(self).figures(system), self.extended.bifurcations.figures(system)];
        parts.into_iter().flatten().chain(plane(self)).collect()
    }

    fn page(&self, page: &mut Page<'_>) -> io::Result<()> {
        let Extended { bifurcations: diagram, curves } = &self.extended;
        page.summarize(diagram);
        page.section("Fixed points");
        if let Some(value) = self.fixed.parameters.get(diagram.vary.name()) {
            page.only_at(diagram.vary.name(), value);
        }
        page.document(summary(&self.fixed, page.system));
        page.section("Bifurcations");
        illustrate(diagram, page)?;
        page.normal_forms(diagram.bifurcations.iter(), std::slice::from_ref(&diagram.vary));
        page.section("Long-run dynamics");
        illustrate(&marked_sweep(self), page)?;
        if let Some((curves, figure)) = curves.as_ref().zip(plane(self)) {
            page.section("Two parameters");
            page.figure(&figure)?;
            page.document(summary(curves, page.system));
            let is_new = |located: &&Bifurcation| {
                diagram.bifurcations.iter().all(|known| known.parameters != located.parameters)
            };
            page.normal_forms(curves.bifurcations.iter().filter(is_new), &curves.vary);
        }
        if let Some(derivation) = &self.derivation {
            page.section("Taylor tables");
            page.taylor_tables(derivation, diagram);
        }
        Ok(())
    }
}

/// A summary keeps what was asked for apart, so that the fixed points' table reads at a glance.
fn describe_further(analysis: &Analysis, system: &System, document: &mut Document) {
    let (asked, all) = (&analysis.bifurcations, &analysis.extended.bifurcations);
    let mut warnings = all.warnings.clone();
    warnings.retain(|warning| !asked.warnings.contains(warning));
    if !(analysis.further.is_empty() && warnings.is_empty()) {
        document
            .heading("Further bifurcations, of what branches off or attracts the sweep's orbits");
        bifurcations::table(&analysis.further, std::slice::from_ref(&all.vary), system, document);
        document.warnings(&warnings);
    }
}

fn marked_sweep(analysis: &Analysis) -> MarkedSweep<'_> {
    MarkedSweep { sweep: &analysis.sweep, marks: &analysis.extended.bifurcations.bifurcations }
}

/// Any curves, over the chart if there is one.
fn plane(analysis: &Analysis) -> Option<Figure> {
    let curves = analysis.extended.curves.as_ref()?;
    Some(match &analysis.chart {
        Some(chart) => figures::curves_over_chart(curves, chart, Colouring::Period),
        None => figures::curves(curves),
    })
}
