//! A branch as it grows: nodes with their tangents, joined by Hermite cubics.
//!
//! Every node has a link to a place on the curve that it was made from: its preimage if it is
//! unstable, and its image if it is stable. The links lead to the saddle, and so give its orbit.

use super::{BranchEnd, Kind, ScaledMap};

/// What a node has beside its coordinates.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// The sum of the chords up to here, which is the curve's parameter.
    pub s: f64,
    /// The same in the model's units.
    pub length: f64,
    /// The parameter t of the linked place, and dt/ds.
    pub link: f64,
    pub rate: f64,
}

#[derive(Clone)]
pub(super) struct Node {
    pub state: Vec<f64>,
    /// Of length 1.
    pub tangent: Vec<f64>,
    pub link: f64,
    pub rate: f64,
}

impl Node {
    pub fn new(n: usize) -> Self {
        Self { state: vec![0.0; n], tangent: vec![0.0; n], link: 0.0, rate: 0.0 }
    }
}

/// Where a curve belongs.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub kind: Kind,
    pub saddle: usize,
    /// The point of the saddle's cycle.
    pub point: usize,
    /// 0 for a branch that starts at the saddle.
    pub generation: usize,
    /// The curve that the links refer to. A negative link is on that curve's `opposite`.
    pub target: usize,
    /// The other side of the same manifold.
    pub opposite: Option<usize>,
}

pub(super) struct Curve {
    pub origin: Origin,
    pub marks: Vec<Mark>,
    /// Each node's state, then its tangent. Angles are not wrapped.
    coordinates: Vec<f64>,
    n: usize,
    /// The chord to try next.
    pub chord: f64,
    pub end: Option<BranchEnd>,
    /// The nodes after these are kept only for the links of other curves.
    pub shown: usize,
}

impl Curve {
    pub fn new(origin: Origin, first: &Node, chord: f64) -> Self {
        let marks = vec![Mark { link: first.link, rate: first.rate, ..Mark::default() }];
        let coordinates = [&first.state[..], &first.tangent[..]].concat();
        Self { origin, marks, coordinates, n: first.state.len(), chord, end: None, shown: 0 }
    }

    pub fn state(&self, i: usize) -> &[f64] {
        &self.coordinates[2 * i * self.n..][..self.n]
    }

    pub fn tangent(&self, i: usize) -> &[f64] {
        &self.coordinates[(2 * i + 1) * self.n..][..self.n]
    }

    /// The index of the last node.
    pub fn last(&self) -> usize {
        self.marks.len() - 1
    }

    pub fn tip(&self) -> Mark {
        self.marks[self.last()]
    }

    /// Adds `node`, a `chord` from the tip. If the map has flattened that to nothing, only the link
    /// moves on.
    pub fn push(&mut self, map: &ScaledMap<'_>, node: &Node, chord: f64) {
        let (last, tip) = (self.last(), self.tip());
        if tip.s + chord == tip.s {
            self.marks[last] = Mark { link: node.link, rate: node.rate, ..tip };
            return;
        }
        let length = tip.length + map.euclidean(self.state(last), &node.state);
        self.marks.push(Mark { s: tip.s + chord, length, link: node.link, rate: node.rate });
        self.coordinates.extend_from_slice(&node.state);
        self.coordinates.extend_from_slice(&node.tangent);
    }

    /// The node before `s`, short of the last.
    pub fn segment(&self, s: f64) -> usize {
        self.marks.partition_point(|mark| mark.s <= s).clamp(1, self.last()) - 1
    }

    /// The parameter a `share` of the way from node `i` to the next.
    pub fn between(&self, i: usize, share: f64) -> f64 {
        self.marks[i].s + share * (self.marks[i + 1].s - self.marks[i].s)
    }

    /// Sets the state at `s` and its derivative. Past its ends the curve is straight.
    pub fn evaluate(&self, s: f64, to: &mut Node) {
        let (i, n) = (self.segment(s), self.n);
        let (from, h) = (self.marks[i].s, self.marks[i + 1].s - self.marks[i].s);
        let u = ((s - from) / h).clamp(0.0, 1.0);
        let beyond = (s - self.marks[i + 1].s).max(0.0) + (s - from).min(0.0);
        let (ends, inverse) = (&self.coordinates[2 * i * n..][..4 * n], h.recip());
        for j in 0..n {
            let slopes = [h * ends[n + j], h * ends[3 * n + j]];
            let (value, slope) = cubic([ends[j], ends[2 * n + j]], slopes, u);
            to.tangent[j] = slope * inverse;
            to.state[j] = value + beyond * to.tangent[j];
        }
    }

    pub fn link(&self, s: f64) -> f64 {
        let i = self.segment(s);
        let [a, b] = [self.marks[i], self.marks[i + 1]];
        // At a cusp the rate is unbounded.
        let (h, steepest) = (b.s - a.s, 3.0 * (b.link - a.link).abs());
        let slopes = [a.rate, b.rate].map(|rate| (h * rate).max(-steepest).min(steepest));
        cubic([a.link, b.link], slopes, ((s - a.s) / h).clamp(0.0, 1.0)).0
    }

    /// Shows the curve up to a `share` of the way from node `i` to the next.
    pub fn cut(&mut self, i: usize, share: f64) {
        let ([a, b], s) = ([self.marks[i], self.marks[i + 1]], self.between(i, share));
        self.shown = if s > a.s { i + 2 } else { i + 1 };
        if s > a.s && s < b.s {
            let mut node = Node::new(self.n);
            self.evaluate(s, &mut node);
            let length = a.length + share * (b.length - a.length);
            let rate = a.rate + share * (b.rate - a.rate);
            self.marks.insert(i + 1, Mark { s, length, link: self.link(s), rate });
            let at = 2 * (i + 1) * self.n;
            self.coordinates.splice(at..at, node.state.into_iter().chain(node.tangent));
        }
    }

    /// Drops the nodes that are not shown.
    pub fn truncate(&mut self) {
        self.marks.truncate(self.shown);
        self.coordinates.truncate(2 * self.n * self.shown);
    }

    /// Lists the nodes from the other end.
    pub fn reverse(&mut self) {
        let (n, tip) = (self.n, self.tip());
        self.marks.reverse();
        for mark in &mut self.marks {
            (mark.s, mark.length, mark.rate) =
                (tip.s - mark.s, tip.length - mark.length, -mark.rate);
        }
        self.coordinates = self.coordinates.chunks(2 * n).rev().flatten().copied().collect();
        self.coordinates.chunks_mut(n).skip(1).step_by(2).flatten().for_each(|t| *t = -*t);
    }
}

/// Hermite's cubic on 0 ≤ u ≤ 1, and its derivative.
fn cubic([a, b]: [f64; 2], [start, end]: [f64; 2], u: f64) -> (f64, f64) {
    let (second, third) = (3.0 * (b - a) - 2.0 * start - end, start + end - 2.0 * (b - a));
    (a + u * (start + u * (second + u * third)), start + u * (2.0 * second + 3.0 * u * third))
}

/// The curve that holds the link `t` to `target`, and the sign that makes `t` its parameter.
pub(super) fn side(curves: &[Curve], target: usize, t: f64) -> (usize, f64) {
    curves[target].origin.opposite.filter(|_| t < 0.0).map_or((target, 1.0), |other| (other, -1.0))
}

/// Sets W(t) and W′(t) for the link `t` to `target`.
pub(super) fn follow(curves: &[Curve], target: usize, t: f64, to: &mut Node) {
    let (index, sign) = side(curves, target, t);
    curves[index].evaluate(sign * t, to);
    to.tangent.iter_mut().for_each(|d| *d *= sign);
}

/// The orbit between the place `s` of a curve and the first segment of a branch, in the order of
/// time, and the point of the cycle at which that branch starts.
pub(super) fn orbit(curves: &[Curve], mut index: usize, mut s: f64) -> Option<(Vec<f64>, usize)> {
    /// The most numbers in an orbit that is solved for.
    const LONGEST: usize = 400_000;
    let (n, mut states) = (curves[index].n, vec![]);
    let mut node = Node::new(n);
    while states.len() < LONGEST {
        let curve = &curves[index];
        curve.evaluate(s, &mut node);
        states.extend_from_slice(&node.state);
        if curve.origin.generation == 0 && s <= curve.marks[1].s {
            if curve.origin.kind == Kind::Unstable {
                states = states.chunks(n).rev().flatten().copied().collect();
            }
            return Some((states, curve.origin.point));
        }
        let link = curve.link(s);
        let (next, sign) = side(curves, curve.origin.target, link);
        (index, s) = (next, sign * link);
    }
    None
}
