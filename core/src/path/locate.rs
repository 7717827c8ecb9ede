//! The zero of a test function between two points of a path.
//!
//! Newton's method loses half the digits next to a point where paths cross, so the zero is never
//! approached with it. Two points are corrected a little to either side, and the zero is sought on
//! the cubic through them, which is the path to within rounding.

use super::tolerance::{COARSE_ZERO, DEPARTURE, EDGE, FINE_ZERO, ROUNDING, SAME, SHORT_STEP};
use super::{DefiningSystem, Follower, Hermite, Point};

/// How far to each side, as a share of the bracket.
const ASIDE: f64 = 1.0 / 128.0;
const ROUNDS: usize = 12;

/// A function on a path; NaN where it has no value.
pub(crate) type Function<'a, S> = &'a dyn Fn(&S, &Point<S>) -> f64;

/// A change of sign that did not lead to a zero.
pub(crate) struct Miss<S: DefiningSystem> {
    pub near: Box<Point<S>>,
    /// The function jumps or has a pole there. Otherwise the search failed.
    pub jumps: bool,
}

impl<S: DefiningSystem> Follower<'_, S> {
    /// The zero of `f` between `a` and `b`, where its signs differ.
    pub fn locate(
        &mut self,
        a: &Point<S>,
        b: &Point<S>,
        f: Function<'_, S>,
    ) -> Result<Point<S>, Miss<S>> {
        let (mut a, mut b) = (a.clone(), b.clone());
        for _ in 0..ROUNDS {
            let cubic = Hermite::new(&a, &b);
            let (t, _) = self.zero_on(&cubic, f, COARSE_ZERO)?;
            let [left, right] = self.around(&cubic, t, f);
            if !differ(f(&self.system, &left), f(&self.system, &right)) {
                (a, b) = if differ(f(&self.system, &a), f(&self.system, &left)) {
                    (a, left)
                } else {
                    (right, b)
                };
                continue;
            }
            let (_, zero) = self.zero_on(&Hermite::new(&left, &right), f, FINE_ZERO)?;
            let vanishes = f(&self.system, &zero).abs()
                <= COARSE_ZERO * (f(&self.system, &left) - f(&self.system, &right)).abs();
            if !vanishes || zero.residual > SAME {
                return Err(Miss { near: Box::new(zero), jumps: !vanishes });
            }
            if zero.orientation / left.orientation < 0.5 {
                return Ok(self.widened(&zero, zero.distance(&left.z), f).unwrap_or(zero));
            }
            if zero.residual < ROUNDING + zero.rounding() || left.distance(&right.z) < SHORT_STEP {
                return Ok(zero);
            }
            (a, b) = (left, right);
        }
        Err(Miss { near: Box::new(a), jumps: false })
    }

    /// A singular `zero` again, from points as far away as the cubic allows, if that is further
    /// than `distance`. Their rounding errors fall with the distance, which a short step makes small.
    fn widened(&mut self, zero: &Point<S>, distance: f64, f: Function<'_, S>) -> Option<Point<S>> {
        // A parameter is measured against itself here, however narrow its range.
        let (p, coordinates) = (zero.orbit().len(), zero.tangent.iter().zip(&zero.weights));
        let speed = coordinates.enumerate().fold(0.0, |speed, (i, (t, &w))| {
            f64::hypot(speed, t * if i < p { w } else { w.min(1.0 / zero.z[i].abs()) })
        });
        // The cubic's error is d⁴, and that of rounding goes as 1/d.
        let farthest = zero.rounding().powf(0.2).max(DEPARTURE);
        let distances = std::iter::successors(Some(farthest / speed), |d| Some(d / 4.0));
        distances.take(ROUNDS).take_while(|d| *d > 2.0 * distance).find_map(|d| {
            let (left, right) = (self.settled(zero.ahead(-d))?, self.settled(zero.ahead(d))?);
            let straight = self.step_ratio(&left, &right, left.distance(&right.z)) < 0.02;
            let cubic = (straight && differ(f(&self.system, &left), f(&self.system, &right)))
                .then(|| Hermite::new(&left, &right))?;
            let (t, zero) = self.zero_on(&cubic, f, FINE_ZERO).ok()?;
            ((t - 0.5).abs() < 0.01).then_some(zero)
        })
    }

    /// `guess` corrected twice, so that its tangent is as accurate as the point.
    fn settled(&mut self, guess: Point<S>) -> Option<Point<S>> {
        self.correct(guess).and_then(|at| self.correct(at)).ok()
    }

    /// Where `f` changes sign on the cubic itself.
    fn zero_on(
        &mut self,
        cubic: &Hermite<'_, S::Data>,
        f: Function<'_, S>,
        tolerance: f64,
    ) -> Result<(f64, Point<S>), Miss<S>> {
        let mut last = None;
        let t =
            bracketed_zero([f(&self.system, cubic.a), f(&self.system, cubic.b)], tolerance, |t| {
                // A lone point where the map is 0/0 must not stop the search.
                last = [t, t + EDGE].into_iter().find_map(|t| self.probe(cubic.at(t)).ok());
                last.as_ref().map_or(f64::NAN, |at| f(&self.system, at))
            });
        match (t, last) {
            (Some(t), Some(zero)) => Ok((t, zero)),
            (_, last) => Err(Miss {
                jumps: last.is_some(),
                near: Box::new(last.unwrap_or_else(|| cubic.a.clone())),
            }),
        }
    }

    /// Points of the path a little to each side of `t`, or else the ends of `cubic`.
    fn around(
        &mut self,
        cubic: &Hermite<'_, S::Data>,
        t: f64,
        f: Function<'_, S>,
    ) -> [Point<S>; 2] {
        [(t - ASIDE, cubic.a), (t + ASIDE, cubic.b)].map(|(t, end)| {
            self.settled(cubic.at(t))
                .filter(|at| !f(&self.system, at).is_nan())
                .unwrap_or_else(|| end.clone())
        })
    }

    /// The lowest point of `f` between `a` and `b`, or any where it is below −`noise`. `None` if it
    /// stays well above zero.
    pub fn lowest(
        &mut self,
        a: &Point<S>,
        b: &Point<S>,
        f: Function<'_, S>,
        noise: f64,
    ) -> Option<Point<S>> {
        let cubic = Hermite::new(a, b);
        let t = self.descend(&cubic, f, noise, 12)?;
        if let Some(below) =
            self.correct(cubic.at(t)).ok().filter(|at| f(&self.system, at) < -noise)
        {
            return Some(below);
        }
        let [left, right] = self.around(&cubic, t, f);
        let cubic = Hermite::new(&left, &right);
        let t = self.descend(&cubic, f, noise, 45)?;
        let bottom = self.probe(cubic.at(t)).ok()?;
        // Beside a pole of one of its factors, `f` can be anything just off the path.
        if f(&self.system, &bottom) < -noise { self.correct(bottom).ok() } else { Some(bottom) }
    }

    /// Golden sections on the cubic itself.
    fn descend(
        &mut self,
        cubic: &Hermite<'_, S::Data>,
        f: Function<'_, S>,
        noise: f64,
        rounds: usize,
    ) -> Option<f64> {
        const GOLDEN: f64 = 0.381_966_011_250_105;
        let (mut near, mut far) =
            ((0.0, f(&self.system, cubic.a)), (1.0, f(&self.system, cubic.b)));
        let mut point =
            |t: f64| (t, self.probe(cubic.at(t)).map_or(f64::NAN, |at| f(&self.system, &at)));
        let mut best = point(GOLDEN);
        for _ in 0..rounds {
            if best.1 < -noise {
                break;
            }
            let trial = point(best.0 + GOLDEN * (far.0 - best.0));
            (near, best, far) =
                if trial.1 < best.1 { (best, trial, far) } else { (trial, best, near) };
            // Even a corner cannot fall much further than it has over the bracket.
            if best.1 > noise + 3.0 * (near.1.max(far.1) - best.1).abs() {
                return None;
            }
        }
        Some(best.0)
    }
}

/// Whether a zero lies between two values.
pub(super) fn differ(a: f64, b: f64) -> bool {
    (a < 0.0 && b >= 0.0) || (a >= 0.0 && b < 0.0)
}

/// A point of [0, 1] where `f`, whose values at the ends are given, changes sign; `f` was last
/// called there. Anderson and Björck's regula falsi, with a bisection whenever it is slow.
pub(crate) fn bracketed_zero(
    ends: [f64; 2],
    tolerance: f64,
    mut f: impl FnMut(f64) -> f64,
) -> Option<f64> {
    let ([mut a, mut b], [mut fa, mut fb]) = ([0.0f64, 1.0], ends);
    let (small, mut width) = (tolerance * (fa - fb).abs(), 1.0);
    for step in 1..200 {
        let secant = (a * fb - b * fa) / (fb - fa);
        let slow =
            step % 4 == 0 && (b - a).abs() > 0.25 * std::mem::replace(&mut width, (b - a).abs());
        let t =
            if slow || !(a.min(b)..=a.max(b)).contains(&secant) { (a + b) / 2.0 } else { secant };
        let ft = Some(f(t)).filter(|ft| !ft.is_nan())?;
        if ft.abs() <= small || (b - a).abs() <= tolerance {
            return Some(t);
        }
        if differ(ft, fb) {
            (a, fa) = (b, fb);
        } else {
            fa *= if ft / fb < 1.0 { 1.0 - ft / fb } else { 0.5 };
        }
        (b, fb) = (t, ft);
    }
    None
}
