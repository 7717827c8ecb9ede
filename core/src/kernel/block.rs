//! A block of orbits, one a lane, each with its own parameters, state and tangent vectors.

use std::f64::consts::LN_2;
use std::sync::Arc;

use dmap_symbolic::Definition;

use super::careful::Orbit;
use super::engine::Kernel;
use super::lanes::Loops;
use super::row::{LANES, Layout, Row, column, lanes_of, set_column};
use super::scalar::{Prepared, Scalar};
use super::stretch::{self, Flags};
use super::tolerance::VANISHING;

/// Past this many components in all, several tangent vectors are quicker an orbit at a time.
const COMPONENTS: usize = 400;

/// How an orbit left the finite numbers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Escape {
    /// The first step since [`Block::load`] whose result was not finite, counted from 1; 0 if the
    /// start was not finite.
    pub step: u64,
    /// The state before that step.
    pub from: Vec<f64>,
    /// Its result.
    pub to: Vec<f64>,
}

/// Up to [`Block::LANES`] orbits of one model that advance together.
///
/// What a lane computes depends on neither its position nor its neighbours. Cost follows the
/// highest lane in use, so fill them from 0, and reuse a block rather than make another.
pub(crate) struct Block<'a> {
    /// Bit i is set while lane i holds a finite orbit.
    live: u64,
    /// The lanes whose tangent vectors have left the range within one stretch.
    steep: u64,
    /// Whether the kernel itself gave every state, and so has their quotients.
    started: bool,
    /// Steps taken by the block, and that count when each lane was loaded.
    clock: u64,
    loaded_at: [u64; LANES],
    parameters: Vec<Vec<f64>>,
    escapes: Vec<Option<Escape>>,
    layout: Layout,
    /// How many more exponents are known to be −∞, and so need no vector.
    lost: usize,
    rows: Vec<Row>,
    /// What the orbits carried at the start of the stretch; without a kernel, only the states.
    checkpoint: Vec<Row>,
    /// What they carry at its end, while the steep lanes take it again.
    aside: Vec<Row>,
    spare: Vec<Row>,
    /// The growth of a vector is its doublings·ln 2 + ln(its length / its length at the reset).
    squares_at_reset: Vec<Row>,
    kernel: Option<Arc<Kernel>>,
    /// For the kernel's tape of invariants.
    slots: Vec<f64>,
    careful: Orbit<'a>,
}

impl<'a> Block<'a> {
    /// Orbits in a full block.
    pub const LANES: usize = LANES;
    /// Steps between two checks of the lanes.
    pub const STRETCH: usize = stretch::STEPS;

    /// An empty block of the `map` of `model`. `kernel` is told how many tangent vectors the
    /// `exponents` need; where it gives none, every lane is careful.
    pub fn with_kernel<E>(
        model: &Definition,
        map: &'a Scalar,
        exponents: usize,
        kernel: impl FnOnce(usize) -> Result<Option<Arc<Kernel>>, E>,
    ) -> Result<Self, E> {
        let dimension = model.dimension();
        assert!(exponents <= dimension, "more exponents than variables");
        let vectors =
            if exponents > 1 { model.finite_exponents().clamp(1, exponents) } else { exponents };
        let kernel = kernel(vectors)?.filter(|_| vectors * dimension <= COMPONENTS);
        let (components, quotients) =
            kernel.as_ref().map_or((0, 0), |kernel| (kernel.components, kernel.quotients));
        let layout = Layout { dimension, vectors, components, quotients };
        let rows = kernel.as_ref().map_or(layout.guard(), |kernel| layout.program() + kernel.rows);
        let unset = vec![f64::NAN; model.parameters.len()];
        Ok(Self {
            live: 0,
            steep: 0,
            started: false,
            clock: 0,
            loaded_at: [0; LANES],
            parameters: vec![Vec::new(); LANES],
            escapes: vec![None; LANES],
            layout,
            lost: exponents - vectors,
            rows: vec![Row::ZERO; rows],
            checkpoint: vec![Row::ZERO; kernel.as_ref().map_or(dimension, |_| layout.guard())],
            aside: Vec::new(),
            spare: vec![Row::ZERO; dimension + quotients],
            squares_at_reset: vec![Row::ZERO; vectors],
            slots: vec![0.0; kernel.as_ref().map_or(0, |kernel| kernel.invariants.ops().len())],
            kernel,
            careful: Orbit::new(Prepared::new(map, &unset), layout.dimension, vectors),
        })
    }

    /// Starts an orbit in `lane`, with fresh tangent vectors and no growth.
    pub fn load(&mut self, lane: usize, parameters: &[f64], start: &[f64]) {
        parameters.clone_into(&mut self.parameters[lane]);
        if let Some(kernel) = &self.kernel {
            kernel.invariants.prepare(parameters, &mut self.slots);
            let values = kernel.invariants.outputs().iter().map(|slot| self.slots[slot.index()]);
            set_column(&mut self.rows[self.layout.guard() + 1..], lane, values);
        }
        set_column(&mut self.rows[self.layout.states()], lane, start.iter().copied());
        self.started = false;
        self.seed_tangents(lane);
        self.reset_lane_growth(lane);
        self.loaded_at[lane] = self.clock;
        self.escapes[lane] = None;
        self.live |= 1 << lane;
        self.steep &= !(1 << lane);
        if !start.iter().all(|x| x.is_finite()) {
            self.escapes[lane] = Some(Escape { step: 0, from: start.to_vec(), to: start.to_vec() });
            self.unload(lane);
        }
    }

    /// Stops working on `lane`. Its state and growth mean nothing until it is loaded again.
    pub fn unload(&mut self, lane: usize) {
        self.live &= !(1 << lane);
    }

    /// A bit for each lane that is loaded and has not escaped.
    pub fn live(&self) -> u64 {
        self.live
    }

    /// Unloads every lane.
    pub fn clear(&mut self) {
        self.live = 0;
    }

    /// Takes `steps` steps. Long strides are cheapest; it returns at once if no orbit is left.
    pub fn advance(&mut self, mut steps: usize) {
        while steps > 0 && self.live != 0 {
            let stretch = steps.min(stretch::STEPS);
            self.advance_stretch(stretch);
            self.clock += stretch as u64;
            steps -= stretch;
        }
    }

    /// Takes `steps` steps as a transient, by calls of `advance`, and resets the growth.
    ///
    /// A singular Jacobian on the way, as at a start on a critical point, can leave a tangent
    /// vector in an invariant subspace for good, so zero components are seeded again half way.
    pub fn warm_up(&mut self, steps: usize, mut advance: impl FnMut(&mut Self, usize)) {
        advance(self, steps / 2);
        for lane in lanes_of(self.live) {
            if column(&self.rows[self.layout.tangents()], lane).any(|x| x == 0.0) {
                self.careful.set(column(&self.rows, lane));
                let Orbit { tangents, seeds, .. } = &mut self.careful;
                tangents
                    .iter_mut()
                    .zip(seeds)
                    .filter(|(x, _)| **x == 0.0)
                    .for_each(|(x, s)| *x = *s);
                self.careful.orthogonalize();
                self.take_from_careful(lane);
            }
        }
        self.reset_growth();
        advance(self, steps - steps / 2);
        self.reset_growth();
    }

    /// The state of `lane`: NaN once it has escaped.
    pub fn state(&self, lane: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
        let live = self.live >> lane & 1 == 1;
        column(&self.rows[self.layout.states()], lane).map(move |x| if live { x } else { f64::NAN })
    }

    /// One state variable in every lane, for loops that vectorise. It means nothing in a lane that
    /// has escaped or is not loaded.
    pub fn variable(&self, index: usize) -> &[f64; LANES] {
        &self.rows[self.layout.states()][index].0
    }

    /// Runs such `loops`, which must be `#[inline(always)]`, with the kernel's instruction set.
    pub fn vectorised<T>(&self, loops: impl FnOnce() -> T) -> T {
        match &self.kernel {
            Some(kernel) => kernel.level.run(&mut [], Loops(loops)),
            None => loops(),
        }
    }

    /// How the orbit of `lane` left the finite numbers, if it has.
    pub fn escape(&self, lane: usize) -> Option<&Escape> {
        self.escapes[lane].as_ref()
    }

    /// The logarithm of the stretching of each tangent vector since the last reset, in
    /// Gram-Schmidt order. It is −∞ if the vector vanished, and +∞ or NaN if a derivative was not
    /// finite or the orbit has escaped.
    pub fn growth(&self, lane: usize) -> impl ExactSizeIterator<Item = f64> {
        (0..self.layout.vectors + self.lost).map(move |j| {
            if self.live >> lane & 1 == 0 {
                return f64::NAN;
            } else if j >= self.layout.vectors {
                return f64::NEG_INFINITY;
            }
            let ratio = self.square(lane, j) / self.squares_at_reset[j].0[lane];
            self.rows[j].0[lane] * LN_2 + 0.5 * ratio.ln()
        })
    }

    /// Sets the growth to zero in every lane. The tangent vectors keep their directions.
    pub fn reset_growth(&mut self) {
        lanes_of(self.live).for_each(|lane| self.reset_lane_growth(lane));
    }

    /// Keeps only the components of the first tangent vector that `kept` marks, and gives the
    /// logarithm of their growth since the last call.
    pub fn project(&mut self, lane: usize, kept: &[bool]) -> f64 {
        let doublings = std::mem::take(&mut self.rows[0].0[lane]);
        let vector = &mut self.rows[self.layout.tangent(0)];
        let size: f64 = column(vector, lane).zip(kept).filter(|x| *x.1).map(|x| x.0.abs()).sum();
        if size > 0.0 {
            for (row, &kept) in vector.iter_mut().zip(kept) {
                row.0[lane] = if kept { row.0[lane] / size } else { 0.0 };
            }
        }
        doublings * LN_2 + size.ln()
    }

    fn reset_lane_growth(&mut self, lane: usize) {
        for j in self.layout.doublings() {
            self.rows[j].0[lane] = 0.0;
            self.squares_at_reset[j].0[lane] = self.square(lane, j);
        }
    }

    /// The squared length of tangent vector `j`.
    fn square(&self, lane: usize, j: usize) -> f64 {
        column(&self.rows[self.layout.tangent(j)], lane).map(|x| x * x).sum()
    }

    fn advance_stretch(&mut self, steps: usize) {
        let Some(kernel) = &self.kernel else {
            return lanes_of(self.live).for_each(|lane| self.advance_scalar(lane, steps));
        };
        let (layout, live) = (self.layout, self.live);
        if !std::mem::replace(&mut self.started, true) {
            kernel.start(&mut self.rows[layout.program()..], live);
        }
        self.checkpoint.copy_from_slice(&self.rows[..layout.guard()]);
        let can_refine = steps > stretch::STEEP_STEPS && !layout.takes_turns();
        let refined = if can_refine { live } else { 0 };
        let first = self.attempt(live & !(self.steep & refined), [steps, stretch::STEPS]);
        self.steep |= first.tangent & !first.state & refined;
        let steep = self.steep & refined;
        let mut second = Flags::default();
        if steep != 0 {
            self.aside.clear();
            self.aside.extend_from_slice(&self.rows[..layout.guard()]);
            self.rows[..layout.guard()].copy_from_slice(&self.checkpoint);
            second = self.attempt(steep, [steps, stretch::STEEP_STEPS]);
            for lane in lanes_of(live & !steep) {
                set_column(&mut self.rows, lane, column(&self.aside, lane));
            }
        }
        for lane in lanes_of((first.state | first.tangent) & !steep | second.state | second.tangent)
        {
            set_column(&mut self.rows, lane, column(&self.checkpoint, lane));
            self.advance_carefully(lane, steps);
            // A singular Jacobian explains the flag, and shorter strides would not have helped.
            if self.careful.doublings.iter().any(|doublings| !doublings.is_finite()) {
                self.steep &= !(1 << lane);
            }
        }
        if steps == stretch::STEPS {
            let vanishing = (first.vanishing & !steep | second.vanishing) & self.live;
            lanes_of(vanishing).for_each(|lane| self.finish_decay(lane));
        }
    }

    /// Takes a stretch on the kernel in `lanes`, and flags those for which it cannot vouch.
    fn attempt(&mut self, lanes: u64, [steps, stride]: [usize; 2]) -> Flags {
        let Some(kernel) = self.kernel.as_ref().filter(|_| lanes != 0) else {
            return Flags::default();
        };
        let rows = (&mut self.rows[..], &mut self.spare[..]);
        let mut flags = stretch::run(kernel, self.layout, rows, lanes, [steps, stride]);
        let mut repeats = false;
        for lane in lanes_of(flags.tangent & !flags.state) {
            let is_news = self.has_growth(lane) && self.note_losses(lane, steps);
            if self.has_growth(lane) {
                repeats |= is_news && self.layout.has_volumes();
            } else {
                // Nothing is left to lose, as on a superstable point such as extinction.
                set_column(
                    &mut self.rows,
                    lane,
                    column(&self.checkpoint[self.layout.doublings()], lane),
                );
                self.seed_tangents(lane);
                flags.tangent &= !(1 << lane);
            }
        }
        if repeats {
            // The kernel ignores lost volumes. The same two steps show no new loss, so this ends.
            self.rows[..self.layout.guard()].copy_from_slice(&self.checkpoint);
            return self.attempt(lanes, [steps, stride]);
        }
        flags
    }

    /// Whether any vector has a finite growth at the checkpoint.
    fn has_growth(&self, lane: usize) -> bool {
        column(&self.checkpoint[self.layout.doublings()], lane).any(f64::is_finite)
    }

    /// Notes at the checkpoint each growth that stops being finite just after it, and says whether
    /// there is one.
    fn note_losses(&mut self, lane: usize, steps: usize) -> bool {
        self.careful.set(column(&self.checkpoint, lane));
        self.careful.map.set_parameters(&self.parameters[lane]);
        self.careful.advance(steps.min(2));
        let mut is_news = false;
        for (row, &doublings) in self.checkpoint.iter_mut().zip(&self.careful.doublings) {
            if row.0[lane].is_finite() && !doublings.is_finite() {
                (row.0[lane], is_news) = (doublings, true);
            }
        }
        is_news
    }

    fn advance_scalar(&mut self, lane: usize, steps: usize) {
        let states = self.layout.states();
        let decays =
            column(&self.rows[states.clone()], lane).any(|x| x != 0.0 && x.abs() < VANISHING);
        if decays {
            set_column(&mut self.checkpoint, lane, column(&self.rows[states], lane));
        }
        self.advance_carefully(lane, steps);
        if decays && self.escapes[lane].is_none() {
            self.finish_decay(lane);
        }
    }

    /// Rounding holds a variable that decays slowly just above zero for ever, which acts as
    /// immigration and makes some processors a hundred times slower. It is set to zero if the map is defined there.
    fn finish_decay(&mut self, lane: usize) {
        self.careful.set(column(&self.rows, lane));
        let Orbit { map, state, next, .. } = &mut self.careful;
        let first = self.checkpoint.len() - self.layout.quotients - self.layout.dimension;
        let before = column(&self.checkpoint[first..], lane);
        for (x, before) in state.iter_mut().zip(before) {
            if x.abs() <= before.abs() && before.abs() < VANISHING {
                *x = 0.0;
            }
        }
        map.set_parameters(&self.parameters[lane]);
        map.run(state, next, &mut []);
        if next.iter().all(|x| x.is_finite()) {
            self.take_from_careful(lane);
        }
    }

    fn take_from_careful(&mut self, lane: usize) {
        set_column(&mut self.rows, lane, self.careful.numbers());
        self.started = false;
    }

    fn seed_tangents(&mut self, lane: usize) {
        set_column(
            &mut self.rows[self.layout.tangents()],
            lane,
            self.careful.seeds.iter().copied(),
        );
    }

    fn advance_carefully(&mut self, lane: usize, steps: usize) {
        self.careful.set(column(&self.rows, lane));
        self.careful.map.set_parameters(&self.parameters[lane]);
        let taken = self.careful.advance(steps);
        self.take_from_careful(lane);
        if taken < steps {
            let step = self.clock - self.loaded_at[lane] + taken as u64 + 1;
            let (from, to) = (self.careful.state.clone(), self.careful.next.clone());
            self.escapes[lane] = Some(Escape { step, from, to });
            self.unload(lane);
        }
    }
}
