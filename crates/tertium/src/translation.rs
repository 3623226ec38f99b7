//! Formulas to clauses, and assignments back to models.

use std::sync::Arc;

use tertium_cnf::{Assignment, Cnf, Var};
use tertium_engine::numbers::Problem;
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use crate::Model;
use crate::theory::Theory;

/// An encoder, which knows what the variables of some clauses stand for.
#[derive(Clone, Debug)]
pub(crate) struct Encoding {
    encoder: Encoder,
    is_open: bool,
}

/// A growing clause set with its encoding.
#[derive(Clone, Debug)]
pub(crate) struct Translation {
    encoding: Encoding,
    /// A DIMACS file's clauses stay shared for as long as nothing is encoded.
    cnf: Arc<Cnf>,
}

impl Translation {
    /// Starts with the clauses of the theory's DIMACS file, if it has one, and no rule.
    pub(crate) fn new(theory: &Theory, options: Options) -> Self {
        Self::starting_from(theory.file_clauses(), options)
    }

    /// Starts with `cnf`, which has the variables of the theory's DIMACS file.
    pub(crate) fn starting_from(cnf: Arc<Cnf>, options: Options) -> Self {
        Self { encoding: Encoding::new(options), cnf }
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
        &self.cnf
    }

    pub(crate) fn problem(&self) -> &Problem {
        self.encoding.problem()
    }

    /// The encoder and its sink. For a DIMACS file, the first call copies the clauses and names the
    /// variables, so call it only when there is something to encode.
    pub(crate) fn open(&mut self, theory: &Theory) -> (&mut Encoder, &mut Cnf) {
        (self.encoding.open(theory), Arc::make_mut(&mut self.cnf))
    }

    /// As [`Encoding::model`].
    pub(crate) fn model(
        &self,
        theory: &Theory,
        assumptions: &[Formula],
        values: &Assignment,
    ) -> Result<Model, Stop> {
        self.encoding.model(theory, assumptions, values, &[])
    }
}

impl Theory {
    /// The clauses of its DIMACS file, or none.
    pub(crate) fn file_clauses(&self) -> Arc<Cnf> {
        self.file().map(|file| file.clauses().clone()).unwrap_or_default()
    }
}

impl Encoding {
    pub(crate) fn new(options: Options) -> Self {
        Self { encoder: Encoder::with_options(options), is_open: false }
    }

    /// The encoder. The first call tells it of a DIMACS file's variables.
    pub(crate) fn open(&mut self, theory: &Theory) -> &mut Encoder {
        if !std::mem::replace(&mut self.is_open, true) && theory.file().is_some() {
            let variables = theory.variables.vocabulary().variables();
            for (variable, var) in variables.iter().zip(Var::first(theory.variables.numbered())) {
                self.encoder.bind(variable, var.positive());
            }
        }
        &mut self.encoder
    }

    /// The constraints that were kept whole.
    pub(crate) fn problem(&self) -> &Problem {
        self.encoder.problem()
    }

    /// The encoder, if anything may have been encoded.
    pub(crate) fn opened(&mut self) -> Option<&mut Encoder> {
        self.is_open.then_some(&mut self.encoder)
    }

    /// The state that an engine's model stands for, once it is seen to meet the rules and assumptions.
    pub(crate) fn model(
        &self,
        theory: &Theory,
        assumptions: &[Formula],
        values: &Assignment,
        numbers: &[i128],
    ) -> Result<Model, Stop> {
        let numbered =
            Var::first(theory.variables.numbered()).map(|var| u64::from(values.value(var)));
        let declared = theory
            .variables
            .unnumbered()
            .iter()
            .map(|each| self.encoder.decode_with(each, values, numbers));
        Model::new(theory.variables.clone(), numbered.chain(declared).collect())
            .checked(theory, assumptions)
    }
}
