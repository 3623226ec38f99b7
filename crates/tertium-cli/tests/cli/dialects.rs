//! Files that are nearly DIMACS CNF, and names that need care.

use crate::{run, run_on, scratch};

#[test]
fn other_formats_are_refused_by_name() {
    for (file, name) in [
        ("p cnf 2 1\ne 1 0\na 2 0\n1 2 0\n", "QDIMACS"),
        ("c steps\np inccnf\n3 4 0\na 3 0\n", "iCNF"),
        ("p inccnf\na 3 0\n", "iCNF"),
        ("p knf 3 1\nk 2 1 2 3 0\n", "KNF"),
        ("p knf 3 2\n1 2 0\nk 2 1 2 3 0\n", "KNF"),
        ("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1;\n", "OPB"),
        ("min: 2 x1 ;\n+1 ~x1 >= 1;\n", "OPB"),
        ("; a note\n(declare-const p Bool)\n(assert p)\n", "SMT-LIB"),
        ("p cnf 1 1\nw 1 0.5\n1 0\n", "Cachet"),
        ("p wcnf 1 1\nw 1 0.5 0\n1 0\n", "Cachet"),
        ("p pcnf 2 1 1\nvp 1 0\n1 2 0\n", "2020"),
    ] {
        run_on(file, &["solve", "-"]).complains(1, name);
    }
}

#[test]
fn xor_lines_hold_and_show_no_helper() {
    let variables = (1..=40).map(|number| format!("{number} ")).collect::<String>();
    let file = format!("p cnf 40 1\nx{variables}0\n");
    let model = run_on(&file, &["-q", "-"]).out;
    let literals = model.split_whitespace().filter_map(|word| word.parse::<i32>().ok());
    assert_eq!((literals.clone().count(), literals.filter(|&it| it > 0).count() % 2), (41, 1));
    run_on(&file, &["count", "-", "--json"]).prints(0, r#"{"count": "549755813888"}"#);

    let clash = "p cnf 3 4\n3 0\nx 1 2 0\n1 2 0\nx-1 2 0\n";
    run_on(clash, &["explain", "-", "--json"])
        .prints(20, r#"{"status": "unsat", "rules": ["clause 2", "clause 4"]}"#);
    let proof = scratch("xor-proof").join("proof").display().to_string();
    run_on(clash, &["-q", "-", &proof]).prints(20, "s UNSATISFIABLE");
    run(&["verify", "-q", &format!("{proof}.cnf"), &proof]).prints(0, "s VERIFIED");
    assert!(run_on(clash, &["verify", "-", &proof]).err.contains("XOR"));
}

#[test]
fn doubtful_names_are_reported_and_can_be_ignored() {
    let file = "c 2 ways to go\np cnf 2 2\n1 0\n2 0\n";
    let ran = run_on(file, &["-", "--json"]);
    ran.prints(10, r#"{"status": "sat", "model": {"1": true, "ways to go": true}}"#);
    assert!(ran.err.contains("`ways to go` for 2") && ran.err.contains("--no-names"));
    let ran = run_on(file, &["-", "--json", "--no-names"]);
    ran.prints(10, r#"{"status": "sat", "model": {"1": true, "2": true}}"#);
    assert_eq!(ran.err, "");

    let own = run(&["convert", "-e", "a & b | c & d | e & f", "--to", "dimacs"]).out;
    assert_eq!(run_on(own, &["-"]).err, "");
    run_on("c 1 386\np cnf 1 0\n", &["-", "--json", "--assume", "386"])
        .prints(10, r#"{"status": "sat", "model": {"386": true}}"#);
}

#[test]
fn no_control_character_of_a_name_is_printed_raw() {
    let name = "\"a\u{1b}[2J\u{9b}\u{7f}\"";
    let text = format!("var {name}: bool; var v: {{{name}}}; rule {name}: {name}");
    let clash = format!("{text}; !{name}");
    for arguments in [
        &["solve", "-e", &text][..],
        &["solve", "--json", "-e", &text],
        &["options", "-e", &text],
        &["models", "-e", &text],
        &["show", "table", "-e", &text],
        &["convert", "--to", "nnf", "-e", &text],
        &["explain", "-e", &clash],
        &["solve", "-e", &format!("{text}; var {name}: bool")],
        &["options", "-e", "p", "--var", name],
    ] {
        let ran = run(arguments);
        let printed = ran.out + &ran.err;
        assert!(printed.contains("[2J"), "{printed:?}");
        assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{printed:?}");
    }
}
