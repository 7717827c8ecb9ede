//! A stretch of steps on all lanes at once, and the checks that come after it.

use super::engine::Kernel;
use super::lanes::{Lanes, Routine};
use super::row::{Layout, Row, offsets, width};
use super::tangents::{Exchange, FromVolumes, GramSchmidt, ToVolumes};
use super::tolerance::{SMALLEST_TANGENT, VANISHING};

/// Steps between rescalings of a tangent vector. It may shrink by a factor of 10⁵ at each.
pub const STEPS: usize = 32;
/// The same in a steep lane, where the factor may be 10⁹⁰.
pub const STEEP_STEPS: usize = 2;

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

/// Takes up to [`STEPS`] steps, and rescales after each `stride`. `spare` has a row for each state
/// variable and each quotient.
pub fn run(
    kernel: &Kernel,
    layout: Layout,
    (rows, spare): (&mut [Row], &mut [Row]),
    live: u64,
    [steps, stride]: [usize; 2],
) -> Flags {
    let (width, level, mut tangent) = (width(live), kernel.level, 0);
    rows[layout.guard()].0.fill(1.0);
    let stride = if layout.takes_turns() { 1 } else { stride };
    for taken in (0..steps).step_by(stride) {
        if layout.has_volumes() {
            level.run(rows, ToVolumes { layout, width });
        }
        for j in (0..layout.vectors.saturating_sub(1)).filter(|_| layout.takes_turns()) {
            level.run(rows, Exchange::<true> { layout, width, j, spare });
            kernel.run(&mut rows[layout.program()..], live, 1);
            level.run(rows, Exchange::<false> { layout, width, j, spare });
        }
        kernel.run(&mut rows[layout.program()..], live, stride.min(steps - taken));
        tangent |= match layout.has_volumes() {
            true => level.run(rows, FromVolumes { layout, width }),
            false => level.run(rows, GramSchmidt { layout, width }),
        };
    }
    let found = kernel.level.run(rows, Inspection { layout, width });
    Flags {
        state: found.state & live,
        tangent: (found.tangent | tangent) & live,
        vanishing: found.vanishing & live,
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
