//! Truth tables, splitting, and questions under a partial interpretation.

use std::time::Duration;

use tertium_formula::*;
use tertium_limits::{Budget, Stop};

use crate::random::Generator;
use crate::{FREE, formulas, problem};

const TAUTOLOGY: &str = "(p -> q) & (p & q -> r) -> (p -> r)";

fn lines(table: &TruthTable) -> Vec<String> {
    let cell = |value: &Option<bool>| value.map_or('.', |truth| if truth { '1' } else { '0' });
    table
        .rows()
        .map(|(formula, values)| {
            format!("{} {formula}", values.iter().map(cell).collect::<String>())
        })
        .collect()
}

#[test]
fn a_full_table_has_a_row_for_each_subformula() {
    let expected = [
        "11111111 (p -> q) & (p & q -> r) -> (p -> r)",
        "11110001 (p -> q) & (p & q -> r)",
        "11111101 p & q -> r",
        "11110011 p -> q",
        "00000011 p & q",
        "11110101 p -> r",
        "00001111 p",
        "00110011 q",
        "01010101 r",
    ];
    assert_eq!(
        lines(&TruthTable::full(&TAUTOLOGY.parse().unwrap(), &[], &FREE).unwrap()),
        expected
    );
}

#[test]
fn a_compact_table_depends_on_the_order() {
    let formula: Formula = TAUTOLOGY.parse().unwrap();
    let [p, q, r] = formula.variables().try_into().unwrap();
    let table = TruthTable::compact(&formula, &[r, p.clone()], &FREE).unwrap();
    let columns: Vec<String> = table.columns().iter().map(ToString::to_string).collect();
    assert_eq!(columns, ["{!p, !r}", "{p, !q, !r}", "{p, q, !r}", "{r}"]);
    let values: Vec<String> = lines(&table).iter().map(|line| line[..4].to_owned()).collect();
    assert_eq!(values, ["1111", "100.", "1101", "101.", "001.", "1001", "0001", "011.", ".01."]);
    assert_eq!(TruthTable::compact(&formula, &[q, p], &FREE).unwrap().columns().len(), 5);
}

#[test]
fn truth_tables_agree_with_brute_force() {
    for seed in 0..300 {
        let (generator, sample) = Generator::with_sample(seed);
        generator
            .check_answer(&sample, TruthTable::solve(&sample.formula, &FREE).unwrap().as_ref());
        let own_rows: u128 =
            sample.formula.variables().iter().map(|own| own.domain().size()).product();
        let count = TruthTable::count(&sample.formula, &FREE).unwrap() as usize
            * sample.truths.len()
            / own_rows as usize;
        assert_eq!(
            count,
            sample.truths.iter().filter(|&&truth| truth).count(),
            "{}",
            sample.formula
        );
        if seed < 80 {
            let full =
                TruthTable::full(&sample.formula, generator.vocabulary.variables(), &FREE).unwrap();
            assert!(
                full.rows().next().unwrap().1.iter().copied().eq(sample
                    .truths
                    .iter()
                    .copied()
                    .map(Some))
            );
            let compact = TruthTable::compact(&sample.formula, &[], &FREE).unwrap();
            let columns = compact.columns().iter().zip(compact.rows().next().unwrap().1);
            let covered = columns.flat_map(|(column, value)| {
                generator
                    .truths_in(&sample, column)
                    .into_iter()
                    .inspect(|truth| assert_eq!(Some(*truth), *value))
            });
            assert_eq!(covered.count(), sample.truths.len());
        }
    }
}

#[test]
fn a_table_of_many_blocks_counts_exactly() {
    let names: Vec<String> = (0..18).map(|n| format!("v{n}")).collect();
    let count = |text: String| TruthTable::count(&text.parse().unwrap(), &FREE).unwrap();
    assert_eq!(count(format!("exactly(9, {})", names.join(", "))), 48_620);
    assert_eq!(count(names.join(" <-> ")), 1 << 17);
    assert_eq!(
        TruthTable::count(
            &problem("var x, y, z: 0..=5; !all_different(x, y, z)").conjunction(),
            &FREE
        ),
        Ok(96)
    );
}

#[test]
fn splitting_agrees_with_brute_force_for_any_selection() {
    for seed in 0..400 {
        let (generator, sample) = Generator::with_sample(seed);
        let mut turn = 0;
        let mut wandering = Splitting::new()
            .select_pair(|pairs| &pairs[pairs.len() / 3])
            .select_atom(|_, atoms| {
                turn += 5;
                &atoms[turn % atoms.len()]
            });
        generator.check_answer(&sample, wandering.trace(&sample.formula, &FREE).unwrap().model());
        generator.check_answer(
            &sample,
            Splitting::new().solve(&sample.formula, &FREE).unwrap().as_ref(),
        );
    }
}

#[test]
fn exhaustive_search_makes_the_expected_cases() {
    let cases = |text: &str| {
        let tree = Splitting::new().trace(&text.parse().unwrap(), &FREE).unwrap();
        let case = |node: &SplitNode| {
            node.origin
                .as_ref()
                .map(|(parent, literal)| format!("{parent} {literal}: {}", node.formula))
        };
        (
            tree.nodes().iter().filter_map(case).collect::<Vec<_>>().join("; "),
            tree.model().map(ToString::to_string),
        )
    };
    assert_eq!(
        cases("(P -> Q) & P & !Q"),
        ("0 !P: false; 0 P: Q & !Q; 2 !Q: false; 2 Q: false".into(), None)
    );
    assert_eq!(cases("(P -> Q) & !P"), ("0 !P: true".into(), Some("{!P}".into())));
    assert_eq!(cases("P & false"), (String::new(), None));
    assert_eq!(cases("P | true"), (String::new(), Some("{}".into())));
}

#[test]
fn splitting_halves_a_huge_range() {
    let problem = problem("var x, y: 0..=1000000000000; x + y = 1500000000001 & x != y");
    let model = Splitting::new().solve(&problem.conjunction(), &FREE).unwrap().unwrap();
    assert_eq!(problem.conjunction().evaluate(&model.completed(&problem.vocabulary)), Ok(true));
}

#[test]
fn questions_under_a_partial_interpretation_agree_with_brute_force() {
    for seed in 0..200 {
        let (mut generator, sample) = Generator::with_sample(seed);
        let other = generator.sample(1);
        let mut partial = PartialInterpretation::new();
        let variable = &generator.vocabulary.variables()[seed as usize % 4];
        partial.restrict(variable, &ValueSet::full(variable.domain()).lower_half()).unwrap();
        let (ours, theirs) =
            (generator.truths_in(&sample, &partial), generator.truths_in(&other, &partial));
        assert_eq!(sample.formula.is_valid_in(&partial, &FREE), Ok(!ours.contains(&false)));
        assert_eq!(sample.formula.is_satisfiable_in(&partial, &FREE), Ok(ours.contains(&true)));
        assert_eq!(
            sample.formula.is_equivalent_in(&other.formula, &partial, &FREE),
            Ok(ours == theirs)
        );
        let entails = sample
            .truths
            .iter()
            .zip(&other.truths)
            .all(|(premise, conclusion)| premise <= conclusion);
        assert_eq!(sample.formula.entails(&other.formula, &FREE), Ok(entails));
    }
}

#[test]
fn every_method_stops_at_its_limit_and_on_time() {
    let wide: Formula =
        (0..40).map(|n| format!("v{n}")).collect::<Vec<_>>().join(" ^ ").parse().unwrap();
    assert_eq!(TruthTable::solve(&wide, &FREE), Err(TruthTable::INTERPRETATION_LIMIT.into()));
    assert_eq!(TruthTable::full(&wide, &[], &FREE).unwrap_err(), TruthTable::CELL_LIMIT.into());
    let tight = Budget::unlimited().with_memory_limit(100_000);
    assert_eq!(
        Splitting::new().select_pair(|pairs| &pairs[0]).solve(&wide, &tight),
        Err(Stop::MemoryLimit)
    );

    let ([small], late) = (formulas(["p & !p"]), Budget::unlimited().with_timeout(Duration::ZERO));
    assert_eq!(TruthTable::count(&small, &late), Err(Stop::Timeout));
    assert_eq!(TruthTable::compact(&small, &[], &late).unwrap_err(), Stop::Timeout);
    assert_eq!(Splitting::new().solve(&small, &late), Err(Stop::Timeout));
    assert_eq!(small.simplification_steps(&late), Err(Stop::Timeout));
}
