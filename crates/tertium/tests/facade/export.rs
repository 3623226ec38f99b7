//! Exported rules read back in with the same models.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tertium::prelude::*;

use crate::count_by_checks;
use crate::oracle::Oracle;

#[test]
fn text_and_dimacs_have_the_same_models() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..60 {
        let (mut solver, mut oracle) = (Solver::new(), Oracle::default());
        (0..3).for_each(|_| oracle.declare(&mut solver, &mut rng));
        let rules = [oracle.claim(&mut rng, 2), oracle.claim(&mut rng, 1)];
        solver.rule("a \"name\"", &rules[0].formula).unwrap();
        solver.require(&rules[1].formula).unwrap();
        let states = oracle.states(&rules);

        let mut written = Vec::new();
        solver.write_dimacs(&mut written).unwrap();
        let mut clauses = Solver::read_dimacs(&written[..]).unwrap();
        let mut text = Solver::parse(&solver.to_text().unwrap()).unwrap();
        assert_eq!([count_by_checks(&text), count_by_checks(&clauses)], [states.len(); 2]);
        for state in states {
            let (mut in_text, mut in_clauses) = (Vec::new(), Vec::new());
            for ((variable, _), value) in oracle.variables.iter().zip(state) {
                in_text.push(text.variable(variable.name()).unwrap().is(value).unwrap());
                let (name, truth) = match variable.domain().is_boolean() {
                    true => (variable.to_string(), value == 1),
                    false => (format!("{variable}={value}"), true),
                };
                in_clauses.push(clauses.variable(&name).unwrap().is(truth).unwrap());
            }
            assert!(text.check_assuming(in_text).unwrap().is_sat());
            assert!(clauses.check_assuming(in_clauses).unwrap().is_sat());
        }
    }
}

#[test]
fn dimacs_keeps_the_variables_that_count() {
    let files = [
        "p cnf 3 1\nc p show 1 2 0\n1 2 3 0\n",
        "p cnf 2000000 1\n1 2 0\n",
        "p cnf 2000000 1\n1 1999999 0\n",
    ];
    for file in files {
        let solver = Solver::read_dimacs(file.as_bytes()).unwrap();
        let mut written = Vec::new();
        solver.write_dimacs(&mut written).unwrap();
        let copy = Solver::read_dimacs(&written[..]).unwrap();
        assert!(copy.count().unwrap() == solver.count().unwrap(), "{file}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_model_goes_through_json() {
    let mut solver =
        Solver::parse("var m: {a, b}; var n: -1..=1; var p: bool; m = b & n < 0 & p").unwrap();
    let outcome = solver.check();
    assert_eq!(
        serde_json::to_string(&outcome).unwrap(),
        r#"{"status":"sat","model":{"m":"b","n":-1,"p":true}}"#
    );
    let model = serde_json::to_value(outcome.model()).unwrap();
    assert_eq!(solver.deserialize_model(model).ok(), outcome.into_model());
    assert!(solver.deserialize_model(serde_json::json!({"m": "c", "n": 0, "p": true})).is_err());
    let twice = r#"{"m": "b", "n": -1, "p": true, "n": 0}"#;
    let error = solver.deserialize_model(&mut serde_json::Deserializer::from_str(twice));
    assert!(error.unwrap_err().to_string().contains("`n` needs exactly one value"));
}

#[cfg(feature = "serde")]
#[test]
fn a_model_goes_through_a_format_that_does_not_describe_itself() {
    let text = r#"var m: {a, b}; var n: -70..=-69; var p: bool; var listed: {3, 5, -1, 8}"#;
    let solver = Solver::parse(text).unwrap();
    let models = solver.models().collect::<Result<Vec<_>, _>>().unwrap();
    assert_eq!(models.len(), 32);
    for model in models {
        let bytes = postcard::to_allocvec(&model).unwrap();
        let read = |bytes| solver.deserialize_model(&mut postcard::Deserializer::from_bytes(bytes));
        assert_eq!(read(&bytes), Ok(model));
        assert!(read(&bytes[..bytes.len() - 1]).is_err());
    }
    // A value keeps its type in every format, so such a one cannot tell which a mixed domain's has.
    let mut mixed = Solver::parse("var m: {a, 3}; m = 3").unwrap();
    let bytes = postcard::to_allocvec(mixed.check().model().unwrap()).unwrap();
    assert_eq!(bytes, [1, 1, b'm', 6]);
    assert!(mixed.deserialize_model(&mut postcard::Deserializer::from_bytes(&bytes)).is_err());
}
