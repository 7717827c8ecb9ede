//! A document for pdflatex, using only packages that every installation has.

use std::io::{self, Write};

use super::{Block, Document, Table};

const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[landscape,margin=15mm]{geometry}
\\usepackage{longtable}
\\setlength{\\parindent}{0pt}
\\setlength{\\parskip}{1ex}
\\begin{document}
\\small
";

/// A column with longer cells than this is set as a paragraph.
const WRAP_AFTER: usize = 44;
/// A longer table may break across pages, but needs a second run of pdflatex to align.
const ROWS_ON_A_PAGE: usize = 30;

pub fn render(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    for block in &document.blocks {
        match block {
            Block::Title(text) => writeln!(out, "\\section*{{{}}}", typeset(text)),
            Block::Heading(text) => writeln!(out, "\\subsection*{{{}}}", typeset(text)),
            Block::Paragraph(text) => writeln!(out, "{}", typeset(text)),
            Block::Table(table) => tabulated(table, out),
        }?;
        writeln!(out)?;
    }
    writeln!(out, "\\end{{document}}")
}

fn tabulated(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let widths = table.widths(|cell| cell.chars().count());
    let columns: String =
        widths.into_iter().map(|width| if width > WRAP_AFTER { "p{6cm}" } else { "l" }).collect();
    let (environment, alignment, rule) = match table.lines().nth(ROWS_ON_A_PAGE + 1) {
        Some(_) => ("longtable", "[l]", "\\hline\n\\endhead"),
        None => ("tabular", "", "\\hline"),
    };
    writeln!(out, "\\begin{{{environment}}}{alignment}{{{columns}}}\n\\hline")?;
    for (at, line) in table.lines().enumerate() {
        writeln!(out, "{} \\\\", line.into_iter().map(typeset).collect::<Vec<_>>().join(" & "))?;
        if at == 0 {
            writeln!(out, "{rule}")?;
        }
    }
    writeln!(out, "\\hline\n\\end{{{environment}}}")
}

/// As [`escaped`], with numbers set as mathematics and ranges in words.
fn typeset(text: &str) -> String {
    let (mut out, mut rest, mut in_word) = (String::new(), text, false);
    while let Some(c) = rest.chars().next() {
        let number = if in_word { 0 } else { number_length(rest) };
        let (taken, after) = rest.split_at(number.max(c.len_utf8()));
        (rest, in_word) = (after, c.is_alphanumeric() || c == '_');
        match taken.split_once('e') {
            _ if c == '`' => {}
            _ if c == '-' && number == 0 && after.starts_with('-') => out += "-{}",
            _ if number == 0 => out += &escaped(taken),
            Some((mantissa, power)) => out += &format!("${mantissa}\\times10^{{{power}}}$"),
            None => out += &format!("${taken}$"),
        }
        if let Some(end) = rest.strip_prefix("..").filter(|_| number > 0) {
            (rest, in_word) = (end, false);
            out += " to ";
        }
    }
    out
}

/// The length of the number that `text` starts with, or 0.
fn number_length(text: &str) -> usize {
    let digits_after = |from: usize, marks: &[&str]| {
        marks.iter().find_map(|mark| {
            let count =
                text[from..].strip_prefix(mark)?.bytes().take_while(u8::is_ascii_digit).count();
            (count > 0).then_some(from + mark.len() + count)
        })
    };
    let Some(whole) = digits_after(0, &["-", ""]) else { return 0 };
    let mantissa = digits_after(whole, &["."]).unwrap_or(whole);
    digits_after(mantissa, &["e-", "e"]).unwrap_or(mantissa)
}

/// `text` as running text: nothing in it acts as a command, and pdflatex can set all of it.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '^' | '~' => out += &format!("\\{c}{{}}"),
            // After a row's `\\` these would be read as its options.
            '[' | '*' => out += &format!("{{{c}}}"),
            '"' => out += "''",
            _ if c.is_control() => out.push(' '),
            _ => match math(c) {
                Some(symbol) => out += &format!("${symbol}$"),
                None if c.is_ascii() || ACCENTED.contains(c) => out.push(c),
                None => out += &format!("(U+{:04X})", u32::from(c)),
            },
        }
    }
    out
}

/// What the default font encoding can set beyond ASCII.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ\
                        ćčğıłńřśşšźżžĆČĞİŁŚŞŠŽ–—‘’“”…";

fn math(c: char) -> Option<String> {
    const SYMBOLS: &str = "\\backslash ±pm ×times ·cdot ≤le ≥ge ≠ne ≈approx →to ∞infty ∂partial \
        αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
        πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
        ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";
    let digit = |digits: &str| digits.chars().position(|digit| digit == c);
    match c {
        '<' | '>' | '|' => Some(c.into()),
        '−' => Some("-".into()),
        _ => (SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(c)))
            .map(|command| format!("\\{command}"))
            .or_else(|| digit("₀₁₂₃₄₅₆₇₈₉").map(|n| format!("{{}}_{n}")))
            .or_else(|| digit("⁰¹²³⁴⁵⁶⁷⁸⁹").map(|n| format!("{{}}^{n}"))),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_mathematics_and_names_are_text() {
        assert_eq!(
            super::typeset("x1 = -2..-5.3e-16, `--box` 1:2 $"),
            r"x1 = $-2$ to $-5.3\times10^{-16}$, -{}-box $1$:$2$ \$"
        );
    }
}
