//! A document as Markdown.

use std::io::{self, Write};

use super::neutral::one_line;
use super::{Block, Document, Table};

pub fn render(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    document.blocks.iter().enumerate().try_for_each(|(at, block)| {
        out.write_all(if at == 0 { b"" } else { b"\n" })?;
        match block {
            Block::Title(text) => writeln!(out, "# {}", escaped(text)),
            Block::Heading(text) => writeln!(out, "## {}", escaped(text)),
            Block::Paragraph(text) => writeln!(out, "{}", escaped(text)),
            Block::Formula(terms) => writeln!(out, "{}", escaped(&terms.replace('\t', " "))),
            Block::Table(table) => pipe_table(table, out),
        }
    })
}

fn pipe_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    for (at, line) in table.lines().enumerate() {
        let cells: Vec<_> = line.into_iter().map(escaped).collect();
        writeln!(out, "| {} |", cells.join(" | "))?;
        if at == 0 {
            writeln!(out, "|{}", " --- |".repeat(cells.len()))?;
        }
    }
    Ok(())
}

/// `text` on one line, with no markup left in it.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in one_line(text) {
        match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '#' | '~' => out.extend(['\\', c]),
            '<' => out += "&lt;",
            '&' => out += "&amp;",
            _ => out.push(c),
        }
    }
    out
}
