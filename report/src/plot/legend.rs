//! The legend stands beneath the panels, where it covers nothing.

use plotters::prelude::Polygon;
use plotters::style::text_anchor::HPos;

use super::frame::Rectangle;
use super::sheet::{Canvas, Dot, Drawn};
use super::{Legend, Pen, Swatch, text};

const LINE_HEIGHT: i32 = 180;
const BETWEEN: i32 = 220;
const MARGIN: i32 = 80;

type Entry = (Swatch, String);

/// On a sheet that is so wide.
pub fn height(legend: &Legend, sheet: i32) -> i32 {
    LINE_HEIGHT * rows(&legend.entries, sheet - 2 * MARGIN).len() as i32
}

/// Draws centred rows of like length from `top` down.
pub fn draw(canvas: &Canvas, legend: &Legend, top: i32, sheet: i32) -> Drawn {
    let limit = sheet - 2 * MARGIN;
    let fewest = rows(&legend.entries, limit).len();
    let narrower = (0..limit).step_by(100).map(|limit| rows(&legend.entries, limit));
    let mut even = narrower.filter(|rows| rows.len() == fewest);
    let rows = even.next().unwrap_or_else(|| rows(&legend.entries, limit));
    for (row, y) in rows.iter().zip((top + LINE_HEIGHT / 2..).step_by(LINE_HEIGHT as usize)) {
        let mut x = (sheet - width(row)).max(0) / 2;
        for entry in *row {
            swatch(canvas, entry.0, (x, y))?;
            text::write(canvas, &entry.1, (x + indent(entry.0), y), HPos::Left)?;
            x += width(std::slice::from_ref(entry)) + BETWEEN;
        }
    }
    Ok(())
}

fn rows(mut entries: &[Entry], limit: i32) -> Vec<&[Entry]> {
    let mut rows = Vec::new();
    while !entries.is_empty() {
        let fitting = (2..=entries.len()).take_while(|count| width(&entries[..*count]) <= limit);
        let (row, rest) = entries.split_at(fitting.last().unwrap_or(1));
        rows.push(row);
        entries = rest;
    }
    rows
}

fn width(row: &[Entry]) -> i32 {
    let each = row.iter().map(|entry| indent(entry.0) + text::width(&entry.1, text::SMALL));
    each.map(|width| width + BETWEEN).sum::<i32>() - BETWEEN
}

fn indent(swatch: Swatch) -> i32 {
    match swatch {
        Swatch::Line(_) => 310,
        Swatch::Marker(_) | Swatch::Patch(_) => 165,
        Swatch::Nothing => 0,
    }
}

fn swatch(canvas: &Canvas, swatch: Swatch, (x, y): Dot) -> Drawn {
    match swatch {
        Swatch::Line(pen) => pen.draw(canvas, vec![(x, y), (x + 250, y)]),
        Swatch::Marker(marker) => marker.draw(canvas, (x + 55, y)),
        Swatch::Patch(colour) => {
            let outline = Rectangle::around((x + 55, y), 55, 55).outline();
            canvas.draw(&Polygon::new(outline.clone(), colour))?;
            Pen::GUIDE.width(5).draw(canvas, outline)
        }
        Swatch::Nothing => Ok(()),
    }
}
