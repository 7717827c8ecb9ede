//! Functions of whole rows, which every kernel gets from here.

use dmap_symbolic::kernel::{Call, Op};
use dmap_symbolic::{Binary, Unary};

use super::elementary;
use super::lanes::{Lanes, Pair, Routine};
use super::row::{Row, lanes_of, offsets, width};

/// Functions that share most of their work. One of them is in the derivative of the other.
pub const TWINS: [[Unary; 2]; 5] = [
    [Unary::Exp, Unary::Expm1],
    [Unary::Sin, Unary::Cos],
    [Unary::Sinh, Unary::Cosh],
    [Unary::Tanh, Unary::Cosh],
    [Unary::Gamma, Unary::Polygamma(0)],
];

/// A call, and perhaps its twin at the same argument. Together they give the same bits as apart.
pub type Twinned = (Call, Option<Call>);

/// The `calls` of a stage, none of which reads the result of another.
pub fn twinned(calls: &[Call]) -> Vec<Twinned> {
    let (mut calls, mut twinned) = (calls.to_vec(), Vec::new());
    calls.sort_by_key(|call| call.operands[0]);
    for same in calls.chunk_by(|a, b| a.operands[0] == b.operands[0]) {
        let mut left = same.to_vec();
        for ops in TWINS {
            let find = |op| left.iter().find(|call| call.op == Op::Unary(op)).copied();
            if let [Some(first), Some(second)] = ops.map(find) {
                left.retain(|call| ![first, second].contains(call));
                twinned.push((first, Some(second)));
            }
        }
        twinned.extend(left.into_iter().map(|call| (call, None)));
    }
    twinned
}

/// Runs `calls` for at least the `live` lanes.
pub struct Calls<'a> {
    pub calls: &'a [Twinned],
    pub live: u64,
}

impl Routine for Calls<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        for (call, twin) in self.calls {
            if let Some(twin) = twin
                && L::FUSED
                && execute_twins::<L>([call, twin], rows, self.live)
            {
                continue;
            }
            for call in std::iter::once(call).chain(twin) {
                execute::<L>(call, rows, self.live);
            }
        }
    }
}

/// The `value` of some calls, where it is handled, and the scalar definition elsewhere. A macro,
/// since a closure would not be compiled with the instruction set of its caller.
macro_rules! partly {
    ($lanes:ty, $calls:expr, $rows:ident, $live:ident, |$($x:ident),*| $value:expr) => {{
        let (mut unhandled, [a, b, _]) = (0, $calls[0].operands);
        let targets = $calls.map(|call| call.target);
        for at in offsets::<$lanes>(width($live)) {
            let [$($x,)* ..]: [$lanes; 2] = [$rows[a].load(at), $rows[b].load(at)];
            let (values, handled) = $value;
            for (target, value) in targets.into_iter().zip(values) {
                $rows[target].store(at, value);
            }
            unhandled |= (!handled & ((1 << <$lanes>::WIDTH) - 1)) << at;
        }
        if unhandled & $live != 0 {
            $calls.iter().for_each(|call| lane_by_lane(call, $rows, unhandled & $live));
        }
    }};
}

/// Says whether it has done so. Extreme exponentials are better taken apart, where each has its ways.
#[inline(always)]
fn execute_twins<L: Lanes>(calls: [&Call; 2], rows: &mut [Row], live: u64) -> bool {
    let mut is_done = true;
    match calls[0].op {
        Op::Unary(Unary::Exp) => partly!(Pair<Pair<L>>, calls, rows, live, |x| {
            is_done &= elementary::has_normal_exp(x);
            (elementary::exp_expm1(x), u64::MAX)
        }),
        Op::Unary(Unary::Sin) => partly!(Pair<L>, calls, rows, live, |x| elementary::sin_cos(x)),
        Op::Unary(Unary::Sinh) => partly!(Pair<L>, calls, rows, live, |x| elementary::sinh_cosh(x)),
        Op::Unary(Unary::Tanh) => partly!(Pair<L>, calls, rows, live, |x| elementary::tanh_cosh(x)),
        Op::Unary(Unary::Gamma) => {
            partly!(Pair<L>, calls, rows, live, |x| elementary::gamma_digamma(x))
        }
        _ => is_done = false,
    }
    is_done
}

#[inline(always)]
fn execute<L: Lanes>(call: &Call, rows: &mut [Row], live: u64) {
    let Call { op, operands: [a, b, c], target } = *call;
    assert!(a < rows.len() && b < rows.len() && c < rows.len() && target < rows.len());
    macro_rules! each {
        (|$($x:ident),*| $value:expr) => {
            for at in offsets::<L>(width(live)) {
                let [$($x,)* ..]: [L; 3] = [rows[a].load(at), rows[b].load(at), rows[c].load(at)];
                let value = $value;
                rows[target].store(at, value);
            }
        };
    }
    macro_rules! function {
        ($name:ident($($x:ident),*)) => {
            function!($name($($x),*), Pair<L>)
        };
        ($name:ident($($x:ident),*), $lanes:ty) => {
            partly!($lanes, [call], rows, live, |$($x),*| {
                let (value, handled) = elementary::$name($($x),*);
                ([value], handled)
            })
        };
    }
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    match op {
        Op::Select => each!(|x, y, z| defined(x, x, L::select(x.equal(zero), z, y))),
        Op::Binary(Binary::Scale) => each!(|x, y| L::select(x.equal(zero), zero, x.mul(y))),
        Op::Binary(Binary::Min) => each!(|x, y| defined(x, y, x.lesser(y))),
        Op::Binary(Binary::Max) => each!(|x, y| defined(x, y, x.greater(y))),
        Op::Binary(Binary::Less) => each!(|x, y| truth(x, y, x.less(y))),
        Op::Binary(Binary::LessEqual) => each!(|x, y| truth(x, y, x.less_equal(y))),
        Op::Binary(Binary::Equal) => each!(|x, y| truth(x, y, x.equal(y))),
        Op::Unary(Unary::Floor) => each!(|x| x.floor()),
        Op::Unary(Unary::Sign) => {
            each!(|x| L::select(x.less(zero), one.neg(), truth(x, x, zero.less(x))));
        }
        Op::Unary(Unary::IsFinite) => {
            each!(|x| L::select(x.abs().less(L::splat(f64::INFINITY)), one, zero));
        }
        Op::Unary(Unary::Expm1) if L::FUSED => function!(expm1(x), Pair<Pair<L>>),
        Op::Unary(Unary::Ln1p) if L::FUSED => function!(ln1p(x)),
        Op::Unary(Unary::Exp) if L::FUSED => function!(exp(x), Pair<Pair<L>>),
        Op::Unary(Unary::Ln) if L::FUSED => function!(ln(x)),
        Op::Unary(Unary::Sin) if L::FUSED => function!(sin(x)),
        Op::Unary(Unary::Cos) if L::FUSED => function!(cos(x)),
        Op::Unary(Unary::Tan) if L::FUSED => function!(tan(x)),
        Op::Unary(Unary::Asin) if L::FUSED => function!(asin(x)),
        Op::Unary(Unary::Acos) if L::FUSED => function!(acos(x)),
        Op::Unary(Unary::Atan) if L::FUSED => function!(atan(x)),
        Op::Unary(Unary::Sinh) if L::FUSED => function!(sinh(x)),
        Op::Unary(Unary::Cosh) if L::FUSED => function!(cosh(x)),
        Op::Unary(Unary::Tanh) if L::FUSED => function!(tanh(x)),
        Op::Unary(Unary::Gamma) if L::FUSED => function!(gamma(x)),
        Op::Unary(Unary::Polygamma(0)) if L::FUSED => function!(digamma(x)),
        Op::Binary(Binary::Pow) if L::FUSED => function!(pow(x, y)),
        _ => lane_by_lane(call, rows, live),
    }
}

/// `value`, or NaN where `x` or `y` is.
#[inline(always)]
fn defined<L: Lanes>(x: L, y: L, value: L) -> L {
    L::select(x.ordered(y), value, L::splat(f64::NAN))
}

/// A comparison of `x` and `y` as 1, 0 or NaN.
#[inline(always)]
fn truth<L: Lanes>(x: L, y: L, holds: L::Mask) -> L {
    defined(x, y, L::select(holds, L::splat(1.0), L::splat(0.0)))
}

/// The scalar definition, in the lanes of `mask`. The target of a function is never its operand.
#[inline(never)]
fn lane_by_lane(call: &Call, rows: &mut [Row], mask: u64) {
    for lane in lanes_of(mask) {
        let [x, y, _] = call.operands.map(|row| rows[row].0[lane]);
        rows[call.target].0[lane] = match call.op {
            Op::Unary(op) => op.apply(x),
            Op::Binary(op) => op.apply(x, y),
            op => unreachable!("{op:?} is arithmetic, or vectorised in full"),
        };
    }
}
