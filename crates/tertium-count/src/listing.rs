//! Lists models without blocking clauses (Gebser, Kaufmann and Schaub, 2009): the decisions on counted
//! variables are a counter that only moves forward, so the last model costs no more than the first.

use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_engine::Engine;
use tertium_limits::{Budget, Stop};

use crate::Counter;
use crate::simplify::normalised;
use crate::solver::{Attempt, Solver};

/// The models of a clause set, one at a time. No two agree on all the counted variables.
#[derive(Clone, Debug)]
pub struct Listing {
    solver: Solver,
    vars: Vec<Var>,
    counted: Vec<Var>,
    /// One for each level of the solver. All the models before these decisions have been listed.
    decisions: Vec<Decision>,
    state: State,
    model: Assignment,
    /// Takes over when a branch is hard. The clauses wait here until then.
    engine: Box<dyn Engine>,
    waiting: Option<Cnf>,
    max_conflicts: u64,
}

#[derive(Clone, Copy, Debug)]
struct Decision {
    lit: Lit,
    is_second: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Unexplored,
    Exhausted,
}

impl Listing {
    pub(crate) fn new(counter: &Counter<'_>) -> Self {
        let cnf: Cnf = counter.to_cnf();
        let mut solver = Solver::new(cnf.var_count(), &counter.schedule);
        let is_consistent: bool = cnf
            .clauses()
            .filter_map(|clause| normalised(clause.to_vec()))
            .all(|clause| solver.add(&clause).is_ok());
        Self {
            solver,
            vars: Var::first(cnf.var_count()).collect(),
            counted: counter.counted_vars(),
            decisions: Vec::new(),
            state: if is_consistent { State::Unexplored } else { State::Exhausted },
            model: Assignment::all_false(cnf.var_count()),
            engine: counter.engines.engine(),
            waiting: Some(cnf),
            max_conflicts: counter.schedule.conflicts_per_attempt,
        }
    }

    /// The next model, with a value for every variable; none after the last.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out. Another call goes on from there.
    pub fn next_model(&mut self, budget: &Budget) -> Result<Option<&Assignment>, Stop> {
        loop {
            while self.state == State::Exhausted {
                if !self.next_branch() {
                    return Ok(None);
                }
            }
            let found: Result<bool, Stop> = self.find_model(budget);
            self.solver.backtrack_to_level(self.decisions.len());
            let found: bool = found?;
            self.state = State::Exhausted;
            if found {
                self.follow_model();
                return Ok(Some(&self.model));
            }
        }
    }

    /// Flips the latest decision that has a second branch left, and tells whether there was one.
    fn next_branch(&mut self) -> bool {
        while self.decisions.pop_if(|decision| decision.is_second).is_some() {}
        let Some(Decision { lit, .. }) = self.decisions.pop() else { return false };
        self.solver.backtrack_to_level(self.decisions.len());
        self.decisions.push(Decision { lit: !lit, is_second: true });
        match self.solver.decide(!lit) {
            Ok(()) => self.state = State::Unexplored,
            Err(conflict) if self.solver.level_of(conflict) > 0 => _ = self.solver.learn(conflict),
            Err(_) => {}
        }
        true
    }

    fn find_model(&mut self, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(self.vars.len() as u64 + 1)?;
        match self.solver.satisfy(&self.vars, self.max_conflicts, &mut budget.meter())? {
            Attempt::Satisfied => self.solver.trail().iter().for_each(|&lit| self.model.set(lit)),
            Attempt::Refuted(_) => return Ok(false),
            Attempt::GaveUp => {
                self.waiting.take().inspect(|cnf| self.engine.add_cnf(cnf));
                let assumptions: Vec<Lit> =
                    self.decisions.iter().map(|decision| decision.lit).collect();
                if !self.engine.has_model(&assumptions, budget)? {
                    return Ok(false);
                }
                self.model.clone_from(self.engine.model());
            }
        }
        Ok(true)
    }

    fn follow_model(&mut self) {
        for &var in &self.counted {
            if self.solver.is_open(var) {
                let lit: Lit = var.lit(self.model.value(var));
                self.decisions.push(Decision { lit, is_second: false });
                self.solver.decide(lit).expect("the literals of a model do not clash");
            }
        }
    }
}
