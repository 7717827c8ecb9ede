//! A cloud of points as an image, whose size does not grow with their number.

use super::frame::Frame;
use super::{INK, Paper, Point, Raster, WHITE, blend};

/// Few shades compress well.
const SHADES: u8 = 12;
/// The radius of a point, in inches.
const RADIUS: f64 = 1.0 / 150.0;
/// The optical depth of a lone point, and the most that an even spread over the frame may have.
const POINT_DEPTH: f64 = 1.4;
const EVEN_DEPTH: f64 = 0.6;

/// Each point is a translucent disc; on `strips`, a dash as wide as its strip. Strips that do not
/// each get their own columns of pixels would beat against them.
pub fn raster(points: &[Point], strips: Option<usize>, frame: &Frame<'_>, paper: Paper) -> Raster {
    let [width, rows] =
        [frame.bounds.width(), frame.bounds.height()].map(|side| paper.pixels(side));
    let radius = (RADIUS * paper.dpi).max(0.75);
    let columns = strips.map_or(width, |strips| strips.div_ceil(strips.div_ceil(width)));
    let mut cover = vec![0.0_f32; columns * rows];
    for (x, y) in points.iter().filter_map(|point| frame.shares(*point)) {
        let (x, y) = (x * columns as f64, y * rows as f64);
        let (x, reach) = match strips {
            Some(_) => (x.floor().clamp(0.0, columns as f64 - 1.0) + 0.5, 0.0),
            None => (x, radius),
        };
        for row in (y - radius) as usize..rows.min((y + radius) as usize + 1) {
            for column in (x - reach) as usize..columns.min((x + reach) as usize + 1) {
                let (dx, dy) = (column as f64 + 0.5 - x, row as f64 + 0.5 - y);
                let inside = radius + 0.5 - (dx * dx + dy * dy).sqrt();
                cover[row * columns + column] += inside.clamp(0.0, 1.0) as f32;
            }
        }
    }
    let mean = cover.iter().copied().map(f64::from).sum::<f64>() / cover.len() as f64;
    let depth = POINT_DEPTH.min(EVEN_DEPTH / mean);
    // Rounding up keeps the rarest visit visible.
    let shade =
        |cover: &f32| (f64::from(SHADES) * -(-depth * f64::from(*cover)).exp_m1()).ceil() as u8;
    let palette = (0..=SHADES).map(|shade| blend(WHITE, INK, f64::from(shade) / f64::from(SHADES)));
    Raster { columns, cells: cover.iter().map(shade).collect(), palette: palette.collect() }
}
