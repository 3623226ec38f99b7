use num_bigint::BigUint;
use tertium_cnf::{Cnf, Lit, Var};
use tertium_dpll::CdclOptions;
use tertium_engine::EngineFactory;
use tertium_limits::{Budget, Stop};

use crate::search::{self, Counting};
use crate::simplify::{Role, Simplified, simplify};
use crate::{Compiled, Listing, Scatter, Schedule};

/// A question about the models of a clause set: over which variables, and under which assumptions.
#[derive(Clone, Debug)]
pub struct Counter<'a> {
    cnf: &'a Cnf,
    over: Option<Vec<Var>>,
    assumptions: Vec<Lit>,
    pub(crate) schedule: Schedule,
    pub(crate) engines: &'a dyn EngineFactory,
}

impl<'a> Counter<'a> {
    /// Over all the variables of `cnf`, whether or not a clause names them.
    pub fn new(cnf: &'a Cnf) -> Self {
        let engines = &const { CdclOptions::new() };
        Self { cnf, over: None, assumptions: Vec::new(), schedule: Schedule::default(), engines }
    }

    /// Gives the search for a model that is hard to find to an engine from `engines`.
    #[must_use]
    #[doc(hidden)]
    pub fn engines(self, engines: &'a dyn EngineFactory) -> Self {
        Self { engines, ..self }
    }

    /// Over `vars` only: models that agree on them are one model.
    #[must_use]
    pub fn over(mut self, vars: impl IntoIterator<Item = Var>) -> Self {
        self.over = Some(vars.into_iter().collect());
        self
    }

    /// Only the models in which `literals` are true, along with any earlier assumptions.
    #[must_use]
    pub fn assuming(mut self, literals: impl IntoIterator<Item = Lit>) -> Self {
        self.assumptions.extend(literals);
        self
    }

    /// The exact number of models. The work keeps within the budget's memory limit, or else takes 1 GiB
    /// beyond the clauses.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out.
    #[doc(alias("#SAT", "model counting"))]
    pub fn count(&self, budget: &Budget) -> Result<BigUint, Stop> {
        let Some(problem) = self.simplified(Role::Counted, budget)? else {
            return Ok(BigUint::ZERO);
        };
        Ok(search::run(&problem, &mut Counting, &self.schedule, budget)?
            .map_or(BigUint::ZERO, BigUint::from))
    }

    /// Runs the search once, and keeps its result for further counts and for sampling.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out, or if the result outgrows half its memory limit, or else 512 MiB.
    #[doc(alias = "d-DNNF")]
    pub fn compile(&self, budget: &Budget) -> Result<Compiled, Stop> {
        Compiled::new(
            self.simplified(Role::Kept, budget)?.as_ref(),
            self.var_count(),
            &self.schedule,
            budget,
        )
    }

    /// A lazy listing of the models.
    pub fn listing(&self) -> Listing {
        Listing::new(self)
    }

    /// A source of random models that needs no compiling, and is not uniform.
    pub fn scatter(&self) -> Scatter {
        Scatter::new(self)
    }

    /// With the assumptions as unit clauses.
    pub(crate) fn to_cnf(&self) -> Cnf {
        let mut cnf: Cnf = self.clauses().collect();
        cnf.ensure_vars(self.var_count());
        cnf
    }

    pub(crate) fn var_count(&self) -> usize {
        let named =
            self.over.iter().flatten().copied().chain(self.assumptions.iter().map(|lit| lit.var()));
        named.map(|var| var.index() + 1).fold(self.cnf.var_count(), usize::max)
    }

    pub(crate) fn counted_vars(&self) -> Vec<Var> {
        self.over.clone().unwrap_or_else(|| Var::first(self.var_count()).collect())
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        self.cnf.clauses().chain(self.assumptions.chunks(1))
    }

    fn simplified(&self, role: Role, budget: &Budget) -> Result<Option<Simplified>, Stop> {
        budget.check()?;
        let mut roles: Vec<Role> = vec![Role::Hidden; self.var_count()];
        self.counted_vars().into_iter().for_each(|var| roles[var.index()] = role);
        simplify(self.clauses(), roles, &self.schedule, self.engines, budget)
    }
}
