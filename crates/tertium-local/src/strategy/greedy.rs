//! GSAT, with or without random walks.

use tertium_cnf::{Lit, Var};

use super::Strategy;
use super::ranking::Ranking;
use crate::Random;
use crate::state::{ClauseId, Clauses, Interpretation, Ledger, Supports};

#[derive(Clone, Debug)]
pub(crate) struct Greedy {
    supports: Supports,
    scores: Scores,
    greedy_probability: f64,
    last_was_greedy: bool,
}

#[derive(Clone, Debug)]
struct Scores {
    /// By how many more clauses are true after a flip.
    gains: Ranking,
    /// By how many false clauses a variable occurs in.
    makes: Ranking,
}

impl Ledger for Scores {
    fn note_false(&mut self, clauses: &Clauses, id: ClauseId, change: i32) {
        for lit in clauses.literals(id) {
            self.gains.step(lit.var().index(), change);
            self.makes.step(lit.var().index(), change);
        }
    }

    fn note_critical(&mut self, _: ClauseId, var: usize, change: i32) {
        self.gains.step(var, -change);
    }
}

impl Greedy {
    pub(crate) fn new(
        clauses: &Clauses,
        fixed: &[Lit],
        values: &Interpretation,
        greedy_probability: f64,
    ) -> Self {
        let mut is_free = vec![true; clauses.var_count()];
        for lit in fixed.iter().filter(|lit| lit.var().index() < clauses.var_count()) {
            is_free[lit.var().index()] = false;
        }
        let free = Var::first(clauses.var_count()).filter(|var| is_free[var.index()]).collect();
        // In the middle of a flip, the clauses of both polarities count against the variable.
        let gains = Ranking::new(free, clauses.var_count(), 2 * clauses.most_occurrences());
        let mut scores = Scores { makes: gains.clone(), gains };
        let supports = Supports::new(clauses, values, &mut scores);
        Self { supports, scores, greedy_probability, last_was_greedy: true }
    }

    pub(crate) fn last_was_greedy(&self) -> bool {
        self.last_was_greedy
    }
}

impl Strategy for Greedy {
    fn falsified_count(&self) -> usize {
        self.supports.falsified().len()
    }

    #[inline]
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, random: &mut Random) -> u64 {
        self.last_was_greedy = random.chance(self.greedy_probability);
        let Scores { gains, makes } = &self.scores;
        let var = random.pick(if self.last_was_greedy { gains.best() } else { makes.positive() });
        let lit = values.false_literal(var);
        values.make_true(lit);
        self.supports.make_true(clauses, lit, &mut self.scores);
        1 + 2 * clauses.flip_cost(lit)
    }
}
