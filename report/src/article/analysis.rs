//! The parts that only the article on a whole analysis has.

use dmap::Vary;
use dmap::continuation::{Bifurcation, Diagram};
use dmap::derive::Derivation;
use dmap::theorems::Theorems;

use super::{Article, assignment, normal_forms};
use crate::analysis::leading;
use crate::formulas::Formulas;
use crate::formulas::normal_forms::{CONVENTION, title};

impl Article<'_> {
    pub fn theorems(&mut self, theorems: &dmap::Result<Theorems>) {
        self.section("Existence and stability of fixed points");
        self.blocks.push(match theorems {
            Ok(theorems) => crate::theorems::for_article(theorems),
            Err(why) => self.names.typeset(&format!("No theorems: {why}.")),
        });
    }

    /// Says that a section holds for one value of the varied parameter.
    pub fn only_at(&mut self, name: &str, value: f64) {
        self.blocks.push(format!("These results are at {}.", assignment(name, value, 12)));
    }

    pub fn normal_forms<'b>(
        &mut self,
        points: impl Iterator<Item = &'b Bifurcation>,
        varied: &[Vary],
    ) {
        let variables = self.system.typed_names();
        let points: Vec<_> =
            points.map(|at| normal_forms::paragraph(at, varied, &variables, &self.names)).collect();
        if !points.is_empty() && !self.system.has_memory() {
            self.section("Normal forms and proofs");
            self.blocks.push(CONVENTION.into());
            self.blocks.extend(points);
        }
    }

    pub fn taylor_tables(&mut self, derivation: &dmap::Result<Derivation>, diagram: &Diagram) {
        self.section("Taylor expansion");
        let derivation = match derivation {
            Ok(derivation) => derivation,
            Err(why) => return self.blocks.push(self.names.typeset(&format!("No tables: {why}."))),
        };
        if let Some(located) = leading(diagram, self.system) {
            let varied = std::slice::from_ref(&diagram.vary);
            self.blocks.push(format!(
                "The formulas hold in general. The values beside them are at the {}.",
                title(located, varied, |name, value| assignment(name, value, 10))
            ));
        }
        let warnings = derivation.warnings.iter();
        self.blocks.extend(warnings.map(|text| self.names.typeset(&format!("Warning: {text}"))));
        let tables = Formulas { name: self.name, derivation };
        let sections = tables.sections().into_iter().filter(|section| section.heading != "Model");
        self.blocks.extend(sections.map(|section| section.latex("subsubsection*", &self.names)));
    }
}
