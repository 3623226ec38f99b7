//! The choice of engine. All but the main one start afresh at each query.

use tertium_auto::Standalone;
use tertium_cnf::{Answer, Cnf};
use tertium_dpll::textbook::{Dpll, Resolution, TwoSat};
use tertium_engine::Engine as _;
use tertium_formula::{Formula, PartialInterpretation, Splitting, TruthTable, all_of};
use tertium_limits::{Budget, SizeLimit, Stop};
use tertium_local::{Report, Walk};
use tertium_plfd::Options;

use crate::translation::Translation;
use crate::{Engine, Model, Solver, Statistics};

const TWO_LITERALS: SizeLimit = SizeLimit::new(
    2,
    "literals in a clause for the 2-SAT engine",
    "`auto` takes clauses of any length",
);

impl Solver {
    /// A state that meets the rules and the assumptions, if there is one, by the chosen engine.
    pub(crate) fn find_by_engine(
        &mut self,
        assumptions: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let seed: u64 = self.settings.seed;
        match self.settings.engine {
            Engine::Auto => self.session.find(&self.theory, assumptions, budget),
            Engine::Cdcl => self.session.find_with(false, &self.theory, assumptions, budget),
            Engine::Dpll => {
                self.on_clauses(assumptions, budget, |cnf, _| Dpll::new().solve(cnf, budget))
            }
            Engine::Lookahead => self.on_clauses(assumptions, budget, |cnf, _| {
                let mut engine = Standalone::lookahead();
                engine.add_cnf(cnf);
                match engine.has_model(&[], budget) {
                    Ok(true) => Answer::Sat(engine.model().clone()),
                    Ok(false) => Answer::Unsat,
                    Err(stop) => Answer::Unknown(stop),
                }
            }),
            Engine::Resolution => {
                self.on_clauses(assumptions, budget, |cnf, _| Resolution::new().solve(cnf, budget))
            }
            Engine::TwoSat => self.on_clauses(assumptions, budget, |cnf, _| {
                TwoSat::new(cnf)
                    .map_or(Answer::Unknown(TWO_LITERALS.into()), |graph| graph.solve(budget))
            }),
            Engine::Splitting => {
                self.on_formula(assumptions, budget, |all| Splitting::new().solve(all, budget))
            }
            Engine::TruthTable => {
                self.on_formula(assumptions, budget, |all| TruthTable::solve(all, budget))
            }
            Engine::Tableau => {
                self.on_formula(assumptions, budget, |all| tertium_tableau::solve(all, budget))
            }
            Engine::Local(method) => self.on_clauses(assumptions, budget, |cnf, work| {
                let report: Report = Walk::new(cnf, method).seed(seed).run(budget);
                work.flips += report.flips();
                report.answer()
            }),
        }
    }

    fn on_formula(
        &self,
        assumptions: &[Formula],
        budget: &Budget,
        solve: impl FnOnce(&Formula) -> Result<Option<PartialInterpretation>, Stop>,
    ) -> Result<Option<Model>, Stop> {
        let all: Formula = all_of(
            self.theory.formulas_within(budget)?.into_iter().chain(assumptions.iter().cloned()),
        );
        let found = solve(&all)?.map(|partial| {
            let indices: Vec<u64> =
                partial.completed(self.theory.variables.vocabulary()).indices().to_vec();
            Model::new(self.theory.variables.clone(), indices).checked(&self.theory, assumptions)
        });
        found.transpose()
    }

    fn on_clauses(
        &mut self,
        assumptions: &[Formula],
        budget: &Budget,
        solve: impl FnOnce(&Cnf, &mut Statistics) -> Answer,
    ) -> Result<Option<Model>, Stop> {
        let translation = Translation::whole(&self.theory, assumptions, Options::new(), budget)?;
        let work: &mut Statistics = &mut self.session.other_work;
        (work.variables, work.clauses) = (translation.cnf().var_count(), translation.cnf().len());
        match solve(translation.cnf(), work) {
            Answer::Sat(values) => translation.model(&self.theory, assumptions, &values).map(Some),
            Answer::Unsat => Ok(None),
            Answer::Unknown(stop) => Err(stop),
        }
    }
}
