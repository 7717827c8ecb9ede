//! The Taylor table to third order and, for a planar map, the papers' normal-form formulas.
//!
//! What would slow the user's build is left out, and the library derives it at run time.

use dmap_symbolic::formula::Taylor;
use dmap_symbolic::planar::{Route, chain_program, rates_program};
use dmap_symbolic::{Definition, Id, Tape};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::scalar::block;

/// Operations in one table.
const OPERATIONS: usize = 1500;
/// Operations in a map beyond which no table is attempted.
const MAP_OPERATIONS: usize = 200;

/// A function from the parameters to the library's `Tables`.
pub fn tables(mut model: Definition) -> Option<TokenStream> {
    // The formulas do not hold for these as typed; the library refuses them, or restricts the map.
    if model.memory.is_some() || model.clock().is_some() || !model.totals.is_empty() {
        return None;
    }
    // Whether a point is on a kink is decided at run time.
    if !is_small(&model) || !model.graph.kinks(&model.next).is_empty() {
        return None;
    }
    let taylor = Taylor::new(&mut model.graph, &model.next, 3).ok()?;
    let nodes: Vec<Id> = taylor.entries().iter().map(|entry| entry.node).collect();
    let function =
        function("taylor", &Tape::new(&model.graph, &[&model.next, &nodes[..]].concat()))?;
    let keys = taylor.entries().iter().flat_map(|entry| {
        let state = |at: usize| entry.monomial.get(at).map_or(0, |state| state + 1);
        [entry.component, state(0), state(1), state(2)].map(|byte| byte as u8)
    });
    let keys = Literal::byte_string(&keys.collect::<Vec<_>>());
    let (functions, planar) =
        (model.dimension() == 2).then(|| planar(model, &taylor)).flatten().unzip();
    Some(quote!({
        #function
        #functions
        |__p| __dmap::Tables::new(__p, #keys, __taylor) #planar
    }))
}

/// Whether the table is worth attempting: deriving one that is then too large takes seconds.
fn is_small(model: &Definition) -> bool {
    let monomials = |&next: &Id| {
        let states = model.graph.states_read(next).count_ones() as usize;
        (states + 1) * (states + 2) * (states + 3) / 6
    };
    model.next.iter().map(monomials).sum::<usize>() <= OPERATIONS
        && Tape::new(&model.graph, &model.next).operation_count() <= MAP_OPERATIONS
}

/// The functions for ζ and the two routes, and the call that hands them to the library.
fn planar(mut model: Definition, taylor: &Taylor) -> Option<(TokenStream, TokenStream)> {
    let (names, variables): (Vec<String>, Vec<Id>) =
        model.constants().map(|(name, node)| (name.to_owned(), node)).unzip();
    if variables.len() > MAP_OPERATIONS {
        return None;
    }
    let table = rates_program(&mut model, taylor.planar(), &variables).ok()?;
    let rates = [table.zeta.as_flattened(), table.kappa.as_flattened()].concat();
    let functions = [
        function("rates", &Tape::new(&model.graph, &rates))?,
        function("flip", &chain_program(Route::Flip, Some(&table)).1)?,
        function("neimark_sacker", &chain_program(Route::NeimarkSacker, Some(&table)).1)?,
    ];
    Some((
        quote!(#(#functions)*),
        quote!(.planar(&[#(#names),*], __rates, __flip, __neimark_sacker)),
    ))
}

fn function(name: &str, tape: &Tape) -> Option<TokenStream> {
    let (name, count) = (format_ident!("__{name}"), tape.operation_count());
    let (doc, body) =
        (format!(" {count} operations."), (count <= OPERATIONS).then(|| block(tape))?);
    Some(quote! {
        #[doc = #doc]
        fn #name(__p: &[__dmap::f64], __x: &[__dmap::f64], __out: &mut [__dmap::f64]) {
            __out.copy_from_slice(&#body);
        }
    })
}
