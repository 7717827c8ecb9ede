//! A document as a part of a web page.

use super::{Block, Document, Table};

/// A cell longer than this may break across lines.
const WRAP_AFTER: usize = 36;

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
        Block::Table(content) => table(content),
    });
    blocks.collect()
}

fn table(Table { header, rows }: &Table) -> String {
    let line = |tag: &str, row: &[String]| {
        let cells = row.iter().map(|cell| {
            let class = if cell.chars().count() > WRAP_AFTER { " class=\"long\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escaped(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    format!(
        "<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>{}</tbody></table></div>\n",
        line("th", header),
        rows.iter().map(|row| line("td", row)).collect::<String>()
    )
}

/// `text` as the content of an element or of a quoted attribute, in HTML and in XML.
pub fn escaped(text: &str) -> String {
    let safe = super::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    safe.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
