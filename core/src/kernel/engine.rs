//! A program made ready for this processor: its arithmetic compiled by the macro, translated at
//! run time, or interpreted.

use std::sync::{Arc, OnceLock};

use dmap_symbolic::kernel::{Instruction, Program, Stage, VOLUME_DIMENSION};
use dmap_symbolic::{Definition, Tape};

use super::calls::{Calls, Twinned, twinned};
use super::interpreter::{self, Interpret, Step};
use super::lanes::{Level, Set};
use super::row::{Row, width};
use crate::{Error, Result};

/// See [`run`](super::generated::run).
type Compiled = fn(Level, &mut [Row], usize, usize);

/// The kernels of a model, by the number of exponents that they give, each made when first needed.
pub struct Kernels {
    compiled: [&'static [Compiled]; 2],
    ready: [OnceLock<Result<Option<Arc<Kernel>>>>; VOLUME_DIMENSION + 1],
}

impl Kernels {
    /// Takes every stage of arithmetic of each program, or none.
    pub const fn new(plain: &'static [Compiled], with_tangent: &'static [Compiled]) -> Self {
        let ready = [const { OnceLock::new() }; VOLUME_DIMENSION + 1];
        Self { compiled: [plain, with_tangent], ready }
    }

    /// The kernel for so many tangent `vectors`; `None` for a model too large to have one.
    pub(crate) fn get(&self, model: &Definition, vectors: usize) -> Result<Option<Arc<Kernel>>> {
        let make = || Ok(self.make(model, vectors, Target::from_environment()?));
        self.ready[exponents(model, vectors)].get_or_init(make).clone()
    }

    pub(super) fn make(
        &self,
        model: &Definition,
        vectors: usize,
        target: Target,
    ) -> Option<Arc<Kernel>> {
        let exponents = exponents(model, vectors);
        let compiled = self.compiled.get(exponents).copied().unwrap_or_default();
        Some(Arc::new(Kernel::new(Program::new(model, exponents)?, compiled, target)))
    }
}

/// How many of the `vectors` one program carries. A larger model runs it for each in turn.
fn exponents(model: &Definition, vectors: usize) -> usize {
    if model.dimension() <= VOLUME_DIMENSION { vectors } else { vectors.min(1) }
}

/// How kernels are to run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub level: Level,
    /// Whether to make machine code at run time, where that is possible.
    pub translate: bool,
}

impl Target {
    fn from_environment() -> Result<Self> {
        let sets = [
            ("avx512", Set::Avx512),
            ("avx2", Set::Avx2),
            ("neon", Set::Neon),
            ("portable", Set::Portable),
        ];
        Ok(Self {
            level: Level::up_to(setting("DMAP_SIMD", &sets)?),
            translate: setting("DMAP_JIT", &[("on", true), ("off", false)])?,
        })
    }
}

/// The choice that an environment variable names; the first if it is empty or not set.
fn setting<T: Copy>(variable: &str, choices: &[(&str, T)]) -> Result<T> {
    let value = std::env::var_os(variable).unwrap_or_default();
    let chosen =
        choices.iter().find(|(name, _)| value.is_empty() || value.eq_ignore_ascii_case(name));
    chosen.map(|choice| choice.1).ok_or_else(|| {
        let names = choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
        Error::input(format!("{variable} is `{}`, but must be one of: {names}", value.display()))
    })
}

pub(crate) struct Kernel {
    pub level: Level,
    pub invariants: Tape,
    /// The rows of the tangent vector and its volumes.
    pub components: usize,
    pub quotients: usize,
    /// How many rows [`Kernel::run`] takes.
    pub rows: usize,
    start: Vec<Part>,
    step: Vec<Part>,
}

enum Part {
    Compiled(Compiled),
    Translated(super::jit::Code),
    Interpreted(Vec<Step>),
    Calls(Vec<Twinned>),
}

impl Kernel {
    fn new(program: Program, compiled: &[Compiled], target: Target) -> Self {
        let mut rows = program.rows;
        let mut ready = |stages: Vec<Stage>, compiled: &[Compiled], translate| {
            let mut compiled = compiled.iter();
            let part = |stage| {
                let (part, needed) = match stage {
                    Stage::Calls(calls) => (Part::Calls(twinned(&calls)), 0),
                    Stage::Arithmetic(code) => match compiled.next() {
                        Some(&stage) => (Part::Compiled(stage), 0),
                        None => Part::new(&code, program.rows, Target { translate, ..target }),
                    },
                };
                rows = rows.max(needed);
                part
            };
            stages.into_iter().map(part).collect()
        };
        let translate = target.translate && program.stages.len() <= TRANSLATED_STAGES;
        let (start, step) =
            (ready(program.start, &[], false), ready(program.stages, compiled, translate));
        let Program { invariants, components, quotients, .. } = program;
        Self { level: target.level, invariants, components, quotients, rows, start, step }
    }

    /// Whether no stage has fallen back on the interpreter, which would pass every other test.
    #[cfg(test)]
    pub(super) fn is_as_asked(&self, target: Target) -> bool {
        let translates = target.translate && target.level.set() != Set::Portable;
        !translates || !matches!(self.step.last(), Some(Part::Interpreted(_)))
    }

    /// Must come between any other change to a state and the next step.
    pub fn start(&self, rows: &mut [Row], live: u64) {
        self.repeat(&self.start, rows, live, 1);
    }

    /// Takes `steps` steps in at least the `live` lanes.
    pub fn run(&self, rows: &mut [Row], live: u64, steps: usize) {
        self.repeat(&self.step, rows, live, steps);
    }

    fn repeat(&self, parts: &[Part], rows: &mut [Row], live: u64, steps: usize) {
        // A lone stage, which is always arithmetic, keeps the loop over steps to itself.
        let (rounds, times) = if parts.len() == 1 { (1, steps) } else { (steps, 1) };
        for _ in 0..rounds {
            for part in parts {
                match part {
                    Part::Compiled(stage) => stage(self.level, rows, width(live), times),
                    Part::Translated(code) => code.run(rows, width(live), times),
                    Part::Interpreted(steps) => {
                        self.level.run(rows, Interpret { steps, width: width(live), times });
                    }
                    Part::Calls(calls) => self.level.run(rows, Calls { calls, live }),
                }
            }
        }
    }
}

/// Each translated stage takes a memory mapping of its own.
const TRANSLATED_STAGES: usize = 256;

impl Part {
    /// A stage of arithmetic that the macro has not compiled, and how many rows it needs.
    fn new(instructions: &[Instruction], free_row: usize, target: Target) -> (Self, usize) {
        if target.translate
            && let Some(code) = super::jit::Code::new(instructions, free_row, target.level)
        {
            let rows = code.rows();
            return (Self::Translated(code), rows);
        }
        let (steps, rows) = interpreter::steps(instructions, free_row);
        (Self::Interpreted(steps), rows)
    }
}
