//! What a few passes over the clauses tell about them.

use tertium_cnf::Cnf;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Features {
    pub(crate) is_random: bool,
    /// No clause mixes signs, as in colourings and Ramsey problems, which suit local search.
    pub(crate) is_monotone: bool,
    /// Most occurrences are of variables that are as often negated as not, as in XORs.
    pub(crate) is_balanced: bool,
    /// Nearly all clauses are binary, as where at-most-one constraints are spelled out.
    pub(crate) is_pairwise: bool,
}

impl Features {
    pub(crate) fn of(cnf: &Cnf) -> Self {
        // A lone huge variable is no reason for a huge table.
        let is_dense: bool = cnf.var_count() <= cnf.literal_count();
        let mut by_literal: Vec<u32> = Vec::new();
        if is_dense {
            by_literal.resize(2 * cnf.var_count(), 0);
            cnf.clauses().flatten().for_each(|lit| by_literal[lit.index()] += 1);
        }
        let balanced = by_literal.chunks_exact(2).filter(|signs| signs[0] == signs[1]).flatten();
        Self {
            is_random: is_dense && looks_random(cnf, &by_literal),
            is_monotone: cnf.clauses().all(|clause| {
                clause.windows(2).all(|pair| pair[0].is_positive() == pair[1].is_positive())
            }),
            is_balanced: balanced.map(|&count| count as usize).sum::<usize>()
                > cnf.literal_count() / 2,
            is_pairwise: cnf.clauses().filter(|clause| clause.len() != 2).count() < cnf.len() / 25,
        }
    }
}

/// Random clauses are short, their literals and variables occur as unevenly as chance has it, and
/// they meet in two variables only by chance.
fn looks_random(cnf: &Cnf, by_literal: &[u32]) -> bool {
    const LONGEST: usize = 10;
    /// All the measures are near 1 for random clauses.
    const TOLERANCE: f64 = 2.0;
    if cnf.clauses().any(|clause| clause.len() > LONGEST) {
        return false;
    }
    let by_var: Vec<u32> = by_literal.chunks_exact(2).map(|signs| signs[0] + signs[1]).collect();
    let is_usual = |counts: &[u32]| (TOLERANCE.recip()..TOLERANCE).contains(&dispersion(counts));
    is_usual(by_literal) && is_usual(&by_var) && overlap(cnf) < TOLERANCE
}

/// The variance of `counts` over their mean.
fn dispersion(counts: &[u32]) -> f64 {
    let total: f64 = counts.iter().copied().map(f64::from).sum();
    let deviations = counts.iter().map(|&count| f64::from(count) - total / counts.len() as f64);
    deviations.map(|deviation| deviation * deviation).sum::<f64>() / total
}

/// How often two clauses share two variables, over how often they would by chance.
fn overlap(cnf: &Cnf) -> f64 {
    const SAMPLE: usize = 1 << 14;
    /// Keeps a few chance meetings in a sparse set from counting as structure.
    const NOISE: f64 = 8.0;
    let pair_count: usize =
        cnf.clauses().map(|clause| clause.len() * clause.len().saturating_sub(1) / 2).sum();
    let thinning = pair_count.div_ceil(SAMPLE).max(1) as u64;
    let mut pairs: Vec<u64> = Vec::new();
    for clause in cnf.clauses() {
        for (position, first) in clause.iter().enumerate() {
            for second in &clause[..position] {
                let [a, b] = [first, second].map(|lit| lit.var().index() as u64);
                // An odd factor scatters the pairs and keeps them distinct.
                let key = (a.min(b) << 32 | a.max(b)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                if key <= u64::MAX / thinning {
                    pairs.push(key);
                }
            }
        }
    }
    pairs.sort_unstable();
    let choose_two = |count: usize| count as f64 * (count as f64 - 1.0) / 2.0;
    let meetings: f64 = pairs.chunk_by(u64::eq).map(|same| choose_two(same.len())).sum();
    let expected = choose_two(pair_count) / choose_two(cnf.var_count()) / thinning as f64;
    meetings / (expected + NOISE)
}
