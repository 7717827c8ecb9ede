//! A grid over the box of a planar map, and the critical curves that cross its edges.

use std::collections::BTreeMap;

use super::ScaledMap;
use super::chords::{Point, along, point};
use super::tolerance::{CRITICAL_ZERO, SINGULAR};
use crate::path::bracketed_zero;

/// The cells along each side. It is prime, so that the lines avoid round values.
const CELLS: usize = 97;

/// A point with its image.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub state: Point,
    pub image: Point,
    determinant: f64,
}

impl Vertex {
    fn new(map: &mut ScaledMap<'_>, state: Point) -> Option<Self> {
        map.linearize(&state).ok()?;
        let (main, other) = (map.jacobian[0] * map.jacobian[3], map.jacobian[1] * map.jacobian[2]);
        let is_rounding = (main - other).abs() <= SINGULAR * main.abs();
        let determinant = if is_rounding { 0.0 } else { main - other };
        Some(Self { state, image: point(&map.image), determinant })
    }
}

/// Row after row; none where the map has no Jacobian.
pub(super) struct Grid(Vec<Option<Vertex>>);

/// The indices of an edge's ends.
type Edge = [usize; 2];

impl Grid {
    pub fn new(map: &mut ScaledMap<'_>) -> Self {
        let vertex = |at: usize| {
            let state = [(0, at % (CELLS + 1)), (1, at / (CELLS + 1))].map(|(j, line)| {
                let (low, high) = map.bounds[j];
                low + (high - low) * line as f64 / CELLS as f64
            });
            Vertex::new(map, state)
        };
        Self((0..(CELLS + 1) * (CELLS + 1)).map(vertex).collect())
    }

    pub fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> {
        let across = (0..self.0.len()).filter(|at| at % (CELLS + 1) < CELLS).map(|at| [at, at + 1]);
        let up = (CELLS + 1..self.0.len()).map(|at| [at - CELLS - 1, at]);
        across.chain(up).filter_map(|edge| self.ends(edge))
    }

    fn ends(&self, [a, b]: Edge) -> Option<[Vertex; 2]> {
        Some([self.0[a]?, self.0[b]?])
    }

    /// Where the determinant changes sign, by marching squares.
    pub fn critical_curves(&self, map: &mut ScaledMap<'_>) -> Vec<Vec<Vertex>> {
        let mut neighbours: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
        let changes = |edge: &Edge| {
            self.ends(*edge).is_some_and(|[a, b]| (a.determinant < 0.0) != (b.determinant < 0.0))
        };
        for at in (0..CELLS * (CELLS + 1)).filter(|at| at % (CELLS + 1) < CELLS) {
            let above = at + CELLS + 1;
            let sides = [[at, at + 1], [at + 1, above + 1], [above, above + 1], [at, above]];
            let mut crossed = sides.into_iter().filter(changes);
            while let (Some(a), Some(b)) = (crossed.next(), crossed.next()) {
                neighbours.entry(a).or_default().push(b);
                neighbours.entry(b).or_default().push(a);
            }
        }
        // Open curves are started from an end, and what is left is closed.
        let mut starts: Vec<Edge> = neighbours.keys().copied().collect();
        starts.sort_by_key(|edge| neighbours[edge].len());
        let mut curves = vec![];
        for start in starts {
            let mut edges = vec![start];
            while let Some(next) = neighbours.get_mut(&edges[edges.len() - 1]).and_then(Vec::pop) {
                let last = edges[edges.len() - 1];
                neighbours.entry(next).or_default().retain(|edge| *edge != last);
                edges.push(next);
            }
            if edges.len() > 1 {
                let zeros: Vec<_> = edges.into_iter().map(|edge| self.zero(map, edge)).collect();
                let runs = zeros.split(Option::is_none).filter(|run| run.len() > 1);
                curves.extend(runs.map(|run| run.iter().flatten().copied().collect::<Vec<_>>()));
            }
        }
        curves
    }

    /// None at a pole, across which the determinant changes sign too.
    fn zero(&self, map: &mut ScaledMap<'_>, edge: Edge) -> Option<Vertex> {
        let ([a, b], mut last) = (self.ends(edge)?, None);
        bracketed_zero([a.determinant, b.determinant], CRITICAL_ZERO, |share| {
            last = Vertex::new(map, along([a.state, b.state], share));
            last.map_or(f64::NAN, |vertex| vertex.determinant)
        })?;
        last.filter(|zero| zero.determinant.abs() <= 2.0 * (a.determinant - b.determinant).abs())
    }
}
