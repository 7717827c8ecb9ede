//! A sheet as SVG. Text stays text, so that it can be searched and edited.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::sheet::{Dot, Item, Lettering};
use super::{Colour, INK, Raster, Sheet, png, text};
use crate::format::html_escaped;

impl Sheet {
    /// Writes one element, which may be a file or a part of a page.
    pub fn svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let (width, height) = (self.paper.width, self.height);
        let inches = |dots| f64::from(dots) / 1000.0;
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{}in\" height=\"{}in\" viewBox=\"0 0 {width} {height}\" role=\"img\" fill=\"{}\" \
             font-family=\"DejaVu Sans, Verdana, Arial, sans-serif\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>",
            inches(width),
            inches(height),
            hex(INK),
            html_escaped(&self.description),
        )?;
        // Dashes and dots would otherwise be an element each.
        for run in self.items.chunk_by(|a, b| pen(a).is_some() && pen(a) == pen(b)) {
            let element = match &run[0] {
                Item::Stroke { colour, width, .. } => format!(
                    "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" d=\"{}\"/>",
                    hex(*colour),
                    run.iter().map(path).collect::<String>()
                ),
                item @ Item::Fill { colour, .. } => {
                    format!("<path fill=\"{}\" d=\"{}z\"/>", hex(*colour), path(item))
                }
                Item::Text(lettering) => letters(lettering),
                Item::Image { corners, raster } => image(*corners, raster)?,
            };
            writeln!(out, "{element}")?;
        }
        writeln!(out, "</svg>")
    }
}

fn hex(colour: Colour) -> String {
    format!("#{:02x}{:02x}{:02x}", colour.0, colour.1, colour.2)
}

fn pen(item: &Item) -> Option<(Colour, u32)> {
    match item {
        Item::Stroke { colour, width, .. } => Some((*colour, *width)),
        _ => None,
    }
}

fn path(item: &Item) -> String {
    let (Item::Stroke { line, .. } | Item::Fill { outline: line, .. }) = item else {
        return String::new();
    };
    let steps =
        line.windows(2).map(|pair| format!("l{} {}", pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
    line.iter().take(1).map(|(x, y)| format!("M{x} {y}")).chain(steps).collect()
}

fn letters(Lettering { text, size, at: (x, y), before, upward }: &Lettering) -> String {
    let anchor = ["start", "middle", "end"][(2.0 * before) as usize];
    let turn = if *upward { format!(" transform=\"rotate(-90 {x} {y})\"") } else { String::new() };
    let mut element =
        format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" text-anchor=\"{anchor}\"{turn}>");
    let mut baseline = 0.0;
    for span in text::spans(text) {
        let (own_size, drop) = span.metrics(*size);
        let attributes = [
            span.italic.then(|| " font-style=\"italic\"".to_owned()),
            span.lowered.then(|| format!(" font-size=\"{own_size:.0}\"")),
            (drop != baseline).then(|| format!(" dy=\"{:.0}\"", drop - baseline)),
        ];
        baseline = drop;
        let content = html_escaped(&span.text);
        element += &match attributes.into_iter().flatten().collect::<String>() {
            none if none.is_empty() => content,
            attributes => format!("<tspan{attributes}>{content}</tspan>"),
        };
    }
    element + "</text>"
}

fn image([(left, top), (right, bottom)]: [Dot; 2], raster: &Raster) -> io::Result<String> {
    let (width, height) = (right - left, bottom - top);
    // A browser would blur cells of over 0.01 in into each other, and drop small ones if told not to.
    let coarse = 10 * raster.rows() < height as usize;
    let sharp = if coarse { " style=\"image-rendering:pixelated\"" } else { "" };
    Ok(format!(
        "<image x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" \
         preserveAspectRatio=\"none\"{sharp} xlink:href=\"data:image/png;base64,{}\"/>",
        BASE64_STANDARD.encode(png::indexed(raster)?)
    ))
}
