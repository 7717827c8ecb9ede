//! Tables that fit the page.

use super::measure::{width, word_width};
use crate::format::fit::{self, Column};

/// The text's width on A4, the narrower paper, in tenths of an em of the small type.
const ROOM: usize = 486;
const GAP: usize = 12;
/// A table of more lines than this may break across pages.
const MOST_UNBROKEN: usize = 16;

/// The `rows` of LaTeX cells, of which the first is the header.
pub fn table(caption: Option<&str>, rows: &[Vec<String>]) -> String {
    let widest = |at: usize, measure: fn(&str) -> f64| {
        rows.iter().map(|row| measure(&row[at]).ceil() as usize + 1).max().unwrap_or(0)
    };
    let column = |at| Column { word: widest(at, word_width), cell: widest(at, width) };
    let columns: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(column).collect();
    let parts = fit::parts(&columns, GAP, ROOM);
    let parts = parts.iter().enumerate().map(|(at, columns)| {
        let caption = caption.filter(|_| at == 0).map(|text| format!("\\tablecaption{{{text}}}\n"));
        part(&caption.unwrap_or_default(), columns, rows)
    });
    parts.collect::<Vec<_>>().join("\n")
}

/// Every column has a fixed width, so that one run of pdflatex aligns a long table.
fn part(caption: &str, columns: &fit::Part, rows: &[Vec<String>]) -> String {
    let widths: String =
        columns.iter().map(|(_, width)| format!("L{{{}em}}", *width as f64 / 10.0)).collect();
    let line = |row: &Vec<String>| {
        columns.iter().map(|(at, _)| &row[*at][..]).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let height = |row: &Vec<String>| {
        let lines = columns.iter().map(|(at, room)| (width(&row[*at]) / *room as f64) as usize);
        1 + lines.max().unwrap_or(0)
    };
    let head = format!("{{@{{}}{widths}@{{}}}}\n\\tablerule\n{}", line(&rows[0]));
    let (head, foot) = (head + "\\tablerule\n", "\\tablerule\n");
    let body: String = rows[1..].iter().map(line).collect();
    if rows.iter().map(height).sum::<usize>() <= MOST_UNBROKEN {
        return format!(
            "\\begin{{shorttable}}\n{caption}\\begin{{tabular}}{head}{body}{foot}\\end{{tabular}}\n\
             \\end{{shorttable}}"
        );
    }
    format!(
        "\\begin{{pagedtable}}\n{caption}\\begin{{longtable}}{head}\\endhead\n{foot}\\endfoot\n{body}\
         \\end{{longtable}}\n\\end{{pagedtable}}"
    )
}
