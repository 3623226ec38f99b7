//! A solver's rules in a normal form.

use tertium_formula::{Formula, Problem, Rule, Top};
use tertium_limits::{Budget, Stop};
use tertium_normal::{cnf, dnf, nnf, rename, tseitin};

use crate::{Error, Solver};

/// What [`Solver::convert`] rewrites the rules to. An atom over finite domains stays an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// Each rule in negation normal form, under its own name.
    Nnf,
    /// One equivalent rule in disjunctive normal form.
    Dnf,
    /// Equivalent clauses, one a rule.
    Cnf,
    /// Clauses with a new variable for each subformula. They have just as many models.
    Tseitin,
    /// Clauses of at most three literals, with new variables. They have a model if the rules have one.
    ThreeSat,
}

impl Solver {
    /// The problem with its rules rewritten. Every model of it is, without any new variables, one of the rules.
    ///
    /// ```
    /// use tertium::methods::Target;
    ///
    /// let problem = tertium::Solver::parse("p -> q & r")?.convert(Target::Cnf)?;
    /// assert_eq!(problem.conjunction().to_string(), "(!p | q) & (!p | r)");
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Stopped`] if the form is too large, or a limit of the solver is met.
    pub fn convert(&self, target: Target) -> Result<Problem, Error> {
        let budget = self.budget();
        Ok(converted(self.to_problem(), target, &budget)?)
    }
}

pub(super) fn converted(
    mut problem: Problem,
    target: Target,
    budget: &Budget,
) -> Result<Problem, Stop> {
    let whole: Formula = problem.conjunction();
    let formulas: Vec<Formula> = match target {
        Target::Nnf => {
            for rule in &mut problem.rules {
                rule.formula = nnf(&rule.formula, budget)?;
            }
            return Ok(problem);
        }
        Target::Dnf => vec![dnf(&whole, budget)?],
        Target::Cnf => conjuncts(&cnf(&whole, budget)?).to_vec(),
        Target::Tseitin => tseitin(&whole, budget)?.to_formulas(&mut problem.vocabulary, budget)?,
        Target::ThreeSat => rename(&whole, budget)?
            .into_three_sat(budget)?
            .to_formulas(&mut problem.vocabulary, budget)?,
    };
    problem.rules = formulas.into_iter().map(Rule::from).collect();
    Ok(problem)
}

pub(super) fn conjuncts(formula: &Formula) -> &[Formula] {
    match formula.top() {
        Top::And(operands) => operands,
        _ => std::slice::from_ref(formula),
    }
}
