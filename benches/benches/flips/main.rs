//! probSAT's flips a second, beside a plain flip loop.
//!
//! The clauses are just past the threshold, so neither search ever ends.

mod reference;

use std::cell::LazyCell;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use reference::Reference;
use tertium::Budget;
use tertium::local::{ClauseModel, Cnf, ProbSat, RandomCnf, Search, Walk};

fn flips(criterion: &mut Criterion) {
    let budget = Budget::unlimited();
    for vars in [5_000, 500_000] {
        for (width, ratio) in [(3, 4.4), (5, 21.5), (7, 89.0)] {
            // The largest set takes gigabytes, so only a benchmark that is asked for makes its clauses.
            let recipe =
                RandomCnf::new(ClauseModel::Distinct, width, vars, (ratio * vars as f64) as usize)
                    .unwrap();
            let clauses = LazyCell::<Cnf, _>::new(|| recipe.generate());
            let mut group = criterion.benchmark_group(format!("flips/{width}-SAT/{vars}"));
            group.throughput(Throughput::Elements(1));

            let mut tuned: Option<Search> = None;
            group.bench_function("tertium", |bencher| {
                let walk = || Walk::new(&clauses, ProbSat::new().max_flips(u64::MAX));
                let search = tuned.get_or_insert_with(|| walk().begin(&budget).unwrap());
                bencher.iter_custom(|flips| time_of(flips, search, &budget));
            });
            drop(tuned);

            let mut plain: Option<Reference> = None;
            group.bench_function("reference", |bencher| {
                let search = plain.get_or_insert_with(|| Reference::new(&clauses));
                bencher.iter(|| search.flip());
            });
        }
    }
}

/// A search runs by ticks, so this makes at least `flips` flips and scales the time to that many.
fn time_of(flips: u64, search: &mut Search, budget: &Budget) -> Duration {
    let (before, start) = (search.flips(), Instant::now());
    while search.flips() - before < flips {
        assert!(!search.is_over(), "the clauses were meant to have no model");
        search.run(10_000, budget);
    }
    start.elapsed().mul_f64(flips as f64 / (search.flips() - before) as f64)
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(1));
    targets = flips
}
criterion_main!(benches);
