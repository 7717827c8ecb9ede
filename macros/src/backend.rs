//! The compiled back end: what the analyses call in place of the tape interpreter.

use std::collections::BTreeSet;

use dmap_symbolic::{Definition, Id, Node, Tape, cost};
use proc_macro2::TokenStream;
use quote::quote;

use crate::scalar::{check_size, statements, variable};
use crate::{Model, kernel, taylor};

/// Operations in the increment, or in all ∂F/∂p together. More would slow the user's build, and
/// are left to the library, which derives what an analysis asks for.
const OPERATIONS: usize = 1500;

pub fn implementation(model: &Model<'_>) -> syn::Result<TokenStream> {
    let (definition, n) = (&model.definition, model.definition.dimension());
    let accurate = definition.accurate();
    let map = accurate.linearization().map_err(|cause| model.source.refusal(cause))?;
    check_size(model, &map)?;
    let is_small = |tape: &Tape| tape.ops().len() <= OPERATIONS;
    let increment = is_small(&map).then(|| accurate.increment_linearization().ok()).flatten();
    let increment = option(increment.filter(is_small).map(|tape| code(&tape, n)));
    let derivatives = parameter_derivatives(definition).unwrap_or_default();
    let derivatives = derivatives.iter().map(|tape| option(Some(code(tape, n))));
    let (map, kernels) = (code(&map, n), kernel::kernels(model));
    let tables = option(taylor::tables(definition.clone()));
    Ok(quote! {
        static __BACKEND: __dmap::Backend =
            __dmap::Backend::compiled(#map, &[#increment, #(#derivatives),*], #kernels, #tables);
    })
}

fn option(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

/// ∂F/∂p for every parameter, if that is small.
fn parameter_derivatives(definition: &Definition) -> Option<Vec<Tape>> {
    // Each takes a pass over the graph, however little comes of it.
    const NODES_VISITED: usize = 10_000;
    let (count, mut left) = (definition.parameters.len(), OPERATIONS);
    if count * definition.graph.size() > NODES_VISITED {
        return None;
    }
    let derivative = |index| {
        let tape = definition.parameter_derivative(index).ok()?;
        left = left.checked_sub(tape.ops().len() + definition.dimension())?;
        Some(tape)
    };
    (0..count).map(derivative).collect()
}

/// The library's `Code` for a tape of `n` values, and of their Jacobian if it goes on.
fn code(tape: &Tape, n: usize) -> TokenStream {
    let (values, jacobian) = tape.outputs().split_at(n);
    let invariants = invariants(tape);
    let prepare = statements(tape, needed(tape, invariants.iter().copied(), &[]));
    let stored = invariants.iter().copied().map(variable);

    let statement = |&slot: &usize| match invariants.binary_search(&slot) {
        Ok(at) => {
            let variable = variable(slot);
            quote!(let #variable = __work[#at];)
        }
        Err(_) => statements(tape, [slot]),
    };
    let [first, all] = [values, tape.outputs()]
        .map(|outputs| needed(tape, outputs.iter().map(|slot| slot.index()), &invariants));
    let (early, late) = (first.iter().map(statement), all.difference(&first).map(statement));
    let values = values.iter().map(|slot| variable(slot.index()));
    let entries = jacobian.iter().enumerate().filter(|(_, slot)| !is_zero(tape, **slot));
    let entries = entries.map(|(at, slot)| {
        let variable = variable(slot.index());
        quote!(__jacobian[#at] = #variable;)
    });
    let linearize = (!jacobian.is_empty()).then(|| {
        quote!(if !__jacobian.is_empty() {
            #(#late)*
            __jacobian.fill(0.0);
            #(#entries)*
        })
    });
    let (operations, cost, size) = (tape.ops().len(), cost(tape), invariants.len());
    quote!({
        fn __prepare(__p: &[__dmap::f64], __work: &mut [__dmap::f64]) {
            #prepare
            __work.copy_from_slice(&[#(#stored),*]);
        }
        fn __run(
            __work: &[__dmap::f64],
            __x: &[__dmap::f64],
            __values: &mut [__dmap::f64],
            __jacobian: &mut [__dmap::f64],
        ) {
            #(#early)*
            __values.copy_from_slice(&[#(#values),*]);
            #linearize
        }
        __dmap::kernel::Code {
            operations: #operations,
            cost: #cost,
            invariants: #size,
            prepare: __prepare,
            run: __run,
        }
    })
}

fn is_zero(tape: &Tape, slot: Id) -> bool {
    matches!(tape.ops()[slot.index()], Node::Constant(at) if tape.constants()[at as usize].value == 0.0)
}

/// The hoisted slots that the loop reads, in order. Constants are cheaper inline.
fn invariants(tape: &Tape) -> Vec<usize> {
    let read = tape.ops()[tape.hoisted()..].iter().flat_map(|op| op.operands());
    let slots = read.chain(tape.outputs().iter().copied()).map(Id::index);
    let kept =
        |&slot: &usize| slot < tape.hoisted() && !matches!(tape.ops()[slot], Node::Constant(_));
    slots.filter(kept).collect::<BTreeSet<_>>().into_iter().collect()
}

/// The slots that `outputs` need, in order, looking no further back than the sorted `given`.
fn needed(tape: &Tape, outputs: impl Iterator<Item = usize>, given: &[usize]) -> BTreeSet<usize> {
    let (mut slots, mut stack) = (BTreeSet::new(), outputs.collect::<Vec<_>>());
    while let Some(slot) = stack.pop() {
        if slots.insert(slot) && given.binary_search(&slot).is_err() {
            stack.extend(tape.ops()[slot].operands().map(Id::index));
        }
    }
    slots
}
