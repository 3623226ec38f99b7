//! 2-SAT on ten times the clauses should take ten times as long.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Answer, Cnf, Var};
use tertium_dpll::textbook::TwoSat;
use tertium_limits::Budget;

/// Below the threshold, so that the whole graph is searched.
fn random(clauses: usize) -> Cnf {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..clauses)
        .map(|_| [(); 2].map(|()| Var::new(rng.random_range(0..2 * clauses)).lit(rng.random())))
        .collect()
}

/// One cycle of implications through all the variables.
fn ring(clauses: usize) -> Cnf {
    (0..clauses)
        .map(|index| [Var::new(index).negative(), Var::new((index + 1) % clauses).positive()])
        .collect()
}

fn two_sat(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("two_sat");
    group.sample_size(10);
    for clauses in [10_000, 100_000, 1_000_000] {
        group.throughput(Throughput::Elements(clauses as u64));
        for (name, cnf) in [("random", random(clauses)), ("ring", ring(clauses))] {
            let solve =
                || TwoSat::new(&cnf).expect("the clauses are pairs").solve(&Budget::unlimited());
            assert!(matches!(solve(), Answer::Sat(model) if cnf.is_satisfied_by(&model)));
            group.bench_function(BenchmarkId::new(name, clauses), |bencher| bencher.iter(solve));
        }
    }
    group.finish();
}

criterion_group!(benches, two_sat);
criterion_main!(benches);
