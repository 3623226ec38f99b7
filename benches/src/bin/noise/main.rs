//! Times `check` on each specialist's family, as it is and with noise. `noise [PART OF A NAME]` prints the medians.

#![forbid(unsafe_code)]

mod families;

use std::time::Instant;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::{Outcome, Solver};
use tertium_cnf::{Assignment, Cnf, Lit, Var};

use self::families::{FAMILIES, Family, distinct_vars};

const SEEDS: u64 = 9;
/// About ten seconds.
const WORK_LIMIT: u64 = 600_000_000;

#[derive(Clone, Copy, Debug)]
enum Noise {
    None,
    /// One more random clause for each hundred, of 3 to 12 literals.
    Foreign,
    /// The same with 11 literals each, which hardly changes the problem.
    Long,
    /// A unit clause for one variable in a hundred.
    Units,
    /// As many variables again.
    Unused,
}

const NOISES: [Noise; 5] = [Noise::None, Noise::Foreign, Noise::Long, Noise::Units, Noise::Unused];

#[derive(Clone, Copy, Debug)]
struct Run {
    is_solved: bool,
    seconds: f64,
    ticks: u64,
}

impl Noise {
    /// The noise leaves `model` a model, if there is one.
    fn add_to(self, cnf: &Cnf, model: Option<&Assignment>, rng: &mut ChaCha8Rng) -> Cnf {
        let (mut noisy, vars) = (cnf.clone(), cnf.var_count());
        let (count, lengths) = match self {
            Self::None | Self::Unused => (0, 0..=0),
            Self::Foreign => (cnf.len().div_ceil(100), 3..=12),
            Self::Long => (cnf.len().div_ceil(100), 11..=11),
            Self::Units => (vars.div_ceil(100), 1..=1),
        };
        let clauses = std::iter::repeat_with(|| {
            let vars = distinct_vars(rng.random_range(lengths.clone()), vars, rng);
            Vec::from_iter(vars.into_iter().map(|var| var.lit(rng.random())))
        });
        let fits = |clause: &Vec<Lit>| {
            model.is_none_or(|model| clause.iter().any(|&lit| model.satisfies(lit)))
        };
        noisy.extend(clauses.filter(fits).take(count));
        noisy.ensure_vars(if let Self::Unused = self { 2 * vars } else { vars });
        noisy
    }
}

/// Renames the variables and reorders the clauses.
fn shuffled(cnf: &Cnf, rng: &mut ChaCha8Rng) -> Cnf {
    let mut names: Vec<_> = Var::first(cnf.var_count()).collect();
    names.shuffle(rng);
    let rename = |clause: &[Lit]| {
        Vec::from_iter(clause.iter().map(|lit| names[lit.var().index()].lit(lit.is_positive())))
    };
    let mut clauses: Vec<_> = cnf.clauses().map(rename).collect();
    clauses.shuffle(rng);
    let mut shuffled = Cnf::from_iter(clauses);
    shuffled.ensure_vars(cnf.var_count());
    shuffled
}

fn check(cnf: Cnf, work_limit: u64) -> (Outcome, Run) {
    let (mut solver, start) =
        (Solver::builder().work_limit(work_limit).load(cnf.into()), Instant::now());
    let outcome = solver.check();
    let (seconds, ticks) = (start.elapsed().as_secs_f64(), solver.statistics().ticks);
    let is_solved = outcome.is_sat() || outcome.is_unsat();
    (outcome, Run { is_solved, seconds, ticks })
}

/// For each kind of noise, the run with the median work.
fn medians(family: &Family, size: usize, seeds: u64, work_limit: u64) -> [Run; 5] {
    let mut runs = NOISES.map(|_| Vec::new());
    for seed in 0..seeds {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let cnf = shuffled(&(family.make)(size, rng), rng);
        let (outcome, run) = check(cnf.clone(), work_limit);
        runs[0].push(run);
        let values =
            outcome.model().map(|model| Vec::from_iter(model.dimacs_literals().map(|lit| lit > 0)));
        let model = values.map(Assignment::from);
        for (noise, runs) in NOISES.into_iter().zip(&mut runs).skip(1) {
            let (noisy, run) =
                check(shuffled(&noise.add_to(&cnf, model.as_ref(), rng), rng), work_limit);
            assert!(
                !(outcome.is_sat() && noisy.is_unsat() || outcome.is_unsat() && noisy.is_sat())
            );
            runs.push(run);
        }
    }
    runs.map(|mut runs| {
        runs.sort_by_key(|run| run.ticks);
        runs[runs.len() / 2]
    })
}

fn main() {
    let part = std::env::args().nth(1).unwrap_or_default();
    println!("family\tseconds\tforeign\tlong\tunits\tunused");
    for family in FAMILIES.iter().filter(|family| family.name.contains(&part)) {
        let runs @ [plain, ..] = medians(family, family.sizes[1], SEEDS, WORK_LIMIT);
        let mark = |run: &Run| if run.is_solved { "" } else { "over " };
        let ratios = runs[1..]
            .iter()
            .map(|run| format!("\t{}{:.1}x", mark(run), run.seconds / plain.seconds));
        println!(
            "{}\t{}{:.3}{}",
            family.name,
            mark(&plain),
            plain.seconds,
            String::from_iter(ratios)
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise_at_most_triples_the_work(families: &[Family]) {
        for family in families {
            let runs = medians(family, family.sizes[0], 1, 20_000_000);
            for (noise, run) in NOISES.into_iter().zip(runs) {
                // Short clauses ask for one naming of the colours among millions, which is a harder problem.
                let is_harder = family.name == "tight colouring" && matches!(noise, Noise::Foreign);
                let most = if is_harder { 10 } else { 3 } * runs[0].ticks.max(200_000);
                assert!(run.is_solved && run.ticks <= most, "{}, {noise:?}: {runs:?}", family.name);
            }
        }
    }

    #[test]
    fn the_first_families_bear_noise() {
        noise_at_most_triples_the_work(&FAMILIES[..9]);
    }

    #[test]
    fn the_other_families_bear_noise() {
        noise_at_most_triples_the_work(&FAMILIES[9..]);
    }
}
