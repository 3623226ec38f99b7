//! Proofs by adding parity constraints up.

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_common::Random;
use tertium_limits::{Budget, Stop};

use super::formulas::{Formulas, has_model};
use super::sequences::{FORMATS, check_proof, run_seeds};
use super::{SharedBytes, shrunk_options};
use crate::cdcl::{Cdcl, Effort, Statistics, Status};

/// Lists in which each variable stands two or four times, so that their sum is a constant.
fn closed_system(formulas: &mut Formulas) -> Cnf {
    let mut lists: Vec<Vec<Lit>> = vec![Vec::new(); 4 + formulas.var_count];
    for var in Var::first(formulas.var_count) {
        for _ in 0..2 + formulas.random.below(4) / 3 * 2 {
            lists.sort_by_cached_key(|list| {
                (list.iter().any(|lit| lit.var() == var), formulas.random.word())
            });
            lists[0].push(var.lit(formulas.random.below(2) == 0));
        }
    }
    lists.into_iter().filter(|list| !list.is_empty()).collect()
}

fn spell_out(literals: &[Lit], cnf: &mut Cnf) {
    for signs in (0..1u32 << literals.len()).filter(|signs| signs.count_ones() % 2 == 0) {
        let flipped = literals.iter().zip(0..).map(|(&lit, bit)| lit ^ (signs >> bit & 1 == 1));
        cnf.add_clause(&flipped.collect::<Vec<Lit>>());
    }
}

fn hinted_run(seed: u64) -> Statistics {
    let mut random = <Random>::seeded(seed);
    let mut formulas = Formulas { var_count: 1 + random.below(12), random };
    let (parities, mut cnf) = (closed_system(&mut formulas), Cnf::new());
    parities.clauses().for_each(|literals| spell_out(literals, &mut cnf));
    // A hint is wrong if a clause is missing, or if its sum is 0 = 0.
    cnf.truncate(cnf.len() - usize::from(seed.is_multiple_of(5)));
    (0..seed % 3).for_each(|_| formulas.add_piece(&mut cnf));

    let (proof, format) = (SharedBytes::default(), FORMATS[seed as usize % 4]);
    let writer = Box::new(proof.clone());
    let mut run = Cdcl::certify_by_parities(
        &cnf,
        &parities,
        shrunk_options(seed),
        writer,
        format,
        &Budget::unlimited(),
    )
    .unwrap();
    let slice = || run.solve_within(&Budget::unlimited(), Effort::unlimited().ticks(200)).unwrap();
    let status = std::iter::repeat_with(slice).find(|&it| it != Status::Unknown(Stop::StepLimit));
    assert_eq!(status, Some(if has_model(&cnf, &[]) { Status::Sat } else { Status::Unsat }));
    if status == Some(Status::Unsat) {
        check_proof(&cnf, &proof);
    }
    run.statistics()
}

#[test]
fn a_right_hint_gives_a_proof_without_search_and_a_wrong_one_does_no_harm() {
    let runs = run_seeds(hinted_run);
    let summed = runs.iter().filter(|stats| stats.propagations == 0 && stats.ticks >= 200).count();
    assert!((runs.len() / 10..runs.len() / 2).contains(&summed), "{summed}");
}
