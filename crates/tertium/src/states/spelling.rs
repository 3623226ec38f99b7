use tertium_cnf::{Cnf, Lit, Var};
use tertium_formula::Variable;
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, WeightedSum};

/// A longer range goes by its binary digits.
const MOST_VALUES: u64 = 1024;

/// The literals that say which value a variable has.
#[derive(Clone, Debug)]
pub(super) enum Spelling {
    /// One for each value from the index `first` on. The rules leave no value outside these.
    Values { first: u64, literals: Vec<Lit> },
    /// The binary digits of its index less `first`, each with its weight.
    Digits { first: u64, digits: Vec<(u64, Lit)> },
}

impl Spelling {
    /// Whether [`new`](Self::new) gives `variable` a literal for each of its values.
    pub(super) fn lists(variable: &Variable) -> bool {
        variable.domain().as_range().is_none() || variable.domain().last_index() < MOST_VALUES
    }

    pub(super) fn of_boolean(var: Var) -> Self {
        Self::Values { first: 0, literals: vec![var.negative(), var.positive()] }
    }

    pub(super) fn new(
        variable: &Variable,
        encoder: &mut Encoder,
        cnf: &mut Cnf,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if Self::lists(variable) {
            return Self::by_values(
                variable,
                0,
                variable.domain().last_index(),
                encoder,
                cnf,
                budget,
            );
        }
        let WeightedSum { constant, terms, .. } = encoder
            .weighted_literals(&variable.into(), cnf, budget)?
            .expect("clauses are the only form");
        let first: Option<u64> = variable.domain().index_of_number(constant as i64);
        let first: u64 = first.expect("the sum starts at a value of its variable");
        let span: u64 = terms.iter().map(|&(weight, _)| weight).sum();
        if span >= MOST_VALUES {
            return Ok(Self::Digits { first, digits: terms });
        }
        // The rules leave so few values that the terms need not be digits.
        let last: u64 = first.saturating_add(span).min(variable.domain().last_index());
        Self::by_values(variable, first, last, encoder, cnf, budget)
    }

    pub(super) fn by_values(
        variable: &Variable,
        first: u64,
        last: u64,
        encoder: &mut Encoder,
        cnf: &mut Cnf,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let literals =
            (first..=last).map(|index| encoder.value_literal(variable, index, cnf, budget));
        Ok(Self::Values { first, literals: literals.collect::<Result<_, _>>()? })
    }

    pub(super) fn literals(&self) -> Vec<Lit> {
        match self {
            Self::Values { literals, .. } => literals.clone(),
            Self::Digits { digits, .. } => digits.iter().map(|&(_, lit)| lit).collect(),
        }
    }

    /// Literals that are all true just when the value has this index; none if the rules never let it.
    pub(super) fn spell(&self, index: u64) -> Option<Vec<Lit>> {
        match self {
            Self::Values { first, literals } => {
                Some(vec![*literals.get(usize::try_from(index.checked_sub(*first)?).ok()?)?])
            }
            Self::Digits { first, digits } => {
                let offset: u64 = index.checked_sub(*first)?;
                let all: u64 = digits.iter().map(|&(weight, _)| weight).sum();
                let signed = digits.iter().map(|&(weight, lit)| lit ^ (offset & weight == 0));
                (offset & !all == 0).then(|| signed.collect())
            }
        }
    }
}
