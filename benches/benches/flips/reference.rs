//! probSAT as one would first write it: nested vectors, and breaks counted anew for each flip.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tertium_cnf::{Cnf, Lit};

pub(crate) struct Reference {
    clauses: Vec<Vec<Lit>>,
    occurrences: Vec<Vec<usize>>,
    values: Vec<bool>,
    true_counts: Vec<u32>,
    falsified: Vec<usize>,
    positions: Vec<usize>,
    odds: Vec<f64>,
    rng: Xoshiro256PlusPlus,
}

impl Reference {
    pub(crate) fn new(cnf: &Cnf) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut search = Self {
            clauses: cnf.clauses().map(<[Lit]>::to_vec).collect(),
            occurrences: vec![Vec::new(); 2 * cnf.var_count()],
            values: (0..cnf.var_count()).map(|_| rng.random()).collect(),
            true_counts: vec![0; cnf.len()],
            falsified: Vec::new(),
            positions: vec![0; cnf.len()],
            odds: Vec::new(),
            rng,
        };
        for (index, clause) in cnf.clauses().enumerate() {
            for lit in clause {
                search.occurrences[lit.index()].push(index);
                search.true_counts[index] +=
                    u32::from(search.values[lit.var().index()] == lit.is_positive());
            }
            if search.true_counts[index] == 0 {
                search.positions[index] = search.falsified.len();
                search.falsified.push(index);
            }
        }
        search
    }

    pub(crate) fn flip(&mut self) {
        let clause = &self.clauses[self.falsified[self.rng.random_range(0..self.falsified.len())]];
        self.odds.clear();
        for &lit in clause {
            let critical = self.occurrences[(!lit).index()]
                .iter()
                .filter(|&&index| self.true_counts[index] == 1);
            let breaks = critical.count() as f64;
            self.odds.push(match clause.len() {
                3 => (0.9 + breaks).powf(-2.06),
                5 => 3.7_f64.powf(-breaks),
                _ => 5.4_f64.powf(-breaks),
            });
        }
        let mut rest = self.rng.random::<f64>() * self.odds.iter().sum::<f64>();
        let chosen = self.odds.iter().position(|odds| {
            rest -= odds;
            rest < 0.0
        });
        self.make_true(clause[chosen.unwrap_or(0)]);
    }

    fn make_true(&mut self, lit: Lit) {
        self.values[lit.var().index()] = lit.is_positive();
        for &index in &self.occurrences[lit.index()] {
            self.true_counts[index] += 1;
            if self.true_counts[index] == 1 {
                self.positions[self.falsified[self.falsified.len() - 1]] = self.positions[index];
                self.falsified.swap_remove(self.positions[index]);
            }
        }
        for &index in &self.occurrences[(!lit).index()] {
            self.true_counts[index] -= 1;
            if self.true_counts[index] == 0 {
                self.positions[index] = self.falsified.len();
                self.falsified.push(index);
            }
        }
    }
}
