//! A document as a part of a web page.

use super::{Block, Document, Table};

/// A cell longer than this may break across lines.
const WRAP_AFTER: usize = 36;
/// A browser takes minutes over a longer table.
const MOST_ROWS: usize = 20_000;

pub fn render(document: &Document) -> String {
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Title(text) => format!("<h2>{}</h2>\n", escaped(text)),
        Block::Heading(text) => format!("<h3>{}</h3>\n", escaped(text)),
        Block::Paragraph(text) => match text.strip_prefix("- ") {
            Some(item) => format!("<p class=\"item\">{}</p>\n", escaped(item)),
            None if text.starts_with("Warning: ") => {
                format!("<p class=\"warning\">{}</p>\n", escaped(text))
            }
            None => format!("<p>{}</p>\n", escaped(text)),
        },
        Block::Formula(terms) => format!("<p>{}</p>\n", escaped(&terms.replace('\t', " "))),
        Block::Table(content) => table(content),
    });
    blocks.collect()
}

fn table(table: &Table) -> String {
    let line = |tag: &str, row: Vec<&str>| {
        let cells = row.into_iter().map(|cell| {
            let class = if cell.chars().count() > WRAP_AFTER { " class=\"long\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escaped(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let mut lines = table.lines();
    let header = line("th", lines.next().unwrap_or_default());
    let body: String = lines.by_ref().take(MOST_ROWS).map(|row| line("td", row)).collect();
    let rest = match lines.count() {
        0 => String::new(),
        rows => format!("<p>{rows} more rows are left to the printed summary.</p>\n"),
    };
    format!(
        "<div class=\"scroll\"><table>\n<thead>{header}</thead>\n<tbody>{body}</tbody></table></div>\n{rest}"
    )
}

/// `text` as the content of an element or of a quoted attribute, in HTML and in XML.
pub fn escaped(text: &str) -> String {
    let safe = super::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    safe.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
