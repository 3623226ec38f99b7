//! Random k-SAT.

use rand::seq::index;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};

use crate::OptionError;

/// How a random clause is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ClauseModel {
    /// Its variables differ, and each has a random sign. Published thresholds are of this model.
    #[default]
    Distinct,
    /// Each literal is drawn by itself, so a variable may come twice, with either sign.
    Independent,
    /// As `Distinct`, among the clauses that a hidden random interpretation satisfies.
    Planted,
}

/// A recipe for random clauses of one length.
///
/// ```
/// use tertium_local::{ClauseModel, RandomCnf};
///
/// let recipe = RandomCnf::new(ClauseModel::Planted, 3, 50, 400)?.seed(7);
/// assert!(recipe.generate().is_satisfied_by(&recipe.planted().unwrap()));
/// # Ok::<(), tertium_local::OptionError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct RandomCnf {
    model: ClauseModel,
    width: usize,
    var_count: usize,
    clause_count: usize,
    seed: u64,
}

impl RandomCnf {
    /// `clause_count` clauses of `width` literals over `var_count` variables, with the seed 0.
    ///
    /// # Errors
    /// If there are no variables, no literals, more distinct variables in a clause than there are,
    /// or more variables or literals than a [`Cnf`] holds.
    pub fn new(
        model: ClauseModel,
        width: usize,
        var_count: usize,
        clause_count: usize,
    ) -> Result<Self, OptionError> {
        if var_count == 0 {
            Err(OptionError::NoVariables)
        } else if width == 0 {
            Err(OptionError::NoLiterals)
        } else if var_count > Var::LIMIT {
            Err(OptionError::TooManyVariables(var_count))
        } else if width > var_count && model != ClauseModel::Independent {
            Err(OptionError::TooWide { width, var_count })
        } else if width
            .checked_mul(clause_count)
            .is_none_or(|literals| literals > Cnf::LITERAL_LIMIT)
        {
            Err(OptionError::TooManyLiterals { width, clause_count })
        } else {
            Ok(Self { model, width, var_count, clause_count, seed: 0 })
        }
    }

    /// The same seed gives the same clauses on every platform. With more clauses, the first stay the same.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many variables there are.
    pub fn var_count(&self) -> usize {
        self.var_count
    }

    /// How many clauses there are.
    pub fn clause_count(&self) -> usize {
        self.clause_count
    }

    /// The hidden model of [`ClauseModel::Planted`]; none for the other models.
    pub fn planted(&self) -> Option<Assignment> {
        (self.model == ClauseModel::Planted).then(|| {
            let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
            rng.set_stream(1);
            (0..self.var_count).map(|_| rng.random()).collect::<Vec<bool>>().into()
        })
    }

    /// The clause set.
    pub fn generate(&self) -> Cnf {
        let mut cnf = Cnf::new();
        cnf.ensure_vars(self.var_count);
        self.clauses().for_each(|clause| cnf.add_clause(&clause));
        cnf
    }

    /// The same clauses one at a time, for a set too large to hold.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = Vec<Lit>> + use<> {
        let (recipe, planted) = (*self, self.planted());
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        (0..self.clause_count).map(move |_| {
            loop {
                let clause = recipe.draw(&mut rng);
                if planted
                    .as_ref()
                    .is_none_or(|model| clause.iter().any(|&lit| model.satisfies(lit)))
                {
                    break clause;
                }
            }
        })
    }

    fn draw(&self, rng: &mut ChaCha8Rng) -> Vec<Lit> {
        if self.model == ClauseModel::Independent {
            let codes = 0..2 * self.var_count as u32;
            (0..self.width).map(|_| Lit::from_code(rng.random_range(codes.clone()))).collect()
        } else {
            let vars = index::sample(rng, self.var_count, self.width);
            vars.into_iter().map(|var| Var::new(var).lit(rng.random())).collect()
        }
    }
}
