//! A block of orbits with Caputo memory, in constant space and at a constant cost for each step.
//!
//! The model's kernel maps all orbits at once, one to a lane. Each orbit then adds its own past.

mod history;
mod past;
mod quadrature;

use std::sync::Arc;

use dmap_symbolic::Definition;
use history::History;
use quadrature::{BLOCK, Quadrature};

use super::engine::Kernel;
use super::lanes::{Lanes, Level, Routine, Set};
use super::row::{Row, set_column};
use super::{Escape, Prepared, Scalar};

/// Steps between rescalings of a lone tangent vector, and of several, which soon fall into line.
const RESCALING: [u64; 2] = [32, 4];

#[derive(Clone)]
pub(crate) struct MemoryBlock<'a> {
    dimension: usize,
    vectors: usize,
    rule: Quadrature,
    histories: Vec<History<'a>>,
    /// Bit i is set while lane i holds a finite orbit.
    live: u64,
    clock: u64,
    /// With a tangent vector; `None` for a model too large to have one.
    kernel: Option<Arc<Kernel>>,
    rows: Vec<Row>,
}

impl<'a> MemoryBlock<'a> {
    /// Orbits in a full block: few enough for their pasts to stay in the nearest cache.
    pub const LANES: usize = 16;

    /// An empty block for runs of up to `horizon` steps, with at least one tangent vector.
    pub fn new(
        model: &Definition,
        map: &'a Scalar,
        kernel: Option<Arc<Kernel>>,
        [lanes, vectors, horizon]: [usize; 3],
    ) -> Self {
        let (dimension, rule) = (model.dimension(), Quadrature::new(horizon));
        let map = Prepared::new(map, &vec![f64::NAN; model.parameters.len()]);
        let histories = vec![History::new(map, dimension, vectors, &rule); lanes];
        let rows = vec![Row::ZERO; kernel.as_ref().map_or(0, |kernel| kernel.rows)];
        Self { dimension, vectors, rule, histories, live: 0, clock: 0, kernel, rows }
    }

    /// Unloads every lane. Orbits are loaded before the first step.
    pub fn clear(&mut self) {
        (self.live, self.clock) = (0, 0);
    }

    /// Starts an orbit in `lane`, with an order in (0, 1] for each variable.
    pub fn load(&mut self, lane: usize, parameters: &[f64], orders: &[f64], start: &[f64]) {
        self.histories[lane].begin(parameters, orders, start, &self.rule);
        self.live |= u64::from(self.histories[lane].escape.is_none()) << lane;
        if let Some(kernel) = &self.kernel {
            let guard = 2 * self.dimension + kernel.quotients;
            set_column(&mut self.rows[guard + 1..], lane, kernel.invariants.eval(&[], parameters));
        }
    }

    /// Takes `steps` steps; it returns at once if no orbit is left.
    pub fn advance(&mut self, steps: usize) {
        let level = self.kernel.as_ref().map_or(Level::up_to(Set::Portable), |kernel| kernel.level);
        let mut rows = std::mem::take(&mut self.rows);
        level.run(&mut rows, Advance { block: self, steps });
        self.rows = rows;
    }

    /// The state of `lane`, unless its orbit has escaped.
    pub fn state(&self, lane: usize) -> Option<&[f64]> {
        (self.live >> lane & 1 == 1).then(|| self.histories[lane].state())
    }

    /// How the orbit of `lane` left the finite numbers, if it has.
    pub fn escape(&self, lane: usize) -> Option<&Escape> {
        self.histories[lane].escape.as_ref()
    }

    /// The logarithm of the stretching of each tangent vector since the last call, in Gram-Schmidt
    /// order; NaN if the orbit has escaped.
    pub fn take_growth(&mut self, lane: usize) -> impl Iterator<Item = f64> {
        let history = &mut self.histories[lane];
        history.orthonormalize();
        let lost = if history.escape.is_some() { f64::NAN } else { 0.0 };
        history.growth.iter_mut().map(move |growth| std::mem::take(growth) + lost)
    }
}

struct Advance<'b, 'a> {
    block: &'b mut MemoryBlock<'a>,
    steps: usize,
}

impl Routine for Advance<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        let MemoryBlock { dimension, vectors, rule, histories, live, clock, kernel, .. } =
            self.block;
        let (n, between_rescalings) = (*dimension, RESCALING[usize::from(*vectors > 1)]);
        let histories = &mut histories[..(u64::BITS - live.leading_zeros()) as usize];
        for _ in 0..self.steps {
            if *live == 0 {
                return;
            }
            let phase = *clock as usize % BLOCK;
            *clock += 1;
            if let Some(kernel) = kernel {
                for vector in 1..=*vectors {
                    map::<L>(kernel, rows, histories, *live, n, vector * n);
                }
            }
            for (lane, history) in histories.iter_mut().enumerate() {
                if *live >> lane & 1 == 0 {
                    continue;
                }
                // The kernel rearranges the map, and may fail where the map as typed does not.
                if kernel.is_none() || !history.images.iter().all(|x| x.is_finite()) {
                    history.map_carefully(*clock);
                    if history.escape.is_some() {
                        *live &= !(1 << lane);
                        continue;
                    }
                }
                history.remember::<L>(rule, phase);
                if *clock & (between_rescalings - 1) == 0 {
                    history.orthonormalize();
                }
            }
        }
    }
}

/// The images of the states, and of the tangent vectors whose components begin at `first`.
#[inline(always)]
fn map<L: Lanes>(
    kernel: &Kernel,
    rows: &mut [Row],
    histories: &mut [History],
    live: u64,
    n: usize,
    first: usize,
) {
    for i in 0..n {
        if let [only] = histories {
            // The kernel would stall on loading a vector of which one lane has just been stored.
            rows[i].store(0, L::splat(only.present[first + i]));
            rows[n + i].store(0, L::splat(only.present[i]));
            continue;
        }
        for (lane, history) in histories.iter().enumerate() {
            rows[i].0[lane] = history.present[first + i];
            rows[n + i].0[lane] = history.present[i];
        }
    }
    if kernel.quotients > 0 {
        kernel.start(rows, live);
    }
    kernel.run(rows, live, 1);
    for (lane, history) in histories.iter_mut().enumerate() {
        for i in 0..n {
            history.images[first + i] = rows[i].0[lane];
            history.images[i] = rows[n + i].0[lane];
        }
    }
}
