//! What a few passes over the clauses tell about them.
//!
//! Each measure is a fraction, or leaves out the extremes, and each verdict is a matter of degree. So a few
//! foreign clauses, units or unused variables move it a little at most.

use bitvec::vec::BitVec;
use tertium_cnf::{Cnf, Lit};
use tertium_common::scramble;

/// Clauses of one length are *typical* if they are at least this part of all.
const TYPICAL: f64 = 0.03;
/// That of the widest XOR that the parity argument recovers.
const LONGEST_TYPICAL: usize = 16;
const LONGEST_RANDOM: usize = 10;

/// How far something holds, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Degree(f64);

impl Degree {
    pub(crate) const NONE: Self = Self(0.0);
    pub(crate) const FULL: Self = Self(1.0);

    /// None where `measure` is at `none` or beyond, full where it is at `full` or beyond, and even in between.
    fn of(measure: f64, none: f64, full: f64) -> Self {
        Self(((measure - none) / (full - none)).clamp(0.0, 1.0))
    }

    fn and(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// Goes from one share to another. Shares differ a thousandfold, so the larger counts only near its own end.
    pub(crate) fn blend(self, if_not: f64, if_so: f64) -> f64 {
        let (low, high, toward_high) =
            if if_not < if_so { (if_not, if_so, self.0) } else { (if_so, if_not, 1.0 - self.0) };
        low + (high - low) * toward_high * toward_high * toward_high
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Features {
    /// The clauses are short, their literals and variables occur as unevenly as chance has it, and they meet
    /// in two variables only by chance.
    pub(crate) random: Degree,
    /// Clauses do not mix signs, as in colourings and Ramsey problems, which suit local search.
    pub(crate) monotone: Degree,
    /// Variables are as often negated as not, as in XORs.
    pub(crate) balanced: Degree,
    /// Clauses are binary, as where at-most-one constraints are spelled out.
    pub(crate) pairwise: Degree,
    pub(crate) unit_count: usize,
}

impl Features {
    pub(crate) fn of(cnf: &Cnf, assumptions: &[Lit]) -> Self {
        let open = OpenClauses::new(cnf, assumptions);
        let (mut by_length, mut monotone) = ([0; LONGEST_TYPICAL + 2], 0);
        open.for_each(|clause| {
            by_length[clause.len().min(LONGEST_TYPICAL + 1)] += 1;
            monotone +=
                usize::from(clause.iter().all(|lit| lit.is_positive() == clause[0].is_positive()));
        });
        let part = |count: usize| count as f64 / by_length.iter().sum::<usize>().max(1) as f64;
        let is_typical = by_length.map(|count| part(count) >= TYPICAL);
        let is_typical = |length: usize| length <= LONGEST_TYPICAL && is_typical[length];
        let mut signs = vec![[0; 2]; cnf.var_count()];
        open.for_each(|clause| {
            if is_typical(clause.len()) {
                clause.iter().for_each(|lit| signs.as_flattened_mut()[lit.index()] += 1);
            }
        });
        signs.retain(|&counts| counts != [0; 2]);

        let short = (2..=LONGEST_RANDOM).filter(|&length| is_typical(length));
        let mut random =
            Degree::of(part(short.clone().map(|length| by_length[length]).sum()), 0.7, 0.9);
        // The main engine is quick on what is mostly binary, however random.
        random = random.and(Degree::of(part(by_length[2]), 0.7, 0.5));
        let balanced = Degree::of(balanced_part(&signs), 0.35, 0.5);
        let var_count = signs.len();
        if random > Degree::NONE {
            random = random.and(evenness_of_chance(signs));
        }
        if random > Degree::NONE {
            let pairs = short.map(|length| by_length[length] * length * (length - 1) / 2).sum();
            let is_measured = |length| length <= LONGEST_RANDOM && is_typical(length);
            random =
                random.and(Degree::of(overlap(&open, is_measured, pairs, var_count), 2.5, 1.5));
        }
        Self {
            random,
            monotone: Degree::of(part(monotone), 0.96, 0.985),
            balanced,
            unit_count: open.unit_count,
            pairwise: Degree::of(part(by_length[2]), 0.9, 0.95),
        }
    }
}

/// The clauses that the units and the assumptions leave, without their false literals.
struct OpenClauses<'a> {
    cnf: &'a Cnf,
    /// By literal; empty if there are no units and no assumptions.
    is_true: BitVec,
    unit_count: usize,
}

impl<'a> OpenClauses<'a> {
    fn new(cnf: &'a Cnf, assumptions: &[Lit]) -> Self {
        let mut is_true = BitVec::new();
        let units = cnf.clauses().filter(|clause| clause.len() == 1).flatten();
        let units = Vec::from_iter(units.copied());
        for lit in units.iter().chain(assumptions).filter(|lit| lit.var().index() < cnf.var_count())
        {
            is_true.resize(2 * cnf.var_count(), false);
            is_true.set(lit.index(), true);
        }
        Self { cnf, is_true, unit_count: units.len() }
    }

    fn for_each(&self, mut visit: impl FnMut(&[Lit])) {
        let is_true = |lit: Lit| self.is_true[lit.index()];
        let mut open = Vec::new();
        for clause in self.cnf.clauses() {
            if self.is_true.is_empty() {
                visit(clause);
            } else if !clause.iter().any(|&lit| is_true(lit)) {
                open.clear();
                open.extend(clause.iter().filter(|&&lit| !is_true(!lit)));
                visit(&open);
            }
        }
    }
}

/// The part of all occurrences that are of variables with as many of each sign, give or take one in twenty.
fn balanced_part(signs: &[[u32; 2]]) -> f64 {
    let balanced = signs.iter().filter(|[a, b]| a.abs_diff(*b) <= (a + b) / 20);
    occurrences(balanced) as f64 / occurrences(signs).max(1) as f64
}

fn occurrences<'a>(signs: impl IntoIterator<Item = &'a [u32; 2]>) -> u64 {
    signs.into_iter().map(|&[a, b]| u64::from(a) + u64::from(b)).sum()
}

/// Whether variables, and literals, occur as unevenly as Poisson's law has it. The rarest and the commonest
/// variables are left out, which takes the dispersion of chance from 1 to about 0.8.
fn evenness_of_chance(mut signs: Vec<[u32; 2]>) -> Degree {
    const LEFT_OUT_AT_EACH_END: f64 = 0.02;
    signs.sort_by_key(|&[a, b]| a + b);
    let (total, mut before) = (occurrences(&signs) as f64, 0.0);
    signs.retain(|&[a, b]| {
        let middle = (before + f64::from(a + b) / 2.0) / total;
        before += f64::from(a + b);
        (LEFT_OUT_AT_EACH_END..1.0 - LEFT_OUT_AT_EACH_END).contains(&middle)
    });
    let is_usual =
        |dispersion| Degree::of(dispersion, 0.35, 0.5).and(Degree::of(dispersion, 2.5, 1.8));
    let by_var = dispersion(signs.iter().map(|&[a, b]| a + b));
    is_usual(by_var).and(is_usual(dispersion(signs.as_flattened().iter().copied())))
}

/// The variance of `counts` over their mean.
fn dispersion(counts: impl ExactSizeIterator<Item = u32> + Clone) -> f64 {
    let total = counts.clone().map(f64::from).sum::<f64>().max(1.0);
    let mean = total / counts.len().max(1) as f64;
    counts.map(|count| (f64::from(count) - mean) * (f64::from(count) - mean)).sum::<f64>() / total
}

/// How often two clauses share two variables, over how often they may by chance and by noise. The clauses whose
/// length `is_measured` have `pair_count` pairs of `var_count` variables.
fn overlap(
    open: &OpenClauses<'_>,
    is_measured: impl Fn(usize) -> bool,
    pair_count: usize,
    var_count: usize,
) -> f64 {
    const SAMPLE: usize = 1 << 14;
    /// Keeps a few chance meetings in a sparse set from counting as structure.
    const STRAY_MEETINGS: f64 = 8.0;
    /// As many as one clause in a hundred brings, if it is part of a gate or a short XOR.
    const FOREIGN_MEETINGS_PER_PAIR: f64 = 0.04;
    let thinning = pair_count.div_ceil(SAMPLE).max(1) as u64;
    let mut pairs = Vec::new();
    open.for_each(|clause| {
        for (position, first) in clause.iter().enumerate().filter(|_| is_measured(clause.len())) {
            for second in &clause[..position] {
                let [a, b] = [first, second].map(|lit| lit.var().index() as u64);
                let key = scramble(a.min(b) << 32 | a.max(b));
                pairs.extend((key <= u64::MAX / thinning).then_some(key));
            }
        }
    });
    pairs.sort_unstable();
    let choose_two = |count: usize| count as f64 * (count as f64 - 1.0) / 2.0;
    let meetings: f64 = pairs.chunk_by(u64::eq).map(|same| choose_two(same.len())).sum();
    let by_chance = choose_two(pair_count) / choose_two(var_count).max(1.0) / thinning as f64;
    meetings / (by_chance + STRAY_MEETINGS + FOREIGN_MEETINGS_PER_PAIR * pairs.len() as f64)
}
