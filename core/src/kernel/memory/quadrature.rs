//! The weights of a fractional sum as a sum of exponentials.
//!
//! By Euler's beta integral, w(k) = Γ(k + ν)/(Γ(ν) k!) = (sin πν)/π ∫ e^(−ks) (eˢ − 1)^(−ν) ds over
//! s > 0. After s = s₀ exp(u − e^(−u)) the integrand dies doubly exponentially at both ends, and the
//! trapezoidal rule in u gives w(k) to about 1e-13, relative, for every k from 1 to the horizon.
//! Its nodes s do not depend on ν.

use std::array::from_fn;
use std::f64::consts::PI;

/// The step in u. The error of the rule is some tens of times exp(−π²/step).
const STEP: f64 = 0.275;
/// s₀ times the horizon.
const SCALE: f64 = 4.0;
/// Below this u, e^(−ks) is 1 for every k, so all those nodes make one.
const LOWEST: f64 = -3.4;
/// Enough such nodes for an order that differs from 1 by rounding.
const LUMPED: usize = 144;
/// Beyond this s, e^(−s) is below the error of the rule.
const FASTEST: f64 = 32.0;

/// The steps that the exponentials take in at a time, and as many numbers as the widest vector holds.
pub const BLOCK: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Chunk(pub [f64; BLOCK]);

#[derive(Clone, Default)]
pub struct Quadrature {
    /// ln s₀.
    origin: f64,
    /// How many nodes there are beside the one at s = 0, which comes first.
    nodes: usize,
    /// The nodes lie along each chunk: 1 − e^(−8s). Rounding e^(−8s) itself would cost one rounding
    /// for each block of steps.
    pub losses: Vec<Chunk>,
    /// Likewise e^(−(7 − r)s): what is left at the end of a block of the term at its step r.
    pub intake: Vec<[Chunk; BLOCK]>,
    /// For each node, e^(−rs) at the steps r of a block.
    pub decays: Vec<Chunk>,
}

impl Quadrature {
    /// For sums of up to `horizon` terms.
    pub fn new(horizon: usize) -> Self {
        let mut rule = Self { origin: (SCALE / horizon.max(16) as f64).ln(), ..Self::default() };
        while rule.node(rule.nodes as f64).0 < FASTEST.ln() {
            rule.nodes += 1;
        }
        let mut rates = vec![Chunk::default(); (rule.nodes + 1).div_ceil(BLOCK)];
        rule.fill(&mut rates, 0.0, |s, _| s);
        let left = |s: f64, steps: usize| (-s * steps as f64).exp();
        let intake = |rates: &Chunk| from_fn(|r| Chunk(rates.0.map(|s| left(s, BLOCK - 1 - r))));
        let loss = |s: f64| -(-s * BLOCK as f64).exp_m1();
        let each = rates.iter().flat_map(|rates| rates.0);
        Self {
            losses: rates.iter().map(|rates| Chunk(rates.0.map(loss))).collect(),
            intake: rates.iter().map(intake).collect(),
            decays: each.map(|s| Chunk(from_fn(|r| left(s, r)))).collect(),
            ..rule
        }
    }

    /// ln s at node `j`, and its weight in an integral over ln s.
    fn node(&self, j: f64) -> (f64, f64) {
        let u = LOWEST + j * STEP;
        (self.origin + u - (-u).exp(), STEP * (1.0 + (-u).exp()))
    }

    fn fill(&self, chunks: &mut [Chunk], first: f64, value: impl Fn(f64, f64) -> f64) {
        let nodes = (0..self.nodes).map(|j| self.node(j as f64));
        let values =
            std::iter::once(first).chain(nodes.map(|(ln, weight)| value(ln.exp(), weight)));
        chunks.iter_mut().flat_map(|chunk| &mut chunk.0).zip(values).for_each(|(x, v)| *x = v);
    }

    /// The cⱼ with w(k) = Σ cⱼ e^(−(k − 1) sⱼ), for an order below 1.
    pub fn weights(&self, order: f64, weights: &mut [Chunk]) {
        let factor = (PI * order.min(1.0 - order)).sin() / PI;
        let lumped = (1..=LUMPED).map(|j| self.node(-(j as f64)));
        let terms = lumped.map(|(ln, weight)| weight * ((1.0 - order) * ln).exp());
        let constant: f64 = terms.take_while(|term| *term > 0.0).sum();
        self.fill(weights, factor * constant, |s, weight| {
            factor * weight * s * s.exp_m1().powf(-order) * (-s).exp()
        });
    }
}
