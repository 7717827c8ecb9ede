//! A stage of arithmetic translated to x86-64 or AArch64 machine code at run time: one loop over
//! vectors of lanes around straight-line arithmetic.
#![expect(unsafe_code, reason = "calls the code that it has assembled")]

mod aarch64;
mod assembler;
mod executable;
mod registers;
mod x86;

use assembler::Assembler;
use dmap_symbolic::kernel::{Instruction, interleaved};
use executable::Executable;

use super::lanes::{Level, Set};
use super::row::{LANES, Row};

/// The first lane of the first row, the lane to stop at, and the first row again.
#[cfg(target_arch = "x86_64")]
type Function = unsafe extern "sysv64" fn(*mut f64, *const f64, *mut Row);
#[cfg(not(target_arch = "x86_64"))]
type Function = unsafe extern "C" fn(*mut f64, *const f64, *mut Row);

pub struct Code {
    memory: Executable,
    entry: usize,
    rows: usize,
}

/// The bytes, where the function starts, and how many rows it touches.
pub fn assemble(
    instructions: &[Instruction],
    free_row: usize,
    set: Set,
) -> Option<(Vec<u8>, usize, usize)> {
    let mut assembler: Box<dyn Assembler> = match set {
        Set::Portable => return None,
        Set::Neon => Box::new(aarch64::AArch64::default()),
        Set::Avx2 => Box::new(x86::X86::new(32)),
        Set::Avx512 => Box::new(x86::X86::new(64)),
    };
    let rows = registers::translate(&interleaved(instructions), free_row, &mut *assembler);
    let (bytes, entry) = assembler.finish();
    Some((bytes, entry, rows))
}

impl Code {
    /// `None` if the level has no assembler or the system refuses executable memory. Values that
    /// find no register are kept from `free_row` on.
    pub fn new(instructions: &[Instruction], free_row: usize, level: Level) -> Option<Self> {
        let (bytes, entry, rows) = assemble(instructions, free_row, level.set())?;
        Some(Self { memory: Executable::new(&bytes)?, entry, rows })
    }

    /// How many rows the code touches.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Runs the stage `times` over on the first `width` lanes.
    pub fn run(&self, rows: &mut [Row], width: usize, times: usize) {
        assert!(self.rows <= rows.len() && width <= LANES);
        let first = rows.as_mut_ptr();
        executable::synchronize();
        // SAFETY: the assembler has put a function of this type at `entry`, in an instruction set
        // that the level vouches for. It touches only whole vectors that start below `width` (or
        // the first vector), in rows that were counted, and only registers that the caller saves.
        unsafe {
            let entry = self.memory.start().add(self.entry);
            let function = std::mem::transmute::<*const u8, Function>(entry);
            for _ in 0..times {
                function(first.cast(), first.cast::<f64>().add(width), first);
            }
        }
    }
}
