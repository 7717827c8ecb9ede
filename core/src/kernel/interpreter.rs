//! Operations on whole rows, so that one dispatch serves a block of orbits. Every kernel gets its
//! functions from here; one with no machine code of its own gets its arithmetic here too.

use std::collections::BTreeMap;

use dmap_symbolic::kernel::{Call, Instruction, Op, Operand};
use dmap_symbolic::{Binary, Unary};

use super::elementary;
use super::lanes::{Lanes, Pair, Routine};
use super::row::{LANES, Row, lanes_of, offsets, width};

/// Instructions are reordered among this many, so that the rows in use stay in the cache.
const WINDOW: usize = 64;

/// A stage of arithmetic as calls, and how many rows they need. Values get rows from `free_row` on.
pub fn as_calls(instructions: &[Instruction], free_row: usize) -> (Vec<Call>, usize) {
    let (order, mut last_read) = (breadth_first(instructions), vec![0; instructions.len()]);
    for &at in &order {
        for operand in instructions[at].operands() {
            if let Operand::Value(value) = *operand {
                last_read[value] = at;
            }
        }
    }
    let (mut calls, mut spare, mut end) = (Vec::new(), Vec::new(), free_row);
    let mut row_of = vec![0; instructions.len()];
    for (turn, &at) in order.iter().enumerate() {
        let (instruction, mut rows) = (&instructions[at], Vec::new());
        for &operand in instruction.operands() {
            let (row, expires) = match operand {
                Operand::Row(row) => (row, false),
                Operand::Value(value) => (row_of[value], last_read[value] == at),
            };
            if expires && row >= free_row && !rows.contains(&row) {
                spare.push(row);
            }
            rows.push(row);
        }
        match *instruction {
            Instruction::Store(row, _) if row == rows[0] => {}
            Instruction::Store(row, _) => calls.push(Call::new(Op::Copy, &rows, row)),
            Instruction::Compute(op, _) => {
                row_of[at] = match order.get(turn + 1).map(|&next| &instructions[next]) {
                    // A value that is stored at once needs no row of its own.
                    Some(&Instruction::Store(row, value)) if value == Operand::Value(at) => row,
                    _ => spare.pop().unwrap_or(end),
                };
                end = end.max(row_of[at] + 1);
                calls.push(Call::new(op, &rows, row_of[at]));
            }
        }
    }
    (calls, end)
}

/// An order in which a call seldom waits for the row that the one before it is writing.
fn breadth_first(instructions: &[Instruction]) -> Vec<usize> {
    let (mut depths, mut deepest_read) = (Vec::<usize>::new(), BTreeMap::new());
    for instruction in instructions {
        let of_value = |operand: &Operand| match *operand {
            Operand::Value(value) => depths[value],
            Operand::Row(_) => 0,
        };
        let before = instruction.operands().iter().map(of_value).max().unwrap_or(0);
        let depth = match *instruction {
            Instruction::Compute(..) => before + 1,
            Instruction::Store(row, _) => {
                before.max(*deepest_read.entry(Operand::Row(row)).or_default())
            }
        };
        for &operand in instruction.operands() {
            let deepest = deepest_read.entry(operand).or_default();
            *deepest = depth.max(*deepest);
        }
        depths.push(depth);
    }
    let mut order: Vec<_> = (0..instructions.len()).collect();
    order.sort_by_key(|&at| (at / WINDOW, depths[at]));
    order
}

/// Runs `calls`, `times` over, for at least the `live` lanes.
pub struct Calls<'a> {
    pub calls: &'a [Call],
    pub live: u64,
    pub times: usize,
}

impl Routine for Calls<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        for _ in 0..self.times {
            for call in self.calls {
                execute::<L>(call, rows, self.live);
            }
        }
    }
}

#[inline(always)]
fn execute<L: Lanes>(call: &Call, rows: &mut [Row], live: u64) {
    let Call { op, operands: [a, b, c], target } = *call;
    assert!(a < rows.len() && b < rows.len() && c < rows.len() && target < rows.len());
    // Macros, since a closure would not be compiled with the instruction set of its caller.
    macro_rules! each {
        ($width:expr, |$($x:ident),*| $value:expr) => {
            for at in offsets::<L>($width) {
                let [$($x,)* ..]: [L; 3] = [rows[a].load(at), rows[b].load(at), rows[c].load(at)];
                let value = $value;
                rows[target].store(at, value);
            }
        };
        // With a constant width the loop unrolls.
        (|$($x:ident),*| $value:expr) => {
            match width(live) {
                LANES => each!(LANES, |$($x),*| $value),
                width => each!(width, |$($x),*| $value),
            }
        };
    }
    macro_rules! partly {
        (|$($x:ident),*| $value:expr) => {
            partly!(Pair<L>, |$($x),*| $value)
        };
        ($lanes:ty, |$($x:ident),*| $value:expr) => {{
            let mut unhandled = 0;
            for at in offsets::<$lanes>(width(live)) {
                let [$($x,)* ..]: [$lanes; 2] = [rows[a].load(at), rows[b].load(at)];
                let (value, handled) = $value;
                rows[target].store(at, value);
                unhandled |= (!handled & ((1 << <$lanes>::WIDTH) - 1)) << at;
            }
            if unhandled & live != 0 {
                lane_by_lane(call, rows, unhandled & live);
            }
        }};
    }
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    match op {
        Op::Copy => each!(|x| x),
        Op::MulAdd => each!(|x, y, z| x.mul_add(y, z)),
        Op::MulSub => each!(|x, y, z| x.mul_sub(y, z)),
        Op::NegMulAdd => each!(|x, y, z| x.neg_mul_add(y, z)),
        Op::Lesser => each!(|x, y| x.lesser(y)),
        Op::Greater => each!(|x, y| x.greater(y)),
        Op::Select => each!(|x, y, z| defined(x, x, L::select(x.equal(zero), z, y))),
        Op::Binary(Binary::Add) => each!(|x, y| x.add(y)),
        Op::Binary(Binary::Sub) => each!(|x, y| x.sub(y)),
        Op::Binary(Binary::Mul) => each!(|x, y| x.mul(y)),
        Op::Binary(Binary::Div) => each!(|x, y| x.div(y)),
        Op::Binary(Binary::Scale) => each!(|x, y| L::select(x.equal(zero), zero, x.mul(y))),
        Op::Binary(Binary::Min) => each!(|x, y| defined(x, y, x.lesser(y))),
        Op::Binary(Binary::Max) => each!(|x, y| defined(x, y, x.greater(y))),
        Op::Binary(Binary::Less) => each!(|x, y| truth(x, y, x.less(y))),
        Op::Binary(Binary::LessEqual) => each!(|x, y| truth(x, y, x.less_equal(y))),
        Op::Binary(Binary::Equal) => each!(|x, y| truth(x, y, x.equal(y))),
        Op::Unary(Unary::Neg) => each!(|x| x.neg()),
        Op::Unary(Unary::Abs) => each!(|x| x.abs()),
        Op::Unary(Unary::Sqrt) => each!(|x| x.sqrt()),
        Op::Unary(Unary::Floor) => each!(|x| x.floor()),
        Op::Unary(Unary::Sign) => {
            each!(|x| L::select(x.less(zero), one.neg(), truth(x, x, zero.less(x))));
        }
        Op::Unary(Unary::IsFinite) => {
            each!(|x| L::select(x.abs().less(L::splat(f64::INFINITY)), one, zero));
        }
        Op::Unary(Unary::Expm1) if L::FUSED => partly!(Pair<Pair<L>>, |x| elementary::expm1(x)),
        Op::Unary(Unary::Ln1p) if L::FUSED => partly!(|x| elementary::ln1p(x)),
        Op::Unary(Unary::Exp) if L::FUSED => partly!(Pair<Pair<L>>, |x| elementary::exp(x)),
        Op::Unary(Unary::Ln) if L::FUSED => partly!(|x| elementary::ln(x)),
        Op::Unary(Unary::Sin) if L::FUSED => partly!(|x| elementary::sin(x)),
        Op::Unary(Unary::Cos) if L::FUSED => partly!(|x| elementary::cos(x)),
        Op::Unary(Unary::Tan) if L::FUSED => partly!(|x| elementary::tan(x)),
        Op::Unary(Unary::Asin) if L::FUSED => partly!(|x| elementary::asin(x)),
        Op::Unary(Unary::Acos) if L::FUSED => partly!(|x| elementary::acos(x)),
        Op::Unary(Unary::Atan) if L::FUSED => partly!(|x| elementary::atan(x)),
        Op::Unary(Unary::Sinh) if L::FUSED => partly!(|x| elementary::sinh(x)),
        Op::Unary(Unary::Cosh) if L::FUSED => partly!(|x| elementary::cosh(x)),
        Op::Unary(Unary::Tanh) if L::FUSED => partly!(|x| elementary::tanh(x)),
        Op::Unary(Unary::Gamma) if L::FUSED => partly!(|x| elementary::gamma(x)),
        Op::Unary(Unary::Polygamma(0)) if L::FUSED => partly!(|x| elementary::digamma(x)),
        Op::Binary(Binary::Pow) if L::FUSED => partly!(|x, y| elementary::pow(x, y)),
        Op::Unary(_) | Op::Binary(_) => lane_by_lane(call, rows, live),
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
            op => unreachable!("{op:?} is vectorised in full"),
        };
    }
}
