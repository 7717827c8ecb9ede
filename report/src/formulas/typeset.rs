//! A derivation as LaTeX, and as Markdown with displayed mathematics.

use dmap::derive::Quantity;

use super::{Formulas, shown_value};
use crate::format::{latex_escaped, markdown_escaped};

/// The body needs amsmath alone, and fits the narrowest standard text width.
const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[margin=25mm]{geometry}
\\usepackage{amsmath}
\\allowdisplaybreaks
\\setlength{\\parindent}{0pt}
\\sloppy
\\begin{document}
";

/// TeX holds a whole display in memory, so a long table is set as several.
const DISPLAY_LINES: usize = 200;

/// A formula of this many characters leaves room for its value on the same line.
const SHORT: usize = 44;

pub fn latex(formulas: &Formulas<'_>) -> String {
    let mut blocks = vec![format!("\\section*{{{}}}", latex_escaped(&formulas.title()))];
    blocks.extend(remarks(formulas).map(|remark| latex_escaped(&remark)));
    for section in formulas.sections() {
        let mut block = format!("\\subsection*{{{}}}\n", section.heading);
        if !section.legend.is_empty() {
            block += &(latex_escaped(&section.legend) + "\n");
        }
        blocks.push(block + &displays(&section.quantities));
    }
    format!("{PREAMBLE}\n{}\n\n\\end{{document}}\n", blocks.join("\n\n"))
}

/// The equations in `align*` environments.
pub fn displays(quantities: &[&Quantity]) -> String {
    let lines: Vec<_> = quantities.iter().copied().flat_map(aligned).collect();
    let displays: Vec<_> =
        lines.chunks(DISPLAY_LINES).map(|lines| display("align*", lines)).collect();
    // No page break parts a formula from its value.
    displays.join("\n").replace("\\\n&\\approx", "\\*\n&\\approx")
}

pub fn markdown(formulas: &Formulas<'_>) -> String {
    let mut blocks = vec![format!("# {}", markdown_escaped(&formulas.title()))];
    blocks.extend(remarks(formulas).map(|remark| markdown_escaped(&remark)));
    for section in formulas.sections() {
        blocks.push(format!("## {}", section.heading));
        blocks.extend(Some(markdown_escaped(&section.legend)).filter(|legend| !legend.is_empty()));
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
        Some(value) if lines.len() == 1 && first.len() <= SHORT => lines[0] += &format!(" {value}"),
        value => lines.extend(value.map(|value| format!("&{value}"))),
    }
    lines
}
