//! A document for the terminal.

use unicode_width::UnicodeWidthStr;

use super::{Block, Document, Table};

const WIDTH: usize = 100;

pub fn render(document: &Document) -> String {
    let (mut text, mut indent) = (String::new(), "");
    for block in &document.blocks {
        match block {
            Block::Title(line) | Block::Heading(line) => {
                text += if text.is_empty() { "" } else { "\n" };
                text += &wrapped(line, "");
                indent = "  ";
            }
            Block::Paragraph(paragraph) => text += &wrapped(paragraph, indent),
            Block::Table(table) => text += &aligned(table, indent),
        }
    }
    printable(&text)
}

/// `text` without the control characters by which a file could drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// Breaks lines between words, but never beside the `=` of `name = value`.
fn wrapped(paragraph: &str, indent: &str) -> String {
    let (mut text, mut column) = (indent.to_owned(), 0);
    for word in paragraph.replace(" = ", "\0=\0").split(' ') {
        let word = word.replace("\0=\0", " = ");
        if column > 0 && column + 1 + word.width() > WIDTH {
            text += &format!("\n{indent}  ");
            column = indent.len() + 2;
        } else if column > 0 {
            text.push(' ');
            column += 1;
        } else {
            column = indent.len();
        }
        text += &word;
        column += word.width();
    }
    text + "\n"
}

fn aligned(Table { header, rows }: &Table, indent: &str) -> String {
    let lines = || std::iter::once(header).chain(rows);
    let widths: Vec<usize> =
        (0..header.len()).map(|at| lines().map(|row| row[at].width()).max().unwrap_or(0)).collect();
    let mut text = String::new();
    for row in lines() {
        text += indent;
        for (cell, width) in row.iter().zip(&widths) {
            text += cell;
            text.extend(std::iter::repeat_n(' ', width - cell.width() + 2));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
