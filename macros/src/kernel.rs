//! The arithmetic of the block kernel, printed as Rust that is generic over the lane type.

use dmap_symbolic::kernel::{Instruction, Op, Operand, Program, interleaved};
use dmap_symbolic::{Binary, Unary};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::Model;
use crate::scalar::variable;

/// Each instruction is compiled once for every instruction set. Past this many, or this many
/// stages, the build would feel it, and the model takes the run-time kernel instead.
const INSTRUCTIONS: usize = 600;
const STAGES: usize = 8;

/// The library's `Kernels`.
pub fn kernels(model: &Model<'_>) -> TokenStream {
    let [plain, tangent] = [0, 1].map(|exponents| {
        let program = Program::new(&model.definition, exponents).filter(is_small);
        let stages = program.iter().flat_map(|p| p.arithmetic().map(|code| stage(code, p.rows)));
        quote!(&[#(#stages),*])
    });
    quote!(__dmap::kernel::Kernels::new(#plain, #tangent))
}

fn is_small(program: &Program) -> bool {
    program.arithmetic().count() <= STAGES
        && program.arithmetic().map(<[_]>::len).sum::<usize>() <= INSTRUCTIONS
}

fn stage(instructions: &[Instruction], rows: usize) -> TokenStream {
    let instructions = interleaved(instructions);
    let statements = instructions.iter().enumerate().map(|(at, instruction)| {
        let operands = instruction.operands().iter().copied().map(operand);
        match *instruction {
            Instruction::Compute(op, _) => {
                let (variable, value) = (variable(at), operation(op, operands));
                quote!(let #variable = #value;)
            }
            Instruction::Store(row, _) => {
                let row = Literal::usize_unsuffixed(row);
                quote!(__rows.store(#row, #(#operands)*);)
            }
        }
    });
    quote!({
        struct __Stage;
        #[automatically_derived]
        impl __dmap::kernel::Arithmetic for __Stage {
            const ROWS: __dmap::usize = #rows;
            #[inline(always)]
            fn run<__L: __dmap::kernel::Lanes>(__rows: &mut __dmap::kernel::Cursor<'_, __L>) {
                #(#statements)*
            }
        }
        __dmap::kernel::run::<__Stage>
    })
}

fn operand(operand: Operand) -> TokenStream {
    match operand {
        Operand::Row(row) => {
            let row = Literal::usize_unsuffixed(row);
            quote!(__rows.load(#row))
        }
        Operand::Value(at) => {
            let variable = variable(at);
            quote!(#variable)
        }
    }
}

fn operation(op: Op, operands: impl Iterator<Item = TokenStream>) -> TokenStream {
    let function = match op {
        Op::Copy => return quote!(#(#operands)*),
        Op::Unary(Unary::Neg) => quote!(neg),
        Op::Unary(Unary::Abs) => quote!(abs),
        Op::Unary(Unary::Sqrt) => quote!(sqrt),
        Op::Binary(Binary::Add) => quote!(add),
        Op::Binary(Binary::Sub) => quote!(sub),
        Op::Binary(Binary::Mul) => quote!(mul),
        Op::Binary(Binary::Div) => quote!(div),
        Op::MulAdd => quote!(mul_add),
        Op::MulSub => quote!(mul_sub),
        Op::NegMulAdd => quote!(neg_mul_add),
        Op::Lesser => quote!(lesser),
        Op::Greater => quote!(greater),
        Op::Unary(_) | Op::Binary(_) | Op::Select => unreachable!("{op:?} is a call"),
    };
    quote!(<__L as __dmap::kernel::Lanes>::#function(#(#operands),*))
}
