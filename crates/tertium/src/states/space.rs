use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_count::Counter;
use tertium_formula::{Formula, Variable};
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use crate::Model;
use crate::theory::Theory;
use crate::translation::Translation;

/// Clauses whose models are the legal states, one for one.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) theory: Theory,
    assumptions: Vec<Formula>,
    translation: Translation,
    /// The Boolean variables that stand for the chosen variables.
    digits: Vec<Var>,
    /// Whether all variables are chosen. They determine every helper variable.
    pub(super) is_whole: bool,
}

impl Space {
    pub(super) fn new(
        theory: &Theory,
        assumptions: &[Formula],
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
            theory: theory.clone(),
            assumptions: assumptions.to_vec(),
            digits: Vec::new(),
            is_whole: false,
        })
    }

    /// A literal for each value of `variable`. Ask before [`choose`](Self::choose), as it adds to the encoding.
    pub(super) fn value_literals(
        &mut self,
        variable: &Variable,
        budget: &Budget,
    ) -> Result<Vec<Lit>, Stop> {
        if variable.index() < self.theory.variables.numbered() {
            let var = Var::new(variable.index());
            return Ok(vec![var.negative(), var.positive()]);
        }
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = self.translation.open(&self.theory);
        (0..=variable.domain().last_index())
            .map(|index| encoder.value_literal(variable, index, cnf, budget))
            .collect()
    }

    /// Tells states apart by the variables with these distinct indices. `also` are functions of those.
    pub(super) fn choose(
        &mut self,
        indices: &[usize],
        also: &[Vec<Lit>],
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.is_whole = indices.len() == self.theory.variables.len();
        self.digits.extend(also.iter().flatten().map(|lit| lit.var()));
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
        Counter::new(self.cnf()).over(self.digits.iter().copied())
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
