//! Proofs of refutations.

use tertium::prelude::*;
use tertium::{Budget, Error, ProofFormat};

use crate::pigeons;

pub(crate) fn refutes(clauses: &[u8], proof: &[u8]) -> bool {
    let document = tertium::dimacs::read(clauses, &Budget::unlimited()).unwrap();
    tertium_check::check(document.cnf(), proof, &Budget::unlimited()).is_ok()
}

#[test]
fn each_format_refutes_the_file_itself_or_the_written_clauses() {
    for format in
        [ProofFormat::Drat, ProofFormat::BinaryDrat, ProofFormat::Lrat, ProofFormat::BinaryLrat]
    {
        for builder in [Solver::builder(), Solver::builder().engine(Engine::Cdcl)] {
            let (file, mut proof) = (pigeons(5), Vec::new());
            let mut solver = builder.clone().read_dimacs(file.as_bytes()).unwrap();
            assert!(solver.certify([], &mut proof, format).unwrap().outcome().is_unsat());
            assert!(
                refutes(file.as_bytes(), &proof)
                    && !refutes(file.as_bytes(), &proof[..proof.len() / 2])
            );

            let mut solver =
                builder.parse("var a, b, c, d: 1..=4; all_different(a, b, c, d)").unwrap();
            let (mut proof, mut clauses) = (Vec::new(), Vec::new());
            let certificate =
                solver.certify([solver.formula("a + b + c + d < 10").unwrap()], &mut proof, format);
            certificate.unwrap().write_clauses(&mut clauses).unwrap();
            assert!(refutes(&clauses, &proof) && solver.check().is_sat());
        }
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let mut solver = Solver::read_dimacs(pigeons(5).as_bytes()).unwrap();
    assert!(matches!(
        solver.certify([], &mut [0u8; 100][..], ProofFormat::Drat),
        Err(Error::Write(_))
    ));
    assert!(solver.check().is_unsat());
}

#[test]
fn threads_and_other_engines_are_refused() {
    for builder in [Solver::builder().threads(2), Solver::builder().engine(Engine::Dpll)] {
        let refusal = builder.build().certify([], Vec::new(), ProofFormat::Lrat);
        assert!(matches!(refusal, Err(Error::NoProof { .. })));
    }
}

#[test]
fn a_refutation_by_any_engine_can_be_confirmed() {
    let builder = Solver::builder().engine(Engine::Dpll).check_refutations(true);
    let mut solver = builder.read_dimacs(pigeons(4).as_bytes()).unwrap();
    assert!(solver.check().is_unsat());
    assert!(solver.statistics().conflicts > 0, "the certifying search ran");
}
