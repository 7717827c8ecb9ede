//! The parts that only the page of a whole analysis has.

use dmap::continuation::{Bifurcation, Diagram};
use dmap::derive::Derivation;
use dmap::normal_form::Kind;
use dmap::{System, Vary};

use super::{Page, escaped, listing, math, normal_forms};
use crate::analysis::{leading, stability_changes};
use crate::formulas::normal_forms::CONVENTION;
use crate::formulas::{Formulas, displays};
use crate::number::typeset;

/// The summary names no more bifurcations than this.
const IN_SUMMARY: usize = 6;
/// A longer table of formulas starts folded.
const MOST_OPEN: usize = 20;

/// The bifurcations at which something stable appears or is lost.
fn summary(diagram: &Diagram, system: &System) -> String {
    let vary = &diagram.vary;
    let range = format!(
        "For {} from {} to {}",
        math::name(vary.name()),
        typeset(vary.low(), 12),
        typeset(vary.high(), 12)
    );
    let changes: Vec<_> = stability_changes(diagram, system).collect();
    let items = changes.iter().take(IN_SUMMARY).map(|located| {
        let proved = if located.certified { " (proved)" } else { "" };
        format!(
            "<li>{}{proved}</li>\n",
            normal_forms::title(located, std::slice::from_ref(vary), 7)
        )
    });
    let more = (changes.len() > IN_SUMMARY)
        .then(|| format!("<li>and {} more</li>\n", changes.len() - IN_SUMMARY));
    let collides = changes.iter().any(|located| located.kind == Kind::BorderCollision);
    let or = if collides { ", or something stable meets a border," } else { "" };
    let findings = match changes.len() {
        0 => format!(
            "<p>{range}, no change of stability was located on the branches followed.</p>\n"
        ),
        _ => format!(
            "<p>{range}, stability changes{or} at:</p>\n<ul>\n{}</ul>\n",
            items.chain(more).collect::<String>()
        ),
    };
    format!("<div class=\"summary\">\n{findings}</div>\n")
}

impl Page<'_> {
    /// Heads the page with the changes of stability in `diagram`.
    pub fn summarize(&mut self, diagram: &Diagram) {
        self.summary = summary(diagram, self.system);
    }

    /// Says that a section holds for one value of the varied parameter.
    pub fn only_at(&mut self, name: &str, value: f64) {
        let at = math::assignment(name, value, 12);
        self.body += &format!("<p>This section is at {at}; the others span the range.</p>\n");
    }

    pub fn normal_forms<'b>(
        &mut self,
        points: impl Iterator<Item = &'b Bifurcation>,
        varied: &[Vary],
    ) {
        let variables = self.system.typed_names();
        let cards: String =
            points.map(|located| normal_forms::card(located, varied, &variables)).collect();
        if !cards.is_empty() && !self.system.has_memory() {
            self.body += &format!("<h3>Normal forms and proofs</h3>\n<p>{CONVENTION}</p>\n{cards}");
        }
    }

    pub fn taylor_tables(&mut self, derivation: &dmap::Result<Derivation>, diagram: &Diagram) {
        let derivation = match derivation {
            Ok(derivation) => derivation,
            Err(why) => {
                let why = escaped(&why.to_string());
                self.body += &format!("<p class=\"warning\">No tables: {why}.</p>\n");
                return;
            }
        };
        if let Some(located) = leading(diagram, self.system) {
            let title = normal_forms::title(located, std::slice::from_ref(&diagram.vary), 10);
            self.body += &format!(
                "<p>The formulas hold in general. The values beside them are at the {title}.</p>\n"
            );
        }
        for warning in &derivation.warnings {
            self.body += &format!("<p class=\"warning\">Warning: {}</p>\n", escaped(warning));
        }
        let tables = Formulas { name: self.name, derivation };
        for section in tables.sections() {
            // The equations head the page already, so here they are for copying.
            let open = section.quantities.len() <= MOST_OPEN && section.heading != "Model";
            self.body += &format!(
                "<details{}>\n<summary>{}</summary>\n<p>{}</p>\n{}\
                 <details class=\"latex\">\n<summary>LaTeX</summary>\n{}</details>\n</details>\n",
                if open { " open" } else { "" },
                section.heading,
                escaped(&section.legend()),
                math::equations(section.quantities.iter().copied()),
                listing("latex", &displays(&section.quantities)),
            );
        }
    }
}
