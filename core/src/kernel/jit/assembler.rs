//! What the register allocator asks of an instruction set.
//!
//! The code is a function of three pointers: one that moves along the first row, where that stops,
//! and the first row.

use dmap_symbolic::Unary;
use dmap_symbolic::kernel::Op;

/// Where a vector is. Offsets are in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Register(u8),
    /// From the pointer that moves.
    Row(usize),
    /// From the first row.
    Spill(usize),
}

/// Which of the three operands of a fused multiply-add is added. The first gets the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addend {
    First,
    Second,
    Last,
}

/// Writes the body of one loop over vectors of lanes.
pub trait Assembler {
    /// The size of a vector.
    fn vector_bytes(&self) -> usize;
    /// How many registers, numbered from 0, the code may overwrite.
    fn registers(&self) -> usize;
    /// Whether the addend of a fused multiply-add can be other than the first operand.
    fn overwrites_factors(&self) -> bool;

    fn load(&mut self, to: u8, from: Place);
    /// To memory.
    fn store(&mut self, from: u8, to: Place);
    /// The negation, the absolute value or the square root.
    fn unary(&mut self, op: Unary, to: u8, a: u8);
    /// A sum, difference, product, quotient, lesser or greater.
    fn binary(&mut self, op: Op, to: u8, a: u8, b: Place);
    fn fused(&mut self, op: Op, addend: Addend, first: u8, second: u8, last: Place);

    /// Closes the loop. Gives the code, and where in it the function starts.
    fn finish(self: Box<Self>) -> (Vec<u8>, usize);
}
