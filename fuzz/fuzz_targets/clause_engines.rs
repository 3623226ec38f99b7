//! Every engine on clauses agrees with an answer that has a checked model or a checked proof.

#![no_main]

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium_auto::Auto;
use tertium_cnf::{Answer, Cnf};
use tertium_count::Counter;
use tertium_dpll::textbook::{Dpll, Resolution, TwoSat};
use tertium_dpll::{CdclOptions, ProofFormat, Status, lookahead};
use tertium_fuzz::FREE;
use tertium_fuzz::clauses::clause_set;
use tertium_fuzz::proofs::refutation;
use tertium_fuzz::rows::Rows;
use tertium_structure::{Argument, Finding};

const FORMATS: [ProofFormat; 4] =
    [ProofFormat::Drat, ProofFormat::BinaryDrat, ProofFormat::Lrat, ProofFormat::BinaryLrat];

fuzz_target!(|bytes: &[u8]| run(&mut Unstructured::new(bytes)).unwrap_or_default());

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let options: CdclOptions = CdclOptions::new().seed(input.arbitrary::<u8>()?.into());
    let format: ProofFormat = *input.choose(&FORMATS)?;
    let cnf: Cnf = clause_set(input, 64)?;
    let has_model: bool = refutation(&cnf, options, format).is_none();
    let judge = |engine: &str, answer: Answer| match answer {
        Answer::Sat(model) => assert!(has_model && cnf.is_satisfied_by(&model), "{engine}"),
        Answer::Unsat => assert!(!has_model, "{engine}"),
        Answer::Unknown(stop) => assert!(engine == "resolution", "{engine}: {stop}"),
    };

    let mut auto: Auto = Auto::with_options(options);
    assert_eq!(auto.solve(&cnf, &[], &FREE), if has_model { Status::Sat } else { Status::Unsat });
    assert!(!has_model || cnf.is_satisfied_by(auto.model()));
    judge("look-ahead", lookahead::solve(&cnf, &[], &FREE));
    if let Ok(graph) = TwoSat::new(&cnf) {
        judge("2-SAT", graph.solve(&FREE));
    }
    for argument in [Argument::Parity, Argument::Counting, Argument::Symmetry] {
        match argument.attempt(&cnf, &[], 100_000, &FREE).into_finding() {
            Ok(Finding::Refuted) => judge(&format!("{argument:?}"), Answer::Unsat),
            Ok(Finding::Model(model)) => judge(&format!("{argument:?}"), Answer::Sat(model)),
            _ => {}
        }
    }
    if cnf.var_count() <= Rows::MOST_VARS {
        judge("DPLL", Dpll::new().solve(&cnf, &FREE));
        judge("resolution", Resolution::new().max_resolvents(500).solve(&cnf, &FREE));
        let count: u32 = Rows::of(&cnf).count();
        assert_eq!((count > 0, Counter::new(&cnf).count(&FREE)), (has_model, Ok(count.into())));
    }
    Ok(())
}
