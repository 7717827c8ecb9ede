//! Blocks of orbits on SIMD lanes.
//!
//! A [`Block`] runs the [`Program`](dmap_symbolic::kernel::Program) of its model over short
//! stretches of steps without checks. Afterwards it asks of each lane whether everything stayed in
//! range, and does the stretch again in [`careful`] arithmetic for a lane where it did not.
//! Exponents are therefore right at any rate.
//!
//! `dmap!` prints the program as Rust for each instruction set. That of a model file, or of a large
//! macro model, is translated by [`jit`] on first use; where that cannot be, the [`interpreter`] runs
//! it. All three give the same bits, and leave functions to [`calls`].

mod block;
mod calls;
mod careful;
mod elementary;
mod engine;
pub mod generated;
mod interpreter;
mod jit;
mod lanes;
mod memory;
mod row;
mod scalar;
mod stretch;
mod tangents;
#[cfg(test)]
mod tests;
mod tolerance;

pub(crate) use block::{Block, Escape};
pub(crate) use engine::Kernels;
pub(crate) use memory::MemoryBlock;
pub(crate) use row::lanes_of;
pub(crate) use scalar::{Code, Prepared, Scalar};
