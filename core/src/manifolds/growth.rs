//! Growing all branches of one manifold together. Each is made from what the others already have,
//! since a negative multiplier swaps the two sides and a cycle passes them from point to point.

use std::ops::Range;

use super::curve::{Curve, Node, Origin};
use super::step::Halt;
use super::tolerance::{ESCAPE, FIRST_SEGMENT, NEAR_SADDLE, ORBIT_END};
use super::{BranchEnd, Kind, Tangle};

/// The most steps in one turn of a branch that is too short, and of one that another waits for.
const TURNS: [usize; 2] = [4096, 8];
/// The most steps of an orbit that is tried for a connection.
const LONGEST_SHOT: f64 = 1e6;

impl Tangle<'_> {
    /// Adds the manifold of this `kind` of a saddle, in at most `nodes` nodes.
    pub(super) fn grow(&mut self, saddle: usize, kind: Kind, nodes: usize) {
        let family = self.sprout(saddle, kind);
        let (mut awaited, mut idle) = (vec![false; family.end], 0);
        let mut cause = BranchEnd::Converges;
        while idle <= family.len() && family.clone().any(|i| self.is_growing(i)) {
            let used: usize = self.curves[family.clone()].iter().map(Curve::last).sum();
            if used > nodes || !self.map.budget.is_within(0.6) {
                cause = BranchEnd::Limit;
                break;
            }
            idle += 1;
            for i in family.clone() {
                let is_wanted = std::mem::take(&mut awaited[i]) || self.is_growing(i);
                if is_wanted && self.curves[i].end.is_none() && self.take_turn(i, &mut awaited) {
                    idle = 0;
                }
            }
        }
        for index in family {
            let cause =
                if cause == BranchEnd::Limit { cause } else { self.inherited(index, cause) };
            let curve = &mut self.curves[index];
            curve.shown = curve.marks.len();
            curve.end = curve.end.or(Some(cause));
            if curve.tip().length >= self.length {
                let i = curve.marks.partition_point(|mark| mark.length < self.length) - 1;
                let [a, b] = [i, i + 1].map(|i| curve.marks[i].length);
                curve.cut(i, (self.length - a) / (b - a));
                curve.end = Some(BranchEnd::Length);
            }
        }
    }

    /// Starts two branches at each point of the cycle, along its eigenvector.
    fn sprout(&mut self, saddle: usize, kind: Kind) -> Range<usize> {
        let (cycle, first, n) = (&self.saddles[saddle], self.curves.len(), self.map.n);
        let Some(space) = cycle.space(kind) else { return first..first };
        let k = cycle.period();
        for (point, side) in (0..k).flat_map(|point| [(point, 0), (point, 1)]) {
            let (linked, rate) = match kind {
                Kind::Unstable => ((point + k - 1) % k, space.factors[(point + k - 1) % k].recip()),
                Kind::Stable => ((point + 1) % k, space.factors[point]),
            };
            let (target, opposite) = (first + 2 * linked, Some(first + 2 * point + 1 - side));
            let origin = Origin { kind, saddle, point, generation: 0, target, opposite };
            let sign = [1.0, -1.0][side];
            let tangent = space.vectors[point * n..][..n].iter().map(|v| sign * v).collect();
            let state = cycle.point(point).to_vec();
            let mut node = Node { state, tangent, link: 0.0, rate: sign * rate };
            let mut curve = Curve::new(origin, &node, FIRST_SEGMENT);
            node.state.iter_mut().zip(&node.tangent).for_each(|(x, v)| *x += FIRST_SEGMENT * v);
            node.link = FIRST_SEGMENT * node.rate;
            curve.push(&self.map, &node, FIRST_SEGMENT);
            self.curves.push(curve);
        }
        first..self.curves.len()
    }

    fn is_growing(&self, i: usize) -> bool {
        self.curves[i].end.is_none() && self.curves[i].tip().length < self.length
    }

    /// Extends curve `i` until it must wait for another. Says whether anything changed.
    fn take_turn(&mut self, i: usize, awaited: &mut [bool]) -> bool {
        let is_short = self.is_growing(i);
        for steps in 0..TURNS[usize::from(!is_short)] {
            let end = match self.stepper.step(&mut self.map, &mut self.curves, i) {
                Ok((room, is_used)) => match self.natural_end(i, room.left) {
                    Some(end) => end,
                    None if is_used && room.until != i => {
                        awaited[room.until] = true;
                        break;
                    }
                    None if is_short && !self.is_growing(i) => break,
                    None => continue,
                },
                Err(Halt::Ends(end)) => end,
                Err(Halt::Waits(on)) => match self.curves[on].end {
                    Some(end) => self.inherited(i, end),
                    None => {
                        awaited[on] = true;
                        return steps > 0;
                    }
                },
            };
            self.curves[i].end = Some(end);
            break;
        }
        true
    }

    /// Why curve `i` stops where its link has reached the `end` of another.
    fn inherited(&self, i: usize, end: BranchEnd) -> BranchEnd {
        let curve = &self.curves[i];
        match (curve.origin.kind, end) {
            (Kind::Unstable, _) | (_, BranchEnd::Saddle | BranchEnd::Unbounded) => end,
            // A curve that the map all but flattens is far from converging when its image has.
            (_, BranchEnd::Converges) if curve.tip().rate.abs() > FIRST_SEGMENT => end,
            _ => BranchEnd::Image,
        }
    }

    /// Whether curve `i`, whose last fundamental domain is about `room` long, has escaped, closed
    /// or run into a saddle. Past a saddle it would go on along either branch, as its error decides.
    fn natural_end(&mut self, i: usize, room: f64) -> Option<BranchEnd> {
        let curve = &self.curves[i];
        let (tip, size) = (curve.state(curve.last()), curve.tip().s.min(1.0));
        if self.map.outside(tip) > ESCAPE {
            return Some(BranchEnd::Unbounded);
        }
        // The stable manifold of a folding map can be a closed curve. It is back at the saddle when
        // its image is too, which a strand that only passes nearby never has.
        let (before, now) = (curve.marks[curve.last() - 1], curve.tip());
        let reach = 2.0 * (now.s - before.s);
        let is_back = before.link * now.link < 0.0 && before.s > 4.0 * reach;
        if is_back && self.map.distance(curve.state(0), tip) < reach {
            return Some(BranchEnd::Closed);
        }
        if room > NEAR_SADDLE[0] * size || self.map.n > 2 {
            return None;
        }
        let met = (0..self.saddles.len()).find(|&j| self.gap(j, tip) < NEAR_SADDLE[0] * size)?;
        let own = curve.origin.saddle;
        let pair = if curve.origin.kind == Kind::Unstable { [own, met] } else { [met, own] };
        if !self.separatrices.contains_key(&pair) {
            // A rare population passes very near a saddle on its face, and loses no digits there.
            let faces = self.map.system.space().populations(&self.map.parameters);
            let on_face =
                self.saddles[met].point(0).iter().zip(faces).any(|(x, is)| is && *x == 0.0);
            let connects =
                !on_face && [1.0, -1.0].into_iter().any(|side| self.shoot(pair, side, size));
            self.separatrices.insert(pair, connects);
        }
        self.separatrices[&pair].then_some(BranchEnd::Saddle)
    }

    /// The distance from `x` to a saddle's cycle.
    pub(crate) fn gap(&self, saddle: usize, x: &[f64]) -> f64 {
        let points = self.saddles[saddle].cycle.chunks(self.map.n);
        points.fold(f64::INFINITY, |least, point| self.map.distance(point, x).min(least))
    }

    /// Whether orbits from all over a fundamental domain on one `side` of the first saddle go to the
    /// second. `size` is that of the connection.
    fn shoot(&mut self, [from, to]: [usize; 2], side: f64, size: f64) -> bool {
        let cycle = self.saddles[from].clone();
        let Some(space) = cycle.space(Kind::Unstable) else { return false };
        let growth = space.factors.iter().product::<f64>().abs();
        let steps = (100.0 / growth.ln() + 1000.0).min(LONGEST_SHOT) as usize * cycle.period();
        [0.0, 0.3, 0.7].into_iter().all(|phase| {
            let offset = side * ORBIT_END.sqrt() * NEAR_SADDLE[0] * growth.powf(phase);
            let start = cycle.point(0).iter().zip(&space.vectors).map(|(p, v)| p + offset * v);
            let (mut x, mut has_left) = (start.collect::<Vec<_>>(), false);
            for _ in 0..steps {
                if self.map.linearize(&x).is_err() {
                    break;
                }
                x.copy_from_slice(&self.map.image);
                has_left |= self.gap(from, &x) > NEAR_SADDLE[0] * size;
                if has_left && self.gap(to, &x) < NEAR_SADDLE[1] * size {
                    return true;
                }
            }
            false
        })
    }
}
