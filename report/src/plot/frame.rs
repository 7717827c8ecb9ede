//! Rectangles on the sheet, and the way from data into one.

use super::Point;
use super::scale::Scale;
use super::sheet::Dot;

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rectangle {
    pub fn around((x, y): Dot, half_width: i32, half_height: i32) -> Self {
        Self {
            left: x - half_width,
            top: y - half_height,
            right: x + half_width,
            bottom: y + half_height,
        }
    }

    pub fn width(&self) -> i32 {
        self.right - self.left
    }

    pub fn height(&self) -> i32 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Dot {
        ((self.left + self.right) / 2, (self.top + self.bottom) / 2)
    }

    /// The top left and bottom right.
    pub fn corners(&self) -> [Dot; 2] {
        [(self.left, self.top), (self.right, self.bottom)]
    }

    /// A closed line.
    pub fn outline(&self) -> Vec<Dot> {
        let Self { left, top, right, bottom } = *self;
        vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// Its point nearest to the one given.
    pub fn nearest(&self, (x, y): Dot) -> Dot {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }

    pub fn holds(&self, other: &Self) -> bool {
        other.corners().into_iter().all(|corner| self.nearest(corner) == corner)
    }
}

/// The inside of a panel.
pub struct Frame<'a> {
    pub bounds: Rectangle,
    pub x: &'a Scale,
    pub y: &'a Scale,
}

/// What rounding may put outside the frame, as a share of it.
const SLACK: f64 = 1e-6;
/// Shorter steps along a line cannot be seen.
const FINEST_STEP: i32 = 5;

impl Frame<'_> {
    /// Where `point` is in the unit square, if it is in the frame.
    pub fn shares(&self, point: Point) -> Option<Point> {
        let (x, y) = self.unclipped(point);
        [x, y].iter().all(|share| (-SLACK..=1.0 + SLACK).contains(share)).then_some((x, y))
    }

    pub fn dot(&self, point: Point) -> Option<Dot> {
        self.shares(point).map(|shares| self.place(shares))
    }

    /// The point of the frame that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Dot {
        let (x, y) = self.unclipped(point);
        self.place((x.clamp(0.0, 1.0), y.clamp(0.0, 1.0)))
    }

    /// The parts of a line that are in the frame.
    pub fn pieces(&self, line: &[Point]) -> Vec<Vec<Dot>> {
        let mut pieces: Vec<Vec<Dot>> = Vec::new();
        let segments = line
            .windows(2)
            .filter_map(|ends| clip(self.unclipped(ends[0]), self.unclipped(ends[1])));
        for [from, to] in segments.map(|ends| ends.map(|end| self.place(end))) {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => {
                    let near =
                        |a: Dot| (a.0 - from.0).abs().max((a.1 - from.1).abs()) < FINEST_STEP;
                    if matches!(piece[..], [.., before, _] if near(before)) {
                        piece.pop();
                    }
                    piece.push(to);
                    shorten_vertical(piece);
                }
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces.dedup();
        pieces
    }

    fn unclipped(&self, (x, y): Point) -> Point {
        (self.x.share(x), self.y.share(y))
    }

    fn place(&self, (x, y): Point) -> Dot {
        let along = |share: f64, length: i32| (share * f64::from(length)).round() as i32;
        let bounds = &self.bounds;
        (bounds.left + along(x, bounds.width()), bounds.bottom - along(y, bounds.height()))
    }
}

/// Of the last dots, if they lie on one vertical, keeps the first, the last and the extremes. A
/// graph of any length then has a few dots for each dot of the frame's width.
fn shorten_vertical(piece: &mut Vec<Dot>) {
    let [.., a, b, c, d, e] = piece[..] else { return };
    if [a, b, c, d].iter().all(|dot| dot.0 == e.0) {
        // The order stays: a dashed line that went back over itself would fill its gaps.
        let mut by_height = [(b, 4), (c, 3), (d, 2)];
        by_height.sort_unstable();
        piece.remove(piece.len() - by_height[1].1);
    }
}

/// The part of a segment in the unit square, by Liang and Barsky's method.
fn clip(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, run) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        let [a, b] = [-SLACK, 1.0 + SLACK].map(|side| (side - start) / run);
        if run.is_nan() {
            return None;
        }
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let at = |t: f64| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1));
    (enter <= leave).then(|| [at(enter), at(leave)])
}

#[cfg(test)]
mod tests {
    use super::super::Axis;
    use super::*;

    #[test]
    fn lines_are_cut_at_the_frame_and_broken_by_nan() {
        let scale = Scale::new(&Axis::default().over((0.0, 10.0)), []);
        let frame = Frame { bounds: Rectangle::around((500, 500), 500, 500), x: &scale, y: &scale };
        let line = [
            (-5.0, 0.0),
            (5.0, 5.0),
            (6.0, f64::NEG_INFINITY),
            (7.0, f64::NAN),
            (8.0, 1.0),
            (9.0, 1.0),
        ];
        let seen = [vec![(0, 750), (500, 500), (500, 1000)], vec![(800, 900), (900, 900)]];
        assert_eq!(frame.pieces(&line), seen);
        assert!(frame.pieces(&[(11.0, 0.0), (11.0, 5.0)]).is_empty());
    }

    #[test]
    fn a_graph_of_any_length_keeps_its_extremes_in_few_dots() {
        let scale = Scale::new(&Axis::default().over((0.0, 10.0)), []);
        let frame = Frame { bounds: Rectangle::around((50, 50), 50, 50), x: &scale, y: &scale };
        let height = |i: i32| if i == 5003 { 9.0 } else { f64::from(1 + i % 3) };
        let line: Vec<_> = (0..10_000).map(|i| (f64::from(i) / 1000.0, height(i))).collect();
        let dots = frame.pieces(&line).concat();
        assert!(dots.len() <= 404 && dots.contains(&(50, 10)), "{dots:?}");
        let upward: Vec<_> = (0..=10).map(|i| (5.0, f64::from(i))).collect();
        assert!(frame.pieces(&upward)[0].is_sorted_by(|a, b| a.1 > b.1));
    }
}
