//! The evidence for quasiperiodicity: the orbit still passes through a state it left long ago.
//!
//! A spiral, however slow, misses its old state by what it has moved in or out since. An orbit that
//! creeps towards a cycle or along a line never gets points on both sides of it. A chaotic band
//! can be as thin as a curve, but there a tangent vector comes back longer.

use super::super::tolerance::{RECURRENT_GROWTH, TORUS_DRIFT};

/// The longest chord that closes a curve, in diameters, is this over the steps of the run, so that a
/// longer run makes a finer test.
const CHORD_STEPS: f64 = 300.0;
const FINEST: f64 = 0.003;
const COARSEST: f64 = 0.06;
/// In a run of this length the exponent reveals all but the thinnest chaotic bands.
const BAND_STEPS: usize = 10_000;

/// How an orbit passes its old state. Lengths are in the units of a `Metric`.
#[derive(Clone)]
pub(super) struct Passes {
    /// The two nearest states, as offsets from the old one.
    offsets: [Vec<f64>; 2],
    /// Their squared lengths, the smaller first.
    squares: [f64; 2],
    /// The steps at which they came.
    steps: [usize; 2],
    /// The logarithm of the growth of the tangent vector from the old state to each.
    growth: [f64; 2],
    /// The squared length of the furthest.
    furthest: f64,
}

impl Passes {
    pub fn new(dimension: usize) -> Self {
        let offsets = [vec![0.0; dimension], vec![0.0; dimension]];
        Self {
            offsets,
            squares: [f64::INFINITY; 2],
            steps: [0; 2],
            growth: [0.0; 2],
            furthest: 0.0,
        }
    }

    pub fn clear(&mut self) {
        (self.squares, self.furthest) = ([f64::INFINITY; 2], 0.0);
    }

    /// Sees a state at the squared distance `square`, and says whether it is one of the nearest.
    #[inline]
    pub fn sees(&mut self, square: f64) -> bool {
        self.furthest = if square > self.furthest { square } else { self.furthest };
        // Without a short circuit this is one branch, and seldom taken.
        (square < self.squares[1]) & (square < COARSEST * COARSEST * self.furthest)
    }

    /// Keeps a state that is one of the nearest.
    pub fn keep(
        &mut self,
        step: usize,
        square: f64,
        growth: f64,
        offset: impl Iterator<Item = f64>,
    ) {
        self.offsets[1].iter_mut().zip(offset).for_each(|(slot, x)| *slot = x);
        (self.squares[1], self.steps[1], self.growth[1]) = (square, step, growth);
        if square < self.squares[0] {
            self.offsets.swap(0, 1);
            self.squares.swap(0, 1);
            self.steps.swap(0, 1);
            self.growth.swap(0, 1);
        }
    }

    /// Whether the passes show a curve after a run of `steps`, or if they are the `last`, a torus.
    pub fn recur(&self, steps: usize, last: bool) -> bool {
        // The thin bands at the end of a period-doubling cascade also hold their old states. There
        // neighbours are a multiple of a high power of two apart; on a curve the next pair is not.
        if steps < BAND_STEPS && self.steps[0].abs_diff(self.steps[1]).is_multiple_of(4) {
            return false;
        }
        let fineness = (CHORD_STEPS / steps as f64).clamp(FINEST, COARSEST);
        self.close_curve(fineness) || last && self.fill_torus(steps / 2)
    }

    /// Whether the tangent vector has about its old length at both passes.
    pub fn keep_length(&self) -> bool {
        self.growth.iter().all(|growth| growth.abs() <= RECURRENT_GROWTH)
    }

    /// The offset of each pass in variable `i`.
    pub fn offsets(&self, i: usize) -> [f64; 2] {
        self.offsets.each_ref().map(|offset| offset[i])
    }

    /// The inner product of the two offsets, and the squared length of the chord between them.
    fn chord(&self) -> (f64, f64) {
        let [a, b] = &self.offsets;
        let ab = a.iter().zip(b).map(|(a, b)| a * b).sum();
        (ab, self.squares[0] + self.squares[1] - 2.0 * ab)
    }

    /// Whether the old state lies on the chord, and the chord is at most `fineness` diameters long.
    /// A curve leaves so short a chord by about fineness² diameters.
    fn close_curve(&self, fineness: f64) -> bool {
        let ((ab, chord), [aa, bb]) = (self.chord(), self.squares);
        let (longest, miss) = (fineness.powi(2) * self.furthest, (aa * bb - ab * ab) / chord);
        ab < 0.0 && chord <= longest && miss <= (0.5 * fineness).powi(2) * longest
    }

    /// Whether the old state, `age` steps old, is as near to the orbit as the orbit's states are to
    /// each other. With two or more frequencies that is all one can ask.
    fn fill_torus(&self, age: usize) -> bool {
        let allowed = (TORUS_DRIFT * age as f64).min(0.02).powi(2) * self.furthest;
        self.squares[1] <= allowed && self.chord().1 >= 0.1 * self.squares[1]
    }
}
