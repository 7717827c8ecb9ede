//! Intervals as an arithmetic for tapes, with a record of where the expression misbehaves.

use dmap_symbolic::{Arithmetic, Binary, Constant, Number, Tape, Unary};

use super::Interval;

/// What is known of an expression over the whole of a box, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regularity {
    /// It does not change across the box, though its value may be known only roughly.
    Constant,
    /// It is continuous, and its symbolic derivatives hold wherever they are defined.
    Smooth,
    /// It is defined, but the box may touch a corner or a jump.
    Kinked,
    /// It may have no value somewhere.
    Undefined,
}

/// The values that an expression takes where it is defined, and its regularity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tracked {
    pub range: Interval,
    pub regularity: Regularity,
}

impl Tracked {
    /// An input that varies over `range`.
    pub fn variable(range: Interval) -> Self {
        Self { range, regularity: Regularity::Smooth }
    }

    /// One number somewhere in `range`.
    pub fn constant(range: Interval) -> Self {
        let defined = range.is_bounded();
        Self {
            range,
            regularity: if defined { Regularity::Constant } else { Regularity::Undefined },
        }
    }

    /// The range, if the expression is certainly defined.
    pub fn defined(self) -> Option<Interval> {
        (self.regularity < Regularity::Undefined && self.range.is_bounded()).then_some(self.range)
    }
}

/// The arithmetic of [`Tracked`] intervals.
pub(crate) struct Intervals;

impl Regularity {
    fn undefined_unless(self, defined: bool) -> Self {
        if defined { self } else { Self::Undefined }
    }

    /// A corner in a constant is no corner.
    fn kinked_if(self, touched: bool) -> Self {
        if touched && self == Self::Smooth { Self::Kinked } else { self }
    }

    /// That of a step function, which is constant unless its jump is `touched`.
    fn stepped(self, touched: bool) -> Self {
        if touched || self == Self::Undefined { self.kinked_if(true) } else { Self::Constant }
    }
}

/// The range of a non-decreasing function that is computed exactly.
fn staircase(op: Unary, x: Interval) -> Interval {
    Interval::new(op.apply(x.lo), op.apply(x.hi))
}

fn comparison(op: Binary, a: Interval, b: Interval) -> Interval {
    match op {
        _ if a.is_empty() || b.is_empty() => Interval::EMPTY,
        Binary::Equal => {
            Interval::new(f64::from(a.lo == b.hi && a.hi == b.lo), a.touches(b).into())
        }
        _ => Interval::new(op.apply(a.hi, b.lo), op.apply(a.lo, b.hi)),
    }
}

impl Arithmetic for Intervals {
    type Value = Tracked;

    fn constant(&mut self, Constant { exact, value }: &Constant) -> Tracked {
        let (numerator, denominator) = (exact.numer(), exact.denom());
        let dyadic = denominator.trailing_zeros() == Some(denominator.bits() - 1);
        let is_exact = dyadic && numerator.bits() <= 53 && denominator.bits() <= 1000;
        Tracked::constant(if is_exact { Interval::point(*value) } else { Interval::around(*value) })
    }

    fn pi(&mut self) -> Tracked {
        Tracked::constant(Interval::PI)
    }

    fn unary(&mut self, op: Unary, &Tracked { range: x, regularity: r }: &Tracked) -> Tracked {
        let with_poles = |range: Interval| (range, r.undefined_unless(range != Interval::ENTIRE));
        let (range, regularity) = match op {
            Unary::Neg => (-x, r),
            Unary::Exp => (x.exp(), r),
            Unary::Ln => (x.ln(), r.undefined_unless(x.lo > 0.0)),
            Unary::Sqrt => (x.sqrt(), r.undefined_unless(x.lo >= 0.0)),
            Unary::Sin => (x.sin(), r),
            Unary::Cos => (x.cos(), r),
            Unary::Tan => with_poles(x.tan()),
            Unary::Sinh => (x.sinh(), r),
            Unary::Cosh => (x.cosh(), r),
            Unary::Tanh => (x.tanh(), r),
            Unary::Asin => (x.asin(), r.undefined_unless(x.magnitude() <= 1.0)),
            Unary::Acos => (x.acos(), r.undefined_unless(x.magnitude() <= 1.0)),
            Unary::Atan => (x.atan(), r),
            Unary::Abs => (x.abs(), r.kinked_if(x.contains(0.0))),
            Unary::Sign => (staircase(op, x), r.stepped(x.contains(0.0))),
            Unary::Floor => (staircase(op, x), r.stepped(x.holds_integer())),
            Unary::Gamma => with_poles(x.gamma()),
            Unary::Polygamma(order) => with_poles(x.polygamma(order)),
            Unary::Expm1 => (x.exp() - Interval::ONE, r),
            Unary::Ln1p => ((Interval::ONE + x).ln(), r.undefined_unless(x.lo > -1.0)),
            Unary::IsFinite if r < Regularity::Undefined => (Interval::ONE, r.stepped(false)),
            Unary::IsFinite => (Interval::new(0.0, 1.0), Regularity::Kinked),
        };
        Tracked { range, regularity }
    }

    #[inline]
    fn binary(&mut self, op: Binary, left: &Tracked, right: &Tracked) -> Tracked {
        let (a, b, r) = (left.range, right.range, left.regularity.max(right.regularity));
        let (range, regularity) = match op {
            Binary::Add => (a + b, r),
            Binary::Sub => (a - b, r),
            Binary::Scale if a == Interval::ZERO => return *left,
            Binary::Scale if a.contains(0.0) => ((a * b).hull(Interval::ZERO), r),
            Binary::Mul | Binary::Scale => (a * b, r),
            Binary::Div => (a / b, r.undefined_unless(b.has_sign())),
            Binary::Pow => {
                let defined = match b.as_integer() {
                    Some(n) => n >= 0 || a.has_sign(),
                    None => a.lo > 0.0 || (a.lo == 0.0 && b.lo > 0.0),
                };
                (a.pow(b), r.undefined_unless(defined))
            }
            // An argument that is never chosen lends no corner.
            Binary::Min | Binary::Max if r < Regularity::Undefined && !a.touches(b) => {
                return if (a.hi < b.lo) == (op == Binary::Min) { *left } else { *right };
            }
            Binary::Min => (a.min(b), r.kinked_if(true)),
            Binary::Max => (a.max(b), r.kinked_if(true)),
            Binary::Less | Binary::LessEqual | Binary::Equal => {
                (comparison(op, a, b), r.stepped(a.touches(b)))
            }
        };
        Tracked { range, regularity }
    }

    fn powi(&mut self, a: &Tracked, n: i32) -> Tracked {
        let regularity = a.regularity.undefined_unless(n >= 0 || a.range.has_sign());
        Tracked { range: a.range.powi(n), regularity }
    }

    fn select(&mut self, condition: &Tracked, a: &Tracked, b: &Tracked) -> Tracked {
        let (range, regularity) = match condition.range {
            test if test.is_empty() => (test, Regularity::Undefined),
            test if test.has_sign() => (a.range, a.regularity),
            Interval::ZERO => (b.range, b.regularity),
            _ => (a.range.hull(b.range), a.regularity.max(b.regularity)),
        };
        Tracked { range, regularity: regularity.max(condition.regularity) }
    }
}

impl Interval {
    /// A number as it was typed; no bound if it cannot be shown to exist.
    pub fn of_number(number: &Number) -> Self {
        number.value_in(&mut Intervals).defined().unwrap_or(Self::ENTIRE)
    }

    /// Every parameter of a system; no bound on one that has no value.
    pub fn of_numbers(numbers: &[Option<Number>]) -> Vec<Self> {
        numbers.iter().map(|number| number.as_ref().map_or(Self::ENTIRE, Self::of_number)).collect()
    }
}

/// A tape at given parameters, to be run on many boxes.
pub(crate) struct Evaluation<'a> {
    pub(super) tape: &'a Tape,
    pub(super) slots: Vec<Tracked>,
    /// The slots that [`Evaluation::narrow`] has shrunk.
    pub(super) narrowed: Vec<bool>,
    states: Vec<Tracked>,
}

impl<'a> Evaluation<'a> {
    pub fn new(tape: &'a Tape, parameters: &[Interval]) -> Self {
        let parameters: Vec<_> = parameters.iter().copied().map(Tracked::constant).collect();
        let mut slots = Vec::with_capacity(tape.ops().len());
        tape.prepare_in(&mut Intervals, &parameters, &mut slots);
        Self { tape, slots, narrowed: Vec::new(), states: Vec::new() }
    }

    /// The outputs over the box `states`.
    pub fn run(&mut self, states: &[Interval]) -> Vec<Tracked> {
        self.states.clear();
        self.states.extend(states.iter().copied().map(Tracked::variable));
        self.tape.run_in(&mut Intervals, &self.states, &mut self.slots)
    }
}

/// The outputs of `tape`; `None` for one that may be undefined or on a kink.
pub(crate) fn enclose(
    tape: &Tape,
    states: &[Interval],
    parameters: &[Interval],
) -> Vec<Option<Interval>> {
    let smooth =
        |output: Tracked| output.defined().filter(|_| output.regularity < Regularity::Kinked);
    Evaluation::new(tape, parameters).run(states).into_iter().map(smooth).collect()
}
