//! List scheduling. A stage comes with one chain of dependent operations after another, and with its
//! divisions last. A processor that looks only a little ahead then waits, and so does its divider.

use super::{Instruction, Op, Operand};
use crate::{Binary, Unary};

/// A longer stage is left as it is: choosing takes time quadratic in its length.
const LONGEST: usize = 160;
/// With so many values in registers, the stage's own order is followed, which needs few more.
const LIVE_VALUES: usize = 12;
/// Cycles until the result of a product or sum, and of a division; and between two divisions.
const LATENCY: usize = 5;
const DIVISION_LATENCY: usize = 20;
const DIVISION_INTERVAL: usize = 10;

/// The same instructions in an order for machine code: next is the one that can start soonest, and
/// among those the one with most work waiting for it.
pub fn interleaved(instructions: &[Instruction]) -> Vec<Instruction> {
    let n = instructions.len();
    if n > LONGEST {
        return instructions.to_vec();
    }
    let readers =
        |operand| (0..n).filter(move |&at| instructions[at].operands().contains(&operand));
    let readers_of_value: Vec<Vec<_>> =
        (0..n).map(|at| readers(Operand::Value(at)).collect()).collect();
    let mut heights = vec![0; n];
    for at in (0..n).rev() {
        let later = readers_of_value[at].iter().map(|&reader| heights[reader]).max();
        heights[at] = latency(&instructions[at]) + later.unwrap_or(0);
    }
    // What must come before each instruction, and by how many cycles.
    let waits = |instruction: &Instruction| {
        let mut waits = Vec::new();
        for operand in instruction.operands() {
            if let Operand::Value(value) = *operand {
                waits.push((value, latency(&instructions[value])));
            }
        }
        if let Instruction::Store(row, _) = *instruction {
            waits.extend(readers(Operand::Row(row)).map(|reader| (reader, 0)));
        }
        waits
    };
    let waits: Vec<_> = instructions.iter().map(waits).collect();

    let (mut started, mut order) = (vec![None; n], Vec::with_capacity(n));
    let (mut now, mut divider) = (0, 0);
    for _ in 0..n {
        let start = |at: usize| {
            let free = if divides(&instructions[at]) { now.max(divider) } else { now };
            let later = |time: usize, &(other, cycles): &(usize, usize)| {
                started[other].map(|other: usize| time.max(other + cycles))
            };
            Some((waits[at].iter().try_fold(free, later)?, at))
        };
        let is_live = |at: &&usize| readers_of_value[**at].iter().any(|&r| started[r].is_none());
        let mut ready = (0..n).filter(|&at| started[at].is_none()).filter_map(start);
        let next = match order.iter().filter(is_live).count() < LIVE_VALUES {
            true => ready.min_by_key(|&(time, at)| (time, std::cmp::Reverse(heights[at]))),
            false => ready.next(),
        };
        let (time, at) = next.expect("the first instruction left waits for none that is left");
        (started[at], now) = (Some(time), time + 1);
        divider = if divides(&instructions[at]) { time + DIVISION_INTERVAL } else { divider };
        order.push(at);
    }
    reordered(instructions, &order)
}

fn divides(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Compute(Op::Binary(Binary::Div) | Op::Unary(Unary::Sqrt), _))
}

fn latency(instruction: &Instruction) -> usize {
    match instruction {
        _ if divides(instruction) => DIVISION_LATENCY,
        Instruction::Compute(Op::Binary(_) | Op::MulAdd | Op::MulSub | Op::NegMulAdd, _) => LATENCY,
        _ => 1,
    }
}

fn reordered(instructions: &[Instruction], order: &[usize]) -> Vec<Instruction> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &at)| places[at] = place);
    let moved = |operand: &Operand| match *operand {
        Operand::Value(value) => Operand::Value(places[value]),
        row => row,
    };
    let instruction = |&at: &usize| match &instructions[at] {
        Instruction::Compute(op, operands) => {
            Instruction::Compute(*op, operands.iter().map(moved).collect())
        }
        Instruction::Store(row, value) => Instruction::Store(*row, moved(value)),
    };
    order.iter().map(instruction).collect()
}
