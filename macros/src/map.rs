//! The `Map` trait: the map and its Jacobian on arrays, and the way to the analyses.

use dmap_symbolic::{Graph, Tape};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Model;
use crate::scalar::{block, check_size};

pub fn implementation(model: &Model<'_>) -> syn::Result<TokenStream> {
    let mut definition = model.definition.accurate().into_owned();
    let (name, n, source) = (model.name, definition.dimension(), &model.source.text);
    let jacobian = definition.jacobian().map_err(|cause| model.source.refusal(cause))?;
    let graph = &mut definition.graph;
    let kinks: Vec<_> = model.definition.next.iter().map(|&next| graph.kinks(&[next])).collect();
    let (mut places, mut entries) = (Vec::new(), Vec::new());
    for (place, entry) in jacobian.into_iter().enumerate() {
        let crossed = |kink: &_| graph.states_read(*kink) >> (place / n) & 1 == 1;
        let kinks: Vec<_> = kinks[place % n].iter().copied().filter(crossed).collect();
        let entry = graph.undefined_on(&kinks, entry);
        if entry != Graph::ZERO {
            places.push(place);
            entries.push(entry);
        }
    }
    let (step, jacobian) = (Tape::new(graph, &definition.next), Tape::new(graph, &entries));
    check_size(model, &jacobian)?;
    let doc = |tape: &Tape| format!(" {} operations.", tape.operation_count());
    let (step_doc, jacobian_doc) = (doc(&step), doc(&jacobian));
    let (step, jacobian, title) = (block(&step), block(&jacobian), name.to_string());
    Ok(quote! {
        #[automatically_derived]
        impl __dmap::Generated for #name {
            fn __tables(&self) -> ::core::option::Option<__dmap::Tables> {
                __BACKEND.tables(&__parameters(self))
            }
        }
        #[automatically_derived]
        impl __dmap::Map<#n> for #name {
            #[doc = #step_doc]
            #[inline]
            fn step(&self, __x: [__dmap::f64; #n]) -> [__dmap::f64; #n] {
                let __p = __parameters(self);
                #step
            }
            #[doc = #jacobian_doc]
            #[inline]
            fn jacobian(&self, __x: [__dmap::f64; #n]) -> __dmap::SMatrix<__dmap::f64, #n, #n> {
                let __p = __parameters(self);
                __dmap::sparse_matrix([#(#places),*], #jacobian)
            }
            fn system(&self) -> __dmap::System {
                static __SYSTEM: __dmap::Embedded = __dmap::Embedded::new(#title, #source, &__BACKEND);
                __SYSTEM.with_values(&__parameters(self))
            }
        }
    })
}
