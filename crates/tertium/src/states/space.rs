use tertium_auto::PortfolioOptions;
use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_count::{BigUint, Compiled, Counter};
use tertium_formula::{Formula, Variable};
use tertium_limits::{Budget, SizeLimit, Stop};
use tertium_plfd::{Encoder, Options};

use super::spelling::Spelling;
use crate::theory::Theory;
use crate::translation::Translation;
use crate::{Error, Model};

const FALLBACK: &str = "`count` needs no compiling, and neither do `scattered_strategy`, \
    `scattered_samples` and `tertium sample --scattered`, which are not uniform";

/// Clauses whose models are the legal states, one for one.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) theory: Theory,
    assumptions: Vec<Formula>,
    translation: Translation,
    pub(super) engines: PortfolioOptions,
    /// The Boolean variables that stand for the chosen variables.
    digits: Vec<Var>,
    /// Whether all variables are chosen. They determine every helper variable.
    pub(super) is_whole: bool,
}

impl Space {
    pub(super) fn new(
        theory: &Theory,
        assumptions: &[Formula],
        engines: PortfolioOptions,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.check()?;
        Ok(Self {
            translation: Translation::whole(
                theory,
                assumptions,
                Options::new().exact(true),
                budget,
            )?,
            engines,
            theory: theory.clone(),
            assumptions: assumptions.to_vec(),
            digits: Vec::new(),
            is_whole: false,
        })
    }

    /// A literal for each value of `variable`.
    pub(super) fn value_literals(
        &mut self,
        variable: &Variable,
        budget: &Budget,
    ) -> Result<Vec<Lit>, Stop> {
        let last: u64 = variable.domain().last_index();
        let spelling: Spelling = self.spell_with(variable, |encoder, cnf| {
            Spelling::by_values(variable, 0, last, encoder, cnf, budget)
        })?;
        Ok(spelling.literals())
    }

    /// Literals that can say any value of `variable`. They are told apart in a compiled model.
    pub(super) fn spelling(
        &mut self,
        variable: &Variable,
        budget: &Budget,
    ) -> Result<Spelling, Stop> {
        self.spell_with(variable, |encoder, cnf| Spelling::new(variable, encoder, cnf, budget))
    }

    fn spell_with(
        &mut self,
        variable: &Variable,
        spell: impl FnOnce(&mut Encoder, &mut Cnf) -> Result<Spelling, Stop>,
    ) -> Result<Spelling, Stop> {
        if variable.index() < self.theory.variables.numbered() {
            return Ok(Spelling::of_boolean(Var::new(variable.index())));
        }
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = self.translation.open(&self.theory);
        let spelling: Spelling = spell(encoder, cnf)?;
        self.digits.extend(spelling.literals().into_iter().map(Lit::var));
        Ok(spelling)
    }

    /// Tells states apart by the variables with these distinct indices. Ask for their literals first, and
    /// for those of no other variable.
    pub(super) fn choose(&mut self, indices: &[usize], budget: &Budget) -> Result<(), Stop> {
        self.is_whole = indices.len() == self.theory.variables.len();
        for &index in indices {
            if index < self.theory.variables.numbered() {
                self.digits.push(Var::new(index));
            } else {
                let (encoder, cnf): (&mut Encoder, &mut Cnf) = self.translation.open(&self.theory);
                let variable: &Variable = &self.theory.variables.vocabulary().variables()[index];
                self.digits
                    .extend(encoder.declare(variable, cnf, budget)?.into_iter().map(Lit::var));
            }
        }
        self.digits.sort_unstable();
        self.digits.dedup();
        Ok(())
    }

    pub(super) fn cnf(&self) -> &Cnf {
        self.translation.cnf()
    }

    pub(super) fn counter(&self) -> Counter<'_> {
        self.whole_counter().over(self.digits.iter().copied())
    }

    /// A counter over all the Boolean variables.
    pub(super) fn whole_counter(&self) -> Counter<'_> {
        Counter::new(self.cnf()).engines(&self.engines)
    }

    pub(super) fn compile(&self, budget: &Budget) -> Result<Compiled, Stop> {
        self.counter().compile(budget).map_err(|stop| match stop {
            Stop::TooLarge(size) => {
                SizeLimit::new(size.limit(), "bytes in a compiled model", FALLBACK).into()
            }
            other => other,
        })
    }

    /// As [`compile`](Self::compile), for drawing states.
    pub(super) fn compile_some(&self, budget: &Budget) -> Result<Compiled, Error> {
        let compiled: Compiled = self.compile(budget)?;
        if compiled.count() == BigUint::ZERO { Err(Error::NoModel) } else { Ok(compiled) }
    }

    /// What `values` says of the chosen variables.
    pub(super) fn chosen_literals(&self, values: &Assignment) -> Vec<Lit> {
        self.digits.iter().map(|&var| var.lit(values.value(var))).collect()
    }

    pub(super) fn model(&self, values: &Assignment) -> Result<Model, Stop> {
        self.translation.model(&self.theory, &self.assumptions, values)
    }

    /// The encoder alone. It reads the declared variables that are chosen.
    #[cfg(feature = "proptest")]
    pub(super) fn into_encoder(mut self) -> Encoder {
        std::mem::take(self.translation.open(&self.theory).0)
    }
}
