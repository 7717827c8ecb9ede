//! Enclosures that keep the order of a small quantity, and so see through 0/0.
//!
//! A value is `head` + t₁^α₁ ⋯ tₖ^αₖ · v, where each tⱼ is positive but may be arbitrarily small.
//! With x = t₁ and y = t₁t₂, the quotient xy/(x + y) is t₁t₂ · [½, 1], although plain intervals give
//! it no bound. As for them, each operation encloses the values taken where it is defined: at
//! each such point, some α and v within their intervals give the value exactly.

use dmap_symbolic::{Arithmetic, Binary, Constant, Unary};

use super::{Interval, Intervals, Tracked};

/// The most small quantities.
pub(crate) const LEVELS: usize = 6;

/// t^`order` · `factor`.
#[derive(Clone, Copy)]
struct Monomial {
    order: [Interval; LEVELS],
    factor: Interval,
}

impl Monomial {
    fn plain(factor: Interval) -> Self {
        Self { order: [Interval::ZERO; LEVELS], factor }
    }

    fn scaled(self, by: Interval) -> Self {
        Self { factor: self.factor * by, ..self }
    }

    fn times(self, other: Self) -> Self {
        let order = std::array::from_fn(|j| self.order[j] + other.order[j]);
        Self { order, factor: self.factor * other.factor }
    }

    /// Whether it tends to zero with some t, and grows with none.
    fn is_small(self) -> bool {
        self.order.iter().all(|a| a.lo >= 0.0) && self.order.iter().any(|a| a.lo > 0.0)
    }
}

/// An exact number and a monomial. The number is kept apart so that 1 − exp(−t) cancels.
#[derive(Clone, Copy)]
pub(crate) struct Asymptotic {
    head: f64,
    tail: Monomial,
}

impl Asymptotic {
    /// `factor` · t₁ ⋯ t_`level`.
    pub fn small(factor: Interval, level: usize) -> Self {
        let order = std::array::from_fn(|j| Interval::point(f64::from(j < level)));
        Monomial { order, factor }.into()
    }
}

impl From<Monomial> for Asymptotic {
    fn from(tail: Monomial) -> Self {
        Self { head: 0.0, tail }
    }
}

impl From<Interval> for Asymptotic {
    fn from(x: Interval) -> Self {
        match x.lo == x.hi && x.is_bounded() {
            true => Self { head: x.lo, tail: Monomial::plain(Interval::ZERO) },
            false => Monomial::plain(x).into(),
        }
    }
}

/// The arithmetic of [`Asymptotic`] values, for each t in its interval but not 0.
pub(crate) struct Asymptotically(pub [Interval; LEVELS]);

impl Asymptotically {
    /// Whether `a` is nowhere zero, if only because it has no value.
    pub fn excludes_zero(&self, a: &Asymptotic) -> bool {
        !self.collapsed(a).factor.contains(0.0)
    }

    /// `a` and `b` with one order, and `combine` of their factors.
    fn combined(
        &self,
        mut a: Monomial,
        mut b: Monomial,
        combine: impl Fn(Interval, Interval) -> Interval,
    ) -> Monomial {
        if a.factor == Interval::ZERO {
            a.order = b.order;
        } else if b.factor != Interval::ZERO {
            for ((alpha, &beta), t) in a.order.iter_mut().zip(&b.order).zip(self.0) {
                if alpha.hi <= beta.lo {
                    b.factor = b.factor * t.pow(beta - *alpha);
                } else if beta.hi <= alpha.lo {
                    a.factor = a.factor * t.pow(*alpha - beta);
                    *alpha = beta;
                } else {
                    let least = Interval::point(alpha.lo.min(beta.lo).max(-f64::MAX));
                    a.factor = a.factor * t.pow(*alpha - least);
                    b.factor = b.factor * t.pow(beta - least);
                    *alpha = least;
                }
            }
        }
        Monomial { factor: combine(a.factor, b.factor), ..a }
    }

    fn sum(&self, a: Monomial, b: Monomial) -> Monomial {
        self.combined(a, b, |a, b| a + b)
    }

    fn collapsed(&self, a: &Asymptotic) -> Monomial {
        self.sum(Monomial::plain(Interval::point(a.head)), a.tail)
    }

    fn range(&self, a: &Asymptotic) -> Interval {
        let powers = self.0.iter().zip(a.tail.order).map(|(t, alpha)| t.pow(alpha));
        Interval::point(a.head) + powers.fold(a.tail.factor, |product, power| product * power)
    }

    /// `head` + `tail`.
    fn joined(&self, head: Interval, tail: Monomial) -> Asymptotic {
        let head = Asymptotic::from(head);
        Asymptotic { tail: self.sum(head.tail, tail), ..head }
    }

    fn product(&self, a: &Asymptotic, b: &Asymptotic) -> Asymptotic {
        let is_split = |x: &Asymptotic| x.head != 0.0;
        if !(is_split(a) && is_split(b)) {
            return self.collapsed(a).times(self.collapsed(b)).into();
        }
        let head = Interval::point(a.head);
        let tail = self.sum(b.tail.scaled(head), a.tail.times(self.collapsed(b)));
        self.joined(head * Interval::point(b.head), tail)
    }

    /// The interval on which the mean value theorem takes a slope, if `a` is `head` and a little.
    fn around(&self, a: &Asymptotic, head: f64) -> Option<Interval> {
        let is_near = a.head == head && a.tail.is_small() && !a.tail.factor.is_empty();
        is_near.then(|| self.range(a).hull(Interval::point(head)))
    }

    /// f(`a`), from f at its head, the `slope` of f between there and `a`, and the `image` of `a`.
    /// Away from t = 0 the secant is the sharper bound on the mean slope.
    fn expanded(&self, a: &Asymptotic, head: f64, slope: Interval, image: Interval) -> Asymptotic {
        let step = self.range(&a.tail.into());
        let secant = (image - Interval::point(head)) / step;
        let slope = if step.has_sign() { slope.meet(secant) } else { slope };
        Asymptotic { head, tail: a.tail.scaled(slope) }
    }

    fn power(&self, a: &Asymptotic, b: Interval) -> Asymptotic {
        if let Some(between) = self.around(a, 1.0).filter(|x| x.lo > 0.0) {
            let slope = b * between.pow(b - Interval::ONE);
            return self.expanded(a, 1.0, slope, self.range(a).pow(b));
        }
        let Monomial { order, factor } = self.collapsed(a);
        if !b.is_bounded() || order == [Interval::ZERO; LEVELS] {
            return self.range(a).pow(b).into();
        }
        Monomial { order: order.map(|alpha| alpha * b), factor: factor.pow(b) }.into()
    }

    fn tracked(&self, a: &Asymptotic) -> Tracked {
        Tracked::variable(self.range(a))
    }
}

impl Arithmetic for Asymptotically {
    type Value = Asymptotic;

    fn constant(&mut self, constant: &Constant) -> Asymptotic {
        Intervals.constant(constant).range.into()
    }

    fn pi(&mut self) -> Asymptotic {
        Interval::PI.into()
    }

    fn unary(&mut self, op: Unary, a: &Asymptotic) -> Asymptotic {
        let (one, whole) = (Interval::ONE, self.collapsed(a));
        let (head, slope) = match (op, self.around(a, if op == Unary::Ln { 1.0 } else { 0.0 })) {
            (Unary::Neg, _) => return Asymptotic { head: -a.head, tail: a.tail.scaled(-one) },
            (Unary::Sqrt, _) => return self.power(a, Interval::point(0.5)),
            (Unary::Abs, _) => return Monomial { factor: whole.factor.abs(), ..whole }.into(),
            (Unary::Sign, _) => {
                return Intervals.unary(op, &Tracked::variable(whole.factor)).range.into();
            }
            (Unary::Exp, Some(x)) => (1.0, x.exp()),
            (Unary::Ln, Some(x)) if x.lo > 0.0 => (0.0, one / x),
            (Unary::Sin, Some(x)) => (0.0, x.cos()),
            (Unary::Tanh, Some(x)) => (0.0, one - x.tanh().powi(2)),
            (Unary::Atan, Some(x)) => (0.0, one / (one + x.powi(2))),
            _ => return Intervals.unary(op, &self.tracked(a)).range.into(),
        };
        let image = Intervals.unary(op, &self.tracked(a)).range;
        self.expanded(a, head, slope, image)
    }

    fn binary(&mut self, op: Binary, a: &Asymptotic, b: &Asymptotic) -> Asymptotic {
        let on_factors =
            |a, b| Intervals.binary(op, &Tracked::variable(a), &Tracked::variable(b)).range;
        match op {
            Binary::Add | Binary::Sub => {
                let head = on_factors(Interval::point(a.head), Interval::point(b.head));
                self.joined(head, self.combined(a.tail, b.tail, on_factors))
            }
            Binary::Mul => self.product(a, b),
            Binary::Div => self.product(a, &self.power(b, -Interval::ONE)),
            Binary::Pow => self.power(a, self.range(b)),
            // A common positive factor changes no comparison.
            Binary::Min | Binary::Max => {
                self.combined(self.collapsed(a), self.collapsed(b), on_factors).into()
            }
            Binary::Less | Binary::LessEqual | Binary::Equal => {
                self.combined(self.collapsed(a), self.collapsed(b), on_factors).factor.into()
            }
            _ => on_factors(self.range(a), self.range(b)).into(),
        }
    }

    fn powi(&mut self, a: &Asymptotic, n: i32) -> Asymptotic {
        self.power(a, Interval::point(n.into()))
    }

    fn select(&mut self, condition: &Asymptotic, a: &Asymptotic, b: &Asymptotic) -> Asymptotic {
        match self.range(condition) {
            test if test.is_empty() => test.into(),
            test if test.has_sign() => *a,
            Interval::ZERO => *b,
            _ => self.combined(self.collapsed(a), self.collapsed(b), Interval::hull).into(),
        }
    }
}
