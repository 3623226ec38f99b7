//! Domains, value sets, vocabularies and interpretations.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_formula::*;

use crate::{booleans, problem};

#[test]
fn bad_domains_are_refused() {
    assert_eq!(Domain::listed(Vec::<Value>::new()), Err(Error::EmptyDomain));
    assert_eq!(Domain::range(std::ops::RangeInclusive::new(1, 0)), Err(Error::EmptyDomain));
    for len in [2, 50] {
        let repeated = Err(Error::RepeatedValue { value: 1.into() });
        assert_eq!(Domain::listed((0..len).chain([1])), repeated);
        assert_eq!(
            Domain::listed((2..len).map(Value::from).chain([true.into(), 1.into()])),
            repeated
        );
        assert!(Domain::listed((0..len).chain([1]).map(|n| format!("v{n}"))).is_err());
    }
}

#[test]
fn every_value_is_found_at_its_index() {
    let long = Domain::listed(
        (0..40).map(|n| if n % 2 == 0 { Value::from(-n) } else { format!("v{n}").into() }),
    );
    for domain in [
        Domain::boolean(),
        Domain::range(-3..=3).unwrap(),
        Domain::listed(["a", "1"]).unwrap(),
        long.unwrap(),
    ] {
        assert!(
            domain.values().zip(0..).all(|(value, index)| domain.index_of(&value) == Some(index))
        );
        assert_eq!(
            (domain.index_of(&99.into()), domain.value(domain.last_index() + 1)),
            (None, None)
        );
    }
    assert_eq!(Domain::boolean().index_of(&1.into()), Some(1));
    assert_eq!(Domain::range(0..=1).unwrap().index_of(&true.into()), None);
}

#[test]
fn the_widest_range_works_at_both_ends() {
    let x = Vocabulary::new().declare("x", Domain::range(i64::MIN..=i64::MAX).unwrap()).unwrap();
    assert_eq!((x.domain().size(), x.index_of(&i64::MAX.into())), (1 << 64, Ok(u64::MAX)));
    let positive = Sum::new([(1, x.clone())]).unwrap().compare(Comparison::Greater, 0);
    let View::Atom(atom) = positive.view() else { panic!("a comparison is an atom") };
    let set = atom.as_membership().unwrap().1;
    assert_eq!((set.len(), set.complement(x.domain()).len()), ((1 << 63) - 1, (1 << 63) + 1));
    assert_eq!(Sum::new([(-1, x.clone())]), Err(Error::Overflow));
    assert_eq!(Sum::new([(1, x.clone()), (1, x)]), Err(Error::Overflow));
}

#[test]
fn value_sets_agree_with_plain_sets() {
    let (mut rng, domain) = (ChaCha8Rng::seed_from_u64(1), Domain::range(0..=9).unwrap());
    for _ in 0..500 {
        let [a, b] = [(); 2].map(|()| {
            (0..rng.random_range(0..14)).map(|_| rng.random_range(0..10)).collect::<BTreeSet<u64>>()
        });
        let set = |plain: &BTreeSet<u64>| plain.iter().rev().copied().collect::<ValueSet>();
        assert_eq!(set(&a).iter().collect::<BTreeSet<_>>(), a);
        assert_eq!(set(&a).intersection(&set(&b)), set(&(&a & &b)));
        assert_eq!(set(&a).union(&set(&b)), set(&(&a | &b)));
        assert_eq!(set(&a).complement(&domain), set(&(&(0..10).collect() - &a)));
        assert_eq!(set(&a).is_subset(&set(&b)), a.is_subset(&b));
        assert!((0..11).all(|index| set(&a).contains(index) == a.contains(&index)));
        assert!(a.len() < 2 || (1..a.len() as u128).contains(&set(&a).lower_half().len()));
    }
}

#[test]
fn a_name_is_declared_once_until_it_is_taken_back() {
    let mut vocabulary = Vocabulary::new();
    let declare = |vocabulary: &mut Vocabulary, n: usize| {
        vocabulary.declare(&format!("v{n}"), Domain::boolean())
    };
    let old: Vec<Variable> = (0..30).map(|n| declare(&mut vocabulary, n).unwrap()).collect();
    assert!(
        (0..30).all(|n| declare(&mut vocabulary, n).is_err()
            && vocabulary.get(old[n].name()) == Some(&old[n]))
    );
    vocabulary.truncate(3);
    assert!((3..30).all(|n| declare(&mut vocabulary, n).unwrap().index() == n));
    assert!((0..30).all(|n| vocabulary.contains(&old[n]) == (n < 3)));
}

#[test]
fn clones_share_only_what_was_declared_before() {
    let mut one = booleans();
    let mut other = one.clone();
    assert_eq!(one, other);
    let [ours, theirs] =
        [&mut one, &mut other].map(|own| own.declare("t", Domain::boolean()).unwrap());
    assert_ne!((&one, &ours), (&other, &theirs));
    let formula = other.parse_formula("p | t").unwrap();
    let foreign = Error::ForeignVariable { name: "t".into() };
    assert_eq!(formula.evaluate(&Interpretation::first(&one)), Err(foreign));
    assert_eq!(one.check(&other.parse_formula("p").unwrap()), Ok(()));
}

#[test]
fn bad_atoms_name_their_fault() {
    let vocabulary = problem("var door: {open, closed}; var n: 0..=3").vocabulary;
    let [door, n] = vocabulary.variables() else { panic!("two variables") };
    let message = door.is("ajar").unwrap_err().to_string();
    assert_eq!(message, "`ajar` is not a value of `door`, whose domain is {open, closed}");
    assert!(n.is_index(4).is_err() && n.is_in_set(ValueSet::from(2..=4)).is_err());
    assert_eq!(Sum::new([(0, door.clone())]), Err(Error::NotNumeric { variable: "door".into() }));
    assert_eq!(
        Formula::table([n.clone()], [[1, 2]]),
        Err(Error::WrongLength { expected: 1, found: 2 })
    );
    assert_eq!(Formula::table_of_indices(vec![], vec![]), Err(Error::NoColumns));
    assert!(Formula::table_of_indices(vec![door.clone(), n.clone()], vec![2, 0]).is_err());
    assert!(Interpretation::from_indices(&vocabulary, vec![0, 4]).is_err());
}

#[test]
fn interpretations_are_literal_sets_and_herbrand_sets() {
    let vocabulary = booleans();
    let [p, _, r, _] = vocabulary.variables() else { panic!("four variables") };
    let total = Interpretation::from_herbrand_set(&vocabulary, [r, p]).unwrap();
    assert_eq!(total.herbrand_set(), [p, r]);
    assert_eq!(total.to_string(), "p = true, q = false, r = true, s = false");
    let partial = PartialInterpretation::from_literals(total.literals()).unwrap();
    assert_eq!(partial.to_string(), "{p, !q, r, !s}");
    assert_eq!(partial.extensions(&vocabulary).collect::<Vec<_>>(), [total]);

    let literal = p.is(true).unwrap().as_literal().unwrap();
    let clash = PartialInterpretation::from_literals([literal.complement(), literal]);
    assert_eq!(clash, Err(Error::Contradictory { variable: "p".into() }));
    assert!(PartialInterpretation::from_literals(p.same_as(r).as_literal()).is_err());
}

#[test]
fn extensions_skip_the_gaps_of_a_set() {
    let problem = problem("var x: 0..=9; var p: bool; x in {1, 2, 7}");
    let partial = PartialInterpretation::from_literals(problem.conjunction().as_literal()).unwrap();
    let indices: Vec<Vec<u64>> =
        partial.extensions(&problem.vocabulary).map(|own| own.indices().to_vec()).collect();
    assert_eq!(indices, [[1, 0], [1, 1], [2, 0], [2, 1], [7, 0], [7, 1]]);
    assert_eq!(Interpretation::all(&Vocabulary::new()).count(), 1);
}
