//! The elementary functions, from their values at the ends and their turning points.
//!
//! **Assumed:** the exact value lies within [`STEPS`] floating-point numbers of what the `libm`
//! crate gives for `exp`, `log`, `pow`, `sin`, `cos`, `tan`, `asin`, `acos` and `atan`, and within
//! [`HYPERBOLIC_STEPS`] for `sinh`, `cosh` and `tanh`; for `pow`, up to [`LARGE_EXPONENT`]. That crate is portable Rust, so the
//! system's library plays no part. The tests check the assumption against 256-bit arithmetic.

use super::{Interval, Precise};

const STEPS: usize = 2;
const HYPERBOLIC_STEPS: usize = 8;
/// From 2³¹ on, libm's `pow` takes a branch that can be hundreds of steps off.
const LARGE_EXPONENT: f64 = 1e9;

const UNIT: Interval = Interval { lo: -1.0, hi: 1.0 };
const HALF: Interval = Interval::point(0.5);

fn within(steps: usize, value: f64) -> Interval {
    let step = |x: Interval, _| Interval { lo: x.lo.next_down(), hi: x.hi.next_up() };
    (0..steps).fold(Interval::point(value), step)
}

/// exp(y ln x), whose argument needs more digits than an `f64` has.
fn large_power(x: f64, y: f64) -> Interval {
    let coarse = (Interval::point(y) * Interval::point(x).ln()).exp();
    coarse.meet((Precise::point(y) * Precise::point(x).ln()).exp().rounded())
}

impl Interval {
    /// The hull of `f` at both ends. At the argument `exact.0` the value is `exact.1`.
    fn at_ends(self, f: fn(f64) -> f64, steps: usize, exact: (f64, f64)) -> Self {
        let at = |x| if x == exact.0 { Self::point(exact.1) } else { within(steps, f(x)) };
        if self.lo == self.hi { at(self.lo) } else { at(self.lo).hull(at(self.hi)) }
    }

    pub fn exp(self) -> Self {
        self.at_ends(libm::exp, STEPS, (0.0, 1.0)).meet(Self::POSITIVE)
    }

    pub fn ln(self) -> Self {
        if self.hi <= 0.0 {
            return Self::EMPTY;
        }
        self.meet(Self::POSITIVE).at_ends(libm::log, STEPS, (1.0, 0.0))
    }

    pub fn sin(self) -> Self {
        self.wave(libm::sin, 0.0, self / Self::PI - HALF)
    }

    pub fn cos(self) -> Self {
        self.wave(libm::cos, 1.0, self / Self::PI)
    }

    /// A function that is 1 where `phase` is even, −1 where it is odd, and monotonic between.
    fn wave(self, f: fn(f64) -> f64, at_zero: f64, phase: Self) -> Self {
        let mut range = self.at_ends(f, STEPS, (0.0, at_zero));
        for (phase, extreme) in [(phase, 1.0), (phase + Self::ONE, -1.0)] {
            if (phase * HALF).holds_integer() {
                range = range.hull(Self::point(extreme));
            }
        }
        range.meet(UNIT)
    }

    pub fn tan(self) -> Self {
        if (self / Self::PI - HALF).holds_integer() {
            return Self::ENTIRE;
        }
        self.at_ends(libm::tan, STEPS, (0.0, 0.0))
    }

    pub fn sinh(self) -> Self {
        self.at_ends(libm::sinh, HYPERBOLIC_STEPS, (0.0, 0.0))
    }

    pub fn cosh(self) -> Self {
        let range = self.abs().at_ends(libm::cosh, HYPERBOLIC_STEPS, (0.0, 1.0));
        range.meet(Self::ONE + Self::POSITIVE)
    }

    pub fn tanh(self) -> Self {
        self.at_ends(libm::tanh, HYPERBOLIC_STEPS, (0.0, 0.0)).meet(UNIT)
    }

    pub fn asin(self) -> Self {
        self.meet(UNIT).at_ends(libm::asin, STEPS, (0.0, 0.0))
    }

    pub fn acos(self) -> Self {
        self.meet(UNIT).at_ends(libm::acos, STEPS, (1.0, 0.0))
    }

    pub fn atan(self) -> Self {
        self.at_ends(libm::atan, STEPS, (0.0, 0.0))
    }

    /// A negative base has a power only where the exponent is whole.
    pub fn pow(self, exponent: Self) -> Self {
        if self.is_empty() || exponent.is_empty() {
            return Self::EMPTY;
        }
        if let Some(n) = exponent.as_integer() {
            return self.powi(n);
        }
        let range = self.meet(Self::POSITIVE).corner_powers(exponent);
        if self.lo < 0.0 && exponent.holds_integer() {
            let size = (-self).meet(Self::POSITIVE).corner_powers(exponent);
            return range.hull(size).hull(-size);
        }
        range
    }

    /// For x ≥ 0, xʸ is monotonic in each argument.
    fn corner_powers(self, y: Self) -> Self {
        if self.is_empty() || (self.hi == 0.0 && y.hi < 0.0) {
            return Self::EMPTY;
        }
        let at = |x: f64, y: f64| match libm::pow(x.abs(), y) {
            exact if x == 1.0 || y == 0.0 || (x == 0.0 && y > 0.0) => Self::point(exact),
            _ if (LARGE_EXPONENT..f64::INFINITY).contains(&y.abs()) && x > 0.0 && x.is_finite() => {
                large_power(x, y)
            }
            rounded => within(STEPS, rounded),
        };
        let along = |x| if y.lo == y.hi { at(x, y.lo) } else { at(x, y.lo).hull(at(x, y.hi)) };
        along(self.lo).hull(along(self.hi)).meet(Self::POSITIVE)
    }

    /// The smallest interval that holds the whole members.
    pub fn integers(self) -> Self {
        Self::new(self.lo.ceil(), self.hi.floor())
    }

    pub(super) fn holds_integer(self) -> bool {
        self.lo.ceil() <= self.hi
    }

    /// The one member, if it is a whole number of moderate size.
    pub(super) fn as_integer(self) -> Option<i32> {
        let n = self.lo as i32;
        (self == Self::point(n.into())).then_some(n)
    }
}
