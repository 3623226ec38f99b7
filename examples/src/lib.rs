//! Programs that show how to use Tertium.

#[cfg(doctest)]
#[doc = include_str!("../../docs/getting-started.md")]
struct GettingStarted;

#[cfg(doctest)]
#[doc = include_str!("../../docs/modelling.md")]
struct Modelling;

#[cfg(doctest)]
#[doc = include_str!("../../docs/proofs.md")]
struct Proofs;

#[cfg(doctest)]
#[doc = include_str!("../../docs/counting.md")]
struct Counting;

#[cfg(doctest)]
#[doc = include_str!("../../docs/property-testing.md")]
struct PropertyTesting;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/clauses.md")]
struct ClauseMethods;

#[cfg(doctest)]
#[doc = include_str!("../../docs/text-form.md")]
struct TextForm;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/formulas.md")]
struct Formulas;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/tableaux.md")]
struct Tableaux;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/showing.md")]
struct Showing;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/local-search.md")]
struct LocalSearch;

#[cfg(doctest)]
#[doc = include_str!("../../docs/random.md")]
struct Random;

#[cfg(doctest)]
#[doc = include_str!("../../docs/encodings.md")]
struct Encodings;

#[cfg(doctest)]
#[doc = include_str!("../../docs/methods/normal-forms.md")]
struct NormalForms;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
