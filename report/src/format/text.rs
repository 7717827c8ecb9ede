//! A document for the terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Block, Document, Table};

const WIDTH: usize = 100;

pub fn render(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let mut indent = "";
    for (at, block) in document.blocks.iter().enumerate() {
        match block {
            Block::Title(line) | Block::Heading(line) => {
                write!(out, "{}{}", if at == 0 { "" } else { "\n" }, wrapped(line, ""))?;
                indent = "  ";
            }
            Block::Paragraph(paragraph) => out.write_all(wrapped(paragraph, indent).as_bytes())?,
            Block::Table(table) => aligned(table, indent, out)?,
        }
    }
    Ok(())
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

fn aligned(table: &Table, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    let widths = table.widths(UnicodeWidthStr::width);
    table.lines().try_for_each(|line| {
        let mut text = indent.to_owned();
        for (cell, width) in line.into_iter().zip(&widths) {
            text += cell;
            text.extend(std::iter::repeat_n(' ', width - cell.width() + 2));
        }
        writeln!(out, "{}", text.trim_end_matches(' '))
    })
}
