//! The A64 encodings of the few instructions that a stage needs, on pairs of doubles. The three
//! pointers are in `x0`, `x1` and `x2`, and a far offset goes through `x9`.

use dmap_symbolic::kernel::Op;
use dmap_symbolic::{Binary, Unary};

use super::assembler::{Addend, Assembler, Place};

const FADD: u32 = 0x4E60_D400;
const FSUB: u32 = 0x4EE0_D400;
const FMUL: u32 = 0x6E60_DC00;
const FDIV: u32 = 0x6E60_FC00;
const FMLA: u32 = 0x4E60_CC00;
const FMLS: u32 = 0x4EE0_CC00;
const FNEG: u32 = 0x6EE0_F800;
const FABS: u32 = 0x4EE0_F800;
const FSQRT: u32 = 0x6EE1_F800;
const FCMGT: u32 = 0x6EE0_E400;
const BSL: u32 = 0x6E60_1C00;
const ORR: u32 = 0x4EA0_1C00;
/// The bit that makes a store a load.
const LOAD: u32 = 1 << 22;

/// For a result that must not overwrite an operand yet, and for an operand from memory.
const SCRATCH: u32 = 30;
const LOADED: u32 = 31;

#[derive(Default)]
pub struct AArch64 {
    words: Vec<u32>,
}

/// `v8` to `v15` belong to the caller.
fn vector(register: u8) -> u32 {
    u32::from(if register < 8 { register } else { register + 8 })
}

impl AArch64 {
    fn emit(&mut self, opcode: u32, d: u32, n: u32, m: u32) {
        self.words.push(opcode | m << 16 | n << 5 | d);
    }

    fn copy(&mut self, to: u32, from: u32) {
        if to != from {
            self.emit(ORR, to, from, from);
        }
    }

    /// Stores `register` at `place`, or with `LOAD` for the `direction`, loads it.
    fn transfer(&mut self, direction: u32, register: u32, place: Place) {
        let (base, offset) = match place {
            Place::Register(from) => return self.copy(register, vector(from)),
            Place::Row(offset) => (0, offset),
            Place::Spill(offset) => (2, offset),
        };
        let offset = u32::try_from(offset).expect("programs are bounded");
        if offset < 1 << 16 {
            return self.emit(0x3D80_0000 | direction | (offset / 16) << 10, register, base, 0);
        }
        self.words.push(0xD280_0009 | (offset & 0xFFFF) << 5); // movz x9, low half
        self.words.push(0xF2A0_0009 | (offset >> 16) << 5); // movk x9, high half
        self.emit(0x3CA0_6800 | direction, register, base, 9);
    }

    fn operand(&mut self, place: Place) -> u32 {
        if let Place::Register(register) = place {
            return vector(register);
        }
        self.transfer(LOAD, LOADED, place);
        LOADED
    }
}

/// Where to begin a result of two instructions, the second of which still reads `operands`.
fn apart(to: u32, operands: [u32; 2]) -> u32 {
    if operands.contains(&to) { SCRATCH } else { to }
}

impl Assembler for AArch64 {
    fn vector_bytes(&self) -> usize {
        16
    }

    fn registers(&self) -> usize {
        22
    }

    fn overwrites_factors(&self) -> bool {
        false
    }

    fn load(&mut self, to: u8, from: Place) {
        self.transfer(LOAD, vector(to), from);
    }

    fn store(&mut self, from: u8, to: Place) {
        self.transfer(0, vector(from), to);
    }

    fn unary(&mut self, op: Unary, to: u8, a: u8) {
        let opcode = match op {
            Unary::Neg => FNEG,
            Unary::Abs => FABS,
            Unary::Sqrt => FSQRT,
            _ => unreachable!("{op:?} is a call"),
        };
        self.emit(opcode, vector(to), vector(a), 0);
    }

    fn binary(&mut self, op: Op, to: u8, a: u8, b: Place) {
        let (to, a, b) = (vector(to), vector(a), self.operand(b));
        let opcode = match op {
            Op::Binary(Binary::Add) => FADD,
            Op::Binary(Binary::Sub) => FSUB,
            Op::Binary(Binary::Mul) => FMUL,
            Op::Binary(Binary::Div) => FDIV,
            // FMIN and FMAX treat NaN and the two zeros otherwise.
            Op::Lesser | Op::Greater => {
                let (high, low) = if op == Op::Lesser { (b, a) } else { (a, b) };
                let mask = apart(to, [a, b]);
                self.emit(FCMGT, mask, high, low);
                self.emit(BSL, mask, a, b);
                return self.copy(to, mask);
            }
            _ => unreachable!("{op:?} is a call"),
        };
        self.emit(opcode, to, a, b);
    }

    fn fused(&mut self, op: Op, _: Addend, first: u8, second: u8, last: Place) {
        let (to, a, b) = (vector(first), vector(second), self.operand(last));
        if op != Op::MulSub {
            return self.emit(if op == Op::MulAdd { FMLA } else { FMLS }, to, a, b);
        }
        let sum = apart(to, [a, b]);
        self.emit(FNEG, sum, to, 0);
        self.emit(FMLA, sum, a, b);
        self.copy(to, sum);
    }

    fn finish(mut self: Box<Self>) -> (Vec<u8>, usize) {
        // add x0, x0, #16; cmp x0, x1; b.hs over the next
        self.words.extend([0x9100_4000, 0xEB01_001F, 0x5400_0042]);
        let back = (self.words.len() as u32).wrapping_neg() & 0x03FF_FFFF;
        self.words.extend([0x1400_0000 | back, 0xD65F_03C0]); // b to the start; ret
        (self.words.iter().flat_map(|word| word.to_le_bytes()).collect(), 0)
    }
}
