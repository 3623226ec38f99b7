//! The Model Counting Competition's format.

use std::fs;

use crate::{Ran, run, run_on, scratch};

const WEIGHTS: &str = "c p weight 2 2.5e-1 0\nc p weight -2 1/2 0\n";

fn count(file: &str) -> Ran {
    run_on(file, &["count", "-"])
}

fn answer(kind: &str, estimate: &str, exact: &str) -> String {
    format!("s SATISFIABLE\nc s type {kind}\nc s {estimate}\nc s exact arb {exact}")
}

#[test]
fn each_type_has_its_count_and_an_estimate_of_fifteen_digits() {
    for (comments, kind, estimate, exact) in [
        ("c t mc", "mc", "log10-estimate 0.778151250383644", "int 6"),
        ("c t pmc", "pmc", "log10-estimate 0.00000000000000", "int 1"),
        ("c MUST MULTIPLY BY 2**10", "mc", "log10-estimate 3.78845120702346", "int 6144"),
        ("c MUST MULTIPLY BY 1/9 0", "wmc", "log10-estimate -0.176091259055681", "frac 2/3"),
        (WEIGHTS, "wmc", "log10-estimate 0.301029995663981", "float 2"),
        (
            &format!("{WEIGHTS}c p show 2 0"),
            "pwmc",
            "log10-estimate -0.124938736608300",
            "float 0.75",
        ),
        (
            "c p weight 3 -3 0\nc p weight -3 1 0",
            "wmc",
            "neglog10-estimate 0.778151250383644",
            "float -6",
        ),
        ("c p weight 3 -1 0\nc p weight -3 1 0", "wmc", "log10-estimate -inf", "float 0"),
    ] {
        count(&format!("p cnf 3 1\n1 2 0\n{comments}")).prints(0, &answer(kind, estimate, exact));
    }
    let weighted = format!("p cnf 2 1\n1 2 0\n{WEIGHTS}");
    let ran = run_on(&weighted, &["count", "-", "--json", "--assume", "1"]);
    ran.prints(0, r#"{"count": "0.75"}"#);
    assert_eq!(ran.err, "");
    assert!(run_on(&weighted, &["sample", "-"]).err.contains("weights of literals are ignored"));
}

#[test]
fn weights_that_cannot_be_read_stop_a_count_and_no_other_question() {
    let file = "p cnf 2 1\nc p weight 1 0,5 0\n1 2 0\n";
    count(file).complains(1, "standard input:2:1");
    run_on(file, &["-", "-qn"]).prints(10, "s SATISFIABLE");
    let copy = run_on(file, &["convert", "-", "--to", "dimacs"]);
    assert!(copy.err.contains("`0,5`"), "{}", copy.err);
    count(&copy.out).complains(1, "expected a number");
}

#[test]
fn the_parts_of_a_projected_file_add_up() {
    let folder = scratch("projected-cubes");
    let file = "p cnf 5 2\nc p show 4 5 0\nc MUST MULTIPLY BY 7\n1 2 3 0\n4 5 0\n";
    assert_eq!(run_on(file, &["cube", "-", "-n", "9", "-o", folder.to_str().unwrap()]).code, 0);
    let parts = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let counts = parts.map(|part| run(&["count", "--json", part.to_str().unwrap()]).out);
    let mut counts = counts.collect::<Vec<_>>();
    counts.sort();
    assert_eq!(counts, [0, 7, 7, 7].map(|count| format!("{{\"count\": \"{count}\"}}\n")));
}
