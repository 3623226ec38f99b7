use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Lit};
use tertium_formula::{Formula, Variable};
use tertium_limits::{Budget, Stop};

use super::factors::Factors;
use super::space::Space;
use super::{BigUint, Compiled, Cover, Models, Samples};
use crate::{Error, Handle, Model, Solver};

/// The legal states of a [`Solver`], perhaps under assumptions, or seen through some variables only.
#[derive(Clone, Debug)]
pub struct States<'a> {
    pub(super) solver: &'a Solver,
    assumptions: Vec<Formula>,
    /// Distinct indices of variables.
    pub(super) chosen: Option<Vec<usize>>,
}

impl Solver {
    /// The legal states, over all variables, or over those that a DIMACS file lists in `c p show` or `c ind`.
    pub fn states(&self) -> States<'_> {
        let shown = self.theory.file().and_then(|file| file.document().shown());
        let chosen: Option<Vec<usize>> =
            shown.map(|vars| distinct(vars.iter().map(|var| var.index())));
        States { solver: self, assumptions: Vec::new(), chosen }
    }

    /// The exact number of legal [`states`](Self::states).
    ///
    /// # Errors
    /// As [`States::count`].
    #[doc(alias("#SAT", "model counting"))]
    pub fn count(&self) -> Result<BigUint, Error> {
        self.states().count()
    }

    /// The legal [`states`](Self::states), one at a time and without repeats.
    pub fn models(&self) -> Models {
        self.states().models()
    }
}

impl States<'_> {
    /// Only the states that also meet `assumptions`.
    ///
    /// # Errors
    /// If a variable is not the solver's.
    pub fn assuming(
        mut self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Self, Error> {
        self.assumptions.append(&mut self.solver.admit(assumptions)?);
        Ok(self)
    }

    /// States that agree on `variables` are one state. A model then shows one way to complete it.
    ///
    /// # Errors
    /// If a variable is not the solver's.
    pub fn over(mut self, variables: impl IntoIterator<Item = impl Handle>) -> Result<Self, Error> {
        let vocabulary = self.solver.theory.variables.vocabulary();
        let index =
            |variable: &Variable| vocabulary.check_variable(variable).map(|()| variable.index());
        let indices: Vec<usize> =
            variables.into_iter().map(|each| index(each.variable())).collect::<Result<_, _>>()?;
        self.chosen = Some(distinct(indices.into_iter()));
        Ok(self)
    }

    /// The variables that tell the states apart.
    pub fn variables(&self) -> Vec<Variable> {
        self.indices().into_iter().map(|index| self.solver.variables()[index].clone()).collect()
    }

    /// Whether the variables were chosen, by [`over`](Self::over) or by a DIMACS file.
    pub fn is_projected(&self) -> bool {
        self.chosen.is_some()
    }

    /// How many there are, exactly, times the `MUST MULTIPLY BY` of a DIMACS file that is not weighted.
    ///
    /// # Errors
    /// [`Error::Stopped`]; [`Error::Dimacs`] if that multiplier cannot be read.
    pub fn count(&self) -> Result<BigUint, Error> {
        let multiplier = self.whole_multiplier()?;
        let budget = self.solver.budget();
        Ok(self.factors(&budget)?.count(&budget)? * multiplier)
    }

    /// Each of them once. The listing is lazy, and its time limit runs from this call.
    pub fn models(&self) -> Models {
        let budget = self.solver.budget();
        Models::new(self.space(&budget), budget)
    }

    /// An endless stream in which each state has exactly the same chance. It follows the solver's seed.
    ///
    /// ```
    /// let solver = tertium::Solver::parse("var x, y: 0..=9; x < y")?;
    /// for model in solver.states().samples()?.take(5) {
    ///     assert!(solver.broken_rules(&model?)?.is_empty());
    /// }
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoModel`]; [`Error::Stopped`], also if the rules are too hard to compile.
    pub fn samples(&self) -> Result<Samples, Error> {
        let budget = self.solver.budget();
        Samples::uniform(self.factors(&budget)?, self.solver.settings.seed, budget)
    }

    /// An endless stream of random states that needs no compiling. It is **not uniform**.
    ///
    /// # Errors
    /// [`Error::NoModel`] or [`Error::Stopped`].
    pub fn scattered_samples(&self) -> Result<Samples, Error> {
        let budget = self.solver.budget();
        Samples::scattered(self.space(&budget)?, self.solver.settings.seed, budget)
    }

    /// Searches once, so that each count under choices then takes one pass.
    ///
    /// # Errors
    /// [`Error::Stopped`], also if the rules are too hard to compile.
    pub fn compile(&self) -> Result<Compiled, Error> {
        let budget = self.solver.budget();
        let space = self.unchosen_space(&budget)?;
        Ok(Compiled::new(space, &self.variables(), &budget)?)
    }

    /// Few states that contain every legal combination of values: `Cover::new(2)` asks for all pairs.
    ///
    /// ```
    /// let solver = tertium::Solver::parse("p | q | r")?;
    /// assert_eq!(solver.states().cover(tertium::states::Cover::new(2))?.len(), 4);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoModel`]; [`Error::Stopped`], at once if the request is [too large](Cover::admit).
    pub fn cover(&self, cover: Cover) -> Result<Vec<Model>, Error> {
        self.cover_with_progress(cover, |_| {})
    }

    /// As [`cover`](Self::cover). It often tells `on_progress` what share of the work is done, from 0 to 1.
    ///
    /// # Errors
    /// As [`cover`](Self::cover).
    pub fn cover_with_progress(
        &self,
        cover: Cover,
        on_progress: impl FnMut(f64),
    ) -> Result<Vec<Model>, Error> {
        let budget = self.solver.budget();
        let variables: Vec<Variable> = self.variables();
        cover.admit(variables.iter().map(|each| each.domain().last_index().saturating_add(1)))?;
        let mut space = self.unchosen_space(&budget)?;
        let values = variables.iter().map(|variable| space.value_literals(variable, &budget));
        let values: Vec<Vec<Lit>> = values.collect::<Result<_, _>>()?;
        space.choose(&self.indices(), &budget)?;
        let rows: Vec<Assignment> =
            cover.build_with_engines(space.cnf(), &values, &space.engines, &budget, on_progress)?;
        if rows.is_empty() {
            return Err(Error::NoModel);
        }
        let model = |row: Assignment| budget.check().and_then(|()| space.model(&row));
        Ok(rows.into_iter().map(model).collect::<Result<_, _>>()?)
    }

    pub(super) fn space(&self, budget: &Budget) -> Result<Space, Stop> {
        let mut space = self.unchosen_space(budget)?;
        space.choose(&self.indices(), budget)?;
        Ok(space)
    }

    fn factors(&self, budget: &Budget) -> Result<Factors, Stop> {
        let Solver { theory, settings, .. } = self.solver;
        Factors::new(theory, &self.assumptions, &self.indices(), settings.engines(), budget)
    }

    fn unchosen_space(&self, budget: &Budget) -> Result<Space, Stop> {
        Space::new(&self.solver.theory, &self.assumptions, self.solver.settings.engines(), budget)
    }

    fn indices(&self) -> Vec<usize> {
        self.chosen.clone().unwrap_or_else(|| (0..self.solver.theory.variables.len()).collect())
    }
}

fn distinct(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen: FxHashSet<usize> = FxHashSet::default();
    indices.filter(|&index| seen.insert(index)).collect()
}
