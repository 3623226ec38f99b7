//! Right proofs are accepted and wrong ones refused, in every format.

mod examples;
mod random;
mod support;
