//! The LaTeX of a claims file as plain text, before anything else reads it.

use std::sync::Arc;

use dmap_symbolic::Definition;
use dmap_symbolic::language::latex::{Formulas, Translation, is_latex};

use super::super::file::{Case, Claim, Parsed, Text};
use super::super::numeral::Numeral;
use super::super::report;

/// What a printed number may hold, and the same without LaTeX.
const NUMERAL: [(&str, &str); 16] = [
    ("$", ""),
    ("\\(", ""),
    ("\\)", ""),
    ("\\[", ""),
    ("\\]", ""),
    ("\\approx", ""),
    ("\\ldots", ""),
    ("\\dots", ""),
    ("\\pm", "±"),
    ("\\mp", "∓"),
    ("\\times", "×"),
    ("\\cdot", "×"),
    ("\\mathrm{i}", "i"),
    ("\\,", " "),
    ("\\;", " "),
    ("\\ ", " "),
];

/// What a [`Text`] was before it was translated.
#[derive(Debug)]
pub(in crate::verify) struct Latex {
    pub typed: Text,
    pub translation: Translation,
}

/// A case and the file's shorthands, in plain text.
pub(in crate::verify) struct Translated {
    pub case: Case,
    pub lets: Vec<(Text, Text)>,
    /// What may have been misread.
    pub warnings: Vec<String>,
}

pub(in crate::verify) fn translated(
    case: &Case,
    lets: &[(Text, Text)],
    model: &Definition,
) -> Parsed<Translated> {
    let (mut case, mut lets, mut warnings) = (case.clone(), lets.to_vec(), Vec::new());
    let formulas = &mut Formulas::new(model);
    for (name, _) in lets.iter_mut().chain(&mut case.lets) {
        translate(name, formulas, &mut warnings)?;
        formulas.declare(&name.text);
    }
    let bodies = lets.iter_mut().chain(&mut case.lets).map(|(_, body)| body);
    let values = case.set.iter_mut().chain(&mut case.near).flat_map(|(a, b)| [a, b]);
    let basis = case.basis.iter_mut().flatten().flatten();
    for text in bodies.chain(values).chain(&mut case.vary).chain(&mut case.wrt).chain(basis) {
        translate(text, formulas, &mut warnings)?;
    }
    for Claim { quantity, printed, .. } in &mut case.claims {
        translate(quantity, formulas, &mut warnings)?;
        match numeral(&printed.text, model) {
            Some(number) => printed.text = number,
            None => translate(printed, formulas, &mut warnings)?,
        }
    }
    Ok(Translated { case, lets, warnings })
}

fn translate(text: &mut Text, formulas: &mut Formulas, warnings: &mut Vec<String>) -> Parsed<()> {
    if is_latex(&text.text) {
        let translation = formulas.read(&text.text).map_err(|fault| text.place(fault))?;
        for warning in &translation.warnings {
            warnings.push(format!("{}: {}", &text.text[warning.span.clone()], warning.message));
        }
        let typed = text.clone();
        text.text.clone_from(&translation.text);
        text.latex = Some(Arc::new(Latex { typed, translation }));
    }
    Ok(())
}

/// The number that `text` prints in LaTeX, with its digits as they are.
fn numeral(text: &str, model: &Definition) -> Option<String> {
    let plain =
        NUMERAL.iter().fold(text.to_owned(), |text, (latex, plain)| text.replace(latex, plain));
    let plain = plain.trim().trim_end_matches([',', '.']);
    // Brackets make a number exact, and the translation would drop them.
    let digits = plain.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(plain);
    // In a model with a variable I, `2I` is a product.
    let is_product =
        ["i", "j", "I"].iter().any(|unit| plain.ends_with(unit) && model.lookup(unit).is_some());
    (is_latex(text) && !is_product && Numeral::parse(digits, |_| false).is_some())
        .then(|| plain.to_owned())
}

/// Gives the `verdict` on a claim its sides as they were `typed`, and what they were `read` as.
pub(in crate::verify) fn restore(verdict: &mut report::Claim, typed: &Claim, read: &Claim) {
    if read.quantity.latex.is_some() || read.printed.latex.is_some() {
        verdict.read_as = Some(format!("{} = {}", read.quantity.text, read.printed.text));
    }
    verdict.quantity.clone_from(&typed.quantity.text);
    verdict.printed = typed.printed.text.split_whitespace().collect::<Vec<_>>().join(" ");
}
