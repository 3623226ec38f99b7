use std::sync::Arc;

use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_formula::Formula;
use tertium_limits::{Budget, Meter, Stop};
use tertium_plfd::{Encoder, Options};

use crate::search::Session;
use crate::theory::Theory;
use crate::translation::Translation;

/// An encoding in which each statement can be switched off. It is made for one question, so that a
/// plain `check` pays nothing for it.
pub(super) struct Guarded {
    pub(super) translation: Translation,
    /// One for each clause of a file, each rule and each optional formula, in that order.
    pub(super) selectors: Vec<Lit>,
}

impl Guarded {
    /// It uses the linear relaxation if `session` has come to.
    pub(super) fn new(
        session: &Session,
        theory: &Theory,
        required: &[Formula],
        optional: &[Formula],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut selectors: Vec<Lit> = Vec::new();
        let mut clauses = Cnf::new();
        clauses.ensure_vars(theory.variables.numbered());
        let mut meter: Meter<'_> = budget.meter();
        for clause in theory.file().into_iter().flat_map(|file| file.clauses().clauses()) {
            meter.spend(1)?;
            let selector: Lit = clauses.new_var().positive();
            clauses.add_clause(&[clause, &[!selector]].concat());
            selectors.push(selector);
        }

        let mut translation =
            Translation::starting_from(Arc::new(clauses), Options::new().whole(true));
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = translation.open(theory);
        encoder.require_all(required, cnf, budget)?;
        let formulas = theory.rule_formulas().chain(optional);
        let guarded: Vec<(Lit, &Formula)> =
            formulas.map(|each| (cnf.new_var().positive(), each)).collect();
        selectors.extend(guarded.iter().map(|&(selector, _)| selector));
        encoder.require_all_under(guarded, cnf, budget)?;
        if session.has_numbers() {
            encoder.relax(cnf, budget)?;
        }
        Ok(Self { translation, selectors })
    }
}
