//! Colour refinement: literals keep one colour for as long as their clauses look alike. The colours
//! are hashes, and only suggest symmetries.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Cnf, Lit};
use tertium_common::scramble;

use super::mapping::{Checker, Mapping};
use crate::work::{Halt, Work};

/// Deep circuits would take a round for each layer, and have nothing to gain.
const MOST_ROUNDS: usize = 12;
const MOST_SETBACKS: usize = 40;
/// Only so many of the first choices can be taken back.
const MOST_FORKS: usize = 8;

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
        self.colours[lit.index()] = scramble(self.of(lit) ^ scramble(self.singled_out));
    }

    /// Mixes each literal's clauses into its colour, until that tells no more literals apart.
    pub(super) fn refine(&mut self, clauses: &Cnf, work: &mut Work<'_>) -> Result<(), Halt> {
        let mut sums = vec![0_u64; self.colours.len()];
        let mut colour_count = 0;
        for _ in 0..MOST_ROUNDS {
            work.spend(3 * clauses.literal_count() / 2 + 6 * self.colours.len())?;
            sums.fill(0);
            for clause in clauses.clauses() {
                let colour = scramble(
                    clause.iter().fold(0, |sum: u64, &lit| sum.wrapping_add(self.of(lit))),
                );
                clause
                    .iter()
                    .for_each(|lit| sums[lit.index()] = sums[lit.index()].wrapping_add(colour));
            }
            for (colours, sums) in self.colours.chunks_exact_mut(2).zip(sums.chunks_exact(2)) {
                let [positive, negative] =
                    [scramble(colours[0]) ^ sums[0], scramble(colours[1]) ^ sums[1]];
                colours[0] = scramble(scramble(positive).wrapping_add(negative));
                colours[1] = scramble(scramble(negative).wrapping_add(positive));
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
    /// of the colouring until they spell a mapping, and takes few choices back.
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
        match guess.complete(0, clauses, checker, work)? {
            None => pair.complete(MOST_SETBACKS, clauses, checker, work),
            found => Ok(found),
        }
    }

    /// A literal that shares its colour, with as few others as any does.
    fn rarest_shared(&self) -> Option<Lit> {
        let mut counts: FxHashMap<u64, usize> = FxHashMap::default();
        self.used().for_each(|lit| *counts.entry(self.of(lit)).or_default() += 1);
        let count = |lit: &Lit| counts[&self.of(*lit)];
        self.used().filter(|lit| count(lit) > 1).min_by_key(count)
    }

    /// How many colours the literals in the clauses have.
    pub(super) fn count(&self) -> usize {
        self.used().map(|lit| self.of(lit)).collect::<FxHashSet<_>>().len()
    }

    pub(super) fn used(&self) -> impl Iterator<Item = Lit> {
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

    fn complete(
        mut self,
        mut setbacks_left: usize,
        clauses: &Cnf,
        checker: &Checker<'_>,
        work: &mut Work<'_>,
    ) -> Result<Option<Mapping>, Halt> {
        // Earlier states, each with the matches not yet tried there.
        let mut forks: Vec<(Self, Vec<(Lit, Lit)>)> = Vec::new();
        for _ in 0..self.source.colours.len() + setbacks_left {
            work.spend(16 * self.source.colours.len())?;
            let unsure: Option<Lit> = match self.read() {
                Reading::Unsure(lit) => Some(lit),
                Reading::Spells(mapping) if checker.is_symmetry(&mapping, work)? => {
                    return Ok(Some(mapping));
                }
                _ if setbacks_left == 0 => break,
                failure => {
                    setbacks_left -= 1;
                    // The literals that seemed to stay put may have to move too.
                    matches!(failure, Reading::Spells(_))
                        .then(|| self.source.rarest_shared())
                        .flatten()
                }
            };
            let mut matches: Vec<(Lit, Lit)> =
                unsure.map_or(Vec::new(), |from| self.matches_for(from));
            while matches.is_empty() {
                let Some(fork) = forks.pop() else { return Ok(None) };
                (self, matches) = fork;
            }
            let (from, to): (Lit, Lit) = matches.remove(0);
            if setbacks_left > 0 && forks.len() < MOST_FORKS {
                forks.push((self.clone(), matches));
            }
            self.match_up(from, to);
            self.refine(clauses, work)?;
        }
        Ok(None)
    }

    /// Reads the colours as if each literal that has the same in both stays put.
    fn read(&self) -> Reading {
        // For each colour, a literal that has it in the target alone, and how many do.
        let mut images: FxHashMap<u64, (Lit, usize)> = FxHashMap::default();
        let moved: Vec<Lit> = self.source.used().filter(|&lit| self.is_moved(lit)).collect();
        moved.iter().for_each(|&lit| images.entry(self.target.of(lit)).or_insert((lit, 0)).1 += 1);
        let moves: Option<Vec<(Lit, (Lit, usize))>> =
            moved.iter().map(|&lit| Some((lit, *images.get(&self.source.of(lit))?))).collect();
        let Some(moves) = moves else { return Reading::Mismatch };
        match moves.iter().find(|(_, (_, count))| *count > 1) {
            Some(&(from, _)) => Reading::Unsure(from),
            None => Mapping::new(moves.iter().map(|&(from, (to, _))| (from, to)).collect())
                .map_or(Reading::Mismatch, Reading::Spells),
        }
    }

    /// Those to literals that move come first.
    fn matches_for(&self, from: Lit) -> Vec<(Lit, Lit)> {
        let images = self.source.used().filter(|&to| self.target.of(to) == self.source.of(from));
        let mut matches: Vec<(Lit, Lit)> = images.map(|to| (from, to)).collect();
        matches.sort_by_key(|&(_, to)| !self.is_moved(to));
        matches
    }

    fn is_moved(&self, lit: Lit) -> bool {
        self.source.of(lit) != self.target.of(lit)
    }
}

enum Reading {
    Spells(Mapping),
    /// This literal has several possible images.
    Unsure(Lit),
    Mismatch,
}
