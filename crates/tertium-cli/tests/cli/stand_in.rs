//! Scripts that were written for other solvers.

use std::fs;

use crate::{run, run_on, scratch};

const SAT: &str = "p cnf 1 1\n1 0\n";
const UNSAT: &str = "p cnf 2 4\n2 1 1 0\n-2 1 1 0\n2 -1 -1 0\n-1 -2 -2 0\n";

#[test]
fn the_options_of_kissat_and_cadical_are_taken() {
    assert_eq!(run_on(SAT, &[]).code, 10);
    let needless = ["-v", "-f", "--sat", "--unsat", "--plain", "--relaxed", "--no-binary"];
    let limits =
        ["--time=9", "-t", "9", "--conflicts=1e3", "--conflicts", "1e3", "--seed=1", "-c", "9"];
    let ran = run_on(SAT, &[&needless[..], &limits, &["--quiet=true", "-q", "-n"]].concat());
    ran.prints(10, "s SATISFIABLE");
    assert_eq!(ran.err, "");
    run_on(SAT, &["-q", "-t", "0"]).prints(0, "c the time limit was reached\ns UNKNOWN");

    let ran = run_on(SAT, &["-q", "--restartint=50", "--no-elim", "-P2", "-d", "7"]);
    ran.prints(10, "s SATISFIABLE\nv 1 0");
    assert_eq!(ran.err.matches("is ignored").count(), 4, "{}", ran.err);
    for mistake in ["--timeuot=5", "--check-refutaton", "--frat", "--lrat=maybe"] {
        run_on(SAT, &[mistake]).complains(2, "unexpected");
    }
    run(&["-e", "--sat"]).complains(1, "--sat");
}

#[test]
fn a_proof_has_the_format_and_the_compression_that_are_asked_for() {
    let folder = scratch("stand-in");
    let path = |name: &str| folder.join(name).display().to_string();
    let problem = path("problem.cnf");
    fs::write(&problem, UNSAT).unwrap();
    fs::write(path("old.cnf"), SAT).unwrap();
    for (name, options, start, format) in [
        ("proof.gz", &["--lrat", "--binary"][..], &b"\x1f\x8b"[..], "binary-lrat"),
        ("proof.xz", &["--binary", "--no-binary"], b"\xfd7zXZ", "drat"),
        ("proof.bz2", &["--binary=true"], b"BZh", "binary-drat"),
        ("old.cnf", &["-f", "--lrat"], b"5 ", "lrat"),
    ] {
        assert_eq!(run(&[options, &[&problem, &path(name)]].concat()).code, 20);
        assert!(fs::read(path(name)).unwrap().starts_with(start), "{name}");
        run(&["verify", "-q", "--format", format, &problem, &path(name)]).prints(0, "s VERIFIED");
    }
    run(&["-f", &problem, &problem]).complains(2, "not replaced");
}

#[test]
fn lrat_hints_at_a_clause_that_repeats_a_literal_only_to_copy_it() {
    let proof = scratch("repeats").join("proof");
    assert_eq!(run_on(UNSAT, &["--lrat", "-", proof.to_str().unwrap()]).code, 20);
    let proof = fs::read_to_string(proof).unwrap();
    let additions = proof.lines().filter(|step| !step.contains('d'));
    let hints = additions.map(|step| step.split_once(" 0 ").unwrap().1).collect::<Vec<_>>();
    assert_eq!(hints[..4], ["1 0", "2 0", "3 0", "4 0"]);
    let mut later = hints[4..].iter().flat_map(|hints| hints.split(' '));
    assert!(hints.len() > 4 && !later.any(|id| ["1", "2", "3", "4"].contains(&id)), "{proof}");
}

#[test]
fn maxsat_files_and_plain_ones_are_not_mixed_up_in_silence() {
    let weighted = "h 1 0\n2 -1 0\n";
    assert!(run_on(weighted, &["-"]).err.contains("soft clauses are left out"));
    assert_eq!(run_on("h 1 0\n", &["-"]).err, "");
    assert!(run_on(SAT, &["optimize", "-"]).err.contains("every clause is hard"));
    let code = |file, options: &[&str]| run_on(file, &[&["optimize", "-"], options].concat()).code;
    assert_eq!([&[][..], &["--maxsat-exit-codes"]].map(|it| code(weighted, it)), [10, 30]);
    assert_eq!(code("h 1 0\nh -1 0\n", &["--maxsat-exit-codes"]), 20);
}
