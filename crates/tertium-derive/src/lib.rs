//! Derive macros for Tertium. Use them through the `tertium` crate.

#![forbid(unsafe_code)]

mod domain;
mod state;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Makes an enum a `Domain`, whose values are its variants. None of them may have a field.
#[proc_macro_derive(Domain)]
pub fn derive_domain(input: TokenStream) -> TokenStream {
    let input: DeriveInput = parse_macro_input!(input);
    domain::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Makes a struct a `State`, with a variable for each field. An integer needs `#[tertium(range = 0..=9)]`.
#[proc_macro_derive(State, attributes(tertium))]
pub fn derive_state(input: TokenStream) -> TokenStream {
    let input: DeriveInput = parse_macro_input!(input);
    state::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}
