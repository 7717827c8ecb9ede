//! One more node of a curve, from the curve W that it is linked to.
//!
//! An unstable curve is x = F(W(t)). A stable one solves F(x) = W(t), which is n equations in x and
//! t. Pseudo-arclength steps follow that through the folds of a non-invertible map, where t turns
//! back, and where the stable multiplier is 0 and t stands still.

use super::curve::{Curve, Node, follow, side};
use super::saddle::times;
use super::tolerance::{CORRECTOR, EXHAUSTED, JUMP, LONGEST_CHORD, SHORTEST_CHORD, TURN};
use super::{BranchEnd, Kind, ScaledMap};
use crate::numeric::linear::{Lu, dot};
use crate::numeric::{Failure, newton};

/// Stands in for dt/ds at a cusp.
const STEEPEST: f64 = 1e12;
/// The most attempts at one step, each much shorter than the one before.
const ATTEMPTS: usize = 100;

/// How far a link can move.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// To the tip of the curve `until`.
    pub left: f64,
    pub until: usize,
    /// Without passing more than two nodes, between which anything may happen.
    resolved: f64,
}

/// Why there is no step.
pub(super) enum Halt {
    /// The link is at the tip of this curve.
    Waits(usize),
    Ends(BranchEnd),
}

pub(super) struct Stepper {
    tolerance: f64,
    /// The node being tried, and its linked place.
    pub node: Node,
    linked: Node,
    lu: Lu<f64>,
    solution: Vec<f64>,
}

impl Stepper {
    pub fn new(n: usize, tolerance: f64) -> Self {
        let (node, linked) = (Node::new(n), Node::new(n));
        Self { tolerance, node, linked, lu: Lu::default(), solution: vec![0.0; n + 1] }
    }

    /// Adds a node to curve `index`. Gives the room that there was, and whether all of it is used.
    pub fn step(
        &mut self,
        map: &mut ScaledMap<'_>,
        curves: &mut [Curve],
        index: usize,
    ) -> Result<(Room, bool), Halt> {
        let (curve, tip) = (&curves[index], curves[index].tip());
        let room = room(curves, curve.origin.target, tip.link, tip.rate.signum());
        let least = EXHAUSTED[0].max(EXHAUSTED[1] * tip.link.abs());
        let (is_stable, rate) = (curve.origin.kind == Kind::Stable, tip.rate.abs());
        if room.left <= least && rate > 0.0 {
            return Err(Halt::Waits(room.until));
        }
        // What lies near a source is magnified in its preimages, so it is approached in short steps.
        let share = if is_stable && room.until == index && rate > 1.5 { 0.15 } else { 1.0 };
        let allowed =
            if rate > 0.0 { (share * room.left).min(room.resolved.max(least)) } else { 1.0 } / rate;
        let (mut h, mut is_limited) = (curve.chord.min(allowed), allowed <= curve.chord);
        for _ in 0..ATTEMPTS {
            let found = match is_stable {
                true => self.preimage(map, curves, index, h),
                false => self.image(map, curves, index, tip.link + h * tip.rate),
            };
            let (chord, size, ratio) = match found {
                Ok(()) => self.measure(map, &curves[index], h),
                Err(_) => (f64::NAN, f64::INFINITY, f64::INFINITY),
            };
            let is_least =
                if is_stable { h < 0.25 * SHORTEST_CHORD } else { h * rate < 0.1 * least };
            if ratio <= 1.0 || size < SHORTEST_CHORD || (is_least && !is_stable && chord < JUMP) {
                let curve = &mut curves[index];
                if !is_limited || ratio > 0.8 {
                    curve.chord = (size * (0.8 / ratio).min(2.0)).max(0.5 * SHORTEST_CHORD);
                }
                curve.push(map, &self.node, chord);
                return Ok((room, h * rate >= 0.99 * room.left));
            }
            if is_least {
                if is_stable && self.round_corner(map, curves, index) {
                    return Ok((room, false));
                }
                return Err(Halt::Ends(match found {
                    Err(Failure::Undefined) => BranchEnd::Undefined,
                    _ if map.system.space().is_piecewise() => BranchEnd::Jump,
                    _ => BranchEnd::Stalled,
                }));
            }
            (h, is_limited) = (h * (0.7 / ratio).max(0.25), false);
        }
        Err(Halt::Ends(BranchEnd::Stalled))
    }

    /// The chord to the node, the most that the arc may measure, and the share that it uses of what
    /// a step may do. The arc was predicted to be `h`.
    fn measure(&self, map: &ScaledMap<'_>, curve: &Curve, h: f64) -> (f64, f64, f64) {
        let (from, node) = (curve.state(curve.last()), &self.node);
        let offsets = || node.state.iter().zip(from).map(|(x, from)| x - from);
        let chord = offsets().map(|d| d * d).sum::<f64>().sqrt();
        let size = match curve.origin.kind {
            Kind::Stable => chord.max(h),
            // Both ends tell of a cusp between them, past which the curve returns along itself.
            Kind::Unstable => chord.max(0.5 * (h + (node.link - curve.tip().link) / node.rate)),
        };
        let bend = |tangent: &[f64]| {
            offsets().zip(tangent).map(|(d, t)| (d - chord * t).powi(2)).sum::<f64>()
        };
        let bend = bend(curve.tangent(curve.last())).max(bend(&node.tangent)).sqrt();
        let turn = if chord > 0.0 { 2.0 * bend / chord } else { 2.0 };
        let coarseness = map.coarseness(from);
        let sagitta = size * turn / (8.0 * self.tolerance * coarseness);
        (chord, size, (size / (LONGEST_CHORD * coarseness)).max(turn / TURN).max(sagitta.sqrt()))
    }

    /// The node F(W(t)).
    fn image(
        &mut self,
        map: &mut ScaledMap<'_>,
        curves: &[Curve],
        index: usize,
        t: f64,
    ) -> Result<(), Failure> {
        let (curve, node) = (&curves[index], &mut self.node);
        follow(curves, curve.origin.target, t, &mut self.linked);
        map.linearize(&self.linked.state)?;
        node.state.copy_from_slice(&map.image);
        map.align(&mut node.state, curve.state(curve.last()));
        let velocity = times(&map.jacobian, &self.linked.tangent);
        node.tangent.iter_mut().zip(velocity).for_each(|(to, v)| *to = v * t.signum());
        node.link = t;
        normalize(node, t.signum(), curve.tangent(curve.last()));
        Ok(())
    }

    /// The node of a stable curve that lies about `h` past its tip.
    fn preimage(
        &mut self,
        map: &mut ScaledMap<'_>,
        curves: &[Curve],
        index: usize,
        h: f64,
    ) -> Result<(), Failure> {
        let (curve, tip) = (&curves[index], curves[index].tip());
        self.predict(curve, h, h * tip.rate);
        self.correct(map, curves, curve.origin.target, curve.tangent(curve.last()), tip.rate)
    }

    fn predict(&mut self, curve: &Curve, h: f64, dt: f64) {
        let tip = curve.state(curve.last()).iter().zip(curve.tangent(curve.last()));
        self.node.state.iter_mut().zip(tip).for_each(|(to, (x, d))| *to = x + h * d);
        self.node.link = curve.tip().link + dt;
    }

    /// Moves the node onto F(x) = W(t) within the hyperplane whose normal is (`across`, `along`), and
    /// points its tangent to that side.
    pub fn correct(
        &mut self,
        map: &mut ScaledMap<'_>,
        curves: &[Curve],
        target: usize,
        across: &[f64],
        along: f64,
    ) -> Result<(), Failure> {
        let Self { node, linked, lu, solution, .. } = self;
        let n = map.n;
        newton(CORRECTOR, |_| {
            follow(curves, target, node.link, linked);
            map.linearize(&node.state)?;
            lu.factor(n + 1, |i, j| match (i < n, j < n) {
                (true, true) => map.jacobian[j * n + i],
                (true, false) => -linked.tangent[i],
                (false, true) => across[j],
                (false, false) => along,
            });
            (0..n).for_each(|i| solution[i] = map.difference(i, map.image[i], linked.state[i]));
            solution[n] = 0.0;
            lu.solve(solution);
            node.state.iter_mut().zip(&*solution).for_each(|(x, u)| *x += u);
            node.link += solution[n];
            Ok((dot(solution, solution).sqrt() / map.coarseness(&node.state)).into())
        })?;
        solution.fill(0.0);
        solution[n] = 1.0;
        lu.solve(solution);
        node.tangent.copy_from_slice(&solution[..n]);
        normalize(node, solution[n], across);
        Ok(())
    }

    /// Passes a corner of a stable curve, beyond which no hyperplane ahead meets it, by a step in t
    /// alone: onwards, or else back, as on the fold of a piecewise map.
    fn round_corner(
        &mut self,
        map: &mut ScaledMap<'_>,
        curves: &mut [Curve],
        index: usize,
    ) -> bool {
        let (tip, last, level) = (curves[index].tip(), curves[index].last(), vec![0.0; map.n]);
        for (h, sign) in [(4.0, 1.0), (64.0, 1.0), (4.0, -1.0), (64.0, -1.0)] {
            let (h, along, curve) = (h * SHORTEST_CHORD, sign * tip.rate.signum(), &curves[index]);
            self.predict(curve, h, h * along * tip.rate.abs().min(1.0));
            let is_solved = self.correct(map, curves, curve.origin.target, &level, along).is_ok();
            let chord = map.distance(curve.state(last), &self.node.state);
            let retreats = sign < 0.0 && dot(&self.node.tangent, curve.tangent(last)) < JUMP - 1.0;
            if is_solved && chord < JUMP && !retreats {
                curves[index].chord = h;
                curves[index].push(map, &self.node, chord);
                return true;
            }
        }
        false
    }
}

/// Scales the velocity in the node's tangent, with which t moves by `dt`, to length 1. If it has
/// none, the node gets the tangent `before`.
fn normalize(node: &mut Node, dt: f64, before: &[f64]) {
    let speed = dot(&node.tangent, &node.tangent).sqrt();
    if speed > 0.0 {
        node.tangent.iter_mut().for_each(|d| *d /= speed);
    } else {
        node.tangent.copy_from_slice(before);
    }
    node.rate = (dt / speed).clamp(-STEEPEST, STEEPEST);
}

/// The room of the link `t` to `target`, in the `direction` ±1.
fn room(curves: &[Curve], target: usize, t: f64, direction: f64) -> Room {
    let (index, sign) = side(curves, target, t);
    let (curve, s) = (&curves[index], sign * t);
    let i = curve.segment(s);
    if direction * sign > 0.0 {
        let resolved = curve.marks[(i + 3).min(curve.last())].s - s;
        return Room { left: curve.tip().s - s, until: index, resolved };
    }
    let resolved = s - curve.marks[i.saturating_sub(2)].s;
    match curve.origin.opposite {
        Some(until) => {
            let beyond = if i <= 2 { curves[until].marks[1].s } else { 0.0 };
            Room { left: s + curves[until].tip().s, until, resolved: resolved + beyond }
        }
        None => Room { left: s, until: index, resolved },
    }
}
