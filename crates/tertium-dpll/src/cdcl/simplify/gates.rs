//! Finds clauses that define a variable. The other clauses then need no resolving among themselves when
//! it is eliminated (Eén and Biere, 2005).

use tertium_cnf::{Lit, Var};
use tertium_limits::Budget;

use super::dense::Dense;
use super::subsolver::Subsolver;
use crate::cdcl::Status;
use crate::cdcl::schedule::threshold;
use crate::cdcl::store::ClauseRef;
use crate::cdcl::table::LitMap;

const MOST_CLAUSES_FOR_IF_THEN_ELSE: usize = threshold(60, 20);
const MOST_CLAUSES_FOR_A_DEFINITION: usize = threshold(80, 24);
const TICKS_FOR_A_DEFINITION: u64 = 20_000;

/// The clauses of a variable: those with its positive literal, and those with its negative one.
pub(super) struct Sides {
    pub(super) var: Var,
    pub(super) clauses: [Vec<ClauseRef>; 2],
    /// How many clauses at the front of each side form the gate, if there is one.
    pub(super) gate: Option<[usize; 2]>,
}

impl Sides {
    pub(super) fn pivot(&self, side: usize) -> Lit {
        self.var.lit(side == 0)
    }

    fn set_gate(&mut self, is_gate: impl Fn(ClauseRef) -> bool) {
        self.gate = Some([0, 1].map(|side| {
            self.clauses[side].sort_by_key(|&clause| !is_gate(clause));
            self.clauses[side].partition_point(|&clause| is_gate(clause))
        }));
    }

    /// Looks for an equivalence, an AND or an if-then-else. `marks` is all false, and is left so.
    pub(super) fn find_gate(&mut self, dense: &Dense<'_>, marks: &mut LitMap<bool>) {
        self.gate = None;
        let gate = (self.find_and(dense, 0, marks))
            .or_else(|| self.find_and(dense, 1, marks))
            .or_else(|| self.find_if_then_else(dense));
        if let Some(gate) = gate {
            self.set_gate(|clause| gate.contains(&clause));
        }
    }

    /// A clause `o ∨ ¬a ∨ ¬b ..` on this side, with `¬o ∨ a`, `¬o ∨ b` .. on the other.
    fn find_and(
        &self,
        dense: &Dense<'_>,
        side: usize,
        marks: &mut LitMap<bool>,
    ) -> Option<Vec<ClauseRef>> {
        let output = self.pivot(side);
        let inputs =
            self.clauses[1 - side].iter().filter_map(|&clause| match *dense.literals(clause) {
                [first, second] => Some((if first == !output { second } else { first }, clause)),
                _ => None,
            });
        inputs.clone().for_each(|(input, _)| marks[input] = true);
        let is_base = |&clause: &ClauseRef| {
            dense.literals(clause).iter().all(|&lit| lit == output || marks[!lit])
        };
        let base = self.clauses[side]
            .iter()
            .copied()
            .filter(is_base)
            .min_by_key(|&clause| dense.literals(clause).len());
        inputs.clone().for_each(|(input, _)| marks[input] = false);
        let base = base?;
        let binaries = inputs.filter(|&(input, _)| dense.literals(base).contains(&!input));
        Some(binaries.map(|(_, clause)| clause).chain([base]).collect())
    }

    /// `o ∨ c ∨ t` and `o ∨ ¬c ∨ e`, with `¬o ∨ c ∨ ¬t` and `¬o ∨ ¬c ∨ ¬e`.
    fn find_if_then_else(&self, dense: &Dense<'_>) -> Option<Vec<ClauseRef>> {
        if self
            .clauses
            .iter()
            .any(|side| !(2..=MOST_CLAUSES_FOR_IF_THEN_ELSE).contains(&side.len()))
        {
            return None;
        }
        let ternaries = |side: usize| {
            self.clauses[side].iter().filter(|&&clause| dense.literals(clause).len() == 3).flat_map(
                |&clause| {
                    let literals = dense.literals(clause);
                    let at = literals.iter().position(|lit| lit.var() == self.var).unwrap_or(0);
                    let (first, second) = (literals[(at + 1) % 3], literals[(at + 2) % 3]);
                    [(first, second, clause), (second, first, clause)]
                },
            )
        };
        let negatives: Vec<(Lit, Lit, ClauseRef)> = ternaries(1).collect();
        let mut branches: Vec<(Lit, [ClauseRef; 2])> = Vec::new();
        for (condition, value, clause) in ternaries(0) {
            let Some(twin) = negatives.iter().find(|twin| (twin.0, twin.1) == (condition, !value))
            else {
                continue;
            };
            if let Some((_, other)) = branches.iter().find(|branch| branch.0 == !condition) {
                return Some(vec![clause, twin.2, other[0], other[1]]);
            }
            branches.push((condition, [clause, twin.2]));
        }
        None
    }

    /// Looks for any clauses that contradict each other once the variable is struck out of them (Fleury and
    /// Biere, 2021). Returns whether there are some.
    pub(super) fn find_definition(&mut self, dense: &mut Dense<'_>, budget: &Budget) -> bool {
        let clauses = self.clauses.concat();
        if clauses.len() > MOST_CLAUSES_FOR_A_DEFINITION {
            return false;
        }
        // Each clause is switched on by a variable beyond the store's.
        let (mut subsolver, first_switch) = (Subsolver::new(), dense.store.var_count());
        let mut switches = Vec::new();
        for (index, &clause) in clauses.iter().enumerate() {
            let switch = Var::new(first_switch + index).positive();
            let rest = dense.literals(clause).iter().copied().filter(|lit| lit.var() != self.var);
            let ticks = subsolver.add_clause(rest.chain([!switch])).len();
            dense.store.stats.ticks += 4 * ticks as u64;
            switches.push(subsolver.local(switch));
        }
        if subsolver.solve(dense.store, &switches, TICKS_FOR_A_DEFINITION, budget) != Status::Unsat
        {
            return false;
        }
        let failed = subsolver.engine().failed_assumptions().iter();
        let core: Vec<ClauseRef> =
            failed.map(|&lit| clauses[subsolver.outer(lit).var().index() - first_switch]).collect();
        self.set_gate(|clause| core.contains(&clause));
        true
    }
}
