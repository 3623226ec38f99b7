//! Files with weights, shown variables, a multiplier and XOR lines, against brute force.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tertium::Solver;
use tertium::states::BigRational;

const VARIABLES: i32 = 6;

#[derive(Clone, Debug)]
struct Number {
    text: String,
    value: BigRational,
}

#[derive(Clone, Debug)]
struct File {
    /// Each with whether it is an XOR.
    lines: Vec<(bool, Vec<i32>)>,
    shown: Option<BTreeSet<i32>>,
    /// Of the first variables, if false and if true.
    weights: Vec<[Number; 2]>,
    multiplier: Option<Number>,
}

fn number() -> impl Strategy<Value = Number> {
    (-3..30, 1..8, 0..5).prop_map(|(above, below, notation)| {
        let (text, above, below) = match notation {
            0 => (format!("{above}"), above, 1),
            1 => (format!("{above}/{below}"), above, below),
            2 => (format!("{:.2}", f64::from(above) / 100.0), above, 100),
            3 => (format!("{above}E-{below}"), above, 10_i32.pow(below as u32)),
            _ => (format!("2**{below}"), 1 << below, 1),
        };
        Number { text, value: BigRational::new(above.into(), below.into()) }
    })
}

fn file() -> impl Strategy<Value = File> {
    let literal = (1..=VARIABLES, any::<bool>()).prop_map(|(n, sign)| if sign { n } else { -n });
    let lines = vec((prop::bool::weighted(0.2), vec(literal, 1..5)), 0..9);
    let shown = option::of(btree_set(1..=VARIABLES, 0..5));
    (lines, shown, vec([number(), number()], 0..5), option::of(number()))
        .prop_map(|(lines, shown, weights, multiplier)| File { lines, shown, weights, multiplier })
}

fn spell<'a>(numbers: impl IntoIterator<Item = &'a i32>) -> String {
    numbers.into_iter().map(|number| format!("{number} ")).collect::<String>() + "0\n"
}

impl File {
    fn text(&self) -> String {
        let mut text = format!("p cnf {VARIABLES} {}\n", self.lines.len());
        for (is_xor, literals) in &self.lines {
            text += &format!("{}{}", if *is_xor { "x" } else { "" }, spell(literals));
        }
        text.extend(self.shown.iter().map(|shown| format!("c p show {}", spell(shown))));
        for (number, [no, yes]) in (1..).zip(&self.weights) {
            text += &format!(
                "c p weight {number} {} 0\nc p weight -{number} {} 0\n",
                yes.text, no.text
            );
        }
        text.extend(self.multiplier.iter().map(|it| format!("c MUST MULTIPLY BY {}\n", it.text)));
        text
    }

    fn brute_force(&self) -> BigRational {
        let holds = |row: u32, literal: i32| (row >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let is_model = |&row: &u32| {
            self.lines.iter().all(|(is_xor, literals)| {
                let count = literals.iter().filter(|&&literal| holds(row, literal)).count();
                if *is_xor { count % 2 == 1 } else { count > 0 }
            })
        };
        let shown = self.shown.clone().unwrap_or_else(|| (1..=VARIABLES).collect());
        let mask = shown.iter().map(|number| 1 << (number - 1)).sum::<u32>();
        let rows = (0..1 << VARIABLES).filter(is_model).map(|row| row & mask);
        let weight = |row: u32| {
            let counted = (1..).zip(&self.weights).filter(|(number, _)| shown.contains(number));
            let chosen = counted.map(|(number, pair)| &pair[usize::from(holds(row, number))]);
            chosen.chain(&self.multiplier).map(|number| &number.value).product::<BigRational>()
        };
        rows.collect::<BTreeSet<_>>().into_iter().map(weight).sum()
    }
}

fn count(text: &[u8]) -> BigRational {
    Solver::read_dimacs(text).unwrap().weighted_count().unwrap().value().clone()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_file_its_copy_and_its_cubes_have_the_same_count(file in file(), cubes in 1..7_usize) {
        let (text, expected) = (file.text(), file.brute_force());
        prop_assert_eq!(&count(text.as_bytes()), &expected);
        let (solver, mut copy) = (Solver::read_dimacs(text.as_bytes()).unwrap(), Vec::new());
        solver.write_dimacs(&mut copy).unwrap();
        prop_assert_eq!(&count(&copy), &expected);
        let parts = solver.cubes(cubes).unwrap().map(|cube| {
            let mut part = Vec::new();
            cube.write(&mut part).unwrap();
            count(&part)
        });
        prop_assert_eq!(parts.sum::<BigRational>(), expected);
    }
}

#[test]
fn a_multiplier_goes_with_the_files_own_choice_of_variables() {
    let file = "p cnf 3 1\nc p show 1 2 0\nc MUST MULTIPLY BY 5 0\n1 2 0\n";
    let solver = Solver::read_dimacs(file.as_bytes()).unwrap();
    let over = |names: &[&str]| {
        let variables = names.iter().map(|name| solver.variable(name).unwrap());
        solver.states().over(variables).unwrap().count().unwrap()
    };
    assert_eq!(
        [solver.count().unwrap(), over(&["2", "1"]), over(&["1"])],
        [15_u8, 15, 2].map(Into::into)
    );
}

#[test]
fn unused_variables_count_with_weights_and_in_cubes() {
    let file = "p cnf 1200000 1\nc p weight 1199999 1/4 0\nc MUST MULTIPLY BY 2**-1199998\n1 0\n";
    let solver = Solver::read_dimacs(file.as_bytes()).unwrap();
    assert_eq!(solver.weighted_count().unwrap().to_string(), "1");
    let parts = solver.cubes(2).unwrap().map(|cube| Solver::builder().load(cube));
    let counts = parts.map(|part| part.weighted_count().unwrap().value().clone());
    assert_eq!(counts.sum::<BigRational>().to_string(), "1");
}
