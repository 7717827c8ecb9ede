//! Pens, markers and colours.

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::Colour;
use super::sheet::{Canvas, Dot, Drawn};

pub const INK: Colour = RGBColor(0x1a, 0x1a, 0x1a);
pub const GREY: Colour = RGBColor(0x80, 0x80, 0x80);
pub const WHITE: Colour = RGBColor(0xff, 0xff, 0xff);

/// The colour written `0xrrggbb`.
pub const fn colour(code: u32) -> Colour {
    let [_, red, green, blue] = code.to_be_bytes();
    RGBColor(red, green, blue)
}

/// The colour a `share` of the way from one to another.
pub fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) * (1.0 - share) + f64::from(b) * share).round() as u8;
    RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    colour: Colour,
    width: u32,
    /// The lengths of a dash and of a gap.
    dashes: Option<(u32, u32)>,
}

impl Pen {
    /// For lines that are not data.
    pub const GUIDE: Self = Self { colour: GREY, width: 7, dashes: None };

    pub const fn new(colour: Colour) -> Self {
        Self { colour, width: 16, dashes: None }
    }

    pub const fn width(self, width: u32) -> Self {
        Self { width, ..self }
    }

    pub const fn dashed(self) -> Self {
        Self { dashes: Some((50, 50)), ..self }
    }

    pub const fn dotted(self) -> Self {
        Self { dashes: Some((8, 26)), ..self }
    }

    /// The white line that sets this one off from a coloured ground.
    pub(super) fn casing(self) -> Self {
        Self::new(WHITE).width(self.width + 18)
    }

    pub(super) fn draw(self, canvas: &Canvas, line: Vec<Dot>) -> Drawn {
        let style = self.colour.stroke_width(self.width);
        match self.dashes {
            Some((dash, gap)) => canvas.draw(&DashedPathElement::new(line, dash, gap, style)),
            None => canvas.draw(&PathElement::new(line, style)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Circle,
    Square,
    Diamond,
    Triangle,
    Nabla,
    Star,
}

#[derive(Clone, Copy)]
pub struct Marker {
    shape: Shape,
    fill: Colour,
    edge: Option<Colour>,
    pub(super) radius: i32,
}

impl Marker {
    /// For a point that matters by itself.
    pub const fn new(shape: Shape, fill: Colour) -> Self {
        Self { shape, fill, edge: Some(INK), radius: 36 }
    }

    /// For one of many.
    pub const fn dot(fill: Colour, radius: i32) -> Self {
        Self { shape: Shape::Circle, fill, edge: None, radius }
    }

    pub(super) fn draw(self, canvas: &Canvas, at: Dot) -> Drawn {
        const EDGE: u32 = 8;
        // The corners, the angle of the first from the top, and a size that evens out the areas.
        let (corners, turn, size) = match self.shape {
            Shape::Circle => {
                // A line of no length is drawn as its round cap.
                let disc = |colour, width| Pen::new(colour).width(width).draw(canvas, vec![at; 2]);
                let diameter = 2 * self.radius.unsigned_abs();
                let Some(edge) = self.edge else { return disc(self.fill, diameter) };
                return disc(edge, diameter + EDGE).and_then(|()| disc(self.fill, diameter - EDGE));
            }
            Shape::Square => (4, 0.5, 1.25),
            Shape::Diamond => (4, 0.0, 1.3),
            Shape::Triangle => (3, 0.0, 1.4),
            Shape::Nabla => (3, 0.5, 1.4),
            Shape::Star => (10, 0.0, 1.7),
        };
        let corner = |i: i32| {
            let angle = std::f64::consts::TAU * (f64::from(i) + turn) / f64::from(corners);
            let notch = if self.shape == Shape::Star && i % 2 == 1 { 0.45 } else { 1.0 };
            let reach = f64::from(self.radius) * size * notch;
            (
                at.0 + (reach * angle.sin()).round() as i32,
                at.1 - (reach * angle.cos()).round() as i32,
            )
        };
        let outline: Vec<_> = (0..=corners).map(corner).collect();
        canvas.draw(&Polygon::new(outline.clone(), self.fill))?;
        Pen::new(self.edge.unwrap_or(self.fill)).width(EDGE).draw(canvas, outline)
    }
}

/// What stands before the text of a legend's entry.
#[derive(Clone, Copy)]
pub enum Swatch {
    Line(Pen),
    Marker(Marker),
    Patch(Colour),
    Nothing,
}

impl From<Pen> for Swatch {
    fn from(pen: Pen) -> Self {
        Self::Line(pen)
    }
}

impl From<Marker> for Swatch {
    fn from(marker: Marker) -> Self {
        Self::Marker(marker)
    }
}

impl From<Colour> for Swatch {
    fn from(colour: Colour) -> Self {
        Self::Patch(colour)
    }
}
