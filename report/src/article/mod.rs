//! A result as a section of a paper, in LaTeX.

mod analysis;
mod normal_forms;

use std::collections::VecDeque;

use dmap::derive::Symbol;
use dmap::{Parameters, System};

use crate::format::latex::{self, Names, escaped};
use crate::format::{Block, Caller, Document};
use crate::formulas::displays;
use crate::number::rounded;
use crate::states;

/// A section about a model. It opens with the equations.
pub struct Article<'a> {
    name: &'a str,
    pub system: &'a System,
    caller: &'a Caller,
    names: Names,
    blocks: Vec<String>,
    /// The figures that have no place yet.
    floats: VecDeque<String>,
}

impl<'a> Article<'a> {
    pub fn new(name: &'a str, system: &'a System, caller: &'a Caller) -> Self {
        let equations = system.equations();
        let lets = equations.lets.iter().map(|quantity| &quantity.name[..]);
        let parameters = system.parameter_names();
        let names = Names::new(system.state_names().into_iter().chain(parameters).chain(lets));
        let floats = caller.plates.iter().map(|plate| float(&plate.file, &plate.caption)).collect();
        let blocks = vec![format!("\\section{{Analysis of the map \\emph{{{}}}}}", escaped(name))];
        Self { name, system, caller, names, blocks, floats }
    }

    /// The equations and their values, with `notes` on the defaults among these.
    pub fn model(&mut self, parameters: &Parameters, start: &[f64], notes: Vec<String>) {
        let system = self.system;
        self.section("The model");
        // With its seasons composed and its clock rounded, nobody would recognise the map.
        let mut text = if system.forcing_period().is_some() || system.is_forced() {
            let lines: Vec<_> = system.source().lines().flat_map(latex::verbatim).collect();
            format!("The model reads\n\\begin{{quote}}\n{}\n\\end{{quote}}", lines.join("\\\\\n"))
        } else {
            let equations = system.equations();
            let next: Vec<_> = states::own(system, &equations.next).iter().collect();
            let lets: Vec<_> = equations.lets.iter().collect();
            let lets = (!lets.is_empty()).then(|| format!("\nwhere\n{}", displays(&lets)));
            let lead = "With a prime for the next value, the map is";
            format!("{lead}\n{}{}", displays(&next), lets.unwrap_or_default())
        };
        let own = system.typed_names().into_iter().zip(start.iter().copied());
        let own = own.chain(states::given_past(system, start)).collect();
        let all: [(_, Vec<_>); 2] = [
            ("Unless they vary, the parameters are", parameters.iter().collect()),
            ("Orbits start at", own),
        ];
        for (lead, values) in all.into_iter().filter(|(_, values)| !values.is_empty()) {
            let values: Vec<_> = values.iter().map(|(name, x)| assignment(name, *x, 12)).collect();
            text += &format!("\n{lead} {}.", values.join(", "));
        }
        self.blocks.push(text);
        let mut remarks = Document::default();
        states::remarks(system, start).into_iter().chain(notes).for_each(|r| remarks.paragraph(r));
        self.document(remarks);
    }

    pub fn section(&mut self, title: &str) {
        self.blocks.push(format!("\\subsection{{{title}}}"));
    }

    pub fn document(&mut self, document: Document) {
        let mut document = document.worded(self.caller, "..");
        // A terminal's remarks may end without a stop.
        for block in &mut document.blocks {
            if let Block::Paragraph(text) = block
                && !text.ends_with(['.', ':'])
            {
                text.push('.');
            }
        }
        self.blocks.extend(latex::blocks(&document, &self.names));
    }

    /// Places the figures here, but for the last `kept`.
    pub fn figures(&mut self, kept: usize) {
        self.blocks.extend(self.floats.drain(..self.floats.len().saturating_sub(kept)));
    }

    pub fn finish(mut self) -> String {
        self.figures(0);
        latex::file(&self.blocks)
    }
}

/// Names in the `caption` stand between dollar signs.
fn float(file: &str, caption: &str) -> String {
    let caption = caption.split('$').enumerate().map(|(at, part)| match at % 2 {
        0 => escaped(part),
        _ => format!("${}$", Symbol::new(part).latex),
    });
    format!(
        "\\begin{{figure}}[!tp]\n\\centering\n\
         \\includegraphics[width=\\linewidth,height=.62\\textheight,keepaspectratio]{{{file}}}\n\
         \\caption{{{}}}\n\\end{{figure}}",
        caption.collect::<String>()
    )
}

/// `name = value`, kept on one line.
fn assignment(name: &str, value: f64, digits: usize) -> String {
    format!("${{{} = {}}}$", Symbol::new(name).latex, latex::number(&rounded(value, digits)))
}
