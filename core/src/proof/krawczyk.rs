//! Krawczyk's test. With c in a box X, and C an approximate inverse of the Jacobian J(X),
//!
//! K = c − C·G(c) + (I − C·J(X))(X − c)
//!
//! holds every root of G in X. If K lies inside X there is exactly one, and it is simple
//! (Neumaier, *Interval Methods for Systems of Equations*).

use dmap_symbolic::Number;

use super::tolerance::{GUESS_ERROR, LEAST_RADIUS, ONE_WINDING};
use super::{Equations, Obstacle};
use crate::numeric::interval::{
    Evaluation, Interval, Inverse, Matrix, Precise, Precisely, Regularity, Tracked, points,
};
use crate::numeric::linear::maximum_norm;
use crate::numeric::{Convergence, Failure, newton};

/// The work, in additions, of one operation on intervals,
const INTERVAL_COST: f64 = 14.0;
/// and of one on precise numbers.
const PRECISE_COST: f64 = 100.0;

/// Equations at exact parameter values, on boxes.
pub(crate) struct Krawczyk<'a> {
    pub equations: &'a Equations,
    /// The work done so far, in additions.
    pub work: f64,
    values: Evaluation<'a>,
    linear: Evaluation<'a>,
    precise: Vec<Precise>,
}

/// A box that holds exactly one root, which is simple, and a close approximation in it.
#[derive(Clone)]
pub(crate) struct Isolated {
    pub centre: Vec<f64>,
    pub enclosure: Vec<Interval>,
}

impl Isolated {
    /// Whether this is the root meant by `guess`, which may give only the first coordinates: from a
    /// singular point Newton's method can converge to another. `slack` is for those near zero.
    pub fn is_near(&self, guess: &[f64], slack: f64) -> bool {
        let size = guess.iter().fold(1.0, |size, x| x.abs().max(size));
        self.centre
            .iter()
            .zip(guess)
            .all(|(c, x)| (c - x).abs() <= GUESS_ERROR * x.abs() + slack * size)
    }
}

/// The parts of K − c.
pub(super) struct Image {
    /// −C·G(c).
    pub step: Vec<Interval>,
    /// The radius of (I − C·J)(X − c).
    pub spread: Vec<f64>,
}

impl Image {
    pub fn new(inverse: &Inverse, x: &[Interval], c: &[f64], residual: &[Interval]) -> Self {
        let radii: Vec<f64> = offsets(x, c).map(Interval::magnitude).collect();
        let step = inverse.times(residual).into_iter().map(|step| -step).collect();
        Self { step, spread: inverse.defect.times(&radii) }
    }

    /// Coordinate `i` of K − c.
    pub fn offset(&self, i: usize) -> Interval {
        self.step[i].widened(self.spread[i])
    }
}

/// X − c.
pub(super) fn offsets(x: &[Interval], c: &[f64]) -> impl Iterator<Item = Interval> {
    x.iter().zip(c).map(|(&x, &c)| x - Interval::point(c))
}

impl<'a> Krawczyk<'a> {
    /// A parameter with no value must be one that the equations do not read.
    pub fn new(equations: &'a Equations, numbers: &[Option<Number>]) -> Self {
        let mut precise = Vec::new();
        equations.values.prepare_in(&mut Precisely, &Precise::of_numbers(numbers), &mut precise);
        let parameters = Interval::of_numbers(numbers);
        Self {
            equations,
            work: 0.0,
            values: Evaluation::new(&equations.values, &parameters),
            linear: Evaluation::new(&equations.linear, &parameters),
            precise,
        }
    }

    pub(super) fn charge(&mut self, interval_operations: usize) {
        self.work += INTERVAL_COST * interval_operations as f64;
    }

    pub(super) fn operations(&self) -> usize {
        self.equations.values.ops().len() - self.equations.values.hoisted() + 4
    }

    /// See [`Evaluation::narrow`].
    pub(super) fn narrow(&mut self, state: &mut [Interval], image: &mut [Interval]) -> bool {
        self.charge(2 * self.operations());
        if !self.equations.has_circles() {
            return self.values.narrow(state, image);
        }
        self.charge(2 * self.operations());
        // The image of an angle may lie any whole number of turns away.
        let mut turns = vec![Interval::ZERO; image.len()];
        for (i, value) in self.values.run(state).into_iter().enumerate() {
            if let Some(length) = self.equations.circle(i).map(|circle| circle.exact.rounded()) {
                turns[i] = ((value.range - image[i]) / length).integers() * length;
            }
        }
        let mut lifted: Vec<Interval> = image.iter().zip(&turns).map(|(&x, &by)| x + by).collect();
        self.values.narrow(state, &mut lifted)
            && image.iter_mut().zip(lifted).zip(turns).all(|((image, lifted), by)| {
                *image = image.meet(lifted - by);
                !image.is_empty()
            })
    }

    /// The left-hand sides over a box, those of angles less the nearest number of turns.
    pub(super) fn residual(&mut self, x: &[Interval]) -> Vec<Interval> {
        let equations = self.equations;
        self.charge(equations.period * self.operations());
        let values = x.chunks(equations.n).flat_map(|state| self.values.run(state)).enumerate();
        let later = |row| equations.successor(row).map_or(Interval::ZERO, |at| x[at]);
        let reduced = |row, r: Interval| match equations.circle(row).filter(|_| r.is_bounded()) {
            Some(circle) => r - circle.exact.rounded() * Interval::point(circle.turns(r.mid())),
            None => r,
        };
        values.map(|(row, value)| reduced(row, value.range - later(row))).collect()
    }

    /// G over a box of one state, if it has a value everywhere in it.
    pub(super) fn defined_values(&mut self, state: &[Interval]) -> Option<Vec<Interval>> {
        self.charge(self.operations());
        self.values.run(state).into_iter().map(Tracked::defined).collect()
    }

    /// The left-hand sides at a point, without loss from cancellation.
    pub(super) fn precise_residual(&mut self, c: &[f64]) -> Vec<Interval> {
        let equations = self.equations;
        self.work += PRECISE_COST * (equations.period * self.operations()) as f64;
        let c: Vec<Precise> = c.iter().copied().map(Precise::point).collect();
        let run = |state| equations.values.run_in(&mut Precisely, state, &mut self.precise);
        let later = |row| equations.successor(row).map_or(Precise::point(0.0), |at| c[at]);
        let values = c.chunks(equations.n).flat_map(run).enumerate();
        let reduced = |row, r: Precise| match equations.circle(row) {
            Some(circle) if r.rounded().is_bounded() => {
                r - circle.exact * Precise::point(circle.turns(r.rounded().mid()))
            }
            _ => r,
        };
        values.map(|(row, value)| reduced(row, value - later(row)).rounded()).collect()
    }

    /// The Jacobian of G over a box of one state, if G is smooth there.
    pub(super) fn slopes(&mut self, state: &[Interval]) -> Result<Matrix, Obstacle> {
        let Equations { n, ref linear, ref entries, .. } = *self.equations;
        self.charge(linear.ops().len() - linear.hoisted() + entries.len() + 4);
        let outputs = self.linear.run(state);
        match outputs.iter().map(|output| output.regularity).max() {
            Some(Regularity::Undefined) => return Err(Obstacle::Undefined),
            Some(Regularity::Kinked) => return Err(Obstacle::Kink),
            _ => {}
        }
        let entries = entries.iter().zip(&outputs[n..]).map(|(&(i, j), slope)| (i, j, slope.range));
        Ok(Matrix { n, entries: entries.collect() })
    }

    /// The Jacobian of the whole system. With angles there is one only on a box so small that all
    /// its roots make the same turns, which then are those taken from the residual at any point.
    pub(super) fn jacobian(&mut self, x: &[Interval]) -> Result<Matrix, Obstacle> {
        let (equations, mut entries) = (self.equations, Vec::new());
        for start in (0..x.len()).step_by(equations.n) {
            let block = self.slopes(&x[start..start + equations.n])?.entries.into_iter();
            entries.extend(block.map(|(i, j, slope)| (start + i, start + j, slope)));
        }
        if equations.has_circles() {
            let is_narrow = |(row, r): (usize, Interval)| {
                equations.circle(row).is_none_or(|circle| r.width() < ONE_WINDING * circle.length)
            };
            if !self.residual(x).into_iter().enumerate().all(is_narrow) {
                return Err(Obstacle::Budget);
            }
        }
        let shift = |row| Some((row, equations.successor(row)?, -Interval::ONE));
        entries.extend((0..x.len()).filter_map(shift));
        Ok(Matrix { n: x.len(), entries })
    }

    pub(super) fn invert(&mut self, jacobian: &Matrix) -> Option<Inverse> {
        let (n, entries) = (jacobian.n as f64, jacobian.entries.len() as f64);
        self.work += 300.0 + n * (15.0 * n + entries + 0.5 * n * entries.min(n * n).sqrt());
        jacobian.inverse()
    }

    /// Whether the smallest box around `a` and `b` is proved to hold at most one root.
    pub(super) fn is_injective(&mut self, a: &[Interval], b: &[Interval]) -> bool {
        let hull: Vec<Interval> = a.iter().zip(b).map(|(a, b)| a.hull(*b)).collect();
        let inverse = self.jacobian(&hull).ok().and_then(|jacobian| self.invert(&jacobian));
        inverse.is_some_and(|inverse| inverse.is_regular())
    }

    /// Newton's method on precise residuals, for as long as its steps shrink. It takes even a
    /// double root to its last digits. Zeros stay.
    pub fn polish(&mut self, guess: &[f64]) -> Vec<f64> {
        let mut c = guess.to_vec();
        // Converged or not, the last iterate is the best one.
        let _ = newton(Convergence::monotone(100, 2.0 * f64::EPSILON), |previous| {
            let jacobian = self.jacobian(&points(&c)).or(Err(Failure::Undefined))?;
            let inverse = self.invert(&jacobian).ok_or(Failure::Singular)?;
            let step = inverse.times(&self.precise_residual(&c));
            let moved = |(&c, step): (&f64, &Interval)| if c == 0.0 { c } else { c - step.mid() };
            let next: Vec<f64> = c.iter().zip(&step).map(moved).collect();
            let changes = next.iter().zip(&c).zip(guess).map(|((a, b), x)| (a - b) / x);
            let length = maximum_norm(changes);
            if !step.iter().all(|step| step.is_bounded()) || length >= previous {
                return Err(Failure::Diverged);
            }
            c = next;
            Ok(length.into())
        });
        c
    }

    /// Proves that there is a root beside `guess`.
    ///
    /// A coordinate whose equation holds exactly, whatever the others are, is pinned and the test
    /// made on the rest. So an extinct population is proved to be exactly zero, and the map need
    /// not be defined beyond that face.
    pub fn isolate(&mut self, guess: &[f64]) -> Result<Isolated, Obstacle> {
        let c = self.polish(guess);
        let residual = self.precise_residual(&c);
        let mut pinned: Vec<bool> = residual.iter().map(|&g| g == Interval::ZERO).collect();
        let mut radii: Vec<f64> = c.iter().map(|c| LEAST_RADIUS * c.abs()).collect();
        let mut inflations = 0;
        while inflations < 8 {
            let side =
                |i: usize| Interval::point(c[i]).widened(if pinned[i] { 0.0 } else { radii[i] });
            let x: Vec<Interval> = (0..c.len()).map(side).collect();
            if pinned.contains(&false) && self.release(&x, &mut pinned) {
                continue;
            }
            let jacobian = self.jacobian(&x)?;
            let inverse = self.invert(&jacobian).filter(Inverse::is_regular);
            let image = Image::new(&inverse.ok_or(Obstacle::MultipleRoot)?, &x, &c, &residual);
            let inside = |i: usize| (Interval::point(c[i]) + image.offset(i)).is_inside(x[i]);
            if (0..c.len()).all(|i| pinned[i] || inside(i)) {
                return Ok(Isolated { centre: c, enclosure: x });
            }
            radii = (0..c.len())
                .map(|i| 1.5 * image.offset(i).magnitude() + LEAST_RADIUS * c[i].abs())
                .collect();
            inflations += 1;
        }
        Err(Obstacle::MultipleRoot)
    }

    /// Frees the coordinates whose equations may fail somewhere in `x`; true if there were any.
    fn release(&mut self, x: &[Interval], pinned: &mut [bool]) -> bool {
        let mut released = false;
        for (pinned, residual) in pinned.iter_mut().zip(self.residual(x)) {
            if *pinned && residual != Interval::ZERO {
                (*pinned, released) = (false, true);
            }
        }
        released
    }
}
