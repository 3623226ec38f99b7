use crate::{run, run_on, scratch};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn random_clauses_repeat_and_read_back_in() {
    let planted = run(&words("random -k 3 -n 20 -m 200 --model planted --seed 7"));
    assert!(planted.out.starts_with("p cnf 20 200\n") && planted.out.lines().count() == 201);
    assert_eq!(run(&words("random -n 20 -m 200 --model planted --seed 7")).out, planted.out);
    assert_eq!(run_on(planted.out, &["solve", "-"]).code, 10);
    assert_eq!(run_on(run(&words("random -k 3 -n 20 -m 200")).out, &["solve", "-"]).code, 20);
}

#[test]
fn phase_gives_a_table_csv_and_a_plot() {
    let plot = scratch("phase").join("phase.svg");
    let plan = words("phase -n 12,16 --from 1 --to 9 --step 2 --samples 10");
    let table = run(&[&plan[..], &["--svg", plot.to_str().unwrap()]].concat());
    assert!(table.out.contains("16 variables: crossover "), "{table:#?}");
    assert!(std::fs::read_to_string(plot).unwrap().contains("12 variables, crossover "));

    let csv = run(&[&plan[..], &["--csv", "-"]].concat()).out;
    assert_eq!(csv.lines().count(), 11);
    assert!(
        csv.contains("\n12,1,12,10,0,0,0.0000,0.2775,") && csv.contains("\n16,9,144,10,10,1,"),
        "{csv}"
    );
    assert_eq!(run(&[&plan[..], &["--csv", "-", "--threads", "3"]].concat()).out, csv);
    assert!(run(&words("phase -n 5 --from 0 --to 0 --svg -")).out.starts_with("<svg"));
}

#[test]
fn bad_options_and_limits_are_explained() {
    run(&words("random -k 4 -n 3 -m 1")).complains(2, "cannot have 4 distinct variables");
    run(&words("random -n 0 -m 1")).complains(2, "at least one variable");
    run(&words("phase --from 5 --to 4")).complains(2, "must rise from 5 to 4");
    run(&words("phase --epsilon 0.7")).complains(2, "epsilon");
    run(&words("phase --timeout 0")).complains(3, "time limit");
}
