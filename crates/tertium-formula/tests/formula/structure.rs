//! Shape, evaluation, positions and literals.

use tertium_formula::*;

use crate::formulas;
use crate::random::Generator;

#[test]
fn evaluation_agrees_with_the_definitions_whatever_the_size() {
    for seed in 0..200 {
        let (generator, sample) = Generator::with_sample(seed);
        let large = all_of(std::iter::repeat_n(&sample.formula, 130));
        for (row, &truth) in generator.interpretations.iter().zip(&sample.truths).step_by(3) {
            assert_eq!(
                (sample.formula.evaluate(row), large.evaluate(row)),
                (Ok(truth), Ok(truth)),
                "{}",
                sample.formula
            );
            let first = Formula::first_false([&true.into(), &large, &sample.formula], |own| {
                row.index(own).unwrap()
            });
            assert_eq!(first, (!truth).then_some(1));
        }
    }
}

#[test]
fn operators_keep_the_shape() {
    let [p, q, expected] = formulas(["p", "q", "((p & q) & p | !!q) ^ true"]);
    let mut built = &p & &q & &p;
    built |= !!&q;
    assert_eq!(built ^ true, expected);
    assert_ne!(&p & &q, &q & &p);
    assert_eq!((all_of([&p]), any_of(Vec::<Formula>::new())), (p.clone(), false.into()));
    assert_ne!(p, "p".parse().unwrap());
}

#[test]
fn formulas_and_variables_cross_threads() {
    let [formula] = formulas(["q -> p & q"]);
    let variables = std::thread::scope(|scope| scope.spawn(|| formula.variables()).join().unwrap());
    assert_eq!(variables.iter().map(Variable::name).collect::<Vec<_>>(), ["q", "p"]);
}

#[test]
fn a_folder_meets_each_shared_node_once() {
    let [shared] = formulas(["p | q"]);
    let (first, second) = (&shared & !&shared, shared.iff(true));
    let (mut folder, mut met) = (Folder::new(), Vec::new());
    for root in [&first, &second] {
        let size = folder.fold(root, |node, sizes: &[u64]| {
            met.push(node.to_string());
            1 + sizes.iter().sum::<u64>()
        });
        assert_eq!(size, root.size());
    }
    assert_eq!(
        met,
        ["p", "q", "p | q", "!(p | q)", "(p | q) & !(p | q)", "true", "p | q <-> true"]
    );
}

#[test]
fn positions_are_ordered_by_prefix() {
    let [root, one, one_two, two_one] =
        [Position::root(), [1].into(), [1, 2].into(), [2, 1].into()];
    assert!(one_two.is_parallel_to(&two_one) && !one.is_parallel_to(&one_two));
    assert!(root.is_strictly_above(&one) && one.is_above(&one) && !one.is_strictly_above(&one));
    assert_eq!(
        (one.child(2), root.to_string(), one_two.to_string()),
        (one_two.clone(), "ε".into(), "1.2".into())
    );
}

#[test]
fn each_position_has_its_subformula_and_polarity() {
    let [formula, s, replaced] =
        formulas(["!(p -> q) | (r <-> !s)", "s", "!(s -> q) | (r <-> !s)"]);
    let describe = |at: Position| {
        format!("{at} {} {}", formula.polarity_at(&at).unwrap() as i8, formula.at(&at).unwrap())
    };
    let expected = [
        "1 1 !(p -> q)",
        "1.1 -1 p -> q",
        "1.1.1 1 p",
        "1.1.2 -1 q",
        "2 1 r <-> !s",
        "2.1 0 r",
        "2.2 0 !s",
        "2.2.1 0 s",
    ];
    assert_eq!(formula.positions().skip(1).map(describe).collect::<Vec<_>>(), expected);
    assert_eq!(formula.size(), 9);
    assert_eq!(formula.replace_at(&[1, 1, 1].into(), s.clone()), Some(replaced));
    for missing in [Position::from([0]), [3].into(), [2, 1, 1].into()] {
        assert!(formula.at(&missing).is_none() && formula.polarity_at(&missing).is_none());
        assert_eq!(formula.replace_at(&missing, s.clone()), None);
    }
}

#[test]
fn polarity_says_which_way_a_replacement_moves_the_truth() {
    for seed in 0..60 {
        let (generator, sample) = Generator::with_sample(seed);
        for position in sample.formula.positions().take(25) {
            let weakest = match sample.formula.polarity_at(&position).unwrap() {
                Polarity::Positive => true.into(),
                Polarity::Negative => false.into(),
                Polarity::Both => !!sample.formula.at(&position).unwrap(),
            };
            let weaker = sample.formula.replace_at(&position, weakest).unwrap();
            let mut rows = generator.interpretations.iter().zip(&sample.truths).step_by(5);
            assert!(
                rows.all(|(row, &truth)| truth <= weaker.evaluate(row).unwrap()),
                "{position} of {}",
                sample.formula
            );
        }
    }
}

#[test]
fn literals_and_clauses_are_recognised() {
    let [p, not_p, twice, clause, nested, empty] =
        formulas(["p", "!p", "!!p", "p | (!q | p)", "p | q & r", "false"]);
    assert_eq!(p.as_literal().map(|literal| literal.complement()), not_p.as_literal());
    assert_eq!((not_p.as_literal().unwrap().atom(), twice.as_literal()), (&p, None));
    assert_eq!((p.complement(), not_p.complement()), (not_p, p));
    assert_eq!(
        clause.as_clause().unwrap().iter().map(Literal::to_string).collect::<Vec<_>>(),
        ["p", "!q", "p"]
    );
    assert_eq!((nested.as_clause(), empty.as_clause()), (None, Some(vec![])));
}

#[test]
fn substitution_is_simultaneous() {
    let [formula, p, q, swapped, part, folded] =
        formulas(["p & q -> p", "p", "q", "q & p -> q", "p & q", "q -> p"]);
    let swap = |atom: &Atom| {
        Some(if atom.variables().all(|own| own.name() == "p") { q.clone() } else { p.clone() })
    };
    assert_eq!(formula.substitute_with(swap), swapped);
    assert_eq!(formula.substitute(&part, &q), folded);
}
