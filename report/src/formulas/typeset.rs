//! A derivation as LaTeX, and as Markdown with displayed mathematics.

use dmap::derive::{Derivation, Quantity};

use super::{Formulas, Section, shown_value};
use crate::format::latex::{self, Names, math_width};
use crate::format::markdown_escaped;

/// TeX holds a whole display in memory, so a long table is set as several.
const DISPLAY_LINES: usize = 200;

/// The width in points for a formula and its value on one line, beside a short left side.
const LINE: f64 = 280.0;

pub fn latex(formulas: &Formulas<'_>) -> String {
    let Derivation { variables, parameters, wrt, .. } = formulas.derivation;
    let parameters = parameters.iter().flat_map(|all| all.iter().map(|(name, _)| name));
    let names = Names::new(variables.iter().chain(wrt).map(String::as_str).chain(parameters));
    let mut blocks = vec![format!("\\section*{{{}}}", latex::escaped(&formulas.title()))];
    blocks.extend(remarks(formulas).map(|remark| names.typeset(&remark)));
    blocks.extend(formulas.sections().iter().map(|section| section.latex("subsection*", &names)));
    latex::file(&blocks)
}

impl Section<'_> {
    /// Under a heading of the given `level`.
    pub fn latex(&self, level: &str, names: &Names) -> String {
        let heading = format!("\\{level}{{{}}}", self.heading);
        let lines =
            [heading, names.typeset_marked(&self.marked_legend), displays(&self.quantities)];
        lines.into_iter().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

/// The equations in `align*` environments, which need only amsmath and fit the narrowest standard
/// text width.
pub fn displays(quantities: &[&Quantity]) -> String {
    let lines: Vec<_> = quantities.iter().copied().flat_map(aligned).collect();
    let displays: Vec<_> =
        lines.chunks(DISPLAY_LINES).map(|lines| display("align*", lines)).collect();
    // No page break parts a formula from its value.
    latex::breakable(&displays.join("\n").replace("\\\n&\\approx", "\\*\n&\\approx"))
}

pub fn markdown(formulas: &Formulas<'_>) -> String {
    let mut blocks = vec![format!("# {}", markdown_escaped(&formulas.title()))];
    blocks.extend(remarks(formulas).map(|remark| markdown_escaped(&remark)));
    for section in formulas.sections() {
        blocks.push(format!("## {}", section.heading));
        blocks
            .extend(Some(markdown_escaped(&section.legend())).filter(|legend| !legend.is_empty()));
        let lines: Vec<_> = section.quantities.into_iter().flat_map(aligned).collect();
        let math = |lines| format!("$$\n{}\n$$", display("aligned", lines));
        blocks.extend(lines.chunks(DISPLAY_LINES).map(math));
    }
    blocks.join("\n\n") + "\n"
}

fn remarks(formulas: &Formulas<'_>) -> impl Iterator<Item = String> {
    let warnings = formulas.derivation.warnings.iter().map(|warning| format!("Warning: {warning}"));
    formulas.point().into_iter().chain(warnings)
}

fn display(environment: &str, lines: &[String]) -> String {
    format!("\\begin{{{environment}}}\n{}\n\\end{{{environment}}}", lines.join(" \\\\\n"))
}

/// The lines of one equation, aligned at its equals sign.
fn aligned(quantity: &Quantity) -> Vec<String> {
    let (first, rest) = match quantity.latex_lines.split_first() {
        Some((first, rest)) => (&first[..], rest),
        None => ("\\text{(too long to print)}", &[][..]),
    };
    let mut lines = vec![format!("{} &= {first}", quantity.symbol.latex)];
    lines.extend(rest.iter().map(|line| format!("&\\quad {{}}{line}")));
    let value = shown_value(quantity).map(|value| match value.split_once('e') {
        Some((mantissa, power)) => format!("\\approx {mantissa} \\cdot 10^{{{power}}}"),
        None => format!("\\approx {value}"),
    });
    let undefined = quantity.undefined.as_ref().map(|_| "\\quad \\text{(not defined here)}".into());
    match value.or(undefined) {
        Some(value) if lines.len() == 1 && math_width(&format!("{first} {value}")) <= LINE => {
            lines[0] += &format!(" {value}");
        }
        value => lines.extend(value.map(|value| format!("&{value}"))),
    }
    lines
}
