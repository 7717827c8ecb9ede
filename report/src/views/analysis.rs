//! The main job: several results, one after another.

use std::io;

use dmap::System;
use dmap::continuation::Bifurcation;

use super::{MarkedSweep, Uses, View, bifurcations, illustrate, summary};
use crate::analysis::{Analysis, Extended};
use crate::article::Article;
use crate::figures::{self, Colouring, Scene};
use crate::format::{Block, Csv, Document};
use crate::number::short;
use crate::page::Page;
use crate::plot::Figure;

impl View for Analysis {
    const USES: Uses = Uses::BOTH;

    fn describe(&self, system: &System, document: &mut Document) {
        if let Some(fixed) = &self.fixed {
            let (first, name) = (document.blocks.len(), self.sweep.vary.name());
            fixed.describe(system, document);
            // Everything else spans the range, so say which value this part is for.
            if let (Block::Heading(heading), Some(value)) =
                (&mut document.blocks[first], system.parameter(name))
            {
                *heading += &format!(", at {name} = {}", short(value));
            }
        }
        self.bifurcations.iter().for_each(|diagram| diagram.describe(system, document));
        describe_further(self, system, document);
        marked_sweep(self).describe(system, document);
        self.extended.curves.iter().for_each(|curves| curves.describe(system, document));
        describe_left_out(self, system, document);
    }

    /// One table cannot hold every part; this is the one that holds the bifurcations, if any can be.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        match &self.bifurcations {
            Some(diagram) => diagram.csv(system, csv),
            None => marked_sweep(self).csv(system, csv),
        }
    }

    fn warnings(&self) -> Vec<&String> {
        let Extended { bifurcations, curves } = &self.extended;
        let parts = [
            self.fixed.as_ref().map(|fixed| &fixed.warnings),
            bifurcations.as_ref().map(|diagram| &diagram.warnings),
            Some(&self.sweep.warnings),
            curves.as_ref().map(|curves| &curves.warnings),
        ];
        parts
            .into_iter()
            .flatten()
            .flatten()
            .chain(self.left_out.iter().map(|l| &l.reason))
            .collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        let sweep = figures::sweep(&self.sweep, &self.marks, scene);
        let branches = self.extended.bifurcations.as_ref().map(|all| figures::branches(all, scene));
        figures::paired(sweep, branches, scene).into_iter().chain(plane(self, scene)).collect()
    }

    fn page(&self, page: &mut Page<'_>) -> io::Result<()> {
        let (Extended { bifurcations: diagram, curves }, vary) = (&self.extended, &self.sweep.vary);
        if let Some(fixed) = &self.fixed {
            page.section("Fixed points");
            if let Some(value) = fixed.parameters.get(vary.name()) {
                page.only_at(vary.name(), value);
            }
            page.document(summary(fixed, page.system));
        }
        if let Some(diagram) = diagram {
            page.summarize(diagram);
            page.section("Bifurcations");
            illustrate(diagram, page)?;
            page.normal_forms(diagram.bifurcations.iter(), std::slice::from_ref(vary));
        }
        page.section("Long-run dynamics");
        illustrate(&marked_sweep(self), page)?;
        let mut left_out = Document::default();
        describe_left_out(self, page.system, &mut left_out);
        page.document(left_out);
        if let Some(figure) = plane(self, page.scene) {
            page.section("Two parameters");
            page.figure(figure)?;
        }
        if let Some(curves) = curves {
            page.document(summary(curves, page.system));
            let is_new = |located: &&Bifurcation| {
                diagram
                    .iter()
                    .flat_map(|all| &all.bifurcations)
                    .all(|known| known.parameters != located.parameters)
            };
            page.normal_forms(curves.bifurcations.iter().filter(is_new), &curves.vary);
        }
        self.theorems.iter().for_each(|theorems| page.theorems(theorems));
        if let Some((derivation, diagram)) = self.derivation.as_ref().zip(diagram.as_ref()) {
            page.section("Taylor tables");
            page.taylor_tables(derivation, diagram);
        }
        Ok(())
    }

    fn article(&self, article: &mut Article<'_>) {
        let (Extended { bifurcations: diagram, curves }, vary) = (&self.extended, &self.sweep.vary);
        let (system, has_plane) = (article.system, curves.is_some() || self.chart.is_some());
        self.theorems.iter().for_each(|theorems| article.theorems(theorems));
        if let Some(fixed) = &self.fixed {
            article.section("Fixed points");
            if let Some(value) = fixed.parameters.get(vary.name()) {
                article.only_at(vary.name(), value);
            }
            article.document(summary(fixed, system));
        }
        if let Some(diagram) = diagram {
            article.section("Bifurcations");
            article.document(summary(diagram, system));
            article.figures(usize::from(has_plane));
            article.normal_forms(diagram.bifurcations.iter(), std::slice::from_ref(vary));
        }
        article.section("Long-run dynamics");
        article.figures(usize::from(has_plane));
        let mut dynamics = summary(&marked_sweep(self), system);
        describe_left_out(self, system, &mut dynamics);
        article.document(dynamics);
        if let Some(curves) = curves {
            article.section("Two parameters");
            article.document(summary(curves, system));
            let known = || diagram.iter().flat_map(|all| &all.bifurcations);
            let is_new = |new: &&Bifurcation| known().all(|old| old.parameters != new.parameters);
            article.normal_forms(curves.bifurcations.iter().filter(is_new), &curves.vary);
        }
        article.figures(0);
        if let Some((derivation, diagram)) = self.derivation.as_ref().zip(diagram.as_ref()) {
            article.taylor_tables(derivation, diagram);
        }
    }
}

fn describe_left_out(analysis: &Analysis, system: &System, document: &mut Document) {
    let left_out = &analysis.left_out;
    if !left_out.is_empty() {
        let parts: Vec<_> =
            left_out.iter().map(|l| l.part.replace("fixed", "fixed points")).collect();
        document.heading(format!("Left out: {}", parts.join(", ")));
        // Forcing rules them all out for one reason.
        let reasons = left_out.iter().take(if system.is_forced() { 1 } else { usize::MAX });
        reasons.for_each(|l| document.paragraph(format!("- {}.", l.reason)));
    }
}

/// A summary keeps what was asked for apart, so that the fixed points' table reads at a glance.
fn describe_further(analysis: &Analysis, system: &System, document: &mut Document) {
    let (Some(asked), Some(all)) = (&analysis.bifurcations, &analysis.extended.bifurcations) else {
        return;
    };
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
    MarkedSweep { sweep: &analysis.sweep, marks: &analysis.marks }
}

/// The curves over the chart, or whichever of them there is.
fn plane(analysis: &Analysis, scene: &Scene) -> Option<Figure> {
    Some(match (&analysis.extended.curves, &analysis.chart) {
        (Some(curves), Some(chart)) => {
            figures::curves_over_chart(curves, chart, Colouring::Period, scene)
        }
        (Some(curves), None) => figures::curves(curves, scene),
        (None, chart) => figures::chart(chart.as_ref()?, Colouring::Period),
    })
}
