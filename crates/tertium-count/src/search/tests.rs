use num_bigint::BigUint;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_limits::Budget;

use super::cache::Cache;
use super::{Counting, attempt};
use crate::Schedule;
use crate::simplify::{Role, simplify};
use crate::solver::Solver;

const FREE: Budget = Budget::unlimited();

/// With variable 1 true, the block from 6 on has no model, so any clause with `-1` may be learned. Such a
/// clause takes a model from the block of 3, 4 and 5, which comes up again with variable 1 false.
#[test]
fn a_count_beside_a_block_without_models_is_not_kept() {
    let mut cnf = Cnf::from_numbers(&[&[1, 2], &[1, 2, 3], &[3, 4], &[4, 5]]).unwrap();
    for signs in 0..16 {
        let block = (0..4).map(|place| Var::new(5 + place).lit(signs >> place & 1 == 1));
        cnf.add_clause(&block.chain([Var::new(0).negative()]).collect::<Vec<_>>());
    }
    let schedule = Schedule { simplification_rounds: 0, table_columns: 0, ..Schedule::default() };
    let problem = simplify(
        cnf.clauses(),
        vec![Role::Counted; 9],
        &schedule,
        &tertium_dpll::CdclOptions::new(),
        &FREE,
    )
    .unwrap()
    .unwrap();
    let learned = [-1, -3, -4].map(|number| Lit::from_dimacs(number).unwrap());
    let mut solver = Solver::new(9, &schedule);
    cnf.clauses().chain([&learned[..]]).for_each(|clause| _ = solver.add(clause).unwrap());
    solver.set_phase(Var::new(0).positive());

    let priorities = [1e6, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    let count = attempt(&problem, solver, &priorities, u64::MAX, &mut Counting, &schedule, &FREE);
    assert_eq!(BigUint::from(count.unwrap().unwrap()), (5_u8 * 16).into());
}

#[test]
fn the_cache_keeps_what_is_recent_or_in_use_and_takes_back_what_is_late() {
    const ROOM: usize = 4000;
    let (mut cache, free) = (Cache::new(ROOM), FREE);
    let has = |cache: &mut Cache, key: u16| {
        let value = cache.get(&key.to_le_bytes(), <[u8]>::to_vec);
        value.inspect(|value| assert_eq!(*value, key.to_be_bytes())).is_some()
    };
    let mut before_the_last = cache.now();
    for key in 0..1000_u16 {
        if key == 970 {
            before_the_last = cache.now();
        }
        cache.insert(&key.to_le_bytes(), &key.to_be_bytes());
        cache.shrink_to(ROOM, &mut free.meter()).unwrap();
        assert!(key < 200 || has(&mut cache, 200));
    }
    assert!(!has(&mut cache, 201) && has(&mut cache, 999));
    cache.remove_entries_since(before_the_last, &mut free.meter()).unwrap();
    assert!(has(&mut cache, 969) && !(970..1000).any(|key| has(&mut cache, key)));
}
