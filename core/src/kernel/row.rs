//! The storage of a block: one row for each variable, one column for each orbit.

use std::ops::Range;

use super::lanes::Lanes;

/// Orbits in a block: enough independent work to hide the latency of one step.
pub const LANES: usize = 64;

/// One number for each orbit of a block.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Row(pub(super) [f64; LANES]);

impl Row {
    pub(super) const ZERO: Self = Self([0.0; LANES]);

    /// The vector that starts at lane `at`, one of [`offsets`].
    #[inline(always)]
    pub(super) fn load<L: Lanes>(&self, at: usize) -> L {
        L::load(&self.0[at..at + L::WIDTH])
    }

    #[inline(always)]
    pub(super) fn store<L: Lanes>(&mut self, at: usize, value: L) {
        value.store(&mut self.0[at..at + L::WIDTH]);
    }
}

/// How many lanes reach to the last one whose bit is set.
#[inline]
pub(super) fn width(mask: u64) -> usize {
    LANES - mask.leading_zeros() as usize
}

/// The first lane of each vector among the first `width` lanes.
#[inline(always)]
pub(super) fn offsets<L: Lanes>(width: usize) -> impl Iterator<Item = usize> {
    // The remainder changes nothing, but shows the compiler that every vector is inside the row.
    (0..width.div_ceil(L::WIDTH)).map(|vector| vector * L::WIDTH % LANES)
}

/// The numbers of one lane.
pub(super) fn column(rows: &[Row], lane: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
    rows.iter().map(move |row| row.0[lane])
}

pub(super) fn set_column(rows: &mut [Row], lane: usize, values: impl IntoIterator<Item = f64>) {
    rows.iter_mut().zip(values).for_each(|(row, value)| row.0[lane] = value);
}

/// The lanes whose bits are set.
pub(crate) fn lanes_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// The order of a block's rows. From [`Layout::program`] on it is that of a
/// [`Program`](dmap_symbolic::kernel::Program).
#[derive(Clone, Copy)]
pub struct Layout {
    pub dimension: usize,
    pub vectors: usize,
    /// How many of the last rows of the tangent vectors the program takes.
    pub components: usize,
    pub quotients: usize,
}

impl Layout {
    /// For each tangent vector, the power of two that rescaling has removed.
    pub fn doublings(self) -> Range<usize> {
        0..self.vectors
    }

    /// One vector after another.
    pub fn tangents(self) -> Range<usize> {
        self.vectors..self.vectors * (1 + self.dimension)
    }

    pub fn tangent(self, j: usize) -> Range<usize> {
        self.vectors + j * self.dimension..self.vectors + (j + 1) * self.dimension
    }

    /// An orbit is described by these rows and the earlier ones.
    pub fn states(self) -> Range<usize> {
        self.tangents().end..self.tangents().end + self.dimension
    }

    /// The quotients come before it, and the invariants after it.
    pub fn guard(self) -> usize {
        self.states().end + self.quotients
    }

    /// The first row of the program.
    pub fn program(self) -> usize {
        self.tangents().end - self.components
    }

    /// Whether the program carries several vectors at once, as their volumes.
    pub fn has_volumes(self) -> bool {
        self.components > self.dimension
    }

    /// Whether it carries several in turn. They would soon fall into one direction, so they take a
    /// step at a time.
    pub fn takes_turns(self) -> bool {
        self.vectors > 1 && !self.has_volumes()
    }
}
