//! What generated kernels use.

use std::marker::PhantomData;

pub use super::engine::Kernels;
pub use super::lanes::Lanes;
use super::lanes::{Level, Routine};
use super::row::{Row, offsets};
pub use super::scalar::Code;

/// A stage of arithmetic, as the macro prints it.
pub trait Arithmetic {
    /// How many rows the program has.
    const ROWS: usize;
    /// The stage for one vector of lanes.
    fn run<L: Lanes>(rows: &mut Cursor<'_, L>);
}

/// One vector of lanes in every row.
pub struct Cursor<'a, L> {
    rows: &'a mut [Row],
    at: usize,
    lanes: PhantomData<L>,
}

impl<L: Lanes> Cursor<'_, L> {
    /// Reads a row.
    #[inline(always)]
    pub fn load(&self, row: usize) -> L {
        self.rows[row].load(self.at)
    }

    /// Writes a row.
    #[inline(always)]
    pub fn store(&mut self, row: usize, value: L) {
        self.rows[row].store(self.at, value);
    }
}

/// Runs a stage `times` over on the first `width` lanes.
pub fn run<A: Arithmetic>(level: Level, rows: &mut [Row], width: usize, times: usize) {
    level.run(rows, Repeated::<A> { width, times, stage: PhantomData });
}

struct Repeated<A> {
    width: usize,
    times: usize,
    stage: PhantomData<A>,
}

impl<A: Arithmetic> Routine for Repeated<A> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        // One check of the length here spares one at every load.
        let rows = &mut rows[..A::ROWS];
        for _ in 0..self.times {
            for at in offsets::<L>(self.width) {
                A::run::<L>(&mut Cursor { rows, at, lanes: PhantomData });
            }
        }
    }
}
