//! `count`, `models`, `sample`, `cover` and `verify`.

use std::io::Write;
use std::process::{Command, Stdio};

const OVEN: &str = "var mode: {idle, grill}; var heat: -1..=1; mode = grill -> heat = 1";
const SQUARE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

/// The exit code, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tertium"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn printed(arguments: &[&str]) -> String {
    let (code, out, errors) = run(arguments, "");
    assert_eq!((code, errors.as_str()), (0, ""));
    out
}

#[test]
fn count_speaks_three_ways() {
    assert_eq!(printed(&["count", "-e", OVEN]), "4\n");
    assert_eq!(
        printed(&["count", "-e", OVEN, "--json", "--assume", "heat = 1"]),
        "{\"count\": \"2\"}\n"
    );
    assert_eq!(printed(&["count", "-e", OVEN, "--over", "heat"]), "3\n");
    let projected = run(&["count", "-"], "c ind 1 2 0\np cnf 3 1\n1 2 3 0\n").1;
    assert_eq!(
        projected,
        "s SATISFIABLE\nc s type pmc\nc s log10-estimate 0.602059991\nc s exact arb int 4\n"
    );
    assert_eq!(
        run(&["count", "-"], SQUARE).1,
        "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n"
    );
    assert_eq!(run(&["count", "-e", OVEN, "--timeout", "0"], "").0, 3);
}

#[test]
fn rows_come_as_a_table_json_or_csv() {
    let one = ["models", "-e", OVEN, "--assume", "heat < 0"];
    assert_eq!(printed(&one), "mode   heat\nidle   -1\n");
    assert_eq!(printed(&[&one[..], &["--json"]].concat()), "{\"mode\": \"idle\", \"heat\": -1}\n");
    let risky = r#"var "=a,b": {"@x"}; var n: {-1}"#;
    assert_eq!(printed(&["models", "-e", risky, "--csv"]), "\"'=a,b\",n\n'@x,-1\n");
    assert_eq!(printed(&["models", "-e", OVEN, "--json"]).lines().count(), 4);
    assert_eq!(printed(&["models", "-e", OVEN, "--json", "-n", "3"]).lines().count(), 3);
    assert_eq!(printed(&["cover", "-e", OVEN, "--json", "--strength", "1"]).lines().count(), 3);
}

#[test]
fn samples_follow_the_seed_and_need_a_model() {
    let sample = |seed| printed(&["sample", "-e", OVEN, "-n", "20", "--json", "--seed", seed]);
    assert!(
        sample("1").lines().count() == 20
            && sample("1") == sample("1")
            && sample("1") != sample("2")
    );
    for command in ["sample", "cover"] {
        let (code, out, errors) = run(&[command, "-e", "p & !p"], "");
        assert!(code == 1 && out.is_empty() && errors.contains("no state meets the rules"));
    }
}

#[test]
fn verify_accepts_a_proof_and_names_a_wrong_step() {
    let file = format!("{}/square.cnf", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, SQUARE).unwrap();
    for proof in ["1 0\n0\n", "a\x02\0a\0", "5 1 0 1 2 0\n6 0 5 3 4 0\n"] {
        assert_eq!(
            run(&["verify", "-q", &file, "-"], proof),
            (0, "s VERIFIED\n".into(), String::new())
        );
    }
    let (code, out, errors) = run(&["verify", &file, "-"], "5 1 0 1 2 0\n6 0 5 3 0\n");
    assert_eq!((code, out.as_str()), (1, "s NOT VERIFIED\n"));
    assert_eq!(errors, "error: standard input: step 2: the hints lead to no conflict\n");
}
