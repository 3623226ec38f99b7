//! What the questions print, and their exit codes.

use crate::{run, run_on};

const OVEN: &str = "\
var mode: {idle, grill}
var heat: 0..=9
var lamp: bool
rule hot: mode = grill <-> heat >= 7
lamp <-> mode = grill
prefer 20 dinner: mode = grill
minimize heat
";

#[test]
fn solve_prints_a_model_or_says_why_not() {
    let solve = |more: &[&str]| run_on(OVEN, &[&["solve", "-"], more].concat());
    solve(&["--assume", "heat = 8"]).prints(10, "sat\nmode = grill\nheat = 8\nlamp = true");
    solve(&["--assume", "heat = 0", "--json"])
        .prints(10, r#"{"status": "sat", "model": {"mode": "idle", "heat": 0, "lamp": false}}"#);
    solve(&["--assume", "heat = 0", "--assume", "lamp", "--json"])
        .prints(20, r#"{"status": "unsat"}"#);
    solve(&["--timeout", "0", "--json"]).prints(0, r#"{"status": "unknown"}"#);
}

#[test]
fn every_engine_is_offered() {
    let engines = "auto cdcl dpll lookahead 2sat resolution splitting truth-table tableau \
                   chaos gsat gsat-walk wsat probsat ddfw";
    for engine in engines.split_whitespace() {
        run(&["solve", "-e", "p; p -> !q", "--engine", engine])
            .prints(10, "sat\np = true\nq = false");
    }
    run(&["solve", "-e", "p | q | r", "--engine", "2sat"]).complains(1, "2-SAT");
    run(&["solve", "-e", "p", "--engine", "dpll", "--threads", "2"])
        .complains(2, "`auto` or `cdcl`");
}

#[test]
fn dimacs_gets_the_competitions_protocol() {
    let file = "c 2 lamp\np cnf 2 2\n-1 0\n1 2 0\n";
    run_on(file, &["-q", "-"]).prints(10, "s SATISFIABLE\nv -1 2 0");
    run_on(file, &["solve", "-", "-q", "--assume", "-2"]).prints(20, "s UNSATISFIABLE");
    run_on(file, &["-", "--json"])
        .prints(10, r#"{"status": "sat", "model": {"1": false, "lamp": true}}"#);
    assert!(run_on(file, &["-"]).out.lines().all(|line| ["c ", "s ", "v "].contains(&&line[..2])));
}

#[test]
fn prove_holds_fails_or_stops() {
    run_on(OVEN, &["prove", "-", "lamp -> heat > 5", "--json"]).prints(0, r#"{"status": "holds"}"#);
    run(&["prove", "-e", "p -> q", "q"]).prints(10, "fails\np = false\nq = false");
    run(&["prove", "-e", "p", "p", "--timeout", "0", "--json"])
        .prints(3, r#"{"status": "unknown"}"#);
    run(&["prove", "-e", "p"]).complains(2, "FORMULA");
}

#[test]
fn explain_names_rules_lines_and_clauses() {
    let clash = format!("{OVEN}lamp & heat = 2");
    run_on(&clash, &["explain", "-", "--json"])
        .prints(20, r#"{"status": "unsat", "rules": ["hot", "line 5", "line 8"]}"#);
    run_on("p cnf 2 3\n1 0\n2 0\n-1 0\n", &["explain", "-", "--json"])
        .prints(20, r#"{"status": "unsat", "rules": ["clause 1", "clause 3"]}"#);
    run_on(OVEN, &["explain", "-"]).prints(10, "sat; no rules clash");
    run(&["explain", "-e", "rule a: p; q", "--why-not", "!p"])
        .prints(20, "unsat; these clash:\na (line 1): p");
    run(&["explain", "-e", "rule a: p; q", "--assume", "!p", "--repair", "--json"])
        .prints(20, r#"{"status": "unsat", "give_up": ["a"]}"#);
}

#[test]
fn options_and_health_list_values() {
    run_on(OVEN, &["options", "-", "--assume", "lamp", "--json"]).prints(
        10,
        r#"{"status": "sat", "options": {"mode": ["grill"], "heat": [7, 8, 9], "lamp": [true]}}"#,
    );
    run_on(OVEN, &["options", "-", "--assume", "!lamp", "--var", "heat"])
        .prints(10, "sat\nheat: 0..=6");
    run(&["options", "-e", "p & !p"]).prints(20, "unsat");
    run(&["health", "-e", "p"]).prints(0, "never occurs: p in {false}");
}

#[test]
fn optimize_reads_text_and_wcnf() {
    run_on(OVEN, &["optimize", "-", "--json"]).prints(
        10,
        r#"{"status": "optimal", "cost": 7, "model": {"mode": "grill", "heat": 7, "lamp": true}}"#,
    );
    for file in ["h -1 -2 0\n3 1 0\n4 2 0\n", "3 1 0\n4 2 0\n9 -1 -2 0\n"] {
        let ran = run_on(file, &["optimize", "-"]);
        assert!(ran.code == 10 && ran.out.ends_with("o 3\ns OPTIMUM FOUND\nv 01\n"), "{ran:?}");
    }
    run_on("h 1 0\nh -1 0\n", &["optimize", "-"]).prints(20, "s UNSATISFIABLE");
}

#[test]
fn several_objectives_have_their_costs() {
    let text = "var x, y: 1..=4; x + y <= 5; maximize x * y; minimize x";
    let json = r#"{"status": "optimal", "cost": -6, "costs": [-6, 2], "model": {"x": 2, "y": 3}}"#;
    run(&["optimize", "--json", "-e", text]).prints(10, json);
    assert!(run(&["optimize", "-e", text]).out.starts_with("optimal; cost -6 (then 2)"));
}
