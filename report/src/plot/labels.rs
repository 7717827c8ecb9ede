//! Finds each label a place that is near its point, clear of other labels, marked points and
//! clouds, and over as few lines as may be. A label that has no such place is left to the legend.

use std::collections::HashSet;
use std::f64::consts::TAU;

use super::frame::Rectangle;
use super::sheet::Dot;
use super::{Raster, text};

/// The side of the squares by which ink is remembered.
const SQUARE: i32 = 30;
/// How far from its point a label may stand. Past the first, a line leads to it.
const GAPS: [i32; 8] = [55, 130, 220, 340, 480, 640, 850, 1100];
const DIRECTIONS: i32 = 16;

/// What a panel holds so far.
pub struct Room {
    bounds: Rectangle,
    inked: HashSet<Dot>,
    clouded: HashSet<Dot>,
    markers: Vec<Rectangle>,
    labels: Vec<Place>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub bounds: Rectangle,
    pub leader: Option<[Dot; 2]>,
}

impl Room {
    pub fn new(bounds: Rectangle) -> Self {
        let (inked, clouded, markers, labels) = Default::default();
        Self { bounds, inked, clouded, markers, labels }
    }

    pub fn note_line(&mut self, line: &[Dot]) {
        self.inked.extend(line.windows(2).flat_map(|ends| along(ends[0], ends[1])).map(square));
    }

    pub fn note_marker(&mut self, at: Dot, radius: i32) {
        match radius > SQUARE {
            true => self.markers.push(Rectangle::around(at, radius, radius)),
            false => self.note_line(&[at, at]),
        }
    }

    pub fn note_density(&mut self, raster: &Raster) {
        let (bounds, columns, rows) = (self.bounds, raster.columns, raster.rows());
        let dots = |cell: usize, cells: usize, length: i32| (cell * length as usize / cells) as i32;
        // Every other row is enough, since a point is higher than that.
        for (row, cells) in raster.cells.chunks(columns).enumerate().step_by(2) {
            let y = bounds.bottom - dots(row, rows, bounds.height());
            let inked = (0..columns).filter(|column| cells[*column] > 0);
            let mut squares: Vec<_> = inked
                .map(|at| square((bounds.left + dots(at, columns, bounds.width()), y)))
                .collect();
            squares.dedup();
            self.clouded.extend(squares);
        }
    }

    /// Takes the best place for `label`, if any is free.
    pub fn claim(&mut self, at: Dot, label: &str) -> Option<Place> {
        let (half_width, half_height) = (text::width(label, text::SMALL) / 2 + 22, 70);
        let candidates = GAPS.into_iter().flat_map(|gap| {
            (0..DIRECTIONS).map(move |turn| {
                // From the upper left, where a rising cascade leaves most room.
                let (sin, cos) =
                    (TAU * (f64::from(turn) / f64::from(DIRECTIONS) - 0.375)).sin_cos();
                let reach = |along: f64, half: i32| {
                    (along * f64::from(gap) + (1.5 * along).clamp(-1.0, 1.0) * f64::from(half))
                        as i32
                };
                let centre = (at.0 + reach(cos, half_width), at.1 + reach(sin, half_height));
                (gap, Rectangle::around(centre, half_width, half_height))
            })
        });
        let places = candidates.map(|(gap, bounds)| {
            (gap, Place { bounds, leader: (gap > GAPS[0]).then(|| [at, bounds.nearest(at)]) })
        });
        let free = places.filter(|(_, place)| self.is_free(at, place));
        let (_, place) = free.min_by_key(|(gap, place)| gap + self.cost(at, place))?;
        self.labels.push(place);
        Some(place)
    }

    fn is_free(&self, at: Dot, place: &Place) -> bool {
        let distance = |(x, y): Dot| {
            let near = place.bounds.nearest((x, y));
            (near.0 - x).pow(2) + (near.1 - y).pow(2)
        };
        // Without a leader, a label is read as that of the nearest marker.
        let misleads =
            |marker: &Rectangle| place.leader.is_none() && distance(marker.centre()) < distance(at);
        let collides = |other: &Place| {
            other.bounds.meets(&place.bounds)
                || other.crosses(&place.bounds)
                || place.crosses(&other.bounds)
        };
        self.bounds.holds(&place.bounds)
            && !self.markers.iter().any(|marker| marker.meets(&place.bounds) || misleads(marker))
            && !self.labels.iter().any(collides)
            && !place.squares().any(|square| self.clouded.contains(&square))
    }

    /// How much further away a label should go rather than cover what is at `place`.
    fn cost(&self, at: Dot, place: &Place) -> i32 {
        let covered = place.squares().filter(|square| self.inked.contains(square)).count();
        let others = self.markers.iter().filter(|marker| marker.nearest(at) != at);
        60 * covered as i32 + 400 * others.filter(|marker| place.crosses(marker)).count() as i32
    }
}

impl Place {
    fn squares(&self) -> impl Iterator<Item = Dot> {
        let [(left, top), (right, bottom)] = self.bounds.corners().map(square);
        (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
    }

    /// Whether the leader passes through `area`.
    fn crosses(&self, area: &Rectangle) -> bool {
        self.leader.is_some_and(|[from, to]| along(from, to).any(|dot| area.nearest(dot) == dot))
    }
}

fn square((x, y): Dot) -> Dot {
    (x / SQUARE, y / SQUARE)
}

/// Points of a segment, no more than a square apart.
fn along(from: Dot, to: Dot) -> impl Iterator<Item = Dot> {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let steps = dx.abs().max(dy.abs()) / SQUARE + 1;
    (0..=steps).map(move |step| (from.0 + dx * step / steps, from.1 + dy * step / steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_labels_stay_apart_and_inside() {
        let bounds = Rectangle::around((1000, 1000), 1000, 1000);
        let mut room = Room::new(bounds);
        let places: Vec<_> = (0..40).filter_map(|i| room.claim((1990 - i, 1000), "PD")).collect();
        assert!((3..40).contains(&places.len()), "{}", places.len());
        for (at, place) in places.iter().enumerate() {
            assert!(places.iter().all(|other| other.bounds.corners() == place.bounds.corners()
                || !other.crosses(&place.bounds)));
            assert!(bounds.holds(&place.bounds));
            assert!(!places[..at].iter().any(|other| other.bounds.meets(&place.bounds)));
        }
    }
}
