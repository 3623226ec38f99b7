use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Ident};

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream, Error> {
    let name: &Ident = &input.ident;
    let variants: Vec<&Ident> = variants(input)?;
    let size: usize = variants.len();
    let indices: Vec<usize> = (0..size).collect();
    let symbols = variants.iter().map(|variant| variant.unraw().to_string());
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        #[allow(deprecated)]
        impl #generics ::tertium::Domain for #name #arguments #bounds {
            const SIZE: usize = #size;

            fn from_index(index: usize) -> ::core::option::Option<Self> {
                match index {
                    #(#indices => ::core::option::Option::Some(Self::#variants {}),)*
                    _ => ::core::option::Option::None,
                }
            }

            fn to_index(&self) -> usize {
                match self {
                    #(Self::#variants {} => #indices,)*
                }
            }

            fn to_value(&self) -> ::tertium::Value {
                ::core::convert::From::from([#(#symbols),*][::tertium::Domain::to_index(self)])
            }

            fn cache() -> ::core::option::Option<&'static ::tertium::DomainCache> {
                static CACHE: ::tertium::DomainCache = ::tertium::DomainCache::new();
                ::core::option::Option::Some(&CACHE)
            }
        }
    })
}

fn variants(input: &DeriveInput) -> Result<Vec<&Ident>, Error> {
    let name: &Ident = &input.ident;
    let Data::Enum(data) = &input.data else {
        let message: String =
            format!("`{name}` is not an enum; a domain is an enum whose variants are its values");
        return Err(Error::new_spanned(name, message));
    };
    if data.variants.is_empty() {
        let message: String = format!("`{name}` has no variant; a domain needs at least one value");
        return Err(Error::new_spanned(name, message));
    }
    let errors = data.variants.iter().filter(|variant| !variant.fields.is_empty()).map(|variant| {
        let message: String = format!(
            "`{name}::{}` has fields, but a domain's values have none; give each field a variable of its own",
            variant.ident
        );
        Error::new_spanned(&variant.fields, message)
    });
    let combined: Option<Error> = errors.reduce(|mut all, next| {
        all.combine(next);
        all
    });
    combined.map_or_else(|| Ok(data.variants.iter().map(|variant| &variant.ident).collect()), Err)
}
