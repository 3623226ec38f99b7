//! `count`, `models`, `sample` and `cover`.

use crate::{run, run_on};

const OVEN: &str = "var mode: {idle, grill}; var heat: -1..=1; mode = grill -> heat = 1";

#[test]
fn count_speaks_three_ways() {
    run(&["count", "-e", OVEN]).prints(0, "4");
    run(&["count", "-e", OVEN, "--json", "--assume", "heat = 1"]).prints(0, r#"{"count": "2"}"#);
    run(&["count", "-e", OVEN, "--over", "heat"]).prints(0, "3");
    run_on("c ind 1 2 0\np cnf 3 1\n1 2 3 0\n", &["count", "-"]).prints(
        0,
        "s SATISFIABLE\nc s type pmc\nc s log10-estimate 0.602059991327962\nc s exact arb int 4",
    );
    run_on("p cnf 1 2\n1 0\n-1 0\n", &["count", "-"])
        .prints(0, "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0");
    run(&["count", "-e", OVEN, "--timeout", "0"]).complains(3, "time limit");
}

#[test]
fn rows_come_as_a_table_json_or_csv() {
    let one = ["models", "-e", OVEN, "--assume", "heat < 0"];
    run(&one).prints(0, "mode   heat\nidle   -1");
    run(&[&one[..], &["--json"]].concat()).prints(0, r#"{"mode": "idle", "heat": -1}"#);
    run(&["models", "-e", r#"var "=a,b": {"@x"}; var n: {-1}"#, "--csv"])
        .prints(0, "\"'=a,b\",n\n'@x,-1");
    run(&["models", "-e", r#"var a: {" +1"}; var b: {"＝c"}; var c: {"x-y"}"#, "--csv"])
        .prints(0, "a,b,c\n' +1,'＝c,x-y");
    let rows = |arguments: &[&str]| {
        run(&[arguments, &["-e", OVEN, "--json"]].concat()).out.lines().count()
    };
    assert_eq!(
        [&["models"][..], &["models", "-n", "3"], &["cover", "--strength", "1"]].map(rows),
        [4, 3, 3]
    );
}

#[test]
fn samples_follow_the_seed_and_need_a_model() {
    let sample = |seed| run(&["sample", "-e", OVEN, "-n", "20", "--json", "--seed", seed]).out;
    assert!(
        sample("1").lines().count() == 20
            && sample("1") == sample("1")
            && sample("1") != sample("2")
    );
    for command in ["sample", "cover"] {
        run(&[command, "-e", "p & !p"]).complains(1, "no state meets the rules");
    }
}
