//! Reading and writing: compression, marked errors, proofs, pipes and signals.

use std::fs;
use std::io::Write;

use crate::{finish, run, run_on, scratch, start};

const UNSAT: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

#[test]
fn compressed_input_is_read_whole_or_refused() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    let mut xz =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    for encoder in [&mut gzip as &mut dyn Write, &mut bzip2, &mut xz] {
        encoder.write_all(UNSAT.as_bytes()).unwrap();
    }
    for bytes in [gzip.finish().unwrap(), bzip2.finish().unwrap(), xz.finish().unwrap()] {
        run_on(&bytes, &["-q", "-"]).prints(20, "s UNSATISFIABLE");
        for len in (5..bytes.len()).rev().step_by(7).chain([5]) {
            run_on(&bytes[..len], &["-q", "-"]).complains(1, "cut short");
        }
    }
}

#[test]
fn an_empty_input_is_no_problem_to_answer() {
    for text in ["", "\u{feff} \r\n\n", "# no rule yet\n// none"] {
        run_on(text, &["solve", "-"]).complains(1, "it is empty");
    }
    let converted = run(&["convert", "-e", "true", "--to", "cnf"]);
    run_on(converted.out, &["count", "-"]).prints(0, "1");
}

#[test]
fn a_shell_gets_its_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let ran = run(&["completions", shell]);
        assert!(ran.code == 0 && ran.out.contains("proof-format"), "{shell}: {}", ran.err);
    }
}

#[test]
fn an_error_shows_its_line_with_a_mark_and_a_hint() {
    let ran = run(&["solve", "-e", "var größe, mode: bool\ngröße & mdoe"]);
    ["-e:2:9", "2 | größe & mdoe\n  |         ^^^^", "`mode`"]
        .iter()
        .for_each(|part| ran.complains(1, part));
    run(&["solve", "-e", "p cnf 1 1\n1 x 0"]).complains(1, "2 | 1 x 0\n  |   ^");
    let piped = run_on("p cnf 1 1\r1\u{a0}x 0", &["-"]);
    ["standard input:2:3", "x 0\n  |   ^", "help: "]
        .iter()
        .for_each(|part| piped.complains(1, part));
    let long = run_on(format!("{}$ & {}", "p & ".repeat(5000), "q".repeat(5000)), &["-"]);
    ["standard input:1:20001", "1 | …", "p & $ & q"]
        .iter()
        .for_each(|part| long.complains(1, part));
    assert!(long.err.len() < 600, "{}", long.err);
    run(&["solve", "-e", "p &"]).complains(1, "1 | p &");
    run(&["no-such-file.cnf"]).complains(1, "cannot read no-such-file.cnf");
    run(&["slove"]).complains(2, "solve");
}

#[test]
fn a_proof_is_complete_or_absent_and_replaces_no_problem() {
    let folder = scratch("proofs");
    let [problem, other, proof, clauses] = ["a.cnf", "b.cnf", "proof", "proof.cnf"]
        .map(|name| folder.join(name).display().to_string());
    let refutes = |clauses: &str| {
        let document =
            tertium::dimacs::read(fs::File::open(clauses).unwrap(), &tertium::Budget::unlimited());
        let proof = fs::File::open(&proof).unwrap();
        tertium_check::check(document.unwrap().cnf(), proof, &tertium::Budget::unlimited()).is_ok()
    };
    [&problem, &other].iter().for_each(|path| fs::write(path, UNSAT).unwrap());
    run(&[&problem, &other]).complains(2, "not replaced");
    run(&[&problem, &proof, "--threads", "2"]).complains(2, "one thread");
    run(&["solve", "-e", "p", "--proof", &proof]).prints(10, "sat\np = true");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);

    run(&[&problem, &proof, "-q"]).prints(20, "s UNSATISFIABLE");
    assert!(refutes(&problem));
    let rules = "var x, y, z: 0..=1; all_different(x, y, z)";
    run(&["solve", "-e", rules, "--proof", &proof, "--proof-format", "lrat", "--binary-proof"])
        .prints(20, "unsat");
    assert!(refutes(&clauses));
    #[cfg(target_os = "linux")]
    run(&[&problem, "/dev/full"]).complains(1, "cannot write /dev/full");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start(&["-"]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"p cnf 50000 0\n").unwrap();
    let ran = finish(child);
    assert_eq!((ran.code, &*ran.err), (10, ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_with_unknown() {
    let mut child = start(&["solve", "-", "--json"]);
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds: once it is written, the command has set its handler and is reading.
    input.write_all("c\n".repeat(200_000).as_bytes()).unwrap();
    let signal = std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status();
    assert!(signal.unwrap().success());
    // The input never ends, so only the interrupt can end the reading.
    while input.write_all("1 0\n".repeat(4096).as_bytes()).is_ok() {}
    finish(child).prints(0, r#"{"status": "unknown"}"#);
}
