use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Answer, Assignment, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};

use super::*;

const FREE: Budget = Budget::unlimited();

fn cnf(clauses: &[&[i32]]) -> Cnf {
    Cnf::from_numbers(clauses).unwrap()
}

fn lit(number: i32) -> Lit {
    Lit::from_dimacs(number).unwrap()
}

fn unit(number: i32, clause: usize) -> PropagationStep {
    PropagationStep::Unit { lit: lit(number), clause }
}

fn models(cnf: &Cnf) -> Vec<Assignment> {
    let row =
        |bits: u32| (0..cnf.var_count()).map(|var| bits >> var & 1 == 1).collect::<Vec<_>>().into();
    (0..1 << cnf.var_count()).map(row).filter(|row| cnf.is_satisfied_by(row)).collect()
}

fn random_formulas(longest: usize) -> impl Iterator<Item = Cnf> {
    let mut rng = ChaCha8Rng::seed_from_u64(longest as u64);
    (0..400).map(move |_| {
        let vars = rng.random_range(1..=7);
        let clause = |rng: &mut ChaCha8Rng| {
            let len = if rng.random_ratio(1, 12) {
                rng.random_range(0..8).min(1)
            } else {
                rng.random_range(2..=longest)
            };
            (0..len)
                .map(|_| Var::new(rng.random_range(0..vars)).lit(rng.random()))
                .collect::<Vec<_>>()
        };
        (0..rng.random_range(0..vars * longest * 2)).map(|_| clause(&mut rng)).collect()
    })
}

fn assert_right(answer: &Answer, cnf: &Cnf) {
    match answer {
        Answer::Sat(model) => {
            assert!(cnf.is_satisfied_by(model) && model.var_count() == cnf.var_count(), "{cnf:?}")
        }
        other => assert!(*other == Answer::Unsat && models(cnf).is_empty(), "{cnf:?}"),
    }
}

fn pigeons(holes: i32) -> Cnf {
    let sits = |pigeon, hole| lit(1 + pigeon * holes + hole);
    let mut cnf: Cnf =
        (0..=holes).map(|p| (0..holes).map(|h| sits(p, h)).collect::<Vec<_>>()).collect();
    for (a, b) in (0..=holes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        cnf.extend((0..holes).map(|h| [!sits(a, h), !sits(b, h)]));
    }
    cnf
}

#[test]
fn resolution_refutes_modus_ponens_denied() {
    let derivation = Resolution::new().derive(&cnf(&[&[-1, 2], &[1], &[-2]]), &FREE).unwrap();
    let text = "1. [-1, 2]: clause 1\n2. [1]: clause 2\n3. [-2]: clause 3\n\
                4. [2]: from 2 and 1 on 1\n5. []: from 4 and 3 on 2\n";
    assert_eq!((derivation.to_string().as_str(), derivation.model()), (text, None));
}

#[test]
fn resolution_saturates_modus_tollens() {
    let derivation = Resolution::new().derive(&cnf(&[&[-1, 2], &[-2]]), &FREE).unwrap();
    assert_eq!(derivation.lines().len(), 3);
    assert_eq!(derivation.lines()[2].clause(), [lit(-1)]);
    assert_eq!(derivation.model(), Some(&Assignment::all_false(2)));
}

#[test]
fn resolution_is_right_line_by_line() {
    for (cnf, ordered) in random_formulas(4).flat_map(|cnf| [(cnf.clone(), false), (cnf, true)]) {
        let resolution = Resolution::new().ordered(ordered);
        assert_right(&resolution.solve(&cnf, &FREE), &cnf);
        let derivation = resolution.derive(&cnf, &FREE).unwrap();
        let lines = derivation.lines();
        for (index, line) in lines.iter().enumerate() {
            let mut expected = match line.origin() {
                Origin::Given(given) => cnf.clause(given).to_vec(),
                Origin::Resolvent { positive, negative, pivot } => {
                    [(positive, true), (negative, false)]
                        .map(|(parent, sign)| {
                            let mut clause = lines[..index][parent].clause().to_vec();
                            clause.remove(clause.binary_search(&pivot.lit(sign)).unwrap());
                            clause
                        })
                        .concat()
                }
            };
            expected.sort();
            expected.dedup();
            assert_eq!(line.clause(), expected);
        }
        assert_eq!(
            lines.last().is_some_and(|line| line.clause().is_empty()),
            models(&cnf).is_empty()
        );
    }
}

#[test]
fn propagation_leaves_what_is_neither_unit_nor_pure() {
    let formula = cnf(&[&[1], &[-1, 2], &[3, -2, 4]]);
    let units = propagate_units(&formula, &FREE).unwrap();
    assert_eq!(units.steps(), [unit(1, 0), unit(2, 1)]);
    assert_eq!(units.residual().to_cnf(), cnf(&[&[3, 4]]));
    assert_eq!(Dpll::new().solve(&formula, &FREE), Answer::Sat(vec![true; 4].into()));

    for cnf in random_formulas(3) {
        let (units, pure) =
            (propagate_units(&cnf, &FREE).unwrap(), propagate_pure_literals(&cnf, &FREE).unwrap());
        let (units, pure) = (units.residual(), pure.residual());
        assert!(units.is_false() || units.clauses().all(|(_, clause)| clause.len() > 1));
        let mut equivalent = units.to_cnf();
        equivalent.extend(units.assigned().iter().map(|&lit| [lit]));
        assert_eq!(models(&equivalent), models(&cnf));

        let left: Vec<Lit> = pure.clauses().flat_map(|(_, clause)| clause).collect();
        assert!(left.iter().all(|&lit| left.contains(&!lit)));
        assert_eq!(models(&pure.to_cnf()).is_empty(), models(&cnf).is_empty());
    }
}

#[test]
fn dpll_fails_on_one_branch_and_ends_with_pure_literals() {
    let formula = cnf(&[&[-1, 2, 3], &[-2, 3], &[-2, -3], &[1, -2, -3]]);
    let trace = Dpll::new().trace(&formula, &FREE).unwrap();
    let expected = [
        DpllStep::Branch { lit: lit(2), depth: 0 },
        DpllStep::Propagate(unit(3, 1)),
        DpllStep::Conflict { clause: 2 },
        DpllStep::Branch { lit: lit(-2), depth: 0 },
        DpllStep::Propagate(PropagationStep::Pure(lit(-1))),
        DpllStep::Propagate(PropagationStep::Pure(lit(3))),
        DpllStep::Satisfied,
    ];
    assert_eq!(trace.steps(), expected);
    assert_eq!(trace.model(), Some(&vec![false, false, true].into()));

    let last = Dpll::new()
        .choose_var(|left| left.vars().next_back().unwrap())
        .trace(&formula, &FREE)
        .unwrap();
    assert_eq!(last.steps()[0], DpllStep::Branch { lit: lit(3), depth: 0 });
}

#[test]
fn dpll_is_right_whatever_the_choice() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for cnf in random_formulas(4).chain([pigeons(3)]) {
        assert_right(&Dpll::new().solve(&cnf, &FREE), &cnf);
        for pure in [false, true] {
            let choose = |left: &Residual| {
                assert!(left.clauses().all(|(_, clause)| clause.len() > 1));
                assert!(
                    !pure
                        || left.vars().all(|var| left.occurrences(var.positive())
                            * left.occurrences(var.negative())
                            > 0)
                );
                Var::new(rng.random_range(0..9))
            };
            assert_right(
                &Dpll::new().pure_literals(pure).choose_var(choose).solve(&cnf, &FREE),
                &cnf,
            );
        }
    }
}

#[test]
fn two_sat_follows_a_growing_clause_set_down_to_no_model() {
    let clauses = [
        [-2, -3],
        [-2, 1],
        [-2, 2],
        [1, 1],
        [-5, 5],
        [4, 5],
        [-5, -3],
        [2, -4],
        [5, -2],
        [5, 2],
        [-1, -4],
        [-1, -5],
    ];
    let mut formula = Cnf::new();
    formula.ensure_vars(5);
    for (clause, count) in clauses.into_iter().zip([24, 20, 20, 12, 12, 9, 7, 4, 3, 3, 2, 0]) {
        formula.extend([clause.map(lit)]);
        assert_eq!(models(&formula).len(), count);
        assert_right(&TwoSat::new(&formula).unwrap().solve(&FREE), &formula);
    }
}

#[test]
fn two_sat_is_right_and_says_why() {
    for cnf in random_formulas(2) {
        let problem = TwoSat::new(&cnf).unwrap();
        assert_right(&problem.solve(&FREE), &cnf);
        match problem.contradiction(&FREE).unwrap() {
            None => assert!(!models(&cnf).is_empty()),
            Some(Contradiction::EmptyClause(index)) => assert!(cnf.clause(index).is_empty()),
            Some(Contradiction::Cycle { var, to_false, to_true }) => {
                for (start, chain) in [(var.positive(), to_false), (var.negative(), to_true)] {
                    let end = chain.iter().fold(start, |at, step| {
                        assert_eq!(step.from, at);
                        assert!(
                            cnf.clause(step.clause).iter().all(|&lit| lit == !at || lit == step.to)
                        );
                        step.to
                    });
                    assert_eq!(end, !start);
                }
            }
        }
    }
}

#[test]
fn two_sat_names_the_first_long_clause() {
    let error = TwoSat::new(&cnf(&[&[1, 2, 1, 2], &[1, 1, 2, 3]])).unwrap_err();
    assert!(
        error.index() == 1 && error.to_string().starts_with("clause 2 has more than two literals")
    );
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain: Cnf = (1..50_000).map(|n| [lit(n), lit(-n - 1)]).collect();
    let mut first = (0..).map(Var::new);
    let mut dpll = Dpll::new().pure_literals(false).choose_var(|_| first.next().unwrap());
    for answer in [TwoSat::new(&chain).unwrap().solve(&FREE), dpll.solve(&chain, &FREE)] {
        assert!(matches!(answer, Answer::Sat(model) if chain.is_satisfied_by(&model)));
    }
}

#[test]
fn limits_stop_each_method_with_their_reason() {
    let (hard, late) = (pigeons(4), Budget::unlimited().with_timeout(Duration::ZERO));
    let error = Resolution::new().max_resolvents(50).derive(&hard, &FREE).unwrap_err();
    assert!(error.to_string().starts_with("the limit of 50 resolvents was reached"));
    let tight = Budget::unlimited().with_memory_limit(4000);
    assert_eq!(Resolution::new().solve(&hard, &tight), Answer::Unknown(Stop::MemoryLimit));
    assert_eq!(Resolution::new().solve(&hard, &late), Answer::Unknown(Stop::Timeout));
    assert_eq!(Dpll::new().solve(&hard, &late), Answer::Unknown(Stop::Timeout));
    assert_eq!(TwoSat::new(&cnf(&[&[1, 2]])).unwrap().solve(&late), Answer::Unknown(Stop::Timeout));
    assert_eq!(propagate_units(&hard, &late).unwrap_err(), Stop::Timeout);
}
