//! A stage of arithmetic without machine code. One dispatch serves eight vectors of lanes, and the
//! last result stays in registers (the accumulator), since memory traffic is what takes the time.

use dmap_symbolic::kernel::{Instruction, Op, Operand};
use dmap_symbolic::{Binary, Unary};

use super::lanes::{Lanes, Pair, Routine};
use super::row::{Row, offsets};

/// What is done with the accumulator x and up to two rows, and the rows that x comes from and goes to.
#[derive(Clone, Copy)]
pub struct Step {
    from: Option<usize>,
    action: Action,
    others: [usize; 2],
    to: Option<usize>,
}

/// Declares each action: the operation, the places that x can have among its operands, and the
/// result from x and the other operands in their order.
macro_rules! actions {
    ($($name:ident: $op:pat, $place:pat => |$x:ident $(, $other:ident)*| $value:expr;)*) => {
        #[derive(Clone, Copy)]
        enum Action {
            $($name,)*
        }

        impl Action {
            fn new(op: Op, place: usize) -> Option<Self> {
                match (op, place) {
                    $(($op, $place) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }

        #[inline(always)]
        fn execute<L: Lanes>(steps: &[Step], rows: &mut [Row], at: usize) {
            let mut accumulator = L::splat(0.0);
            for step in steps {
                if let Some(row) = step.from {
                    accumulator = rows[row].load(at);
                }
                match step.action {
                    $(Action::$name => {
                        let ($x, [$($other,)* ..]) = (accumulator, step.others);
                        $(let $other = &rows[$other];)*
                        $(let $other: L = $other.load(at);)*
                        accumulator = $value;
                    })*
                }
                if let Some(row) = step.to {
                    rows[row].store(at, accumulator);
                }
            }
        }
    };
}

actions! {
    Keep: Op::Copy, 0 => |x| x;
    Neg: Op::Unary(Unary::Neg), 0 => |x| x.neg();
    Abs: Op::Unary(Unary::Abs), 0 => |x| x.abs();
    Sqrt: Op::Unary(Unary::Sqrt), 0 => |x| x.sqrt();
    Add: Op::Binary(Binary::Add), _ => |x, a| x.add(a);
    Mul: Op::Binary(Binary::Mul), _ => |x, a| x.mul(a);
    Sub: Op::Binary(Binary::Sub), 0 => |x, a| x.sub(a);
    SubFrom: Op::Binary(Binary::Sub), 1 => |x, a| a.sub(x);
    Div: Op::Binary(Binary::Div), 0 => |x, a| x.div(a);
    DivInto: Op::Binary(Binary::Div), 1 => |x, a| a.div(x);
    Lesser: Op::Lesser, 0 => |x, a| x.lesser(a);
    Greater: Op::Greater, 0 => |x, a| x.greater(a);
    MulAdd: Op::MulAdd, 0 | 1 => |x, a, b| x.mul_add(a, b);
    MulSub: Op::MulSub, 0 | 1 => |x, a, b| x.mul_sub(a, b);
    NegMulAdd: Op::NegMulAdd, 0 | 1 => |x, a, b| x.neg_mul_add(a, b);
    AddProduct: Op::MulAdd, 2 => |x, a, b| a.mul_add(b, x);
    SubFromProduct: Op::MulSub, 2 => |x, a, b| a.mul_sub(b, x);
    SubProduct: Op::NegMulAdd, 2 => |x, a, b| a.neg_mul_add(b, x);
}

/// The steps of a stage, and how many rows they need. Values get rows from `free_row` on.
pub fn steps(instructions: &[Instruction], free_row: usize) -> (Vec<Step>, usize) {
    let readings = readings(instructions);
    let mut last_read = vec![None; instructions.len()];
    for (at, reading) in readings.iter().enumerate() {
        for &operand in reading.loaded.iter().chain(&reading.others) {
            if let Operand::Value(value) = operand {
                last_read[value] = Some(at);
            }
        }
    }
    let (mut steps, mut spare, mut end) = (Vec::<Step>::new(), Vec::new(), free_row);
    let mut row_of = vec![0; instructions.len()];
    for (at, Reading { loaded, action, others }) in readings.iter().enumerate() {
        let mut row = |operand: &Operand| match *operand {
            Operand::Row(row) => row,
            Operand::Value(value) => {
                let row = row_of[value];
                if last_read[value].take_if(|last| *last == at).is_some() && row >= free_row {
                    spare.push(row);
                }
                row
            }
        };
        let from = loaded.as_ref().map(&mut row);
        let others = [0, 1].map(|i| others.get(i).map_or(0, &mut row));
        let to = match (&instructions[at], instructions.get(at + 1)) {
            (&Instruction::Store(row, _), _) => Some(row),
            // A value that is stored at once needs no row of its own.
            (_, Some(&Instruction::Store(row, value))) if value == Operand::Value(at) => Some(row),
            _ => last_read[at].map(|_| spare.pop().unwrap_or(end)),
        };
        if let Some(row) = to {
            (row_of[at], end) = (row, end.max(row + 1));
        }
        let is_done = matches!(instructions[at], Instruction::Store(..))
            && from.is_none()
            && steps.last().is_some_and(|step| step.to == to);
        if !is_done {
            steps.push(Step { from, action: *action, others, to });
        }
    }
    (steps, end)
}

/// How an instruction gets its operands.
struct Reading {
    /// What goes into the accumulator first, unless an operand is there already.
    loaded: Option<Operand>,
    action: Action,
    /// Those that come from rows.
    others: Vec<Operand>,
}

fn readings(instructions: &[Instruction]) -> Vec<Reading> {
    let mut held = None;
    let reading = |(at, instruction): (usize, &Instruction)| {
        let mut others = instruction.operands().to_vec();
        let (op, result) = match *instruction {
            Instruction::Compute(op, _) => (op, Operand::Value(at)),
            Instruction::Store(_, value) => (Op::Copy, value),
        };
        let is_held = |&i: &usize| Some(others[i]) == held && Action::new(op, i).is_some();
        let place = (0..others.len()).find(is_held);
        let own = others.remove(place.unwrap_or(0));
        let action = Action::new(op, place.unwrap_or(0)).expect("every other operation is a call");
        held = Some(result);
        Reading { loaded: place.is_none().then_some(own), action, others }
    };
    instructions.iter().enumerate().map(reading).collect()
}

/// Runs `steps`, `times` over, on the first `width` lanes.
pub struct Interpret<'a> {
    pub steps: &'a [Step],
    pub width: usize,
    pub times: usize,
}

impl Routine for Interpret<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        match self.width <= 2 * L::WIDTH {
            true => self.repeat::<Pair<L>>(rows),
            false => self.repeat::<Pair<Pair<Pair<L>>>>(rows),
        }
    }
}

impl Interpret<'_> {
    #[inline(always)]
    fn repeat<L: Lanes>(self, rows: &mut [Row]) {
        for at in offsets::<L>(self.width) {
            for _ in 0..self.times {
                execute::<L>(self.steps, rows, at);
            }
        }
    }
}
