//! A back end for plotters that keeps what is drawn.
//!
//! The stock back ends work in whole pixels and do not smooth thick lines. This one has a fine
//! grid, and it keeps curves, text and images apart so that each format can do its best by them.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendStyle, BackendTextStyle, DrawingErrorKind};

use super::{Colour, Figure, Paper, layout, text};

/// Right and down from the top left corner.
pub type Dot = (i32, i32);
pub type Canvas = DrawingArea<Sheet, Shift>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<Infallible>>;

/// Figures, drawn one above another.
#[derive(Default)]
pub struct Sheet {
    pub(super) paper: Paper,
    pub(super) height: i32,
    pub(super) description: String,
    pub(super) items: Vec<Item>,
    pub panels: Vec<PanelPlace>,
}

/// Where a panel is in its picture, and what it spans.
#[derive(Clone, Debug, serde::Serialize)]
pub struct PanelPlace {
    /// Its left, top, right and bottom, in the units of the SVG's `viewBox`.
    pub frame: [i32; 4],
    /// The name of the horizontal axis, and its values at the left and the right.
    pub x: (String, f64, f64),
    /// The same from the bottom up.
    pub y: (String, f64, f64),
}

pub(super) enum Item {
    /// With round ends and corners.
    Stroke {
        line: Vec<Dot>,
        colour: Colour,
        width: u32,
    },
    Fill {
        outline: Vec<Dot>,
        colour: Colour,
    },
    Text(Lettering),
    Image {
        corners: [Dot; 2],
        raster: Raster,
    },
}

pub(super) struct Lettering {
    pub text: String,
    pub size: f64,
    /// A point of the baseline, and the share of the text that lies before it.
    pub at: Dot,
    pub before: f64,
    pub upward: bool,
}

/// An image in a few colours.
#[derive(Clone)]
pub struct Raster {
    pub columns: usize,
    /// Indices into the palette, row after row from the bottom.
    pub cells: Vec<u8>,
    pub palette: Vec<Colour>,
}

impl Raster {
    pub(super) fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    /// The image in which each cell has the colour that this one has at `source` of its place, in
    /// shares of the sides. Beyond this one it is white.
    pub fn resampled(&self, source: impl Fn(usize, f64) -> f64) -> Self {
        const SIDE: usize = 1500;
        let [across, up] = [(0, self.columns), (1, self.rows())].map(|(side, cells)| {
            let count =
                if source(side, 0.0) == 0.0 && source(side, 1.0) == 1.0 { cells } else { SIDE };
            let shares = (0..count).map(|at| source(side, (at as f64 + 0.5) / count as f64));
            let cell =
                |share: f64| (0.0..1.0).contains(&share).then_some((share * cells as f64) as usize);
            shares.map(cell).collect::<Vec<_>>()
        });
        let blank = self.palette.len() as u8;
        let cells = up.iter().flat_map(|row| across.iter().map(move |column| row.zip(*column)));
        let cells = cells
            .map(|at| at.map_or(blank, |(row, column)| self.cells[row * self.columns + column]));
        let palette = [&self.palette[..], &[super::WHITE]].concat();
        Self { columns: across.len(), cells: cells.collect(), palette }
    }

    /// The cells in the order of an image file.
    pub(super) fn top_down(&self) -> impl Iterator<Item = u8> {
        self.cells.chunks(self.columns).rev().flatten().copied()
    }
}

impl Sheet {
    /// Fails with `InvalidInput` if they do not fit on the `paper`.
    pub fn new(figures: &[Figure], paper: Paper) -> std::io::Result<Self> {
        let shared = Rc::new(RefCell::new(Self { paper, ..Self::default() }));
        let (height, panels) = layout::draw(&Canvas::from(&shared), figures, paper)?;
        let description = figures.iter().map(Figure::description).collect::<Vec<_>>().join(" ");
        Ok(Self { height, description, panels, ..shared.take() })
    }

    fn keep(&mut self, item: Item) -> Kept {
        self.items.push(item);
        Ok(())
    }
}

type Kept<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

fn opaque(BackendColor { rgb: (red, green, blue), .. }: BackendColor) -> Colour {
    RGBColor(red, green, blue)
}

impl DrawingBackend for Sheet {
    type ErrorType = Infallible;

    /// The sheet is cut from a roll, once its height is known.
    fn get_size(&self) -> (u32, u32) {
        (self.paper.width.unsigned_abs(), 1 << 20)
    }

    fn ensure_prepared(&mut self) -> Kept {
        Ok(())
    }

    fn present(&mut self) -> Kept {
        Ok(())
    }

    fn draw_pixel(&mut self, at: Dot, colour: BackendColor) -> Kept {
        self.draw_line(at, at, &colour)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: Dot, to: Dot, style: &S) -> Kept {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = Dot>>(
        &mut self,
        line: I,
        style: &S,
    ) -> Kept {
        let (colour, width) = (opaque(style.color()), style.stroke_width());
        self.keep(Item::Stroke { line: line.into_iter().collect(), colour, width })
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = Dot>>(
        &mut self,
        outline: I,
        style: &S,
    ) -> Kept {
        let colour = opaque(style.color());
        self.keep(Item::Fill { outline: outline.into_iter().collect(), colour })
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): Dot) -> Kept {
        let (size, anchor) = (style.size(), style.anchor());
        let before = match anchor.h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let drop = match anchor.v_pos {
            VPos::Top => text::CAPITAL,
            VPos::Center => text::CAPITAL / 2.0,
            VPos::Bottom => text::CAPITAL - 1.0,
        };
        let (drop, upward) =
            ((drop * size) as i32, matches!(style.transform(), FontTransform::Rotate270));
        let at = if upward { (x + drop, y) } else { (x, y + drop) };
        match text {
            "" => Ok(()),
            _ => {
                self.keep(Item::Text(Lettering { text: text.to_owned(), size, at, before, upward }))
            }
        }
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Kept<(u32, u32)> {
        Ok((text::width(text, style.size()).unsigned_abs(), style.size() as u32))
    }
}

/// A raster stretched between its top left and bottom right corners.
pub(super) struct Stretched<'a>(pub &'a Raster, pub [Dot; 2]);

impl<'a> PointCollection<'a, Dot> for &'a Stretched<'_> {
    type Point = Dot;
    type IntoIter = [Dot; 2];

    fn point_iter(self) -> [Dot; 2] {
        self.1
    }
}

impl Drawable<Sheet> for Stretched<'_> {
    fn draw<I: Iterator<Item = Dot>>(
        &self,
        mut corners: I,
        sheet: &mut Sheet,
        _: (u32, u32),
    ) -> Kept {
        let corners = [(); 2].map(|()| corners.next().unwrap_or_default());
        sheet.keep(Item::Image { corners, raster: self.0.clone() })
    }
}
