//! Formulas to clauses, and assignments back to models.

use std::sync::Arc;

use tertium_cnf::{Assignment, Cnf, Var};
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use crate::Model;
use crate::theory::Theory;

/// A growing clause set, with the encoder that knows what its variables stand for.
#[derive(Clone, Debug)]
pub(crate) struct Translation {
    encoder: Encoder,
    /// A DIMACS file's clauses, borrowed for as long as nothing is encoded.
    untouched: Option<Arc<Cnf>>,
    cnf: Cnf,
}

impl Translation {
    /// Starts with the clauses of the theory's DIMACS file, if it has one, and no rule.
    pub(crate) fn new(theory: &Theory, options: Options) -> Self {
        Self::starting_from(theory.file().map(|file| file.clauses().clone()), options)
    }

    /// Starts with `clauses`, which have the variables of the theory's DIMACS file.
    pub(crate) fn starting_from(clauses: Option<Arc<Cnf>>, options: Options) -> Self {
        Self { encoder: Encoder::with_options(options), untouched: clauses, cnf: Cnf::new() }
    }

    /// Clauses whose models are the states that meet all the rules and the assumptions.
    pub(crate) fn whole(
        theory: &Theory,
        assumptions: &[Formula],
        options: Options,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut translation = Self::new(theory, options);
        if !(theory.rules().is_empty() && assumptions.is_empty()) {
            let (encoder, cnf): (&mut Encoder, &mut Cnf) = translation.open(theory);
            encoder.require_all(theory.rule_formulas().chain(assumptions), cnf, budget)?;
        }
        Ok(translation)
    }

    pub(crate) fn cnf(&self) -> &Cnf {
        self.untouched.as_deref().unwrap_or(&self.cnf)
    }

    /// The encoder and its sink. For a DIMACS file, the first call copies the clauses and names the
    /// variables, so call it only when there is something to encode.
    pub(crate) fn open(&mut self, theory: &Theory) -> (&mut Encoder, &mut Cnf) {
        if let Some(clauses) = self.untouched.take() {
            self.cnf = Arc::unwrap_or_clone(clauses);
            let variables = theory.variables.vocabulary().variables();
            for (variable, var) in variables.iter().zip(Var::first(theory.variables.numbered())) {
                self.encoder.bind(variable, var.positive());
            }
        }
        (&mut self.encoder, &mut self.cnf)
    }

    /// The encoder and its sink, if anything may have been encoded.
    pub(crate) fn opened(&mut self) -> Option<(&mut Encoder, &mut Cnf)> {
        self.untouched.is_none().then_some((&mut self.encoder, &mut self.cnf))
    }

    /// The state that an assignment stands for, once it is seen to meet the rules and assumptions.
    pub(crate) fn model(
        &self,
        theory: &Theory,
        assumptions: &[Formula],
        values: &Assignment,
    ) -> Result<Model, Stop> {
        let numbered =
            Var::first(theory.variables.numbered()).map(|var| u64::from(values.value(var)));
        let declared =
            theory.variables.unnumbered().iter().map(|each| self.encoder.decode(each, values));
        Model::new(theory.variables.clone(), numbered.chain(declared).collect())
            .checked(theory, assumptions)
    }
}
