//! Colour refinement: literals keep one colour for as long as their clauses look alike. The colours
//! are hashes, and only suggest symmetries.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Cnf, Lit};

use super::mapping::{Checker, Mapping};
use crate::lists::scatter;
use crate::work::{Halt, Work};

/// Deep circuits would take a round for each layer, and have nothing to gain.
const MOST_ROUNDS: usize = 12;

/// By literal.
#[derive(Clone)]
pub(super) struct Colouring {
    colours: Vec<u64>,
    /// Whether its variable is in some clause.
    is_used: Vec<bool>,
    singled_out: u64,
}

impl Colouring {
    pub(super) fn new(var_count: usize) -> Self {
        Self { colours: vec![1; 2 * var_count], is_used: Vec::new(), singled_out: 0 }
    }

    pub(super) fn of(&self, lit: Lit) -> u64 {
        self.colours[lit.index()]
    }

    /// Gives `lit` a colour of its own.
    pub(super) fn single_out(&mut self, lit: Lit) {
        self.singled_out += 1;
        self.colours[lit.index()] = scatter(self.of(lit) ^ scatter(self.singled_out));
    }

    /// Mixes each literal's clauses into its colour, until that tells no more literals apart.
    pub(super) fn refine(&mut self, clauses: &Cnf, work: &mut Work<'_>) -> Result<(), Halt> {
        let mut sums = vec![0_u64; self.colours.len()];
        let mut colour_count = 0;
        for _ in 0..MOST_ROUNDS {
            work.spend(3 * clauses.literal_count() / 2 + 6 * self.colours.len())?;
            sums.fill(0);
            for clause in clauses.clauses() {
                let colour =
                    scatter(clause.iter().fold(0, |sum: u64, &lit| sum.wrapping_add(self.of(lit))));
                clause
                    .iter()
                    .for_each(|lit| sums[lit.index()] = sums[lit.index()].wrapping_add(colour));
            }
            for (colours, sums) in self.colours.chunks_exact_mut(2).zip(sums.chunks_exact(2)) {
                let [positive, negative] =
                    [scatter(colours[0]) ^ sums[0], scatter(colours[1]) ^ sums[1]];
                colours[0] = scatter(scatter(positive).wrapping_add(negative));
                colours[1] = scatter(scatter(negative).wrapping_add(positive));
            }
            let count = self.colours.iter().collect::<FxHashSet<&u64>>().len();
            if count <= std::mem::replace(&mut colour_count, count) {
                break;
            }
        }
        if self.is_used.is_empty() {
            self.is_used =
                (0..sums.len()).map(|index| sums[index] != 0 || sums[index ^ 1] != 0).collect();
        }
        Ok(())
    }

    /// Looks for a symmetry that takes `from` to `to`. It singles out matching literals in two copies
    /// of the colouring until they spell a mapping, and never takes a choice back.
    pub(super) fn find_symmetry(
        &self,
        from: Lit,
        to: Lit,
        clauses: &Cnf,
        checker: &Checker<'_>,
        work: &mut Work<'_>,
    ) -> Result<Option<Mapping>, Halt> {
        let mut pair = Pair { source: self.clone(), target: self.clone() };
        pair.match_up(from, to);
        pair.refine(clauses, work)?;
        // Most symmetries swap two rows or columns. Guessing that the rest stays put finds those at once.
        let mut guess = pair.clone();
        self.used()
            .filter(|&lit| pair.source.of(lit) == pair.target.of(lit))
            .for_each(|lit| guess.match_up(lit, lit));
        guess.refine(clauses, work)?;
        for mut pair in [guess, pair] {
            if let Some(mapping) = pair.complete(clauses, work)?
                && checker.is_symmetry(&mapping, work)?
            {
                return Ok(Some(mapping));
            }
        }
        Ok(None)
    }

    fn used(&self) -> impl Iterator<Item = Lit> {
        (0..self.colours.len() as u32).map(Lit::from_code).filter(|lit| self.is_used[lit.index()])
    }
}

/// The mapping sought takes each literal to one that has its `source` colour in `target`.
#[derive(Clone)]
struct Pair {
    source: Colouring,
    target: Colouring,
}

impl Pair {
    fn match_up(&mut self, from: Lit, to: Lit) {
        self.source.single_out(from);
        self.target.single_out(to);
    }

    fn refine(&mut self, clauses: &Cnf, work: &mut Work<'_>) -> Result<(), Halt> {
        self.source.refine(clauses, work)?;
        self.target.refine(clauses, work)
    }

    fn complete(&mut self, clauses: &Cnf, work: &mut Work<'_>) -> Result<Option<Mapping>, Halt> {
        for _ in 0..self.source.colours.len() {
            work.spend(12 * self.source.colours.len())?;
            // For each colour, a literal that has it in the target alone, and how many do.
            let mut images: FxHashMap<u64, (Lit, usize)> = FxHashMap::default();
            let moved: Vec<Lit> = self
                .source
                .used()
                .filter(|&lit| self.source.of(lit) != self.target.of(lit))
                .collect();
            moved
                .iter()
                .for_each(|&lit| images.entry(self.target.of(lit)).or_insert((lit, 0)).1 += 1);
            let moves: Option<Vec<(Lit, (Lit, usize))>> =
                moved.iter().map(|&lit| Some((lit, *images.get(&self.source.of(lit))?))).collect();
            let Some(moves) = moves else { break };
            match moves.iter().find(|(_, (_, count))| *count > 1) {
                Some(&(from, (to, _))) => self.match_up(from, to),
                None => {
                    return Ok(Mapping::new(
                        moves.iter().map(|&(from, (to, _))| (from, to)).collect(),
                    ));
                }
            }
            self.refine(clauses, work)?;
        }
        Ok(None)
    }
}
