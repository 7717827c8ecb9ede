//! The program that advances a block of orbits by one step.
//!
//! It works on *rows*, each holding one number for every orbit. Plain arithmetic is gathered into
//! stages that run in registers, which the macro prints as Rust and the run-time back end
//! translates or interprets. Every other function is a call on whole rows, between those stages.
//!
//! The rows are, in order: the tangent vector and its volumes, if there are any; the state; the
//! quotients, which are divisions already done for the coming step; the guard; the invariants; and
//! values in passing. The guard ends up as the least size that the vector or a volume had, or NaN if
//! a state that was not finite could otherwise have gone unnoticed.
//!
//! A small map is tried in several forms, and the one with least work is kept. No form reorders a sum
//! or cancels a factor, so it loses no more digits than the typed one and is undefined at the same
//! states. A map that keeps two variables equal or opposite, as coupled maps do, stays as typed.

mod coefficients;
mod interleave;
mod kolmogorov;
mod lower;
mod rewrite;
mod schedule;
mod volumes;

pub use interleave::interleaved;
pub use volumes::VOLUME_DIMENSION;

use crate::{Binary, Definition, Tape, Unary};

/// What an instruction computes from its operands a, b, c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)] // A plain tag, which the dispatch of calls need not decode.
pub enum Op {
    /// a.
    Copy,
    /// See [`Unary::apply`].
    Unary(Unary),
    /// See [`Binary::apply`].
    Binary(Binary),
    /// See [`select`](crate::select).
    Select,
    /// a·b + c.
    MulAdd,
    /// a·b − c.
    MulSub,
    /// c − a·b.
    NegMulAdd,
    /// a if a < b, and otherwise b.
    Lesser,
    /// a if a > b, and otherwise b.
    Greater,
}

impl Op {
    /// Whether it runs as a [`Call`], never inside a stage of arithmetic.
    pub fn is_call(self) -> bool {
        match self {
            Self::Unary(op) => !matches!(op, Unary::Neg | Unary::Abs | Unary::Sqrt),
            Self::Binary(op) => {
                !matches!(op, Binary::Add | Binary::Sub | Binary::Mul | Binary::Div)
            }
            _ => self == Self::Select,
        }
    }
}

/// Where a number comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    /// A row. No instruction reads a row that its own stage has already stored.
    Row(usize),
    /// The result of an earlier instruction of the same stage, by its position.
    Value(usize),
}

/// One line of a stage of arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Gives a value.
    Compute(Op, Vec<Operand>),
    /// Writes a value to a row.
    Store(usize, Operand),
}

impl Instruction {
    /// What it reads.
    pub fn operands(&self) -> &[Operand] {
        match self {
            Self::Compute(_, operands) => operands,
            Self::Store(_, operand) => std::slice::from_ref(operand),
        }
    }
}

/// One operation on whole rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// The operation.
    pub op: Op,
    /// The rows it reads; those it has no use for repeat the first.
    pub operands: [usize; 3],
    /// The row it writes.
    pub target: usize,
}

impl Call {
    /// A call with one to three operands.
    pub fn new(op: Op, rows: &[usize], target: usize) -> Self {
        Self { op, operands: [0, 1, 2].map(|i| *rows.get(i).unwrap_or(&rows[0])), target }
    }
}

/// A part of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Straight-line code for one vector of lanes after another.
    Arithmetic(Vec<Instruction>),
    /// Functions of whole rows.
    Calls(Vec<Call>),
}

/// One step of a map, in place, with or without a tangent vector. The state gets the same bits
/// either way.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// From the parameters to the invariant rows.
    pub invariants: Tape,
    /// How many rows hold the tangent vector and the volumes.
    pub components: usize,
    /// How many rows hold quotients.
    pub quotients: usize,
    /// What takes the quotients of a state that no step has given.
    pub start: Vec<Stage>,
    /// The stages of a step, in the order they run.
    pub stages: Vec<Stage>,
    /// How many rows they use.
    pub rows: usize,
}

impl Program {
    /// The program that gives so many `exponents`, unless its rows would take too much memory. More
    /// than one need a map of up to [`VOLUME_DIMENSION`] variables.
    pub fn new(definition: &Definition, exponents: usize) -> Option<Self> {
        let mut step = rewrite::Step::new(definition)?;
        let volumes = step.volumes(exponents)?;
        Some(lower::program(&step, exponents > 0, &volumes))
    }

    /// The stages of arithmetic.
    pub fn arithmetic(&self) -> impl Iterator<Item = &[Instruction]> {
        self.stages.iter().filter_map(|stage| match stage {
            Stage::Arithmetic(instructions) => Some(instructions.as_slice()),
            Stage::Calls(_) => None,
        })
    }
}

#[cfg(test)]
mod tests;
