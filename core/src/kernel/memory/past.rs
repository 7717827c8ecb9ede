//! The fractional sum of one sequence, a block of steps at a time.
//!
//! The terms of the present block are summed directly. All earlier ones are held as one decaying sum
//! for each exponential, and what those add to each step of a block is worked out at its start.
//! Vectors of any width add in the same order.

use super::quadrature::{BLOCK, Chunk, Quadrature};
use crate::kernel::lanes::Lanes;

/// A past is these chunks, and then the decaying sums. All are linear in the sequence.
const START: usize = 0;
/// For each step of the block, the start and the weighted terms so far.
const AHEAD: usize = 1;
/// The terms of the block.
const RECENT: usize = 2;
pub const HEAD: usize = 3;

/// w(k) at place `BLOCK − 1 + k` for k ≥ 1, after zeros.
pub type Nearest = [f64; 2 * BLOCK];

pub fn nearest(order: f64) -> Nearest {
    let (mut weights, mut weight) = (Nearest::default(), 1.0);
    for k in 1..=BLOCK {
        weight *= ((k - 1) as f64 + order) / k as f64;
        weights[BLOCK - 1 + k] = weight;
    }
    weights
}

pub fn begin(past: &mut [Chunk], start: f64) {
    past.fill(Chunk::default());
    past[START..=AHEAD].fill(Chunk([start; BLOCK]));
}

/// The value that follows the `term` at step `phase` of a block.
#[inline(always)]
pub fn step<L: Lanes>(past: &mut [Chunk], nearest: &Nearest, phase: usize, term: f64) -> f64 {
    let (next, weights) = (term + past[AHEAD].0[phase], &nearest[BLOCK - 1 - phase..][..BLOCK]);
    past[RECENT].0[phase] = term;
    for (ahead, weights) in
        past[AHEAD].0.chunks_exact_mut(L::WIDTH).zip(weights.chunks_exact(L::WIDTH))
    {
        L::load(weights).mul_add(L::splat(term), L::load(ahead)).store(ahead);
    }
    next
}

/// Takes the terms of a block into the sums, and prepares the next. `terms` is room to work in.
#[inline(always)]
pub fn end_block<L: Lanes>(
    past: &mut [Chunk],
    weights: &[Chunk],
    rule: &Quadrature,
    terms: &mut [Chunk],
) {
    let (head, sums) = past.split_at_mut(HEAD);
    let recent = head[RECENT].0;
    for vector in 0..BLOCK / L::WIDTH {
        let (from, to) = (vector * L::WIDTH, (vector + 1) * L::WIDTH);
        let nodes = rule.losses.iter().zip(&rule.intake).zip(weights);
        for ((sum, term), ((loss, intake), weight)) in sums.iter_mut().zip(&mut *terms).zip(nodes) {
            let old = L::load(&sum.0[from..to]);
            let mut change = L::load(&loss.0[from..to]).mul(old.neg());
            for (share, &recent) in intake.iter().zip(&recent) {
                change = L::load(&share.0[from..to]).mul_add(L::splat(recent), change);
            }
            let new = old.add(change);
            new.store(&mut sum.0[from..to]);
            new.mul(L::load(&weight.0[from..to])).store(&mut term.0[from..to]);
        }
    }
    for vector in 0..BLOCK / L::WIDTH {
        let (from, to) = (vector * L::WIDTH, (vector + 1) * L::WIDTH);
        // Several totals, so that one addition need not wait for another.
        let mut totals = [L::splat(0.0); BLOCK];
        for (terms, decays) in terms.iter().zip(rule.decays.as_chunks::<BLOCK>().0) {
            for ((total, &term), decay) in totals.iter_mut().zip(&terms.0).zip(decays) {
                *total = L::load(&decay.0[from..to]).mul_add(L::splat(term), *total);
            }
        }
        let [a, b, c, d, e, f, g, h] = totals;
        let total = a.add(b).add(c.add(d)).add(e.add(f).add(g.add(h)));
        total.add(L::load(&head[START].0[from..to])).store(&mut head[AHEAD].0[from..to]);
    }
}
