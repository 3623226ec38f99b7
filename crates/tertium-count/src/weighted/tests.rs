use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tertium_cnf::{Cnf, Var};

use super::*;
use crate::tests::{brute_force, for_random_questions, holds};

const FREE: Budget = Budget::unlimited();

fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn weight() -> impl Strategy<Value = BigRational> {
    (-4..9, prop::sample::select(vec![1, 1, 2, 3, 10, 12])).prop_map(|(a, b)| fraction(a, b))
}

fn pair() -> impl Strategy<Value = Option<[BigRational; 2]>> {
    prop_oneof![
        1 => Just(None),
        1 => weight().prop_map(|both| Some([both.clone(), both])),
        2 => [weight(), weight()].prop_map(Some),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn weighted_counts_equal_brute_force(
        seed: u64,
        max_vars in 1..=10_usize,
        pairs in prop::collection::vec(pair(), 0..=12),
        multiplier in weight(),
    ) {
        let mut weights = LiteralWeights::new();
        weights.set_multiplier(multiplier.clone());
        for (var, pair) in Var::first(pairs.len()).zip(pairs) {
            for (value, weight) in [false, true].into_iter().zip(pair.into_iter().flatten()) {
                weights.set(var.lit(value), weight);
            }
        }
        for_random_questions(seed, 1, max_vars, |counter, _| {
            let (rows, vars) = (brute_force(counter), counter.counted_vars());
            let weight_of = |&row: &u32| {
                let counted = weights.iter().filter(|(var, _)| vars.contains(var));
                let chosen = counted.map(|(var, pair)| &pair[usize::from(holds(row, var.positive()))]);
                chosen.product::<BigRational>() * &multiplier
            };
            let expected = rows.iter().map(weight_of).sum::<BigRational>();
            let count = counter.weighted_count(&weights, &FREE).unwrap();
            assert_eq!(count.value().clone().into_raw(), expected.into_raw(), "{counter:?}");
            assert_eq!(count.has_model(), !rows.is_empty());
        });
    }
}

#[test]
fn a_count_prints_exactly_and_has_a_logarithm_at_any_size() {
    let power = |exponent| BigInt::from(10).pow(exponent);
    for (value, text, log10) in [
        (fraction(-1, 8), "-0.125".to_owned(), -0.903_089_986_991_943_5),
        (fraction(7, 6), "7/6".to_owned(), 0.066_946_789_630_613_2),
        (fraction(2500, 1), "2500".to_owned(), 3.397_940_008_672_037_5),
        (fraction(1, power(400)), format!("0.{}1", "0".repeat(399)), -400.0),
        (
            fraction(power(30) - 1, power(30)),
            format!("0.{}", "9".repeat(30)),
            -4.342_944_819_032_518e-31,
        ),
    ] {
        let count = WeightedCount::new(Some(value));
        assert_eq!(count.to_string(), text);
        assert!((count.log10() / log10 - 1.0).abs() < 1e-15, "{text}: {}", count.log10());
    }
    assert_eq!(WeightedCount::new(None).log10(), f64::NEG_INFINITY);
}

#[test]
fn weights_with_too_many_digits_are_refused_before_the_search() {
    let mut weights = LiteralWeights::new();
    let huge = BigRational::from_integer(BigInt::from(1) << (1 << 21));
    Var::first(5).for_each(|var| weights.set(var.positive(), huge.clone()));
    let cnf = Cnf::from_numbers(&[&[1, 2, 3, 4, 5]]).unwrap();
    assert_eq!(Counter::new(&cnf).weighted_count(&weights, &FREE), Err(BIT_LIMIT.into()));
}
