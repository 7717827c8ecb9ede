//! A document as Markdown.

use super::{Block, Document, Table};

pub fn render(document: &Document) -> String {
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Title(text) => format!("# {}\n", escaped(text)),
        Block::Heading(text) => format!("## {}\n", escaped(text)),
        Block::Paragraph(text) => format!("{}\n", escaped(text)),
        Block::Table(table) => pipe_table(table),
    });
    blocks.collect::<Vec<_>>().join("\n")
}

fn pipe_table(Table { header, rows }: &Table) -> String {
    let line = |row: &Vec<String>| {
        format!("| {} |\n", row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let rule = format!("|{}\n", " --- |".repeat(header.len()));
    [line(header), rule].into_iter().chain(rows.iter().map(line)).collect()
}

/// `text` on one line, with no markup left in it.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '#' | '~' => out.extend(['\\', c]),
            '<' => out += "&lt;",
            '&' => out += "&amp;",
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}
