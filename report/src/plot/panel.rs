//! What is inside one pair of axes.

use std::collections::HashSet;

use plotters::prelude::Polygon;
use plotters::style::text_anchor::HPos;

use super::frame::Frame;
use super::labels::Room;
use super::sheet::{Canvas, Dot, Drawn, Stretched};
use super::{INK, Layer, Marker, Paper, Pen, Point, WHITE, density, text};

/// A cloud of more points is drawn as a density.
const MOST_DOTS: usize = 2500;
/// Fewer strips would be seen as bars.
const FEWEST_STRIPS: usize = 400;
/// A panel has no room for more.
const MOST_LABELS: usize = 150;

pub struct Painter<'a> {
    canvas: &'a Canvas,
    frame: &'a Frame<'a>,
    paper: Paper,
    room: Room,
    /// Whether the ground is coloured.
    on_cells: bool,
}

impl<'a> Painter<'a> {
    pub fn new(canvas: &'a Canvas, frame: &'a Frame<'a>, paper: Paper) -> Self {
        Self { canvas, frame, paper, room: Room::new(frame.bounds), on_cells: false }
    }

    /// Labels come last, when all that they must avoid is known.
    pub fn paint(mut self, layers: &[Layer]) -> Drawn {
        for run in layers.chunk_by(|a, b| matches!((a, b), (Layer::Line(..), Layer::Line(..)))) {
            // A casing must not cut the lines that its own crosses.
            for layer in run {
                if let (Layer::Line(line, pen), true) = (layer, self.on_cells) {
                    self.line(line, pen.casing())?;
                }
            }
            run.iter().try_for_each(|layer| self.layer(layer))?;
        }
        let (frame, mut seen) = (self.frame, HashSet::new());
        let labels = layers.iter().filter_map(|layer| match layer {
            Layer::Label(point, label) => Some((frame.dot(*point)?, label)),
            _ => None,
        });
        // Points that mirror each other can fall together in a projection.
        let distinct = labels.filter(|label| seen.insert(*label));
        distinct.take(MOST_LABELS).try_for_each(|(dot, label)| self.label(dot, label))
    }

    fn layer(&mut self, layer: &Layer) -> Drawn {
        let bounds = self.frame.bounds;
        match layer {
            Layer::Line(line, pen) => self.line(line, *pen),
            Layer::Marks(points, marker) => self.marks(points, *marker),
            Layer::Cloud(points) => self.cloud(points, None),
            Layer::Strips(points, strips) => {
                self.cloud(points, Some(*strips).filter(|n| *n >= FEWEST_STRIPS))
            }
            Layer::Cells(raster) => {
                self.on_cells = true;
                self.canvas.draw(&Stretched(raster, bounds.corners()))
            }
            Layer::Area(corners, colour) => {
                let outline = corners.iter().map(|corner| self.frame.nearest(*corner));
                self.canvas.draw(&Polygon::new(outline.collect::<Vec<_>>(), colour))
            }
            Layer::Notice(notice) => {
                text::write(self.canvas, notice, bounds.centre(), HPos::Center)
            }
            Layer::Label(..) => Ok(()),
        }
    }

    fn line(&mut self, line: &[Point], pen: Pen) -> Drawn {
        self.frame.pieces(line).into_iter().try_for_each(|piece| {
            self.room.note_line(&piece);
            pen.draw(self.canvas, piece)
        })
    }

    fn marks(&mut self, points: &[Point], marker: Marker) -> Drawn {
        let mut dots: Vec<_> = points.iter().filter_map(|point| self.frame.dot(*point)).collect();
        dots.sort_unstable();
        dots.dedup();
        dots.into_iter().try_for_each(|dot| {
            self.room.note_marker(dot, marker.radius);
            marker.draw(self.canvas, dot)
        })
    }

    fn cloud(&mut self, points: &[Point], strips: Option<usize>) -> Drawn {
        if points.len() <= MOST_DOTS {
            return self.marks(points, Marker::dot(INK, if points.len() > 300 { 9 } else { 16 }));
        }
        let raster = density::raster(points, strips, self.frame, self.paper);
        self.room.note_density(&raster);
        self.canvas.draw(&Stretched(&raster, self.frame.bounds.corners()))
    }

    fn label(&mut self, at: Dot, label: &str) -> Drawn {
        let Some(place) = self.room.claim(at, label) else { return Ok(()) };
        if let Some(leader) = place.leader {
            Pen::new(INK).width(5).draw(self.canvas, leader.into())?;
        }
        self.canvas.draw(&Polygon::new(place.bounds.outline(), WHITE))?;
        text::write(self.canvas, label, place.bounds.centre(), HPos::Center)
    }
}
