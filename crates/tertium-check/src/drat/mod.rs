//! DRAT, checked backwards (Wetzler, Heule and Hunt, 2014).
//!
//! The forward pass only propagates, until the clauses clash. The backward pass undoes the steps, and
//! checks a lemma if a later check used it.

mod arena;
mod backward;
mod forward;
mod index;
mod propagator;

use tertium_cnf::{Cnf, Lit};
use tertium_limits::Budget;

use self::arena::ClauseRef;
use self::backward::Backward;
use self::forward::Forward;
use crate::reader::Reader;
use crate::{Error, Report};

/// A step that took effect.
#[derive(Clone, Copy)]
enum Event {
    Added { step: u64, lemma: ClauseRef, pivot: Lit, trail_len: u32 },
    Deleted(ClauseRef),
}

pub(crate) fn check(
    cnf: &Cnf,
    mut reader: Reader<'_>,
    every_lemma: bool,
    budget: &Budget,
) -> Result<Report, Error> {
    let mut report = Report::new(reader.format());
    let history = Forward::new(cnf, budget).run(cnf, &mut reader, &mut report)?;
    Backward::run(history, every_lemma, budget, &mut report)?;
    Ok(report)
}
