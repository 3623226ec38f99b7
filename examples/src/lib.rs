//! Programs that show how to use Tertium.

#[cfg(doctest)]
#[doc = include_str!("../../docs/getting-started.md")]
struct GettingStarted;

#[cfg(doctest)]
#[doc = include_str!("../../docs/modelling.md")]
struct Modelling;
