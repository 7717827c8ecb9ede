//! A stretch of steps on all lanes at once, and the checks that come after it.

use std::ops::Range;

use super::engine::Kernel;
use super::lanes::{Lanes, Routine};
use super::row::{Row, offsets, width};
use super::tolerance::{ONE_PASS_CANCELLATION, SMALLEST_TANGENT, VANISHING};

/// Steps between rescalings of a lone tangent vector. It may shrink by a factor of 10⁵ at each.
pub const STEPS: usize = 32;

/// The order of a block's rows. From the last tangent vector on it is that of a
/// [`Program`](dmap_symbolic::kernel::Program).
#[derive(Clone, Copy)]
pub struct Layout {
    pub dimension: usize,
    pub vectors: usize,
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
        self.tangents().end - self.vectors.min(1) * self.dimension
    }
}

/// The lanes that need attention after a stretch, by the reason.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    /// A state was not finite.
    pub state: u64,
    /// A tangent vector overflowed, underflowed or cancelled.
    pub tangent: u64,
    /// A state variable is [`VANISHING`], but not zero.
    pub vanishing: u64,
}

/// Takes up to [`STEPS`] steps. `spare` has a row for each state variable and each quotient.
pub fn run(
    kernel: &Kernel,
    layout: Layout,
    rows: &mut [Row],
    spare: &mut [Row],
    live: u64,
    steps: usize,
) -> Flags {
    let (width, mut tangent) = (width(live), 0);
    rows[layout.guard()].0.fill(1.0);
    // Several vectors would soon fall into one direction, so they take a step at a time.
    let (rounds, stride) = if layout.vectors > 1 { (steps, 1) } else { (1, steps) };
    for _ in 0..rounds {
        for j in 0..layout.vectors.saturating_sub(1) {
            kernel.level.run(rows, Exchange::<true> { layout, width, j, spare });
            kernel.run(&mut rows[layout.program()..], live, 1);
            kernel.level.run(rows, Exchange::<false> { layout, width, j, spare });
        }
        kernel.run(&mut rows[layout.program()..], live, stride);
        tangent |= kernel.level.run(rows, GramSchmidt { layout, width });
    }
    let found = kernel.level.run(rows, Inspection { layout, width });
    Flags {
        state: found.state & live,
        tangent: (found.tangent | tangent) & live,
        vanishing: found.vanishing & live,
    }
}

/// Swaps vector `j` with the program's own, and saves the state and its quotients or restores them.
struct Exchange<'a, const SAVE: bool> {
    layout: Layout,
    width: usize,
    j: usize,
    spare: &'a mut [Row],
}

impl<const SAVE: bool> Routine for Exchange<'_, SAVE> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        let (earlier, program) = rows.split_at_mut(self.layout.program());
        let (own, state) = program.split_at_mut(self.layout.dimension);
        for (a, b) in earlier[self.layout.tangent(self.j)].iter_mut().zip(own) {
            for at in offsets::<L>(self.width) {
                let held: L = a.load(at);
                a.store(at, b.load::<L>(at));
                b.store(at, held);
            }
        }
        for (spare, row) in self.spare.iter_mut().zip(state) {
            let (to, from) = if SAVE { (spare, row) } else { (row, spare) };
            for at in offsets::<L>(self.width) {
                to.store(at, from.load::<L>(at));
            }
        }
    }
}

/// Makes the tangent vectors orthogonal and rescales them. Gives the lanes where that failed.
struct GramSchmidt {
    layout: Layout,
    width: usize,
}

impl Routine for GramSchmidt {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) -> u64 {
        let (n, mut sound) = (self.layout.dimension, u64::MAX);
        let (doublings, rest) = rows.split_at_mut(self.layout.vectors);
        for (j, doublings) in doublings.iter_mut().enumerate() {
            let (earlier, rest) = rest.split_at_mut(j * n);
            let (vector, mut passed) = (&mut rest[..n], 0);
            for at in offsets::<L>(self.width) {
                let before = size::<L>(vector, at);
                let mut after = before;
                if j > 0 {
                    for other in earlier.chunks_exact(n) {
                        project_out::<L>(vector, other, at);
                    }
                    after = size(vector, at);
                }
                let least =
                    before.mul(L::splat(ONE_PASS_CANCELLATION)).greater(L::splat(SMALLEST_TANGENT));
                let finite = after.less(L::splat(f64::INFINITY));
                passed |= (L::bits(least.less(after)) & L::bits(finite)) << at;
                // A lane that failed counts nothing, so a −∞ from earlier stays what it is.
                let exponent = L::select(
                    finite,
                    after.greater(L::splat(SMALLEST_TANGENT)).exponent(),
                    L::splat(0.0),
                );
                rescale(vector, at, exponent);
                doublings.store(at, doublings.load::<L>(at).add(exponent));
            }
            sound &= passed;
        }
        !sound
    }
}

/// The sum of magnitudes, which is NaN if any component is.
#[inline(always)]
fn size<L: Lanes>(vector: &[Row], at: usize) -> L {
    let mut sum = L::splat(0.0);
    for row in vector {
        sum = sum.add(row.load::<L>(at).abs());
    }
    sum
}

#[inline(always)]
fn project_out<L: Lanes>(vector: &mut [Row], other: &[Row], at: usize) {
    let (mut product, mut square) = (L::splat(0.0), L::splat(0.0));
    for (row, other) in vector.iter().zip(other) {
        let other: L = other.load(at);
        (product, square) = (other.mul_add(row.load(at), product), other.mul_add(other, square));
    }
    let share = product.div(square);
    for (row, other) in vector.iter_mut().zip(other) {
        row.store(at, share.neg_mul_add(other.load(at), row.load(at)));
    }
}

/// Subnormal components become zero: they could stay for ever, and some processors are a hundred
/// times slower on them.
#[inline(always)]
fn rescale<L: Lanes>(vector: &mut [Row], at: usize, exponent: L) {
    let factor = L::splat(1.0).times_power_of_two(exponent.neg());
    for row in vector {
        let x = row.load::<L>(at).mul(factor);
        row.store(at, L::select(x.abs().less(L::splat(f64::MIN_POSITIVE)), L::splat(0.0), x));
    }
}

/// Reads the states and the guard.
struct Inspection {
    layout: Layout,
    width: usize,
}

impl Routine for Inspection {
    type Output = Flags;

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) -> Flags {
        let (mut flags, mut defined) = (Flags::default(), 0);
        let (states, zero) = (&rows[self.layout.states()], L::splat(0.0));
        for at in offsets::<L>(self.width) {
            let guard: L = rows[self.layout.guard()].load(at);
            let (mut probe, mut vanishing) = (guard, 0);
            for row in states {
                let x = row.load::<L>(at).abs();
                probe = probe.add(x.sub(x));
                vanishing |= L::bits(zero.less(x)) & L::bits(x.less(L::splat(VANISHING)));
            }
            defined |= L::bits(probe.ordered(probe)) << at;
            flags.tangent |= L::bits(guard.less(L::splat(SMALLEST_TANGENT))) << at;
            flags.vanishing |= vanishing << at;
        }
        Flags { state: !defined, ..flags }
    }
}
