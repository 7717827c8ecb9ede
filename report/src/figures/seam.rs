//! Lines whose upward coordinate is an angle, which leave at one end of its range and come back at
//! the other.

use crate::plot::Point;

/// Rounding puts an angle that sits on the seam at either end. Within this share of a turn it is
/// drawn at the low one.
const ON_SEAM: f64 = 1e-9;

/// `line`, with each segment taken the short way round the `circle`, if there is one.
pub fn broken(line: Vec<Point>, circle: Option<(f64, f64)>) -> Vec<Point> {
    let Some((low, high)) = circle else { return line };
    let turn = high - low;
    let settled = |(x, y): Point| (x, if (high - y).abs() < ON_SEAM * turn { low } else { y });
    let mut pieces: Vec<Point> = Vec::with_capacity(line.len());
    for to in line.into_iter().map(settled) {
        if let Some(&from) = pieces.last().filter(|from| (to.1 - from.1).abs() > turn / 2.0) {
            let (leaves, returns) = if to.1 < from.1 { (high, low) } else { (low, high) };
            let (before, after) = ((leaves - from.1).abs(), (to.1 - returns).abs());
            let x = from.0 + (to.0 - from.0) * before / (before + after);
            pieces.extend([(x, leaves), (x, f64::NAN), (x, returns)]);
        }
        pieces.push(to);
    }
    pieces
}
