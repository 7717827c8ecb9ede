//! The chords of planar curves in a tree of boxes. Neighbours on a curve are neighbours in the
//! plane, so halving the list is enough to sort them.

use super::ScaledMap;
use super::curve::Curve;

pub(super) type Point = [f64; 2];
/// The lowest corner and the highest.
type Bounds = [Point; 2];

const EMPTY: Bounds = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub ends: [Point; 2],
    /// The node at which it starts.
    pub node: usize,
}

pub(super) struct Chords {
    pub list: Vec<Chord>,
    /// Box i holds boxes 2i and 2i + 1. The second half are those of the chords.
    boxes: Vec<Bounds>,
}

impl Chords {
    /// Those that are shown.
    pub fn new(map: &ScaledMap<'_>, curve: &Curve) -> Self {
        let of_node = |node: usize| {
            let copies = copies(map, [node, node + 1].map(|i| point(curve.state(i))));
            copies.map(move |ends| Chord { ends, node })
        };
        let list: Vec<Chord> = (0..curve.shown.saturating_sub(1)).flat_map(of_node).collect();
        let leaves = list.len().next_power_of_two();
        let mut boxes = vec![EMPTY; 2 * leaves];
        for (to, Chord { ends: [a, b], .. }) in boxes[leaves..].iter_mut().zip(&list) {
            *to = hull([*a; 2], [*b; 2]);
        }
        (1..leaves).rev().for_each(|i| boxes[i] = hull(boxes[2 * i], boxes[2 * i + 1]));
        Self { list, boxes }
    }

    /// Calls `found` with each chord that crosses `line`, and the shares of the line and of the
    /// chord at which it does. Gives the number of boxes opened.
    pub fn crossings(&self, line: [Point; 2], mut found: impl FnMut(Chord, f64, f64)) -> usize {
        let [p, q] = line;
        self.visit(1, &hull([p; 2], [q; 2]), &mut |chord| {
            let [a, b] = chord.ends;
            let (sides, reach) = ([area(p, q, a), area(p, q, b)], [area(a, b, p), area(a, b, q)]);
            if [sides, reach].iter().all(|[from, to]| (*from < 0.0) != (*to < 0.0)) {
                found(chord, reach[0] / (reach[0] - reach[1]), sides[0] / (sides[0] - sides[1]));
            }
        })
    }

    /// Whether a chord comes within `reach` of `x`.
    pub fn is_near(&self, x: Point, reach: f64) -> bool {
        let mut is_near = false;
        let around = [x.map(|x| x - reach), x.map(|x| x + reach)];
        self.visit(1, &around, &mut |chord| is_near |= distance(chord.ends, x) <= reach);
        is_near
    }

    fn visit(&self, i: usize, within: &Bounds, each: &mut dyn FnMut(Chord)) -> usize {
        let ([low, high], leaves) = (self.boxes[i], self.boxes.len() / 2);
        if !(0..2).all(|j| low[j] <= within[1][j] && within[0][j] <= high[j]) {
            return 1;
        }
        if i >= leaves {
            self.list.get(i - leaves).copied().into_iter().for_each(each);
            return 1;
        }
        1 + self.visit(2 * i, within, each) + self.visit(2 * i + 1, within, each)
    }
}

pub(super) fn point(state: &[f64]) -> Point {
    [state[0], state[1]]
}

/// [`ScaledMap::copies`] in the plane.
pub(super) fn copies(
    map: &ScaledMap<'_>,
    ends: [Point; 2],
) -> impl Iterator<Item = [Point; 2]> + use<> {
    let is_flat = map.circles.is_empty();
    let turned = if is_flat { vec![] } else { map.copies(&ends[0], &ends[1]) };
    let turned = turned.into_iter().map(|[a, b]| [point(&a), point(&b)]);
    is_flat.then_some(ends).into_iter().chain(turned)
}

/// The distance from `x` to a chord.
pub(super) fn distance([a, b]: [Point; 2], x: Point) -> f64 {
    let (along, offset) = ([b[0] - a[0], b[1] - a[1]], [x[0] - a[0], x[1] - a[1]]);
    let square = (along[0] * along[0] + along[1] * along[1]).max(f64::MIN_POSITIVE);
    let share = ((offset[0] * along[0] + offset[1] * along[1]) / square).clamp(0.0, 1.0);
    (offset[0] - share * along[0]).hypot(offset[1] - share * along[1])
}

/// The point a `share` of the way along a chord.
pub(super) fn along([a, b]: [Point; 2], share: f64) -> Point {
    [0, 1].map(|j| a[j] + share * (b[j] - a[j]))
}

/// Twice the signed area of a triangle.
fn area(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn hull(a: Bounds, b: Bounds) -> Bounds {
    [[0, 1].map(|j| a[0][j].min(b[0][j])), [0, 1].map(|j| a[1][j].max(b[1][j]))]
}
