//! The VEX and EVEX encodings of the few instructions that a stage needs. The three pointers are in
//! `rdi`, `rsi` and `rdx`.

use dmap_symbolic::kernel::Op;
use dmap_symbolic::{Binary, Unary};

use super::assembler::{Addend, Assembler, Place};

/// The code starts after two vectors of constants: the sign bit in every lane, and every other bit.
const SIGN: usize = 0;
const MAGNITUDE: usize = 64;
const ENTRY: usize = 128;

/// The opcode map (1 is 0F, 2 is 0F 38) and the opcode of an instruction on packed doubles.
type Opcode = (u8, u8);

pub struct X86 {
    bytes: Vec<u8>,
    /// 32 for AVX2, or 64 for AVX-512.
    vector_bytes: u8,
}

impl X86 {
    pub fn new(vector_bytes: u8) -> Self {
        let constants = [[1u64 << 63; 8], [u64::MAX >> 1; 8]];
        let bytes = constants.as_flattened().iter().flat_map(|bits| bits.to_le_bytes()).collect();
        Self { bytes, vector_bytes }
    }

    /// An instruction of three operands. One that has two takes 0 for `second`.
    fn emit(&mut self, opcode: Opcode, first: u8, second: u8, last: Place) {
        let (base, offset) = match last {
            Place::Register(register) => return self.head(opcode, first, second, (0b11, register)),
            Place::Row(offset) => (7, offset),
            Place::Spill(offset) => (2, offset),
        };
        self.head(opcode, first, second, (0b10, base));
        self.displacement(offset as i64);
    }

    /// The same with the constant at `position` for the last operand.
    fn with_constant(&mut self, opcode: Opcode, first: u8, second: u8, position: usize) {
        self.head(opcode, first, second, (0b00, 5));
        self.relative(position);
    }

    /// An instruction up to its ModRM byte, whose mode and register field are given.
    fn head(&mut self, (map, opcode): Opcode, first: u8, second: u8, (mode, base): (u8, u8)) {
        // The prefixes hold the high bits of register numbers, and all of `second`, inverted.
        let bit = |register: u8, from: u8, to: u8| (!register >> from & 1) << to;
        let extensions = bit(first, 3, 7) | bit(base, 4, 6) | bit(base, 3, 5) | map;
        let operand = 0b1000_0101 | (!second & 15) << 3;
        if self.vector_bytes == 64 {
            self.bytes.extend([
                0x62,
                extensions | bit(first, 4, 4),
                operand,
                0x40 | bit(second, 4, 3),
            ]);
        } else {
            self.bytes.extend([0xC4, extensions, operand]);
        }
        self.bytes.extend([opcode, mode << 6 | (first & 7) << 3 | base & 7]);
    }

    /// Ends an instruction with the distance from its end to `position`.
    fn relative(&mut self, position: usize) {
        self.displacement(position as i64 - (self.bytes.len() as i64 + 4));
    }

    fn displacement(&mut self, distance: i64) {
        self.bytes.extend(i32::try_from(distance).expect("programs are bounded").to_le_bytes());
    }
}

impl Assembler for X86 {
    fn vector_bytes(&self) -> usize {
        self.vector_bytes.into()
    }

    fn registers(&self) -> usize {
        if self.vector_bytes == 64 { 32 } else { 16 }
    }

    fn overwrites_factors(&self) -> bool {
        true
    }

    fn load(&mut self, to: u8, from: Place) {
        self.emit((1, 0x10), to, 0, from);
    }

    fn store(&mut self, from: u8, to: Place) {
        self.emit((1, 0x11), from, 0, to);
    }

    fn unary(&mut self, op: Unary, to: u8, a: u8) {
        match op {
            Unary::Neg => self.with_constant((1, 0x57), to, a, SIGN), // xor
            Unary::Abs => self.with_constant((1, 0x54), to, a, MAGNITUDE), // and
            Unary::Sqrt => self.emit((1, 0x51), to, 0, Place::Register(a)),
            _ => unreachable!("{op:?} is a call"),
        }
    }

    fn binary(&mut self, op: Op, to: u8, a: u8, b: Place) {
        let opcode = match op {
            Op::Binary(Binary::Add) => 0x58,
            Op::Binary(Binary::Mul) => 0x59,
            Op::Binary(Binary::Sub) => 0x5C,
            Op::Binary(Binary::Div) => 0x5E,
            Op::Lesser => 0x5D,
            Op::Greater => 0x5F,
            _ => unreachable!("{op:?} is a call"),
        };
        self.emit((1, opcode), to, a, b);
    }

    fn fused(&mut self, op: Op, addend: Addend, first: u8, second: u8, last: Place) {
        // The forms 231, 132 and 213.
        let form = match addend {
            Addend::First => 0xB0,
            Addend::Second => 0x90,
            Addend::Last => 0xA0,
        };
        let signs = match op {
            Op::MulAdd => 0x8,
            Op::MulSub => 0xA,
            _ => 0xC,
        };
        self.emit((2, form | signs), first, second, last);
    }

    fn finish(mut self: Box<Self>) -> (Vec<u8>, usize) {
        let step = self.vector_bytes;
        self.bytes.extend([0x48, 0x83, 0xC7, step]); // add rdi, step
        self.bytes.extend([0x48, 0x39, 0xF7]); // cmp rdi, rsi
        self.bytes.extend([0x0F, 0x82]); // jb ENTRY
        self.relative(ENTRY);
        self.bytes.extend([0xC5, 0xF8, 0x77, 0xC3]); // vzeroupper; ret
        (self.bytes, ENTRY)
    }
}
