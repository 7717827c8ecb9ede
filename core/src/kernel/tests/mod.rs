//! One suite for every lane type and every way of running a program.

mod blocks;
mod operators;

use super::lanes::{Level, Set};

/// Every level that this processor has.
fn levels() -> Vec<Level> {
    let mut levels = [Set::Portable, Set::Neon, Set::Avx2, Set::Avx512].map(Level::up_to).to_vec();
    levels.dedup();
    levels
}

fn uniform(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * (random.u64(..1 << 53) as f64 / (1u64 << 53) as f64)
}
