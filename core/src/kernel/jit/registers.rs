//! Register allocation in one pass. When registers run out, the number that is needed last gives
//! up its own (Belady's rule).

use std::collections::BTreeMap;

use dmap_symbolic::Binary;
use dmap_symbolic::kernel::{Instruction, Op, Operand};

use super::assembler::{Addend, Assembler, Place};
use crate::kernel::row::Row;

const ROW: usize = size_of::<Row>();

/// Gives how many rows the code touches. Values that find no register are kept from `free_row` on.
pub fn translate(
    instructions: &[Instruction],
    free_row: usize,
    assembler: &mut dyn Assembler,
) -> usize {
    let mut reads = BTreeMap::<Operand, Vec<usize>>::new();
    for (at, instruction) in instructions.iter().enumerate().rev() {
        instruction.operands().iter().for_each(|&a| reads.entry(a).or_default().push(at));
    }
    let (holders, spills) = (vec![None; assembler.registers()], BTreeMap::new());
    let mut registers =
        Registers { assembler, reads, holders, spills, end: free_row * ROW, pinned: 0 };
    for (at, instruction) in instructions.iter().enumerate() {
        registers.instruction(at, instruction);
    }
    registers.end.div_ceil(ROW)
}

/// The offset of one of the program's own rows.
fn row(row: usize, end: usize) -> Place {
    assert!(row < end / ROW, "a row outside the program");
    Place::Row(row * ROW)
}

struct Registers<'a> {
    assembler: &'a mut dyn Assembler,
    /// The later instructions that read each number, the next one last.
    reads: BTreeMap<Operand, Vec<usize>>,
    /// The number in each register.
    holders: Vec<Option<Operand>>,
    /// The offset of each value that has been put in memory, and of the first byte not in use.
    spills: BTreeMap<Operand, usize>,
    end: usize,
    /// A bit for each register that the current instruction uses.
    pinned: u32,
}

impl Registers<'_> {
    fn instruction(&mut self, at: usize, instruction: &Instruction) {
        self.pinned = 0;
        for &operand in instruction.operands() {
            self.reads.get_mut(&operand).and_then(Vec::pop);
            self.pinned |= self.holding(operand).map_or(0, |register| 1 << register);
        }
        match *instruction {
            Instruction::Store(to, value) => {
                let register = self.register(value);
                self.assembler.store(register, row(to, self.end));
            }
            Instruction::Compute(op, ref operands) => {
                let register = self.compute(op, operands);
                self.holders[usize::from(register)] = Some(Operand::Value(at));
            }
        }
    }

    /// Gives the register of the result.
    fn compute(&mut self, op: Op, operands: &[Operand]) -> u8 {
        let (a, b) = match (op, operands) {
            (_, &[a, b, c]) => return self.fused(op, [a, b, c]),
            (Op::Binary(Binary::Add | Binary::Mul), &[a, b]) => self.commuting(a, b),
            (_, &[a, b]) => (self.register(a), self.place(b)),
            (Op::Copy, _) => (0, self.place(operands[0])),
            _ => (self.register(operands[0]), Place::Register(0)),
        };
        let result =
            operands.iter().find_map(|&a| self.expiring(a)).unwrap_or_else(|| self.vacate());
        match op {
            Op::Copy => self.assembler.load(result, b),
            Op::Unary(op) => self.assembler.unary(op, result, a),
            _ => self.assembler.binary(op, result, a, b),
        }
        result
    }

    /// Only the last operand can be in memory, so one that is in a register goes first.
    fn commuting(&mut self, a: Operand, b: Operand) -> (u8, Place) {
        let (a, b) = if self.holding(a).is_some() { (a, b) } else { (b, a) };
        (self.register(a), self.place(b))
    }

    /// A fused multiply-add overwrites an operand: one that is done with, or else a copy of c.
    fn fused(&mut self, op: Op, [a, b, c]: [Operand; 3]) -> u8 {
        let factor = [(a, b), (b, a)].into_iter().find_map(|(a, b)| Some((self.expiring(a)?, b)));
        let factor = factor.filter(|_| self.assembler.overwrites_factors());
        let (result, addend, (second, last)) = match (self.expiring(c), factor) {
            (Some(result), _) => (result, Addend::First, self.commuting(a, b)),
            (None, Some((result, b))) if self.holding(b).is_some() => {
                (result, Addend::Last, (self.register(b), self.place(c)))
            }
            (None, Some((result, b))) => {
                (result, Addend::Second, (self.register(c), self.place(b)))
            }
            (None, None) => {
                let (addend, result) = (self.place(c), self.vacate());
                self.assembler.load(result, addend);
                (result, Addend::First, self.commuting(a, b))
            }
        };
        self.assembler.fused(op, addend, result, second, last);
        result
    }

    fn holding(&self, number: Operand) -> Option<u8> {
        self.holders.iter().position(|&held| held == Some(number)).map(|register| register as u8)
    }

    fn next_read(&self, number: Operand) -> Option<usize> {
        self.reads.get(&number)?.last().copied()
    }

    /// The register of a number that no later instruction reads.
    fn expiring(&self, number: Operand) -> Option<u8> {
        self.holding(number).filter(|_| self.next_read(number).is_none())
    }

    /// Where to read a number. One that will be read again is worth a register.
    fn place(&mut self, number: Operand) -> Place {
        if self.holding(number).is_some() || self.next_read(number).is_some() {
            return Place::Register(self.register(number));
        }
        self.memory(number)
    }

    fn memory(&self, number: Operand) -> Place {
        match number {
            Operand::Row(at) => row(at, self.end),
            Operand::Value(_) => Place::Spill(self.spills[&number]),
        }
    }

    /// The register of a number, loading it if need be.
    fn register(&mut self, number: Operand) -> u8 {
        self.holding(number).unwrap_or_else(|| {
            let register = self.vacate();
            self.assembler.load(register, self.memory(number));
            self.holders[usize::from(register)] = Some(number);
            register
        })
    }

    /// Empties a register for the current instruction.
    fn vacate(&mut self) -> u8 {
        let needed = |register: usize| self.next_read(self.holders[register]?);
        let free = (0..self.holders.len()).filter(|register| self.pinned >> register & 1 == 0);
        let register = free.max_by_key(|&register| needed(register).unwrap_or(usize::MAX));
        let register = register.expect("an instruction pins at most four registers");
        let still_needed = needed(register).is_some();
        if let Some(value @ Operand::Value(_)) = self.holders[register].take()
            && still_needed
            && !self.spills.contains_key(&value)
        {
            self.spills.insert(value, self.end);
            self.assembler.store(register as u8, Place::Spill(self.end));
            self.end += self.assembler.vector_bytes();
        }
        self.pinned |= 1 << register;
        register as u8
    }
}
