//! Break counts for few variables in many clauses, where a flip touches a good part of all the clauses.
//!
//! Each clause is one bit in a row of words, and its count of true literals is spread over three rows. So
//! one vector instruction updates 256 clauses. The few clauses that are too long for that are counted one by one.

use tertium_cnf::{Lit, Var};
use tertium_common::with_vectors;

use super::{Breaks, ClauseId, Clauses, Interpretation};

/// One bit for each of 256 clauses.
type Block = [u64; 4];
const BLOCK_BITS: usize = 256;
/// Three binary digits count up to this.
const LONGEST_PACKED: usize = 7;

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    /// The binary digits of each clause's count, the lowest first.
    digits: [Block; 3],
}

#[derive(Clone, Debug)]
pub(crate) struct PackedBreaks {
    /// For each literal, a row with its clauses.
    rows: Vec<Block>,
    counts: Vec<Counts>,
    /// The clauses with just one true literal.
    critical: Vec<Block>,
    falsified: Vec<ClauseId>,
    /// The clauses that are in no row, each with its count of true literals.
    long: Vec<(ClauseId, u32)>,
    /// For each literal, the places in `long` of its clauses.
    long_containing: Vec<Vec<u32>>,
}

fn place(id: ClauseId) -> (usize, usize, u64) {
    (id as usize / BLOCK_BITS, id as usize / 64 % 4, 1 << (id % 64))
}

fn row(rows: &[Block], lit: Lit, width: usize) -> &[Block] {
    &rows[lit.index() * width..][..width]
}

impl PackedBreaks {
    /// Whether this is faster here than following the occurrence lists.
    pub(crate) fn suits(clauses: &Clauses) -> bool {
        let length = clauses.mean_length().round() as usize;
        let is_used = |var: &Var| clauses.flip_cost(var.positive()) > 0;
        let used = Var::first(clauses.var_count()).filter(is_used).count();
        let long = clauses.ids().filter(|&id| clauses.literals(id).len() > LONGEST_PACKED);
        (4..=LONGEST_PACKED).contains(&length)
            && used <= 32 * length
            && clauses.len() >= 8 * used
            // Unused variables have rows too.
            && clauses.var_count() <= 16 * used
            && 20 * long.count() <= clauses.len()
    }

    fn recount_long(&mut self, lit: Lit) {
        for &place in &self.long_containing[lit.index()] {
            let (id, count) = &mut self.long[place as usize];
            *count += 1;
            if *count == 1 {
                self.falsified.retain(|other| other != id);
            }
        }
        for &place in &self.long_containing[(!lit).index()] {
            let (id, count) = &mut self.long[place as usize];
            *count -= 1;
            self.falsified.extend((*count == 0).then_some(*id));
        }
    }
}

impl Breaks for PackedBreaks {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let width = clauses.len().div_ceil(BLOCK_BITS);
        let mut rows = vec![Block::default(); 2 * clauses.var_count() * width];
        let (mut counts, mut critical) =
            (vec![Counts::default(); width], vec![Block::default(); width]);
        let mut falsified = Vec::with_capacity(clauses.len());
        let (mut long, mut long_containing) =
            (Vec::new(), vec![Vec::new(); 2 * clauses.var_count()]);
        for id in clauses.ids() {
            let (literals, (block, word, bit)) = (clauses.literals(id), place(id));
            let count = literals.iter().filter(|&&lit| values.satisfies(lit)).count() as u64;
            falsified.extend((count == 0).then_some(id));
            if literals.len() > LONGEST_PACKED {
                literals
                    .iter()
                    .for_each(|lit| long_containing[lit.index()].push(long.len() as u32));
                long.push((id, count as u32));
                continue;
            }
            literals.iter().for_each(|lit| rows[lit.index() * width + block][word] |= bit);
            for (power, digit) in counts[block].digits.iter_mut().enumerate() {
                digit[word] |= bit * (count >> power & 1);
            }
            critical[block][word] |= bit * u64::from(count == 1);
        }
        Self { rows, counts, critical, falsified, long, long_containing }
    }

    #[inline]
    fn falsified(&self) -> &[ClauseId] {
        &self.falsified
    }

    #[inline]
    fn of(&self, _: &Clauses, lit: Lit) -> u32 {
        let (critical, losing) = (
            self.critical.as_flattened(),
            row(&self.rows, !lit, self.critical.len()).as_flattened(),
        );
        let long = self.long_containing[(!lit).index()].iter();
        long.filter(|&&place| self.long[place as usize].1 == 1).count() as u32
            + with_vectors(
                #[inline(always)]
                || {
                    critical
                        .iter()
                        .zip(losing)
                        .map(|(critical, losing)| u64::from((critical & losing).count_ones()))
                        .sum::<u64>()
                },
            ) as u32
    }

    #[inline]
    fn make_true(&mut self, _: &Clauses, lit: Lit) {
        if !self.long.is_empty() {
            self.recount_long(lit);
        }
        let Self { rows, counts, critical, falsified, .. } = self;
        let (gaining, losing) = (row(rows, lit, counts.len()), row(rows, !lit, counts.len()));
        falsified.retain(|&id| {
            let (block, word, bit) = place(id);
            gaining[block][word] & bit == 0
        });
        with_vectors(
            #[inline(always)]
            || {
                for (index, (critical, losing)) in critical.iter().zip(losing).enumerate() {
                    let broken: Block = std::array::from_fn(|word| critical[word] & losing[word]);
                    if broken.iter().fold(0, |any, word| any | word) != 0 {
                        list_bits(broken, index * BLOCK_BITS, falsified);
                    }
                }
                for ((counts, critical), (gaining, losing)) in
                    counts.iter_mut().zip(critical).zip(gaining.iter().zip(losing))
                {
                    (*counts, *critical) = counts.changed(*gaining, *losing);
                }
            },
        );
    }

    #[inline]
    fn flip_cost(&self, clauses: &Clauses, _: Lit) -> u64 {
        (30 + self.critical.len() * (clauses.longest().min(LONGEST_PACKED) + 2) / 2) as u64
    }
}

impl Counts {
    /// Adds 1 for `gaining` and takes 1 for `losing`. Also returns the clauses whose count is then 1.
    #[inline(always)]
    fn changed(mut self, gaining: Block, losing: Block) -> (Self, Block) {
        let mut carry: Block = std::array::from_fn(|word| gaining[word] | losing[word]);
        for digit in &mut self.digits {
            let old = *digit;
            *digit = std::array::from_fn(|word| old[word] ^ carry[word]);
            // Adding carries past a 1, and taking borrows past a 0.
            carry = std::array::from_fn(|word| carry[word] & (old[word] ^ losing[word]));
        }
        let [ones, twos, fours] = self.digits;
        (self, std::array::from_fn(|word| ones[word] & !(twos[word] | fours[word])))
    }
}

#[inline(never)]
fn list_bits(block: Block, first: usize, ids: &mut Vec<ClauseId>) {
    let mut filled = (0..4).fold(0u32, |filled, word| filled | u32::from(block[word] != 0) << word);
    while filled != 0 {
        let word = filled.trailing_zeros() as usize;
        filled &= filled - 1;
        let mut bits = block[word];
        while bits != 0 {
            ids.push((first + 64 * word) as ClauseId + bits.trailing_zeros());
            bits &= bits - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use tertium_limits::Budget;

    use super::*;
    use crate::Random;
    use crate::{ClauseModel, RandomCnf};

    #[test]
    fn flips_keep_the_false_clauses_and_the_breaks_that_counting_anew_gives() {
        for width in 4..=7 {
            let random = |width, count| {
                RandomCnf::new(ClauseModel::Distinct, width, 12, count).unwrap().generate()
            };
            let mut cnf = random(width, 150 * width);
            cnf.append(&random(8, 30 * (width % 2)));
            let clauses = Clauses::new(&cnf, &[], &Budget::unlimited()).unwrap();
            assert!(PackedBreaks::suits(&clauses));
            let (mut values, mut random) =
                (Interpretation::new(vec![false; 12]), Random::seeded(1));
            let mut packed = PackedBreaks::new(&clauses, &values);
            for _ in 0..60 {
                let lit = values.false_literal(Var::new(random.below(12)));
                let false_ones = |values: &Interpretation| -> Vec<ClauseId> {
                    clauses
                        .ids()
                        .filter(|&id| {
                            !clauses.literals(id).iter().any(|&lit| values.satisfies(lit))
                        })
                        .collect()
                };
                let (before, predicted) = (false_ones(&values), packed.of(&clauses, lit));
                values.make_true(lit);
                packed.make_true(&clauses, lit);
                let (after, mut listed) = (false_ones(&values), packed.falsified.clone());
                listed.sort_unstable();
                assert_eq!(listed, after);
                assert_eq!(
                    predicted as usize,
                    after.iter().filter(|id| !before.contains(id)).count()
                );
            }
        }
    }
}
