//! What is done to an engine's numbers between searches.

use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_dpll::Cdcl;
use tertium_engine::numbers::{Problem, Sum};

use crate::Numbers;
use crate::arithmetic::floor_div;
use crate::load::Scaled;
use crate::state::Outcome;

impl Numbers {
    /// Has an engine enforce `problem`, or what that has gained since the last call.
    ///
    /// `clauses` must hold in all the engine's models, and may only have grown since the last call. Those that are
    /// about the problem's flags strengthen the linear relaxation.
    ///
    /// # Panics
    /// If the engine has another propagator.
    pub fn attach(engine: &mut Cdcl, problem: &Problem, clauses: &Cnf) {
        let Some(Self { loaded, clauses_read, .. }) = engine.propagator() else {
            engine.connect(Self::new());
            return Self::attach(engine, problem, clauses);
        };
        if *loaded == problem.extent() && *clauses_read == clauses.len() {
            return;
        }
        let (ranges, constraints) = problem.since(*loaded);
        observe(engine, problem.literals_since(*loaded));
        let mut conditions = Vec::new();
        edit(engine, |numbers| {
            let Self { network, loader, .. } = numbers;
            let flag_count = loader.flag_count();
            numbers.loaded = problem.extent();
            // Every number gets its variable, even if there turns out to be no model.
            let outcomes = ranges.iter().map(|&range| loader.add_number(network, range));
            outcomes.collect::<Vec<_>>().into_iter().collect::<Outcome>()?;
            constraints.iter().try_for_each(|constraint| loader.add(network, constraint))?;
            let first = if loader.flag_count() > flag_count { 0 } else { numbers.clauses_read };
            conditions = loader.read_clauses(clauses, first);
            numbers.clauses_read = clauses.len();
            numbers.start_afresh();
            Ok(())
        });
        observe(engine, conditions.into_iter());
    }

    /// The value of each number in the engine's last model. There are none if it has no numbers.
    pub fn values(engine: &Cdcl) -> &[i128] {
        engine.propagator::<Self>().map_or(&[], |numbers| &numbers.values)
    }

    /// Has the search lean toward models in which `cost` is low, and the relaxation bound it.
    ///
    /// # Panics
    /// If the engine has no numbers.
    pub fn aim(engine: &mut Cdcl, cost: &Sum) {
        edit(engine, |numbers| {
            numbers.objective = Some(numbers.loader.scaled(&mut numbers.network, cost));
            numbers.start_afresh();
            Ok(())
        });
    }

    /// A cost that no model is below.
    ///
    /// # Panics
    /// If the engine has no aim.
    pub fn least_cost(engine: &Cdcl) -> i128 {
        let numbers = engine.propagator::<Self>().expect("the engine has numbers");
        let Scaled { factor, view, offset } = numbers.objective.expect("there is an aim");
        factor * numbers.network.state.base(view) + offset
    }

    /// A literal that is true just when the cost is at most `most`.
    ///
    /// # Panics
    /// If the engine has no aim.
    pub fn cost_at_most(engine: &mut Cdcl, most: i128) -> Lit {
        let lit = engine.new_var().positive();
        observe(engine, [lit].into_iter());
        edit(engine, |numbers| {
            let Scaled { factor, view, offset } = numbers.objective.expect("there is an aim");
            numbers.network.state.tie(lit, -view, -floor_div(most - offset, factor))
        });
        lit
    }
}

fn observe(engine: &mut Cdcl, literals: impl Iterator<Item = Lit>) {
    let last = literals.inspect(|lit| engine.observe(lit.var())).max();
    if let Some(last) = last {
        edit(engine, |numbers| {
            numbers.network.state.admit(last);
            Ok(())
        });
    }
}

/// Changes the numbers at the root, and gives the engine what follows as clauses.
fn edit(engine: &mut Cdcl, change: impl FnOnce(&mut Numbers) -> Outcome) {
    let numbers = engine.propagator_mut::<Numbers>().expect("the engine has numbers");
    let outcome = change(numbers);
    let state = &mut numbers.network.state;
    let mut clauses = std::mem::take(&mut state.clauses);
    state.implied.drain(..).for_each(|lit| clauses.add_clause(&[lit]));
    if outcome.is_err() {
        clauses.add_clause(&[]);
    }
    clauses.clauses().for_each(|clause| engine.add_clause(clause));
}
