//! Enclosures to about 30 digits: a floating-point head and an interval for the rest.
//!
//! The residual of an equation near a root is a small difference of large terms. Its rounding, not
//! that of the Jacobian, sets how close two roots can be and still be told apart.

use std::ops::{Add, Div, Mul, Neg, Sub};

use dmap_symbolic::{Arithmetic, Binary, Constant, Number, Unary};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::rounding::two_sum;
use super::{Interval, Intervals, Tracked};

/// Terms of the series of exp, whose argument is first brought below 1/64.
const TERMS: i32 = 13;
/// The exponential of a smaller number is finite.
const LARGEST_LOGARITHM: f64 = 709.7;

/// The set `head + tail`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precise {
    head: f64,
    tail: Interval,
}

impl Precise {
    pub const fn point(head: f64) -> Self {
        Self { head, tail: Interval::ZERO }
    }

    /// Moves all it can of `tail` into the head.
    fn new(head: f64, tail: Interval) -> Self {
        let middle = tail.mid();
        let (sum, error) = two_sum(head, middle);
        if error.is_finite() {
            return Self {
                head: sum,
                tail: tail - Interval::point(middle) + Interval::point(error),
            };
        }
        Self { head: 0.0, tail: Interval::ENTIRE }
    }

    pub fn rounded(self) -> Interval {
        Interval::point(self.head) + self.tail
    }

    pub(super) fn exp(self) -> Self {
        let size = self.rounded().magnitude();
        if !(f64::MIN_POSITIVE..LARGEST_LOGARITHM).contains(&size) {
            return self.rounded().exp().into();
        }
        let halvings = (libm::ilogb(size) + 7).max(0);
        let (x, one) = (self * Self::point(libm::scalbn(1.0, -halvings)), Self::point(1.0));
        // Lagrange's remainder: the last term is multiplied by exp of a point between 0 and x.
        let last = x.rounded().hull(Interval::ZERO).exp().into();
        let series = (1..=TERMS).rev().fold(last, |sum, k| one + x * sum / Self::point(k.into()));
        (0..halvings).fold(series, |power, _| power * power)
    }

    /// ln x = y + ln(1 + t) with t = x·exp(−y) − 1, and t − t² ≤ ln(1 + t) ≤ t for |t| ≤ ½.
    pub(super) fn ln(self) -> Self {
        let y = libm::log(self.head);
        let t = y.is_finite().then(|| (self * Self::point(-y).exp() - Self::point(1.0)).rounded());
        match t.filter(|t| t.magnitude() <= 1e-8) {
            Some(t) => Self::new(y, t.hull(t - t * t)),
            None => self.rounded().ln().into(),
        }
    }

    /// √x = y + (x − y²)/(√x + y).
    fn sqrt(self) -> Self {
        let root = self.rounded().sqrt();
        if !(root.is_bounded() && root.has_sign()) {
            return root.into();
        }
        let y = Self::point(root.mid());
        Self::new(y.head, (self - y * y).rounded() / (root + y.rounded()))
    }
}

impl Precise {
    /// Every parameter of a system as it was typed; no bound on one that has no value.
    pub fn of_numbers(numbers: &[Option<Number>]) -> Vec<Self> {
        let exact = |number: &Option<Number>| match number {
            Some(number) => number.value_in(&mut Precisely),
            None => Interval::ENTIRE.into(),
        };
        numbers.iter().map(exact).collect()
    }
}

impl From<Interval> for Precise {
    fn from(interval: Interval) -> Self {
        Self::new(0.0, interval)
    }
}

impl Neg for Precise {
    type Output = Self;

    fn neg(self) -> Self {
        Self { head: -self.head, tail: -self.tail }
    }
}

impl Add for Precise {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.head, other.head);
        Self::new(sum, Interval::point(error) + self.tail + other.tail)
    }
}

impl Sub for Precise {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Precise {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.head * other.head;
        if !(1e-250..1e300).contains(&product.abs()) {
            return (self.rounded() * other.rounded()).into();
        }
        let error = Interval::point(self.head.mul_add(other.head, -product));
        let cross = Interval::point(self.head) * other.tail + self.tail * other.rounded();
        Self::new(product, error + cross)
    }
}

impl Div for Precise {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.head / other.head;
        if !quotient.is_finite() {
            return (self.rounded() / other.rounded()).into();
        }
        Self::new(quotient, (self - Self::point(quotient) * other).rounded() / other.rounded())
    }
}

/// The arithmetic of [`Precise`] numbers. It is for points where [`Intervals`] has shown the
/// expression to be defined, and falls back on that for the rarer functions.
pub(crate) struct Precisely;

fn tracked(x: &Precise) -> Tracked {
    Tracked::variable(x.rounded())
}

impl Arithmetic for Precisely {
    type Value = Precise;

    fn constant(&mut self, constant: &Constant) -> Precise {
        let rest = BigRational::from_float(constant.value).map(|head| &constant.exact - head);
        match rest.as_ref().and_then(|rest| Some((rest.is_zero(), rest.to_f64()?))) {
            Some((true, _)) => Precise::point(constant.value),
            Some((false, rest)) => Precise { head: constant.value, tail: Interval::around(rest) },
            None => Interval::ENTIRE.into(),
        }
    }

    fn pi(&mut self) -> Precise {
        Precise { head: std::f64::consts::PI, tail: Interval::around(1.224_646_799_147_353_2e-16) }
    }

    fn unary(&mut self, op: Unary, a: &Precise) -> Precise {
        match op {
            Unary::Neg => -*a,
            Unary::Exp => a.exp(),
            Unary::Ln => a.ln(),
            Unary::Sqrt => a.sqrt(),
            Unary::Abs if a.rounded().has_sign() => *a * Precise::point(a.rounded().lo.signum()),
            _ => Intervals.unary(op, &tracked(a)).range.into(),
        }
    }

    fn binary(&mut self, op: Binary, &a: &Precise, &b: &Precise) -> Precise {
        match (op, b.rounded().as_integer()) {
            (Binary::Add, _) => a + b,
            (Binary::Sub, _) => a - b,
            (Binary::Mul | Binary::Scale, _) => a * b,
            (Binary::Div, _) => a / b,
            (Binary::Pow, Some(n)) => self.powi(&a, n),
            (Binary::Pow, None) if a.rounded().lo > 0.0 => (b * a.ln()).exp(),
            (Binary::Min | Binary::Max, _) if !a.rounded().touches(b.rounded()) => {
                if (a.rounded().hi < b.rounded().lo) == (op == Binary::Min) { a } else { b }
            }
            _ => Intervals.binary(op, &tracked(&a), &tracked(&b)).range.into(),
        }
    }

    fn powi(&mut self, &a: &Precise, n: i32) -> Precise {
        let (m, one) = (n.unsigned_abs(), Precise::point(1.0));
        let Some(top) = m.checked_ilog2() else { return one };
        let power = (0..top).rev().fold(a, |power, bit| match (m >> bit) & 1 {
            0 => power * power,
            _ => power * power * a,
        });
        if n < 0 { one / power } else { power }
    }

    fn select(&mut self, condition: &Precise, a: &Precise, b: &Precise) -> Precise {
        match condition.rounded() {
            test if test.has_sign() => *a,
            Interval::ZERO => *b,
            _ => a.rounded().hull(b.rounded()).into(),
        }
    }
}
