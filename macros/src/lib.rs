//! The procedural macro behind `dmap::dmap!`, where it is documented. Depend on `dmap-core`.

mod backend;
mod input;
mod kernel;
mod map;
mod scalar;
mod source;
mod structure;
mod taylor;

use dmap_symbolic::Definition;
use proc_macro2::TokenStream;
use quote::quote;

use input::Invocation;
use source::Source;

/// Takes `$crate;` and then the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expansion(input.into()).into()
}

/// What the emitters work from. Their code sees `__dmap`, the library's `__private` module.
struct Model<'a> {
    name: &'a syn::Ident,
    definition: Definition,
    source: Source,
}

fn expansion(input: TokenStream) -> TokenStream {
    let invocation = match syn::parse2::<Invocation>(input) {
        Ok(invocation) => invocation,
        Err(error) => return error.into_compile_error(),
    };
    items(&invocation).unwrap_or_else(|error| structure::stub(&invocation, error))
}

fn items(invocation: &Invocation) -> syn::Result<TokenStream> {
    let source = Source::read(invocation.body.clone())?;
    let definition = dmap_symbolic::language::parse(&source.text).map_err(|e| source.error(&e))?;
    let model = Model { name: &invocation.name, definition, source };
    let structure = structure::declaration(invocation, &model)?;
    let items = [
        model.source.dependency(),
        structure::implementations(&model),
        backend::implementation(&model)?,
        map::implementation(&model)?,
    ];
    let (library, conditions) = (&invocation.library, invocation.conditions());
    Ok(quote! {
        #structure
        #(#conditions)*
        // Unlike most lints, this one looks into generated code.
        #[allow(clippy::approx_constant)]
        const _: () = {
            use #library::__private as __dmap;
            #(#items)*
        };
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn expansion_of_the_logistic_map() {
        let input = quote::quote!(dmap; pub struct Logistic; params r = 3.2; next x = r*x*(1 - x););
        let file = syn::parse2(super::expansion(input)).unwrap();
        insta::assert_snapshot!(prettyplease::unparse(&file));
    }
}
