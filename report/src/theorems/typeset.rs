//! Prose as plain text, LaTeX, Markdown and HTML.

use super::prose::{Math, Part, Word};
use crate::format::latex::{self, escaped as latex_escaped};
use crate::format::{Document, html_escaped, markdown_escaped};

/// With this the theorems need only amsmath, and fit the narrowest standard text width: a long
/// formula in a sentence may leave a loose line, but never one that is too long.
const SETTINGS: &str = "\\ifdefined\\theorem\\else\\newtheorem{theorem}{Theorem}\\fi
\\sloppy\\setlength{\\emergencystretch}{.3\\linewidth}";

fn sentence(words: &[Word], text: fn(&str) -> String, math: fn(&Math) -> String) -> String {
    let each = words.iter().map(|word| match word {
        Word::Text(plain) => text(plain),
        Word::Math(formula) => math(formula),
    });
    each.collect()
}

/// (i), (ii) and so on, from 0.
fn numeral(at: usize) -> String {
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    format!("({}{})", "x".repeat((at + 1) / 10), UNITS[(at + 1) % 10])
}

/// Each part with the number of the last theorem opened.
fn numbered(parts: &[Part]) -> impl Iterator<Item = (usize, &Part)> {
    parts.iter().scan(0, |number, part| {
        *number += usize::from(matches!(part, Part::Theorem(_)));
        Some((*number, part))
    })
}

pub fn document(title: String, parts: &[Part]) -> Document {
    let plain = |words: &[Word]| sentence(words, str::to_owned, |math| math.text.clone());
    let mut document = Document::default();
    document.title(title);
    for (number, part) in numbered(parts) {
        match part {
            Part::Sentence(words) => document.paragraph(plain(words)),
            Part::Items(items) => {
                let items = items.iter().enumerate();
                items.for_each(|(at, item)| {
                    document.paragraph(format!("{} {}", numeral(at), plain(item)))
                });
            }
            Part::Display(rows) => {
                rows.iter().for_each(|[a, b]| document.paragraph(format!("{}{}", a.text, b.text)));
            }
            Part::Theorem(words) => document.heading(format!("Theorem {number}: {}", plain(words))),
            Part::End => {}
            Part::Warning(warning) => document.warnings(std::slice::from_ref(warning)),
        }
    }
    document
}

fn inline(math: &Math) -> String {
    format!("${}$", math.lines.join(" \\allowbreak "))
}

fn aligned(environment: &str, rows: &[[Math; 2]]) -> String {
    let row = |[left, right]: &[Math; 2]| {
        format!("{} &{}", left.lines.concat(), right.lines.join(" \\\\\n&\\quad {}").trim_start())
    };
    let rows: Vec<_> = rows.iter().map(row).collect();
    format!("\\begin{{{environment}}}\n{}\n\\end{{{environment}}}", rows.join(" \\\\\n"))
}

pub fn latex(parts: &[Part]) -> String {
    let typeset = |words: &[Word]| sentence(words, latex_escaped, inline);
    let each = parts.iter().map(|part| match part {
        Part::Sentence(words) => typeset(words),
        Part::Items(items) => {
            let item = |(at, item): (usize, &Vec<Word>)| {
                format!("\\item[{}] {}\n", numeral(at), typeset(item))
            };
            format!(
                "\\begin{{enumerate}}\n{}\\end{{enumerate}}",
                items.iter().enumerate().map(item).collect::<String>()
            )
        }
        Part::Display(rows) => aligned("align*", rows),
        Part::Theorem(words) => format!("\n\\begin{{theorem}}[{}]", typeset(words)),
        Part::End => "\\end{theorem}".to_owned(),
        Part::Warning(warning) => format!("\nNote: {}.", latex_escaped(warning)),
    });
    latex::breakable(&format!("{SETTINGS}\n{}\n\\par", each.collect::<Vec<_>>().join("\n")))
}

pub fn article(title: &str, parts: &[Part]) -> String {
    latex::file(&[format!("\\section*{{{}}}", latex_escaped(title)), latex(parts)])
}

pub fn markdown(title: &str, parts: &[Part]) -> String {
    let typeset = |words: &[Word]| {
        sentence(words, markdown_escaped, |math| format!("${}$", math.lines.concat()))
    };
    let each = numbered(parts).filter_map(|(number, part)| {
        Some(match part {
            Part::Sentence(words) => typeset(words),
            Part::Items(items) => {
                let items =
                    items.iter().zip(1..).map(|(item, k)| format!("{k}. {}", typeset(item)));
                items.collect::<Vec<_>>().join("\n")
            }
            Part::Display(rows) => format!("$$\n{}\n$$", aligned("aligned", rows)),
            Part::Theorem(words) => format!("## Theorem {number}: {}", typeset(words)),
            Part::End => return None,
            Part::Warning(warning) => format!("Warning: {}", markdown_escaped(warning)),
        })
    });
    format!("# {}\n\n{}\n", markdown_escaped(title), each.collect::<Vec<_>>().join("\n\n"))
}

pub fn html(parts: &[Part]) -> String {
    let typeset = |words: &[Word]| {
        sentence(words, html_escaped, |math| format!("<math>{}</math>", math.mathml))
    };
    let each = numbered(parts).map(|(number, part)| match part {
        Part::Sentence(words) => format!("<div class=\"scroll\"><p>{}</p></div>\n", typeset(words)),
        Part::Items(items) => {
            let items: String = items.iter().map(|item| format!("<li>{}</li>\n", typeset(item))).collect();
            format!("<div class=\"scroll\"><ol type=\"i\">\n{items}</ol></div>\n")
        }
        Part::Display(rows) => {
            let row = |[left, right]: &[Math; 2]| {
                format!(
                    "<div class=\"equation\"><div class=\"scroll\"><math displaystyle=\"true\">{}{}</math></div></div>\n",
                    left.mathml, right.mathml
                )
            };
            format!("<div class=\"equations\">\n{}</div>\n", rows.iter().map(row).collect::<String>())
        }
        Part::Theorem(words) => format!("<h3>Theorem {number}: {}</h3>\n", typeset(words)),
        Part::End => String::new(),
        Part::Warning(warning) => format!("<p class=\"warning\">Warning: {}</p>\n", html_escaped(warning)),
    });
    each.collect()
}
