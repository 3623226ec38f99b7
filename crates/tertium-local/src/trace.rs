//! A search step by step. Scores and candidates are worked out from their definitions, apart from
//! the search's own bookkeeping.

use tertium_cnf::{Answer, Assignment, Cnf, Lit, Var};
use tertium_limits::{Budget, SizeLimit, Stop};

use crate::walk::falsified_clauses;
use crate::{LocalSearch, Report, Search};

const CELL_LIMIT: SizeLimit =
    SizeLimit::new(1_000_000, "entries in a table of flips", "allow fewer tries or flips");

/// The record of a search, made by [`Walk::trace`](crate::Walk::trace).
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    method: LocalSearch,
    steps: Vec<Step>,
    report: Report,
}

/// An interpretation that a search visited, and the flip by which it left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    try_number: u64,
    interpretation: Assignment,
    falsified: Vec<usize>,
    satisfied: usize,
    satisfied_after_flip: Vec<usize>,
    candidates: Vec<Var>,
    flipped: Option<Var>,
    greedy: bool,
}

impl Trace {
    pub(crate) fn record(
        cnf: &Cnf,
        method: LocalSearch,
        mut search: Search,
        budget: &Budget,
    ) -> Self {
        let mut steps: Vec<Step> = Vec::new();
        let mut cells = 0;
        let answer = loop {
            let before = (search.tries(), search.flips());
            // One tick is one move: a flip, or the start of a try.
            let mut answer = search.run(1, budget);
            if before == (search.tries(), search.flips()) {
                break answer;
            }
            let step = Step::at(cnf, search.tries(), search.current());
            if let Some(last) = steps.last_mut().filter(|last| last.try_number == step.try_number) {
                last.leave_for(&step, cnf, &search);
            }
            cells += 1 + cnf.var_count() + step.falsified.len();
            steps.push(step);
            if let (Err(stop), false) = (CELL_LIMIT.admit(cells as u64), search.is_over()) {
                answer = Answer::Unknown(stop);
            }
            if answer != Answer::Unknown(Stop::StepLimit) {
                break answer;
            }
        };
        Self { method, steps, report: Report::of(&search, answer, cnf) }
    }

    /// The method that searched.
    pub fn method(&self) -> LocalSearch {
        self.method
    }

    /// The interpretations visited, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// How the search ended.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl Step {
    fn at(cnf: &Cnf, try_number: u64, interpretation: Assignment) -> Self {
        let falsified: Vec<usize> = falsified_clauses(cnf, &interpretation).collect();
        let satisfied = cnf.len() - falsified.len();
        let mut satisfied_after_flip = vec![satisfied; interpretation.var_count()];
        let mut literals: Vec<Lit> = Vec::new();
        for clause in cnf.clauses() {
            clause.clone_into(&mut literals);
            literals.sort_unstable();
            literals.dedup();
            let mut true_literals = literals.iter().filter(|&&lit| interpretation.satisfies(lit));
            match (true_literals.next(), true_literals.next()) {
                (None, _) => {
                    literals.iter().for_each(|lit| satisfied_after_flip[lit.var().index()] += 1)
                }
                (Some(&lit), None) if !literals.contains(&!lit) => {
                    satisfied_after_flip[lit.var().index()] -= 1
                }
                _ => {}
            }
        }
        let (candidates, flipped, greedy) = (Vec::new(), None, false);
        Self {
            try_number,
            interpretation,
            falsified,
            satisfied,
            satisfied_after_flip,
            candidates,
            flipped,
            greedy,
        }
    }

    /// Fills in the flip that led to `next`.
    fn leave_for(&mut self, next: &Self, cnf: &Cnf, search: &Search) {
        let vars = Var::first(self.interpretation.var_count());
        self.flipped = vars
            .clone()
            .find(|&var| self.interpretation.value(var) != next.interpretation.value(var));
        self.greedy = search.last_flip_was_greedy();
        let mut is_candidate = vec![self.greedy; vars.len()];
        for lit in self.falsified.iter().flat_map(|&index| cnf.clause(index)) {
            is_candidate[lit.var().index()] = true;
        }
        search.fixed().iter().for_each(|lit| is_candidate[lit.var().index()] = false);
        self.candidates =
            vars.filter(|var| is_candidate[var.index()] && var.index() < cnf.var_count()).collect();
        if self.greedy {
            let score = |var: &Var| self.satisfied_after_flip[var.index()];
            let best = self.candidates.iter().map(score).max();
            self.candidates.retain(|var| Some(score(var)) == best);
        }
    }

    /// The try that it belongs to, counted from 1.
    pub fn try_number(&self) -> u64 {
        self.try_number
    }

    /// The interpretation, before the flip.
    pub fn interpretation(&self) -> &Assignment {
        &self.interpretation
    }

    /// The inrandoms of the clauses that are false in it.
    pub fn falsified(&self) -> &[usize] {
        &self.falsified
    }

    /// How many clauses are true in it.
    pub fn satisfied(&self) -> usize {
        self.satisfied
    }

    /// For each variable, how many clauses would be true after its flip.
    pub fn satisfied_after_flip(&self) -> &[usize] {
        &self.satisfied_after_flip
    }

    /// The variables that the flip was chosen from, in order; none at the end of a try.
    pub fn candidates(&self) -> &[Var] {
        &self.candidates
    }

    /// The variable flipped; none at the end of a try.
    pub fn flipped(&self) -> Option<Var> {
        self.flipped
    }

    /// Whether the flip was GSAT's greedy move.
    pub fn is_greedy(&self) -> bool {
        self.greedy
    }
}
