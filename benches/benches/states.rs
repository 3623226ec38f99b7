//! Drawing a legal state, beside drawing any state; and listing, which should not slow down as it goes.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use tertium::prelude::*;
use tertium::{Error, Vars};

#[derive(Domain, Clone, Copy, Debug)]
enum Mode {
    Idle,
    Micro,
    Grill,
    Defrost,
}

#[derive(Domain, Clone, Copy, Debug)]
enum Door {
    Open,
    Closed,
}

#[derive(State, Clone, Debug)]
struct Oven {
    mode: Mode,
    door: Door,
    lamp: bool,
    #[tertium(range = 0..=250)]
    heat: u8,
}

fn legal_ovens() -> Result<impl Strategy<Value = Oven>, Error> {
    let mut solver = Solver::new();
    let oven: Vars<Oven> = solver.state("oven")?;
    solver.require(oven.door.is(Door::Open).implies(oven.mode.is(Mode::Idle)))?;
    solver.require(oven.mode.is(Mode::Grill).implies(oven.heat.at_least(150)))?;
    solver.require(oven.lamp.is(true).iff(oven.door.is(Door::Open) | !oven.mode.is(Mode::Idle)))?;
    solver.strategy(&oven)
}

/// As `proptest-derive` would write it.
fn any_oven() -> impl Strategy<Value = Oven> {
    let mode =
        prop_oneof![Just(Mode::Idle), Just(Mode::Micro), Just(Mode::Grill), Just(Mode::Defrost)];
    let door = prop_oneof![Just(Door::Open), Just(Door::Closed)];
    (mode, door, any::<bool>(), 0..=250_u8).prop_map(|(mode, door, lamp, heat)| Oven {
        mode,
        door,
        lamp,
        heat,
    })
}

fn draw(criterion: &mut Criterion, name: &str, strategy: &impl Strategy) {
    let mut runner = TestRunner::deterministic();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| strategy.new_tree(&mut runner).expect("there are states").current())
    });
}

fn drawing(criterion: &mut Criterion) {
    draw(criterion, "draw/legal", &legal_ovens().expect("the rules have models"));
    draw(criterion, "draw/unconstrained", &any_oven());
}

fn listing(criterion: &mut Criterion) {
    let solver = Solver::parse("var a, b, c, d, e, f, g: 0..=9; a != b; b != c; c < d | e = f")
        .expect("it is well formed");
    let mut group = criterion.benchmark_group("list");
    group.sample_size(10);
    for count in [100_000, 1_000_000] {
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
            bencher.iter(|| assert_eq!(solver.models().flatten().take(count).count(), count));
        });
    }
    group.finish();
}

criterion_group!(benches, drawing, listing);
criterion_main!(benches);
