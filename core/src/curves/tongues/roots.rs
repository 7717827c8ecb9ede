//! Where tongues begin: at rational angles on a Neimark-Sacker curve, or at a rigid rotation.

use std::f64::consts::TAU;

use nalgebra::{DMatrixView, DVector};

use super::locked::Phase;
use crate::continuation::tolerance::RELATIVE_ROUNDING;
use crate::continuation::{Path, Sample};
use crate::curves::condition::Critical;
use crate::numeric::linear::generic;
use crate::path::tolerance::FINE_ZERO;
use crate::path::{Follower, Window, bracketed_zero};
use crate::{System, Vary};

/// The parts of a range in each of which a rigid rotation's angle is taken to be monotone.
const PARTS: usize = 200;

/// The cycle of period q at the tip of a tongue.
pub(in crate::curves) struct Root {
    pub(super) rotation: (i64, usize),
    /// On a Neimark-Sacker curve its tangent is the direction in which the cycle grows.
    pub(super) at: Sample,
    pub(super) measure: Phase,
}

fn coprime(p: i64, q: usize) -> bool {
    crate::numeric::gcd(p.unsigned_abs() as usize, q) == 1
}

impl<'a> Follower<'a, Critical<'a>> {
    /// The roots on a Neimark-Sacker `curve` of fixed points. Below period 4 there are no tongues.
    pub(in crate::curves) fn roots_on(&mut self, curve: &Path, longest: usize) -> Vec<Root> {
        let fractions = (4..=longest).flat_map(|q| (1..q.div_ceil(2) as i64).map(move |p| (p, q)));
        let mut roots = vec![];
        for (p, q) in fractions.filter(|&(p, q)| coprime(p, q)) {
            let angle = TAU * p as f64 / q as f64;
            let excess = |_: &Critical<'a>, at: &Sample| Critical::cosine(at) - angle.cos();
            // A point that is a root to within rounding counts as beyond it.
            let side = |at: &Sample| Critical::cosine(at) - angle.cos() > -FINE_ZERO;
            for step in curve.samples.windows(2).filter(|step| side(&step[0]) != side(&step[1])) {
                let exact = step.iter().find(|at| excess(&self.system, at).abs() <= FINE_ZERO);
                match exact.cloned().or_else(|| self.locate(&step[0], &step[1], &excess).ok()) {
                    Some(mut at) if self.system.cycle.linearize(&at).is_ok() => {
                        self.window.tidy(&mut at);
                        roots.push(self.root(&at, (p, q), angle));
                    }
                    _ => self.warn(format!("the root of the {p}:{q} tongue could not be located")),
                }
            }
        }
        roots
    }

    /// In the critical plane, v and u = (Av − v cos θ)/sin θ are a quarter of a turn apart.
    fn root(&self, fixed: &Sample, (p, q): (i64, usize), angle: f64) -> Root {
        let n = fixed.dimension;
        let a = DMatrixView::from_slice(&self.system.cycle.jacobians, n, n);
        let v = DVector::from_column_slice(&fixed.frame[..n]);
        let u = (a * &v - &v * angle.cos()) / angle.sin();
        let harmonic = |lead: f64| -> Vec<f64> {
            let turns = (0..q).map(|j| (angle * j as f64 + lead).sin_cos());
            turns.flat_map(|(sin, cos)| (&v * cos + &u * sin).as_slice().to_vec()).collect()
        };
        let mut at: Sample = self.window.sample(&fixed.orbit().repeat(q), fixed.values());
        at.spans = fixed.spans.clone();
        at.tangent = [harmonic(0.0), vec![0.0; 2]].concat();
        self.window.rescale(&mut at, 0.0);
        at.data.multipliers = fixed.multipliers().iter().map(|m| m.powu(q as u32)).collect();
        let covector = |lead: f64| {
            let vector = harmonic(lead);
            let length = at.dot(&vector, &vector).sqrt();
            vector.iter().zip(&at.weights).map(|(x, w)| x * w * w / length).collect()
        };
        Root { rotation: (p, q), measure: Phase::Harmonic([0.0, TAU / 4.0].map(covector)), at }
    }
}

/// The roots of a circle map that is a rigid rotation where one parameter is 0 or ends its range.
pub(in crate::curves) fn rigid_rotations(
    system: &System,
    window: &Window,
    varies: [&Vary; 2],
    longest: usize,
) -> Vec<Root> {
    let Some(circle) = system.space().circle(0).filter(|_| system.dimension() == 1) else {
        return vec![];
    };
    let turns = |x: f64, values: [f64; 2]| {
        (system.lifted_tape().eval(&[x], &window.free.at(&values))[0] - x) / circle.length
    };
    let lines =
        [0, 1].into_iter().flat_map(|k| [0.0, varies[k].low(), varies[k].high()].map(|v| (k, v)));
    let along = |(k, value): (usize, f64), share: f64| {
        let (mut values, other) = ([value; 2], varies[1 - k]);
        values[1 - k] = other.low() + share * (other.high() - other.low());
        values
    };
    let is_rigid = |&line: &(usize, f64)| {
        (0..8).all(|i| {
            let values = along(line, generic(i).abs());
            (turns(generic(i + 8) * circle.length, values) - turns(0.0, values)).abs() < FINE_ZERO
        })
    };
    let Some(line) = lines.into_iter().find(is_rigid) else { return vec![] };
    // The ends are passed a little, so that a root on one is bracketed.
    let share = |t: f64| t / PARTS as f64 * (1.0 + 2.0 * RELATIVE_ROUNDING) - RELATIVE_ROUNDING;
    let rotation = |t: f64| turns(0.0, along(line, share(t)));
    let mut roots = vec![];
    for (q, part) in (1..=longest).flat_map(|q| (0..PARTS).map(move |part| (q, part as f64))) {
        let [a, b] = [part, part + 1.0].map(|t| rotation(t) * q as f64);
        let wholes = (a.min(b).ceil() as i64..a.max(b).ceil() as i64).take(q + 1);
        for p in wholes.filter(|&p| coprime(p, q)) {
            let excess = |t: f64| rotation(part + t) * q as f64 - p as f64;
            let Some(t) = bracketed_zero([a, b].map(|x| x - p as f64), FINE_ZERO, excess) else {
                continue;
            };
            let step = circle.length * p as f64 / q as f64;
            let orbit: Vec<f64> = (0..q)
                .map(|j| circle.low + (generic(0) * circle.length / q as f64) + step * j as f64)
                .collect();
            let mut at: Sample = window.sample(&orbit, &along(line, share(part + t)));
            window.tidy(&mut at);
            let measure = Phase::Sum { origin: at.orbit().iter().sum(), length: circle.length };
            roots.push(Root { rotation: (p, q), at, measure });
        }
    }
    roots
}
