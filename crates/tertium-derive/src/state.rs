use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Expr, ExprRange, Field, Fields, Generics, Ident, Member,
    RangeLimits, Type, parse_quote,
};

const INTEGERS: [&str; 10] =
    ["u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64", "isize"];

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream, Error> {
    let DeriveInput { ident: name, vis, .. } = input;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(
            name,
            format!("`{name}` is not a struct; for an enum, derive `Domain`"),
        ));
    };
    let ranges: Vec<TokenStream> = data.fields.iter().map(range).collect::<Result<_, _>>()?;
    let members: Vec<Member> = data.fields.members().collect();
    let labels = members.iter().map(|member| match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(place) => place.index.to_string(),
    });
    let as_field =
        |Field { ty, .. }: &Field| quote_spanned!(ty.span()=> <#ty as ::tertium::states::Field>);
    let fields: Vec<TokenStream> = data.fields.iter().map(as_field).collect();
    let generics: Generics = with_bounds(&input.generics, &data.fields);
    let (parameters, arguments, bounds) = generics.split_for_impl();

    let handles: Ident = format_ident!("{name}Fields");
    let declarations = data.fields.iter().zip(&fields).map(|(Field { vis, ident, colon_token, .. }, field)| {
        quote!(#vis #ident #colon_token #field::Handle)
    });
    let body: TokenStream = match data.fields {
        Fields::Unnamed(_) => quote!((#(#declarations),*) #bounds;),
        _ => quote!(#bounds { #(#declarations),* }),
    };
    Ok(quote! {
        const _: () = {
            #[allow(missing_docs, missing_debug_implementations, dead_code)]
            #vis struct #handles #parameters #body

            #[automatically_derived]
            impl #parameters ::core::clone::Clone for #handles #arguments #bounds {
                fn clone(&self) -> Self {
                    Self { #(#members: ::core::clone::Clone::clone(&self.#members)),* }
                }
            }

            #[automatically_derived]
            impl #parameters ::tertium::State for #name #arguments #bounds {
                type Fields = #handles #arguments;
            }

            #[automatically_derived]
            #[allow(unused_variables)]
            impl #parameters ::tertium::states::Field for #name #arguments #bounds {
                type Range = ();
                type Handle = ::tertium::Vars<Self>;

                fn declare(solver: &mut ::tertium::Solver, name: &str, _: &()) -> ::core::result::Result<Self::Handle, ::tertium::Error> {
                    ::tertium::Vars::declare(solver, |solver| ::core::result::Result::Ok(#handles {
                        #(#members: #fields::declare(solver, &::std::format!("{}.{}", name, #labels), &(#ranges))?),*
                    }))
                }

                fn from_indices(vars: &Self::Handle, indices: &mut &[u64]) -> Self {
                    Self { #(#members: #fields::from_indices(&(**vars).#members, indices)),* }
                }

                fn to_indices(&self, vars: &Self::Handle, indices: &mut ::std::vec::Vec<u64>) -> ::core::result::Result<(), ::tertium::Error> {
                    #(#fields::to_indices(&self.#members, &(**vars).#members, indices)?;)*
                    ::core::result::Result::Ok(())
                }
            }
        };
    })
}

/// Asks of each type parameter's field that it needs no range.
fn with_bounds(generics: &Generics, fields: &Fields) -> Generics {
    let mut bounded: Generics = generics.clone();
    if generics.type_params().next().is_some() {
        for Field { ty, .. } in fields.iter().filter(|field| attributes(field).next().is_none()) {
            bounded
                .make_where_clause()
                .predicates
                .push(parse_quote!(#ty: ::tertium::states::Field<Range = ()>));
        }
    }
    bounded
}

fn attributes(field: &Field) -> impl Iterator<Item = &Attribute> {
    field.attrs.iter().filter(|attribute| attribute.path().is_ident("tertium"))
}

/// What `#[tertium(range = ..)]` says, or `()`.
fn range(field: &Field) -> Result<TokenStream, Error> {
    let mut found: Option<Expr> = None;
    for attribute in attributes(field) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("range") || found.replace(meta.value()?.parse()?).is_some() {
                return Err(meta.error("expected one `range`, as in `#[tertium(range = 0..=9)]`"));
            }
            Ok(())
        })?;
    }
    match found {
        Some(Expr::Range(
            range @ (ExprRange { limits: RangeLimits::HalfOpen(_), .. }
            | ExprRange { start: None, .. }),
        )) => Err(Error::new_spanned(
            range,
            "a range names its first and its last value, as in `0..=9`",
        )),
        Some(range) => Ok(quote!(#range)),
        None if is_integer(&field.ty) => Err(Error::new_spanned(
            &field.ty,
            "an integer needs a range, as in `#[tertium(range = 0..=9)]`",
        )),
        None => Ok(quote!(())),
    }
}

fn is_integer(ty: &Type) -> bool {
    match ty {
        Type::Array(array) => is_integer(&array.elem),
        Type::Path(path) => INTEGERS.iter().any(|name| path.path.is_ident(name)),
        _ => false,
    }
}
