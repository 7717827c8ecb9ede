//! The verdicts in LaTeX, with every formula whole.

use dmap::System;
use dmap::verify::{Case, Claim, Verdict};

use super::{HEADER, Verified, finding, summary, verdict_cells};
use crate::format::latex::{self, Names, escaped, math_width};

/// A wider formula, in tenths of an em, is set below the table.
const CELL: f64 = 85.0;
/// A wider left side has its line to itself.
const LEFT_SIDE: f64 = 100.0;

pub fn render(verified: &Verified<'_>) -> String {
    let mut blocks = vec![format!("\\section*{{Claims of {}}}", escaped(verified.name))];
    blocks.push(summary(verified.report));
    let warnings = verified.report.warnings.iter();
    blocks.extend(warnings.map(|warning| format!("Warning: {}", escaped(warning))));
    let mut displayed = 0;
    for (case, claims) in verified.cases() {
        let parameters = case.parameters.iter().map(|(name, _)| name);
        let names = Names::new(verified.variables.iter().copied().chain(parameters));
        let sides: Vec<_> = claims.iter().map(|claim| Sides::new(claim, &names)).collect();
        let (mut rows, mut formulas) = (vec![HEADER.map(String::from).to_vec()], Vec::new());
        for (claim, Sides { quantity, printed }) in claims.iter().zip(&sides) {
            let cells = [quantity, printed].map(|side| cell(side));
            if cells.contains(&None) {
                displayed += 1;
                formulas.push(equation(&format!("({displayed})\\quad"), quantity, printed));
            }
            let cells = cells.map(|cell| cell.unwrap_or_else(|| format!("see ({displayed})")));
            let verdict = verdict_cells(claim).map(|cell| names.typeset(&cell));
            rows.push(cells.into_iter().chain(verdict).collect());
        }
        blocks.push(format!("\\subsection*{{{}}}", escaped(&case.name)));
        let place = verified.place(case).replacen("neimark-sacker", "Neimark-Sacker point", 1);
        let caption = names.typeset(&format!("The {}.", place.replacen("fixed-", "fixed ", 1)));
        blocks.push(latex::table(Some(&caption), &without_empty_columns(rows)));
        if !formulas.is_empty() {
            blocks.push(format!("\\noindent As printed:\n{}", display(&formulas)));
        }
        let remarks = claims.iter().zip(&sides);
        blocks.extend(remarks.filter_map(|(claim, sides)| remark(claim, sides, case, &names)));
    }
    latex::file(&blocks)
}

/// The lines of each side of a claim, for math mode.
struct Sides {
    quantity: Vec<String>,
    printed: Vec<String>,
}

impl Sides {
    fn new(claim: &Claim, names: &Names) -> Self {
        let read = claim.read_as.as_deref().and_then(|both| both.split_once(" = "));
        let (quantity, printed) = read.unwrap_or((&claim.quantity, &claim.printed));
        // A number keeps the digits that it was printed with.
        let number = names.typeset(printed);
        let printed = match number.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')) {
            _ if claim.is_formula || printed.starts_with('(') => formula(printed),
            Some(number) if !number.contains('$') => vec![number.to_owned()],
            _ => vec![format!("\\text{{{}}}", escaped(printed))],
        };
        Self { quantity: formula(quantity), printed }
    }
}

/// A formula of the model language, or else its text: it may call a function of the model's own.
fn formula(text: &str) -> Vec<String> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let equations = System::parse(&format!("claimed_side' = {text}")).map(|map| map.equations());
    match equations.as_ref().map(|equations| &equations.next[..]) {
        Ok([only]) if !only.latex_lines.is_empty() => only.latex_lines.clone(),
        _ => latex::verbatim(&text),
    }
}

fn cell(side: &[String]) -> Option<String> {
    let is_small = |line: &str| math_width(line) <= CELL && !line.contains("\\frac");
    match side {
        [line] if is_small(line) && !line.contains("\\begin") => Some(format!("${line}$")),
        _ => None,
    }
}

fn without_empty_columns(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    for at in (1..HEADER.len()).rev() {
        if rows[1..].iter().all(|row| row[at].is_empty()) {
            rows.iter_mut().for_each(|row| drop(row.remove(at)));
        }
    }
    rows
}

fn equation(label: &str, left: &[String], right: &[String]) -> String {
    const NEXT_LINE: &str = " \\\\\n&&&\\quad {}";
    let is_wide = left.iter().map(|line| math_width(line)).sum::<f64>() > LEFT_SIDE;
    let between = if is_wide { NEXT_LINE } else { " " };
    format!("&{label} &&{}{between}= {}", left.join(NEXT_LINE), right.join(NEXT_LINE))
}

fn display(equations: &[String]) -> String {
    let rows = equations.join(" \\\\\n");
    latex::breakable(&format!("\\begin{{alignat*}}{{2}}\n{rows}\n\\end{{alignat*}}"))
}

/// What there is to say of a claim that differs, or that was expected to.
fn remark(claim: &Claim, sides: &Sides, case: &Case, names: &Names) -> Option<String> {
    if claim.verdict == Verdict::Agrees && !claim.known {
        return None;
    }
    let inline = |lines: &[String]| format!("${}$", lines.join(" \\allowbreak "));
    let line = if claim.passed() { String::new() } else { format!("Line {}: ", claim.line) };
    let mut text = format!(
        "\\smallskip\\noindent {line}{} {}",
        inline(&sides.quantity),
        names.typeset(&finding(claim, case))
    );
    if claim.verdict == Verdict::Differs {
        text.extend(claim.note.iter().map(|note| format!(" Note: {}", escaped(note))));
        if let Some(derived) = &claim.formula {
            let derived = equation("", &sides.quantity, &formula(derived));
            text += &format!(" The derived formula is\n{}", display(&[derived]));
        }
    }
    Some(text)
}
