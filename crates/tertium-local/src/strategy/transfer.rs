//! Clause weighting. Flips lower the weight of the false clauses; where none does, each false clause
//! takes weight from a true neighbour. This is DDFW (Ishtaiwi, Thornton, Sattar and Pham, 2005) with
//! the proportional transfers of TaSSAT (Chowdhury, Codel and Heule, 2024).

use tertium_cnf::{Lit, Var};

use super::Strategy;
use crate::Random;
use crate::state::{ClauseId, Clauses, Interpretation, Ledger, Supports};

const INITIAL_WEIGHT: i64 = 1000;
const RANDOM_DONOR_PROBABILITY: f64 = 0.1;

#[derive(Clone, Debug)]
pub(crate) struct WeightTransfer {
    supports: Supports,
    scores: Scores,
    /// When each variable was last flipped: the oldest wins a tie.
    flipped_at: Vec<u64>,
    flips: u64,
}

#[derive(Clone, Debug)]
struct Scores {
    weights: Vec<i64>,
    /// By how much a flip lowers the weight of the false clauses.
    gains: Vec<i64>,
    /// Every variable with a positive gain, and some whose gain has fallen since.
    promising: Vec<Var>,
    is_promising: Vec<bool>,
    /// The work not yet reported.
    ticks: u64,
}

impl Scores {
    #[inline]
    fn add(&mut self, var: usize, amount: i64) {
        self.gains[var] += amount;
        if amount > 0 && self.gains[var] > 0 && !self.is_promising[var] {
            self.is_promising[var] = true;
            self.promising.push(Var::new(var));
        }
    }

    #[inline]
    fn add_to_all(&mut self, clauses: &Clauses, id: ClauseId, amount: i64) {
        self.ticks += clauses.literals(id).len() as u64;
        clauses.literals(id).iter().for_each(|lit| self.add(lit.var().index(), amount));
    }
}

impl Ledger for Scores {
    #[inline]
    fn note_false(&mut self, clauses: &Clauses, id: ClauseId, change: i32) {
        self.add_to_all(clauses, id, i64::from(change) * self.weights[id as usize]);
    }

    #[inline]
    fn note_critical(&mut self, id: ClauseId, var: usize, change: i32) {
        self.ticks += 1;
        self.add(var, i64::from(-change) * self.weights[id as usize]);
    }
}

impl WeightTransfer {
    pub(crate) fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let mut scores = Scores {
            weights: vec![INITIAL_WEIGHT; clauses.len()],
            gains: vec![0; clauses.var_count()],
            promising: Vec::with_capacity(clauses.var_count()),
            is_promising: vec![false; clauses.var_count()],
            ticks: 0,
        };
        let supports = Supports::new(clauses, values, &mut scores);
        Self { supports, scores, flipped_at: vec![0; clauses.var_count()], flips: 0 }
    }

    /// The variable with the highest positive gain. In a long list, only the newest ones compete.
    fn best_var(&mut self) -> Option<Var> {
        const COMPETITORS: usize = 64;
        let Scores { gains, promising, is_promising, ticks, .. } = &mut self.scores;
        let mut best = None;
        let mut best_merit = (0, 0);
        let mut competitors = 0;
        for position in (0..promising.len()).rev() {
            *ticks += 1;
            let var = promising[position];
            let merit = (gains[var.index()], !self.flipped_at[var.index()]);
            if merit.0 <= 0 {
                is_promising[var.index()] = false;
                promising.swap_remove(position);
                continue;
            }
            if merit > best_merit {
                (best, best_merit) = (Some(var), merit);
            }
            competitors += 1;
            if competitors == COMPETITORS {
                break;
            }
        }
        best
    }

    /// Moves weight to every false clause.
    fn transfer(&mut self, clauses: &Clauses, random: &mut Random) {
        for position in 0..self.supports.falsified().len() {
            let id = self.supports.falsified()[position];
            let neighbour = if random.chance(RANDOM_DONOR_PROBABILITY) {
                None
            } else {
                self.heaviest_with(clauses, random.pick(clauses.literals(id)))
            };
            let Some(donor) = neighbour.or_else(|| self.random_donor(clauses, random)) else {
                continue;
            };
            let weight = self.scores.weights[donor as usize];
            // A donor has at least the initial weight, so it keeps a positive one.
            let amount = if weight == INITIAL_WEIGHT {
                3 * weight / 10
            } else {
                (weight + INITIAL_WEIGHT) / 10
            };
            self.scores.weights[donor as usize] -= amount;
            self.scores.weights[id as usize] += amount;
            self.scores.add_to_all(clauses, id, amount);
            if let Some(var) = self.supports.critical_var(donor) {
                self.scores.add(var.index(), amount);
            }
        }
    }

    /// What a clause can offer: its weight if it is true, else nothing.
    #[inline]
    fn offer(&self, id: ClauseId) -> i64 {
        self.scores.weights[id as usize] * i64::from(self.supports.is_true(id))
    }

    /// The heaviest true clause that holds `lit`, unless all have less than they began with.
    fn heaviest_with(&mut self, clauses: &Clauses, lit: Lit) -> Option<ClauseId> {
        self.scores.ticks += clauses.containing(lit).len() as u64;
        let mut heaviest = (INITIAL_WEIGHT - 1, None);
        for &neighbour in clauses.containing(lit) {
            if self.offer(neighbour) > heaviest.0 {
                heaviest = (self.offer(neighbour), Some(neighbour));
            }
        }
        heaviest.1
    }

    fn random_donor(&mut self, clauses: &Clauses, random: &mut Random) -> Option<ClauseId> {
        const DRAWS: usize = 64;
        (0..DRAWS).map(|_| random.below(clauses.len()) as ClauseId).find(|&id| {
            self.scores.ticks += 2;
            self.offer(id) >= INITIAL_WEIGHT
        })
    }
}

impl Strategy for WeightTransfer {
    fn falsified_count(&self) -> usize {
        self.supports.falsified().len()
    }

    #[inline]
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, random: &mut Random) -> u64 {
        /// After so many transfers in vain the donors have run dry, and a random flip moves on.
        const PATIENCE: usize = 100;
        let mut best = self.best_var();
        for _ in 0..PATIENCE {
            if best.is_some() {
                break;
            }
            self.transfer(clauses, random);
            best = self.best_var();
        }
        let var = best.unwrap_or_else(|| {
            let clause = clauses.literals(random.pick(self.supports.falsified()));
            random.pick(clause).var()
        });
        let lit = values.false_literal(var);
        values.make_true(lit);
        self.supports.make_true(clauses, lit, &mut self.scores);
        self.flips += 1;
        self.flipped_at[var.index()] = self.flips;
        clauses.flip_cost(lit) + std::mem::take(&mut self.scores.ticks)
    }
}
