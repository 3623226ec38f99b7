//! Any series of calls to the main engine agrees with a truth table.

#![no_main]

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions, Effort, Status};
use tertium_fuzz::FREE;
use tertium_fuzz::clauses::{constraint, literals};
use tertium_fuzz::rows::Rows;

fuzz_target!(|bytes: &[u8]| run(&mut Unstructured::new(bytes)).unwrap_or_default());

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let mut engine: Cdcl =
        Cdcl::with_options(CdclOptions::new().seed(input.arbitrary::<u8>()?.into()));
    let var_count: usize = Rows::MOST_VARS - input.choose_index(Rows::MOST_VARS)?;
    let mut cnf: Cnf = Cnf::new();
    cnf.ensure_vars(var_count);
    let mut rows: Rows = Rows::of(&cnf);
    let mut refutations_left: u8 = 2;
    while !input.is_empty() && refutations_left > 0 {
        let call: u8 = input.int_in_range(0..=31)?;
        let count: usize = if call < 20 { 0 } else { input.int_in_range(0..=4)? };
        let given: Vec<Lit> = literals(input, var_count, count)?;
        match call {
            0..20 => {
                for clause in constraint(input, var_count)? {
                    engine.add_clause(&clause);
                    cnf.add_clause(&clause);
                    rows.require(&clause);
                }
            }
            20 => given.iter().for_each(|lit| engine.freeze(lit.var())),
            21 => given.iter().for_each(|&lit| engine.set_phase(lit)),
            22 => engine.prefer(&given),
            23 => engine = engine.clone(),
            24 => {
                assert!(engine.take_learned().clauses().all(|clause| rows.entail(clause)));
                engine.export_learned(2 * count);
            }
            25 => {
                assert!(given.iter().all(|&lit| {
                    engine.fixed(lit).is_none_or(|value| rows.entail(&[lit ^ !value]))
                }));
                let left: Rows = rows.assuming(&given);
                match engine.implied_by(&given) {
                    Some(implied) => assert_eq!(left.assuming(&implied).count(), left.count()),
                    None => assert_eq!(left.count(), 0),
                }
            }
            _ => {
                let effort: Effort = Effort::unlimited();
                solve(
                    &mut engine,
                    &cnf,
                    &rows,
                    &given,
                    if call < 28 { effort.conflicts(2) } else { effort },
                );
                refutations_left -= u8::from(rows.count() == 0);
            }
        }
    }
    solve(&mut engine, &cnf, &rows, &[], Effort::unlimited());
    Ok(())
}

fn solve(engine: &mut Cdcl, cnf: &Cnf, rows: &Rows, assumptions: &[Lit], effort: Effort) {
    match engine.solve_within(assumptions, &FREE, effort) {
        Status::Sat => {
            let holds = |clause: &[Lit]| clause.iter().any(|&lit| engine.model().satisfies(lit));
            assert!(cnf.clauses().chain(assumptions.chunks(1)).all(holds));
        }
        Status::Unsat => {
            let failed: &[Lit] = engine.failed_assumptions();
            assert!(failed.iter().all(|lit| assumptions.contains(lit)));
            assert_eq!(rows.assuming(failed).count(), 0);
        }
        Status::Unknown(stop) => assert!(effort != Effort::unlimited(), "{stop}"),
    }
}
