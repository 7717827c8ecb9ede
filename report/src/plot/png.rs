//! A sheet as an anti-aliased PNG image.

use std::io::{self, Write};

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::sheet::{Dot, Item, Lettering};
use super::{Colour, INK, Paper, Raster, Sheet, text};

const METRES_PER_INCH: f64 = 0.0254;

impl Sheet {
    pub fn png(&self, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = [self.paper.width, self.height].map(|side| self.paper.pixels(side));
        let mut image =
            Pixmap::new(width as u32, height as u32).ok_or(io::ErrorKind::InvalidData)?;
        image.fill(tiny_skia::Color::WHITE);
        for item in &self.items {
            paint(&mut image, item, self.paper);
        }
        let mut encoder = encoder(out, width, height);
        encoder.set_color(png::ColorType::Rgb);
        let density = (self.paper.dpi / METRES_PER_INCH).round() as u32;
        let unit = png::Unit::Meter;
        encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: density, yppu: density, unit }));
        let rgb =
            image.pixels().iter().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
        finish(encoder, &rgb.collect::<Vec<_>>())
    }
}

/// A PNG file with one pixel for each cell.
pub fn indexed(raster: &Raster) -> io::Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = encoder(&mut file, raster.columns, raster.rows());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(raster.palette.iter().flat_map(|c| [c.0, c.1, c.2]).collect::<Vec<_>>());
    finish(encoder, &raster.top_down().collect::<Vec<_>>())?;
    Ok(file)
}

type Encoder<'a> = png::Encoder<'static, &'a mut dyn Write>;

fn encoder(out: &mut dyn Write, width: usize, height: usize) -> Encoder<'_> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    // Differences between neighbours help with photographs, not with a few flat colours.
    encoder.set_filter(png::Filter::NoFilter);
    encoder
}

fn finish(encoder: Encoder<'_>, data: &[u8]) -> io::Result<()> {
    let mut writer = encoder.write_header()?;
    writer.write_image_data(data)?;
    Ok(writer.finish()?)
}

/// Does nothing for a shape that has no extent.
fn paint(image: &mut Pixmap, item: &Item, paper: Paper) -> Option<()> {
    let scale = paper.dpi as f32 / 1000.0;
    let zoom = Transform::from_scale(scale, scale);
    match item {
        Item::Stroke { line, colour, width } => {
            let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
            let stroke = Stroke { width: *width as f32, line_cap, line_join, ..Stroke::default() };
            image.stroke_path(&path(line)?, &solid(*colour), &stroke, zoom, None);
        }
        Item::Fill { outline, colour } => {
            image.fill_path(&path(outline)?, &solid(*colour), FillRule::Winding, zoom, None);
        }
        Item::Text(lettering) => {
            let (x, y) = lettering.at;
            let place = zoom.pre_translate(x as f32, y as f32);
            let place = if lettering.upward { place.pre_rotate(-90.0) } else { place };
            image.fill_path(&outlines(lettering)?, &solid(INK), FillRule::Winding, place, None);
        }
        Item::Image { corners, raster } => stretch(image, *corners, raster, paper),
    }
    Some(())
}

fn solid(colour: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.0, colour.1, colour.2, u8::MAX);
    paint
}

fn path(line: &[Dot]) -> Option<Path> {
    let (mut path, (first, rest)) = (PathBuilder::new(), line.split_first()?);
    path.move_to(first.0 as f32, first.1 as f32);
    rest.iter().for_each(|&(x, y)| path.line_to(x as f32, y as f32));
    path.finish()
}

/// Each pixel takes the colour of the cell at its centre, so that no colour is invented.
fn stretch(image: &mut Pixmap, corners: [Dot; 2], raster: &Raster, paper: Paper) {
    let [(left, top), (right, bottom)] = corners.map(|(x, y)| (paper.pixels(x), paper.pixels(y)));
    let cell = |pixel: usize, pixels: usize, cells: usize| (2 * pixel + 1) * cells / (2 * pixels);
    let stride = 4 * image.width() as usize;
    let lines = image.data_mut().chunks_mut(stride).take(bottom).skip(top);
    for (y, line) in lines.rev().enumerate() {
        let row = &raster.cells[cell(y, bottom - top, raster.rows()) * raster.columns..];
        for (x, pixel) in line[4 * left..4 * right].chunks_mut(4).enumerate() {
            let colour = raster.palette[usize::from(row[cell(x, right - left, raster.columns)])];
            pixel[..3].copy_from_slice(&[colour.0, colour.1, colour.2]);
        }
    }
}

/// The outlines of the glyphs, with the text's anchor at the origin.
fn outlines(Lettering { text, size, before, .. }: &Lettering) -> Option<Path> {
    let (mut all, mut x) = (PathBuilder::new(), -before * f64::from(text::width(text, *size)));
    for span in text::spans(text) {
        let (size, drop) = span.metrics(*size);
        let scale = size as f32 / f32::from(span.face().units_per_em());
        for (glyph, advance) in span.glyphs() {
            let mut outline = Outline(PathBuilder::new());
            span.face().outline_glyph(glyph, &mut outline);
            let place = Transform::from_row(scale, 0.0, 0.0, -scale, x as f32, drop as f32);
            if let Some(placed) = outline.0.finish().and_then(|path| path.transform(place)) {
                all.push_path(&placed);
            }
            x += advance * size;
        }
    }
    all.finish()
}

struct Outline(PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
