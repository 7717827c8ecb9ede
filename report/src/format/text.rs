//! A document for the terminal.

use std::io::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::fit::{self, Column};
use super::{Block, Document, Table};

/// Longer lines of prose are hard to read, however wide the terminal.
const PARAGRAPH: usize = 100;
const FORMULA: usize = 94;
/// A narrower terminal is left to wrap the lines itself.
const NARROWEST: usize = 20;
const GAP: usize = 2;

/// Without a `width`, no word is broken and no table is fitted.
pub fn render(document: &Document, width: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    let (mut indent, width) = ("", width.map_or(usize::MAX, |width| width.max(NARROWEST)));
    for (at, block) in document.blocks.iter().enumerate() {
        match block {
            Block::Title(line) | Block::Heading(line) => {
                write!(out, "{}{}", if at == 0 { "" } else { "\n" }, wrapped(line, "", width))?;
                indent = "  ";
            }
            Block::Paragraph(text) => out.write_all(wrapped(text, indent, width).as_bytes())?,
            Block::Formula(terms) => {
                for line in formula(terms, FORMULA.min(width - indent.len())) {
                    out.write_all(wrapped(&line, indent, width).as_bytes())?;
                }
            }
            Block::Table(table) => aligned(table, indent, width, out)?,
        }
    }
    Ok(())
}

/// A line that starts with a sign continues a formula, in a model file too.
fn formula(terms: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for term in terms.split('\t') {
        match lines.last_mut() {
            Some(line) if line.len() + term.len() < room => *line += &format!(" {term}"),
            Some(_) => lines.push(format!("     {term}")),
            None => lines.push(term.to_owned()),
        }
    }
    lines
}

fn wrapped(paragraph: &str, indent: &str, width: usize) -> String {
    let [room, most] = [PARAGRAPH.min(width), width].map(|width| width - indent.len());
    format!("{indent}{}\n", lines(paragraph, room, most, "  ").join(&format!("\n{indent}")))
}

/// What lies between spaces, except that `name = value` is one word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut from = 0;
    let is_kept = |at: usize| text[at..].starts_with(" = ") || text[..=at].ends_with(" = ");
    let ends = text.match_indices(' ').map(|found| found.0).filter(move |at| !is_kept(*at));
    ends.chain([text.len()]).map(move |end| &text[std::mem::replace(&mut from, end + 1)..end])
}

fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Lines of up to `room` columns, all but the first after `hang`. Only a word that would pass `most`
/// columns on a line of its own is broken.
fn lines(text: &str, room: usize, most: usize, hang: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for (at, mut word) in words(text).enumerate() {
        if !line.trim().is_empty() && width(&line) + 1 + width(word) > room {
            lines.push(std::mem::replace(&mut line, hang.into()));
        } else if at > 0 && width(&line) < room / 2 || !line.trim().is_empty() {
            line.push(' ');
        }
        while width(&line) + width(word) > most && word.chars().nth(1).is_some() {
            let head;
            (head, word) = word.split_at(break_point(word, most.saturating_sub(line.width())));
            lines.push(std::mem::replace(&mut line, hang.into()) + head.trim_end());
        }
        line += word;
    }
    lines.push(line);
    lines
}

/// The length of a start of `word` that fits `room`, up to an operator if it has one.
fn break_point(word: &str, room: usize) -> usize {
    let mut used = 0;
    let fitting = word.char_indices().take_while(|(at, c)| {
        used += c.width().unwrap_or(0);
        *at == 0 || used <= room
    });
    let end = fitting.last().map_or(0, |(at, c)| at + c.len_utf8());
    word[..end].rfind([' ', '*', '/', ',']).map_or(end, |at| at + 1)
}

fn aligned(table: &Table, indent: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let (cells, room) = (table.widths(UnicodeWidthStr::width), width - indent.len());
    let parts = if cells.iter().map(|cell| cell + GAP).sum::<usize>() - GAP <= room {
        vec![cells.into_iter().enumerate().collect()]
    } else {
        let words = table.widths(|cell| words(cell).map(str::width).max().unwrap_or(0));
        let columns = words.into_iter().zip(cells).map(|(word, cell)| Column { word, cell });
        fit::parts(&columns.collect::<Vec<_>>(), GAP, room)
    };
    for (number, part) in parts.iter().enumerate() {
        out.write_all(if number == 0 { b"" } else { b"\n" })?;
        for row in table.lines() {
            let cells = part.iter().map(|&(at, width)| match row[at] {
                cell if cell.width() <= width => vec![cell.to_owned()],
                cell => lines(cell, width, width, ""),
            });
            let cells: Vec<_> = cells.collect();
            for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let mut text = indent.to_owned();
                for (cell, (_, width)) in cells.iter().zip(part) {
                    let piece = cell.get(line).map_or("", String::as_str);
                    text += piece;
                    text += &" ".repeat((width + GAP).saturating_sub(piece.width()));
                }
                writeln!(out, "{}", text.trim_end_matches(' '))?;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(width: Option<usize>) -> String {
        let (mut document, mut out) = (Document::default(), Vec::new());
        document.heading("Fixed points in 兔 = 0..60, v = 0..10, at the value h = 1.01");
        document.paragraph(format!("x = {}", "alpha*兔*".repeat(14)));
        document.formula(vec!["J11 = eta*r*u/(u + k*v)^2".into(); 6]);
        let row = ["(19.5691, 1.46769)", "sink 1..1.05882, saddle 1.05882..1.35", &"7".repeat(50)];
        document.table(["state", "stability along h", "long"], [row.map(String::from).into()]);
        render(&document, width, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn everything_fits_and_nothing_is_lost() {
        let whole = shown(None);
        assert_eq!(whole.lines().count(), 6, "{whole}");
        assert_eq!(shown(Some(200)), whole);
        for width in 20..130 {
            let text = shown(Some(width));
            assert!(text.lines().all(|line| line.width() <= width), "{width}:\n{text}");
            for kept in ['兔', '*', '^', '8'] {
                assert_eq!(text.matches(kept).count(), whole.matches(kept).count(), "{text}");
            }
        }
    }

    #[test]
    fn each_part_of_a_table_repeats_the_first_column() {
        let text = shown(Some(40));
        assert_eq!(text.matches("\n  state ").count(), 2, "{text}");
    }
}
